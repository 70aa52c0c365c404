import type { CommandSpec } from '../command.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'reset',
  summary: 'blank the display and set the brightness to 100 %',
  details: 'It pulses the RST pin if that is wired, and otherwise sends instructions that have the same effect.',
  examples: ['scd reset', 'scd reset --rst 5'],
  run: (invocation) => withDisplay(invocation, ({ display }) => display.reset()),
};
