import { lineError } from '../../../base/errors.js';
import { itemAt, largest, median, range, repeat, runsOf, smallest } from '../../../base/lists.js';
import { plural } from '../../../base/wording.js';
import { COLUMNS, ROWS } from '../../../chip/glyph.js';
import { drawBitmap, type Bitmap } from '../../../graphics/bitmap.js';
import { checkImageSize } from '../../limits.js';

const LIT = '#Xx*@1█■●▓';
const DARK = '.\\-_0·□○░–—…';
/** These are lit dots in a file that has none of the marks in LIT, and dark dots otherwise. */
const EITHER = 'Oo';

export const NOT_A_DOT = new RegExp(`[^${LIT}${DARK}${EITHER}\\s]`, 'u');
const HAS_LIT = new RegExp(`[${LIT}]`);
const HAS_DARK = new RegExp(`[${DARK}]`);

/** Which characters of a text are lit dots. Undefined if it has unknown marks, unless that is one mark among dark dots. */
export function litMarksOf(text: string): string | undefined {
  if (!NOT_A_DOT.test(text)) return HAS_LIT.test(text) ? LIT : EITHER;
  const [mark, ...others] = new Set(text.replace(/[\s._]/g, ''));
  return others.length === 0 && /[ ._]/.test(text) ? mark : undefined;
}

export interface Row {
  readonly line: number;
  readonly text: string;
}

/** How one file draws its dots. */
export interface Style {
  readonly file: string;
  readonly lit: string;
  /** It has no mark for a dark dot, so spaces are dark dots and an empty line can be a row. */
  readonly spaced: boolean;
}

export function styleOf(file: string, rows: readonly Row[]): Style {
  const hasLit = rows.some(({ text }) => HAS_LIT.test(text));
  const hasDark = rows.some(({ text }) => HAS_DARK.test(text) || (hasLit && /o/i.test(text)));
  return { file, lit: hasLit ? LIT : EITHER, spaced: !hasDark };
}

/** The style of one glyph, which may use spaces for its dark dots although the rest of the file uses a mark. */
export function styleFor(rows: readonly Row[], style: Style): Style {
  const texts = rows.map(({ text }) => text.trim());
  const plain = texts.every((text) => text.length <= COLUMNS && !HAS_DARK.test(text) && !/o/i.test(text));
  return plain && texts.some((text) => text.includes(' ')) ? { ...style, spaced: true } : style;
}

const isBlank = ({ text }: Row): boolean => text.trim() === '';

/** The runs of rows between the gaps. */
const splitAt = (rows: readonly Row[], isGap: (row: Row) => boolean): Row[][] =>
  runsOf(rows, (row, [first = row]) => !isGap(row) && !isGap(first)).filter((run) => !run.some(isGap));

/** Splits the rows under one label into drawings at blank lines, except where the pieces add up to exactly five rows. */
export function blocksOf(rows: readonly Row[], { spaced }: Style): Row[][] {
  if (spaced) {
    const padded = splitAt(rows, ({ text }) => text === '').filter((run) => !run.every(isBlank));
    if (padded.every((run) => run.length === ROWS)) return padded;
  }
  const runs = splitAt(rows, isBlank);
  const blocks: Row[][] = [];
  for (let index = 0; index < runs.length;) {
    const following = runs.slice(index, index + ROWS);
    const joined = (count: number): Row[] => following.slice(0, count).flat();
    const spanned = (count: number): Row[] => {
      const all = joined(count);
      const first = itemAt(all, 0).line;
      const height = (all.at(-1)?.line ?? first) - first + 1;
      return range(height).map((y) => all.find(({ line }) => line === first + y) ?? { line: first + y, text: '' });
    };
    const counts = following.map((_, count) => count + 1);
    const whole = counts.find((count) => joined(count).length >= ROWS);
    const exact = whole !== undefined && (whole === 1 || joined(whole).length === ROWS) ? whole : undefined;
    // Where spaces are the dark dots, the empty row of an "=" looks like a blank line.
    const gapped = spaced
      ? counts.findLast((count) => (following[count - 1]?.at(-1)?.line ?? 0) - itemAt(joined(1), 0).line < ROWS)
      : undefined;
    const count = exact ?? gapped ?? 1;
    blocks.push(exact === undefined && gapped !== undefined ? spanned(count) : joined(count));
    index += count;
  }
  return blocks;
}

/** Removes the rows' common indent, but only as much as is needed for them to fit in a cell. */
export function unindented(texts: readonly string[]): string[] {
  const inked = texts.filter((text) => text.trim());
  const indent = smallest(inked.map((text) => text.length - text.trimStart().length));
  const excess = largest(inked.map((text) => text.trimEnd().length)) - COLUMNS;
  return texts.map((text) => text.slice(Math.max(0, Math.min(indent, excess))));
}

/** A row of a drawing, and the line of the file that it is on. */
export interface DotRow {
  readonly line: number;
  readonly dots: readonly boolean[];
}

/** A row whose characters are dots, of which those in `lit` are lit. */
export const dotRow = (line: number, text: string, lit: string): DotRow => ({
  line,
  dots: Array.from(text, (dot) => lit.includes(dot)),
});

/** Joins rows into a bitmap. A row of another length than the rest is refused, unless they `mayBeRagged`. */
export function bitmapOfRows(rows: readonly DotRow[], file: string, mayBeRagged = false): Bitmap {
  const widths = rows.map(({ dots }) => dots.length);
  const usual = median(widths);
  const odd = mayBeRagged ? undefined : rows.find(({ dots }) => dots.length !== usual);
  const cause = `This row has ${plural(odd?.dots.length ?? 0, 'dot')}, and the others have ${usual}.`;
  if (odd) throw lineError(file, odd.line, cause, 'Make the rows equally long.');
  const width = Math.max(1, largest(widths));
  checkImageSize(file, width, rows.length);
  return drawBitmap(width, rows.length, (x, y) => rows[y]?.dots[x] === true);
}

export function bitmapOf(block: readonly Row[], { file, lit, spaced }: Style): Bitmap {
  // Word processors turn three dots into an ellipsis, and two hyphens into a dash.
  const typed = block.map(({ text }) =>
    text.trimEnd().replaceAll('…', '...').replace(/[–—]/g, '--').replace(/\s/g, ' '),
  );
  const packed = typed.map((text) => text.replaceAll(' ', ''));
  const widths = packed.map(({ length }) => length);
  const usual = median(widths);
  // A row with too few marks is a typo, unless spaces stand for its missing dots.
  const spacesAreDots =
    spaced ||
    (widths.some((width) => width !== usual) &&
      typed.every((text, y) => widths[y] === usual || !HAS_DARK.test(text)) &&
      typed.some((text) => / /.test(text.trim())));
  const rows = (spacesAreDots ? unindented(typed) : packed).map((text, y) => dotRow(itemAt(block, y).line, text, lit));
  const padding = repeat(dotRow(0, '', lit), spaced ? ROWS - block.length : 0);
  const bitmap = bitmapOfRows([...padding, ...rows], file, spacesAreDots);
  if (bitmap.height >= ROWS) return bitmap;
  const cause = `The drawing that starts here has ${plural(block.length, 'row')}; a glyph has 5.`;
  throw lineError(file, itemAt(block, 0).line, cause, 'Write an empty row as .....');
}
