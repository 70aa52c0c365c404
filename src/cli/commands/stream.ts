import { MAX_LINE_BYTES } from '../../formats/lines/index.js';
import { STANDARD_INPUT } from '../../formats/text/index.js';
import { secondsFlag, type CommandSpec } from '../command.js';
import { isTerminal, note, STDIN } from '../output/io.js';
import { BLINK_OPTION, placing, REGION_OPTIONS, STALE_OPTIONS, staleOptions } from '../input/placement-flags.js';
import { withDisplay } from '../with-display.js';
import { TEXT_SETTINGS } from '../../settings/definitions.js';
import { linesOf } from '../input/lines.js';

export const command: CommandSpec = {
  name: 'stream',
  args: '[fifo]',
  summary: 'show each line of standard input as it arrives',
  details: `Each line replaces the one before, and a long line scrolls until the next comes. When lines come faster than they can be shown, it skips to the newest. It can also read a file, or a named pipe (FIFO), on which it keeps waiting for the next writer. Lines are cut at ${MAX_LINE_BYTES} bytes. If the input ends and you gave --stale, the last line stays for the rest of that time, and the command then shows the dashes and exits.`,
  options: [
    ...REGION_OPTIONS,
    { flags: '--each <seconds>', help: 'show every line for this long, and skip none' },
    ...STALE_OPTIONS,
    BLINK_OPTION,
  ],
  settings: [...TEXT_SETTINGS, 'clearOnExit'],
  examples: [
    'while sleep 1; do date +%T; done | scd stream',
    './read-sensor | scd stream --stale 10',
    'mkfifo /tmp/scd && scd stream /tmp/scd &',
    'scd stream --each 2 <news.txt',
  ],
  run(invocation) {
    const { args, flags } = invocation;
    const [file = STANDARD_INPUT] = args;
    const typed = file === STANDARD_INPUT && isTerminal(STDIN);
    if (typed) note('Type lines to show them. Ctrl-D ends.');
    const options = { ...placing(flags), ...staleOptions(flags), each: secondsFlag(flags, 'each') };
    const lines = linesOf(file, options.each === undefined ? 'newest' : 'every');
    return withDisplay(invocation, ({ display, settings }) => display.stream(lines, { ...settings, ...options }), {
      longRunning: true,
      echoes: typed,
    });
  },
};
