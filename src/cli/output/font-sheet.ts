import { chunks, range } from '../../base/lists.js';
import { plural } from '../../base/wording.js';
import { COLUMNS, rowArt, ROWS } from '../../chip/glyph.js';
import type { FontGlyph } from '../../font/built-in.js';
import { labelOf } from '../../font/labels.js';
import { columnsOf } from '../../formats/snapshot/index.js';
import { screenSize } from './io.js';

/** Glyphs under their labels, in bands as wide as the screen. */
export function fontSheet(glyphs: readonly FontGlyph[]): string[] {
  const { columns } = screenSize();
  const band = (some: readonly FontGlyph[], pitch: number, label: (entry: FontGlyph) => string): string[] => {
    const line = (cells: readonly string[]): string =>
      cells
        .map((cell) => cell + ' '.repeat(Math.max(1, pitch - columnsOf(cell))))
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
    named.reduce((most, entry) => Math.max(most, columnsOf(namedLabel(entry)) + 1), COLUMNS + 2),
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
