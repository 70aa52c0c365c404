// Works out what the code calls a literal: the variable or field that it is assigned to, or its key in a map.
import { SPACE_CODE } from '../../labels.js';
import { codeOf, isList, isNumber, isText, type Literal } from './literal.js';

type Naming = Pick<Literal, 'key' | 'name'>;

const KEYWORD = /^(return|yield|in|of|else|try|finally|default|do|then|and|or|not|if|while|for|switch)$/;
/** Words that say where a variable is stored. */
const STORAGE = /^(\w*PROGMEM|\w*_ATTR|\w*_SECTION|__\w+|const|code)$/;
const ASSIGNMENTS = ['=', ':=', ':', '=>', '->'];
/** How many tokens back a declaration is searched. Enough for `static const unsigned char * const PROGMEM name[][5]`. */
const MAX_DECLARATION = 16;

export const isName = (literal?: Literal): boolean =>
  /^[\p{L}_$]/u.test(codeOf(literal)) && !KEYWORD.test(codeOf(literal));

const keyOf = (literal?: Literal): string | undefined =>
  isText(literal) ? literal.text : isNumber(literal) ? String(literal.value) : undefined;

const isSquare = (literal?: Literal): boolean => isList(literal) && literal.bracket === '[';

/** The name or key on the left of an `=`: `byte name[5]`, `name: number[]`, `font['A']` or `[65]`. */
function declared(tokens: readonly Literal[]): Naming {
  const last = tokens.at(-1);
  const index =
    isList(last) && isSquare(last) && (last.items.length === 1 || isText(last.items[0])) ? last.items[0] : undefined;
  const isCode = isNumber(index) && (tokens.length === 1 || (tokens.length === 2 && index.value >= SPACE_CODE));
  if (isText(index) || isCode || keyOf(last) !== undefined) return { key: keyOf(index ?? last) };
  // `font[0] = …` fills one place of a table, where `byte name[5] = …` gives a size.
  if (isNumber(index) && tokens.length === 2) return { name: `${codeOf(tokens[0])}_${index.value}` };
  const colon = tokens.findIndex((token, at) => codeOf(token) === ':' && isName(tokens[at - 1]));
  const words = tokens.slice(0, colon < 0 ? undefined : colon).filter(isName);
  return { name: words.map(codeOf).findLast((word) => !STORAGE.test(word)) ?? (codeOf(last) || undefined) };
}

/** The tokens of a statement that come before `end` on the same line. */
function before(tokens: readonly Literal[], end: number): Literal[] {
  const line = tokens[end - 1]?.line ?? 0;
  return tokens.slice(Math.max(0, end - MAX_DECLARATION), end).filter(({ lastLine }) => lastLine >= line);
}

/** If the token at `assignment` is one such as `=` or `:`, the name or key that it gives to the value after it. */
export function assignedName(tokens: readonly Literal[], assignment: number): Naming | undefined {
  const mark = codeOf(tokens[assignment]);
  if (!ASSIGNMENTS.includes(mark)) return undefined;
  const left = before(tokens, assignment);
  if (mark.endsWith('=')) return declared(left);
  const last = left.at(-1);
  // `while True:` names nothing, but `if letter == 'A':` does.
  const alone = left.length === 1 || codeOf(left.at(-2)) === 'case';
  if (isText(last) || (alone && isNumber(last))) return { key: keyOf(last) };
  if (alone && isSquare(last)) return declared([last as Literal]);
  return alone && !KEYWORD.test(codeOf(last)) ? { name: codeOf(last) || undefined } : {};
}

/** The name or key of the literal at `place`. Words such as `new byte[]`, `&` and `vec!` may stand in between. */
export function nameOfLiteral(tokens: readonly Literal[], place: number): Naming {
  const literal = tokens[place];
  const isBraced = isList(literal) && literal.bracket === '{';
  if (isBraced && codeOf(tokens[place - 2]) === 'if' && isText(tokens[place - 1]))
    return { key: keyOf(tokens[place - 1]) };
  // A brace may open on the line after its declaration.
  const line = isBraced ? tokens[place - 1]?.lastLine : literal?.line;
  for (let at = place - 1; at >= Math.max(0, place - MAX_DECLARATION); at--) {
    const token = tokens[at];
    const naming = assignedName(tokens, at);
    if (naming) return naming;
    const passes = isList(token) ? token.bracket !== '{' : /^([\p{L}_$.&*!<>]|::)/u.test(codeOf(token));
    if (!passes || token?.lastLine !== line) break;
  }
  // C++ can initialise an array with no equals sign: `byte name[5] {…}`.
  return isBraced && isSquare(tokens[place - 1]) && codeOf(tokens[place - 3]) !== 'new'
    ? { name: declared(before(tokens, place)).name }
    : {};
}
