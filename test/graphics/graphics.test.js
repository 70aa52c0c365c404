import { describe, expect, it } from 'vitest';
import { litIn, sideBySide } from '../../src/chip/glyph.ts';
import { findPart } from '../../src/chip/parts.ts';
import { Font } from '../../src/font/font.ts';
import { barFrame } from '../../src/graphics/frame.ts';
import { Mounting } from '../../src/graphics/mounting.ts';
import { marquee, pan, proportionalStrip, spacedStrip } from '../../src/graphics/scroll.ts';
import { dots, pictureOf } from '../support/helpers.js';

const glyphs = (text) => new Font().render(text).glyphs;
const framesOf = (animation) =>
  Array.from({ length: animation.frames }, (_, index) => sideBySide(animation.frame(index)));
const ACROSS = { cells: 2, vertical: false };

describe('mounting', () => {
  function ram(part, rotate) {
    const mounting = new Mounting(findPart(part), rotate);
    return {
      vertical: mounting.vertical,
      picture: sideBySide(new Mounting(findPart('scdq')).toCells(mounting.toRows(glyphs('L   ')))),
    };
  }

  it('turns the glyphs back on a display that is turned clockwise', () => {
    expect(ram('scdq', 90)).toEqual({
      vertical: true,
      picture: dots`
        ....# ..... ..... .....
        ....# ..... ..... .....
        ....# ..... ..... .....
        ....# ..... ..... .....
        ##### ..... ..... .....`,
    });
  });

  it('starts at the last digit when upside down', () => {
    expect(ram('scdq', 180).picture).toEqual(dots`
      ..... ..... ..... #####
      ..... ..... ..... ....#
      ..... ..... ..... ....#
      ..... ..... ..... ....#
      ..... ..... ..... ....#`);
  });

  it("puts a vertical display's top digit on the right when turned clockwise, and on the left when turned back", () => {
    expect(ram('scdv', 90)).toMatchObject({
      vertical: false,
      picture: expect.arrayContaining(['..... ..... ..... #####']),
    });
    expect(ram('scdv', 270)).toMatchObject({
      vertical: false,
      picture: expect.arrayContaining(['##### ..... ..... .....']),
    });
  });
});

describe('scrolling', () => {
  it('enters at the right a column at a time, rests on whole cells, and leaves the display blank', () => {
    const frames = framesOf(marquee(spacedStrip(glyphs('LT'), false), ACROSS, { speed: 4, step: 'column' }));
    expect(frames[2]).toEqual(dots`
      ..... ...#.
      ..... ...#.
      ..... ...#.
      ..... ...#.
      ..... ...##`);
    expect(frames).toContainEqual(pictureOf('LT', 2));
    expect(frames.at(-1)).toEqual(pictureOf('', 2));
  });

  it.each([
    [false, [' A', 'AB', 'B ', '']],
    [true, ['B ', 'AB', ' A', '']],
  ])('moves by character, backwards: %s', (backwards, texts) => {
    const animation = marquee(spacedStrip(glyphs('AB'), false), ACROSS, { speed: 4, step: 'character', backwards });
    expect(framesOf(animation)).toEqual(texts.map((text) => pictureOf(text, 2)));
    expect(animation.duration(0)).toBe(250);
  });

  it('moves upward on a vertical display', () => {
    const frames = framesOf(
      marquee(spacedStrip(glyphs('T'), true), { cells: 1, vertical: true }, { speed: 4, step: 'column' }),
    );
    expect(frames[2]).toEqual(['.....', '.....', '.....', '#####', '..#..']);
  });

  it('packs proportional text to its ink', () => {
    expect(proportionalStrip(glyphs('! !'), false).slices).toEqual([0b11101, 0, 0, 0, 0, 0b11101, 0]);
  });

  it('pans to the end and rests on the beginning', () => {
    const frames = framesOf(pan(spacedStrip(glyphs('ABC'), false), ACROSS, { speed: 4, step: 'column' }));
    expect([frames[0], frames.at(-2), frames.at(-1)]).toEqual(['AB', 'BC', 'AB'].map((text) => pictureOf(text, 2)));
  });
});

describe('the bar', () => {
  it('grows from the left, or from the bottom', () => {
    expect(sideBySide(barFrame(70, ACROSS))[0]).toBe('##### ##...');
    expect(barFrame(30, { cells: 2, vertical: true })).toEqual([
      [0, 0, 0, 0, 0],
      [0, 0, 31, 31, 31],
    ]);
  });
  it('is empty only at 0, and full only at 100', () => {
    expect([0, 0.1, 99.9, 100].map((percent) => litIn(barFrame(percent, ACROSS).flat()))).toEqual([0, 5, 45, 50]);
  });
});
