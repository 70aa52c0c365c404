export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A drawing of any size. */
export interface Bitmap extends Size {
  /** Row by row; 1 is ink. */
  readonly dots: Uint8Array;
}

export interface Box extends Size {
  readonly x: number;
  readonly y: number;
}

/** There is no ink outside a bitmap. */
export const inkAt = ({ width, height, dots }: Bitmap, x: number, y: number): boolean =>
  x >= 0 && x < width && y >= 0 && y < height && dots[y * width + x] === 1;

export function drawBitmap(width: number, height: number, ink: (x: number, y: number) => boolean): Bitmap {
  const dots = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) if (ink(x, y)) dots[y * width + x] = 1;
  return { width, height, dots };
}

export const crop = (bitmap: Bitmap, box: Box): Bitmap =>
  drawBitmap(box.width, box.height, (x, y) => inkAt(bitmap, box.x + x, box.y + y));

export const mirrored = (bitmap: Bitmap): Bitmap =>
  drawBitmap(bitmap.width, bitmap.height, (x, y) => inkAt(bitmap, bitmap.width - 1 - x, y));

export const transposed = (bitmap: Bitmap): Bitmap =>
  drawBitmap(bitmap.height, bitmap.width, (x, y) => inkAt(bitmap, y, x));

/** The smallest box around the ink of all the bitmaps, if they have any. */
export function inkBox(bitmaps: readonly Bitmap[]): Box | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, -1, -1];
  for (const { width, dots } of bitmaps) {
    for (let index = dots.indexOf(1); index >= 0; index = dots.indexOf(1, index + 1)) {
      const x = index % width;
      const y = (index - x) / width;
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = Math.max(bottom, y);
    }
  }
  return right < 0 ? undefined : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

/** Just under half, so that a thin stroke that straddles two dots is not lost from both. */
const INK_SHARE = 0.4;

/** Shrinks a box of a bitmap. A dot is lit when enough of the area that it stands for is ink. */
export function shrink(bitmap: Bitmap, box: Box, width: number, height: number): Bitmap {
  const span = (index: number, from: number, to: number): [number, number] => {
    const start = Math.floor((index * from) / to);
    return [start, Math.max(start + 1, Math.floor(((index + 1) * from) / to))];
  };
  return drawBitmap(width, height, (column, row) => {
    const [left, right] = span(column, box.width, width);
    const [top, bottom] = span(row, box.height, height);
    let ink = 0;
    for (let y = top; y < bottom; y++)
      for (let x = left; x < right; x++) if (inkAt(bitmap, box.x + x, box.y + y)) ink++;
    return ink >= INK_SHARE * (right - left) * (bottom - top);
  });
}
