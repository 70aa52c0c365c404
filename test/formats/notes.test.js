import { describe, expect, it } from 'vitest';
import { sideBySide } from '../../src/chip/glyph.ts';
import { builtInGlyph } from '../../src/font/built-in.ts';
import { loadFont, readPicture } from '../../src/formats/glyphs/index.ts';
import { layOutPicture } from '../../src/graphics/picture.ts';
import { read } from '../support/glyphs.js';
import { BIN, failure, file, needs, pictureOf, scd, start } from '../support/helpers.js';
import { L, png } from '../support/samples.js';

const table = (glyphs) =>
  `byte f[][5] = {\n${Object.entries(glyphs)
    .map(([char, rows]) => `{${rows.map((row) => `0x${row.toString(16)}`)}}, // ${char}\n`)
    .join('')}};`;
const notesOn = async (...args) => (await read(...args)).notes;
const note = (words) => [expect.stringContaining(words)];

describe('letters that look wrong', () => {
  const MIRRORED = table({ L: [1, 1, 1, 1, 15], F: [31, 1, 15, 1, 1] });
  const COLUMNS = table({ L: [31, 16, 16, 16, 16], F: [31, 5, 5, 5, 1] });
  const DIGITS = ['75557', '22222', '71747', '71717', '55711', '74717', '74757', '71111', '75757', '75717'];
  const digits = (rowOf) => table({ ...DIGITS.map((rows) => Array.from(rows, rowOf)) });
  const sheet = png([...pictureOf('ACE', 3), ...pictureOf('BDF', 3)].map((row) => row.replaceAll(' ', '')));

  it.each([
    ['with --mirror', MIRRORED, {}, { mirror: true }],
    ['with --column-major', COLUMNS, {}, { columnMajor: true }],
    ['with --mirror and without --column-major', MIRRORED, { columnMajor: true }, { columnMajor: false, mirror: true }],
    ['with --mirror', digits((row) => [0, 4, 2, 6, 1, 5, 3, 7][row]), {}, { mirror: true }],
    ['with --sheet-order columns', sheet, { cell: '5x5', first: 'A' }, { sheetOrder: 'columns' }],
  ])('are said to look right %s, and do', async (remedy, content, options, changes) => {
    expect((await notesOn(content, options)).at(-1)).toContain(`right ${remedy}.`);
    expect(await notesOn(content, { ...options, ...changes })).toEqual([]);
  });

  it('get a note with no flag if none helps', async () => {
    const shifted = Object.fromEntries(
      [...'ABCDEFGHIJ'].map((char, index) => [char, builtInGlyph('KLMNOPQRST'[index])]),
    );
    expect(await notesOn(table(shifted))).toEqual(note('do not look like the letters'));
  });

  it("do not include a clock's square digits", async () => expect(await notesOn(digits(Number))).toEqual([]));
});

it('says that a font has none of the characters, unless it is set for every text', async () => {
  const notes = async (content, text, options) =>
    (await loadFont([file('font', content)], options)).render(text, { markup: true }).notes;
  const [letter, icon] = [table({ L: [16, 16, 16, 16, 30] }), 'byte bell[] = {4, 14, 14, 31, 4};'];
  expect(await notes(letter, 'HI')).toEqual(note("none of the text's characters, only L."));
  expect(await notes(icon, 'HI')).toEqual(note('--markup and its names: {bell}'));
  expect(await Promise.all([notes(icon, '{bell}'), notes(icon, 'HI', { first: 'H' })])).toEqual([[], []]);
  expect(await notes(icon, 'HI', { standing: true })).toEqual([]);
});

it.each([
  ['draws nothing', png(Array(5).fill('.....'))],
  ['draws nothing', 'Image("00000:" * 5)'],
  ['top three bits', 'const uint8_t ell[] = {0x10, 0x50, 0xD0, 0x30, 0x1E};'],
  ['If each is one dot', 'ell = [[5,0,0,0,0], [5,0,0,0,0], [5,0,0,0,0], [5,0,0,0,0], [5,5,5,5,0]]'],
  ['"odd" is left out', 'byte ell[] = {16, 16, 16, 16, 30};\nbyte odd[] = {0x01, 0x02, 0x04, 0x08};'],
])('says "%s"', async (words, content) => expect(await notesOn(content)).toEqual(note(words)));

it('ignores spare bits only where the rest is a letter, and gives no hint that fails', async () => {
  expect((await read('f[] = {0x10, 0x50, 0xD0, 0x30, 0x1E};')).glyphs[0][1]).toEqual(L);
  const sevenHigh = read(table({ A: [0x7e, 0x11, 0x11, 0x11, 0x7e], B: [0x7f, 0x49, 0x49, 0x49, 0x36] }));
  await expect(sevenHigh).rejects.toEqual(failure('input', '0x7E', 'does not fit'));
});

it('leaves out one glyph that is too tall, and keeps the others', async () => {
  const sketch = file('lcd.ino', 'byte ell[8] = {16,16,16,16,30,0,0,0};\nbyte pole[8] = {4,4,4,4,4,4,4,4};');
  const { status, stdout, stderr } = await scd(['font', 'show', sketch]);
  expect([status, stdout, stderr]).toEqual([0, ...note(`{ell}\n${L.join('\n')}`), ...note('{pole}')]);
  const notes = [];
  const picture = await readPicture(sketch, { onNote: (note) => notes.push(note) });
  expect(sideBySide(layOutPicture(picture, { cells: 4 }, { speed: 4 }).frame(0))).toEqual(L);
  expect(notes).toEqual(note('pole'));
});

it('reads an argument that is not UTF-8 as standard input would be', async () => {
  needs('linux');
  const script = `exec "$0" "$1" write --strict "$(printf '21\\260C')"`;
  const { stdout } = await start('sh', ['-c', script, process.execPath, BIN], { input: '' }).done;
  expect(stdout.trim().split('\n')).toEqual(pictureOf('21°C'));
});

it('gives one limit for long text, however long', async () => {
  for (const length of [10_001, 2_000_000]) {
    const { status, stderr } = await scd('scroll', { input: 'x'.repeat(length) });
    expect([status, stderr]).toEqual([2, ...note('limit of 10000 characters')]);
  }
});
