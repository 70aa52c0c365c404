// Recognises ways of storing glyphs that scd does not read, so that the refusal can give the true cause.
import { lineError } from '../../../../base/errors.js';
import { chunks, most } from '../../../../base/lists.js';
import { FULL_ROW, ROWS } from '../../../../chip/glyph.js';
import { codeOf, flatItems, isList, isNumber, type ListLiteral, type Literal } from '../parse/literal.js';
import { CELL_DOTS, MIN_GRID_DOTS } from './dot-grids.js';
import type { Reading } from './reading.js';
import { MIN_REPEATS } from './row-values.js';

/** A drawing repeats a few names or colours, where a list of pointers or a font has many different items. */
const MAX_PALETTE = 8;
/** The smallest number that can hold a 3x5 glyph with a dot in its top row. Delays and musical notes are smaller. */
const MIN_PACKED = 1 << 12;
/** Red, green and blue. */
const CHANNELS = 3;

/** Throws if a list is 5x5 colour pixels, or, unless it `isGrid`, if its dots are names or each number is a whole glyph. */
export function refuseUnreadable(list: ListLiteral, isGrid: boolean, { file, columnMajor }: Reading): void {
  // These 25 pixels would otherwise pass for five glyphs that are three dots wide.
  const pixels = columnMajor || list.items[0]?.key ? [] : flatItems(list, list.items.length === ROWS ? 1 : 0);
  const isPixel = (item: Literal): boolean => isList(item) && item.items.length === CHANNELS;
  if (pixels.length === CELL_DOTS && pixels.every(isPixel)) refuseRgb(list, file);
  if (isGrid) return;
  // A list that holds whole glyphs is not judged here, since each of them is searched in its turn.
  const dots = list.items.flatMap((row) => (isList(row) && row.items.length < MIN_GRID_DOTS ? row.items : row));
  const names = dots.map((dot) => (isNumber(dot) ? String(dot.value) : codeOf(dot)));
  const areNames = most(dots, (dot) => !isNumber(dot) || (dot.named && dot.radix === 10));
  const isPalette = new Set(names).size <= MAX_PALETTE && names.every((name) => /^\w+$/.test(name));
  if (areNames && isPalette && dots.length >= MIN_GRID_DOTS) {
    const cause = 'The dots here are named constants, and scd cannot tell which of them are lit.';
    throw lineError(file, list.line, cause, 'Write 1 and 0 in their place, with each row on a line and nothing else.');
  }
  refusePacked(list.items, file);
}

/** Throws if most of these items are numbers that are large enough to hold a whole glyph each. */
export function refusePacked(items: readonly Literal[], file: string): void {
  const isPacked = (item: Literal): boolean => isNumber(item) && item.value >= MIN_PACKED;
  if (items.length < MIN_REPEATS || !most(items, isPacked)) return;
  const cause = 'These numbers are too large for rows of five dots: a whole glyph seems to be packed into each.';
  const fix = 'Unpack each into five row values from 0 to 31, or draw it as glyph art.';
  throw lineError(file, items.find(isPacked)?.line ?? 1, cause, fix);
}

/** Throws if a list seems to hold three colour bytes for each pixel, perhaps after a width and a height. */
export function refuseRgb(list: ListLiteral, file: string): void {
  const all = flatItems(list, 2).map((item) => (isNumber(item) ? item.value : NaN));
  const bytes = all.slice(all.length % CHANNELS);
  const pixels = chunks(bytes, CHANNELS).map(String);
  if (pixels.length < CELL_DOTS || !bytes.every((byte) => byte <= 0xff) || bytes.every((byte) => byte <= FULL_ROW))
    return;
  // In a picture of many colours, the black background shows the pattern: its runs of zeros start or end with a pixel.
  const marks = bytes.map((byte) => (byte ? '#' : '0')).join('');
  const gaps = [...marks.matchAll(/0{3,}/g)].map(({ index, 0: { length } }) => [index, index + length]);
  const areAligned = gaps.length >= MIN_REPEATS && gaps.every((ends) => ends.some((end) => end % CHANNELS === 0));
  if (!areAligned && new Set(pixels).size > MAX_PALETTE) return;
  const cause = 'This list seems to hold red, green and blue bytes for each pixel, which scd does not read from code.';
  throw lineError(file, list.line, cause, 'Use the image that it was made from, or write each pixel as one 1 or 0.');
}
