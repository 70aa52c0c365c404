// What the steps of interpret/ pass to each other.
import type { ScdError } from '../../../../base/errors.js';
import { checkGlyphCount } from '../../../limits.js';
import type { Drawing, GlyphFileOptions } from '../../drawing.js';
import { labelOf, type Literal, type Source, type Values } from '../parse/literal.js';

/** One attempt to read a parsed file with a set of options. Each step adds to `notes` and `skipped`. */
export interface Reading extends Source, GlyphFileOptions {
  readonly file: string;
  readonly notes: string[];
  /** The lists that are left out. One with a fault `isLikelyTypo` if it seems meant as glyphs, not as other data. */
  readonly skipped: { readonly label: string; readonly error?: ScdError | undefined; readonly isLikelyTypo: boolean }[];
}

/** Something that has the shape of a glyph: a finished bitmap, or values whose bits are still to be read. */
export interface Candidate
  extends
    Pick<Literal, 'line' | 'lastLine' | 'key' | 'name'>,
    Partial<Pick<Drawing, 'bitmap' | 'duration' | 'emptySlot'>> {
  readonly values?: Values;
  /** The array or map of several glyphs that it is in. A glyph with a variable to itself has none. */
  readonly table?: Literal | undefined;
  /** It is declared inside a function or a class. */
  readonly isLocal?: boolean;
}

/** What a note or `--table` calls a literal. */
export const titleOf = (item: Literal | Candidate): string => labelOf(item) ?? `line-${item.line}`;

/** Records that a list is left out, and gives the glyphs that come of it: none. */
export function leaveOut(item: Literal | Candidate, reading: Reading, error?: ScdError, isLikelyTypo = false): [] {
  checkGlyphCount(reading.file, reading.skipped.push({ label: titleOf(item), error, isLikelyTypo }));
  return [];
}
