// Turns the user's wiring options into a checked `Setup`. It opens no device.

import { inputError } from '../base/errors.js';
import { numberIn } from '../base/numbers.js';
import { plural } from '../base/wording.js';
import { DEFAULT_PART, findPart, hasResetPin, MAX_DISPLAYS } from '../chip/parts.js';
import { checkClockRate, DEFAULT_CLOCK_HZ } from '../chip/timing.js';
import { chosenKind } from './choose.js';
import { emulator } from './emulator/kind.js';
import type { PinName, Setup } from './kind.js';
import { KINDS, type KindSettingKey, type TransportName } from './kinds.js';
import { ownKind } from './own/kind.js';
import { checkDistinctPins, notAPin } from './pins.js';
import type { Transport } from './transport.js';

const MAX_DECODER_LINES = 4;

/** Which displays there are, and how they are wired. A kind of transport may add settings, such as `spi` and `port`. */
export interface WiringOptions extends Readonly<Partial<Record<KindSettingKey, string | undefined>>> {
  /** A family or a part number. Hardware needs it; the emulator defaults to SCD55102A. */
  readonly part?: string | undefined;
  /**
   * A transport's name, or your own object. `spi`, `port`, or `data` with `clock` imply one. The default is the
   * emulator.
   */
  readonly transport?: TransportName | Transport | undefined;
  /** Hertz, or text such as "2MHz". */
  readonly clockRate?: number | string | undefined;
  /** One pin for each display. With `decoder`, the one pin that goes to the decoder's enable. */
  readonly load?: PinName | readonly PinName[] | undefined;
  readonly rst?: PinName | undefined;
  readonly data?: PinName | undefined;
  readonly clock?: PinName | undefined;
  /** An input that is wired to CLK I/O, for `ping`. */
  readonly sense?: PinName | undefined;
  readonly displays?: number | undefined;
  /** A decoder's address pins, A0 first. */
  readonly decoder?: readonly PinName[] | undefined;
}

/** Parses a pin's name when the board is not known, by the first kind of transport that accepts it. */
export function anyPinNumber(name: PinName): number {
  const pin = KINDS.map((kind) => kind.parsePin?.(String(name))).find((pin) => pin !== undefined);
  if (pin === undefined) throw notAPin(name);
  return pin;
}

function countDisplays(named: number | undefined, loads: number, decoderLines: number, pinless = false): number {
  if (decoderLines > MAX_DECODER_LINES)
    throw inputError('A decoder has at most four address pins.', 'Name them A0 first.');
  if (decoderLines > 0 && loads > 1)
    throw inputError('A decoder has one LOAD pin, its enable.', 'Name one --load pin.');
  const most = decoderLines > 0 ? 2 ** decoderLines : Math.max(loads, 1);
  const displays = numberIn('number of displays', named ?? most, { min: 1, max: MAX_DISPLAYS, whole: true });
  const fits = decoderLines > 0 ? displays <= most : displays === most || (pinless && loads === 0);
  if (fits) return displays;
  throw inputError(
    `--displays is ${displays}, but the pins named select ${plural(most, 'display')}.`,
    'Name one --load pin a display, or the address pins of a --decoder.',
  );
}

function checkPins(setup: Setup): void {
  const { part, kind, host, load, rst, data, clock } = setup;
  if (rst !== undefined && !hasResetPin(part)) {
    throw inputError(
      `The ${part.number} has no RST pin.`,
      'Leave out --rst, or give --rst none; "scd reset" then uses words.',
    );
  }
  if (setup.sense !== undefined && part.pins.CLKIO.length === 0) {
    throw inputError(
      `The ${part.number} has no CLK I/O pin, so it cannot answer.`,
      'Leave out --sense, or give --sense none. "scd selftest" checks it by eye.',
    );
  }
  if (kind.bitBanged && [data, clock, load[0]].includes(undefined)) {
    throw inputError(
      `The ${kind.name} transport needs three pins.`,
      'Name them, for example --data 17 --clock 27 --load 22.',
    );
  }
  checkDistinctPins(setup, (pin) => host.pinLabel(pin));
  kind.check?.(setup);
}

export function resolveSetup(given: WiringOptions): Setup {
  const { transport } = given;
  const named = transport === undefined || typeof transport === 'string';
  const kind: Setup['kind'] = named ? (chosenKind({ ...given, transport }) ?? emulator) : ownKind(transport);
  const options = named ? given : { ...given, ...transport.wiring };
  if (!kind.emulated && options.part === undefined) {
    throw inputError(
      'No part is named. Hardware needs it, since a wrong part shows nothing and cannot say so.',
      'Add --part scd5510, scd558, scdv or scdq, or save it: scd config set part SCD55102A',
    );
  }
  const host = kind.hostOf(options as Record<string, string | undefined>);
  const fixed = host.pins ?? {};
  const pins = (names: PinName | readonly PinName[] | undefined): number[] =>
    [names ?? []].flat().flatMap((name) => (name === 'none' ? [] : (host.pinNumber?.(name) ?? anyPinNumber(name))));
  const busPin = (line: 'data' | 'clock'): number | undefined => {
    const [named] = pins(options[line]);
    const pin = fixed[line];
    if (pin === undefined || named === undefined || named === pin) return pin ?? named;
    throw inputError(
      `The ${kind.name} transport has its ${line} on ${host.pinLabel(pin)}, not ${host.pinLabel(named)}.`,
      `Leave out --${line}; only the gpio transport can move it.`,
    );
  };
  const namedLoads = pins(options.load);
  const load = namedLoads.length > 0 ? namedLoads : [fixed.load ?? []].flat();
  const decoder = pins(options.decoder);
  const setup: Setup = {
    part: findPart(options.part ?? DEFAULT_PART),
    kind,
    host,
    clockRate: checkClockRate(options.clockRate ?? DEFAULT_CLOCK_HZ),
    load,
    rst: pins(options.rst)[0],
    sense: pins(options.sense)[0],
    data: busPin('data'),
    clock: busPin('clock'),
    decoder,
    decoderLines: decoder.length,
    displays: countDisplays(options.displays, load.length, decoder.length, kind.pinless),
  };
  checkPins(setup);
  return setup;
}
