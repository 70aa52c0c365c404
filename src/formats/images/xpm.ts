import { quote } from '../../base/wording.js';
import { checkImageSize } from '../limits.js';
import type { Raster } from './raster.js';

/** Most of X11's colour names contain one of these words, as in "DarkSlateGray4". Only the contrast matters here. */
const HUES: readonly (readonly [RegExp, number])[] = [
  [/black|opaque/, 0x000000],
  [/white|snow|ivory|linen|beige|azure|cream|gainsboro/, 0xffffff],
  [/gr[ae]y|silver/, 0xbebebe],
  [/yellow|gold|khaki|wheat|lemon|tan/, 0xffff00],
  [/orange|coral|salmon|peach/, 0xffa500],
  [/brown|sienna|chocolate|maroon|brick|peru|wood/, 0xa52a2a],
  [/red|tomato|pink|rose|crimson/, 0xff0000],
  [/green|lime|olive|chartreuse/, 0x00ff00],
  [/cyan|turquoise|aqua|teal/, 0x00ffff],
  [/blue|navy/, 0x0000ff],
  [/magenta|purple|violet|orchid|plum|thistle/, 0xff00ff],
];

function rgbaOf(colour: string): number[] | undefined {
  if (colour === 'none' || colour === 'transparent') return [0, 0, 0, 0];
  if (/^#([\da-f]{3}){1,4}$/.test(colour)) {
    const digits = (colour.length - 1) / 3;
    const channel = (index: number): number => parseInt(colour.slice(1 + index * digits).slice(0, digits), 16);
    return [...[0, 1, 2].map((index) => (255 * channel(index)) / (16 ** digits - 1)), 255];
  }
  const percent = /^gr[ae]y(\d{1,2}|100)$/.exec(colour)?.[1];
  const rgb = percent ? Math.round(Number(percent) * 2.55) * 0x010101 : HUES.find(([name]) => name.test(colour))?.[1];
  if (rgb === undefined) return undefined;
  return [...[16, 8, 0].map((shift) => ((rgb >> shift) & 0xff) * (/dark|dim/.test(colour) ? 0.55 : 1)), 255];
}

/** A definition gives a colour for each kind of screen, such as "s edge m black c #303030". */
function colourOf(definition: string): number[] {
  const parts = ` ${definition.toLowerCase().split(/\s+/).join(' ')}`.split(/ (c|g4?|m|s)(?= )/);
  const names = ['c', 'g', 'g4', 'm'].flatMap((key) =>
    parts.includes(key) ? (parts[parts.indexOf(key) + 1] ?? []) : [],
  );
  const colour = names.map((name) => rgbaOf(name.replaceAll(' ', ''))).find(Boolean);
  if (!colour) throw new Error(`${quote(definition.trim())} is not a colour that scd knows`);
  return colour;
}

/** X PixMap: a line of sizes, a line for each colour, then the rows. */
export function decodeXpm([sizes = '', ...lines]: readonly string[], file: string): Raster {
  const [width = 0, height = 0, count = 0, step = 0] = sizes.trim().split(/\s+/).map(Number);
  checkImageSize(file, width, height);
  const colours = new Map(lines.slice(0, count).map((line) => [line.slice(0, step), colourOf(line.slice(step))]));
  const rgba = new Uint8Array(width * height * 4);
  for (let y = 0; y < height; y++) {
    const row = lines[count + y] ?? '';
    if (row.length < width * step) throw new Error(`row ${y + 1} is cut short`);
    for (let x = 0; x < width; x++) {
      const colour = colours.get(row.slice(x * step, (x + 1) * step));
      if (!colour) throw new Error(`row ${y + 1} has a pixel with no colour`);
      rgba.set(colour, (y * width + x) * 4);
    }
  }
  return { width, height, frames: () => [{ rgba }] };
}
