// Reads lists in which each number is a row of dots, or a column: where one glyph ends, and which bits are the dots.
import { lineError, type ScdError } from '../../../../base/errors.js';
import { chunks, itemAt, median, most, runsOf } from '../../../../base/lists.js';
import { hex, plural } from '../../../../base/wording.js';
import { COLUMNS, FULL_ROW, ROWS } from '../../../../chip/glyph.js';
import { isRowWord } from '../../../../chip/instructions.js';
import { drawBitmap, type Bitmap } from '../../../../graphics/bitmap.js';
import { areMostlyLetters } from '../../likeness.js';
import { isDecimal, type NumberLiteral, type Values } from '../parse/literal.js';
import type { Reading } from './reading.js';

/** The dots in a byte, and the rows of an LCD's character. No glyph is taken to have more values. */
export const BYTE = 8;
/** One value for each column of the narrowest letters. A shorter list is not taken for a glyph. */
export const MIN_VALUES = 3;
/** The values of a 5x7 font. Six decimal numbers are as likely to be other data, but seven or eight seldom are. */
const TALL_GLYPH = 7;
/** Two things can be alike by chance. From this many on, what they have in common is taken for a pattern. */
export const MIN_REPEATS = 3;
/** The ten digits are the smallest whole font. What that many glyphs have in common is not chance. */
export const FONT_SIZE = 10;
/** In an eight-row font, all but the few glyphs with descenders end in a blank row. */
const BLANK_LAST_ROW_SHARE = 0.8;

/** Whether the values are the part's row words, whose top three bits count the rows from 0 to 4. */
const areRowWords = (values: Values): boolean =>
  values.length % ROWS === 0 && values.every(({ value }, index) => value >> COLUMNS === index % ROWS);

export function valueCountError(values: Values, file: string): Error {
  const cause = `There ${values.length === 1 ? 'is' : 'are'} ${plural(values.length, 'value')} here; a glyph has five.`;
  return lineError(file, itemAt(values, 0).line, cause, 'Give five row values for each glyph.');
}

/** Groups the values into runs, starting a new one wherever the next value is more than `gap` lines further on. */
const byLines = (values: Values, gap: number): NumberLiteral[][] =>
  runsOf(values, ({ line }, run) => line - (run.at(-1)?.line ?? 0) <= gap);

/** Cuts a list of numbers into glyphs. `isEntry`: it stands among other glyphs or under a character, so it may be one. */
export function splitIntoGlyphs(values: Values, isEntry: boolean, reading: Reading): Values[] {
  const { file, columnMajor, comments, notes } = reading;
  // A data sheet's listing has addresses and control words between the row words.
  const words = values.filter(({ value }) => isRowWord(value));
  if (!columnMajor && words.length > 0 && areRowWords(words)) return chunks(words, ROWS);
  const isGlyphSize = (size: number): boolean => size <= BYTE && size >= (columnMajor ? 1 : ROWS);
  if (isGlyphSize(values.length) && (isEntry || values.length >= TALL_GLYPH || !isDecimal(values))) return [values];
  const lines = byLines(values, 0);
  // Glyphs of another size than five are recognised when each has a line, or a paragraph, to itself.
  for (const runs of [lines, byLines(values, 1)]) {
    const size = median(runs.map(({ length }) => length));
    const areSetApart =
      runs !== lines || most(runs, ([first]) => first && (comments.has(first.line) || comments.has(first.line - 1)));
    const areEven = runs.every(({ length }) => length === size || (columnMajor && areSetApart && length <= BYTE));
    const endBlank = runs.filter((run) => run.at(-1)?.value === 0).length >= BLANK_LAST_ROW_SHARE * runs.length;
    // People wrap any long list at eight values, so lines of eight need a further sign that each is a glyph.
    const isDeliberate = size < BYTE ? runs.length >= MIN_REPEATS : runs.length >= FONT_SIZE && endBlank;
    if (runs.length < 2 || size < MIN_VALUES || size > BYTE || !areEven) continue;
    if (!areSetApart && !isDeliberate && values.length % ROWS === 0) continue;
    if (isGlyphSize(size)) return runs;
    throw valueCountError(itemAt(runs, 0), file);
  }
  if (values.length % ROWS === 0) return chunks(values, ROWS);
  // Some libraries start a font with a few bytes that give its size and its first character.
  const start = lines.findIndex(({ length }) => length === ROWS);
  const [header, body] = [lines.slice(0, start).flat(), lines.slice(start)];
  if (start < 1 || header.length > BYTE || body.length < FONT_SIZE || body.some(({ length }) => length !== ROWS))
    throw valueCountError(lines.find(({ length }) => length > 1 && length % ROWS !== 0) ?? values, file);
  notes.push(`${file}:${itemAt(header, 0).line}: The first ${plural(header.length, 'value')} are taken for a header.`);
  return body;
}

