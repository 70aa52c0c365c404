// Finds the comment that belongs to each glyph, and the character or name that it gives.
import { range } from '../../../../base/lists.js';
import { NOT_A_DOT } from '../../art/rows.js';
import { hasLabel, MAX_LABEL_LENGTH, NO_LABELS, parseCharacter, parseLabels, type Labels } from '../../labels.js';
import type { Source } from '../parse/literal.js';
import type { Candidate } from './reading.js';
import { MIN_REPEATS } from './row-values.js';

/** The glyphs that start on each line. A comment on a line where two start labels neither. */
type Starts = ReadonlyMap<number, readonly Candidate[]>;

/** How far above a glyph its comment may end: room for a blank line, and a declaration whose brace is on the next. */
const MAX_GAP = 3;
/** How far above a glyph its label may be: room for a comment that draws an eight-row glyph under the label. */
const MAX_LINES_ABOVE = 10;
/** A label is at most a name, a character and that character's code. A longer comment is a sentence. */
const [MAX_NAMES, MAX_CHARS] = [1, 2];

/** Words that say that a letter or digit beside them is meant as a character. */
export const SAYS_CHARACTER =
  /font|char(acter)?s?$|^chr?$|letter|^let$|glyph|digit|^num|ascii|alpha|^cap(s|ital)?$|upper|lower/i;
