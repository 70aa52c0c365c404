import { describe, expect, it } from 'vitest';
import { drawGlyph, rowArt } from '../../src/chip/glyph.ts';
import { readPicture } from '../../src/formats/glyphs/index.ts';
import { inkAt } from '../../src/graphics/bitmap.ts';
import { read } from '../support/glyphs.js';
import { dots, failure, file } from '../support/helpers.js';
import { L, MAKECODE, T } from '../support/samples.js';

const [ELL, TEE] = ['0x10, 0x10, 0x10, 0x10, 0x1E', '0x0E, 0x04, 0x04, 0x04, 0x04'];
const BLANK = Array(5).fill('.....');
const strings = (rows) => rows.map((row) => `"${row}"`).join(', ');
const cells = (rows, lit = 1, dark = 0) => rows.map((row) => [...row].map((dot) => (dot === '#' ? lit : dark)).join());
const grid = (rows, lit, dark) =>
  `[${cells(rows, lit, dark)
    .map((row) => `[${row}]`)
    .join()}]`;
const braced = (text) => text.replaceAll('[', '{').replaceAll(']', '}');
const pictures = async (text, options) => (await read(text, options)).glyphs.map(([, rows]) => rows);
const labels = async (text) => (await read(text)).glyphs.map(([label]) => label);

describe('one glyph', () => {
  it.each([
    `bool ell[25] = {\n${cells(L).join(',\n')}};`,
    `int ell[] = {${cells(L)}};`,
    `double ell[25] = {${cells(L, '0.3', '0.0')}};`,
    `ell = ${grid(L, 128)}`,
    `ell = ${grid(L, 9)}`,
    `ell = ${grid(L, 'True', 'False')}`,
    `bool ell[5][5] ${braced(grid(L, true, false))};`,
    `#define X 1\n#define _ 0\nbyte ell[5][5] = ${braced(grid(L, 'X', '_'))};`,
    `const ELL: [[u8; 5]; 5] = ${grid(L)};`,
    'var ell = ["10000", "10000", "10000", "10000", "11110"];',
    `ell = [${strings(L).replaceAll('.', ' ').replaceAll('#', 'w')}]`,
    `local ell = [[\n${L.join('\n').replaceAll('.', ' ')}\n]]`,
    'class Glyphs {\n  static byte[] ell = new byte[] {16, 16, 16, 16, 30};\n}',
    'ell = b"\\x10\\x10\\x10\\x10\\x1e"',
    cells(L).join('\n'),
    cells(L).join('\n').replaceAll(',', ';'),
    `sep=;\n${cells(L).join('\n').replaceAll(',', ';')}`,
    cells(L, '1.0', '0.0').join('\n'),
    cells(L, '１', '0E+00').join('\n'),
    cells(L, 'x', '').join('\n'),
    `## It's a \`letter\n\n\`\`\`c\nbyte ell[] = {${ELL}};\n\`\`\`\n\nOr {1, 2, 4, 8, 16}.`,
    `Type this:\n\`\`\`\n${L.join('\n')}\n\`\`\``,
    `#if 0\nbyte tee[] = {${TEE}};\n#endif\n// byte tee[] = {${TEE}};\nbyte ell[] = {${ELL}};`,
  ])('%j', async (text) => expect(await pictures(text)).toEqual([L]));
});

