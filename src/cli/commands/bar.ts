import { percentage } from '../../base/numbers.js';
import type { CommandSpec } from '../command.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'bar',
  args: '<percent>',
  summary: 'show a level bar across the whole display',
  examples: ['scd bar 75', 'scd bar 12.5% --part scdv'],
  run: (invocation) =>
    withDisplay(invocation, ({ display }) => display.bar(percentage('percentage', invocation.args[0] ?? ''))),
};
