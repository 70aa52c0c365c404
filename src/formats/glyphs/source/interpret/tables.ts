// Decides which of the candidates are glyphs, and draws them. Each table is judged alone, so none can spoil another.
import { inputError, ScdError } from '../../../../base/errors.js';
import { groupBy, largest, most } from '../../../../base/lists.js';
import { quote } from '../../../../base/wording.js';
import { COLUMNS, FULL_ROW, ROWS } from '../../../../chip/glyph.js';
import { drawBitmap, inkBox, mirrored, transposed, type Bitmap, type Box } from '../../../../graphics/bitmap.js';
import { listSome } from '../../../../graphics/picture.js';
import type { GlyphFileOptions } from '../../drawing.js';
import { isDecimal, isList, isNumber, labelOf, listsIn, type Source, type Values } from '../parse/literal.js';
import { CELL_DOTS, MICROBIT_FULL } from './dot-grids.js';
import { leaveOut, titleOf, type Candidate, type Reading } from './reading.js';
import { bitmapOf, BYTE, fiveBits, MIN_REPEATS, widerBits, type Bits } from './row-values.js';

/** The glyphs of one array or map. Those that have a variable each make one more table, which has no name. */
export interface Table {
  readonly name: string | undefined;
  readonly glyphs: readonly (Candidate & { readonly bitmap: Bitmap })[];
  readonly bits: Bits;
}

/** Names that may be those of pin numbers or sizes. They count only for a list of decimal numbers that all differ. */
const OTHER_NAME = /^(rows?|cols?|columns?|leds?|anodes?|cathodes?|segments?|buttons?)$|(^|_|row|col|led)pin(_|$)/i;
/** The highest number of an LED in an 8x8 matrix, or of a pin. Rising values beyond it are the part's row words. */
const MAX_LED_NUMBER = 64;
/** A picture of brightness levels has at least this share of dark dots. Glyphs have fewer rows that are blank. */
const MIN_DARK_SHARE = 0.3;

/** The part of a file that `--table` names: each literal with that name, or the list that starts on the line it gives. */
export function selectTable(source: Source, file: string, { table, standing }: GlyphFileOptions): Source {
  if (table === undefined) return source;
  const all = listsIn(source.root).flatMap(({ items }) => items.filter((item) => isList(item) || item.kind === 'text'));
  const atLine = all.find((item) => isList(item) && `line-${item.line}` === table);
  const items = atLine ? [atLine] : all.filter((item) => labelOf(item) === table);
  if (items.length > 0) return { ...source, root: { ...source.root, items } };
  // A font from the settings is also loaded when --table is meant for another file.
  if (standing) return source;
  const names = [...new Set(all.flatMap(({ name, key = '' }) => name ?? (key.length > 1 ? key : [])))];
  const fix = names.length > 0 ? `It has ${listSome(names)}.` : 'Leave out --table.';
  throw inputError(`${file} has no array or map called ${quote(table)}.`, fix);
}

const valuesOf = (glyphs: readonly Candidate[]): Values[] => glyphs.map(({ values }) => values).filter((one) => !!one);
const allDiffer = (values: Values): boolean => new Set(values.map(({ value }) => value)).size === values.length;
const isWide = ({ values = [] }: Candidate): boolean => fiveBits([values])?.shift !== 0;

/** Whether a flat list is the numbers of pins or LEDs. Rows of dots repeat, or else rise by doubling, as in a diagonal. */
function isLedNumbers(values: Values, hasOtherLists: boolean): boolean {
  if (!allDiffer(values) || values.some(({ value }) => value > MAX_LED_NUMBER)) return false;
  const ratios = values.slice(1).map(({ value }, index) => value / (values[index]?.value ?? 0));
  const countsUp = ratios.every((ratio) => ratio > 1) && !most(ratios, (ratio) => ratio >= 2);
  return values.length > BYTE || (countsUp && (hasOtherLists || values.length > ROWS));
}

/** The candidates that are more likely the other lists of decimal numbers that a program keeps beside its glyphs. */
function otherData(all: readonly Candidate[], { table: chosen }: Reading): Candidate[] {
  const plain = all.filter(({ values, key }) => values && isDecimal(values) && key === undefined);
  const pictures = all.filter(({ bitmap }) => bitmap).length;
  const hasGlobals = all.some(({ isLocal }) => !isLocal);
  const hasHex = !isDecimal(valuesOf(all).flat());
  // Several variables of only 0 and 1 are the segments of digits, or rows that the program puts together.
  const areSwitches =
    plain.length >= MIN_REPEATS && plain.every(({ values }) => values?.every(({ value }) => value <= 1));
  const isOtherVariable = (glyph: Candidate): boolean => {
    const { name = '', values = [], isLocal } = glyph;
    if (pictures > 0 || areSwitches || (isLocal && hasGlobals) || (hasHex && isWide(glyph))) return true;
    return (all.length > 1 && OTHER_NAME.test(name) && allDiffer(values)) || isLedNumbers(values, all.length > 1);
  };
  return [...groupBy(plain, ({ table }) => table)].flatMap(([table, some]) => {
    if (!table) return chosen ? [] : some.filter(isOtherVariable);
    // A program that draws its glyphs dot by dot does not also keep a smaller set of them as rows.
    if (some.length <= pictures) return some;
    return !chosen && isList(table) && table.items.every(isNumber) && isLedNumbers(table.items, true) ? some : [];
  });
}

