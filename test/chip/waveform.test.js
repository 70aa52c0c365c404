// What the waveform keeps beyond the part's own minimum times, which the transports' contract checks.
import { expect, it } from 'vitest';
import { ADDRESS, LOAD, SDCLK } from '../../src/chip/signals.ts';
import { Waveform } from '../../src/chip/waveform.ts';

/** Sends one word to each of two displays behind a decoder, and gives the times in ns at which a signal rose. */
function risesOf(signal, clockRate) {
  let time = 0;
  const rises = [];
  const pins = { set: (which, level) => which === signal && level && rises.push(time), wait: (ns) => (time += ns) };
  const waveform = new Waveform(pins, { displays: 2, decoderLines: 1 }, clockRate);
  for (const display of [0, 1]) waveform.word(display, 0xc0);
  return rises;
}

it.each([1000, 700_000, 3e6, 4_999_999, 5e6])('never clocks faster than the %i Hz asked for', (clockRate) => {
  const [first, second] = risesOf(SDCLK, clockRate);
  expect(1e9 / (second - first)).toBeLessThanOrEqual(clockRate);
});

it("gives a decoder time to end one display's LOAD before its address changes", () => {
  expect(risesOf(ADDRESS, 5e6)[0] - risesOf(LOAD, 5e6)[0]).toBeGreaterThanOrEqual(200);
});
