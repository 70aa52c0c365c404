import { inputError } from '../base/errors.js';
import { formatHertz, parseHertz } from '../base/numbers.js';
import { MAX_CLOCK_HZ } from '../chip/timing.js';

export const DEFAULT_CLOCK_HZ = 1_000_000;
const MIN_CLOCK_HZ = 1000;

export function checkClockRate(rate: number | string): number {
  const hertz = typeof rate === 'string' ? parseHertz(rate) : rate;
  if (hertz >= MIN_CLOCK_HZ && hertz <= MAX_CLOCK_HZ) return Math.floor(hertz);
  throw inputError(
    `A clock of ${formatHertz(hertz)} is too ${hertz > MAX_CLOCK_HZ ? 'fast: the part takes 5 MHz at most' : 'slow'}.`,
    'Give a --clock-rate from 1kHz to 5MHz, with its unit.',
  );
}
