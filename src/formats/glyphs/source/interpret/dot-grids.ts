// Recognises literals that draw a picture dot by dot: grids of numbers, and strings with a character for each dot.
import { lineError } from '../../../../base/errors.js';
import { chunks, groupBy, itemAt, largest, median, smallest } from '../../../../base/lists.js';
import { COLUMNS, ROWS } from '../../../../chip/glyph.js';
import { drawBitmap, type Bitmap } from '../../../../graphics/bitmap.js';
import { bitmapOfRows, dotRow, litMarksOf, unindented, type DotRow } from '../../art/rows.js';
import { flatItems, isDecimal, isList, isNumber, isText, labelOf } from '../parse/literal.js';
import type { Literal, TextLiteral, Values } from '../parse/literal.js';
import type { Candidate, Reading } from './reading.js';

/** `isGlyph`: the literal is keyed by a character or passed to a micro:bit function, so it counts even if it is small. */
type Context = Pick<Reading, 'file' | 'columnMajor'> & { readonly isGlyph: boolean };
type Grid = Candidate & { readonly bitmap: Bitmap };

const MICROBIT_CALL = /^(Image|MicroBitImage|show_?leds|plot_?leds|create_?(big_?)?image)$/i;
export const isMicrobit = ({ callee = '' }: Literal): boolean => MICROBIT_CALL.test(callee);

export const CELL_DOTS = ROWS * COLUMNS;
/** The narrowest letters that can be told apart are three dots wide. Anything narrower is usually other data. */
const MIN_WIDTH = 3;
export const MIN_GRID_DOTS = MIN_WIDTH * ROWS;
/** An 8x8 matrix, the largest that people write as one picture. More zeros than this are a buffer or a blank table. */
const MAX_BLANK_DOTS = 64;
/** The width of a grid that is written as one flat list, by its length. */
const WIDTHS: Readonly<Record<number, number>> = { 15: 3, 20: 4, 25: 5, 30: 5, 35: 5, 40: 5, 49: 7, 64: 8 };
/** A drawing uses few colours or digits. Dates, serial numbers and row values use many. */
const MAX_SHADES = 4;
/** As rows, values up to this would light only the two rightmost columns, so they are more likely brightness levels. */
const MAX_LOW_LEVEL = 3;
/** A micro:bit's full brightness. */
export const MICROBIT_FULL = 9;

function gridOf(rows: readonly DotRow[], file: string, mayBeRagged = false): Grid {
  const bitmap = bitmapOfRows(rows, file, mayBeRagged);
  return { bitmap, line: itemAt(rows, 0).line, lastLine: itemAt(rows, rows.length - 1).line };
}

const areEqualInLength = (texts: readonly string[]): boolean =>
  texts.every(({ length }) => length === texts[0]?.length);

/** Rows of text with a character for each dot. Among digits, any but 0 is lit. `lineOf` gives each row's line. */
function textGrid(rows: readonly string[], lineOf: (y: number) => number, { file, isGlyph }: Context): Grid[] {
  const all = rows.join('');
  const areDigits = /^[\d\s]*$/.test(all);
  const packed = rows.map((row) => row.replace(/\s/g, ''));
  const isSpacedOut = rows.every((row) => /^(\S +){2,}\S$/.test(row.trim())) && areEqualInLength(packed);
  const spacesPadRows = !isSpacedOut && areEqualInLength(rows) && !areEqualInLength(packed);
  // A single mark that makes a shape among spaces is lit, even one that is usually dark, such as 0 or ░.
  const [mark, ...others] = new Set(packed.join(''));
  const lit = spacesPadRows && others.length === 0 ? mark : areDigits ? '123456789' : litMarksOf(all);
  if (lit === undefined) return [];
  const hasDarkMark = [mark ?? lit, ...others].some((other) => !lit.includes(other));
  const spacesAreDots = spacesPadRows || (!isSpacedOut && !hasDarkMark);
  const texts = spacesAreDots ? rows : packed;
  const width = median(texts.map(({ length }) => length));
  // One row of another length is a typo, which gridOf names. With more, the strings are not a drawing.
  const isEven = spacesAreDots || texts.filter(({ length }) => length !== width).length <= 1;
  const areNumbers = areDigits && new Set(all).size > MAX_SHADES && !(rows.length === ROWS && width === COLUMNS);
  if (!isGlyph && (rows.length < ROWS || width < MIN_WIDTH || !isEven || areNumbers)) return [];
  const dots = texts.map((text, y) => dotRow(lineOf(y), text, lit));
  return [gridOf(dots, file, spacesAreDots || (isGlyph && areDigits))];
}

