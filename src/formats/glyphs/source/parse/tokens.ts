import { attempt } from '../../../../base/errors.js';
import { checkTokenCount } from '../../../limits.js';
import { numberWithBase, type Literal, type NumberLiteral } from './literal.js';

const WORD = /\d(?:\w|\.\d|'(?=[\da-f]))*|[\p{L}_$][\p{L}\p{N}_$]*|<<|::|:=|=>|->|[=!<>]=|[^]/iuy;
const QUOTE = /(?:[brufl]|br|rb|u8|@)?("""|'''|["'`])/iy;
/** Lua's long string, where it holds a picture on several lines. */
const LONG_STRING = /\[\[(?=[ .#*@_xo-]*\n)[\s.#*@_xo-]+\]\]/iy;
const DIRECTIVE = /^#\s*(define|DEFINE|undef|include|pragma|if|ifdef|ifndef|elif|else|endif)\b\s*(.*)/;
/** Floor division in Python, as in `(width // 2)`: an operand follows, and then a bracket that was opened earlier closes. */
const FLOOR_DIVISION = /^(?:.[\w)\]]|[\w)\]] )\/\/ ?(?:[\w. ,*/+-]|[([][\w. ,*/+-]*[)\]])+(?<=\S)[)\]]/s;
/** That bracket is sought within about a line's length. Searching on from every `//` would take quadratic time. */
const MAX_DIVISION_LENGTH = 100;
/** The comments of one line are cut here, since joining them without end would take quadratic time. */
const MAX_COMMENT_LENGTH = 2000;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '', t: '\t', '\n': '' };

function numberOf(word: string): { value: number; radix: number } | undefined {
  // The brightness of a dot may be written as a fraction, such as 0.3.
  if (/^0\.\d+f?$/i.test(word)) return { value: parseFloat(word), radix: 10 };
  // A hex number that ends in h must start with a digit: 0Ah is a number, but Ah is an identifier.
  const based = /^[a-z].*h$/i.test(word) ? undefined : numberWithBase(word);
  const [, octal, decimal] = /^(?:0o?([0-7]+)|(\d[\d_]*))(?:\.0+f?)?(?:[ui]\d*|u?l*)$/i.exec(word) ?? [];
  if (based || (octal ?? decimal) === undefined) return based;
  return { value: octal ? parseInt(octal, 8) : Number(decimal?.replaceAll('_', '')), radix: 10 };
}

function unescaped(body: string): string {
  return body.replace(/\\(?:x([\da-f]{2})|u\{([\da-f]+)\}|u([\da-f]{4})|([0-7]{1,3})|([^]))/gi, (_, ...groups) => {
    const [byte, braced, unit, octal, char] = groups as (string | undefined)[];
    if (char !== undefined) return ESCAPES[char] ?? char;
    return attempt(() => String.fromCodePoint(parseInt(byte ?? braced ?? unit ?? octal ?? '', octal ? 8 : 16))) ?? '';
  });
}

/**
 * Splits a file into numbers, strings and other tokens, and collects its comments by line. `parseSource` is its caller.
 * One scanner serves every language, because only comments, strings and numbers matter, and those differ little.
 */
export class Scanner {
  readonly tokens: Literal[] = [];
  readonly comments = new Map<number, string>();
  readonly codeLines = new Set<number>();
  /** The values of `#define`. */
  readonly defines = new Map<string, NumberLiteral>();
  private at = 0;
  private line = 1;
  /** How many `#if` levels deep the scanner is inside an `#if 0`, whose code is skipped. */
  private skipping = 0;
  /** For each kind of quote, the offset up to which no closing one exists. Searching again would take quadratic time. */
  private readonly unpaired = new Map<string, number>();
  /** `--` starts a comment in Lua and Haskell, but not in a language whose statements end in semicolons. */
  private readonly dashesAreCode: boolean;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    this.dashesAreCode = /; *$/m.test(text) && !/^local /m.test(text);
    while (this.at < text.length) {
      if (/\s/.test(text.charAt(this.at))) this.advanceTo(this.at + 1);
      else if (!this.comment() && !this.string()) this.word();
    }
  }

  private advanceTo(end: number): void {
    for (; this.at < end; this.at++) if (this.text[this.at] === '\n') this.line++;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text);
  }

  private push(token: Literal): void {
    this.codeLines.add(token.line);
    if (this.skipping === 0) checkTokenCount(this.file, this.tokens.push(token));
  }

  private commentMarks(): readonly [opener: string, closer: string] | undefined {
    const ahead = this.text.slice(this.at, this.at + 4);
    if (ahead.startsWith('/*')) return ['/*', '*/'];
    const around = (): string => this.text.slice(this.at - 2, this.at + MAX_DIVISION_LENGTH);
    if (ahead.startsWith('//') && (this.at < 2 || !FLOOR_DIVISION.test(around()))) return ['//', '\n'];
    if (ahead === '--[[') return [ahead, ']]'];
    if (ahead.startsWith('--') && !this.dashesAreCode && !/\w/.test(this.text[this.at - 1] ?? '')) return ['--', '\n'];
    return ahead.startsWith('#') ? ['#', '\n'] : undefined;
  }

  private comment(): boolean {
    const [opener, closer] = this.commentMarks() ?? [];
    if (!opener || !closer) return false;
    const found = this.text.indexOf(closer, this.at + opener.length);
    const body = this.text.slice(this.at + opener.length, found < 0 ? undefined : found);
    const [, directive, rest = ''] = DIRECTIVE.exec(opener + body) ?? [];
    if (directive) this.directive(directive, rest);
    else {
      body.split('\n').forEach((part, index) => {
        const line = this.line + index;
        const comment = `${this.comments.get(line) ?? ''} ${index > 0 ? part.replace(/^\s*\*+/, '') : part}`.trim();
        if (comment) this.comments.set(line, comment.slice(0, MAX_COMMENT_LENGTH));
      });
    }
    this.advanceTo(found < 0 ? this.text.length : found + closer.length);
    return true;
  }

  private directive(directive: string, rest: string): void {
    const { line } = this;
    this.codeLines.add(line);
    const [, name = '', word = ''] = /^(\w+)\s+\(?(\w+)\)?\s*(?:$|\/[/*])/.exec(rest) ?? [];
    const number = /^define/i.test(directive) ? numberOf(word) : undefined;
    if (number) this.defines.set(name, { kind: 'number', ...number, line, lastLine: line });
    if (directive.startsWith('if') && (this.skipping > 0 || /^0\s*($|\/)/.test(rest))) this.skipping++;
    else if (directive === 'endif' ? this.skipping > 0 : directive.startsWith('el') && this.skipping === 1)
      this.skipping--;
  }

  private closingQuote(quote: string, from: number): number | undefined {
    if (from <= (this.unpaired.get(quote) ?? -1)) return undefined;
    const oneLine = quote === '"' || quote === "'";
    let at = from;
    for (; at < this.text.length && !(oneLine && this.text[at] === '\n'); at += this.text[at] === '\\' ? 2 : 1)
      if (this.text.startsWith(quote, at)) return at;
    this.unpaired.set(quote, at);
    return undefined;
  }

  private string(): boolean {
    const { text, at, line } = this;
    const long = this.match(LONG_STRING);
    const [opener, quote] = long ? ['[[', ']]'] : (this.match(QUOTE) ?? []);
    if (!opener || !quote) return false;
    // An apostrophe in prose, or a lifetime in Rust, does not start a string.
    if (quote === "'" && /[\w&<]/.test(text[at - 1] ?? '') && !/^'\\?.'/.test(text.slice(at, at + 4))) return false;
    const start = at + opener.length;
    const end = this.closingQuote(quote, start);
    if (end === undefined) return false;
    const written = text.slice(start, end);
    const body = /[r@]/i.test(opener) ? written : unescaped(written);
    this.advanceTo(end + quote.length);
    const place = { line, lastLine: this.line };
    // A string of bytes, such as b"\x10\x1e", is a list of numbers.
    if (written.includes('\\x') && body.length > 1 && (/b/i.test(opener) || /^(\\x\w\w)+$/.test(written))) {
      const byteOf = (char: string): Literal => ({ kind: 'number', value: char.charCodeAt(0), radix: 16, ...place });
      this.push({ kind: 'list', bracket: '"', items: Array.from(body, byteOf), ...place });
    } else this.push({ kind: 'text', text: body, ...place });
    return true;
  }

  private word(): void {
    const place = { line: this.line, lastLine: this.line };
    const word = this.match(WORD)?.[0] ?? ' ';
    const number = numberOf(word);
    this.push(number ? { kind: 'number', ...number, ...place } : { kind: 'code', text: word, ...place });
    this.at += word.length;
  }
}
