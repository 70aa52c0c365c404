import { lineError } from '../../../../base/errors.js';
import { drawBitmap } from '../../../../graphics/bitmap.js';
import { listSome } from '../../../../graphics/picture.js';
import { checkGlyphCount, checkGlyphDots, MAX_GLYPH_SIDE } from '../../../limits.js';
import type { Drawing, Drawings } from '../../drawing.js';
import { labelsForCode } from '../../labels.js';
import { codeOf, isList, isNumber, listsIn, type Literal, type Source } from '../parse/literal.js';

const GLYPH_FIELDS = 6;

/** Reads an Adafruit GFX font, which is a record of its bitmaps, its glyphs, and its first and last codes, if there is one. */
export function readGfx({ root }: Source, file: string, table?: string): Drawings | undefined {
  const lists = listsIn(root);
  const named = new Map(lists.map((list) => [list.name, list.items]));
  const itemsAt = (pointer?: Literal): readonly Literal[] => named.get(codeOf(pointer).replace(/^&/, '')) ?? [];
  const isFont = ([bitmaps, glyphs, first]: readonly Literal[]): boolean => {
    const [glyph] = itemsAt(glyphs);
    return isNumber(itemsAt(bitmaps)[0]) && isList(glyph) && glyph.items.length === GLYPH_FIELDS && isNumber(first);
  };
  const fonts = lists.filter(({ items }) => isFont(items));
  const font =
    table === undefined ? fonts[0] : fonts.find(({ name, items }) => [name, ...items.map(codeOf)].includes(table));
  const [bitmaps, glyphs, first, last] = font?.items ?? [];
  if (!font || !isNumber(first)) return undefined;
  const bytes = itemsAt(bitmaps).map((item) => (isNumber(item) ? item.value : 0));
  const entries = itemsAt(glyphs).slice(0, isNumber(last) ? last.value - first.value + 1 : undefined);
  checkGlyphCount(file, entries.length);
  let dots = 0;
  const drawings = entries.map((entry, index): Drawing => {
    const fields = isList(entry) ? entry.items.map((item) => (isNumber(item) ? item.value : NaN)) : [];
    const [offset = NaN, width = NaN, height = NaN, , left = NaN, top = NaN] = fields;
    const inRange = [width, height, left, top].every((value) => Math.abs(value) <= MAX_GLYPH_SIDE);
    if (!(inRange && Math.min(offset, width, height) >= 0 && offset * 8 + width * height <= bytes.length * 8)) {
      const cause = "This is not a GFX glyph's six numbers, or its dots lie outside the font's bitmaps.";
      throw lineError(file, entry.line, cause, 'Check that the file is complete.');
    }
    checkGlyphDots(file, (dots += width * height));
    // Rows are not padded to whole bytes: each starts at the bit after the last.
    const bit = (place: number): boolean => (((bytes[offset + (place >> 3)] ?? 0) << (place & 7)) & 0x80) !== 0;
    const bitmap = drawBitmap(width, height, (x, y) => bit(y * width + x));
    return { bitmap, left, bottom: -(top + height), table: font.name, ...labelsForCode(first.value + index) };
  });
  const leftOut = fonts.filter((other) => other !== font).map(({ name = '?' }) => name);
  const note = `${file} also holds the GFX fonts ${listSome(leftOut)}, which are left out; --table NAME picks one.`;
  return { kind: 'font', drawings, layout: 'a GFX font', leftOut, notes: leftOut.length > 0 && !table ? [note] : [] };
}
