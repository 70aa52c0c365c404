import type { CommandSpec } from '../command.js';
import { placing, REGION_OPTIONS } from '../input/placement-flags.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'clear',
  summary: 'blank the display, or some of its characters',
  details: 'Blanking all of it also ends a lamp test.',
  options: REGION_OPTIONS,
  examples: ['scd clear', 'scd clear --at 5 --width 5'],
  run: (invocation) => withDisplay(invocation, ({ display }) => display.clear(placing(invocation.flags))),
};
