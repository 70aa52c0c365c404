import { attempt } from '../../base/errors.js';
import { codePoints } from '../../base/wording.js';
import type { FontGlyph } from '../../font/built-in.js';
import { characters } from '../../font/characters.js';
import { decodeAs } from '../text/index.js';

export const SPACE_CODE = 0x20;
/** No more of a line than this is searched for a label, which bounds the time that the patterns take. */
export const MAX_LABEL_LENGTH = 200;

/** The characters that a glyph draws, and its names for `--markup`. */
export interface Labels {
  readonly chars: readonly string[];
  readonly names: readonly string[];
  /** What in the file gives its character, such as "keys", for `font show`. */
  readonly statedBy?: string;
  /** What its character was inferred from, if the file does not state it. The glyph must then look like the character. */
  readonly guessedFrom?: string | undefined;
}

export const NO_LABELS: Labels = { chars: [], names: [] };
export const UNKNOWN_CODE_PAGE = 'a code above ASCII read as Latin-1';
export const hasLabel = ({ chars = [], names = [] }: Partial<Labels>): boolean => chars.length + names.length > 0;

export const fromCodePoints = (points: readonly number[]): string | undefined =>
  attempt(() => String.fromCodePoint(...points));

const MAX_CHARACTER_LENGTH = 32;
export const isCharacter = (text: string): boolean =>
  text.length === 1 || (text.length <= MAX_CHARACTER_LENGTH && characters(text).length === 1);

/** Parses a character that is written as itself, in quotes, or by its code point: A, 'A', U+0041, 0x41. */
export function parseCharacter(token: string): string | undefined {
  if (isCharacter(token)) return token;
  const quoted = /^'\\?(.+)'$|^"\\?(.+)"$/su.exec(token);
  const inner = quoted?.[1] ?? quoted?.[2];
  if (inner !== undefined) return isCharacter(inner) ? inner : undefined;
  const points = /^(?:u\+|0x)([\da-f]{1,6}(?:\+[\da-f]{1,6}){0,15})$/i.exec(token)?.[1];
  return points === undefined ? undefined : fromCodePoints(points.split('+').map((point) => parseInt(point, 16)));
}

/** The characters and names of a label such as `♥ heart`. */
export function parseLabels(label: string): Labels {
  const labels = { chars: [] as string[], names: [] as string[] };
  for (const token of label.trim() === ',' ? [','] : (label.match(/'\\?.'|"\\?."|[^\s,]+/gu) ?? [])) {
    const char = parseCharacter(token);
    const name = token.replace(/^["'[{](.+)["'\]}]$/, '$1');
    if (char !== undefined) labels.chars.push(char);
    else labels.names.push(attempt(() => decodeURIComponent(name)) ?? name);
  }
  return labels;
}

const percentEncoded = (text: string): string => Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');

/** Escapes a name so that it has no effect in glyph art, BDF or C, and cannot be read back as a character or a keyword. */
function formatName(name: string): string {
  const safe = name.replace(/[^\w-]+/g, percentEncoded);
  const misleading = safe.length === 1 || /^(0x|frame\b|space$)/i.test(safe);
  return misleading ? percentEncoded(safe.slice(0, 1)) + safe.slice(1) : safe;
}

/** A glyph's labels for a file. With `readable`, any visible character is written as itself; otherwise only A-Z, a-z and 0-9 are. */
export function formatLabels({ char, name }: FontGlyph, readable: boolean): string[] {
  const plain = readable ? /^(?![#,:;/'"])[\p{L}\p{N}\p{P}\p{S}]$/u : /^[A-Za-z\d]$/;
  return [
    ...(char === undefined ? [] : [plain.test(char) ? char : codePoints(char)]),
    ...(name ? [formatName(name)] : []),
  ];
}

/** The character for a font's own code, such as 0xB0 in "ISO8859-5". With an unknown charset, codes 128 to 255 are a guess. */
export function labelsForCode(code: number, charset = ''): Labels {
  const name = charset.toLowerCase().replace(/^(microsoft-)?cp(?=125\d)/, 'windows-');
  const isUpperHalf = code >= 0x80 && code <= 0xff && !/10646|unicode|utf|latin-?1$|8859-1$/.test(name);
  const isKnown = isUpperHalf && /^(iso-?8859-\d+|koi8-[ru]|windows-125\d)$/.test(name);
  const decoded = isKnown ? attempt(() => decodeAs(name, Uint8Array.of(code))) : undefined;
  const chars = Array.from(decoded ?? fromCodePoints([code]) ?? '');
  return { chars, names: [], guessedFrom: isUpperHalf && !decoded ? UNKNOWN_CODE_PAGE : undefined };
}
