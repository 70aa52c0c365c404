// Separates the drawing in an image, its "ink", from the background, its "paper".
import { itemAt, range, sum } from '../../base/lists.js';
import { COLUMNS, drawGlyph, litIn, ROWS } from '../../chip/glyph.js';
import { builtInGlyphs } from '../../font/built-in.js';
import { inkAt, type Bitmap } from '../../graphics/bitmap.js';
import { trueSize } from './grid.js';
import { borderOf, ledCellsOf, distance, paletted, type Colour, type Rgb } from './palette.js';
import type { Raster } from './raster.js';

/** The drawing in an image, frame by frame. `duration` is in ms. */
export interface Ink {
  readonly frames: readonly { readonly bitmap: Bitmap; readonly duration: number | undefined }[];
  /** What was taken for the drawing could as well be the background. */
  readonly isGuess?: boolean;
}

const TONES = 256;
/** Tones that differ by less than this are taken for one colour with noise. */
const MIN_CONTRAST = 32;
/** A colour this far from every blend of ink and paper is another ink. */
const OTHER_INK = 40;
/** With a score nearer to 0 than this, the choice between dark and light ink is a guess. */
const CLOSE_CALL = 0.2;

type Tone = (rgb: Rgb) => number;

/** Halfway between luminance and the strongest channel, so that pure blue or red stands out from both black and white. */
const lightness: Tone = ([red, green, blue]) =>
  Math.round((0.3 * red + 0.59 * green + 0.11 * blue + Math.max(red, green, blue)) / 2);

/** Colours of one lightness, such as yellow and white, still differ in a channel. */
const TONE_SCALES: readonly Tone[] = [lightness, ([, , blue]) => blue, ([red]) => red, ([, green]) => green];

/** Otsu's method: the tone that best separates dark from light, if there are two. */
function thresholdOf(counts: readonly number[], minContrast: number): number | undefined {
  const total = sum(counts);
  const weight = sum(counts.map((count, tone) => count * tone));
  let best: { tone: number; score: number } | undefined;
  let [darkCount, darkWeight] = [0, 0];
  counts.forEach((count, tone) => {
    darkCount += count;
    darkWeight += count * tone;
    const contrast = (weight - darkWeight) / (total - darkCount) - darkWeight / darkCount;
    const score = darkCount * (total - darkCount) * contrast ** 2;
    if (contrast >= minContrast && score > (best?.score ?? 0)) best = { tone, score };
  });
  return best?.tone;
}

/** How many of a small picture's cells are glyphs of the built-in font, other than blocks and patterns. */
function familiarCells(bitmaps: readonly Bitmap[], dark: boolean): number {
  const drawn = builtInGlyphs().filter(
    ({ char = '', name }) => /^[!-~]$/.test(char) || (name && !/block|shade|box|stop|pause/.test(name)),
  );
  const known = new Set(drawn.map(({ glyph }) => glyph?.join()));
  const cells = bitmaps
    .slice(0, 8)
    .flatMap((bitmap) =>
      range(Math.min(16, Math.ceil(bitmap.width / COLUMNS))).map((cell) =>
        drawGlyph((x, y) => inkAt(bitmap, cell * COLUMNS + x, y) === dark),
      ),
    );
  return cells.filter((glyph) => litIn(glyph) > COLUMNS && known.has(glyph.join())).length;
}

/** Scores a bitmap from -1.5 to 1.5: higher the more of it is lit, and the more of that is in solid 2x2 blocks. */
function bulkOf(bitmap: Bitmap): number {
  const { width, height, dots } = bitmap;
  const at = (x: number, y: number): number => dots[y * width + x] ?? 0;
  let solid = 0;
  for (let y = 1; y < height; y++) {
    for (let x = 1; x < width; x++)
      solid += Math.trunc((at(x, y) + at(x - 1, y) + at(x, y - 1) + at(x - 1, y - 1) - 2) / 2);
  }
  return (
    dots.reduce((count, dot) => count + dot, 0) / dots.length - 0.5 + solid / Math.max(1, (width - 1) * (height - 1))
  );
}

/** Whether the whole border is dark, or the whole of it light. */
const hasMargin = (bitmap: Bitmap): boolean => borderOf(bitmap).every((at) => bitmap.dots[at] === bitmap.dots[0]);

/**
 * Scores whether the dark parts are the drawing: above 0 if so, and surer the further from 0. Usually the background is
 * what fills the border. That fails for an image with no margin, such as an O, so its shape is considered too.
 */
function darkness(pixels: readonly Bitmap[], bias: number): number {
  // Enlarged pixel art is reduced to its dots first, unless it has a margin, which the reduction could lose.
  const dark = (pixels.every(hasMargin) ? undefined : trueSize(pixels)) ?? pixels;
  const { width, height } = itemAt(dark, 0);
  const share = (pixels: readonly number[]): number =>
    sum(dark.map(({ dots }) => pixels.filter((at) => dots[at]).length)) / pixels.length / dark.length;
  const border = share(borderOf({ width, height }));
  const roomy = Math.min(width, height) > ROWS + 1;
  if (roomy && Math.abs(border - 0.5) > 0.35) return 0.5 - border;
  const familiar = height === ROWS ? familiarCells(dark, true) - familiarCells(dark, false) : 0;
  if (familiar !== 0) return familiar;
  // Drawings are thin, sparse and clear of the corners. On the built-in font, that is right four times in five.
  const corners = share([0, width - 1, (height - 1) * width, height * width - 1]);
  const bulk = sum(dark.map(bulkOf)) / dark.length;
  return bias - (bulk + corners - 0.5);
}

