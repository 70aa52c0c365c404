import type { CommandSpec } from '../command.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'wake',
  summary: 'show the picture again after sleep or lamp-test',
  examples: ['scd wake'],
  run: (invocation) => withDisplay(invocation, ({ display }) => display.wake()),
};
