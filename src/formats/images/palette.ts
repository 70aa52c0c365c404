import { range, itemAt } from '../../base/lists.js';
import type { Size } from '../../graphics/bitmap.js';
import { latticeOf } from './grid.js';
import type { Raster } from './raster.js';

export type Rgb = readonly [red: number, green: number, blue: number];

export const distance = (a: Rgb, b: Rgb): number => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

export interface Colour {
  /** Absent for the transparent pixels. */
  readonly rgb: Rgb | undefined;
  /** How many pixels have this colour in all the frames, and how many of those are on the border. */
  count: number;
  onBorder: number;
}

export interface Paletted extends Size {
  readonly colours: readonly Colour[];
  /** Each pixel is an index into `colours`. */
  readonly frames: readonly { readonly pixels: Uint16Array; readonly duration: number | undefined }[];
}

/** The index of each pixel along the four edges of an image. A corner is on two of them. */
export const borderOf = ({ width, height }: Size): number[] => [
  ...range(width).flatMap((x) => [x, (height - 1) * width + x]),
  ...range(height).flatMap((y) => [y * width, y * width + width - 1]),
];

/** Colours that agree in the top five bits of each channel count as one. */
const TRANSPARENT_BIN = 1 << 15;

export function paletted(raster: Raster): Paletted {
  const { width, height } = raster;
  const colours: Colour[] = [];
  const places = new Int32Array(TRANSPARENT_BIN + 1).fill(-1);
  const border = borderOf(raster);
  const frames = Array.from(raster.frames(), ({ rgba, duration }) => {
    const pixels = new Uint16Array(width * height);
    for (let index = 0; index < pixels.length; index++) {
      const red = rgba[index * 4] ?? 0;
      const green = rgba[index * 4 + 1] ?? 0;
      const blue = rgba[index * 4 + 2] ?? 0;
      const opaque = (rgba[index * 4 + 3] ?? 0) >= 128;
      const bin = opaque ? ((red >> 3) << 10) | ((green >> 3) << 5) | (blue >> 3) : TRANSPARENT_BIN;
      if (places[bin] === -1)
        places[bin] = colours.push({ rgb: opaque ? [red, green, blue] : undefined, count: 0, onBorder: 0 }) - 1;
      const colour = colours[(pixels[index] = places[bin] ?? 0)];
      if (colour) colour.count++;
    }
    for (const index of border) {
      const colour = colours[pixels[index] ?? 0];
      if (colour) colour.onBorder++;
    }
    return { pixels, duration };
  });
  return { width, height, colours, frames };
}

/** Distances from the background's colour: up to the first a colour is the background, and up to the second an unlit LED. */
const [SAME, UNLIT] = [12, 130];

/**
 * A picture of an LED matrix, or of squared paper, shows its unlit cells too. This reduces it to one pixel a cell, and
 * gives the colour of the unlit cells if that is clear. For any other image it gives undefined.
 */
export function ledCellsOf({ width, height, colours, frames }: Paletted): { image: Paletted; unlit?: Rgb } | undefined {
  const background = colours.reduce((best, colour) => (colour.onBorder > best.onBorder ? colour : best)).rgb;
  if (colours.length < 3) return undefined;
  const distanceOf = ({ rgb }: Colour): number =>
    rgb && background ? distance(rgb, background) : rgb === background ? 0 : Infinity;
  const isCell = Uint8Array.from(colours, (colour) => (distanceOf(colour) > SAME ? 1 : 0));
  const dots = new Uint8Array(itemAt(frames, 0).pixels.map((place) => isCell[place] ?? 0));
  const [xs, ys] = latticeOf({ width, height, dots }) ?? [];
  if (!xs || !ys) return undefined;
  const bytesOf = (place = 0): number[] => {
    const rgb = colours[place]?.rgb;
    return rgb ? [...rgb, 255] : [0, 0, 0, 0];
  };
  const image = paletted({
    width: xs.length,
    height: ys.length,
    frames: () =>
      frames.map(({ pixels, duration }) => ({
        rgba: Uint8Array.from(ys.flatMap((y) => xs.flatMap((x) => bytesOf(pixels[y * width + x])))),
        duration,
      })),
  });
  const nearest = image.colours.reduce((best, colour) => (distanceOf(colour) < distanceOf(best) ? colour : best));
  if (nearest.rgb && distanceOf(nearest) < UNLIT) return { image, unlit: nearest.rgb };
  return image.colours.length > 1 ? { image } : undefined;
}
