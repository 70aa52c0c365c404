// Finds the grid of enlarged pixel art, so that it can be read with one pixel for each dot.
import { largest, range, runsOf, smallest } from '../../base/lists.js';
import { ROWS } from '../../chip/glyph.js';
import { drawBitmap, inkAt, inkBox, type Bitmap, type Box } from '../../graphics/bitmap.js';

/** Where the dots lie along one axis of an image, in pixels: the start of any one dot, and the step to the next. */
interface Spacing {
  readonly origin: number;
  readonly pitch: number;
}

interface Grid {
  readonly x: Spacing;
  readonly y: Spacing;
  /** The part of the image that it covers. */
  readonly area: Box;
}

/** With fewer dots than this down an image, any plain shape would seem to be on a grid. */
const MIN_DOTS = 3;

/** The columns and rows of an area that `test` marks in any frame. It returns 1 for a pixel's column, 2 for its row, or 3. */
function marked(
  bitmaps: readonly Bitmap[],
  area: Box,
  test: (bitmap: Bitmap, x: number, y: number) => number,
): [xs: number[], ys: number[]] {
  const [xs, ys] = [new Uint8Array(area.width), new Uint8Array(area.height)];
  for (const bitmap of bitmaps) {
    for (let y = 0; y < area.height; y++) {
      for (let x = 0; x < area.width; x++) {
        const axes = test(bitmap, area.x + x, area.y + y);
        if (axes & 1) xs[x] = 1;
        if (axes & 2) ys[y] = 1;
      }
    }
  }
  const places = (marks: Uint8Array, start: number): number[] =>
    range(marks.length).flatMap((index) => (marks[index] ? start + index : []));
  return [places(xs, area.x), places(ys, area.y)];
}

const isOn = ({ origin, pitch }: Spacing, place: number, slack: number): boolean =>
  Math.abs(place - origin - Math.round((place - origin) / pitch) * pitch) <= slack;

/** Finds a grid of square dots that touch: one that fills the frame, and on whose lines every edge of the drawing lies. */
function blockGrid([xs, ys]: readonly [number[], number[]], frame: Box, area: Box): Grid | undefined {
  const counts = [ROWS, ...range(Math.floor(frame.height / 2) + 1).slice(MIN_DOTS)];
  for (const count of counts) {
    const pitch = frame.height / count;
    // Scaling by a fraction rounds each edge to a pixel, and smoothing moves it a little more.
    const slack = Math.max(Number.isInteger(pitch) ? 0 : 0.9, Math.floor(pitch / 12));
    if (pitch < (slack > 0 && count !== ROWS ? 3 : 2)) continue;
    const x = { origin: frame.x, pitch };
    const y = { origin: frame.y, pitch };
    // With dots this small, two edges in adjacent pixels mean a curve in the drawing, not a smoothed edge.
    const fits = (spacing: Spacing, edges: readonly number[]): boolean =>
      edges.every((edge, at) => isOn(spacing, edge, slack) && (pitch > 5 || edge - (edges[at - 1] ?? -pitch) > 1));
    if (isOn(x, frame.x + frame.width, slack) && fits(x, xs) && fits(y, ys)) return { x, y, area };
  }
  return undefined;
}

function spansOf(places: readonly number[]): { starts: number[]; sizes: number[] } {
  const runs = runsOf(places, (place, run) => place - 1 === run.at(-1));
  return { starts: runs.map(([start = 0]) => start), sizes: runs.map(({ length }) => length) };
}

/** The centres of the cells, if a bitmap is a complete grid of equal cells with a gap round each. */
export function latticeOf(bitmap: Bitmap): [xs: number[], ys: number[]] | undefined {
  const whole = { x: 0, y: 0, width: bitmap.width, height: bitmap.height };
  const [xs, ys] = marked([bitmap], whole, (_, x, y) => (inkAt(bitmap, x, y) ? 3 : 0)).map((places) => {
    const { starts, sizes } = spansOf(places);
    const alike = starts.length >= ROWS && smallest(sizes) >= Math.max(3, 0.75 * largest(sizes));
    return alike ? starts.map((start, at) => start + ((sizes[at] ?? 0) >> 1)) : undefined;
  });
  return xs && ys?.every((y) => xs.every((x) => inkAt(bitmap, x, y))) ? [xs, ys] : undefined;
}

