export type Level = 0 | 1;

// A signal is one wire of the bus. Signals are numbers, so that the levels of all of them fit the bits of one integer.
export const SDCLK = 0;
export const DATA = 1;
export const RST = 2;
/** Address line A0 of the decoder chip that can select among displays. A1 to A3 are the next three signals. */
export const ADDRESS = 3;
/** Display 0's LOAD, or a decoder's enable. The other displays' LOADs are the signals after it. */
export const LOAD = 7;

export const LINES = ['load', 'data', 'clock', 'rst'] as const;
/** A line as users name it. */
export type Line = (typeof LINES)[number];

/** How displays share a bus: each on its own LOAD, or behind a decoder with this many address lines. */
export interface Cascade {
  readonly displays: number;
  readonly decoderLines: number;
}

export const loadLines = ({ displays, decoderLines }: Cascade): number => (decoderLines > 0 ? 1 : displays);

export const idleLevel = (signal: number): Level => (signal === RST || signal >= LOAD ? 1 : 0);

export function signalName(signal: number): string {
  if (signal >= LOAD) return signal === LOAD ? 'LOAD' : `LOAD${signal - LOAD}`;
  return ['SDCLK', 'DATA', 'RST'][signal] ?? `A${signal - ADDRESS}`;
}

export function signalOf(line: Line, display: number, { decoderLines }: Cascade): number {
  if (line === 'load') return LOAD + (decoderLines > 0 ? 0 : display);
  return { clock: SDCLK, data: DATA, rst: RST }[line];
}

/** Every signal of a cascade. */
export function signalsOf(cascade: Cascade): number[] {
  const from = (first: number, length: number): number[] => Array.from({ length }, (_, index) => first + index);
  return [SDCLK, DATA, ...from(LOAD, loadLines(cascade)), RST, ...from(ADDRESS, cascade.decoderLines)];
}
