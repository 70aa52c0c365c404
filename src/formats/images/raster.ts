import type { Box, Size } from '../../graphics/bitmap.js';

/** A decoded image. Its frames are made one at a time, since all together they could be large. */
export interface Raster extends Size {
  /** The format defines black as the drawing, as PBM does. */
  readonly blackIsInk?: boolean;
  /** Red, green, blue and alpha bytes, valid until the next frame. `duration` is in ms. */
  frames(): Iterable<{ readonly rgba: Uint8Array; readonly duration?: number | undefined }>;
}

/** Browsers play a frame that claims to last 10 ms or less for 100 ms, and authors rely on it. */
export const playedDuration = (ms: number): number => (ms > 10 ? ms : 100);

export type Disposal = 'keep' | 'clear' | 'restore';

/** Builds the frames of a GIF or an animated PNG, each of which is a patch on the one before. */
export class Canvas {
  readonly rgba: Uint8Array;
  private undo: (() => void) | undefined;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    this.rgba = new Uint8Array(width * height * 4);
  }

  /** Call before each patch. Disposes of the previous patch in the way it asked for, and records the disposal of this one. */
  prepare(box: Box, disposal: Disposal): void {
    if (box.x + box.width > this.width || box.y + box.height > this.height || box.width * box.height === 0) {
      throw new Error('a frame lies outside the image');
    }
    this.undo?.();
    const before = disposal === 'restore' ? this.rgba.slice() : undefined;
    this.undo = (): void => {
      if (before) this.rgba.set(before);
      for (let y = box.y; disposal === 'clear' && y < box.y + box.height; y++) {
        const start = (y * this.width + box.x) * 4;
        this.rgba.fill(0, start, start + box.width * 4);
      }
    };
  }

  /** Draws a patch. With `over`, its transparent pixels leave the canvas as it is. */
  paste(box: Box, patch: Uint8Array, over: boolean): void {
    for (let y = 0; y < box.height; y++) {
      for (let x = 0; x < box.width; x++) {
        const from = (y * box.width + x) * 4;
        if (over && (patch[from + 3] ?? 0) < 128) continue;
        const to = ((box.y + y) * this.width + box.x + x) * 4;
        for (let channel = 0; channel < 4; channel++) this.rgba[to + channel] = patch[from + channel] ?? 0;
      }
    }
  }
}