/** Five glyphs of a few small numbers and many zeros could as well be one picture, with a level for each dot. */
export function couldBeLevels(glyphs: readonly Candidate[]): boolean {
  const values = valuesOf(glyphs).flat();
  const lit = values.map(({ value }) => value).filter(Boolean);
  const areFew = largest(lit) <= MICROBIT_FULL || (new Set(lit).size === 1 && lit[0] !== FULL_ROW);
  const isSparse = lit.length > ROWS && values.length - lit.length >= MIN_DARK_SHARE * values.length;
  return values.length % CELL_DOTS === 0 && isDecimal(values) && isSparse && areFew;
}

function bitmapFor({ bitmap, values }: Candidate, bits: Bits, reading: Reading): Bitmap {
  if (!bitmap) return values ? bitmapOf(values, bits, reading) : drawBitmap(COLUMNS, ROWS, () => false);
  const rows = reading.mirror ? mirrored(bitmap) : bitmap;
  return reading.columnMajor ? transposed(rows) : rows;
}

/** The candidates by their table, without the other data. */
function groupsOf(all: readonly Candidate[], reading: Reading): { name: string | undefined; glyphs: Candidate[] }[] {
  const others = new Set(otherData(all, reading));
  const lone = all.filter((glyph) => !glyph.table && !others.has(glyph));
  // Among separate variables, a minority that need more than five bits must not decide how the rest are read.
  const hasStrays = !reading.columnMajor && !fiveBits(valuesOf(lone)) && !most(lone, isWide);
  for (const glyph of hasStrays ? lone.filter(isWide) : []) others.add(glyph);
  const kept = all.filter((glyph) => !others.has(glyph));
  const groups = groupBy(kept, ({ table }) => table);
  for (const one of others) leaveOut(one.table && !groups.has(one.table) ? one.table : one, reading);
  // Tables that share a name, as in the branches of an #if, are told apart by their lines.
  const namesakes = groupBy([...groups.keys()], (table) => table && labelOf(table));
  return [...groups].map(([table, glyphs]) => {
    const isUnique = table && namesakes.get(labelOf(table))?.length === 1;
    return { name: isUnique ? titleOf(table) : table && `line-${table.line}`, glyphs };
  });
}

/** The tables that hold glyphs for this display. One that is too wide or too tall is left out, if another is usable. */
export function readTables(all: readonly Candidate[], reading: Reading): Table[] {
  const groups = groupsOf(all, reading);
  const sharedBits = fiveBits(valuesOf(groups.flatMap(({ glyphs }) => glyphs)), reading.columnMajor);
  const skip = (name: string | undefined, glyphs: readonly Candidate[], error: ScdError): [] =>
    leaveOut({ name: name ?? listSome(glyphs.map(titleOf)), line: 0, lastLine: 0 }, reading, error, true);
  const tables = groups.flatMap(({ name, glyphs }): Table[] => {
    const values = valuesOf(glyphs);
    const bits = sharedBits ?? fiveBits(values, reading.columnMajor) ?? widerBits(values, reading);
    if (bits instanceof ScdError) return skip(name, glyphs, bits);
    return [{ name, bits, glyphs: glyphs.map((glyph) => ({ ...glyph, bitmap: bitmapFor(glyph, bits, reading) })) }];
  });
  // Blank glyphs say nothing about the height of a font, so they are not counted.
  const inkOf = ({ glyphs }: Table): Box[] => glyphs.flatMap(({ bitmap }) => inkBox([bitmap]) ?? []);
  const isTall = (table: Table): boolean => most(inkOf(table), ({ height }) => height > ROWS);
  const usable = tables.filter((table) => !isTall(table));
  // A single stray list beside a font that cannot be used is not what the user is after.
  if (!usable.some(({ glyphs }) => glyphs.length > 1)) return tables.length < groups.length ? [] : tables;
  const names = listSome(usable.map(({ name }) => name ?? 'the separate variables'));
  const error = inputError(`${reading.file} has glyphs that are taller than 5 rows, so scd reads only ${names}.`);
  return tables.flatMap((table) => (isTall(table) ? skip(table.name, table.glyphs, error) : table));
}
