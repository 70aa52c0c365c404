import type { CommandSpec } from '../command.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'reset',
  summary: 'blank the display and set 100 %',
  details: 'It pulses RST where that is wired, and otherwise reaches the same state with words.',
  examples: ['scd reset', 'scd reset --rst 5'],
  run: (invocation) => withDisplay(invocation, ({ display }) => display.reset()),
};
