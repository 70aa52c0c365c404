import { range } from '../../base/lists.js';
import type { Mode } from '../../chip/chip.js';
import { BLANK, COLUMNS, drawGlyph, ROWS, type Glyph } from '../../chip/glyph.js';
import { LEVELS } from '../../chip/instructions.js';
import { builtInGlyph } from '../../font/built-in.js';

/** One thing that a step shows. */
export interface View {
  /** The glyph for each cell of the display under test. */
  readonly glyph: (cell: number) => Glyph;
  readonly mode?: Mode;
  readonly level?: number;
  /** The dots are not sent again: the RAM must have kept them. */
  readonly kept?: boolean;
  readonly pulseReset?: boolean;
}

export interface Step {
  readonly name: string;
  /** What the board should show, as the end of a sentence. */
  readonly expected: string;
  readonly views: readonly View[];
  /** How long each view stays, in pauses. */
  readonly pauses: number;
}

const numbered = (cell: number): Glyph => builtInGlyph(`${cell}`) ?? BLANK;
const pattern = (lit: (x: number, y: number) => boolean): View => ({ glyph: () => drawGlyph(lit) });
const checkerboard = (phase: number): View => pattern((x, y) => (x + y) % 2 === phase);

export const STEPS: readonly Step[] = [
  { name: 'lamp test', expected: 'every dot lit', views: [{ glyph: () => BLANK, mode: 'lamp-test' }], pauses: 3 },
  { name: 'blank', expected: 'every dot dark', views: [{ glyph: () => BLANK }], pauses: 2 },
  {
    name: 'digits',
    expected: 'the digits numbered from 0, upright and in order',
    views: [{ glyph: numbered }],
    pauses: 3,
  },
  {
    name: 'rows',
    expected: 'one whole row at a time, moving down',
    views: range(ROWS).map((row) => pattern((_, y) => y === row)),
    pauses: 1,
  },
  {
    name: 'columns',
    expected: 'one column of each digit at a time, moving right',
    views: range(COLUMNS).map((column) => pattern((x) => x === column)),
    pauses: 1,
  },
  {
    name: 'walking dot',
    expected: 'one dot of each digit, visiting all 25 places',
    views: range(ROWS * COLUMNS).map((dot) => pattern((x, y) => y * COLUMNS + x === dot)),
    pauses: 0.3,
  },
  {
    name: 'checkerboards',
    expected: 'a checkerboard, then its opposite',
    views: [checkerboard(0), checkerboard(1)],
    pauses: 2,
  },
  // Nine dots a digit are within every part's limit at 100 %.
  {
    name: 'brightness',
    expected: 'crosses that dim in seven steps',
    views: LEVELS.map((level) => ({ ...pattern((x, y) => x === 2 || y === 2), level })),
    pauses: 1,
  },
  {
    name: 'power-down',
    expected: 'the numbers, then darkness, then the same numbers',
    views: [{ glyph: numbered }, { glyph: numbered, kept: true, mode: 'power-down' }, { glyph: numbered, kept: true }],
    pauses: 2,
  },
];

export const RESET_STEP: Step = {
  name: 'RST',
  expected: 'the numbers, then every dot dark',
  views: [{ glyph: numbered }, { glyph: () => BLANK, pulseReset: true }],
  pauses: 2,
};
