// Compares a file's glyphs with the built-in font, to check a label or a layout that the file does not state.
import { most, smallest, sum } from '../../base/lists.js';
import { COLUMNS, drawGlyph, isLit, litIn, ROWS, type Glyph } from '../../chip/glyph.js';
import { builtInGlyph } from '../../font/built-in.js';
import { drawBitmap, inkAt, inkBox, type Bitmap } from '../../graphics/bitmap.js';
import type { Drawing } from './drawing.js';

const ALPHABETS = ['ABCDEFGHIJKLMNOPQRSTUVWXYZ', '0123456789', 'abcdefghijklmnopqrstuvwxyz'];
/** Most fonts draw a letter within this many dots of the built-in one. */
const CLOSE = 3;
/** A more stylised letter is still recognised up to this many dots, if no other letter and no other reading fits better. */
const RECOGNISABLE = 6;
/** A sample of this many letters judges a font as well as all of them would. */
const MAX_COMPARED = 100;
/**
 * Other common shapes of the capitals, digits and signs, since many fonts are squarer or rounder than the built-in one.
 * Each is a character and then its five rows, with one digit in base 32 for each row. Most are three dots wide.
 */
const VARIANTS =
  `A75755 A25755 B65656 B65757 C74447 C34443 D65556 E74747 E74647 F74744 F74644 G74557 G34553 I72227 I22222
  J11157 J11152 K55655 M57755 N75555 N57775 O75557 O25552 P75744 P65644 Q75571 Q25563 R75655 R65655 S74717 S34216 U55557
  V55552 W55775 X55255 Y55222 Y55722 Z71247 075557 025552 126227 122222 162222 271747 261247 371717 361216 455711 574717
  574616 674757 634757 771111 771222 875757 825252 975717 975711 .00002 ,00024 ,00022 :02020 ;02024 -00700
  +02720 /11244 \\44211 _00007 '22000 ?71202 ?61202 %51245 *52500 ^25000 #57575 =07070 °25200
  Aehvhh Buhuhu Duhhhu Gfgjhf Khisih Puhugg Qehlid Ruhuih Sfge1u 0ehhhe 14s44v 1c444f 2u1egv 3u1e1u 4iiiv2 455571
  5vgu1u 6eguhe 7v1244 8ehehe 9ehf1e`.split(/\s+/);

/** The lit dots stretched to fill a cell, so that narrow letters can be compared with wide ones. */
function stretched(bitmap: Bitmap): Glyph {
  const { x: left = 0, y: top = 0, width = 0, height = 0 } = inkBox([bitmap]) ?? {};
  // Three dots become five by lighting the gaps between lit neighbours, which keeps strokes thin.
  const places = (dot: number, size: number): number[] => {
    if (size === 3) return [Math.floor(dot / 2), Math.ceil(dot / 2)];
    const inner = Math.min(size - 1, 1 + Math.floor(((dot - 0.5) * (size - 2)) / 3));
    return [dot === 0 ? 0 : dot === ROWS - 1 ? size - 1 : inner];
  };
  // A single upright stroke stays thin, or any solid block would pass for an I.
  const isInked = (x: number, y: number): boolean =>
    places(x, width).every((across) => places(y, height).every((down) => inkAt(bitmap, left + across, top + down)));
  return drawGlyph((x, y) => (width !== 1 || x === COLUMNS >> 1) && isInked(x, y));
}

export const bitmapOfGlyph = (glyph: Glyph): Bitmap => drawBitmap(COLUMNS, ROWS, (x, y) => isLit(glyph, x, y));
const dotsBetween = (a: Glyph, b: Glyph): number => litIn(a.map((row, y) => row ^ (b[y] ?? 0)));

/** The usual shapes of a character. Small fonts often draw lower case as capitals, so those count too. */
function shapesOf(char: string): Bitmap[] {
  const capital = char.toUpperCase();
  const variants = VARIANTS.filter((word) => word[0] === capital).map((word) =>
    Array.from(word.slice(1), (row) => parseInt(row, 32)),
  );
  return [builtInGlyph(char), builtInGlyph(capital), ...variants].filter((shape) => !!shape).map(bitmapOfGlyph);
}

