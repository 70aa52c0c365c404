import { attempt, ScdError } from '../../base/errors.js';
import { most } from '../../base/lists.js';
import { LimitError, MAX_FILE_BYTES } from '../limits.js';
import { nameOf, readInput } from '../text/index.js';
import { withCountedLabels } from './counting.js';
import { fitsACell, type Drawings, type GlyphFileOptions } from './drawing.js';
import { isLegible, likenessOf, type Likeness } from './likeness.js';
import { parseDrawings } from './read-drawings.js';

/** Other flags are suggested only if they cut the distance from the built-in letters to this share, and by this many dots in all. */
const [BETTER_SHARE, MIN_DOTS_GAINED] = [0.75, 5];
/** With fewer letters than this, a font that looks wrong may only be stylised. */
const MIN_LETTERS = 6;
/** Trying other flags reads a file up to three more times. A file larger than any small font is not worth the wait. */
const MAX_RETRIED_BYTES = 512 * 1024;

/** Quotes a word for a POSIX shell, so that a command in a note can be pasted. */
const shellWord = (word: string): string => (/^[\w./:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** The flags that give these options on the command line. */
function flagsFor({ table, cell, first, sheetOrder, columnMajor, mirror, invert }: GlyphFileOptions): string[] {
  const order = sheetOrder === 'columns' && sheetOrder;
  const flags = { table, cell, first, 'sheet-order': order, 'column-major': columnMajor, mirror, invert };
  return Object.entries(flags).flatMap(([flag, value]) =>
    value === true ? `--${flag}` : value ? `--${flag} ${shellWord(value)}` : [],
  );
}

/** An `scd font` command that reads a file in the same way, in quotes for a message. */
export const fontCommand = (verb: string, paths: readonly string[], options: GlyphFileOptions): string =>
  `"${['scd font', verb, ...paths.map(shellWord), ...flagsFor(options)].join(' ')}"`;

/** The other ways to read a file: its two switches flipped, singly and together. */
function alternatives({ isArray, isImage }: Drawings, options: GlyphFileOptions): GlyphFileOptions[] {
  if (!isArray && !(isImage && options.cell)) return [];
  const [one, other]: GlyphFileOptions[] = isArray
    ? [{ columnMajor: !options.columnMajor }, { mirror: !options.mirror }]
    : [{ sheetOrder: options.sheetOrder === 'columns' ? 'rows' : 'columns' }, { invert: !options.invert }];
  return [one, other, { ...one, ...other }].map((changes) => ({ ...options, ...changes }));
}

/** Reads the same file again with other options. Gives undefined if that fails, or if the file is too large. */
type Reread = (options: GlyphFileOptions) => Promise<Drawings | undefined>;

/** A note for a file whose letters do not look like their labels. It names only flags that were tried and that help. */
async function adviceOn(read: Drawings, reread: Reread, file: string, options: GlyphFileOptions): Promise<string[]> {
  if (!read.drawings.some(({ bitmap }) => bitmap.dots.includes(1)))
    return [`${file} draws nothing: all its dots are dark.`];
  const others = alternatives(read, options);
  if (others.length === 0) return [];
  const judge = ({ drawings }: Drawings): Likeness => likenessOf(withCountedLabels(drawings, options));
  const now = judge(read);
  let best = { ...now, options };
  for (const other of now.alike < now.letters ? others : []) {
    const again = await reread(other);
    const likeness = again ? judge(again) : now;
    if (likeness.alike > now.alike && likeness.distance < best.distance) best = { ...likeness, options: other };
  }
  const gain = (now.distance - best.distance) * now.letters;
  if (isLegible(best) && best.distance <= BETTER_SHARE * now.distance && gain >= MIN_DOTS_GAINED) {
    const only = (verb: string, some: GlyphFileOptions, rest: GlyphFileOptions): string[] => {
      const flags = flagsFor(some).filter((flag) => !flagsFor(rest).includes(flag));
      return flags.length > 0 ? [`${verb} ${flags.join(' ')}`] : [];
    };
    const remedy = [...only('with', best.options, options), ...only('without', options, best.options)].join(' and ');
    return [`The letters of ${file} look wrong as they are read, and right ${remedy}.`];
  }
  const isWrong = now.letters >= MIN_LETTERS && !isLegible(now);
  return isWrong ? [`The glyphs of ${file} do not look like the letters that they are taken for.`] : [];
}

/** If a file that was refused is a font when its values are read as columns, gives its error with those flags as the fix. */
async function withColumnFlags(error: unknown, reread: Reread, options: GlyphFileOptions): Promise<unknown> {
  if (options.columnMajor || !(error instanceof ScdError) || error instanceof LimitError) return error;
  const distanceWith = async (mirror: boolean): Promise<number> => {
    const { drawings = [], isArray } = (await reread({ ...options, columnMajor: true, mirror })) ?? {};
    const isFont = isArray && drawings.length > 1 && most(drawings, fitsACell) && isLegible(likenessOf(drawings));
    return (isFont ? attempt(() => likenessOf(withCountedLabels(drawings, options)).distance) : undefined) ?? Infinity;
  };
  const [plain, flipped] = [await distanceWith(false), await distanceWith(true)];
  const fix = `If the values are columns, add --column-major${flipped < plain ? ' --mirror' : ''}.`;
  return Math.min(plain, flipped) < Infinity ? new ScdError('input', error.message, fix) : error;
}

/**
 * Reads a file and passes its drawings to `use`, which may add to the notes. Only if that succeeds are the notes given.
 * Each ends by pointing to `scd font show`, unless the caller is already getting that explanation.
 */
export async function readGlyphFile<T>(
  path: string,
  options: GlyphFileOptions,
  use: (read: Drawings, file: string, notes: string[]) => T,
): Promise<T> {
  const file = nameOf(path);
  const bytes = await readInput(path, MAX_FILE_BYTES);
  const { onNote, onExplain } = options;
  const reread: Reread = async (other) =>
    bytes.length > MAX_RETRIED_BYTES ? undefined : parseDrawings(bytes, file, other).catch(() => undefined);
  try {
    const read = await parseDrawings(bytes, file, options);
    const notes = [...(read.notes ?? [])];
    const result = use(read, file, notes);
    // A picture that is larger than a character is not something that `font show` can print.
    const pointer = onExplain || (read.isImage && !options.cell) ? '' : ` See ${fontCommand('show', [path], options)}.`;
    if (onNote) for (const note of [...notes, ...(await adviceOn(read, reread, file, options))]) onNote(note + pointer);
    return result;
  } catch (error) {
    throw await withColumnFlags(error, reread, options);
  }
}
