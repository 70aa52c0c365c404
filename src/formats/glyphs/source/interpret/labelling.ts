// Gives each glyph its character and names, and records whether the file states the character or scd inferred it.
import { groupBy } from '../../../../base/lists.js';
import { fromCodePoints, hasLabel, isCharacter, NO_LABELS, parseCharacter } from '../../labels.js';
import { SPACE_CODE, UNKNOWN_CODE_PAGE, type Labels } from '../../labels.js';
import type { Source } from '../parse/literal.js';
import { commentLabels, SAYS_CHARACTER } from './comments.js';
import type { Candidate } from './reading.js';

/** Names that differ only in a letter are an alphabet from this many on. Fewer may be directions, such as `arrow_L`. */
const MIN_ALPHABET = 8;
/** The longest runs of numbers that are real labels, by their base: 0 to 12 for a clock, and 0 to F for hex digits. */
const MAX_NUMERALS: Readonly<Record<number, number>> = { 10: 13, 16: 16 };
const DIGIT_WORDS = ['zero', 'one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'];

function keyLabels(key = ''): Labels {
  const isCode = /^\d+$/.test(key) && Number(key) >= SPACE_CODE;
  const char = isCode ? fromCodePoints([Number(key)]) : parseCharacter(key);
  if (char !== undefined) return { chars: [char], names: [] };
  return { chars: /^space$/i.test(key) ? [' '] : [], names: key === '' ? [] : [key] };
}

/** Splits a name such as `FONT_A`, `digit7` or `char_0x41` into the character at either end and the other words. */
function splitName(name: string): { char: string; stem: string[]; isNumbered: boolean }[] {
  const words = name.match(/0x[\da-f]+|\d+x\d+|\d+|\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})/gu) ?? [];
  const chars = words.map((word) => {
    const digit = DIGIT_WORDS.indexOf(word.toLowerCase());
    return digit < 0 ? keyLabels(word).chars[0] : String(digit);
  });
  const at = chars.findLastIndex((char) => char !== undefined);
  const char = chars[at];
  if (char === undefined || (at !== 0 && at !== words.length - 1)) return [];
  const stem = words.toSpliced(at, 1);
  const isLower = stem.some((word) => /^(lower|small)/i.test(word));
  return [{ char: isLower ? char.toLowerCase() : char, stem, isNumbered: /^\d/.test(words[at] ?? '') }];
}

/** Takes a missing character from a name that says it is one, as `DIGIT_4` does, or that is part of an alphabet. */
function withCharsFromNames(labels: readonly Labels[]): Labels[] {
  const named = labels.flatMap((label) => label.names.flatMap(splitName).map((parts) => ({ label, ...parts })));
  const families = [...groupBy(named, ({ stem }) => stem.join().toLowerCase()).values()];
  const meant = families.flatMap((family) => {
    const isAlphabet = family.filter(({ isNumbered }) => !isNumbered).length >= MIN_ALPHABET;
    return family.filter(({ stem }) => isAlphabet || stem.some((word) => SAYS_CHARACTER.test(word)));
  });
  const chars = new Map(meant.map(({ label, char }) => [label, char]));
  return labels.map((label) => {
    const [only = '', another] = label.names;
    const char = chars.get(label) ?? (isCharacter(only) && !another ? only : undefined);
    return label.chars.length > 0 || char === undefined ? label : { ...label, chars: [char], guessedFrom: 'a name' };
  });
}

/** Labels that only count upwards may be positions or character codes, and then their 0 to 9 are not digits. */
function withoutNumbering(labels: readonly Labels[]): readonly Labels[] {
  const texts = labels.map(({ chars, names }) =>
    chars.length + names.length === 1 ? [...chars, ...names].join() : '',
  );
  const valueAt = (index: number, radix: number): number =>
    /^[\da-f]+$/i.test(texts[index] ?? '') ? parseInt(texts[index] ?? '', radix) : NaN;
  const radix = [10, 16].find((base) => texts.every((_, index) => valueAt(index, base) === valueAt(0, base) + index));
  if (radix === undefined) return labels;
  const guessedFrom = 'numbers that may be only positions';
  if (labels.length <= (MAX_NUMERALS[radix] ?? 0))
    return labels.map((label) => (/\d/.test(texts[0] ?? '') ? { ...label, guessedFrom } : label));
  const areCodes = valueAt(0, radix) >= SPACE_CODE;
  return texts.map((text, index) => {
    const char = areCodes ? fromCodePoints([valueAt(index, radix)]) : undefined;
    return { chars: char === undefined ? [] : [char], names: [text], guessedFrom };
  });
}

