import { itemAt, repeat } from '../../../../base/lists.js';
import { checkNesting } from '../../../limits.js';
import { codeOf, isList, isNumber, isText, numberWithBase } from './literal.js';
import type { ListLiteral, Literal, NumberLiteral, Source } from './literal.js';
import { isName, assignedName, nameOfLiteral } from './naming.js';
import { Scanner } from './tokens.js';

type Constants = ReadonlyMap<string, NumberLiteral>;

/** An expression of more tokens than this is not evaluated, which bounds the recursion. */
const MAX_EXPRESSION_TOKENS = 32;
/** `"09090:" * 5` and `[0] * 25` are expanded only up to this length, so that a huge count costs no memory. */
const MAX_REPEATED = 32;
/** The key of an item is at most two tokens, as in `.width = 5`. An `=` further on belongs to a statement. */
const MAX_KEY_TOKENS = 2;
const OPENERS = '([{';
const CLOSERS = ')]}';
const CAST = /^(byte|char|u?int\w*|u8)$/;
const OPERATORS: readonly (readonly [string, (a: number, b: number) => number])[] = [
  ['|', (a, b) => a | b],
  ['<<', (a, b) => a * 2 ** b],
  ['+', (a, b) => a + b],
];

/** The names that are assigned a number exactly once, and so can be replaced by it. */
function constantsIn(tokens: readonly Literal[], defines: Constants): Constants {
  const constants = new Map(defines);
  const seen = new Set<string>();
  tokens.forEach((token, at) => {
    if (codeOf(token) !== '=') return;
    const [name, value, next] = [codeOf(tokens[at - 1]), tokens[at + 1], tokens[at + 2]];
    const ends = !next || next.line > token.line || /^[;,}]$/.test(codeOf(next));
    if (isNumber(value) && ends && !seen.has(name)) constants.set(name, value);
    else constants.delete(name);
    seen.add(name);
  });
  return constants;
}

function operand(token: Literal | undefined, constants: Constants): NumberLiteral | undefined {
  if (!token || isNumber(token)) return token;
  const place = { line: token.line, lastLine: token.lastLine };
  // JSON has no hex, so people write it in strings.
  const quoted = isText(token) && /^0[xb][\da-f]{2,}$/i.test(token.text) ? numberWithBase(token.text) : undefined;
  if (quoted) return { kind: 'number', ...quoted, ...place };
  const [truth, lit] = /^(?:(true|high|on)|false|low|off)$/i.exec(codeOf(token)) ?? [];
  const constant = constants.get(codeOf(token));
  if (constant) return { ...constant, ...place, named: true };
  return truth ? { kind: 'number', value: lit ? 1 : 0, radix: 10, named: true, ...place } : undefined;
}

/** The value of a number, a constant, or a few of them joined as in `ROW_1 | 0b01010`. */
function numberIn(tokens: readonly Literal[], constants: Constants): NumberLiteral | undefined {
  if (tokens.length <= 1) return operand(tokens[0], constants);
  if (tokens.length > MAX_EXPRESSION_TOKENS) return undefined;
  for (const [mark, apply] of OPERATORS) {
    const at = tokens.findLastIndex((token) => codeOf(token) === mark);
    if (at < 0) continue;
    const [left, right] = [numberIn(tokens.slice(0, at), constants), numberIn(tokens.slice(at + 1), constants)];
    return left && right && { ...right, value: apply(left.value, right.value), radix: 16 };
  }
  if (codeOf(tokens.at(-2)) === 'as') return numberIn(tokens.slice(0, -2), constants);
  const [first, ...rest] = tokens;
  const isCast = CAST.test(codeOf(isList(first) ? first.items[0] : first));
  const number = isCast || codeOf(first) === '-' ? numberIn(rest, constants) : undefined;
  return number && (isCast ? number : { ...number, value: -number.value });
}

/** Turns the tokens between two commas into list items: their value if they have one, or else the literals among them. */
function itemsOf(tokens: readonly Literal[], constants: Constants): Literal[] {
  const last = tokens.at(-1);
  if (!last) return [];
  const assignment = tokens.slice(0, MAX_KEY_TOKENS + 1).findIndex((_, at) => assignedName(tokens, at));
  const naming = assignment < 0 ? undefined : assignedName(tokens, assignment);
  const number = numberIn(tokens.slice(assignment + 1), constants);
  if (number) return [naming ? { ...number, name: '', ...naming } : number];
  const literals = tokens.flatMap((token, at) => {
    const [previous, next] = [tokens[at - 1], tokens[at + 1]];
    if (!isList(token) && !isText(token)) return [];
    const follows = previous?.lastLine === token.line && (isName(previous) || isList(previous));
    const isIndex = isList(token) && token.bracket === '[' && follows && token.callee === undefined;
    const isCast = isList(token) && token.bracket === '(' && !follows && /^[\w&]/.test(codeOf(next));
    const isKey = /^(:|=|=>|->)$/.test(codeOf(next));
    return isIndex || isKey || (isCast && next?.line === token.line) || codeOf(previous) === 'in'
      ? []
      : [{ ...token, ...nameOfLiteral(tokens, at) }];
  });
  if (literals.length > 0) return literals;
  const text = tokens.slice(assignment + 1).map((token) => (isNumber(token) ? token.value : codeOf(token)));
  return [{ kind: 'code', text: text.join(''), line: last.line, lastLine: last.lastLine, ...naming }];
}

