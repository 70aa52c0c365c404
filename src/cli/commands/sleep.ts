import type { CommandSpec } from '../command.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'sleep',
  summary: 'power the display down, keeping its picture',
  examples: ['scd sleep'],
  run: (invocation) => withDisplay(invocation, ({ display }) => display.sleep()),
};
