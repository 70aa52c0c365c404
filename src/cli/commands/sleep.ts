import type { CommandSpec } from '../command.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'sleep',
  summary: 'power the display down, keeping its picture',
  details:
    '"scd wake" shows the picture again. A stream or a scroll that is already running does not wake the display.',
  examples: ['scd sleep'],
  run: (invocation) => withDisplay(invocation, ({ display }) => display.sleep()),
};