const stretchedShapes = new Map<string, Glyph[]>();

/** In how many dots a stretched glyph differs from the nearest usual shape of a character. */
function distanceTo(glyph: Glyph, char: string): number {
  const shapes = stretchedShapes.get(char) ?? shapesOf(char).map(stretched);
  stretchedShapes.set(char, shapes);
  return smallest(shapes.map((shape) => dotsBetween(shape, glyph)));
}

/** Whether most of these drawings look like some letter or digit, whichever it is. */
export const areMostlyLetters = (bitmaps: readonly Bitmap[]): boolean =>
  most(bitmaps.slice(0, MAX_COMPARED).map(stretched), (glyph) =>
    Array.from(ALPHABETS.join('')).some((char) => distanceTo(glyph, char) <= CLOSE),
  );

/** A glyph as common misreadings would turn it: upside down, mirrored, or with every other row reversed as on an LED strip. */
function misreadings(glyph: Glyph): Glyph[] {
  const mirror = drawGlyph((x, y) => isLit(glyph, COLUMNS - 1 - x, y));
  const zigzags = [0, 1].map((odd) => glyph.map((row, y) => (y % 2 === odd ? (mirror[y] ?? 0) : row)));
  return [glyph.toReversed(), mirror, ...zigzags];
}

/** Stretching makes every small mark a solid block, so a sign is compared as it is drawn, moved by up to a row. */
function resemblesSign(bitmap: Bitmap, shape: Bitmap): boolean {
  const [lit, shapeLit] = [sum([...bitmap.dots]), sum([...shape.dots])];
  const dx = (inkBox([bitmap])?.x ?? 0) - (inkBox([shape])?.x ?? 0);
  const shared = (dy: number): number =>
    litIn(drawGlyph((x, y) => inkAt(shape, x, y) && inkAt(bitmap, x + dx, y + dy)));
  return [-1, 0, 1].some((dy) => lit + shapeLit - 2 * shared(dy) <= Math.min(CLOSE, shapeLit / CLOSE));
}

/** Whether a drawing looks like a character. One that the built-in font lacks cannot be checked, and so does not. */
export function resembles(bitmap: Bitmap, char: string): boolean {
  if (char.trim() === '' || !bitmap.dots.includes(1)) return char.trim() === '' && !bitmap.dots.includes(1);
  const alphabet = ALPHABETS.find((letters) => letters.includes(char));
  if (!alphabet) return shapesOf(char).some((shape) => resemblesSign(bitmap, shape));
  const glyph = stretched(bitmap);
  const distance = distanceTo(glyph, char);
  const rivals = Array.from(alphabet, (other) => distanceTo(glyph, other));
  return (
    distance <= smallest([RECOGNISABLE, ...rivals, ...misreadings(glyph).map((other) => distanceTo(other, char) + 1)])
  );
}

export interface Likeness {
  /** How many drawings are labelled as a letter or digit, and how many of those look like it. */
  readonly letters: number;
  readonly alike: number;
  /** In how many dots each differs from the built-in one, on average. */
  readonly distance: number;
}

export function likenessOf(drawings: readonly Drawing[]): Likeness {
  const drawn = drawings.filter(
    ({ bitmap, chars }) => /^[A-Za-z\d]$/.test(chars?.[0] ?? '') && bitmap.dots.includes(1),
  );
  const letters = drawn.slice(0, MAX_COMPARED).map(({ bitmap, chars }) => [bitmap, chars?.[0] ?? ''] as const);
  const distance = sum(letters.map(([bitmap, char]) => distanceTo(stretched(bitmap), char))) / (letters.length || 1);
  return { letters: letters.length, alike: letters.filter((letter) => resembles(...letter)).length, distance };
}

/** Most of the letters, if there are any, look like their labels. */
export const isLegible = ({ letters, alike }: Likeness): boolean => letters === 0 || 2 * alike > letters;
