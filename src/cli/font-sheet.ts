import { chunks, range } from '../base/lists.js';
import { codePoints, plural, printable } from '../base/wording.js';
import { COLUMNS, rowArt, ROWS } from '../chip/glyph.js';
import type { FontGlyph } from '../font/built-in.js';
import { screenSize } from './io.js';

const shownChar = (char: string): string =>
  /^[\p{L}\p{N}\p{P}\p{S}]/u.test(char) ? printable(char) : codePoints(char).replace('U+00', 'U+');
export const labelOf = ({ char, name = '' }: FontGlyph): string =>
  char === undefined ? `{${printable(name)}}` : shownChar(char);

/** Kana and emoji take two columns of a terminal, and marks none. */
const widthOf = (text: string): number =>
  text.replace(/\p{M}/gu, '').replace(/[\u3000-\u9fff\p{Emoji_Presentation}]/gu, '..').length;

/** Glyphs under their labels, in bands as wide as the screen. */
export function fontSheet(glyphs: readonly FontGlyph[]): string[] {
  const { columns } = screenSize();
  const band = (some: readonly FontGlyph[], pitch: number, label: (entry: FontGlyph) => string): string[] => {
    const line = (cells: readonly string[]): string =>
      cells
        .map((cell) => cell + ' '.repeat(Math.max(1, pitch - widthOf(cell))))
        .join('')
        .trimEnd();
    const rows = range(ROWS).map((y) => line(some.map(({ glyph }) => rowArt(glyph?.[y] ?? 0))));
    return [line(some.map(label)), ...rows, ''];
  };
  const bands = (some: readonly FontGlyph[], pitch: number, label: (entry: FontGlyph) => string): string[] =>
    chunks(some, Math.max(1, Math.floor(columns / pitch))).flatMap((part) => band(part, pitch, label));
  const drawn = glyphs.filter(({ glyph }) => glyph);
  // A font editor names every character, and such names would crowd the sheet.
  const manyNames = drawn.filter(({ name }) => name).length > 0.9 * drawn.length && drawn.length > 64;
  const isNamed = ({ char, name }: FontGlyph): boolean => char === undefined || (name !== undefined && !manyNames);
  const namedLabel = (entry: FontGlyph): string =>
    entry.char === undefined ? labelOf(entry) : `${labelOf(entry)} ${labelOf({ name: entry.name })}`;
  const named = drawn.filter(isNamed);
  const pitch = Math.min(
    26,
    named.reduce((most, entry) => Math.max(most, widthOf(namedLabel(entry)) + 1), COLUMNS + 2),
  );
  return [
    ...bands(
      drawn.filter((entry) => !isNamed(entry)),
      COLUMNS + 2,
      labelOf,
    ),
    ...bands(named, pitch, namedLabel),
    plural(drawn.length, 'glyph'),
  ];
}
