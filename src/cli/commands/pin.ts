import { inputError } from '../../base/errors.js';
import { hex, oneOf } from '../../base/wording.js';
import { holdPin, PIN_ACTIONS, repeatWord } from '../../bringup/probe.js';
import { LINES } from '../../chip/signals.js';
import type { Display } from '../../display/display.js';
import { parseHexWords } from '../../formats/words/index.js';
import { numberFlag, type CommandSpec } from '../command.js';
import { note } from '../output/io.js';
import { withDisplay } from '../with-display.js';

const TARGETS = [...LINES, 'word'] as const;
const PIN_ALIASES = new Map(Object.entries({ sdclk: 'clock', clk: 'clock', sdata: 'data', reset: 'rst' } as const));
const LEVEL_ALIASES = new Map(Object.entries({ 1: 'high', 0: 'low' } as const));

export const command: CommandSpec = {
  name: 'pin',
  args: '<pin> <level>',
  argChoices: [...TARGETS, ...PIN_ACTIONS],
  summary: 'hold or toggle a pin, to check it with a multimeter or a scope',
  details:
    'Use it to check that a wire reaches the display. The pin is load, data, sdclk or rst, and the level is high, low or toggle. "scd pin word F8" instead sends one instruction word again and again, so that a scope can trigger on it. It runs until Ctrl-C, and then puts the pins and the picture back as they were.',
  options: [
    { flags: '--seconds <time>', help: 'stop after this long' },
    { flags: '--period <seconds>', help: 'how long one high and one low take together (default: 2)' },
    { flags: '--force', help: 'repeat a word even if it is not an instruction' },
  ],
  examples: ['scd pin load low', 'scd pin sdclk toggle --seconds 30', 'scd pin word 55'],
  run(invocation) {
    const { args, flags } = invocation;
    const [pin = '', value = ''] = args;
    const target = oneOf('pin', pin.toLowerCase(), TARGETS, PIN_ALIASES);
    const options = { seconds: numberFlag(flags, 'seconds'), period: numberFlag(flags, 'period') };
    const until = options.seconds === undefined ? ' Ctrl-C ends it.' : '';
    const probe = (action: (display: Display) => Promise<void>): Promise<void> =>
      withDisplay(invocation, ({ display }) => action(display), { longRunning: true });
    if (target === 'word') {
      const [word, ...more] = parseHexWords(value, 'arguments').flat();
      if (word === undefined || more.length > 0)
        throw inputError('Give one word to repeat.', 'For example: scd pin word F8');
      const onStart = (): void => note(`Repeating ${hex(word)}.${until}`);
      return probe((display) => repeatWord(display, word, { ...options, force: flags.force === true, onStart }));
    }
    const action = oneOf('level', value, PIN_ACTIONS, LEVEL_ALIASES);
    const name = target === 'clock' ? 'SDCLK' : target.toUpperCase();
    const onLevel = (level: number): void =>
      note(`${name} is ${level ? 'high: expect 3.5 V or more' : 'low: expect 1.5 V or less'} at the display.${until}`);
    return probe((display) => holdPin(display, target, action, { ...options, onLevel }));
  },
};
