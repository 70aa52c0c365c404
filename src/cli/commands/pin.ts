import { inputError } from '../../base/errors.js';
import { hex, oneOf } from '../../base/wording.js';
import { holdPin, PIN_ACTIONS, repeatWord } from '../../bringup/probe.js';
import { LINES } from '../../chip/signals.js';
import { parseHexWords } from '../../formats/words/index.js';
import { numberFlag, type CommandSpec } from '../command.js';
import { note } from '../output/io.js';
import { withDisplay } from '../with-display.js';

const TARGETS = [...LINES, 'word'] as const;
const ALIASES = new Map([
  ['sdclk', 'clock'],
  ['clk', 'clock'],
  ['sdata', 'data'],
  ['reset', 'rst'],
  ['1', 'high'],
  ['0', 'low'],
]);
const spelled = (word = ''): string => ALIASES.get(word.toLowerCase()) ?? word;

export const command: CommandSpec = {
  name: 'pin',
  args: '<pin> <level>',
  argChoices: [...TARGETS, ...PIN_ACTIONS],
  summary: 'hold or toggle a pin for a multimeter, or repeat a word for a scope',
  details:
    'The pin is load, data, sdclk or rst, and the level is high, low or toggle. "scd pin word F8" repeats a word. It runs until Ctrl-C, and ends with the pins idle and the picture as it was.',
  options: [
    { flags: '--seconds <time>', help: 'stop after this long' },
    { flags: '--period <seconds>', help: 'one whole cycle of toggle (default: 2)' },
    { flags: '--force', help: 'repeat a word that is not an instruction' },
  ],
  examples: ['scd pin load low', 'scd pin sdclk toggle --seconds 30', 'scd pin word 55'],
  run(invocation) {
    const { args, flags } = invocation;
    const target = oneOf('pin', spelled(args[0]), TARGETS);
    const options = {
      seconds: numberFlag(flags, 'seconds'),
      period: numberFlag(flags, 'period'),
      force: flags.force === true,
    };
    const until = options.seconds === undefined ? ' Ctrl-C ends it.' : '';
    if (target === 'word') {
      const [word, ...more] = parseHexWords(args[1] ?? '', 'arguments').flat();
      if (word === undefined || more.length > 0)
        throw inputError('Give one word to repeat.', 'For example: scd pin word F8');
      return withDisplay(
        invocation,
        ({ display }) =>
          repeatWord(display, word, { ...options, onStart: note.bind(null, `Repeating ${hex(word)}.${until}`) }),
        { longRunning: true },
      );
    }
    const action = oneOf('level', spelled(args[1]), PIN_ACTIONS);
    const name = target === 'clock' ? 'SDCLK' : target.toUpperCase();
    const onLevel = (level: number): void => {
      note(`${name} is ${level ? 'high: expect 3.5 V or more' : 'low: expect 1.5 V or less'} at the display.${until}`);
    };
    return withDisplay(invocation, ({ display }) => holdPin(display, target, action, { ...options, onLevel }), {
      longRunning: true,
    });
  },
};
