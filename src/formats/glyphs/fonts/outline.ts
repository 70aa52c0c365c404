import { runInNewContext } from 'node:vm';
import opentype from 'opentype.js';
import { errorText, inputError, ScdError } from '../../../base/errors.js';
import { largest, median, range, smallest } from '../../../base/lists.js';
import { drawBitmap } from '../../../graphics/bitmap.js';
import { checkGlyphCount, checkGlyphDots, checkGlyphSide } from '../../limits.js';
import type { Drawing, Drawings } from '../drawing.js';
import { fromCodePoints } from '../labels.js';
import { USE_BDF } from '../unusable.js';

type Point = readonly [x: number, y: number];
type Contour = readonly Point[];

interface Outline {
  readonly chars: string[];
  readonly contours: readonly Contour[];
}

const NEEDED_TABLE = /^(cmap|head|hhea|hmtx|maxp|name|post|OS\/2|glyf|loca|CFF[ 2])$/;
/** opentype.js trusts its input, and a damaged count can keep it busy for hours. */
const MAX_PARSE_MS = 5000;
const MAX_CAPITAL_DOTS = 32;
/** How far a corner may lie from the grid, in dots. */
const SLACK = 0.13;

/** opentype.js throws or prints on some tables that have no bearing on shapes, so they are hidden from it. */
function withOnlyShapes(original: Buffer, file: string): ArrayBuffer {
  const lengths = new Map<string, number>();
  const copy = new Uint8Array(original);
  const bytes = Buffer.from(copy.buffer);
  const [countAt, start, size] = bytes.toString('latin1', 0, 4) === 'wOFF' ? [12, 44, 20] : [4, 12, 16];
  for (const at of range(bytes.readUInt16BE(countAt)).map((index) => start + index * size)) {
    if (at + size > bytes.length) throw new Error('it is cut short');
    const tag = bytes.toString('latin1', at, at + 4);
    lengths.set(tag, bytes.readUInt32BE(at + 12));
    if (!NEEDED_TABLE.test(tag)) bytes.write('none', at);
  }
  if (lengths.has('EBDT') && !['glyf', 'CFF ', 'CFF2'].some((tag) => lengths.get(tag)))
    throw inputError(`${file} is an OpenType font of bitmaps, which scd has no decoder for.`, USE_BDF);
  return copy.buffer;
}

function outlinesIn(bytes: Buffer, file: string): Outline[] {
  const { glyphs } = opentype.parse(withOnlyShapes(bytes, file));
  checkGlyphCount(file, glyphs.length);
  return range(glyphs.length).flatMap((index) => {
    const glyph = glyphs.get(index);
    const chars = index === 0 ? [] : glyph.unicodes.slice(0, 16).flatMap((code) => fromCodePoints([code]) ?? []);
    const contours: Point[][] = [];
    for (const command of chars.length > 0 ? glyph.path.commands : []) {
      if (command.type === 'M') contours.push([]);
      if (command.type !== 'Z') contours.at(-1)?.push([command.x, command.y]);
    }
    return chars.length > 0 ? [{ chars, contours }] : [];
  });
}

const along = ({ contours }: Outline, axis: 0 | 1): number[] => contours.flat().map((point) => point[axis]);

function isOnGrid(outline: Outline, dot: number): boolean {
  return ([0, 1] as const).every((axis) => {
    const places = along(outline, axis);
    const start = smallest(places);
    return places.every((place) => Math.abs((place - start) / dot - Math.round((place - start) / dot)) <= SLACK);
  });
}

/** The size of the font's own dots: the largest on whose grid nearly all the capitals' corners lie. */
function dotSize(outlines: readonly Outline[]): number | undefined {
  const drawn = outlines.filter(({ contours }) => contours.length > 0);
  const capitals = drawn.filter(({ chars }) => chars.some((char) => /^[A-Z]$/.test(char)));
  const sample = capitals.length > 0 ? capitals : drawn.slice(0, 100);
  const height = median(sample.map((outline) => largest(along(outline, 1)) - smallest(along(outline, 1))));
  return range(height > 0 ? MAX_CAPITAL_DOTS : 0)
    .map((count) => height / (count + 1))
    .find((dot) => sample.filter((outline) => isOnGrid(outline, dot)).length >= 0.9 * sample.length);
}

/** Where the contours cross a horizontal line, and in which direction. */
const crossings = (contours: readonly Contour[], y: number): { x: number; turn: number }[] =>
  contours.flatMap((contour) =>
    contour.flatMap(([x0, y0], index) => {
      const [x1, y1] = contour[(index + 1) % contour.length] ?? [x0, y0];
      return y0 <= y === y1 <= y ? [] : [{ x: x0 + ((y - y0) * (x1 - x0)) / (y1 - y0), turn: y1 > y0 ? 1 : -1 }];
    }),
  );

/** A dot is lit where its centre is inside the outline. */
function drawingOf(outline: Outline, dot: number, file: string): Drawing {
  const { chars, contours } = outline;
  const [xs, ys] = [along(outline, 0), along(outline, 1)];
  if (xs.length === 0) return { bitmap: drawBitmap(0, 0, () => false), chars };
  const [left, bottom] = [smallest(xs), smallest(ys)];
  const [width, height] = [Math.round((largest(xs) - left) / dot), Math.round((largest(ys) - bottom) / dot)];
  checkGlyphSide(file, Math.max(width, height));
  const rows = range(height).map((y) => crossings(contours, bottom + (height - y - 0.5) * dot));
  const isInside = (x: number, y: number): boolean =>
    rows[y]?.reduce((turns, crossing) => turns + (crossing.x < left + (x + 0.5) * dot ? crossing.turn : 0), 0) !== 0;
  const bitmap = drawBitmap(width, height, isInside);
  return { bitmap, left: Math.round(left / dot), bottom: Math.round(bottom / dot), chars };
}

function readOutlines(bytes: Buffer, file: string): Drawings {
  const outlines = outlinesIn(bytes, file);
  const dot = dotSize(outlines);
  if (dot === undefined)
    throw inputError(
      `${file} is not a pixel font: its letters are not made of square dots on a grid.`,
      'Use a pixel font whose capitals are at most five dots high.',
    );
  let dots = 0;
  const drawings = outlines.map((outline) => {
    const drawing = drawingOf(outline, dot, file);
    checkGlyphDots(file, (dots += drawing.bitmap.dots.length));
    return drawing;
  });
  return { kind: 'font', drawings, layout: 'an outline font, read on the grid of its square dots' };
}

/** A pixel font in TrueType, OpenType or WOFF, on its own grid. */
export function parseOutlineFont(bytes: Buffer, file: string): Drawings {
  // opentype.js reports some damage on the console and carries on. Parsing is synchronous, so swapping the console is safe.
  const { log, warn, error } = console;
  const refuse = (cause: unknown): never => {
    throw new Error(errorText(cause));
  };
  Object.assign(console, { log: refuse, error: refuse, warn: () => undefined });
  try {
    return runInNewContext('read()', { read: () => readOutlines(bytes, file) }, { timeout: MAX_PARSE_MS }) as Drawings;
  } catch (cause) {
    if (cause instanceof ScdError) throw cause;
    throw inputError(`${file} is a damaged font: ${errorText(cause)}.`, 'Check it in a font editor such as FontForge.');
  } finally {
    Object.assign(console, { log, warn, error });
  }
}
