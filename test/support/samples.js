// Small files of each kind, for the readers' tests to read, re-save and damage.
import { deflateSync, crc32 } from 'node:zlib';
import { GifWriter } from 'omggif';
import { PNG } from 'pngjs';

export const ART = `// Two glyphs
€ euro:
..###
.#...
####.
.#...
..###

F:
#####
#....
####.
#....
#....
`;

export const C_ARRAY = `#include <Arduino.h>
/* Letters,
   then an icon */
const uint8_t letters[][5] PROGMEM = {
  {0x1F, 0x30, 0x5E, 0x70, 0x90}, // 0x46 'F'
  {7, 8, 30, 8, 7},               /* € */
};
byte bell[5] = {B00100, B01110, B01110, B11111, B00100};
`;

const bdfGlyph = (name, code, box, rows) =>
  `STARTCHAR ${name}\nENCODING ${code}\nBBX ${box}\nBITMAP\n${rows.replaceAll(' ', '\n')}\nENDCHAR\n`;
export const BDF = `STARTFONT 2.1\nCOMMENT €\nFONTBOUNDINGBOX 3 6 0 -1\nCHARS 5\n${[
  bdfGlyph('T', 84, '3 5 0 0', 'E0 40 40 40 40'),
  bdfGlyph('period', 46, '1 1 1 0', '80'),
  bdfGlyph('hyphen', 45, '3 1 0 2', 'E0'),
  bdfGlyph('y', 121, '3 3 0 -1', 'A0 40 80'),
  bdfGlyph('Euro', 8364, '1 6 1 -1', '80 80 80 80 80 80'),
].join('')}ENDFONT\n`;

export const YAFF = `# A test font
name: Tiny €
notice:
    Two lines
    of text.
shift-up: -1
u+0054:
0x54:
    @@@
    .@.
    .@.
    .@.
    .@.
    ...

'.':
    @

    left-bearing: 1
    shift-up: 1
0x2d:
"hyphen":
    @@@

    shift-up: 3
y:
    @.@
    .@.
    @..
u+20ac:
    @
    @
    @
    @
    @
    @
empty:
    -
`;

export const [BLACK, WHITE, CLEAR] = [
  [0, 0, 0, 255],
  [255, 255, 255, 255],
  [0, 0, 0, 0],
];

export function png(rows, ink = BLACK, paper = WHITE) {
  const image = new PNG({ width: rows[0].length, height: rows.length });
  image.data.set([...rows.join('')].flatMap((dot) => (dot === '#' ? ink : paper)));
  return PNG.sync.write(image);
}

/** Frames are `{ rows, x, y, delay, disposal }`; a space is transparent. */
export function gif(frames) {
  const bytes = [];
  const writer = new GifWriter(bytes, frames[0].rows[0].length, frames[0].rows.length, {
    palette: [0xffffff, 0, 0xff00ff, 0],
  });
  for (const { rows, x = 0, y = 0, ...options } of frames) {
    writer.addFrame(
      x,
      y,
      rows[0].length,
      rows.length,
      [...rows.join('')].map((dot) => '.# '.indexOf(dot)),
      { transparent: 2, ...options },
    );
  }
  return Buffer.from(bytes.slice(0, writer.end()));
}

const words = (...values) =>
  Buffer.from(values.flatMap((value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff)));
function chunk(type, ...parts) {
  const body = Buffer.concat([Buffer.from(type), ...parts]);
  return Buffer.concat([words(body.length - 4), body, words(crc32(body))]);
}

/** An 8-bit grey PNG, animated if it has several frames. `size` overrides what its header claims. */
export function greyPng(frames, size = [frames[0].rows[0].length, frames[0].rows.length]) {
  const pixels = (rows) =>
    deflateSync(Buffer.from(rows.flatMap((row) => [0, ...[...row].map((dot) => (dot === '#' ? 0 : 255))])));
  const body = frames.flatMap(({ rows, x = 0, y = 0, ms = 100 }, index) => [
    ...(frames.length > 1
      ? [
          chunk(
            'fcTL',
            words(Math.max(0, 2 * index - 1), rows[0].length, rows.length, x, y, (ms << 16) | 1000),
            Buffer.of(0, 0),
          ),
        ]
      : []),
    index === 0 ? chunk('IDAT', pixels(rows)) : chunk('fdAT', words(2 * index), pixels(rows)),
  ]);
  const control = frames.length > 1 ? [chunk('acTL', words(frames.length, 0))] : [];
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', words(...size), Buffer.of(8, 0, 0, 0, 0)),
    ...control,
    ...body,
    chunk('IEND'),
  ]);
}
