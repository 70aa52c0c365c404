import { inputError, ScdError } from '../base/errors.js';

export const MAX_FILE_BYTES = 8 * 1024 * 1024;
export const MAX_HEX_BYTES = 1024 * 1024;
export const MAX_FRAMES = 10_000;
const MAX_GLYPHS = 20_000;
const MAX_GLYPH_TEXT_BYTES = 2 * 1024 * 1024;
const MAX_GLYPH_TEXT_LINES = 200_000;
/** Enough for the largest number of glyphs, written as a C array of eight rows each. */
const MAX_TOKENS = 400_000;
const MAX_NESTING = 100;
export const MAX_GLYPH_SIDE = 256;
const MAX_IMAGE_PIXELS = 2048 * 2048;
const MAX_ANIMATION_PIXELS = 16 * MAX_IMAGE_PIXELS;

/** Input past a limit. Readers that skip a faulty part of a file and go on must not go on after this. */
export class LimitError extends ScdError {}

function check(isOver: boolean, cause: string, fix = 'Split it.'): void {
  if (isOver) throw new LimitError('input', cause, fix);
}

export const formatBytes = (bytes: number): string => `${bytes / 1024 / 1024} MiB`;

/** Call before decoding or allocating. */
export function checkImageSize(file: string, width: number, height: number, frames = 1): void {
  const fix = 'A display is five dots high: scale it down, or cut it short, in an image editor.';
  const [size, pixels] = [`${width}x${height}`, width * height];
  if (!(width > 0 && height > 0 && frames > 0))
    throw inputError(`${file} holds no pixels.`, 'Save it again from an image editor.');
  check(pixels > MAX_IMAGE_PIXELS, `${file} is ${size}, over the limit of ${MAX_IMAGE_PIXELS} pixels.`, fix);
  check(frames > MAX_FRAMES, `${file} has more than the limit of ${MAX_FRAMES} frames.`, fix);
  const cause = `${file} has ${frames} frames of ${size}, over the limit of ${MAX_ANIMATION_PIXELS} pixels in all.`;
  check(pixels * frames > MAX_ANIMATION_PIXELS, cause, fix);
}

export const checkGlyphCount = (file: string, count: number): void =>
  check(count > MAX_GLYPHS, `${file} has more than the limit of ${MAX_GLYPHS} glyphs.`, 'Split it, or check --cell.');

export const checkTokenCount = (file: string, count: number): void =>
  check(count > MAX_TOKENS, `${file} has more than the limit of ${MAX_TOKENS} values, words and marks.`);

export function checkNesting(file: string, line: number, depth: number): void {
  const cause = `${file}:${line}: Brackets nest past the limit of ${MAX_NESTING}.`;
  check(depth > MAX_NESTING, cause, 'Check that each is closed.');
}

/** For a font format in which a small file can declare huge glyphs. */
export function checkGlyphDots(file: string, dots: number): void {
  const cause = `The glyphs of ${file} are over the limit of ${MAX_IMAGE_PIXELS} dots in all.`;
  check(dots > MAX_IMAGE_PIXELS, cause, 'Use a smaller font.');
}

/** `where` is a file, or a file and line. */
export function checkGlyphSide(where: string, side: number): void {
  const cause = `${where}: A glyph is over the limit of ${MAX_GLYPH_SIDE} dots a side.`;
  check(!(side <= MAX_GLYPH_SIDE), cause, 'Use a smaller font.');
}

/** For a glyph file or font that is text. Call before parsing. */
export function checkGlyphText(file: string, text: string): void {
  const over = (limit: string): string => `${file} is over the limit of ${limit} for a text file of glyphs.`;
  check(text.length > MAX_GLYPH_TEXT_BYTES, over(formatBytes(MAX_GLYPH_TEXT_BYTES)));
  const lines = text.split('\n', MAX_GLYPH_TEXT_LINES + 1).length;
  check(lines > MAX_GLYPH_TEXT_LINES, over(`${MAX_GLYPH_TEXT_LINES} lines`));
}
