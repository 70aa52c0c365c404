import type { CommandSpec } from '../command.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'clear',
  summary: 'blank the display',
  details: 'It also ends a lamp test.',
  examples: ['scd clear'],
  run: (invocation) => withDisplay(invocation, ({ display }) => display.clear()),
};
