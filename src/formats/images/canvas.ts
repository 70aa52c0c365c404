import type { Box } from '../../graphics/bitmap.js';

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

  /** Takes the last patch away as it asked, and notes how to take away the next. */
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

  /** `over`: the patch's transparent pixels let the canvas show through. */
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