/** 'A', ' A ', '\'' and '''. */
const QUOTED = /(?<![\p{L}\d])(?:'( ?)\\?([^])\1'|"( ?)\\?([^])\3")(?![\p{L}\d])/u;
const INTRODUCED = /\b(?:letter|char|character|digit|number|numeral|capital|(?:upper|lower) ?case):? +(\S)$/iu;
const LEADING = /^(0[xX][\da-fA-F]+\b|[uU]\+[\da-fA-F]+\b|[^\sa-z](?=[,:]\s|\s-\s|\s\())/u;
/** What may come before a label: the glyph drawn as `#..../#..../…`, one row of it in binary, or more comment marks. */
const PREFIX = /^([#.]{5}\/){4}[#.]{5}\s*|^[01]{5}\s+|^[/*]+ (?=\S)/;
/** In "frame 1" the digit is a count, not the character. */
const COUNTED = /^(frame|step|row|line|level|phase|stage|image|icon|sprite|pos)$/i;

/** Whether a comment draws or numbers one row of a glyph. */
const isAboutARow = (comment: string): boolean =>
  !NOT_A_DOT.test(comment.replace(/^[|[]|[|\]]$/g, '')) || /^((row|line) *)?\d$|^(row|line)\b/i.test(comment);

/** A comment labels a glyph when it is short or quotes a character, as in `// A`, `// 0x41 'A'` or `// heart`. */
function labelsIn(whole: string): Labels {
  const comment = whole
    .slice(0, MAX_LABEL_LENGTH)
    .replace(PREFIX, '')
    .replace(/(?<=\S) ?:$/, '');
  const isCode = /\w[({[]["'\w]|\w ?=.*[;,]$/.test(comment) && /[(){}[\]]/.test(comment) && /[);,]$/.test(comment);
  if (isCode) return NO_LABELS;
  const [quotation, , single, , double] = QUOTED.exec(comment) ?? [];
  const rest = (quotation ? comment.replace(quotation, ' ') : comment)
    // Drop the character's code or position, which may stand before or after it.
    .replace(/^(?:[[(]?(?:\d{2,}|\d[\da-f])[\]):]?\s+(?:[-=:]\s+)?(?=\S)){1,2}/i, '')
    .replace(/(?<=\S)\s+(?:[-=:]\s+)?(?:\((?:\d{2,}|0x\w+)\)|\d{2,})$/i, '')
    .replace(/^(0x\w+)\s*[-=:]\s+(?=\S)/i, '$1 ')
    .replace(/(^|\s)[(<](\S+)[)>]$/, '$1$2');
  const { chars, names } = parseLabels(rest);
  const isShort = names.length <= MAX_NAMES && chars.length <= MAX_CHARS;
  const quoted = single ?? double;
  if (quoted) return { chars: [quoted], names: isShort && !INTRODUCED.test(`${rest.trim()} A`) ? names : [] };
  const guessedFrom = 'the wording of a comment';
  if (!isShort) {
    const char = parseCharacter(INTRODUCED.exec(rest)?.[1] ?? LEADING.exec(rest)?.[1] ?? '');
    return char === undefined ? NO_LABELS : { chars: [char], names: [], guessedFrom };
  }
  const [name = ''] = names;
  if (/^(space|sp|spc)\W?$/i.test(name) && chars.every((char) => char === ' ')) return { chars: [' '], names };
  if (COUNTED.test(name) && /^\d$/.test(chars[0] ?? '')) return { chars: [], names: [`${name}-${chars.join('')}`] };
  // In `0x21 A` the number may be only a position in the table, so the character that is written out wins.
  const written = chars.filter(
    (char) => /^u\+/i.test(rest) || rest.trim() === char || rest.split(/[\s,]+/).includes(char),
  );
  const chosen = (written.length > 0 ? written : chars).slice(-1);
  // `letter L` states a character, but `arrow L` may not.
  const isStated = new Set(written).size === 1 && (!name || SAYS_CHARACTER.test(name) || /\W/.test(chosen.join()));
  return { chars: chosen, names, guessedFrom: isStated ? undefined : guessedFrom };
}

/**
 * The labels that comments give to the glyphs of one table.
 * A table puts its comments either beside its glyphs or above them, so the commoner place is used for all.
 */
export function commentLabels(glyphs: readonly Candidate[], starts: Starts, source: Source): Labels[] {
  const { comments, codeLines } = source;
  const table = glyphs[0]?.table;
  // The header that `font convert` writes has exact labels, in the syntax of glyph art.
  const parse = (table ?? glyphs[0])?.name === 'scd_font' ? parseLabels : labelsIn;
  const firstLabel = (lines: readonly number[]): Labels => {
    const texts = lines.flatMap((line) => comments.get(line) ?? []);
    const labels = (texts.length >= MIN_REPEATS ? texts.filter((text) => !isAboutARow(text)) : texts).map(parse);
    return labels.find(({ chars }) => chars.length > 0) ?? labels.find(hasLabel) ?? NO_LABELS;
  };
  const linesUpFrom = (line: number, count: number): number[] => range(Math.max(0, count)).map((back) => line - back);
  const beside = glyphs.map((glyph) => {
    const lines = linesUpFrom(glyph.lastLine, glyph.lastLine - glyph.line + 1);
    return firstLabel(lines.filter((line) => (starts.get(line)?.length ?? 0) === Number(line === glyph.line)));
  });
  const above = glyphs.map(({ line }, index) => {
    const lines = linesUpFrom(line - 1, Math.min(MAX_LINES_ABOVE, line - 1 - (glyphs[index - 1]?.lastLine ?? 0)));
    const nearest = lines.slice(0, MAX_GAP).findIndex((at) => comments.has(at) || (!table && codeLines.has(at)));
    if (starts.get(line)?.length !== 1 || nearest < 0) return NO_LABELS;
    const block = lines.slice(nearest);
    const end = block.findIndex((at) => !comments.has(at) || codeLines.has(at));
    // Inside a table, the comment may share its line with code, such as an opening brace.
    return firstLabel(block.slice(0, end < 0 ? undefined : Math.max(end, table ? 1 : 0)));
  });
  // A comment above a glyph may be a heading, or belong to the glyph before. It is certain only if every glyph has one.
  const isCertain = glyphs.length > 1 && above.every((labels, index) => hasLabel(labels) || glyphs[index]?.emptySlot);
  const fromAbove = above.map((labels) => (isCertain ? labels : { ...labels, guessedFrom: 'a nearby comment' }));
  if (!table) return beside.map((labels, index) => (hasLabel(labels) ? labels : (fromAbove[index] ?? labels)));
  return above.filter(hasLabel).length > beside.filter(hasLabel).length ? fromAbove : beside;
}
