import { listed } from '../../base/lists.js';
import { rateFlag } from '../../base/numbers.js';
import { addressRange } from '../../chip/instructions.js';
import { hasResetPin } from '../../chip/parts.js';
import type { Setup } from '../../transports/kind.js';
import type { Advice } from '../advice.js';
import { heldInReset, noSupply, noWordArrives, resetDoesNotArrive, whyBitsAreLost } from '../advice.js';

/** What a person may see in place of the expected picture. */
export const SYMPTOMS = {
  dark: 'all dark',
  random: 'random dots that never change',
  'no-text': 'the lamp test worked, but there is no text',
  turned: 'turned, mirrored or out of order',
  garbled: 'garbled or flickering',
  'dead-dots': 'one dead row, column or dot',
  other: 'something else',
} as const;
export type Symptom = keyof typeof SYMPTOMS;

/** The rate to try next after a garbled picture, or undefined if the clock is already too slow to be the cause. */
export const slowerClock = (hertz: number): number | undefined =>
  hertz >= 10_000 ? Math.round(hertz / 10) : undefined;

function wrongFamily({ part }: Setup): Advice {
  const other = part.firstAddress === 0xb0 ? 'scd558, scdv or scdq' : 'scd5510';
  return {
    causes: [
      `The wrong family. scd sends the addresses of the ${part.number}, ${addressRange(part)}; the 10-character part takes B0, and all others A0. The lamp test needs no address, so it works on both.`,
    ],
    next: `Read the number on the package, and run this again with --part ${other}.`,
  };
}

/** `lampTestSeen`: the same display passed the lamp test, so it has power and gets words. */
export function adviceFor(symptom: Symptom, setup: Setup, step: string, lampTestSeen: boolean): Advice {
  const { part, displays } = setup;
  const { pins } = part;
  if (step === 'RST') return resetDoesNotArrive(setup);
  const rowsAreIgnored = (symptom === 'dark' || symptom === 'random') && ['blank', 'digits'].includes(step);
  if (symptom === 'no-text' || (lampTestSeen && rowsAreIgnored)) return wrongFamily(setup);
  switch (symptom) {
    case 'dark':
      return {
        causes: listed(
          noSupply(setup),
          heldInReset(setup),
          hasResetPin(part) &&
            `CLKSEL (pin ${pins.CLKSEL.join()}) is not high${displays > 1 ? ' on one display, or CLK I/O is not joined' : ''}, so the part has no clock.`,
          'The part is in its socket the wrong way round.',
          'It was reset at power-up, and no word reaches it: see LOAD, DATA and SDCLK.',
        ),
        next: 'Measure 5 V at the display itself, then compare each wire with "scd wiring".',
      };
    case 'random':
      return noWordArrives(setup);
    case 'turned':
      return {
        causes: listed(
          'The display is mounted another way round than --rotate says.',
          displays > 1 && 'The cascade is wired in the other order, which --reverse mends.',
          'If it is mirrored, it is seen through a mirror or from behind: no wiring fault does that.',
        ),
        next: 'Run this again with --rotate 180, or 90 or 270, then save it with "scd config set rotate".',
      };
    case 'garbled':
      return {
        causes: whyBitsAreLost(setup),
        next: `Try a slower clock, such as --clock-rate ${rateFlag(slowerClock(setup.clockRate) ?? setup.clockRate)}. If that does not help, measure the high level at the display.`,
      };
    case 'dead-dots':
      return {
        causes: [
          'A dead LED or driver inside the part. No wire carries one row or dot, so the wiring is not the cause.',
        ],
        next: 'Run "scd lamp-test". If the same dots stay dark, replace the display.',
      };
    case 'other':
      return {
        causes: ['scd cannot tell from here.'],
        next: 'Capture SDCLK, DATA and LOAD with a logic analyser, and run "scd decode" on the file.',
      };
  }
}
