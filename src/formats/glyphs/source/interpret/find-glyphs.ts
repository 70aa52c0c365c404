// Walks the literals of a file and collects whatever has the shape of a glyph. tables.ts then chooses among those.
import { lineError, ScdError } from '../../../../base/errors.js';
import { largest, median, most, range } from '../../../../base/lists.js';
import { quote } from '../../../../base/wording.js';
import { COLUMNS, FULL_ROW, ROWS } from '../../../../chip/glyph.js';
import { isRowWord } from '../../../../chip/instructions.js';
import { crop, type Bitmap } from '../../../../graphics/bitmap.js';
import { checkGlyphCount, LimitError } from '../../../limits.js';
import { isCharacter, SPACE_CODE } from '../../labels.js';
import { codeOf, flatItems, isDecimal, isList, isNumber, isText, labelOf } from '../parse/literal.js';
import type { ListLiteral, Literal, NumberLiteral, Values } from '../parse/literal.js';
import { gridsIn, isMicrobit } from './dot-grids.js';
import { leaveOut, type Candidate, type Reading } from './reading.js';
import { BYTE, FONT_SIZE, MIN_REPEATS, MIN_VALUES, splitIntoGlyphs, valueCountError } from './row-values.js';
import { refuseUnreadable } from './unreadable.js';

/** How long a micro:bit shows each image, in ms. */
const MICROBIT_MS = 400;
/** When faulty glyphs outnumber good ones by more than this, the layout is wrong and the good ones are misread too. */
const MAX_TYPOS_PER_GLYPH = 2;
/** A list with one good value too few is a glyph with a typo. With fewer still, it is other data. */
const NEARLY_A_GLYPH = ROWS - 1;
/** A record gives its label in one of its first two fields, and has few others, as in `{'A', 5, 0, rows}`. */
const [LABEL_PLACES, MAX_RECORD_FIELDS] = [2, 4];
/** Programs keep such tables beside their glyphs. Only plurals count, so that an icon may be called `pin`. */
const OTHER_TABLE = /((^|_|row|col|led)pins|_codes|widths|offsets|durations|kernings?)$/i;
/** Fields of a record that hold a glyph's dots, that label it, and that count the blank rows above it. */
const DOTS_FIELD = /^(data|rows|cols|columns|pixels|bitmap|bytes|bits|pattern|matrix|dots|values?|lines|glyph|leds)$/i;
const LABEL_FIELD = /^(c|ch|chr|char(acter)?|letter|symbol|code(_?point)?|ascii|unicode|key|name|label|title)$/i;
const TOP_FIELD = /^(y_?)?off(set)?(_?y)?$|^top$/i;
const LIST_CONSTRUCTOR = /^$|list|array|^(of|vec|bytes|tuple)$/i;

const standsForChar = (key = ''): boolean => isCharacter(key) || (/^\d+$/.test(key) && Number(key) >= SPACE_CODE);
const isBareNumber = (item: Literal): item is NumberLiteral => isNumber(item) && labelOf(item) === undefined;
const isCall = ({ bracket, callee = '' }: ListLiteral): boolean => bracket === '(' && !LIST_CONSTRUCTOR.test(callee);
const numbersOf = (item: Literal): Values | undefined =>
  isList(item) && !isCall(item) && item.items.every(isBareNumber) ? item.items : undefined;

/** Whether an item only keeps the place of a character that a table does not draw: `{}`, `{0}`, `""` or NULL. */
const isPlaceholder = (item: Literal): boolean =>
  isList(item)
    ? !isCall(item) && item.items.every(isPlaceholder)
    : /^(0|null(ptr)?|none|nil|undefined|\s*)$/i.test(isNumber(item) ? String(item.value) : item.text);

/** What the list round an item says about it. */
interface Context {
  /** The item is a map's value for a character. */
  readonly keyed?: boolean;
  /** How many values the lists beside it have, if they are one glyph each. */
  readonly size?: number;
  /** Each starts with the number of its columns, as in some proportional fonts. */
  readonly widthFirst?: boolean;
}