/** A bias for unclear images: towards dark on light, which is commoner, unless it is a bright colour on black, like LEDs. */
function biasOf(colours: readonly Colour[], { blackIsInk }: Raster): number {
  if (blackIsInk) return 0.6;
  const commonest = colours.toSorted((a, b) => b.count - a.count).slice(0, 2);
  const has = (test: (rgb: Rgb) => boolean): boolean => commonest.some(({ rgb }) => rgb && test(rgb));
  const glows =
    has((rgb) => Math.max(...rgb) < MIN_CONTRAST) && has((rgb) => Math.max(...rgb) - Math.min(...rgb) > 100);
  return glows ? -0.3 : 0.1;
}

/** A test that divides the colours into dark and light, on the first tone scale on which they differ enough. */
function darkTest(colours: readonly Colour[]): ((rgb: Rgb) => boolean) | undefined {
  // If there are exactly two colours, their difference is not noise, however small it is.
  for (const minContrast of colours.length === 2 ? [MIN_CONTRAST, 1] : [MIN_CONTRAST]) {
    for (const tone of TONE_SCALES) {
      const counts = new Array<number>(TONES).fill(0);
      for (const { rgb, count } of colours) if (rgb) counts[tone(rgb)] = (counts[tone(rgb)] ?? 0) + count;
      const threshold = thresholdOf(counts, minContrast);
      if (threshold !== undefined) return (rgb) => tone(rgb) <= threshold;
    }
  }
  return undefined;
}

/** Extends `isInk` to other colours of drawing, such as yellow beside black on white. Blends of ink and paper do not count. */
function withOtherInks(colours: readonly Colour[], isInk: (rgb: Rgb) => boolean): (rgb: Rgb) => boolean {
  const others = colours.filter(({ rgb }) => rgb && !isInk(rgb)).sort((a, b) => b.onBorder - a.onBorder);
  const paper = others[0]?.rgb;
  const ink = colours.filter(({ rgb }) => rgb && isInk(rgb)).sort((a, b) => b.count - a.count)[0]?.rgb;
  // A gradient or a photograph has no one colour of paper.
  if (!paper || !ink || 2 * (others[0]?.onBorder ?? 0) <= sum(others.map(({ onBorder }) => onBorder))) return isInk;
  const fromPaper = (rgb: Rgb): number[] => rgb.map((value, channel) => value - (paper[channel] ?? 0));
  const axis = fromPaper(ink).map((value, _, all) => value / Math.hypot(...all));
  return (rgb) => {
    const step = fromPaper(rgb);
    const along = sum(step.map((value, channel) => value * (axis[channel] ?? 0)));
    const aside = Math.sqrt(Math.max(0, Math.hypot(...step) ** 2 - along ** 2));
    const tint = Math.max(...step) - Math.min(...step);
    return isInk(rgb) || along < -3 * OTHER_INK || Math.min(aside, tint) > OTHER_INK;
  };
}

/** Finds the drawing in an image: whatever differs from its background. All frames are judged together. */
export function findInk(raster: Raster, invert: boolean): Ink {
  const pixels = paletted(raster);
  const cells = ledCellsOf(pixels);
  const { width, height, colours, frames } = cells?.image ?? pixels;
  const marked = (isInk: (rgb: Rgb) => boolean, swap = false): Ink['frames'] => {
    const marks = Uint8Array.from(colours, ({ rgb }) => ((rgb !== undefined && isInk(rgb)) !== swap ? 1 : 0));
    return frames.map(({ pixels, duration }) => {
      const dots = new Uint8Array(pixels.length);
      for (let index = 0; index < dots.length; index++) dots[index] = marks[pixels[index] ?? 0] ?? 0;
      return { bitmap: { width, height, dots }, duration };
    });
  };
  const unlit = cells?.unlit;
  if (unlit) return { frames: marked((rgb) => distance(rgb, unlit) > OTHER_INK, invert) };
  const transparent = (colours.find(({ rgb }) => !rgb)?.count ?? 0) / (width * height * frames.length);
  const isDark = darkTest(colours);
  // A little transparency, as in an icon's rounded corners, is not its background.
  if (transparent > (isDark ? 0.25 : 0)) return { frames: marked(() => true, invert) };
  // An image of one colour is all background if it is white, and otherwise all drawing.
  if (!isDark) return { frames: marked((rgb) => Math.min(...rgb) < TONES - MIN_CONTRAST, invert) };
  const darkParts = marked(isDark).map(({ bitmap }) => bitmap);
  const score = darkness(darkParts, biasOf(colours, raster));
  const isInk = withOtherInks(colours, (rgb) => isDark(rgb) === score > 0);
  return { frames: marked(isInk, invert), isGuess: Math.abs(score) < CLOSE_CALL };
}
