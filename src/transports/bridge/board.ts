// The pins of an Arduino bridge as far as they are known without opening its port, and its side of `scd wiring`.

import { inputError } from '../../base/errors.js';
import type { Host, HostWiring, PinName, Setup } from '../kind.js';
import { BOARD_RAILS, headerRow, labelled, loadPinOf, notAPin, parsePinName, pinRoles } from '../pins.js';

/** The same on every board. */
export const DEFAULT_PINS = { load: 10, data: 11, clock: 13 } as const;
export const UNO = { firstAnalog: 14, pins: 20 } as const;
/** A0's number differs from board to board. Until the board has been asked, A0 is 1000, A1 is 1001, and so on. */
const FIRST_ANALOG = 1000;

export interface Board extends Host {
  readonly settings: { readonly port: string };
}

const parseWith = (name: PinName, firstAnalog: number): number | undefined =>
  parsePinName(name, { gpio: 0, gp: 0, bcm: 0, d: 0, a: firstAnalog });

export const parsePin = (name: PinName): number | undefined => parseWith(name, UNO.firstAnalog);

/** Returns 3 for a pin that was named A3, and undefined for one that was named by its number. */
export const analogIndex = (pin: number): number | undefined => (pin >= FIRST_ANALOG ? pin - FIRST_ANALOG : undefined);

const isUnoAnalogNumber = (pin: number): boolean => pin >= UNO.firstAnalog && pin < UNO.pins;

function pinNumber(name: PinName): number {
  const pin = parseWith(name, FIRST_ANALOG);
  if (pin === undefined) throw notAPin(name, 'a bridge', 'Give the label on the board, such as 9, D9, GP9 or A0.');
  if (pin < 2) throw inputError(`D${pin} carries the bridge's USB link.`, 'Use D2 to D10, D12, or A0 to A5.');
  return pin;
}

function pinLabel(pin: number): string {
  const index = isUnoAnalogNumber(pin) ? pin - UNO.firstAnalog : analogIndex(pin);
  return index === undefined ? `D${pin}` : `A${index}`;
}

export function check({ sense }: Setup): void {
  if (sense !== DEFAULT_PINS.load) return;
  // An Uno's SPI hardware needs D10 to be an output, even when LOAD is on another pin.
  throw inputError('D10 cannot be the sense pin: the bridge drives it.', 'Wire CLK I/O to another pin, such as D2.');
}

/**
 * Remembered state is read without opening the port, so the board cannot be asked where A0 is. A0 to A5 are stored
 * under an Uno's numbers, 14 to 19, unless another display of the cascade has that number.
 */
export function memoryKey(setup: Setup, display: number): string | undefined {
  const index = analogIndex(loadPinOf(setup, display) ?? 0);
  if (index === undefined) return undefined;
  const onUno = UNO.firstAnalog + index;
  const load = isUnoAnalogNumber(onUno) && !setup.load.includes(onUno) ? onUno : `A${index}`;
  return `load ${load}${setup.decoderLines > 0 ? ` output ${display}` : ''}`;
}

export const boardOn = (port: string): Board => ({ pinNumber, pinLabel, pins: DEFAULT_PINS, settings: { port } });

/** A board that `scd wiring` can describe. It has the rails of a 5 V board unless it says otherwise. */
interface BoardModel extends Partial<HostWiring> {
  readonly name: string;
  /** The number of A0, and the number after the last pin. A board of no known model has neither. */
  readonly firstAnalog?: number;
  readonly pins?: number;
  /** It comes before a pin's number in its label. By default it is "D", and the analog pins are A0 and so on. */
  readonly prefix?: string;
}

const UNO_HEADERS = [
  headerRow('Uno, digital', 'SCL SDA AREF GND D13 D12 D11 D10 D9 D8 D7 D6 D5 D4 D3 D2 D1 D0'),
  headerRow('Uno, power and analog', 'IOREF RESET 3.3V 5V GND GND VIN A0 A1 A2 A3 A4 A5'),
];
const NANO: BoardModel = { name: 'Arduino Nano', ...UNO };

/** The boards that `scd wiring --board` knows. It takes every name that `scd bridge flash --board` does. */
export const BOARDS: Readonly<Record<string, BoardModel>> = {
  uno: { name: 'Arduino Uno', ...UNO, headers: UNO_HEADERS },
  'uno-r4': { name: 'Arduino Uno R4', ...UNO, headers: UNO_HEADERS },
  nano: NANO,
  'nano-old': NANO,
  mega: { name: 'Arduino Mega', firstAnalog: 54, pins: 70 },
  leonardo: { name: 'Arduino Leonardo', firstAnalog: 18, pins: 24 },
  micro: { name: 'Arduino Micro', firstAnalog: 18, pins: 24 },
  pico: {
    name: 'Raspberry Pi Pico',
    ...BOARD_RAILS['3.3v'],
    firstAnalog: 26,
    pins: 29,
    prefix: 'GP',
    supply: { text: 'VBUS (5 V)', contact: 'VBUS' },
    logic: { text: '3.3 V (3V3)', contact: '3V3' },
    headers: [
      headerRow('Pico, left', 'GP0 GP1 GND GP2 GP3 GP4 GP5 GND GP6 GP7 GP8 GP9 GND GP10 GP11 GP12 GP13 GND GP14 GP15'),
      headerRow(
        'Pico, right',
        'VBUS VSYS GND 3V3_EN 3V3 ADC_VREF GP28 GND GP27 GP26 RUN GP22 GND GP21 GP20 GP19 GP18 GND GP17 GP16',
      ),
    ],
  },
  '5v': { name: '5 V Arduino' },
  '3.3v': { name: '3.3 V Arduino', ...BOARD_RAILS['3.3v'] },
};

function labelOnModel({ name, firstAnalog, pins = Infinity, prefix }: BoardModel, pin: number): string {
  const index = analogIndex(pin);
  if (firstAnalog === undefined) return index === undefined ? `D${pin}` : `A${index}`;
  const number = index === undefined ? pin : firstAnalog + index;
  if (number >= pins) throw notAPin(pinLabel(pin), `the ${name}`, `Its pins are numbered up to ${pins - 1}.`);
  return prefix === undefined && number >= firstAnalog ? `A${number - firstAnalog}` : `${prefix ?? 'D'}${number}`;
}

/**
 * `scd wiring` opens no port. So with no board named it shows an Uno's labels, and gives advice that is safe on any
 * board.
 */
function unnamedBoard(setup: Setup): BoardModel {
  const notes = pinRoles(setup)
    .filter(([, pin]) => isUnoAnalogNumber(pin))
    .map(([, pin]) => `Pin ${pin} is ${pinLabel(pin)} on an Uno or Nano. On another board, wire its own pin ${pin}.`);
  notes.push('The logic voltage is on IOREF if there is one, on 5V on a classic Nano or Micro, and on 3V3 on a Pico.');
  return { name: 'Arduino', ...BOARD_RAILS.unknown, headers: UNO_HEADERS, notes };
}

export function wiring(setup: Setup, board = ''): HostWiring {
  const named = BOARDS[board];
  const model = named ?? unnamedBoard(setup);
  return {
    title: `${model.name} bridge`,
    noun: 'bridge',
    ...BOARD_RAILS['5v'],
    terminal: (pin = 0) => labelled(named ? labelOnModel(named, pin) : pinLabel(pin)),
    headers: [],
    floats: 'while the board starts',
    notes: [],
    ...model,
  };
}
