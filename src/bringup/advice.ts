// The troubleshooting advice that `scd selftest` and `scd ping` share.

import { listed } from '../base/lists.js';
import { formatHertz } from '../base/numbers.js';
import { hasResetPin } from '../chip/parts.js';
import type { Setup } from '../transports/kind.js';
import { movableLines } from '../transports/pins.js';

export interface Advice {
  /** The possible causes, likeliest first. */
  readonly causes: string[];
  /** What the user should try next. */
  readonly next: string;
}

const NEEDS_SHIFTER = 'The signals are 3.3 V, and the part needs 3.5 V for a high: it takes a 74AHCT125 level shifter.';

export const noSupply = ({ part: { pins } }: Setup): string =>
  `No supply: VCC is pin ${pins.VCC.join(', ')} and GND pin ${pins.GND.join(', ')}. A powered part shows random dots by itself.`;

export const heldInReset = ({ part }: Setup): string | false =>
  hasResetPin(part) && `RST (pin ${part.pins.RST.join()}) is low or floating, which keeps the display blank.`;

/**
 * Tells how to measure whether the lines reach the display. An SPI controller's lines cannot be held, so there it
 * advises a repeated word.
 */
export const probing = (setup: Setup, byHand: string): string =>
  movableLines(setup, 0).includes('data')
    ? `Run ${byHand}, and measure at the display's pins.`
    : 'Compare each wire with "scd wiring". Then run "scd pin word F8", and probe the display\'s pins.';

export const noWordArrives = (setup: Setup): Advice => ({
  causes: listed(
    'The part has power, but no word reaches it: LOAD, DATA or SDCLK is open, or two of them are swapped.',
    setup.kind.wiring?.(setup).volts === 3.3 && NEEDS_SHIFTER,
    'The host and the display have no common ground.',
  ),
  next: probing(setup, '"scd pin load toggle", then the same for data and clock'),
});

export function whyBitsAreLost(setup: Setup): string[] {
  const host = setup.kind.wiring?.(setup);
  const ifLowVoltage = `If the ${host?.noun ?? 'host'} is a 3.3 V board: the part needs 3.5 V for a high.`;
  return [
    host?.volts === 3.3 ? NEEDS_SHIFTER : ifLowVoltage,
    `Leads over 10 cm, or ringing on SDCLK at ${formatHertz(setup.clockRate)}.`,
    'The supply dips: 0.1 µF and 20 µF belong at the display.',
  ];
}

export const resetDoesNotArrive = ({ part }: Setup): Advice => ({
  causes: [`RST does not reach pin ${part.pins.RST.join()}, or a capacitor on it swallows the pulse.`],
  next: 'Run "scd pin rst toggle", and measure at the display.',
});
