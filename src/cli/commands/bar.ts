import { attempt, inputError } from '../../base/errors.js';
import { numberIn, percentage } from '../../base/numbers.js';
import { quote } from '../../base/wording.js';
import { STANDARD_INPUT } from '../../formats/text/index.js';
import { refuseTerminalInput, type CommandSpec } from '../command.js';
import { note } from '../output/io.js';
import { placing, REGION_OPTIONS, SHOWING_OPTIONS, STALE_OPTIONS, staleOptions } from '../input/placement-flags.js';
import { linesOf } from '../input/lines.js';
import { withDisplay } from '../with-display.js';

const ANY_NUMBER = { min: -Infinity, max: Infinity };

/** Skips lines that are no percentage and limits the rest to 0 to 100, so that a job's stray output does not end its bar. */
async function* percentagesIn(lines: AsyncIterable<string>): AsyncGenerator<number> {
  let [found, noted] = [false, false];
  let skipped: string | undefined;
  for await (const line of lines) {
    const value = attempt(() => numberIn('percentage', line.replace(/%$/, ''), ANY_NUMBER));
    if (value === undefined && line !== '') skipped ??= line;
    found ||= value !== undefined;
    if (skipped !== undefined && found && !noted) {
      note(`Lines that are not a percentage are skipped, such as ${quote(skipped)}.`);
      noted = true;
    }
    if (value !== undefined) yield Math.min(Math.max(value, 0), 100);
  }
  if (found) return;
  throw inputError(
    skipped === undefined
      ? 'No percentage given.'
      : `No line of the input is a percentage: the first is ${quote(skipped)}.`,
    'Give one a line, such as 42 or 42%. pv -n writes them to standard error, so add 2>&1.',
  );
}

export const command: CommandSpec = {
  name: 'bar',
  args: '[percent]',
  summary: 'show a level bar',
  details:
    'With no value, it reads one percentage a line from standard input, and shows the newest. If a full bar would light too many dots for 100 % brightness, it is shown at 53 % from the start.',
  options: [...REGION_OPTIONS, ...SHOWING_OPTIONS, ...STALE_OPTIONS],
  settings: ['clearOnExit'],
  examples: ['scd bar 75', 'scd bar 40% --for 2', 'pv -n image.img 2>&1 >copy.img | scd bar'],
  async run(invocation) {
    const [typed = STANDARD_INPUT] = invocation.args;
    const options = { ...placing(invocation.flags), ...staleOptions(invocation.flags) };
    const follows = typed === STANDARD_INPUT;
    if (follows) refuseTerminalInput('percentage', 'scd bar 75');
    else if ((options.stale ?? options.staleText) !== undefined)
      throw inputError('--stale is for a bar that follows its input.', 'Leave out the value, and pipe percentages in.');
    const percent = follows ? percentagesIn(linesOf(typed, 'every')) : percentage('percentage', typed);
    return withDisplay(invocation, ({ display, settings }) => display.bar(percent, { ...settings, ...options }), {
      longRunning: follows,
    });
  },
};
