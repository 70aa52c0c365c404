import { listed } from '../../base/lists.js';
import { formatHertz } from '../../base/numbers.js';
import type { Advice } from '../../bringup/advice.js';
import type { PingResult } from '../../bringup/ping/ping.js';
import { wrap } from './io.js';

export const adviceLines = (finding: string, { causes, next }: Advice): string[] => [
  ...wrap('', `${finding} Likely causes:`),
  ...causes.flatMap((cause) => wrap('  - ', cause)),
  ...wrap('Next: ', next),
];

export function pingLines({ message, trials, passed, hertz, reset, advice, notes }: PingResult): string[] {
  const findings = listed(
    message,
    trials > 1 && `${passed} of ${trials} trials passed.`,
    hertz !== null && `Its clock runs at ${formatHertz(hertz)}.`,
    reset === true && 'RST wakes it.',
  );
  const lines = advice ? adviceLines(findings.join(' '), advice) : findings;
  return [...lines, ...notes.flatMap((note) => wrap('', note))];
}
