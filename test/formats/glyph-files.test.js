import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sideBySide } from '../../src/chip/glyph.ts';
import { builtInGlyphs } from '../../src/font/built-in.ts';
import { Font } from '../../src/font/font.ts';
import { parseHexWords } from '../../src/formats/words/index.ts';
import { FONT_FORMATS, formatFont, readFont } from '../../src/formats/glyphs/index.ts';
import { bytes, dots, file, needs, SAVED_AS, scratch } from '../support/helpers.js';
import { ART, BDF, C_ARRAY, CSV, GFX, MAKECODE, PYTHON, XBM, XPM, YAFF } from '../support/samples.js';

const font = (content, options) => readFont(file('f', content), options);
const F = [0b11111, 0b10000, 0b11110, 0b10000, 0b10000];
const lines = (text) => text.replaceAll('/', '\n');
const F_ART = lines('#####/#..../####./#..../#....');

describe('one glyph, as people type it', () => {
  it.each([
    F_ART,
    lines('XXXXX/X----/XXXX-/X----/X----'),
    lines('11111/10000/11110/10000/10000'),
    lines('*****/*/****/*/*'),
    lines('    █████/    █/    ████/    █/    █'),
    lines('@ @ @ @ @/@ . . . ./@ @ @ @ ./@ . . . ./@ . . . .'),
    lines('OOOOO/O..../OOOO./O..../O....'),
    lines('#####/#…./####./#…./#….'),
    '// one\n; two\n# and three\n##### // top\n#....\n  // between\n####.\n#....\n#....',
    `\x1b[31m${lines('●●●●●/●····/●●●●·/●····/●····')}\x1b[0m`,
    '1F 30 5E 70 90',
    'B0 1F 30 5E 70 90 F0',
    '1Fh, 10h, 1Eh, 10h, 10h',
    '31, 16, 30, 16, 16',
    '{0xF8, 0x80, 0xF0, 0x80, 0x80}',
    'byte f[8] = {\nB11111,\nB10000,\nB11110,\nB10000,\nB10000,\nB00000,\nB00000,\nB00000\n};',
    '#include <x.h>\nint pins[] = {2, 3};\nconst uint8_t f[5] PROGMEM = { 0b11111, 16, /* 9 */ 0x1E, 020, 16, };\nvoid setup() { delay(5); }',
  ])('%j', async (text) => expect((await font(text)).map(({ glyph }) => glyph)).toEqual([F]));

  it.each([
    ['0x1F 0x05 0x05 0x05 0x01', { columnMajor: true }],
    ['0x1F 0x14 0x14 0x14 0x10', { columnMajor: true, mirror: true }],
    ['0x1F 0x01 0x0F 0x01 0x01', { mirror: true }],
  ])('%j with %j', async (text, options) => expect((await font(text, options))[0].glyph).toEqual(F));

  it('may be drawn with spaces beside one that has marks', async () => {
    expect((await font(`F:\n${F_ART}\nsmile:\n X X\n\nX   X\n XXX\n`))[1].glyph).toEqual([0, 10, 0, 17, 14]);
  });

  it('keeps an empty row where spaces are the dark dots', async () => {
    expect((await font('!:\n  #\n  #\n  #\n\n  #\n'))[0].glyph).toEqual([4, 4, 4, 0, 4]);
  });
});