function siblingsIn({ items, isBlock }: ListLiteral): Context {
  const lists = isBlock ? [] : items.map(numbersOf).filter((values) => values !== undefined);
  // A blank glyph may be cut short, as in {0}, so it says nothing about the size.
  const drawn = lists.filter((values) => values.some(({ value }) => value));
  const size = median((drawn.length > 0 ? drawn : lists).map(({ length }) => length));
  const areNarrowGlyphs = size >= MIN_VALUES && (lists.length >= FONT_SIZE || !isDecimal(lists.flat()));
  if (lists.length < 2 || size > BYTE || (size < ROWS && !areNarrowGlyphs)) return {};
  const startsWithWidth = ([first, ...rest]: Values): boolean =>
    first !== undefined && first.value <= rest.length && rest.slice(first.value).every(({ value }) => value === 0);
  const hasRoom = lists.length >= MIN_REPEATS && lists.some(({ length }) => length > ROWS);
  return { size, widthFirst: hasRoom && lists.some(([first]) => first?.value) && lists.every(startsWithWidth) };
}

/** A bitmap with `top` blank rows above it, in a frame at least as high as a cell. */
const lowered = (bitmap: Bitmap, top: number, width = 0): Bitmap =>
  crop(bitmap, { x: 0, y: -top, width: Math.max(width, bitmap.width), height: Math.max(ROWS, top + bitmap.height) });

/** A record or a call that holds one glyph may label and place it: `{char: 'A', top: 1, rows: […]}`, `put('A', …)`. */
function withRecordFields(glyph: Candidate, { items, name, line, lastLine }: ListLiteral, dots?: Literal): Candidate {
  const unnamedLabels = items.length <= MAX_RECORD_FIELDS ? items.slice(0, LABEL_PLACES) : [];
  const keys = items.flatMap((item, place) => {
    const field = labelOf(item);
    if (item === dots || !(field === undefined ? unnamedLabels.includes(item) : LABEL_FIELD.test(field))) return [];
    if (isText(item) && !item.text.includes('\n')) return [item.text];
    return isNumber(item) && item.value >= SPACE_CODE && (field !== undefined || place === 0) ? [`${item.value}`] : [];
  });
  const topField = items.find((item) => TOP_FIELD.test(labelOf(item) ?? ''));
  const top = isNumber(topField) ? topField.value : isText(topField) ? Number(topField.text) : NaN;
  const moved = glyph.bitmap && range(BYTE).includes(top) ? { bitmap: lowered(glyph.bitmap, top) } : {};
  const key = glyph.key ?? keys.find(isCharacter) ?? keys[0];
  return { ...glyph, ...(name === undefined && { line, lastLine }), ...moved, key };
}

/** Runs a search, and fails it as a whole if far more glyphs have faults than were read. */
function unlessMostlyTypos({ skipped }: Reading, search: () => Candidate[]): Candidate[] {
  const before = skipped.length;
  const found = search();
  const typos = skipped.slice(before).filter(({ isLikelyTypo }) => isLikelyTypo);
  const good = found.filter(({ emptySlot }) => !emptySlot);
  if (!typos[0]?.error || typos.length <= MAX_TYPOS_PER_GLYPH * good.length) return found;
  skipped.length = before;
  throw typos[0].error;
}

/** Leaves out an item that cannot be read, so that the rest of the file still loads. */
function skippingFaults(item: Literal, reading: Reading, search: () => Candidate[]): Candidate[] {
  try {
    return search();
  } catch (error) {
    if (!(error instanceof ScdError) || error instanceof LimitError) throw error;
    const values = numbersOf(item);
    const areBytes = !values || (values.length >= NEARLY_A_GLYPH && values.every(({ value }) => value <= 0xff));
    return leaveOut(item, reading, error, areBytes || standsForChar(item.key) || !isDecimal(values));
  }
}

