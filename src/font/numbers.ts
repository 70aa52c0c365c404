// Finds the numbers in text that is too long for its room, so that it is never shown as a different number.

import { BLANK, type Glyph } from '../chip/glyph.js';
import type { RenderedText } from './font.js';
import { Sheet } from './sheet.js';

/**
 * Digits of three columns, and marks of one. With a blank column between them, a digit and a mark fill one cell.
 * The digits have seven-segment shapes: at this size, the dots of a diagonal stroke seem to belong to the mark.
 */
const NARROW = new Sheet(`
0      1      2      3      4      5      6      7      8      9      .      ,      :
###..  .#...  ###..  ###..  #.#..  ###..  ###..  ###..  ###..  ###..  .....  .....  .....
#.#..  ##...  ..#..  ..#..  #.#..  #....  #....  ..#..  #.#..  #.#..  .....  .....  ....#
#.#..  .#...  ###..  ###..  ###..  ###..  ###..  ..#..  ###..  ###..  .....  .....  .....
#.#..  .#...  #....  ..#..  ..#..  ..#..  #.#..  ..#..  #.#..  ..#..  .....  ....#  ....#
###..  .#...  ###..  ###..  ..#..  ###..  ###..  ..#..  ###..  ###..  ....#  ....#  .....
`);

/** A point that begins a number with the digit after it, as in -.25; or a digit with any mark that leads to another. */
const NARROW_CELL = /(?<=^|[ +-])\.\d(?![.,:]\d)|\d(?:[.,:](?=\d))?/g;

/** A string with one code unit for each cell, so that the index of a match is the number of a cell. */
const oneUnitEach = (chars: readonly string[]): string =>
  chars.map((char) => (char.length === 1 ? char : '?')).join('');

function narrowCell([first = '', second = '']: string): Glyph {
  const [left = BLANK, right = BLANK] = [NARROW.glyph(first), NARROW.glyph(second)];
  // A leading point moves to the first column, and its digit to the last three.
  return left.map((row, y) => (first === '.' ? (row << 4) | ((right[y] ?? 0) >> 2) : row | (right[y] ?? 0)));
}

/**
 * The glyphs, with each `.`, `,` or `:` of a number in the same cell as a digit.
 * Every digit becomes narrow, because among wide digits a narrow 2 and its colon look like a wide 8.
 */
export function squeezeNumbers({ glyphs, chars }: RenderedText): Glyph[] {
  const cells: (Glyph | undefined)[] = [...glyphs];
  for (const { 0: match, index } of oneUnitEach(chars).matchAll(NARROW_CELL)) {
    cells.fill(undefined, index, index + match.length);
    cells[index] = narrowCell(match);
  }
  return cells.filter((glyph) => glyph !== undefined);
}

/** Whether showing only the first `cells` characters would cut a number, or part it from its unit. */
export function cutsNumber({ chars }: RenderedText, cells: number): boolean {
  // The first digit, with what may stand before it: the padding of right-aligned output, a sign, a currency, a point.
  const start = /(?:^ +)?[-+±<>≤≥≈~]?(?:\p{Sc} ?-?)?[.,]?\p{N}/u;
  // The rest of its word; the word after a digit or °, which may be a unit; and a further number, as in 1h 30m.
  const rest = /(?:\S|(?<=[\p{N}°]) +(?=\S)| +(?=\p{N}))*/u;
  // A short word that ends the text may be the second half of a unit, as in 12 fl oz.
  const end = /(?: \S{1,2}$)?/u;
  const numbers = oneUnitEach(chars).matchAll(new RegExp(start.source + rest.source + end.source, 'gu'));
  return Array.from(numbers).some(({ 0: number, index }) => index < cells && cells < index + number.length);
}
