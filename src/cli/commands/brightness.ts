import { percentage } from '../../base/numbers.js';
import type { CommandSpec } from '../command.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'brightness',
  args: '<percent>',
  summary: 'set the brightness',
  details:
    'It picks the nearest of 100, 53, 40, 27, 20, 13 and 6.6 %, and later commands keep it. 0 is the same as sleep.',
  examples: ['scd brightness 20', 'scd brightness 53%'],
  run: (invocation) =>
    withDisplay(invocation, ({ display }) => display.setBrightness(percentage('brightness', invocation.args[0] ?? ''))),
};
