// Places glyphs of any size in the display's 5x5 cell.
import { inputError } from '../../base/errors.js';
import { largest, median, smallest } from '../../base/lists.js';
import { BLANK, COLUMNS, drawGlyph, ROWS } from '../../chip/glyph.js';
import type { FontGlyph } from '../../font/built-in.js';
import { inkAt, inkBox } from '../../graphics/bitmap.js';
import { fitsACell, type Drawing } from './drawing.js';

/** A rectangle in the font's own coordinates, with y upwards. `right` and `top` are exclusive. */
interface Extent {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

type Corner = Pick<Extent, 'left' | 'bottom'>;
type Fitted = Pick<FontGlyph, 'glyph' | 'misfit'>;

function inkOf({ bitmap, left = 0, bottom = 0 }: Drawing): Extent | undefined {
  const box = inkBox([bitmap]);
  const top = bottom + bitmap.height - (box?.y ?? 0);
  return box && { left: left + box.x, right: left + box.x + box.width, top, bottom: top - box.height };
}

const rasterOf = ({ bitmap, left = 0, bottom = 0 }: Drawing): Extent => ({
  left,
  right: left + bitmap.width,
  bottom,
  top: bottom + bitmap.height,
});

/** With this many capitals too large, it is the font that does not fit, not a few of its glyphs. */
const MANY_CAPITALS = 10;
const isCapital = ({ chars = [] }: Drawing): boolean => chars.some((char) => /^[A-Z]$/.test(char));

/** Where the display's 5x5 cell lies in the font: on the capitals' baseline, and centred on them. */
function cellOf(drawings: readonly Drawing[], file: string): Corner {
  const inks = (some: readonly Drawing[]): Extent[] => some.flatMap((drawing) => inkOf(drawing) ?? []);
  const capitals = inks(drawings.filter(isCapital));
  const typical = capitals.length > 0 ? capitals : inks(drawings);
  const height = median(typical.map(({ top, bottom }) => top - bottom));
  if (height > ROWS) {
    throw inputError(
      `The ${capitals.length > 0 ? 'capitals' : 'glyphs'} of ${file} are ${height} dots high, and the display has 5 rows.`,
      'Use a font whose capitals are at most 5x5, such as a 4x6 one.',
    );
  }
  const rasters = drawings.map(rasterOf);
  const width = median(typical.map(({ left, right }) => right - left));
  // A font that was drawn for a 5x5 cell keeps every dot where it is.
  const drawnFor = (low: 'left' | 'bottom', high: 'right' | 'top'): number | undefined => {
    const usual = median(rasters.map((raster) => raster[high] - raster[low]));
    const start = smallest(rasters.map((raster) => raster[low]));
    return usual === ROWS && largest(rasters.map((raster) => raster[high])) - start === ROWS ? start : undefined;
  };
  return {
    left: drawnFor('left', 'right') ?? median(typical.map(({ left }) => left)) - Math.max(0, (COLUMNS - width) >> 1),
    bottom: drawnFor('bottom', 'top') ?? median(typical.map(({ bottom }) => bottom)),
  };
}

/** Moves the start of a five-dot window as little as possible from `wanted`, so that it covers `low` to `high`. */
const covering = (wanted: number, low: number, high: number): number => Math.min(low, Math.max(wanted, high - ROWS));

function fitDrawing(drawing: Drawing, cell: Corner, file: string): Fitted {
  const ink = inkOf(drawing);
  if (!ink) return { glyph: BLANK };
  const [width, height] = [ink.right - ink.left, ink.top - ink.bottom];
  if (width > COLUMNS || height > ROWS) return { misfit: `is ${width}x${height} in ${file}, which does not fit 5x5` };
  const left = covering(cell.left, ink.left, ink.right);
  const bottom = covering(cell.bottom, ink.bottom, ink.top);
  const raster = rasterOf(drawing);
  const glyph = drawGlyph((x, y) => inkAt(drawing.bitmap, left - raster.left + x, raster.top - bottom - ROWS + y));
  const misfit = `does not fit five rows on the baseline of ${file}, so it is ${bottom < cell.bottom ? 'raised' : 'lowered'}`;
  return bottom === cell.bottom ? { glyph } : { glyph, misfit };
}

/** Brings a font's drawings into 5x5 cells, on a common baseline. With `exact`, a five-row drawing keeps its place. */
export function fitFont(drawings: readonly Drawing[], file: string, exact: boolean): (Fitted & { drawing: Drawing })[] {
  const fits = ({ bitmap }: Drawing): boolean => exact && bitmap.height === ROWS && bitmap.width <= COLUMNS;
  // Among glyphs that were typed for this display, a few that are too large are typos, and must not set the baseline.
  const typos = new Set(exact ? drawings.filter((drawing) => drawing.line !== undefined && !fitsACell(drawing)) : []);
  const areFew = [...typos].filter(isCapital).length < MANY_CAPITALS;
  const cell = drawings.every(fits)
    ? undefined
    : cellOf(areFew ? drawings.filter((one) => !typos.has(one)) : drawings, file);
  return drawings.map((drawing) => ({
    drawing,
    ...fitDrawing(drawing, cell && !fits(drawing) ? cell : { left: 0, bottom: 0 }, file),
  }));
}
