import { range } from '../../base/lists.js';
import type { Mode } from '../../chip/chip.js';
import { BLANK, COLUMNS, drawGlyph, ROWS, type Glyph } from '../../chip/glyph.js';
import { LEVELS } from '../../chip/instructions.js';
import { builtInGlyph } from '../../font/built-in.js';

/** One picture of a self-test step. */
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
  /** How long each view stays, as a multiple of `--pause`. */
  readonly pauses: number;
}

const numbered = (cell: number): Glyph => builtInGlyph(`${cell}`) ?? BLANK;
const pattern = (lit: (x: number, y: number) => boolean): View => ({ glyph: () => drawGlyph(lit) });
const checkerboard = (phase: number): View => pattern((x, y) => (x + y) % 2 === phase);

const BLANK_VIEW: View = { glyph: () => BLANK };
const NUMBERS: View = { glyph: numbered };
const ROW_VIEWS = range(ROWS).map((row) => pattern((_, y) => y === row));
const COLUMN_VIEWS = range(COLUMNS).map((column) => pattern((x) => x === column));
const DOT_VIEWS = range(ROWS * COLUMNS).map((dot) => pattern((x, y) => y * COLUMNS + x === dot));
// A cross has nine dots, and nine on every digit are within each part's LED limit at 100 %.
const LEVEL_VIEWS = LEVELS.map((level) => ({ ...pattern((x, y) => x === 2 || y === 2), level }));

export const STEPS: readonly Step[] = [
  { name: 'lamp test', expected: 'every dot lit', views: [{ ...BLANK_VIEW, mode: 'lamp-test' }], pauses: 3 },
  { name: 'blank', expected: 'every dot dark', views: [BLANK_VIEW], pauses: 2 },
  { name: 'digits', expected: 'the digits numbered from 0, upright and in order', views: [NUMBERS], pauses: 3 },
  { name: 'rows', expected: 'one whole row at a time, moving down', views: ROW_VIEWS, pauses: 1 },
  { name: 'columns', expected: 'one column of each digit at a time, moving right', views: COLUMN_VIEWS, pauses: 1 },
  { name: 'walking dot', expected: 'one dot of each digit, visiting all 25 places', views: DOT_VIEWS, pauses: 0.3 },
  { name: 'checkerboards', expected: 'a checkerboard, then its opposite', views: [0, 1].map(checkerboard), pauses: 2 },
  { name: 'brightness', expected: 'crosses that dim in seven steps', views: LEVEL_VIEWS, pauses: 1 },
  {
    name: 'power-down',
    expected: 'the numbers, then darkness, then the same numbers',
    views: [NUMBERS, { ...NUMBERS, kept: true, mode: 'power-down' }, { ...NUMBERS, kept: true }],
    pauses: 2,
  },
];

export const RESET_STEP: Step = {
  name: 'RST',
  expected: 'the numbers, then every dot dark',
  views: [NUMBERS, { ...BLANK_VIEW, pulseReset: true }],
  pauses: 2,
};