/** Which bits of a value are dots: `count` of them, from bit `shift` upwards. */
export interface Bits {
  readonly shift: number;
  readonly count: number;
  /** The other bits are not all zero, and are ignored. */
  readonly hasSpare?: boolean;
}

const LOW_FIVE: Bits = { shift: 0, count: COLUMNS };

export function bitmapOf(values: Values, bits: Bits, { columnMajor, mirror }: Reading): Bitmap {
  const { shift, count } = !columnMajor && areRowWords(values) ? LOW_FIVE : bits;
  const bit = (index: number, place: number): boolean => ((itemAt(values, index).value >> (shift + place)) & 1) === 1;
  return columnMajor
    ? drawBitmap(values.length, count, (x, y) => bit(x, mirror ? count - 1 - y : y))
    : drawBitmap(count, values.length, (x, y) => bit(y, mirror ? x : count - 1 - x));
}

/** The five adjacent bits that hold every dot of these glyphs, if there are five such bits. */
export function fiveBits(glyphs: readonly Values[], columnMajor = false): Bits | undefined {
  const plain = glyphs.filter((values) => columnMajor || !areRowWords(values)).flat();
  const used = plain.reduce((mask, { value }) => mask | value, 0);
  // A few decimal numbers that happen to lie in the middle bits of a byte are more likely not a glyph.
  const shifts = columnMajor || (isDecimal(plain) && glyphs.length < FONT_SIZE) ? [0, 3] : [0, 3, 1, 2];
  const shift = shifts.find((shift) => (used & ~(FULL_ROW << shift)) === 0);
  return shift === undefined ? undefined : { shift, count: COLUMNS };
}

/** For values that use more than five bits: either the top three hold other data, the glyphs are a byte across, or it is a fault. */
export function widerBits(glyphs: readonly Values[], options: Reading): Bits | ScdError {
  const inked = glyphs.filter((glyph) => glyph.some(({ value }) => value & FULL_ROW));
  // The columns of a 5x7 font leave bit 7 clear, and the low bits of one or two of its glyphs can look like letters.
  const isNot5x7 = inked.length >= FONT_SIZE || glyphs.flat().some(({ value }) => value > 0x7f);
  const mayHaveSpare = !options.columnMajor && isNot5x7 && glyphs.every(({ length }) => length === ROWS);
  if (mayHaveSpare && areMostlyLetters(inked.map((glyph) => bitmapOf(glyph, LOW_FIVE, options))))
    return { ...LOW_FIVE, hasSpare: true };
  if (options.columnMajor || glyphs.every(({ length }) => length >= TALL_GLYPH)) return { shift: 0, count: BYTE };
  const plain = glyphs.filter((glyph) => !areRowWords(glyph)).flat();
  const { line, value } = plain.find(({ value }) => value > FULL_ROW) ?? itemAt(plain, 0);
  const fix = 'A glyph is five values up to 0x1F. A font of 5x7 or larger does not fit the display.';
  return lineError(options.file, line, `0x${hex(value)} is not a row of five dots, nor the right row's word.`, fix);
}