describe('a micro:bit image', () => {
  it.each([
    'from microbit import *\nell = Image("90000:"\n  "90000:"\n  "90000:"\n  "90000:"\n  "99990")\ndisplay.show(ell)',
    "Image('10000:20000:30000:40000:56780:')",
    'Image("90000\\n90000\\n90000\\n90000\\n99990\\n")',
    'Image("9:9:9:9:9999")',
    'Image("90000:" + "90000:" * 3 + "99990")',
    'Image(5, 5, bytearray([9, 0, 0, 0, 0] * 4 + [9, 9, 9, 9, 0]))',
    `MicroBitImage ell("${cells(L, 255).join('\\n')}\\n");`,
    MAKECODE,
    MAKECODE.replace('showLeds', 'show_leds').replaceAll('`', '"""'),
  ])('%j', async (text) => expect(await read(text)).toEqual({ glyphs: [[expect.any(String), L]], notes: [] }));

  it('lies at the top left if it is small', async () =>
    expect(await pictures('Image("99:09")')).toEqual([
      dots`
        ##...
        .#...
        .....
        .....
        .....`,
    ]));

  it('is a frame among others, or a glyph if all have names', async () => {
    const picture = (text) => readPicture(file('program', text));
    expect(await picture(MAKECODE + MAKECODE)).toMatchObject({ glyphs: false, frames: [{ duration: 400 }, {}] });
    const named = 'up = Image("9:9:9:9:9")\ndown = Image("0:0:0:0:99999")';
    expect([(await picture(named)).glyphs, await labels(named)]).toEqual([true, ['{up}', '{down}']]);
  });

  it('that is built in is named as missing', async () => {
    await expect(read('display.show(Image.HEART)')).rejects.toThrow('Image.HEART');
    expect((await read(`${MAKECODE}basic.showIcon(IconNames.Yes)`)).notes).toEqual([expect.stringContaining('Yes')]);
  });
});

describe('labels', () => {
  it.each([
    `const uint8_t f[] = {\n// 'L':\n  ${ELL},\n// 'T':\n  ${TEE},\n};`,
    `byte f[][5] = {\n{${ELL}}, // 0x4C 'L'\n{${TEE}}, // 84 T\n};`,
    `byte f[][5] = {\n/* L */ {${ELL}},\n/* T */ {${TEE}},\n};`,
    `byte FONT_L[5] = {${ELL}};\nbyte FONT_T[5] = {${TEE}};`,
    `byte f[96][5] = {\n ['L' - ' '] = {${ELL}},\n [0x54] = {${TEE}},\n};`,
    `G f[] = {{'L', {${ELL}}}, {.ch = 'T', .width = 5, .rows = {${TEE}}}};`,
    `byte f[][6] = {\n {'L', ${ELL}},\n {'T', ${TEE}},\n};`,
    `if (c == 'L') {\n  byte r[] = {${ELL}};\n} else if (c == 'T') {\n  byte r[] = {${TEE}};\n}`,
    `switch (c) {\n case 'L': return new int[]{${ELL}};\n case 'T':\n   return new int[]{${TEE}};\n}`,
    `static {\n m.put('L', new int[]{${ELL}});\n m.put('T', new int[]{${TEE}});\n}`,
    `var f = new Dictionary<char, byte[]>\n{\n { 'L', new byte[] { ${ELL} } },\n { 'T', new byte[] { ${TEE} } },\n};`,
    `fn glyph(c: char) -> [u8; 5] {\n match c {\n 'L' => [${ELL}],\n 'T' => [${TEE}],\n _ => [0; 5],\n }\n}`,
    `FONT = {\n  "L": [${ELL}],\n  84: [${TEE}],\n}`,
    `f = {}\nf["L"] = bytearray([${ELL}])\nf[ord("T")] = (${TEE})`,
    `export const F: Record<string, string[]> = {\n L: [${strings(L)}],\n T: [${strings(T)}],\n} as const;`,
    `const F = new Map([["L", [${ELL}]], ["T", [${TEE}]]]);`,
    `local f = {\n L = ${braced(grid(L))},\n ["T"] = ${braced(grid(T))}, -- it's a T\n}`,
    `{"L": ${grid(L, 5)}, "T": ${grid(T, 5)}}`,
    `{"size": 5, "glyphs": [{"char": "L", "rows": [${strings(L)}]}, {"char": "T", "rows": [${strings(T)}]}]}`,
    'L,16,16,16,16,30\nT,14,4,4,4,4\n',
    'char;r0;r1;r2;r3;r4\nL;16;16;16;16;30\nT;14;4;4;4;4\n',
    `L\t${ELL.replaceAll(', ', '\t')}\nT\t${TEE.replaceAll(', ', '\t')}\n`,
  ])('%j', async (text) => expect(await read(text)).toEqual({ glyphs: Object.entries({ L, T }), notes: [] }));

  it.each([
    [`font[0] = ${grid(L)}\nfont[1] = ${grid(T)}`, ['0', '1']],
    [`frame[0] = ${grid(L)}\nframe[1] = ${grid(T)}`, ['{frame_0}', '{frame_1}']],
    [`chart1 = [${ELL}]\narrow_L = [${TEE}]`, ['{chart1}', '{arrow_L}']],
    ['# show(Image("9:9:9:9:9"))\nshow(Image("9:0:9:0:9"))', ['{0}']],
    [`let pick = random(2)\nif (pick == 1) {\n${MAKECODE}}`, ['{0}']],
  ])('of %j are %j', async (text, expected) => expect(await labels(text)).toEqual(expected));

  it('are digits where the names spell them all', async () => {
    const names = 'zero one two three four five six seven eight nine'.split(' ');
    expect(await labels(names.map((name) => `d_${name} = [${ELL}]`).join('\n'))).toEqual([...'0123456789']);
  });
});

