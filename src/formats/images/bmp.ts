import { decode } from 'bmp-ts';
import { checkImageSize } from '../limits.js';
import type { Raster } from './raster.js';

const FILE_HEADER_BYTES = 14;
const CORE_HEADER_BYTES = 12;
const INFO_HEADER_BYTES = 40;
const [RLE4, BIT_FIELDS, ALPHA_BIT_FIELDS] = [2, 3, 6];

/** bmp-ts does not read OS/2's short header, so it gets the same image under Windows' header. */
function withInfoHeader(bytes: Buffer): Buffer {
  const start = bytes.readUInt32LE(10);
  const palette = bytes.subarray(FILE_HEADER_BYTES + CORE_HEADER_BYTES, start).subarray(0, 3 * 256);
  const colours = Math.floor(palette.length / 3);
  const head = Buffer.alloc(FILE_HEADER_BYTES + INFO_HEADER_BYTES + 4 * colours);
  head.write('BM');
  [head.length, INFO_HEADER_BYTES, bytes.readUInt16LE(18), bytes.readUInt16LE(20), bytes.readUInt32LE(22)].forEach(
    (value, index) => head.writeUInt32LE(value, 10 + 4 * index),
  );
  head.writeUInt32LE(colours, 46);
  for (let colour = 0; colour < colours; colour++) palette.copy(head, 54 + 4 * colour, 3 * colour, 3 * colour + 3);
  return Buffer.concat([head, bytes.subarray(start)]);
}

export function decodeBmp(original: Buffer, file: string): Raster {
  if (original.length < 30) throw new Error('it is cut short');
  const bytes = Buffer.from(original[FILE_HEADER_BYTES] === CORE_HEADER_BYTES ? withInfoHeader(original) : original);
  if (bytes.length < FILE_HEADER_BYTES + INFO_HEADER_BYTES) throw new Error('it is cut short');
  const [width, height] = [bytes.readInt32LE(18), Math.abs(bytes.readInt32LE(22))];
  checkImageSize(file, width, height);
  const [depth, compression] = [bytes.readUInt16LE(28), bytes.readUInt32LE(30)];
  const hasMasks = compression === BIT_FIELDS || compression === ALPHA_BIT_FIELDS;
  if (compression > RLE4 && !hasMasks) throw new Error('its compression is of an unknown kind');
  if (bytes.readUInt32LE(46) > bytes.length) throw new Error('it is cut short');
  // A long header's colour masks count only with bit fields, but bmp-ts always uses them.
  if (!hasMasks && bytes.readUInt32LE(FILE_HEADER_BYTES) > INFO_HEADER_BYTES && bytes.length >= 66) {
    const masks = depth === 16 ? [0x7c00, 0x3e0, 0x1f] : [0xff0000, 0xff00, 0xff];
    masks.forEach((mask, index) => bytes.writeUInt32LE(mask, 54 + 4 * index));
  }
  const rgba = decode(bytes, { toRGBA: true }).data;
  // An alpha of 0 everywhere means opaque: bmp-ts gives that for a depth with no alpha, and many programs write it.
  if (!rgba.some((value, index) => index % 4 === 3 && value > 0))
    for (let index = 3; index < rgba.length; index += 4) rgba[index] = 255;
  return { width, height, frames: () => [{ rgba }] };
}
