import { chunks } from '../base/lists.js';
import { ROWS, type Glyph } from '../chip/glyph.js';

const rowValue = (art = ''): number => parseInt(art.replaceAll('#', '1').replaceAll('.', '0'), 2);

/**
 * Reads a sheet of the built-in font: bands of one line of labels over five lines of dots.
 * A label is a character, its code point as `U+5C`, or a name.
 */
export function parseSheet(sheet: string): [label: string, glyph: Glyph][] {
  const lines = sheet.split('\n').filter(Boolean);
  return chunks(
    lines.map((line) => line.split(/ +/)),
    ROWS + 1,
  ).flatMap(([labels = [], ...rows]) =>
    labels.map((label, column): [string, Glyph] => [
      label.startsWith('U+') ? String.fromCodePoint(parseInt(label.slice(2), 16)) : label,
      rows.map((row) => rowValue(row[column])),
    ]),
  );
}
