// Each threshold of the reader of source code, with a file just on one side of it and a file just on the other.
import { expect, it } from 'vitest';
import { range, repeat } from '../../src/base/lists.js';
import { read } from '../support/glyphs.js';

const ELL = '0x10, 0x10, 0x10, 0x10, 0x1E';
const GLYPH = `ell = [${ELL}];\n`;
const lines = (count, lineAt) =>
  range(count)
    .map((index) => `${lineAt(index)}\n`)
    .join('');
const letter = (index) => String.fromCharCode(65 + index);
const strings = (rows) => `f = ${JSON.stringify(rows)}`;
const padded = (values, length) => [...values, ...repeat(0, length - values.length)];

/** What came of a file, as text: its labels and its first glyph's rows with any notes, or else the refusal. */
const outcome = (text, options) =>
  read(text, options).then(
    ({ glyphs, notes }) =>
      `${glyphs.length} read: ${glyphs.map(([label]) => label).join(' ')}; ${glyphs[0][1]?.join('/')}; ${notes.join(' ') || 'no note'}`,
    ({ message }) => `refused: ${message}`,
  );

/** The threshold, a file for each value, and then two values with what comes of each. */
const CASES = [
  // parse/
  [
    'MAX_EXPRESSION_TOKENS',
    (n) => `f = [16, 16, 16, 16, ${n % 2 ? '' : '(byte)'}${'0|'.repeat((n - 1) >> 1)}30]`,
    [32, '1 read'],
    [33, 'is not a number'],
  ],
  ['MAX_REPEATED', (n) => `f = [16, 16, 16, 30] + [0] * ${n} + [0] * ${36 - n}`, [32, '8 read'], [33, '1 read']],
  [
    'MAX_KEY_TOKENS',
    (n) => `ell = {${['.', '* .'][n - 2]}code = 76, .rows = {${ELL}}}`,
    [2, '1 read: L'],
    [3, '1 read: {ell}'],
  ],
  ['MAX_DECLARATION', (n) => `ell = ${'new '.repeat(n - 1)}{${ELL}};`, [16, '{ell}'], [17, '{0}']],
  [
    'MAX_DIVISION_LENGTH',
    (n) => `half = (w //${'2'.repeat(n - 3)})\n, ${ELL}`,
    [100, 'holds no glyphs'],
    [101, 'never closed'],
  ],
  [
    'MAX_COMMENT_LENGTH',
    (n) => `byte scd_font[][5] = {{${ELL}}}; // ${'x'.repeat(n - 1)}y`,
    [2000, 'xy}'],
    [2001, 'xx}'],
  ],

  // interpret/row-values.ts
  ['BYTE', (n) => `f = {"L": [${padded([16, 16, 16, 16, 30], n)}]}`, [8, '1 read: L'], [9, '9 values']],
  ['MIN_VALUES', (n) => `f = [${repeat('0x1F', n)}]`, [2, 'holds no glyphs'], [3, '1 read'], { columnMajor: true }],
  ['TALL_GLYPH', (n) => `ell = [${padded([16, 16, 16, 16, 30], n)}]`, [6, '6 values'], [7, '1 read']],
  [
    'FONT_SIZE, for a header',
    (n) => `f = [5, 5, 32,\n${lines(n, () => `${ELL},`)}]`,
    [9, '3 values'],
    [10, 'taken for a header'],
  ],
  [
    'FONT_SIZE, for lines of eight',
    (n) => `f = [\n${lines(n, () => `${ELL}, 0, 0, 0,`)}]`,
    [5, '8 read'],
    [10, '10 read'],
  ],
  [
    'FONT_SIZE, for the middle bits',
    (n) => `f = [${lines(n, () => '[32, 32, 32, 32, 62],')}]`,
    [9, 'is not a row'],
    [10, '#..../#####'],
  ],
  [
    'FONT_SIZE, for packed constants',
    (n) => lines(n, (index) => `#define C${index} 0xFF8000\nshow();`),
    [9, 'holds no glyphs'],
    [10, 'packed'],
  ],
  [
    'BLANK_LAST_ROW_SHARE',
    (n) => `f = [\n${lines(20, (index) => `0, 0, 0, ${index < n ? '0x10, 0x10, 0x10, 0x1E, 0' : ELL},`)}]`,
    [15, '32 read'],
    [16, '20 read'],
  ],
  ['MIN_REPEATS, for lines of six', (n) => `f = [${lines(n, () => `${ELL}, 0,`)}]`, [1, '1 read'], [5, '5 read']],
  [
    'MIN_REPEATS, for widths',
    (n) => `f = [${lines(n, () => '[0x04, 0x1F, 0x10, 0x10, 0x10, 0],')}]`,
    [2, '.#.../.#.../##...'],
    [3, '#..../#..../####.'],
    { columnMajor: true },
  ],
  [
    'MIN_REPEATS, for segments',
    (n) => lines(n, (index) => `bar${index} = [1, 0, 1, 1, 0]`),
    [2, '2 read'],
    [3, 'holds no glyphs'],
  ],
  [
    'MIN_REPEATS, for comments on rows',
    (n) => `ell = [\n${lines(5, (y) => `0x10, ${y < n ? '// #' : ''}`)}]`,
    [2, 'read: #'],
    [3, 'read: {ell}'],
  ],

  // interpret/dot-grids.ts
  ['MIN_WIDTH', (n) => strings(repeat('#'.padEnd(n, '.'), 5)), [2, 'holds no glyphs'], [3, '1 read']],
  ['MIN_GRID_DOTS', (n) => `f = [${range(n).map((at) => at % 2)}]`, [14, '14 values'], [15, '1 read']],
  ['MAX_BLANK_DOTS', (n) => `f = [${repeat(0, n)}]`, [64, '1 read'], [65, '13 read']],
  [
    'MAX_SHADES',
    (n) => strings(range(5).map((y) => `00${y % n}`.padEnd(4, '1'))),
    [4, '1 read'],
    [5, 'holds no glyphs'],
  ],
  ['MAX_LOW_LEVEL', (n) => `f = [${repeat(`[${n}, 0, 0, 1, 0]`, 5)}]`, [3, '1 read'], [4, '5 read']],
  ['MICROBIT_FULL', (n) => `f = [${repeat(`[${n}, 0, 0, 1, 0]`, 5)}]`, [9, '1 read'], [10, '5 read']],
  [
    'a level that is too large for a row',
    (n) => `f = [${repeat(`[${n}, 0, 0, 0, 0]`, 5)}]`,
    [31, '5 read'],
    [32, '1 read'],
  ],

  // interpret/find-glyphs.ts
  [
    'MAX_TYPOS_PER_GLYPH',
    (n) => GLYPH + lines(n, (index) => `odd${index} = [0x1, 2, 4, 8]`),
    [2, '1 read'],
    [3, 'refused'],
  ],
  ['NEARLY_A_GLYPH', (n) => `f = [${repeat('0x10', n)}, oops]`, [3, 'holds no glyphs'], [4, '"oops" is not a number']],
  ['LABEL_PLACES', (n) => `ell = {${'1, '.repeat(n - 1)}'L', {${ELL}}}`, [2, 'read: L'], [3, 'read: {ell}']],
  ['MAX_RECORD_FIELDS', (n) => `ell = {'L', ${'1, '.repeat(n - 2)}{${ELL}}}`, [4, 'read: L'], [5, 'read: {ell}']],

  // interpret/tables.ts
  ['MAX_LED_NUMBER', (n) => `${GLYPH}lit = [${[...range(9), n]}]`, [64, 'as not glyphs: lit'], [65, 'is not a row']],
  [
    'MIN_DARK_SHARE',
    (n) => `f = [${range(50).map((at) => (at < n ? 0 : 5 + (at % 2)))}]`,
    [14, 'no note'],
    [15, 'If each is one dot'],
  ],
  ['rising at every step', (n) => `${GLYPH}line = [4, 5, 6, 7, ${n}]`, [3, '2 read'], [8, 'as not glyphs: line']],
  ['rising by doubling', (n) => `${GLYPH}line = [1, 2, 4, ${n}, 13]`, [7, 'as not glyphs: line'], [8, '2 read']],

  // interpret/comments.ts and labelling.ts
  ['MAX_GAP', (n) => `// L${'\n'.repeat(n)}${GLYPH}`, [3, 'read: L'], [4, 'read: {ell}']],
  ['MAX_LINES_ABOVE', (n) => `// L\n${lines(n - 1, () => '// #....')}${GLYPH}`, [10, 'read: L'], [11, 'read: {ell}']],
  ['MAX_LABEL_LENGTH', (n) => `ell = [${ELL}]; // ${'x'.repeat(n - 4)} 'L'`, [200, 'read: L'], [201, 'read: {ell}']],
  ['MAX_NAMES', (n) => `ell = [${ELL}]; // ${'plain '.repeat(n)}L`, [1, 'read: L'], [2, 'read: {ell}']],
  ['MAX_CHARS', (n) => `ell = [${ELL}]; // ${'l '.repeat(n - 1)}L`, [2, 'read: L'], [3, 'read: {ell}']],
  [
    'MIN_ALPHABET',
    (n) => lines(n, (index) => `shape_${letter(index)} = [${ELL}]`),
    [7, 'read: {shape_A}'],
    [8, 'read: A B'],
  ],
  [
    'MAX_NUMERALS, in decimal',
    (n) => `f = [\n${lines(n, (index) => `[${ELL}], // ${index}`)}]`,
    [13, 'read: 0 1'],
    [14, 'read: {0} {1}'],
  ],
  [
    'MAX_NUMERALS, in hex',
    (n) => `f = [\n${lines(n, (index) => `[${ELL}], // ${index.toString(16)}`)}]`,
    [16, 'read: 0 1'],
    [17, 'read: {0} {1}'],
  ],

  // interpret/unreadable.ts and index.ts
  [
    'MAX_PALETTE',
    (n) => `f = [${range(25).map((at) => `TONE_${at % n}`)}]`,
    [8, 'named constants'],
    [9, 'holds no glyphs'],
  ],
  ['MIN_PACKED', (n) => `f = [${repeat(n, 5)}]`, [4095, 'is not a row'], [4096, 'packed']],
  [
    'MAX_EXPLAINED',
    (n) => GLYPH.repeat(2) + lines(n, (index) => `odd${index} = [0x1, 2, 4, 8]`),
    [3, '"odd2" is left out'],
    [4, 'as not glyphs: odd3'],
  ],
];

it.each(
  CASES.flatMap(([name, fileOf, one, other, options]) => [one, other].map((side) => [name, ...side, fileOf, options])),
)('%s: at %i, %j', async (_, value, expected, fileOf, options) =>
  expect(await outcome(fileOf(value), options)).toContain(expected),
);

it.each([
  [15, 3],
  [20, 4],
  [25, 5],
  [30, 5],
  [35, 5],
  [40, 5],
  [49, 7],
  [64, 8],
])('WIDTHS: %i dots on one line are rows of %i', async (count, width) => {
  const pole = range(count).map((at) => Number(at % width === 0 && at < 5 * width));
  expect(await outcome(`pole = [${pole}]`)).toMatch(/; (\.*#\.*)(\/\1){4};/);
});

it.each([16, 24, 26])('WIDTHS: %i dots on one line do not show their rows', async (count) =>
  expect(await outcome(`f = [${range(count).map((at) => at % 2)}]`)).toContain('do not show how long their rows are'),
);
