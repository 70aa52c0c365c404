import { inputError } from './errors.js';
import { quote } from './wording.js';

export interface Bounds {
  readonly min: number;
  readonly max: number;
  readonly whole?: boolean;
}

/** Checks that a number is within bounds. Text is parsed first, and may have a decimal point or comma: "6.6" or "6,6". */
export function numberIn(what: string, value: number | string, { min, max, whole }: Bounds): number {
  const typed = String(value).trim();
  // A comma before three digits is refused, because "1,000" could mean one or a thousand.
  const plain = typeof value === 'number' || /^[+-]?(\d+(\.\d*|,\d{1,2})?|\.\d+)$/.test(typed);
  const number = plain ? Number(typed.replace(',', '.')) : NaN;
  if (number >= min && number <= max && (!whole || Number.isInteger(number))) return number;
  throw inputError(
    `${quote(typed)} is not a valid ${what}.`,
    `Give a ${whole ? 'whole ' : ''}number from ${min} to ${max}.`,
  );
}

export const percentage = (what: string, value: number | string): number =>
  numberIn(what, typeof value === 'string' ? value.replace(/\s*%\s*$/, '') : value, { min: 0, max: 100 });

/** Hertz, from "2MHz", "500 kHz", "1.5M" or "250000". */
export function parseHertz(typed: string): number {
  const [, digits, prefix = ''] = /^(\d+\.?\d*|\.\d+)\s*([kmg]?)(?:hz)?$/i.exec(typed.trim()) ?? [];
  const hertz = Math.round(Number(digits) * 1000 ** ' kmg'.indexOf(prefix.toLowerCase()));
  if (hertz > 0) return hertz;
  throw inputError(`${quote(typed)} is not a frequency.`, 'Write it like 2MHz or 500kHz.');
}

const rounded = (value: number): number => Number(value.toFixed(3));

export function formatHertz(hertz: number): string {
  if (hertz >= 1e6) return `${rounded(hertz / 1e6)} MHz`;
  return hertz >= 1e3 ? `${rounded(hertz / 1e3)} kHz` : `${rounded(hertz)} Hz`;
}

/** A rate as `--clock-rate` takes it. */
export const rateFlag = (hertz: number): string => formatHertz(hertz).replace(' ', '');

export function formatNanoseconds(ns: number): string {
  if (ns >= 1e9) return `${Number((ns / 1e9).toFixed(6))} s`;
  if (ns >= 1e6) return `${rounded(ns / 1e6)} ms`;
  return ns >= 1e4 ? `${rounded(ns / 1e3)} µs` : `${Number(ns.toFixed(1))} ns`;
}
