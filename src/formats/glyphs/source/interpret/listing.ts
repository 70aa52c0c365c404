// Reads numbers that have no program round them: a data sheet's hex listing, an assembler's table, or CSV.
import { lineError } from '../../../../base/errors.js';
import { sum } from '../../../../base/lists.js';
import { quote } from '../../../../base/wording.js';
import { ROWS } from '../../../../chip/glyph.js';
import { checkTokenCount } from '../../../limits.js';
import { splitComments, type SourceLine } from '../../../text/index.js';
import { numberWithBase, type ListLiteral, type Literal, type Source } from '../parse/literal.js';

/** Its `code` is also without its label. */
interface Line extends SourceLine {
  readonly label: string | undefined;
  readonly words: readonly string[];
}

const isNumeral = (word: string): boolean => numberWithBase(word) !== undefined || /^([\da-f]{2}|\d+)$/i.test(word);
const SEPARATORS = /[\s,[\]()]+/;
/** An assembler's or BASIC's keyword for data. DB is also a hex number, so it counts only before one such as 0x1F. */
const DIRECTIVE = /^(?:\.?(?:byte|defb|data|dt|fcb|dc\.b)|\.db|db(?=\s+(?:0[xb]|[$%]|\w+h\b)))\s+/i;
const HEADING = /^"?(char(acter)?|name|glyph|letter|label|symbol|key)"?\s*[,;\t]/i;
const CELL = /"((?:[^"]|"")*)"|[^,;\t]*/y;