/** Gives a single glyph the name of the item that it was found in. For several glyphs, the item is their table or block. */
function ownedBy(item: Literal, glyphs: Candidate[], isInData: boolean): Candidate[] {
  const [first, second] = glyphs;
  const label = labelOf(item);
  const isLocal = isList(item) && item.isBlock === true;
  if (!first || (isInData && (label === undefined || (!second && DOTS_FIELD.test(label))))) return glyphs;
  const owned = isLocal ? glyphs.map((glyph) => ({ ...glyph, isLocal })) : glyphs;
  if (!second) return owned.map((glyph) => ({ ...glyph, key: glyph.key ?? item.key, name: glyph.name ?? item.name }));
  if (isLocal) return owned;
  // Of the nested lists that hold exactly the same glyphs, the outermost one with a name is their table.
  const isOuterName = label !== undefined && glyphs.every(({ table }) => table === first.table);
  return glyphs.map((glyph) => (glyph.table && !isOuterName ? glyph : { ...glyph, table: item }));
}

/** Finds the glyphs in the items of a list. `keyed` says that the list is a map's value for a character. */
function searchList(list: ListLiteral, keyed: boolean, reading: Reading): Candidate[] {
  const { items } = list;
  const isData = list !== reading.root && !list.isBlock;
  const siblings = siblingsIn(list);
  const found = items.map((item) => {
    const label = labelOf(item);
    const isField = isData && DOTS_FIELD.test(label ?? '');
    const hasChar = standsForChar(item.key ?? (isData ? item.name : undefined)) || (keyed && isField);
    const isEntry = isData || !(label ?? item.callee);
    const search = (): Candidate[] =>
      ownedBy(item, searchItem(item, { ...(isEntry && siblings), keyed: hasChar }, reading), isData);
    // A fault in a glyph that is known only by its position fails its whole table, or the rest would shift.
    if (isData && (label === undefined || isField)) return search();
    return skippingFaults(item, reading, isData ? search : () => unlessMostlyTypos(reading, search));
  });
  const holders = items.filter((_, index) => found[index]?.length === 1);
  const isTable = isData && holders.length > (items.every(isList) ? 0 : 1);
  const all = items.flatMap((item, index): Candidate[] => {
    const { line, lastLine, key } = item;
    const label = labelOf(item);
    if (!isTable || found[index]?.length) return found[index] ?? [];
    const takesAPosition = label === undefined || standsForChar(label);
    // An entry that gave no glyph still takes its position and its comment, so that neither passes to the next one.
    if (takesAPosition && isPlaceholder(item))
      return [{ line, lastLine, key, emptySlot: isList(item) ? 'blank' : 'missing' }];
    if (2 * holders.length <= items.length || item.kind !== holders[0]?.kind || label === '_') return [];
    leaveOut(item, reading);
    return takesAPosition ? [{ line, lastLine, key, emptySlot: 'missing' }] : [];
  });
  checkGlyphCount(reading.file, all.length);
  return isData && all[0] && all.length === 1 ? [withRecordFields(all[0], list, holders[0])] : all;
}

