import { attempt, inputError } from '../../base/errors.js';
import { printable } from '../../base/wording.js';
import { ROWS } from '../../chip/glyph.js';
import { inkBox } from '../../graphics/bitmap.js';
import type { Picture } from '../../graphics/picture.js';
import { MAX_FRAMES } from '../limits.js';
import { fitsACell, isDrawn, type Drawing, type Drawings, type GlyphFileOptions } from './drawing.js';
import { fitFont } from './fit.js';
import { bitmapOfGlyph } from './likeness.js';
import { readGlyphFile } from './read-file.js';

/** Puts each glyph of a font in a cell. A table of characters counts as a font if its descenders make it over five rows. */
function placed(drawings: readonly Drawing[], kind: Drawings['kind'], file: string): readonly Drawing[] {
  const inCells = (): Drawing[] =>
    fitFont(drawings, file, false).map(({ drawing, glyph }) =>
      glyph ? { ...drawing, bitmap: bitmapOfGlyph(glyph) } : drawing,
    );
  if (kind === 'font') return inCells();
  const chars = kind === 'glyphs' ? drawings.filter((drawing) => drawing.chars?.length && fitsACell(drawing)) : [];
  const isFont = 2 * chars.length > drawings.length && (inkBox(chars.map(({ bitmap }) => bitmap))?.height ?? 0) > ROWS;
  return (isFont ? attempt(inCells) : undefined) ?? drawings;
}

/** The frames or glyphs of any glyph file, font or image, for `Display.draw`. */
export const readPicture = (path: string, options: GlyphFileOptions = {}): Promise<Picture> =>
  readGlyphFile(path, { ...options, standing: false }, ({ kind, drawings }, source, notes) => {
    if (drawings.length > MAX_FRAMES)
      throw inputError(`${source} has more than the limit of ${MAX_FRAMES} frames.`, 'Split it.');
    const [warning, ...more] = drawings.flatMap((drawing) => drawing.warning ?? []);
    if (warning) notes.push(more.length > 0 ? `${warning} The same goes for ${more.length} more.` : warning);
    const frames = placed(drawings.filter(isDrawn), kind, source).map(({ bitmap, duration, chars, names }, index) => ({
      bitmap,
      duration,
      label: printable(chars?.[0] ?? names?.[0] ?? `{${index}}`),
    }));
    return { source, frames, glyphs: kind !== 'frames', onNote: options.onNote };
  });
