import { inputError, lineError } from '../../base/errors.js';
import { itemAt, range } from '../../base/lists.js';
import { oneOf, quote } from '../../base/wording.js';
import { COLUMNS, ROWS } from '../../chip/glyph.js';
import { crop, inkAt, inkBox, type Bitmap } from '../../graphics/bitmap.js';
import { trueSize } from '../images/index.js';
import { checkGlyphCount } from '../limits.js';
import type { Drawing, Drawings, GlyphFileOptions } from './drawing.js';

const bitmapsOf = (drawings: readonly Drawing[]): Bitmap[] => drawings.map(({ bitmap }) => bitmap);

function fitsAcross(bitmaps: readonly Bitmap[]): boolean {
  const { width = 0, height = 0 } = inkBox(bitmaps) ?? {};
  return height <= ROWS || width <= COLUMNS;
}

/** Reduces enlarged pixel art to one pixel a dot, if that makes it fit. A picture that already fits is reduced only to five rows. */
export function withoutEnlargement(drawings: readonly Drawing[]): readonly Drawing[] {
  const bitmaps = bitmapsOf(drawings);
  const small = trueSize(bitmaps);
  if (!small || !fitsAcross(small) || (fitsAcross(bitmaps) && small[0]?.height !== ROWS)) return drawings;
  return drawings.map((drawing, index) => ({ ...drawing, bitmap: small[index] ?? drawing.bitmap }));
}

/** Cuts a sprite sheet into cells. For an enlarged image, --cell may count either its dots or its pixels. */
export function cutIntoCells(read: Drawings, file: string, options: GlyphFileOptions): readonly Drawing[] {
  const { cell = '', sheetOrder = 'rows' } = options;
  const [width = 0, height = 0] = /^(\d{1,4})[x×](\d{1,4})$/i.exec(cell)?.slice(1).map(Number) ?? [];
  if (width * height === 0) throw inputError(`${quote(cell)} is not a cell size.`, 'Write it like --cell 5x5.');
  const byColumns = oneOf('sheet order', sheetOrder, ['rows', 'columns']) === 'columns';
  const bitmaps = bitmapsOf(read.drawings);
  const small = read.isImage && height < 2 * ROWS ? trueSize(bitmaps) : undefined;
  const inDots = small?.every((bitmap) => bitmap.width + 1 >= width && bitmap.height + 1 >= height);
  let count = 0;
  const cells = (small && inDots ? small : bitmaps).flatMap((bitmap) => {
    // The last cell may lack its one-dot gutter.
    const [across, down] = [Math.floor((bitmap.width + 1) / width), Math.floor((bitmap.height + 1) / height)];
    if (across * down === 0)
      throw inputError(`${file} is ${bitmap.width}x${bitmap.height}, smaller than one ${cell} cell.`, 'Check --cell.');
    checkGlyphCount(file, (count += across * down));
    return range(across * down).map((index) => {
      const [column, row] = byColumns
        ? [Math.floor(index / down), index % down]
        : [index % across, Math.floor(index / across)];
      return { bitmap: crop(bitmap, { x: column * width, y: row * height, width, height }) };
    });
  });
  return read.isImage && height >= 2 * ROWS ? withoutEnlargement(cells) : cells;
}

/** The error for a file that is used as a font, but none of whose drawings or cells fits a character. */
export function oversizeError(drawings: readonly Drawing[], file: string, { cell }: GlyphFileOptions): Error {
  const { line, bitmap } = itemAt(drawings, 0);
  const { width, height } = bitmap;
  if (line !== undefined)
    return lineError(
      file,
      line,
      `This glyph is ${width}x${height}, and a character has 5x5 dots.`,
      'Redraw it smaller.',
    );
  if (cell === undefined)
    return inputError(`${file} is a picture larger than one character.`, 'If it is a sprite sheet, add --cell WxH.');
  const hasDivider = ({ bitmap }: Drawing): boolean =>
    [0, width - 1].some((x) => range(height).every((y) => inkAt(bitmap, x, y))) ||
    [0, height - 1].some((y) => range(width).every((x) => inkAt(bitmap, x, y)));
  const cause = `The ${cell} cells of ${file} hold drawings larger than 5x5`;
  if (!drawings.every(hasDivider)) return inputError(`${cause}.`, 'Check --cell, or use a sheet of smaller glyphs.');
  return inputError(
    `${cause}, because the coloured dividers between them are read as dots.`,
    "Erase the dividers, or paint them in the background's colour. If that edge is the background, add --invert.",
  );
}