function searchItem(item: Literal, context: Context, reading: Reading): Candidate[] {
  const { keyed = false } = context;
  const { file, columnMajor, notes } = reading;
  const { line, lastLine } = item;
  const label = labelOf(item) ?? '';
  if (isList(item) && item.isBlock) return searchList(item, keyed, reading);
  // The header that `font convert` writes has this table of code points, which only repeats its labels.
  if (label === 'scd_font_codes') return [];
  const isOtherTable = OTHER_TABLE.test(label.replace('Pins', '_pins')) && label !== reading.table;
  if (isList(item) && isOtherTable && numbersOf(item)?.[0]?.radix !== 2) return leaveOut(item, reading);
  if (isList(item) && item.unclosed && item.items.some((inner) => isBareNumber(inner) || numbersOf(inner)?.length)) {
    const cause = `This ${item.bracket === '{' ? 'brace' : 'bracket'} is never closed.`;
    throw lineError(file, line, cause, 'Check that the file is complete.');
  }
  const grids = gridsIn(item, { file, columnMajor, isGlyph: keyed || isMicrobit(item) });
  // A listing has no brackets, so its only glyph keeps the lines of its own values.
  const placed = (found: Candidate[]): Candidate[] =>
    found.length === 1 && !(isList(item) && !item.bracket) ? found.map((one) => ({ ...one, line, lastLine })) : found;
  // A micro:bit shows a small image at its top left.
  if (isMicrobit(item) && grids.length > 0)
    return placed(grids.map((grid) => ({ ...grid, bitmap: lowered(grid.bitmap, 0, COLUMNS), duration: MICROBIT_MS })));
  if (!isList(item)) return placed(grids);
  if (!isCall(item)) refuseUnreadable(item, grids.length > 0, reading);
  if (grids.length === 0) {
    const glyphs = searchValues(item, context, reading);
    return glyphs ? placed(glyphs) : searchList(item, keyed, reading);
  }
  const highest = largest(flatItems(item, 1).map((dot) => (isNumber(dot) ? dot.value : 0)));
  if (!keyed && highest > 1 && highest <= FULL_ROW && notes.length === 0)
    notes.push(`${file}:${line}: Each number here is read as one dot. If each is a row of dots, write them in hex.`);
  return placed(grids);
}

/** The glyphs of a flat list of numbers, in which a string may label each. Undefined for any other kind of list. */
function searchValues(list: ListLiteral, context: Context, reading: Reading): Candidate[] | undefined {
  const { keyed = false, size, widthFirst } = context;
  const { file, columnMajor } = reading;
  const { items } = list;
  const numbers = items.filter(isBareNumber);
  const isEntry = keyed || size !== undefined;
  if (items.some(isList) || (isCall(list) && !(isText(items[0]) && numbers.length === ROWS))) return undefined;
  if (numbers.length < ROWS && isPlaceholder(list)) return [];
  if (!most(items, isBareNumber) || (numbers.length < MIN_VALUES && !isEntry)) return undefined;
  const code = items.find((item) => item.kind === 'code');
  if (code && numbers.length < NEARLY_A_GLYPH) return undefined;
  if (code) throw lineError(file, code.line, `${quote(codeOf(code))} is not a number.`, 'Write it like 0x1F or 31.');
  // A list of named decimal numbers holds pins, notes or states.
  if (isDecimal(numbers) && most(numbers, ({ named }) => named)) return leaveOut(list, reading);
  const bad = numbers.find(({ value }) => value > 0xff || value < -0x80 || value % 1);
  if (bad) throw lineError(file, bad.line, `${bad.value} is not a row of five dots.`, 'A row is from 0 to 31.');
  // The strings cut the list into runs. Each labels the run after it if the list starts with one, or else the run before.
  const keys = items.filter(isText).map(({ text }) => text);
  const runs: NumberLiteral[][] = isText(items[0]) ? [] : [[]];
  for (const item of items) {
    if (isText(item)) runs.push([]);
    // Java's bytes are signed.
    else if (isBareNumber(item)) runs.at(-1)?.push({ ...item, value: item.value & 0xff });
  }
  return runs.flatMap((run, index) => {
    const values = widthFirst ? run.slice(1, 1 + (run[0]?.value || ROWS)) : run;
    if (values.length === 0) return [];
    const hasExtraRow = size === ROWS && run.length === ROWS + 1 && run.every(({ value }) => isRowWord(value));
    if (!columnMajor && (widthFirst ? values.length !== ROWS : hasExtraRow)) throw valueCountError(values, file);
    const glyphs = splitIntoGlyphs(values, isEntry || index < keys.length, reading);
    const key = glyphs.length === 1 ? keys[index] : undefined;
    return glyphs.map((values) => ({ values, line: values[0]?.line ?? 0, lastLine: values.at(-1)?.line ?? 0, key }));
  });
}

export const findGlyphs = (reading: Reading): Candidate[] =>
  unlessMostlyTypos(reading, () => searchList(reading.root, false, reading));
