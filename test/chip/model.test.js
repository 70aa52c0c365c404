import { describe, expect, it } from 'vitest';
import { BusModel } from '../../src/chip/bus-model.ts';
import { Chip } from '../../src/chip/chip.ts';
import { findPart } from '../../src/chip/parts.ts';
import { ADDRESS, LOAD, RST } from '../../src/chip/signals.ts';
import { bytes, dots } from '../support/helpers.js';
import { drive } from '../support/waves.js';

function play(edges, options = {}) {
  const faults = [];
  const model = new BusModel({
    part: findPart('scdv'),
    displays: 1,
    decoderLines: 0,
    onFault: (_, fault) => faults.push(fault),
    ...options,
  });
  for (const edge of edges) model.set(...edge);
  return { faults, kinds: [...new Set(faults.map(({ kind }) => kind))], state: model.chips[0].state() };
}
const WORDS = bytes('C0 F1 A1 15 2A');

describe('timing', () => {
  it('accepts a driver that sits exactly on every minimum', () => {
    expect(play(drive(WORDS, { high: 70, low: 130, lead: 50, dataAt: 80, gap: 660, reset: 600 })).faults).toEqual([]);
    expect(
      play(drive(WORDS, { high: 130, low: 70, lead: 110, dataAt: -105, gap: 600 }), {
        part: { ...findPart('scdv'), TWR: 0 },
      }).faults,
    ).toEqual([]);
  });

  it.each([
    ['TBL', { gap: 599 }, 599, 600],
    ['TRC', { reset: 599 }, 599, 600],
    ['TLDS', { lead: 49 }, 49, 50],
    ['TDS', { dataAt: 451 }, 49, 50],
    ['TDH', { dataAt: -976 + 500 }, 24, 25],
    ['TSDCLK', { high: 99, low: 100, lead: 100 }, 199, 200],
    ['TSDCW', { high: 69 }, 69, 70],
    ['TSDCW', { low: 69 }, 69, 70],
    ['TWR', { high: 100, low: 100, lead: 50, gap: 629 }, 2199, 2200],
  ])('names %s with its measured and required value', (symbol, habits, measured, required) => {
    const { kinds, faults } = play(drive(WORDS, habits));
    expect(kinds).toEqual([symbol]);
    expect(faults[0].message).toMatch(new RegExp(`^${symbol} .* ${measured} ns; the part needs ${required} ns`));
  });

  it('holds the SCDQ to its longer word', () => {
    const edges = drive(WORDS, { high: 100, low: 100, lead: 50, gap: 650 });
    expect([play(edges).kinds, play(edges, { part: findPart('scdq') }).kinds]).toEqual([[], ['TWR']]);
  });
});

describe('the serial input', () => {
  it('reads the least significant bit first, and leaves what nothing set unknown', () => {
    expect(play(drive(bytes('A1 1C 23'))).state.picture.slice(0, 3)).toEqual(dots`
      ????? ###.. ????? ?????
      ????? ...## ????? ?????
      ????? ????? ????? ?????`);
  });

  it('acts only on the last word of a long pulse', () => {
    expect(play(drive(bytes('C0 F4'), { wordsAPulse: 2 }))).toMatchObject({
      kinds: ['load-held-low'],
      state: { brightness: 20, picture: expect.arrayContaining(['????? ????? ????? ?????']) },
    });
  });

  it('faults a word of seven clocks', () => expect(play(drive(WORDS, { clocks: 7 })).kinds).toEqual(['clock-count']));

  it('ignores words while RST is low', () => {
    const edges = drive(bytes('F4'));
    expect(play(edges.toSpliced(4, 0, [100, RST, 0]))).toMatchObject({
      kinds: ['held-in-reset'],
      state: { brightness: 100 },
    });
  });

  it('faults a decoder line that moves while LOAD is low', () => {
    const edges = [
      [0, LOAD, 1],
      [0, ADDRESS, 0],
      [5000, LOAD, 0],
      [9000, ADDRESS, 1],
    ];
    expect(play(edges, { displays: 2, decoderLines: 1 }).kinds).toEqual(['decoder-moved']);
  });
});

describe('the registers', () => {
  function after(text) {
    const chip = new Chip(findPart('scdv'));
    const faults = bytes(text).flatMap((word) => chip.apply(word)?.kind ?? []);
    return { ...chip.state(), faults };
  }
  const SOLID = '1F 3F 5F 7F 9F';

  it('keeps a lamp test through a clear', () => expect(after('F8 C0').mode).toBe('lamp-test'));
  it('keeps the RAM writable in power-down', () =>
    expect(after('C0 FF 1F F2')).toMatchObject({ mode: 'on', lit: 5, brightness: 40 }));
  it('does not advance the address', () => expect(after('C0 1F 3F 5F 7F 9F 00').lit).toBe(20));
  it('guards the LED limit at 100 % only', () => {
    const sixtyFour = `A0 ${SOLID} A1 ${SOLID} A2 1F 3F 5E`;
    expect(after(`C0 F0 ${sixtyFour}`).faults).toEqual([]);
    expect(after(`C0 F0 ${sixtyFour} 5F`).faults).toEqual(['led-limit']);
    expect(after(`C0 F1 ${sixtyFour} 5F`).faults).toEqual([]);
  });
  it('names what is not an instruction', () =>
    expect(after('1F B0 F7').faults).toEqual(['no-address', 'other-family', 'undefined-word']));
});
