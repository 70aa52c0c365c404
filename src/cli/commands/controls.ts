// The commands that each make one call on the display, and print nothing of their own.

import { percentage } from '../../base/numbers.js';
import { oneOf } from '../../base/wording.js';
import type { CommandSpec } from '../command.js';
import { placing, REGION_OPTIONS } from '../input/placement-flags.js';
import { withDisplay } from '../with-display.js';

export const clear: CommandSpec = {
  name: 'clear',
  summary: 'blank the display, or some of its characters',
  details: 'Blanking all of it also ends a lamp test.',
  options: REGION_OPTIONS,
  examples: ['scd clear', 'scd clear --at 5 --width 5'],
  run: (invocation) => withDisplay(invocation, ({ display }) => display.clear(placing(invocation.flags))),
};

export const brightness: CommandSpec = {
  name: 'brightness',
  args: '<percent>',
  summary: 'set the brightness',
  details:
    'It picks the nearest of 100, 53, 40, 27, 20, 13 and 6.6 %, and later commands keep it. 0 is the same as sleep.',
  examples: ['scd brightness 20', 'scd brightness 53%'],
  run: (invocation) =>
    withDisplay(invocation, ({ display }) => display.setBrightness(percentage('brightness', invocation.args[0] ?? ''))),
};

export const sleep: CommandSpec = {
  name: 'sleep',
  summary: 'power the display down, keeping its picture',
  details:
    '"scd wake" shows the picture again. A stream or a scroll that is already running does not wake the display.',
  examples: ['scd sleep'],
  run: (invocation) => withDisplay(invocation, ({ display }) => display.sleep()),
};

export const wake: CommandSpec = {
  name: 'wake',
  summary: 'show the picture again after sleep or lamp-test',
  examples: ['scd wake'],
  run: (invocation) => withDisplay(invocation, ({ display }) => display.wake()),
};

export const lampTest: CommandSpec = {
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

export const reset: CommandSpec = {
  name: 'reset',
  summary: 'blank the display and set the brightness to 100 %',
  details: 'It pulses the RST pin if that is wired, and otherwise sends instructions that have the same effect.',
  examples: ['scd reset', 'scd reset --rst 5'],
  run: (invocation) => withDisplay(invocation, ({ display }) => display.reset()),
};
