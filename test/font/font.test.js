import { describe, expect, it } from 'vitest';
import { sideBySide, SOLID } from '../../src/chip/glyph.ts';
import { builtInGlyphs } from '../../src/font/built-in.ts';
import { characters } from '../../src/font/characters.ts';
import { Font, MAX_TEXT_CHARACTERS } from '../../src/font/font.ts';
import { ASCII } from '../../src/font/glyphs/ascii.ts';
import { LETTERS } from '../../src/font/glyphs/letters.ts';
import { SYMBOLS } from '../../src/font/glyphs/symbols.ts';
import { dots } from '../support/helpers.js';

const font = new Font();
const between = (first, last) =>
  String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, index) => first + index));

describe('the built-in font', () => {
  it('draws what a reader expects', () => {
    expect(sideBySide(font.render('D4↑°♥').glyphs)).toEqual(dots`
      ####. ..##. ..#.. ###.. .#.#.
      #...# .#.#. .###. #.#.. #####
      #...# ##### #.#.# ###.. #####
      #...# ...#. ..#.. ..... .###.
      ####. ...#. ..#.. ..... ..#..`);
  });

  it('is laid out as whole bands, with one label for each glyph', () => {
    for (const sheet of [ASCII, LETTERS, SYMBOLS]) {
      for (const band of sheet.trim().split('\n\n')) {
        const [labels, ...rows] = band.split('\n');
        const shape = new RegExp(`^[#.]{5}( {2}[#.]{5}){${labels.split(/ +/).length - 1}}$`);
        expect(rows).toEqual(Array(5).fill(expect.stringMatching(shape)));
      }
    }
  });

  it('has over 500 drawings, and two alike only where the characters are', () => {
    const drawn = new Map();
    for (const { char, name, glyph } of builtInGlyphs())
      drawn.set(glyph.join(), [...(drawn.get(glyph.join()) ?? []), char ?? name]);
    expect(drawn.size).toBeGreaterThan(500);
    expect([...drawn.values()].filter(({ length }) => length > 1).map(String)).toEqual(['_,▁', 'b,Ь', '¯,▔', 'キ,‡']);
  });

  it('draws each Braille pattern, dot for dot', () => {
    expect(sideBySide(font.render('⠋⠹⠴⡀⢀⣿⠀').glyphs)).toEqual(dots`
      ..... ..... ..... ..... ..... ..... .....
      ##.## ##.## ..... ..... ..... ##.## .....
      ##... ...## ...## ..... ..... ##.## .....
      ..... ...## ##.## ..... ..... ##.## .....
      ..... ..... ..... ##... ...## ##.## .....`);
    expect(new Set(font.render(between(0x2800, 0x28ff)).glyphs.map(String)).size).toBe(256);
  });

  it.each([
    ['Polish', 'ąćęłńóśźżacelnosz'],
    ['Czech', 'áčďéěíňóřšťúůýžacdeinorstuyz'],
    ['Hungarian', 'áéíóöőúüűaeiou'],
    ['Serbian', 'ЂЉЊЋЏђљњћџЛНЦлнц'],
  ])('tells the letters of %s apart', (_, text) =>
    expect(new Set(font.render(text).glyphs.map(String)).size).toBe(text.length),
  );

  it.each([
    ['Latin-1', between(0xa0, 0xff)],
    ['Greek', `${between(0x391, 0x3a1)}${between(0x3a3, 0x3c9)}άέή`],
    ['Cyrillic', `${between(0x410, 0x44f)}ЁёЄєІіЇїҐґЎў`],
    ['kana', `${between(0x30a1, 0x30ef)}ヲンー${between(0x3041, 0x308f)}ｱｶﾞ`],
    ['weather and status', '❄️⛅🌧️🌡️💧🔋📶⏰⚠️'],
    ['signs and currencies', '™‰№₩₪₫₱₴₹₺₽₿'],
    ['boxes', '┌┬┐├┼┤└┴┘╔╦╗╠╬╣╚╩╝╭╮╯╰'],
    ['symbols', '°µμΩ\u2126€£±✓♥←→↑↓█▀▄░▒▓…'],
  ])('shows all of %s', (_, text) => expect(font.render(text).notes).toEqual([]));
});

describe('text', () => {
  it.each([
    ['e\u0301 n\u0303', 'é ñ'],
    ['“a” ‘b’ c–d—e−f', `"a" 'b' c-d-e-f`],
    ['a\u00a0b\u3000c', 'a b c'],
    ['ＡＢ１２！', 'AB12!'],
    ['ŜĉǒǖẤș', 'ScoüAş'],
    ['❤️✔️', '♥✓'],
    ['\x1b[1;31mred\x1b[0m\x1b]0;title\x07', 'red'],
    ['\ufeffa\tb\r\nc\n', 'a b c'],
    ['so\u00adft\u200b', 'soft'],
  ])('shows %j as %j', (text, same) => expect(font.render(text)).toEqual({ ...font.render(same), notes: [] }));

  it('gives one cell and one note to a character with no glyph', () => {
    const { glyphs, notes } = font.render('👨‍👩‍👧🇩🇪漢漢');
    expect(glyphs).toEqual(font.render('\ufffd'.repeat(4)).glyphs);
    expect(notes).toHaveLength(3);
    expect(() => font.render('漢', { strict: true })).toThrow('U+6F22');
  });

  it('splits long text as the segmenter does', () => {
    const text = 'a👨‍👩‍👧🇩🇪é👍🏽'.repeat(300);
    expect(characters(text)).toEqual(Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment));
  });

  it('takes markup only when asked', () => {
    expect(font.render('{heart}\\n%s').glyphs).toHaveLength(11);
    expect(font.render('{{{heart}}}', { markup: true }).glyphs).toEqual(font.render('{♥}').glyphs);
    expect(() => font.render('{hart}', { markup: true })).toThrow(
      expect.objectContaining({ fix: expect.stringContaining('{heart}') }),
    );
  });

  it('lays later glyphs over earlier ones, folds included', () => {
    const over = new Font([
      { char: 'S', glyph: [1, 1, 1, 1, 1] },
      { char: 'S', name: 'ess', glyph: SOLID },
    ]);
    expect(over.render('SŜ{ess}', { markup: true }).glyphs).toEqual([SOLID, SOLID, SOLID]);
  });

  it('refuses text past the limit', () =>
    expect(() => font.render('é'.repeat(MAX_TEXT_CHARACTERS + 1))).toThrow('limit'));
});