describe('a table', () => {
  const narrow = (rows) => rows.map((row) => row.slice(0, 3));

  it.each([
    `byte f[][5] = {{0}, {}, {0x10, 0x10, 0x10, 0x10, 0x1C}};`,
    `f = [${[BLANK, BLANK, L].map((rows) => grid(narrow(rows)))}]`,
    `f = [${[BLANK, BLANK, L].map((rows) => `[${cells(narrow(rows))}]`)}]`,
  ])('keeps the places of its blank glyphs: %j', async (text) =>
    expect(await pictures(text)).toEqual([BLANK, BLANK, L.with(4, '###..')]),
  );

  it.each(['2', '"2"'])("places a short glyph by its record's offset of %s", async (offset) => {
    const text = `{"L": {"offset": 0, "pixels": ${grid(L)}}, "-": {"offset": ${offset}, "pixels": [[1, 1, 1]]}}`;
    expect(await pictures(text)).toEqual([L, BLANK.with(2, '###..')]);
  });

  it('is not cut into fives across lines of three', async () => {
    const text = `byte f[] = {\n${'0x1F, 0x10, 0x10,\n'.repeat(5)}};`;
    await expect(read(text)).rejects.toEqual(failure('input', '3 values', '--column-major'));
    expect(await pictures(text, { columnMajor: true })).toHaveLength(5);
  });

  it('of columns under codes is not read in part as rows', async () => {
    const text = 'font = {33: [23], 35: [10, 31, 10, 31, 10], 40: [14, 17], 49: [18, 31, 16], 76: [31, 16, 16, 16]}';
    await expect(read(text)).rejects.toEqual(failure('input', 'a glyph has five', '--column-major'));
    expect((await pictures(text, { columnMajor: true })).at(-1)).toEqual(L);
  });

  it.each(['L,n/a,16,16,16,30\nT,14,4,4,4,4', `n/a${cells(L).join('\n').slice(1)}`])(
    'does not pass over a bad first row as a title: %j',
    (text) => expect(read(text)).rejects.toThrow(':1: "n/a" is not a number'),
  );

  it.each([
    ['L,#REF!,16,16,16,30\nT,14,4,4,4,4', '"REF!" is not a number'],
    ['L,,16,16,16,30\nT,14,4,4,4,4', '4 values'],
  ])('with a damaged cell is refused, and not taken for columns: %j', (text, cause) =>
    expect(read(text)).rejects.toEqual(failure('input', cause, 'five row values')),
  );

  it('keeps its labels when one stray byte is not UTF-8', async () => {
    const text = `f = {"é": [${ELL}], "€": [${TEE}]} # `;
    expect(await labels(Buffer.concat([Buffer.from(text), Buffer.of(0xa9)]))).toEqual(['é', '€']);
  });

  it('may be rising decimal words, or only ones', async () => {
    const words = 'byte ell[] = {16, 48, 80, 112, 158};\nbyte tee[] = {14, 36, 68, 100, 132};';
    const ones = [...'abc'].map((name) => `byte bar_${name}[] = {0, 0, 1, 1, 1};\n`).join('');
    expect(await pictures(words)).toEqual([L, T]);
    expect(await pictures(`${ones}byte ell[] = {16, 16, 16, 16, 30};`)).toHaveLength(4);
  });

  it('inside a function does not join the glyphs outside', async () =>
    expect(await pictures(`byte ell[] = {${ELL}};\nvoid loop() { int steps[] = {10, 20, 30, 20, 10}; }`)).toEqual([L]));

  it('of other numbers is left out, and named', async () => {
    const { glyphs, notes } = await read(`int lit[] = {0, 5, 10, 15, 20, 21, 22, 23, 24, 25};\nbyte ell[] = {${ELL}};`);
    expect([glyphs, notes]).toEqual([[['{ell}', L]], [expect.stringMatching(/not glyphs: lit/)]]);
  });
});

