import { inputError } from '../base/errors.js';
import { chunks, itemAt, largest, range } from '../base/lists.js';
import { plural } from '../base/wording.js';
import { clockRuleFault } from '../chip/cascade.js';
import type { Chip } from '../chip/chip.js';
import { FULL, isWakingWord, POWER_DOWN } from '../chip/instructions.js';
import type { Batch } from '../transports/transport.js';

/** Cuts words before each power-down and before the word that ends it. So the odd-numbered runs are those sent asleep. */
function splitAtPowerDowns(words: readonly number[]): number[][] {
  const runs: number[][] = [[]];
  for (const word of words) {
    const isAsleep = runs.length % 2 === 0;
    if (isAsleep ? isWakingWord(word) : word === POWER_DOWN) runs.push([]);
    runs.at(-1)?.push(word);
  }
  return runs;
}

/**
 * Gives one list to every addressed display, or several lists to one display each. Each display gets its words in
 * their order, and the displays take turns so that display 0 is powered down last and woken first.
 */
export function rawBatches(lists: readonly (readonly number[])[], displays: readonly number[]): Batch[] {
  const bad = lists.flat().find((word) => word !== (word & 0xff));
  if (bad !== undefined) throw inputError(`${bad} is not a word.`, 'A word is a whole number from 0 to 255.');
  if (lists.length !== 1 && lists.length !== displays.length) {
    throw inputError(
      `There are ${plural(lists.length, 'line')} of words for ${plural(displays.length, 'display')}.`,
      'Give one line for them all, a line a display, or choose one with --display N.',
    );
  }
  const runs = lists.map((words) => (displays.length > 1 ? splitAtPowerDowns(words) : [words]));
  return range(largest(runs.map(({ length }) => length))).flatMap((turn) => {
    const batches = displays.map((display, index) => ({ display, words: (runs[index] ?? runs[0])?.[turn] ?? [] }));
    return turn % 2 === 0 ? batches : batches.reverse();
  });
}

/** Plays the words into copies of the displays, and refuses them all at the first fault. */
export function checkRaw(batches: readonly Batch[], chips: readonly Chip[]): void {
  const copies = chips.map((chip) => chip.after([]));
  // A brightness that nothing has set may well be 100 %.
  for (const copy of copies) copy.brightness ??= FULL;
  const counts = chips.map(() => 0);
  for (const { display, words } of batches) {
    for (const word of words) {
      counts[display] = itemAt(counts, display) + 1;
      const fault = itemAt(copies, display).apply(word) ?? clockRuleFault(copies);
      if (!fault) continue;
      const place = `Word ${counts[display]}${chips.length > 1 ? ` of display ${display}` : ''}`;
      throw inputError(`${place}: ${fault.message}`, `${fault.fix} --force sends it anyway.`);
    }
  }
}

export interface RawPiece extends Batch {
  /** Further pieces follow that were checked together with this one, so the driver must add no words in between. */
  readonly hasMore?: boolean;
}

const MAX_PIECE_WORDS = 4096;
/** A word with its gaps takes about ten clock periods, so a twentieth of the clock rate in words takes half a second. */
const CLOCK_RATE_PER_PIECE_WORD = 20;

/** Cuts long runs of words into pieces, so that Ctrl-C is noticed between them. */
export function piecesOf(batches: readonly Batch[], clockRate: number): RawPiece[] {
  const size = Math.min(MAX_PIECE_WORDS, Math.ceil(clockRate / CLOCK_RATE_PER_PIECE_WORD));
  return batches
    .flatMap(({ display, words }) => chunks(words, size).map((piece) => ({ display, words: piece })))
    .map((piece, index, { length }) => ({ ...piece, hasMore: index < length - 1 }));
}
