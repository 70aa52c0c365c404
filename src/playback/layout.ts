import { inputError } from '../base/errors.js';
import { numberIn } from '../base/numbers.js';
import { oneOf, plural } from '../base/wording.js';
import { BLANK, type Glyph } from '../chip/glyph.js';
import { builtInGlyph } from '../font/built-in.js';
import type { Font } from '../font/font.js';
import { cutsNumber, squeezeNumbers } from '../font/numbers.js';
import { align, ALIGNMENTS, still, type Animation, type Shape } from '../graphics/frame.js';
import { marquee, pan, proportionalStrip, spacedStrip, STEPS } from '../graphics/scroll.js';
import { DIRECTIONS, OVERFLOWS, speedOf, type Region, type ScrollOptions, type WriteOptions } from './options.js';

/** The room that a region gives: `width` cells, or else all the cells from `at` to the end. */
export function roomAt({ cells, vertical }: Shape, { at, width }: Region): Shape {
  const left = cells - numberIn('digit for --at', at ?? 0, { min: 0, max: cells - 1, whole: true });
  const what = at ? `--width from digit ${at}` : '--width';
  return { cells: numberIn(what, width ?? left, { min: 1, max: left, whole: true }), vertical };
}

/** Whether short text or a short picture is padded with blanks to its room. It is, unless `at` is given without `width`. */
export const fillsRoom = ({ at, width }: Region): boolean => at === undefined || width !== undefined;

/** What a program gave as text. A number is shown as JavaScript prints it. */
export function asText(value: unknown): string {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint') return String(value);
  throw inputError(
    `The text is ${value === null ? 'null' : `of type ${typeof value}`}, which cannot be shown.`,
    'Give a string or a number.',
  );
}

/** What laying text out needs, besides the text and its options. */
export interface TextContext {
  readonly font: Font;
  readonly room: Shape;
  readonly onNote: (note: string) => void;
}

/**
 * Renders text, reports its notes, and lays it out in its room.
 * Text that is too long stands still if narrow digits make it fit. Otherwise it scrolls, and rests on its beginning.
 */
export function layOutWrite(text: string, options: WriteOptions, { font, room, onNote }: TextContext): Animation {
  const rendered = font.render(text, options);
  const { glyphs, notes } = rendered;
  for (const note of notes) onNote(note);
  const overflow = oneOf('overflow', options.overflow ?? 'scroll', OVERFLOWS);
  const alignment = options.align && oneOf('alignment', options.align, ALIGNMENTS);
  const speed = speedOf(options);
  if (glyphs.length <= room.cells) {
    const padded = fillsRoom(options) || alignment !== undefined || glyphs.length === 0;
    return still(padded ? align(glyphs, room.cells, alignment) : glyphs);
  }
  if (overflow === 'error') {
    throw inputError(
      `The text has ${plural(glyphs.length, 'character')}, and there is room for ${room.cells}.`,
      'Shorten it, or use --overflow scroll or clip.',
    );
  }
  if (overflow === 'clip') {
    onNote(`Text is cut to ${plural(room.cells, 'character')}.`);
    return still(align(glyphs, room.cells));
  }
  const squeezed = font.hasOwnDigits ? glyphs : squeezeNumbers(rendered);
  if (squeezed.length <= room.cells) return still(align(squeezed, room.cells, alignment));
  const resting = glyphs.slice(0, room.cells);
  if (cutsNumber(rendered, room.cells)) resting[room.cells - 1] = builtInGlyph('…') ?? BLANK;
  return pan(spacedStrip(glyphs, room.vertical), room, { speed, step: 'column' }, resting);
}

/** Lays glyphs out to scroll in at one edge and out at the other. */
export function layOutScroll(glyphs: readonly Glyph[], shape: Shape, options: ScrollOptions): Animation {
  const direction = oneOf('direction', options.direction ?? 'left', DIRECTIONS);
  if (!shape.vertical && (direction === 'up' || direction === 'down')) {
    throw inputError(`A horizontal display cannot scroll ${direction}.`, 'Use --direction left or right.');
  }
  const step = oneOf('step', options.by ?? 'column', STEPS);
  if (options.proportional && step === 'character') {
    throw inputError(
      'Proportional text cannot move a character at a time.',
      'Leave out --proportional or --by character.',
    );
  }
  const strip = (options.proportional ? proportionalStrip : spacedStrip)(glyphs, shape.vertical);
  return marquee(strip, shape, {
    speed: speedOf(options),
    step,
    backwards: direction === 'right' || direction === 'down',
  });
}