describe('a narrow font', () => {
  const NARROW = {
    F: ['###', '#..', '##.', '#..', '#..'],
    L: ['#..', '#..', '#..', '#..', '###'],
    P: ['##.', '#.#', '##.', '#..', '#..'],
  };
  const inCell = (rows) => rows.map((row) => row.padEnd(5, '.'));
  const columns = (rows) => [0, 1, 2].map((x) => rows.map((row) => row[x]).join(''));
  const table = (entry) =>
    `f = {\n${Object.entries(NARROW)
      .map(([char, rows]) => `"${char}": [${entry(rows)}],\n`)
      .join('')}}`;
  const expected = Object.values(NARROW).map(inCell);

  it.each([',\n', ','])('may list its dots column by column, parted by %j', async (between) => {
    const text = table((rows) => cells(columns(rows)).join(between));
    expect((await read(text)).notes).toEqual([expect.stringContaining('right with --column-major.')]);
    expect(await pictures(text, { columnMajor: true })).toEqual(expected);
  });

  it('of columns with the top dot in bit 4 is told both its flags at once', async () => {
    const text = table((rows) => cells(columns(rows)).map((dots) => `0b${dots.replaceAll(',', '')}`));
    await expect(read(text)).rejects.toEqual(failure('input', '3 values', 'add --column-major --mirror.'));
    expect(await pictures(text, { columnMajor: true, mirror: true })).toEqual(expected);
  });

  it.each(['░', '0', '-'])('may draw with %s on spaces', async (mark) => {
    const text = table((rows) => strings(rows).replaceAll('.', ' ').replaceAll('#', mark));
    expect(await pictures(text)).toEqual(expected);
  });

  it('with a row for descenders is drawn as it is written', async () => {
    const text = 'f = {"L": [16, 16, 16, 16, 30, 0], "T": [14, 4, 4, 4, 4, 0], ",": [0, 0, 0, 0, 4, 8]}';
    const { frames } = await readPicture(file('font.py', text));
    expect(frames.map(({ bitmap }) => drawGlyph((x, y) => inkAt(bitmap, x, y)).map(rowArt))).toEqual([
      L,
      T,
      BLANK.with(3, '..#..').with(4, '.#...'),
    ]);
  });
});

describe('a table whose labels stop short of Z', () => {
  const table = (marked) =>
    `byte f[][5] = {\n${[...'ABCDEFGHIJKLMNOPQRSTUVWXYZ?'].map((char) => `{${ELL}},${marked.includes(char) ? ` // ${char}` : ''}\n`).join('')}};`;

  it('runs on if they are as sparse before', async () =>
    expect((await labels(table('ABCGKNRV'))).join('')).toBe('ABCDEFGHIJKLMNOPQRSTUVWXYZ{26}'));

  it('ends there if every glyph before has one', async () =>
    expect((await labels(table('ABCDEFGHIJ'))).slice(9, 11)).toEqual(['J', '{10}']));
});
