import { oneOf } from '../../base/wording.js';
import type { CommandSpec } from '../command.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'lamp-test',
  args: '[state]',
  argChoices: ['on', 'off'],
  summary: 'light every dot, to check the LEDs',
  details: 'The state is on (the default) or off. "scd lamp-test off" brings the picture back.',
  examples: ['scd lamp-test', 'scd lamp-test off'],
  run: (invocation) =>
    withDisplay(invocation, ({ display }) =>
      display.lampTest(oneOf('state', invocation.args[0] ?? 'on', ['on', 'off']) === 'on'),
    ),
};
