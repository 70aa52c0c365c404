import { checkImageSize } from '../limits.js';
import type { Raster } from './raster.js';

const TOKEN = /#[^\r\n]*|\s+|(\d)\d{0,9}/y;

/** Decodes PBM (black and white), PGM (grey) and PPM (colour), each in its plain and its raw form. */
export function decodeNetpbm(bytes: Buffer, file: string): Raster {
  const kind = Number(bytes.toString('latin1', 1, 2));
  const isRaw = kind > 3;
  const isBitmap = kind % 3 === 1;
  const channels = kind % 3 === 0 ? 3 : 1;
  const text = bytes.toString('latin1');
  let position = 2;
  /** Reads the next number, past spaces and comments. Plain PBM needs no space between its digits. */
  const next = (oneDigit = false): number => {
    for (;;) {
      TOKEN.lastIndex = position;
      const [whole, digit] = TOKEN.exec(text) ?? [];
      if (position >= text.length) throw new Error('it is cut short');
      if (!whole)
        throw new Error(`line ${text.slice(0, position).split('\n').length} has something that is not a number`);
      const token = oneDigit ? (digit ?? whole) : whole;
      position += token.length;
      if (digit) return Number(token);
    }
  };
  const [width, height] = [next(), next()];
  checkImageSize(file, width, height);
  const max = isBitmap ? 1 : next();
  const sampleBytes = max > 255 ? 2 : 1;
  const rowBytes = isBitmap ? Math.ceil(width / 8) : width * channels * sampleBytes;
  const afterCrlf = text.startsWith('\r\n', position) && bytes.length - position - 2 === rowBytes * height;
  const data = bytes.subarray(position + (afterCrlf ? 2 : 1));
  if (data.length < (isRaw ? rowBytes : width) * height) throw new Error('it is cut short');
  const sample = (x: number, y: number, channel: number): number => {
    if (!isRaw) return next(isBitmap);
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
