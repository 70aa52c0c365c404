import { AT_OPTION, numberFlag, type CommandSpec } from '../command.js';
import { textOf } from '../text-input.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'write',
  args: '[text...]',
  summary: 'show text, and exit with it still showing',
  details:
    'With no text, it reads standard input. Text that is too long scrolls through once, then rests on its beginning.',
  options: [AT_OPTION],
  settings: ['align', 'overflow', 'speed', 'markup', 'strict', 'brightness', 'rotate', 'font'],
  examples: [
    'scd write HELLO',
    'scd write -5°C --align right',
    "scd write --markup 'I {heart} U'",
    'date +%H:%M | scd write --at 5',
  ],
  async run(invocation) {
    const text = await textOf(invocation);
    return withDisplay(invocation, ({ display, settings }) =>
      display.write(text, { ...settings, at: numberFlag(invocation.flags, 'at') }),
    );
  },
};
