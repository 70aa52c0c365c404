// Labels glyphs by their position, from --first or from the space of a whole character set.
import { inputError } from '../../base/errors.js';
import { groupBy } from '../../base/lists.js';
import { quote } from '../../base/wording.js';
import { listSome } from '../../graphics/picture.js';
import { isDrawn, type Drawing, type GlyphFileOptions } from './drawing.js';
import { fromCodePoints, hasLabel, parseCharacter, SPACE_CODE } from './labels.js';
import { isLegible, likenessOf } from './likeness.js';

/** The smallest whole character set runs from the space to Z. */
const MIN_CHARACTER_SET = 59;
const ASCII_SIZE = 128;

export function parseFirst(first: string): number {
  const code = (/^\d{2,}$/.test(first) ? fromCodePoints([Number(first)]) : parseCharacter(first))?.codePointAt(0);
  if (code !== undefined) return code;
  throw inputError(`${quote(first)} is not a character.`, 'Write it like --first A or --first U+0020.');
}

/** The code of the first glyph, if the table is a whole character set. */
function startOfCharacterSet(table: readonly Drawing[], isSheet: boolean): number | undefined {
  const isBlank = (at: number): boolean => !table[at]?.bitmap.dots.includes(1);
  // The space is the blank glyph before a drawn "!". A sheet may put a glyph for missing characters before it.
  const at = [SPACE_CODE, 0, 1].find((at) => table.length - at >= MIN_CHARACTER_SET && isBlank(at) && !isBlank(at + 1));
  return at === undefined ? (isSheet && table.length >= ASCII_SIZE ? 0 : undefined) : SPACE_CODE - at;
}

/** The tables that these drawings are in, for a message. A glyph outside any table goes by its own name. */
const tableNames = (drawings: readonly Drawing[]): string =>
  listSome([...new Set(drawings.flatMap(({ table, names }) => table ?? names?.at(-1) ?? []))]);

/** Counts through one table: the first whose glyphs then look like their letters, or else the largest. */
function countOneTable(drawings: readonly Drawing[], { first, cell }: GlyphFileOptions): Map<Drawing, Drawing> {
  const hasChars = drawings.some(({ chars }) => chars?.length);
  // For a single glyph, --first states the character, and nothing is counted.
  const source = { statedBy: '--first', guessedFrom: drawings.length > 1 ? 'counting' : undefined };
  const choices = [...groupBy(drawings, ({ table }) => table).values()].flatMap((table) => {
    const code = first !== undefined ? parseFirst(first) : hasChars ? undefined : startOfCharacterSet(table, !!cell);
    if (code === undefined) return [];
    const charsAt = (index: number): string[] => Array.from(fromCodePoints([code + index]) ?? '');
    const counted = new Map(table.map((drawing, index) => [drawing, { ...drawing, ...source, chars: charsAt(index) }]));
    return { counted, likeness: likenessOf([...counted.values()]) };
  });
  const legible = choices.find(({ likeness }) => likeness.letters > 1 && isLegible(likeness));
  return (
    (legible ?? choices.sort((a, b) => b.counted.size - a.counted.size)[0])?.counted ?? new Map<Drawing, Drawing>()
  );
}

/** Gives each drawing a character, or at least a name. Any choice among tables is added to `notes`. */
export function withCountedLabels(all: readonly Drawing[], options: GlyphFileOptions, notes: string[] = []): Drawing[] {
  const counted = countOneTable(all, options);
  const [{ table } = {}] = counted.keys();
  const chosen = table === undefined ? 'its separate variables' : `${table}, as with --table ${table}`;
  const others = counted.size > 0 && tableNames(all.filter((drawing) => !counted.has(drawing)));
  if (others)
    notes.push(`Characters are counted only through ${chosen}. The file also holds ${others}; --table NAME picks one.`);
  const drawings = all.map((drawing) => counted.get(drawing) ?? drawing).filter(isDrawn);
  const rivals = [...groupBy(drawings, ({ chars }) => chars?.[0])].flatMap(([char, some]) =>
    char !== undefined && some.some(({ table }) => table !== some[0]?.table) ? some : [],
  );
  if (rivals.length > 0)
    notes.push(
      `Several tables draw the same characters: ${tableNames(rivals)}. The last is used; --table NAME picks one.`,
    );
  return drawings.map((drawing, index) => (hasLabel(drawing) ? drawing : { ...drawing, names: [`${index}`] }));
}
