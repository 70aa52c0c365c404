import { describe, expect, it } from 'vitest';
import { decodeWord, levelWord, LEVELS, nearestLevel, reverseBits } from '../../src/chip/instructions.ts';
import { findPart, hasResetPin, PARTS } from '../../src/chip/parts.ts';

describe('the parts table', () => {
  it.each([
    ['scd5510', 5, 10, 0xb0, 160, true],
    ['scd558', 5, 8, 0xa0, 128, true],
    ['scdv', 5, 4, 0xa0, 64, true],
    ['scdq', 12, 4, 0xa0, 64, false],
  ])('has the %s family', (family, count, digits, firstAddress, ledLimit, rst) => {
    const parts = PARTS.filter((part) => part.family === family);
    expect(parts).toHaveLength(count);
    for (const part of parts)
      expect([part.digits, part.firstAddress, part.ledLimit, hasResetPin(part)]).toEqual([
        digits,
        firstAddress,
        ledLimit,
        rst,
      ]);
  });

  it.each([
    ['scd5510', 'SCD55102A'],
    ['scd55103a', 'SCD55103A'],
    ['SCD5580', 'SCD5580A'],
    ['SCDV554x', 'SCDV5542'],
    ['scdq5541r', 'SCDQ5541R'],
    ['SCDQ5544', 'SCDQ5544P'],
  ])('finds %s', (typed, number) => expect(findPart(typed).number).toBe(number));

  it("gives the peak current as 5/3 of the data sheets' greatest supply current", () => {
    expect(findPart('scd5510').peakMilliamps).toBeCloseTo((365 * 5) / 3, -1);
    expect(findPart('scdv').peakMilliamps).toBeCloseTo((140 * 5) / 3, -1);
    expect(findPart('scdq').peakMilliamps).toBeCloseTo((145 * 5) / 3, -1);
  });

  it('suggests the nearest part', () => {
    expect(() => findPart('SCDV5524')).toThrow(
      expect.objectContaining({ fix: expect.stringMatching(/Did you mean SCDV554/) }),
    );
  });
});

describe('instructions', () => {
  it('defines exactly the words of the data sheets', () => {
    for (const part of PARTS) {
      const defined = Array.from({ length: 256 }, (_, word) => decodeWord(part, word)).filter(
        ({ kind }) => kind !== 'undefined',
      );
      expect(defined).toHaveLength(160 + part.digits + 1 + 7 + 2);
    }
    expect(decodeWord(findPart('scdv'), 0x71)).toEqual({ kind: 'row', row: 3, dots: 0b10001 });
    expect(LEVELS.map(levelWord)).toEqual([0xf0, 0xf1, 0xf2, 0xf3, 0xf4, 0xf5, 0xf6]);
  });

  it('picks the nearest level', () =>
    expect([100, 77, 76, 50, 23, 10, 1].map(nearestLevel)).toEqual([100, 100, 53, 53, 20, 13, 6.6]));

  it('reverses bits', () => expect([0xc0, 0x1e].map(reverseBits)).toEqual([0x03, 0x78]));
});
