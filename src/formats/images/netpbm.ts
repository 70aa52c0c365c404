import { checkImageSize } from '../limits.js';
import type { Raster } from './raster.js';

/** Reads the numbers of a header or of a plain file, past spaces and comments. */
class Numbers {
  private readonly pattern = /#[^\r\n]*|\s+|(\d)(\d{0,9})/y;

  constructor(
    private readonly text: string,
    public position: number,
  ) {}

  /** Plain PBM needs no space between its digits. */
  next(oneDigit = false): number {
    for (;;) {
      this.pattern.lastIndex = this.position;
      const found = this.pattern.exec(this.text);
      if (!found) {
        const line = this.text.slice(0, this.position).split('\n').length;
        throw new Error(
          this.position >= this.text.length ? 'it is cut short' : `line ${line} has something that is not a number`,
        );
      }
      this.position = oneDigit && found[1] ? found.index + 1 : this.pattern.lastIndex;
      if (found[1]) return Number(oneDigit ? found[1] : found[0]);
    }
  }
}

/** Decodes PBM (black and white), PGM (grey) and PPM (colour), each in its plain and its raw form. */
export function decodeNetpbm(bytes: Buffer, file: string): Raster {
  const kind = Number(bytes.toString('latin1', 1, 2));
  const isRaw = kind > 3;
  const isBitmap = kind % 3 === 1;
  const channels = kind % 3 === 0 ? 3 : 1;
  const numbers = new Numbers(bytes.toString('latin1'), 2);
  const [width, height] = [numbers.next(), numbers.next()];
  checkImageSize(file, width, height);
  const max = isBitmap ? 1 : numbers.next();
  const sampleBytes = max > 255 ? 2 : 1;
  const rowBytes = isBitmap ? Math.ceil(width / 8) : width * channels * sampleBytes;
  const afterCrlf =
    bytes.toString('latin1', numbers.position, numbers.position + 2) === '\r\n' &&
    bytes.length - numbers.position - 2 === rowBytes * height;
  const data = bytes.subarray(numbers.position + (afterCrlf ? 2 : 1));
  if (data.length < (isRaw ? rowBytes : width) * height) throw new Error('it is cut short');
  const sample = (x: number, y: number, channel: number): number => {
    if (!isRaw) return numbers.next(isBitmap);
    if (isBitmap) return (data.readUInt8(y * rowBytes + (x >> 3)) >> (7 - (x & 7))) & 1;
    return data.readUIntBE(y * rowBytes + (x * channels + channel) * sampleBytes, sampleBytes);
  };
  const rgba = new Uint8Array(width * height * 4).fill(255);
  for (let index = 0; index < width * height; index++) {
    for (let channel = 0; channel < channels; channel++) {
      const value = sample(index % width, Math.floor(index / width), channel);
      if (value > max) throw new Error(`it has a pixel of ${value}, over its maximum of ${max}`);
      // In a PBM, 1 is black.
      rgba.fill(255 * (isBitmap ? 1 - value : value / max), index * 4 + channel, index * 4 + 3);
    }
  }
  return { width, height, blackIsInk: isBitmap, frames: () => [{ rgba }] };
}
