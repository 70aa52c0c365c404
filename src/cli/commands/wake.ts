import type { CommandSpec } from '../command.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'wake',
  summary: 'end a power-down or a lamp test',
  examples: ['scd wake'],
  run: (invocation) => withDisplay(invocation, ({ display }) => display.wake()),
};