/** Strings such as "16" and "4" could be row values or a digit for each dot, and nothing in the file says which. */
function refuseQuotedNumbers(rows: readonly string[], literal: Literal, file: string): void {
  const isOneLevel = new Set(rows.join('').replace(/[0\s]/g, '')).size <= 1 && areEqualInLength(rows);
  if (isMicrobit(literal) || isOneLevel || !rows.every((row) => /^ ?\d{1,3}$/.test(row))) return;
  const cause = 'These numbers are in quotes, so they could be row values or a digit for each dot.';
  throw lineError(file, literal.line, cause, 'Remove the quotes from row values, or draw the rows with # and .');
}

/** Splits a string that holds a whole picture: "09090:99999:…", a row on each line, or all its dots in one run. */
function rowsOfString({ line, lastLine, text }: TextLiteral, isGlyph: boolean): string[] {
  // The micro:bit's C++ runtime writes levels up to 255, with commas between dots and a line for each row.
  const isLevels = /^[\d\s,]+$/.test(text) && /\d, *\d/.test(text) && text.trim().includes('\n');
  const marks = isLevels ? text.replace(/\d+/g, (level) => (Number(level) ? '9' : '0')).replace(/[, ]/g, '') : text;
  // Where dark dots have a mark of their own, an empty line is not a row.
  const tight = /[.0]/.test(marks) ? marks.replace(/\n\s*\n/g, '\n') : marks;
  const parts = tight.replace(/^[ \t]*\n/, '').split(/[:/|,;][ \t]*\n|[:/|,;\n]/);
  while (parts.at(-1)?.trim() === '' && parts.length !== ROWS) parts.pop();
  if (parts.length === ROWS && parts.at(-1) === '') parts.pop();
  if (parts.length > 1) return lastLine > line && /^[ \t]*\n/.test(marks) ? unindented(parts) : parts;
  const [run = ''] = parts;
  const words = run.trim().split(/\s+/);
  if (words.length === ROWS && run.length !== CELL_DOTS) return words;
  // One character repeated, such as a line of dashes, is more likely a separator than a picture.
  const isSeparator = run.length <= CELL_DOTS && new Set(run).size === 1;
  const isPicture = isGlyph || (!isSeparator && (/^[01]+$/.test(run) || run.length === CELL_DOTS));
  const width = isPicture ? WIDTHS[run.length] : undefined;
  return width ? chunks(Array.from(run), width).map((row) => row.join('')) : [];
}

/** Whether each value is one dot: 0 or 1, a brightness level, or a colour. Row values would be more varied. */
function areDots(values: Values, isGlyph = false): boolean {
  const lit = [...new Set(values.map(({ value }) => value))].filter(Boolean);
  if (lit.length === 0 || values.some(({ radix, value }) => radix === 2 || value < 0)) return false;
  const [low, high] = [smallest(lit), largest(lit)];
  if (high <= 1 || (low === 0xff && high === 0xff)) return true;
  if (!values.some(({ value }) => value === 0)) return false;
  const isMicrobitLevel = high === MICROBIT_FULL && (lit.length === 1 || values.length === CELL_DOTS);
  if (isDecimal(values) && (isGlyph || high <= MAX_LOW_LEVEL || isMicrobitLevel)) return true;
  // A colour is too large to be a row: over five bits if it is one decimal number, and otherwise at least a full byte.
  if (lit.length === 1) return low >= (isDecimal(values) ? 1 << COLUMNS : 0xff);
  return values.length % CELL_DOTS === 0 && lit.length <= MAX_SHADES && low >= 0xff;
}

const rowOf = (values: Values): DotRow => ({ line: values[0]?.line ?? 0, dots: values.map(({ value }) => value > 0) });

/** Rows up to five dots wide are cut into glyphs of five rows, if they divide evenly. Other rows are one picture. */
function cutIntoGlyphs<T>(rows: readonly T[], width: number): T[][] {
  return chunks(rows, rows.length % ROWS === 0 && width <= COLUMNS ? ROWS : rows.length);
}

