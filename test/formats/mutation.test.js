import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { decodeText } from '../../src/formats/text/encoding.ts';
import { parseHexWords } from '../../src/formats/words/index.ts';
import { decodeCapture, loadSettings, openDisplay, readFont, ScdError } from '../../src/index.ts';
import { readPicture } from '../../src/formats/glyphs/read-picture.ts';
import { layOutPicture } from '../../src/graphics/picture.ts';
import { bytes, file } from '../support/helpers.js';
import { ART, BDF, C_ARRAY, CSV, GFX, MAKECODE, PYTHON, XBM, XPM, YAFF } from '../support/samples.js';
import { bmp, gif, greyPng, L, otf, png, psf, T } from '../support/samples.js';
import { asSaleaeCsv, asSigrokCsv, asVcd, drive } from '../support/waves.js';

const PIECES = [
  '\n',
  ' ',
  '-',
  '9999999999',
  '{',
  '}',
  '/*',
  ':',
  '#',
  '$end',
  '\0',
  ',',
  '"',
  'frame',
  '\ufeff',
  '1e400',
  'U+FFFFFF',
  '[',
  ')',
  '`',
  "'",
  '\\',
  '*9',
  '+',
  '=',
  '0.5',
  '\n```\n',
];
const edit = fc.record({
  at: fc.nat(9999),
  remove: fc.oneof(fc.constantFrom(0, 1, 1), fc.nat(40)),
  insert: fc.oneof(
    fc.constantFrom(...PIECES).map((piece) => Buffer.from(piece)),
    fc.uint8Array({ maxLength: 2 }),
  ),
});
const mutated = (sample) =>
  fc.array(fc.noBias(edit), { minLength: 1, maxLength: 4 }).map((edits) =>
    edits.reduce((content, { at, remove, insert }) => {
      const place = at % (content.length + 1);
      return Buffer.concat([
        content.subarray(0, place),
        insert,
        content.subarray(place + (remove === 1 ? insert.length : remove)),
      ]);
    }, Buffer.from(sample)),
  );

const cleanly = (action) => action().catch((error) => expect(error).toBeInstanceOf(ScdError));
async function asGlyphs(content) {
  const path = file('input', content);
  await cleanly(() => readFont(path, { onNote: () => undefined }));
  await cleanly(async () =>
    layOutPicture(await readPicture(path), { cells: 4, vertical: false }, { speed: 4 }).frame(0),
  );
}
const asCapture = (content) => cleanly(() => decodeCapture(file('input', content)));
async function asConfig(content) {
  file('config/scd/config.json', content);
  await cleanly(async () =>
    openDisplay({ ...(await loadSettings({ profile: 'a' })).settings, dryRun: true, lazy: true }),
  );
}

const ROWS = ['#..#.#', '.##..#', '#....#', '##.#..', '..####'];
const FRAMES = [{ rows: ROWS }, { rows: ['#.', '.#'], x: 1, y: 1 }];
const EDGES = drive(bytes('B0 1F 20'));

it.each([
  ['glyph art', `frame 20ms\n${ART}\nX\n  # #\n\n ###\n`, asGlyphs],
  ['a C array', C_ARRAY, asGlyphs],
  ['bare hex', 'A: 04 2A 5F 71 91\n1E 29 4E 69 9E B\n', asGlyphs],
  ['Python', PYTHON, asGlyphs],
  ['MakeCode', MAKECODE, asGlyphs],
  ['JSON', '{"glyphs": [{"char": "L", "offset": 1, "rows": [[1,0,0],[1,0,0],[1,1,1]]}, {"A": "0x1F"}]}', asGlyphs],
  ['CSV', CSV, asGlyphs],
  ['GFX', GFX, asGlyphs],
  ['XBM', XBM, asGlyphs],
  ['XPM', XPM, asGlyphs],
  ['PSF 1', psf(1), asGlyphs],
  ['PSF 2', psf(2), asGlyphs],
  ['OpenType', otf({ L, T }), asGlyphs],
  ['BMP', bmp(ROWS, 1), asGlyphs],
  ['OS/2 BMP', bmp(ROWS, 24, { core: true }), asGlyphs],
  ['BDF', BDF, asGlyphs],
  ['YAFF', YAFF, asGlyphs],
  ['plain PBM', 'P1\n# c\n3 2\n1 0 1\n010\n', asGlyphs],
  ['raw PPM', 'P6 2 1 255\nabcdef', asGlyphs],
  ['PNG', png(ROWS), asGlyphs],
  ['animated PNG', greyPng(FRAMES), asGlyphs],
  ['GIF', gif(FRAMES), asGlyphs],
  [
    'raw words',
    'w[] = {0xC0, /* a */ 0xF1}; // b\n\\xB0 1Fh\n',
    (content) => cleanly(async () => parseHexWords(decodeText(content), 'f')),
  ],
  ['VCD', asVcd(EDGES), asCapture],
  ['sigrok CSV', asSigrokCsv(EDGES, 250), asCapture],
  ['Saleae CSV', asSaleaeCsv(EDGES, 100), asCapture],
  [
    'settings',
    '{"version": 1, "part": "scdv", // c\n"load": [8, 7], "profiles": {"a": {"rotate": 90, "font": []}}}',
    asConfig,
  ],
])('damaged %s gives a result or a clean error, and prints nothing', async (_, sample, read) => {
  const log = vi.spyOn(console, 'log');
  await fc.assert(
    fc.asyncProperty(mutated(sample), async (content) => void (await read(content))),
    { numRuns: Number(process.env.MUTATIONS ?? 100) },
  );
  expect(log).not.toHaveBeenCalled();
});
