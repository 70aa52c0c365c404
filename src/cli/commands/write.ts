import { TEXT_SETTINGS } from '../../settings/definitions.js';
import type { CommandSpec } from '../command.js';
import { LOOSE_REGION_OPTIONS, placing, SHOWING_OPTIONS } from '../input/placement-flags.js';
import { textOf } from '../input/text.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'write',
  args: '[text...]',
  summary: 'show text, and exit with it still showing',
  details:
    'With no text, it reads standard input. A number or time that is too long only because of its points, commas or colons is drawn narrower, so that it fits. Other long text scrolls through once, and then its beginning stays. If that would show only part of a number, it ends in an ellipsis (…). With --blink and no --for, it runs until it is stopped.',
  options: [...LOOSE_REGION_OPTIONS, ...SHOWING_OPTIONS],
  settings: [...TEXT_SETTINGS, 'brightness', 'rotate', 'font'],
  examples: [
    'scd write HELLO',
    'scd write -5°C --align right',
    "scd write --markup 'I {heart} U'",
    'date +%H:%M | scd write --at 5 --width 5',
    'scd write DOOR --for 5 --blink',
    'scd write "THE WASHING IS DONE" --for once',
  ],
  async run(invocation) {
    const options = placing(invocation.flags);
    const text = await textOf(invocation);
    return withDisplay(invocation, ({ display, settings }) => display.write(text, { ...settings, ...options }));
  },
};
