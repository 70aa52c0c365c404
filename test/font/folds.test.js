import { describe, expect, it } from 'vitest';
import { sideBySide, SOLID } from '../../src/chip/glyph.ts';
import { Font } from '../../src/font/font.ts';
import { dots, failure } from '../support/helpers.js';

const font = new Font();
const picture = (text) => sideBySide(font.render(text, { strict: true }).glyphs);
const BOX = font.render('\ufffd').glyphs;

describe('a fold keeps the meaning', () => {
  it('of a power', () => {
    expect(picture('10⁻⁶')).toEqual(dots`
      ..#.. .###. ..... .##..
      .##.. #..## ###.. #....
      ..#.. #.#.# ..... ###..
      ..#.. ##..# ..... ###..
      .###. .###. ..... .....`);
  });

  it('of green, yellow and red, as hollow, half filled and filled', () => {
    expect(picture('🟢🟡🔴🟩🟨🟥💚💛❤️')).toEqual(dots`
      ..... ..... ..... ..... ..... ..... .#.#. .#.#. .#.#.
      .##.. .##.. .##.. ####. ####. ####. #.#.# ###.# #####
      #..#. ##.#. ####. #..#. ##.#. ####. #...# ###.# #####
      #..#. ##.#. ####. #..#. ##.#. ####. .#.#. .###. .###.
      .##.. .##.. .##.. ####. ####. ####. ..#.. ..#.. ..#..`);
  });

  it.each(['0123456789⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉+⁺₊-⁻₋nⁿ', '🟢🟡🔴⚪⚫Oo', '🟩🟨🟥⬜⬛', '★☆▲△▼▽▶▷◀◁⚑⚐', '₿฿🔈🔉🔊⌛⏳'])(
    'by drawing each of %s differently',
    (text) => expect(new Set(font.render(text, { strict: true }).glyphs.map(String)).size).toBe([...text].length),
  );

  it.each([...'⁼⁽₍ˣᵏₓ≮≯≰≉≢↚↛˘˙', '3\u0305', 'A\u0336', '♪\u20e0'])('or else %s is a box with a note', (char) => {
    expect(font.render(char)).toMatchObject({ glyphs: BOX, notes: [expect.stringContaining('has no glyph')] });
    expect(() => font.render(char, { strict: true })).toThrow(failure('input', 'has no glyph', '--font'));
  });

  it('never shows a raised or lowered character as the plain one', () => {
    const raisedAndLowered = Array.from({ length: 0x2d }, (_, index) => String.fromCharCode(0x2070 + index));
    const plainOnes = [...raisedAndLowered, ...'ʰʲʳʷʸˡˢˣᴬᴮᴰᴱᵃᵇᵈᵉᵗᵢᵣᵤᵥᶜᶠᶻⱼⱽ'].filter(
      (char) => char !== char.normalize('NFKC') && font.render(char).chars[0] !== char,
    );
    expect(plainOnes).toEqual([]);
  });

  it('of a digit in another style', () => expect(picture('１1️⃣𝟏')).toEqual(picture('111')));
});

describe('a colour that has no drawing', () => {
  it.each([
    ['💙', '♥'],
    ['🖤', '♥'],
    ['🔵\ufe0f', '◉'],
    ['🟧', '■'],
    ['❕', '!'],
  ])('is lost from %s with a note, and refused when strict', (char, shown) => {
    expect(font.render(char)).toEqual({
      ...font.render(shown),
      notes: [expect.stringContaining(`loses its colour; "${shown}" shows instead.`)],
    });
    expect(() => font.render(char, { strict: true })).toThrow(failure('input', 'loses its colour', '--font'));
  });

  it("needs no note once the user's font draws the sign", () => {
    expect(new Font([{ char: '💙', glyph: SOLID }]).render('💙\ufe0f', { strict: true }).glyphs).toEqual([SOLID]);
  });
});
