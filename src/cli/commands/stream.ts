import { MAX_LINE_BYTES } from '../../formats/lines/index.js';
import { STANDARD_INPUT } from '../../formats/text/index.js';
import { secondsFlag, type CommandSpec } from '../command.js';
import { isTerminal, note, STDIN } from '../output/io.js';
import { linesOf } from '../input/text.js';
import { BLINK_OPTION, placing, REGION_OPTIONS } from '../input/placement-flags.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'stream',
  args: '[fifo]',
  summary: 'show each line of standard input as it arrives',
  details: `A line replaces the last, and a long one scrolls until the next comes. When input outruns the display, the newest line wins. A named FIFO is followed from one writer to the next. Lines are cut at ${MAX_LINE_BYTES} bytes.`,
  options: [
    ...REGION_OPTIONS,
    { flags: '--each <seconds>', help: 'hold every line this long, and drop none' },
    BLINK_OPTION,
  ],
  settings: ['align', 'overflow', 'speed', 'markup', 'strict', 'clearOnExit'],
  examples: [
    'while sleep 1; do date +%T; done | scd stream',
    'mkfifo /tmp/scd && scd stream /tmp/scd &',
    'scd stream --each 2 <news.txt',
  ],
  run(invocation) {
    const [file = STANDARD_INPUT] = invocation.args;
    const typed = file === STANDARD_INPUT && isTerminal(STDIN);
    if (typed) note('Type lines to show them. Ctrl-D ends.');
    const options = { ...placing(invocation.flags), each: secondsFlag(invocation.flags, 'each') };
    const lines = linesOf(file, options.each === undefined ? 'newest' : 'every');
    return withDisplay(invocation, ({ display, settings }) => display.stream(lines, { ...settings, ...options }), {
      longRunning: true,
      echoes: typed,
    });
  },
};
