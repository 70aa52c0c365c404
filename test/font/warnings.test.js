import { expect, test } from 'vitest';
import { builtInGlyph } from '../../src/font/built-in.ts';
import { Font } from '../../src/font/font.ts';

const glyph = [1, 2, 4, 8, 16];
const fontWith = (chars) => new Font(Array.from(chars, (char) => ({ char, glyph, warning: 'check it.' })));

test('one note names the used characters that share a warning', () => {
  expect(fontWith('ABC ').render('A BAD').notes).toEqual(['"A", " ", "B": check it.']);
});

test('a text that uses none of them gets no note', () => {
  expect(fontWith('AB ').render('D{heart}', { markup: true }).notes).toEqual([]);
});

test('a character keeps the note that first named it', () => {
  const font = fontWith('ABC');
  font.render('AB');
  expect(font.render('BC').notes).toEqual(['"A", "B": check it.', '"C": check it.']);
});

test('a warning is given for a glyph that is reached by a fold or by its name', () => {
  expect(fontWith('A♥').render('Ａ{heart}', { markup: true }).notes).toEqual(['"A", "♥": check it.']);
});

test('a warning with no glyph leaves the built-in one', () => {
  expect(new Font([{ char: '°', warning: 'not used.' }]).render('°')).toEqual({
    glyphs: [builtInGlyph('°')],
    chars: ['°'],
    notes: ['"°": not used.'],
  });
});
