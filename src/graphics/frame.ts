import { inputError } from '../base/errors.js';
import { repeat } from '../base/lists.js';
import { BLANK, COLUMNS, drawGlyph, FULL_ROW, ROWS, type Glyph } from '../chip/glyph.js';

/** A picture as a person sees it: one upright glyph a cell, in reading order. */
export type Frame = readonly Glyph[];

/** The cells that a frame fills. */
export interface Shape {
  readonly cells: number;
  /** The cells run top to bottom. */
  readonly vertical: boolean;
}

/** Frames in time. They are made on demand, so that a late one can be skipped. */
export interface Animation {
  readonly frames: number;
  frame(index: number): Frame;
  /** How long a frame stays, in ms. */
  duration(index: number): number;
}

export const ALIGNMENTS = ['left', 'center', 'right'] as const;
export type Alignment = (typeof ALIGNMENTS)[number];

export const still = (frame: Frame): Animation => ({ frames: 1, frame: () => frame, duration: () => 0 });

/** Pads or cuts glyphs to a number of cells. What is cut is what the alignment points away from. */
export function align(glyphs: readonly Glyph[], cells: number, alignment: Alignment = 'left'): Frame {
  const spare = cells - glyphs.length;
  const before = { left: 0, center: Math.trunc(spare / 2), right: spare }[alignment];
  return repeat(BLANK, cells).map((blank, cell) => glyphs[cell - before] ?? blank);
}

/** A bar that grows from the left, or from the bottom. Only 0 is empty and only 100 is full. */
export function barFrame(percent: number, { cells, vertical }: Shape): Frame {
  const steps = cells * COLUMNS;
  const rounded = Math.round((percent / 100) * steps);
  const length = percent > 0 && percent < 100 ? Math.min(Math.max(rounded, 1), steps - 1) : rounded;
  return repeat(BLANK, cells).map((_, cell) =>
    drawGlyph((x, y) => (vertical ? steps - 1 - (cell * ROWS + y) : cell * COLUMNS + x) < length),
  );
}

/** A row value over 31 would spill into the word's opcode. */
export function checkFrame(frame: Frame): void {
  const bad = frame.findIndex((glyph) => glyph.length !== ROWS || glyph.some((row) => row !== (row & FULL_ROW)));
  if (bad >= 0) throw inputError(`Cell ${bad} of the frame is not a glyph.`, 'A glyph is five numbers from 0 to 31.');
}