describe('labels', () => {
  it.each([
    ['F:', { char: 'F' }],
    ['X', { char: 'X' }],
    ['1', { char: '1' }],
    ['#:', { char: '#' }],
    [';:', { char: ';' }],
    ["' ':", { char: ' ' }],
    ['U+2665 heart:', { char: '♥', name: 'heart' }],
    ['[flag]', { name: 'flag' }],
    ['name: flag', { name: 'flag' }],
    ['flag', { name: 'flag' }],
  ])('%j in glyph art', async (label, expected) =>
    expect(await font(`${label}\n${F_ART}\n\n${label}\n${F_ART}`)).toMatchObject([{ ...expected, glyph: F }, expected]),
  );

  it.each(['# Icons:', '# A', '## 2026'])('do not come from the comment %j', async (comment) => {
    expect(await font(`${comment}\nF:\n${F_ART}`)).toEqual([{ char: 'F', glyph: F }]);
  });

  it('come from comments and array names in C', async () => {
    expect(await font(C_ARRAY)).toMatchObject([{ char: 'F', glyph: F }, { char: '€' }, { name: 'bell' }]);
  });

  it('are counted from --first, from the space of a full set, or by number', async () => {
    const set = (count) => `00 20 40 60 80\n${'1F 30 5E 70 90\n'.repeat(count - 1)}`;
    expect([
      (await font(set(3), { first: 'A' }))[2].char,
      (await font(set(95)))[33].char,
      (await font(set(3)))[2].name,
    ]).toEqual(['C', 'A', '2']);
  });
});

describe.each([
  ['BDF', BDF],
  ['YAFF', YAFF],
])('%s', (_, text) => {
  it('puts glyphs on one baseline, raises a descender, and names what does not fit', async () => {
    const { glyphs, notes } = new Font(await font(text)).render('T.-y€');
    expect(sideBySide(glyphs.slice(0, 4))).toEqual(dots`
      .###. ..... ..... .....
      ..#.. ..... ..... .....
      ..#.. ..... .###. .#.#.
      ..#.. ..... ..... ..#..
      ..#.. ..#.. ..... .#...`);
    expect(notes).toEqual([expect.stringMatching(/"y".*raised/), expect.stringMatching(/"€".* 1x6 .*built-in/)]);
  });
});

describe('errors give file, line and cause', () => {
  it.each([
    [lines('A:/#####/#.../####./#..../#....'), 'f:3: This row has 4 dots'],
    [lines('A:/#####/#..?./####./#..../#....'), 'f:3: "?" is not a dot'],
    [lines('A:/#####/#..../####./#....'), 'f:2: The drawing that starts here has 4 rows'],
    [`A:\n${F_ART}\n#####`, 'f:2: This glyph is 5x6'],
    [`${F_ART}\n\nB:`, 'f:7: No rows of dots follow "B"'],
    [`frame soon\n${F_ART}`, 'f:1: "soon" is not'],
    ['1F 30 5E 70 90\n1F 30 5E 70', 'f:2: There are 4 values'],
    ['a[] = {\n0x7E, 0x11, 0x11, 0x11, 0x7E};', 'f:2: 0x7E is not a row'],
    ['a[] = {\n1, 2, three, 4, 5};', 'f:2: "three" is not a number'],
    ['a[] = {1, 2, 3', 'f:1: This brace is never closed'],
    [BDF.replace('BBX 3 5 0 0', 'BBX 99999 5 0 0'), 'f:7: "99999 5 0 0" is not a bounding box'],
    [BDF.replace('E0\n40\n', 'E0\n'), 'f:5: This glyph'],
    [BDF.replace('BBX 3 5 0 0\nBITMAP\n', 'BBX 3 7 0 0\nBITMAP\nE0\nE0\n'), 'f are 7 dots high'],
    [YAFF.replace('@@@', '@@@@'), 'f:9: This row has 4 dots'],
    ['// nothing\n', 'f holds no glyphs'],
    ['\xff\xd8\xff\xe0\x00\x10JFIF', 'not a kind of file'],
  ])('%j', (text, message) =>
    expect(font(text)).rejects.toMatchObject({ kind: 'input', message: expect.stringContaining(message) }),
  );
});

