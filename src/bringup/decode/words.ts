// Judges how much a list of bytes looks like an SCD's words, in order to guess the family, bit order and channels.

import { range } from '../../base/lists.js';
import { hexWords } from '../../base/wording.js';
import type { Fault, FaultKind } from '../../chip/faults.js';
import { ROWS } from '../../chip/glyph.js';
import { CLEAR, familiesAddressedBy, isAddressOf, isRowWord, reverseBits } from '../../chip/instructions.js';
import { isWakingWord, POWER_DOWN } from '../../chip/instructions.js';
import { findPart, type Part } from '../../chip/parts.js';

/** A fault that the model of the part finds, or one that shows only in a capture as a whole. */
export interface Finding extends Omit<Fault, 'kind'> {
  readonly kind: FaultKind | 'msb-first' | 'wrong-edge' | 'no-words';
}

const ADDRESS_WORDS = new Set(range(CLEAR).filter((word) => familiesAddressedBy(word).length > 0));
export const isAddress = (word: number): boolean => ADDRESS_WORDS.has(word);
const isControl = (word: number): boolean => word === CLEAR || word === POWER_DOWN || isWakingWord(word);

function followsNaturally(before: number, word: number): boolean {
  if (isAddress(before)) return word >> 5 === 0;
  if (!isRowWord(before)) return isControl(before) && word !== before && (isAddress(word) || isControl(word));
  return before >> 5 === ROWS - 1 ? isAddress(word) : word >> 5 === (before >> 5) + 1;
}

/**
 * The share of the words, from 0 to 1, that are in a driver's usual order: an address, then rows 0 to 4.
 * The order is judged, and not the words themselves, because most bytes are valid words.
 */
export function likeness(words: readonly number[]): number {
  const natural = words.filter((word, index) => index > 0 && followsNaturally(words[index - 1] ?? 0, word)).length;
  return natural < 2 ? 0 : natural / (words.length - 1);
}

/**
 * A score that rises with each word in a driver's usual order, and falls with each other word. One point roughly halves
 * the chance that another chip's traffic scores as much, and a whole character scores 12. A skipped row costs nothing,
 * since a driver may leave out the rows that have not changed.
 */
export function evidence(words: readonly number[]): number {
  // The row that should come next, or NaN if no address has started a character.
  let next = NaN;
  let points = 0;
  words.forEach((word, index) => {
    const before = words[index - 1];
    if (isRowWord(word)) {
      const row = word >> 5;
      // A capture may begin within a character.
      points += row === next ? 2 : row > next || (Number.isNaN(next) && index < ROWS) ? 0 : -4;
      next = row >= next ? row + 1 : NaN;
    } else if (isAddress(word)) {
      points += next === 0 ? -4 : 2;
      next = 0;
    } else points += !isControl(word) ? -4 : word === before ? -1 : 1;
  });
  return points;
}

/** Whether another reading of the same bits makes clearly more sense. */
export const readsBetter = (other: readonly number[], words: readonly number[]): boolean =>
  likeness(other) >= 0.5 && likeness(other) > 2 * likeness(words);

export function bitOrderFinding(words: readonly number[]): Finding | undefined {
  const reversed = words.map(reverseBits);
  if (!readsBetter(reversed, words)) return undefined;
  return {
    kind: 'msb-first',
    message: `The words are sent most significant bit first: ${hexWords(words.slice(0, 6))} is ${hexWords(reversed.slice(0, 6))} backwards.`,
    fix: 'Send the least significant bit first, or reverse each byte in software.',
  };
}

/** The smallest family whose addresses cover most of those seen. */
export function guessPart(words: readonly number[]): Part {
  const hits = (part: Part): number => words.filter((word) => isAddressOf(part, word)).length;
  return ['scd5510', 'scdq', 'scd558'].map(findPart).reduce((best, part) => (hits(part) > hits(best) ? part : best));
}