/** Spreadsheets and pandas write 16 as 16.0 or 1.6E+01, and East Asian keyboards as １６. */
function plainNumber(cell: string): string {
  // The # of a spreadsheet error such as #REF! must not be taken for the start of a comment.
  if (/^#(N\/A|[A-Z/0]+[!?])$/.test(cell)) return cell.slice(1);
  const digits = /^[０-９]+$/.test(cell) ? cell.normalize('NFKC') : cell;
  return /^\d+(\.\d+(e[+-]\d+)?|e[+-]\d+)$/i.test(digits) ? String(Number(digits)) : digits;
}

/** The cells of a spreadsheet's row, if there are enough of them for a glyph. */
function cellsOf(line: string): string[] | undefined {
  const cells: string[] = [];
  for (let at = 0; at <= line.length; at = CELL.lastIndex + 1) {
    CELL.lastIndex = at;
    const [whole = '', quoted] = CELL.exec(line) ?? [];
    if (!/^[,;\t]?$/.test(line.charAt(CELL.lastIndex))) return undefined;
    cells.push(plainNumber(quoted?.replaceAll('""', '"') ?? (whole.trim() || whole.slice(0, 1))));
  }
  return cells.length >= ROWS ? cells : undefined;
}

/** Rewrites a spreadsheet's rows as lines of a listing, and takes out their labels. */
function spreadsheetToListing(text: string): { text: string; labels: Map<number, string> } {
  const lines = text.split('\n');
  const rows = lines.map(cellsOf);
  const filled = rows.filter((cells) => cells !== undefined);
  const labels = new Map<number, string>();
  // A picture drawn in a spreadsheet leaves its dark cells empty.
  const isDrawn = filled.every((cells) => cells.every((cell) => /^[x#*1 ]?$/i.test(cell)));
  const isValue = (cell: string): boolean => cell.trim() === '' || isNumeral(cell) || /^(true|false)$/i.test(cell);
  // A row with one bad cell, such as n/a, still counts as data, so that an error names the cell.
  const isData = ([, ...cells]: readonly string[]): boolean => {
    const [bad, ...more] = cells.filter((cell) => !isValue(cell));
    return bad === undefined || (more.length === 0 && cells.length >= ROWS && !/[()[\]{}"'*]|\/\//.test(bad));
  };
  const isLabel = ([first = '', second = '', ...rest]: readonly string[]): boolean =>
    rest.length >= ROWS - 1 &&
    /^[^\s:=]+$/.test(first) &&
    !isNumeral(first) &&
    !/^(true|false)$|^[[({]./i.test(first) &&
    second !== '';
  const labelled = lines.some((line) => HEADING.test(line)) || filled.some((cells) => isData(cells) && isLabel(cells));
  const rewritten = rows.map((cells, index) => {
    const line = lines[index] ?? '';
    if (cells && isDrawn) return cells.map((cell) => (cell.trim() ? 1 : 0)).join();
    if (HEADING.test(line) || /^"?sep=."?$/.test(line)) return '';
    if (!cells || !isData(cells) || /^\s*(\/\/|#\s)/.test(line)) return line;
    const [first = '', ...rest] = cells;
    if (labelled) labels.set(index + 1, Array.from(first).length === 1 ? `'${first}'` : first);
    return (labelled ? rest : cells).map((cell) => cell.replace(/^true$/i, '1').replace(/^false$/i, '0')).join();
  });
  return { text: rewritten.join('\n'), labels };
}

function linesOf(original: string): Line[] {
  const { text, labels } = spreadsheetToListing(original);
  return splitComments(text).map(({ number, code: whole, comment }) => {
    const [, label, rest = whole] = /^(\S+?)\s*[:=](.*)$/.exec(whole) ?? [];
    const code = rest.trim().replace(DIRECTIVE, '');
    return { number, label: labels.get(number) ?? label, words: code.split(SEPARATORS).filter(Boolean), comment, code };
  });
}

/** The base of numbers that do not state theirs. It is 16 if any has a letter or a leading zero, or they are row words. */
function radixOf(lines: readonly Line[]): number {
  const bare = lines.flatMap(valuesOn).filter((word) => !numberWithBase(word));
  if (bare.length > 0 && bare.every((word) => /^[01]{5,8}$/.test(word))) return 2;
  const rowWords = bare.length >= ROWS && bare.slice(0, ROWS).every((word, row) => parseInt(word, 16) >> 5 === row);
  return rowWords || bare.some((word) => /[a-f]|^0\d/i.test(word)) ? 16 : 10;
}

function valuesOn({ words }: Line): readonly string[] {
  const stray = words.findIndex((word) => !isNumeral(word));
  return stray < 0 ? words : words.slice(0, stray);
}

/** Whether a line starts with numbers. Ones and zeros alone do not count, since they may be glyph art. */
function isNumeric({ code, words }: Line): boolean {
  const first = words.slice(0, ROWS);
  return (
    first.length > 0 &&
    first.every(isNumeral) &&
    (code.includes(',') ||
      first.some((word) => /[^01]/.test(word) && word.length > 1) ||
      (first.length === ROWS && first.every(({ length }) => length === 2)))
  );
}

/** The first word on a line that should be a number and is not. After five values, other words are a label. */
const badWordOn = (line: Line): string | undefined =>
  valuesOn(line).length < ROWS ? line.words[valuesOn(line).length] : undefined;

/** The listing as one list of numbers, with its labels as comments; or undefined, if the text is not a listing. */
export function parseListing(text: string, file: string): Source | undefined {
  const all = linesOf(text);
  const start = all.findIndex(isNumeric);
  if (start < 0) return undefined;
  const uses = (marks: RegExp): boolean => all.some(({ code }) => marks.test(code) && !/^(\w+,?\s+){5}/.test(code));
  // A title or a row of headings may come first.
  const isTitle = (line: Line): boolean =>
    line.words.length > 0 &&
    valuesOn(line).length === 0 &&
    !(line.code.includes(',') && line.words.filter(isNumeral).length >= ROWS - 1);
  const lines = all.filter((line, index) => index >= start || !isTitle(line));
  checkTokenCount(file, sum(lines.map(({ words }) => words.length)));
  const radix = radixOf(lines);
  if (uses(/[{"'`]/)) return undefined;
  if (uses(/[[(]/) && ((radix === 10 && uses(/,/)) || all.some(badWordOn))) return undefined;
  const comments = new Map<number, string>();
  const items = lines.flatMap((line) => {
    const { number, label, words, comment } = line;
    const stray = badWordOn(line);
    const fix = 'Write five row values a glyph, such as 04 0A 1F 11 11.';
    if (stray !== undefined) throw lineError(file, number, `${quote(stray)} is not a number.`, fix);
    const values = valuesOn(line);
    const labelText = label ?? (words.slice(values.length).join(' ') || comment);
    if (labelText) comments.set(number, labelText);
    const parsed = values.map((word) => numberWithBase(word) ?? { value: parseInt(word, radix), radix });
    return parsed.map((value): Literal => ({ kind: 'number', ...value, line: number, lastLine: number }));
  });
  const listOf = (items: Literal[]): ListLiteral => ({
    kind: 'list',
    bracket: '',
    items,
    line: 1,
    lastLine: all.length,
  });
  const root = listOf([listOf(items)]);
  return { text, root, comments, codeLines: new Set(items.map(({ line }) => line)), constants: new Map() };
}
