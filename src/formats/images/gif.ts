import { GifReader } from 'omggif';
import { checkImageSize } from '../limits.js';
import { Canvas, playedDuration, type Disposal, type Raster } from './raster.js';

const DISPOSALS: readonly Disposal[] = ['keep', 'keep', 'clear', 'restore'];
const MAX_CODES = 4096;

/** omggif trusts its input: a bad code can loop it for ever, and a wrong length makes it print. This counts the pixels first. */
function checkCodes(bytes: Buffer, start: number, pixels: number): void {
  const rootBits = bytes[start] ?? 0;
  if (rootBits < 1 || rootBits > 8) throw new Error('its code size is wrong');
  const blocks: Buffer[] = [];
  for (let at = start + 1, size = bytes[at]; size; size = bytes[(at += size + 1)])
    blocks.push(bytes.subarray(at + 1, at + 1 + size));
  const data = Buffer.concat(blocks);
  const clear = 1 << rootBits;
  const lengths = new Uint16Array(MAX_CODES).fill(1, 0, clear);
  let [next, bits, previous, count] = [clear + 2, rootBits + 1, 0, 0];
  for (let position = 0; position + bits <= data.length * 8;) {
    const at = position >> 3;
    const code =
      (((data[at] ?? 0) | ((data[at + 1] ?? 0) << 8) | ((data[at + 2] ?? 0) << 16)) >> (position & 7)) &
      ((1 << bits) - 1);
    position += bits;
    if (code === clear + 1) break;
    if (code === clear) {
      [next, bits, previous] = [clear + 2, rootBits + 1, 0];
      continue;
    }
    if (code > next || (code === next && previous === 0)) throw new Error('its pixel data is corrupt');
    if (previous > 0 && next < MAX_CODES) {
      lengths[next++] = previous + 1;
      if (next >= 1 << bits && bits < 12) bits++;
    }
    count += previous = lengths[code] ?? 0;
  }
  if (count !== pixels) throw new Error('a frame has the wrong number of pixels');
}

export function decodeGif(bytes: Buffer, file: string): Raster {
  if (bytes.length < 13) throw new Error('it is cut short');
  checkImageSize(file, bytes.readUInt16LE(6), bytes.readUInt16LE(8));
  const reader = new GifReader(bytes);
  const { width, height } = reader;
  checkImageSize(file, width, height, reader.numFrames());
  return {
    width,
    height,
    *frames() {
      const canvas = new Canvas(width, height);
      for (let index = 0; index < reader.numFrames(); index++) {
        const frame = reader.frameInfo(index);
        canvas.prepare(frame, DISPOSALS[frame.disposal] ?? 'keep');
        checkCodes(bytes, frame.data_offset, frame.width * frame.height);
        reader.decodeAndBlitFrameRGBA(index, canvas.rgba);
        yield { rgba: canvas.rgba, duration: playedDuration(frame.delay * 10) };
      }
    },
  };
}