describe.each(Object.entries(SAVED_AS))('saved with %s', (_, save) => {
  it.each([
    ['glyph art', ART],
    ['a C array', C_ARRAY],
    ['Python', PYTHON],
    ['MakeCode', MAKECODE],
    ['CSV', CSV],
    ['GFX', GFX],
    ['XBM', XBM],
    ['XPM', XPM],
    ['BDF', BDF],
    ['YAFF', YAFF],
    ['PBM', 'P1\n# F\n5 5\n11111\n10000\n11110\n10000\n10000\n'],
  ])('%s reads the same', async (_, text) => expect(await font(save(text))).toEqual(await font(text)));
});

describe.each(FONT_FORMATS)('a font written as %s', (format) => {
  const tricky = fc.constantFrom(
    '#',
    '.',
    ':',
    ';',
    ',',
    ' ',
    '\\',
    "'",
    '"',
    '/',
    '*',
    'X',
    '0',
    '1',
    '\n',
    '{',
    '=',
    '%',
    '@',
    'x̄',
    '👍🏽',
  );
  const name = fc.oneof(
    fc.string({ unit: 'grapheme', minLength: 1, maxLength: 8 }),
    fc.constantFrom(
      '*/ int x; /*',
      'a\nENDCHAR',
      'frame',
      'frame 2',
      '0x41',
      'U+41',
      '11',
      'AB',
      'x',
      'space',
      '??/',
      'a\\',
      'name',
    ),
  );
  const labels = fc
    .record(
      { char: fc.oneof(tricky, fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 })), name },
      { requiredKeys: [] },
    )
    .filter(({ char, name }) => char ?? name);
  const entry = fc
    .tuple(labels, fc.array(fc.nat(31), { minLength: 5, maxLength: 5 }))
    .map(([labels, glyph]) => ({ ...labels, glyph }));

  it('reads back the same, whatever its labels', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.array(entry, { minLength: 1, maxLength: 6 }),
        async (glyphs) => void expect(await font(formatFont(glyphs, format))).toEqual(glyphs),
      ),
      { numRuns: 400 },
    );
    expect(await font(formatFont(builtInGlyphs(), format))).toEqual(builtInGlyphs());
  });
});

it('writes a C header that compiles to the row words, with hostile names inert', () => {
  needs('posix', 'compiler');
  file(
    'font.h',
    formatFont(
      [
        { char: '\\', name: '*/\n#error x\n/*', glyph: F },
        { char: '€', name: 'a\\', glyph: F },
      ],
      'c',
    ),
  );
  file(
    'main.c',
    '#include <stdio.h>\n#include "font.h"\nint main(void) { printf("%d %02X %X", SCD_FONT_GLYPHS, scd_font[1][2], (unsigned)scd_font_codes[1]); }',
  );
  execFileSync('cc', ['-Wall', '-Werror', '-o', scratch('main'), scratch('main.c')]);
  expect(execFileSync(scratch('main')).toString()).toBe('2 5E 20AC');
});

describe('hex as people paste it', () => {
  it.each([
    'C0 F1',
    '0xC0,0xF1',
    'c0f1',
    'C0h F1H',
    '\\xC0\\xF1',
    "b'\\xc0\\xf1'",
    '$C0, $F1',
    'c0:f1',
    'C0;F1',
    '0xC0; 0xF1;',
    '[0xc0, 0b11110001]',
    '0C0h 0F1h',
    'const uint8_t init[2] = { 0xC0, /* clear */ 0xF1 }; // 53 %',
    '# set up\nC0 ; clear\nF1 // dim',
    '00000000: c0f1                                     ..',
    '00000000  c0 f1                                             |..|\n00000002',
    'spi-1: C0\nspi-1: F1',
  ])('%j', (text) => expect(parseHexWords(text, 'f').flat()).toEqual(bytes('C0 F1')));

  it.each(['C0\nF', 'C0\nc0f', 'C0\n0x1FF', 'C0\nGG', 'C0\nF1=F2', '{0xC0,\n17}'])('refuses %j', (text) =>
    expect(() => parseHexWords(text, 'f')).toThrow(/^f:2: /),
  );
});
