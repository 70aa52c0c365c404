import { inputError } from '../base/errors.js';
import { quote } from '../base/wording.js';

/** A BCM number on a Pi, such as 5 or "GPIO5"; a board pin on a bridge, such as 9, "D9" or "A0". */
export type PinName = number | string;
export type Host = 'pi' | 'bridge';

export const UNO = { load: 10, data: 11, clock: 13, firstAnalog: 14, pins: 20 } as const;

/** The 40-pin header's pin for each BCM number. */
// prettier-ignore
export const HEADER_PINS: readonly number[] = [
  27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13,
];

const PIN_SYNTAX = /^(gpio|bcm|d|a)?(\d{1,3})$/i;

export function pinNumber(name: PinName, host: Host | undefined): number {
  const [, prefix = '', digits] = PIN_SYNTAX.exec(String(name).trim().toLowerCase()) ?? [];
  const boardName = prefix === 'd' || prefix === 'a';
  if (digits === undefined || (host === 'pi' && boardName)) {
    throw inputError(
      `${quote(String(name))} is not a pin${host === 'pi' ? ' of a Raspberry Pi' : ''}.`,
      'Give a BCM number on a Pi (5, GPIO5), or a board pin on a bridge (9, D9, A0).',
    );
  }
  const pin = Number(digits) + (prefix === 'a' ? UNO.firstAnalog : 0);
  if (host === 'pi' && pin >= HEADER_PINS.length) {
    const meant = HEADER_PINS.indexOf(pin);
    throw inputError(
      `GPIO ${pin} is not on a Pi's header.`,
      `Pins are BCM numbers, 0 to 27${meant < 0 ? '' : `; header pin ${pin} is GPIO ${meant}`}.`,
    );
  }
  if (host === 'bridge' && pin < 2) {
    throw inputError(`D${pin} carries the bridge's USB link.`, 'Use D2 to D10, D12, or A0 to A5.');
  }
  return pin;
}

export function pinLabel(pin: number, host: Host | undefined): string {
  if (host !== 'bridge') return `GPIO ${pin}`;
  return pin >= UNO.firstAnalog && pin < UNO.pins ? `A${pin - UNO.firstAnalog}` : `D${pin}`;
}