/** In a table that runs in the order of the alphabet, a missing or repeated label follows from those round it. */
function withGapsFilled(labels: readonly Labels[]): Labels[] {
  const uses = groupBy(labels, ({ chars }) => chars[0]);
  const isUnique = ({ chars: [char] }: Labels): boolean => char !== undefined && uses.get(char)?.length === 1;
  const filled = labels.map((label) => (isUnique(label) ? label : { ...label, guessedFrom: 'a repeated label' }));
  // Glyphs that are in sequence have the same offset from their position to their character's code.
  const anchors = labels.flatMap((label, index) =>
    isUnique(label) ? [{ index, offset: (label.chars[0]?.codePointAt(0) ?? 0) - index }] : [],
  );
  const sparse = new Set<number>();
  anchors.forEach(({ index, offset }, place) => {
    const next = anchors[place + 1] ?? { index: labels.length, offset: NaN };
    const isGap = next.offset === offset;
    if (isGap && next.index > index + 1) sparse.add(offset);
    for (let at = index + 1; at < next.index; at++) {
      const [label = NO_LABELS, char = ''] = [labels[at], fromCodePoints([offset + at])];
      // After the last label of a sparsely labelled run, the count goes on to the end of the letters or digits.
      if (!isGap && (!sparse.has(offset) || hasLabel(label) || !/[1-9B-Zb-z]/.test(char))) break;
      if (!uses.has(char)) filled[at] = { chars: [char], names: label.names, guessedFrom: 'the labels round it' };
    }
  });
  return filled;
}

/** Makes a function that labels the glyphs of one table: by their keys, else their comments, else their names. */
export function labeller(
  all: readonly Candidate[],
  source: Source,
): (glyphs: readonly Candidate[]) => readonly Labels[] {
  const starts = groupBy(all, ({ line }) => line);
  // Codes 128 to 255 differ between code pages. Such a character is certain only if it is written out or as Unicode.
  const spellings = source.text.match(/[\x80-\xff]|(?<=\\u00|U\+00|U\+|\\u\{)[\da-fA-F]{2}/g) ?? [];
  const written = new Set(spellings.map((text) => (text.length > 1 ? String.fromCharCode(parseInt(text, 16)) : text)));
  const isCoded = ({ chars: [char = ''] }: Labels): boolean => /^[\x80-\xff]$/.test(char) && !written.has(char);
  // The key '1' is a character, but the key 1 may be only a position.
  const quotesDigits = /['"]\d['"]/.test(source.text);
  return (glyphs) => {
    const comments = commentLabels(glyphs, starts, source);
    const table = glyphs[0]?.table;
    if ((table ?? glyphs[0])?.name === 'scd_font') return comments;
    const given = glyphs.map(({ key, name = '' }, index): Labels => {
      const keyed = keyLabels(key ?? (table && isCharacter(name) ? name : undefined));
      const comment = comments[index] ?? NO_LABELS;
      if (keyed.chars.length > 0) return { ...keyed, statedBy: 'keys' };
      const names = [...new Set([...keyed.names, ...comment.names, name].filter(Boolean))];
      return { ...comment, names, statedBy: 'comments' };
    });
    const areKeyed = quotesDigits && given.every(({ statedBy }) => statedBy === 'keys');
    const named = withCharsFromNames(given);
    const labels = areKeyed ? named : withoutNumbering(named);
    return (table ? withGapsFilled(labels) : labels).map((label) =>
      isCoded(label) ? { ...label, guessedFrom: UNKNOWN_CODE_PAGE } : label,
    );
  };
}
