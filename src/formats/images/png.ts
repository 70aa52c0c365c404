import { inflateSync } from 'node:zlib';
import { PNG } from 'pngjs';
import { checkImageSize } from '../limits.js';
import { Canvas, playedDuration, type Disposal, type Raster } from './raster.js';

const SIGNATURE_BYTES = 8;
const DISPOSALS: readonly Disposal[] = ['keep', 'clear', 'restore'];

interface Chunk {
  readonly type: string;
  readonly data: Buffer;
}

function chunksIn(bytes: Buffer): Chunk[] {
  const chunks: Chunk[] = [];
  for (let start = SIGNATURE_BYTES; chunks.at(-1)?.type !== 'IEND';) {
    const end = start + 8 + (start + 4 <= bytes.length ? bytes.readUInt32BE(start) : 0);
    if (end + 4 > bytes.length) throw new Error('it is cut short');
    chunks.push({ type: bytes.toString('latin1', start + 4, start + 8), data: bytes.subarray(start + 8, end) });
    start = end + 4;
  }
  return chunks;
}

/** pngjs reads still images only, so each frame is handed to it as one. zlib's own checksum covers the pixels. */
function decodeFrame(bytes: Buffer, chunks: readonly Chunk[], size: Buffer, pixels: readonly Buffer[]): Buffer {
  const compressed = Buffer.concat(pixels);
  const [width, height] = [size.readUInt32BE(0), size.readUInt32BE(4)];
  // pngjs would inflate an interlaced image without a limit.
  inflateSync(compressed, { maxOutputLength: (width * 8 + 8) * (height + 8) });
  const parts = [
    ...chunks.map(({ type, data }) => ({
      type,
      data: type === 'IHDR' ? Buffer.concat([size, data.subarray(8)]) : data,
    })),
    { type: 'IDAT', data: compressed },
    { type: 'IEND', data: Buffer.alloc(0) },
  ].flatMap(({ type, data }) => {
    const head = Buffer.from(`size${type}`, 'latin1');
    head.writeUInt32BE(data.length);
    return [head, data, Buffer.alloc(4)];
  });
  return PNG.sync.read(Buffer.concat([bytes.subarray(0, SIGNATURE_BYTES), ...parts]), { checkCRC: false }).data;
}

/** A PNG, still or animated. */
export function decodePng(bytes: Buffer, file: string): Raster {
  if (bytes.toString('latin1', 12, 16) !== 'IHDR' || bytes.length < 24) throw new Error('it has no header');
  const size = bytes.subarray(16, 24);
  const [width, height] = [size.readUInt32BE(0), size.readUInt32BE(4)];
  checkImageSize(file, width, height);
  const chunks = chunksIn(bytes);
  const colours = ['IHDR', 'PLTE', 'tRNS'].flatMap((wanted) => chunks.find(({ type }) => type === wanted) ?? []);
  const still: Buffer[] = [];
  const animated: { control: Buffer; pixels: Buffer[] }[] = [];
  for (const { type, data } of chunks) {
    if (type === 'fcTL') animated.push({ control: data, pixels: [] });
    if (type === 'IDAT') (animated.at(-1)?.pixels ?? still).push(data);
    if (type === 'fdAT') animated.at(-1)?.pixels.push(data.subarray(4));
  }
  checkImageSize(file, width, height, Math.max(1, animated.length));
  return {
    width,
    height,
    *frames() {
      if (animated.length === 0) yield { rgba: decodeFrame(bytes, colours, size, still) };
      const canvas = new Canvas(width, height);
      for (const { control, pixels } of animated) {
        const field = (offset: number): number => control.readUInt32BE(offset);
        const box = { width: field(4), height: field(8), x: field(12), y: field(16) };
        canvas.prepare(box, DISPOSALS[control.readUInt8(24)] ?? 'keep');
        canvas.paste(box, decodeFrame(bytes, colours, control.subarray(4, 12), pixels), control.readUInt8(25) === 1);
        yield {
          rgba: canvas.rgba,
          duration: playedDuration((control.readUInt16BE(20) * 1000) / (control.readUInt16BE(22) || 100)),
        };
      }
    },
  };
}