/** One flat list of dots. The way it is split over lines shows its width, or else its length does. */
function flatGrids(values: Values, { file, columnMajor }: Context): Grid[] {
  if (values.length < MIN_GRID_DOTS || !areDots(values)) return [];
  const lines = [...groupBy(values, ({ line }) => line).values()];
  const perLine = lines.every(({ length }) => length === lines[0]?.length) ? values.length / lines.length : 0;
  const widthOf = (count: number): number | undefined =>
    columnMajor && count < CELL_DOTS && count in WIDTHS ? ROWS : WIDTHS[count];
  // Each line may hold a whole glyph. Five long lines are the rows of one wide picture, though.
  const glyphWidth = lines.length !== ROWS || perLine === CELL_DOTS ? widthOf(perLine) : undefined;
  if (glyphWidth) return lines.map((glyph) => gridOf(chunks(glyph, glyphWidth).map(rowOf), file));
  // A narrow glyph that is stored column by column has only three or four lines, of five dots each.
  const linesAreRows = perLine > 1 && (lines.length >= ROWS || perLine === ROWS);
  const width = linesAreRows ? perLine : (widthOf(values.length) ?? (values.length % CELL_DOTS ? 0 : COLUMNS));
  if (width) return cutIntoGlyphs(chunks(values, width), width).map((rows) => gridOf(rows.map(rowOf), file));
  const cause = `These ${values.length} dots do not show how long their rows are.`;
  throw lineError(file, itemAt(values, 0).line, cause, 'Write each row on a line of its own.');
}

/** A list of rows, each a list of dots. */
function nestedGrids(rows: readonly Values[], { file, isGlyph }: Context): Grid[] {
  const width = median(rows.map(({ length }) => length));
  const rowsAreGlyphs = width === CELL_DOTS || (rows.length !== ROWS && width in WIDTHS);
  const isSmall = rows.length < MIN_WIDTH || Math.max(rows.length, width) < ROWS;
  if (rowsAreGlyphs || (isSmall && !isGlyph) || !areDots(rows.flat(), isGlyph)) return [];
  return cutIntoGlyphs(rows, width).map((glyph) => gridOf(glyph.map(rowOf), file));
}

/** The pictures that a literal draws dot by dot. None, if it is not of that kind. */
export function gridsIn(literal: Literal, context: Context): Grid[] {
  const { file, isGlyph } = context;
  const { line, lastLine } = literal;
  const fromText = (rows: readonly string[], lineOf: (y: number) => number = () => line): Grid[] => {
    if (isGlyph || rows.length === ROWS) refuseQuotedNumbers(rows, literal, file);
    return rows.length > 0 ? textGrid(rows, lineOf, context) : [];
  };
  if (isText(literal)) return fromText(rowsOfString(literal, isGlyph));
  if (!isList(literal) || literal.items.length === 0 || literal.items.some((item) => labelOf(item) !== undefined))
    return [];
  const { items } = literal;
  // Zeros alone do not show a layout, but are a blank glyph in any.
  const dots = flatItems(literal, 1);
  const isBlank = dots.every((dot) => isNumber(dot) && dot.value === 0);
  if (isBlank && dots.length >= MIN_GRID_DOTS && dots.length <= MAX_BLANK_DOTS)
    return [{ bitmap: drawBitmap(COLUMNS, ROWS, () => false), line, lastLine }];
  const [width, height, buffer] = items;
  if (isMicrobit(literal) && isNumber(width) && isNumber(height) && isList(buffer) && buffer.items.every(isNumber)) {
    const isWhole = width.value > 0 && buffer.items.length > 0 && buffer.items.length === width.value * height.value;
    return isWhole ? [gridOf(chunks(buffer.items, width.value).map(rowOf), file)] : [];
  }
  if (items.every(isNumber)) return flatGrids(items, context);
  const rows = items.map((item) => (isList(item) ? item.items : [item]));
  if (items.every(isList) && rows.every((row) => row.length > 0 && row.every(isNumber)))
    return nestedGrids(rows as Values[], context);
  const isTextRow = (row: readonly Literal[]): boolean =>
    row.every((item) => isText(item) && !/[\n:]/.test(item.text) && (row.length === 1 || item.text.length === 1));
  if (!rows.every(isTextRow) || items.some(isMicrobit)) return [];
  const texts = rows.map((row) => row.map((item) => (isText(item) ? item.text : '')).join(''));
  // Strings of 25 dots are a glyph each, and 25 strings of one dot are one glyph.
  if (texts.every(({ length }) => length === CELL_DOTS) && (texts.length !== ROWS || !isGlyph)) return [];
  if (texts.length === CELL_DOTS && texts.every(({ length }) => length === 1))
    return gridsIn({ ...literal, kind: 'text', text: texts.join('') }, context);
  const grids = cutIntoGlyphs(texts, largest(texts.map(({ length }) => length))).map((glyph, index) =>
    fromText(glyph, (y) => itemAt(items, index * ROWS + y).line),
  );
  return grids.every(({ length }) => length > 0) ? grids.flat() : [];
}