/** Finds a grid of separate dots, as in a picture of LEDs: they are of one size, evenly spaced, and wider than their gaps. */
function spacedGrid(bitmaps: readonly Bitmap[], area: Box, ink: boolean): Grid | undefined {
  const axes = marked(bitmaps, area, (bitmap, x, y) => (inkAt(bitmap, x, y) === ink ? 3 : 0)).map(spansOf);
  const sizes = axes.flatMap((axis) => axis.sizes);
  const size = largest(sizes);
  const step = smallest(axes.flatMap(({ starts }) => starts.slice(1).map((start, at) => start - (starts[at] ?? 0))));
  const slack = Math.floor(size / 8) + (size > 3 ? 1 : 0);
  if (size < 2 || size - smallest(sizes) > slack || step >= 2 * size) return undefined;
  const [x, y] = axes.map(({ starts }): Spacing | undefined => {
    const [first = 0, last = first] = [starts[0], starts.at(-1)];
    const pitch = last > first ? (last - first) / Math.max(1, Math.round((last - first) / step)) : step;
    const even =
      Math.abs(pitch - step) <= slack && starts.every((start) => isOn({ origin: first, pitch }, start, slack));
    return even ? { origin: first - (pitch - size) / 2, pitch } : undefined;
  });
  return x && y && { x, y, area };
}

/** The middle pixel of each dot that lies whole, or nearly, within a span. */
function centres({ origin, pitch }: Spacing, start: number, size: number): number[] {
  const first = origin + Math.ceil((start - origin) / pitch - 0.25) * pitch;
  return range(Math.floor((start + size - first) / pitch + 0.25)).map((dot) => Math.floor(first + (dot + 0.5) * pitch));
}

/** Reduces enlarged pixel art to one pixel a dot, keeping its margins. Gives undefined if the frames are not on a grid. */
export function trueSize(bitmaps: readonly Bitmap[]): Bitmap[] | undefined {
  const [first] = bitmaps;
  const ink = first && Math.min(first.width, first.height) > ROWS ? inkBox(bitmaps) : undefined;
  if (!first || !ink) return undefined;
  const whole = { x: 0, y: 0, width: first.width, height: first.height };
  const edges = marked(bitmaps, whole, ({ width, dots }, x, y) => {
    const at = y * width + x;
    return (x > 0 && dots[at] !== dots[at - 1] ? 1 : 0) | (y > 0 && dots[at] !== dots[at - width] ? 2 : 0);
  });
  const filling = blockGrid(edges, whole, whole);
  const others = (): (Grid | undefined)[] => [
    spacedGrid(bitmaps, whole, true),
    // A plain rectangle has only four edges, and would fit any grid.
    edges.flat().length > 4 ? blockGrid(edges, ink, whole) : undefined,
    // On squared paper, it is the empty squares that stand apart.
    spacedGrid(bitmaps, ink, false),
  ];
  // A fine grid can fit by chance, so one that is clearly coarser wins.
  const grid = (filling && filling.y.pitch >= whole.height / ROWS ? [] : others()).reduce(
    (best, other) => (other && other.y.pitch > 1.3 * (best?.y.pitch ?? 0) ? other : best),
    filling,
  );
  if (!grid) return undefined;
  const [xs, ys] = [centres(grid.x, grid.area.x, grid.area.width), centres(grid.y, grid.area.y, grid.area.height)];
  if (xs.length === 0 || ys.length < MIN_DOTS) return undefined;
  return bitmaps.map((bitmap) => drawBitmap(xs.length, ys.length, (x, y) => inkAt(bitmap, xs[x] ?? 0, ys[y] ?? 0)));
}