const isNumberList = (literal?: Literal): literal is ListLiteral =>
  isList(literal) && isNumber(literal.items[0]) && isNumber(literal.items.at(-1));

function repeated(left: Literal | undefined, times: Literal): Literal | undefined {
  const fits = (length: number): boolean => isNumber(times) && length > 0 && length * times.value <= MAX_REPEATED;
  const count = isNumber(times) ? Math.floor(times.value) : 0;
  if (isText(left) && fits(left.text.length)) return { ...left, text: left.text.repeat(count) };
  if (isNumberList(left) && fits(left.items.length)) return { ...left, items: repeat(left.items, count).flat() };
  return undefined;
}

function joined(left: Literal | undefined, right: Literal): Literal | undefined {
  const { lastLine } = right;
  if (isText(left) && isText(right)) return { ...left, lastLine, text: left.text + right.text };
  if (!isNumberList(left) || !isNumberList(right) || left.bracket !== right.bracket) return undefined;
  // The left list is extended in place, since copying it for each addition would take quadratic time.
  for (const item of right.items) (left.items as Literal[]).push(item);
  return { ...left, lastLine };
}

/** Evaluates `+` between strings and between lists of numbers. */
function summed(tokens: readonly Literal[]): Literal[] {
  const sums: Literal[] = [];
  for (const token of tokens) {
    const back = codeOf(sums.at(-1)) === '\\' ? 2 : 1;
    const sum = codeOf(sums.at(-back)) === '+' ? joined(sums.at(-back - 1), token) : undefined;
    if (sum) sums.splice(-back - 1, back + 1, sum);
    else sums.push(token);
  }
  return sums;
}

/** Collects the items between a pair of brackets. `parseSource` keeps a stack of these, one for each open bracket. */
class OpenList {
  private readonly items: Literal[] = [];
  private pending: Literal[] = [];
  private isBlock = false;

  constructor(
    readonly bracket: string,
    private readonly line: number,
    private readonly constants: Constants,
    private readonly callee?: string,
  ) {}

  open(bracket: string, line: number): OpenList {
    const last = this.pending.at(-1);
    const isCall = bracket === '(' && last?.lastLine === line && (isName(last) || codeOf(last) === '>');
    return new OpenList(bracket, line, this.constants, isCall ? codeOf(last) : undefined);
  }

  /** Adds a token to the current item. Adjacent strings are joined, as in C and Python, and `* 5` repeats a string or list. */
  add(token: Literal): void {
    const mark = codeOf(this.pending.at(-1));
    const taken = /^[*\\]$/.test(mark) ? 2 : 1;
    const left = this.pending.at(-taken);
    const isString = isText(token) || (isList(token) && token.bracket === '"');
    const whole = mark === '*' ? repeated(left, token) : isString && joined(left, token);
    if (whole) this.pending.splice(-taken, taken, whole);
    else this.pending.push(token);
  }

  endItem(mark = ','): void {
    for (const item of itemsOf(summed(this.pending), this.constants)) this.items.push(item);
    this.pending = [];
    this.isBlock ||= mark === ';';
  }

  list(lastLine: number, unclosed = false): ListLiteral {
    this.endItem();
    const { items, bracket, line, callee, isBlock } = this;
    return { kind: 'list', items, bracket, line, lastLine, callee, isBlock, unclosed };
  }

  /** Parentheses round a single value, as in `bytes([1, 2])`, give that value and not a list of one. */
  close(lastLine: number): Literal {
    const list = this.list(lastLine);
    const only = list.bracket === '(' && list.items.length === 1 ? list.items[0] : undefined;
    if (isNumber(only) && (list.callee === undefined || CAST.test(list.callee))) return only;
    if (!isList(only) && !isText(only)) return list;
    return { ...only, line: list.line, lastLine, callee: only.callee ?? list.callee ?? '' };
  }
}

/** Finds the literals in source code, JSON and the like, without knowing the language and without running anything. */
export function parseSource(text: string, file: string): Source {
  const { tokens, comments, codeLines, defines } = new Scanner(text, file);
  const constants = constantsIn(tokens, defines);
  const stack = [new OpenList('', 1, constants)];
  const current = (): OpenList => itemAt(stack, stack.length - 1);
  const finish = (literal: Literal): void => {
    stack.pop();
    current().add(literal);
  };
  for (const token of tokens) {
    const mark = codeOf(token) || ' ';
    if (mark === ',' || mark === ';') current().endItem(mark);
    else if (OPENERS.includes(mark)) checkNesting(file, token.line, stack.push(current().open(mark, token.line)));
    else if (CLOSERS.includes(mark)) {
      // Code that is not understood, such as a regular expression, can leave brackets unpaired.
      const partner = stack.findLastIndex(({ bracket }) => bracket === OPENERS[CLOSERS.indexOf(mark)]);
      while (partner > 0 && stack.length > partner) finish(current().close(token.line));
    } else current().add(token);
  }
  const lastLine = tokens.at(-1)?.lastLine ?? 1;
  while (stack.length > 1) finish(current().list(lastLine, true));
  return { text, root: current().list(lastLine), comments, codeLines, constants };
}
