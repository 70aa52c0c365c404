import { codePoints, printable } from '../base/wording.js';
import type { FontGlyph } from './built-in.js';

const shownChar = (char: string): string =>
  /^[\p{L}\p{N}\p{P}\p{S}]/u.test(char) ? printable(char) : codePoints(char).replace('U+00', 'U+');

/** How listings name a glyph: by its character, by its code point if that is invisible, or else as `{name}`. */
export const labelOf = ({ char, name = '' }: FontGlyph): string =>
  char === undefined ? `{${printable(name)}}` : shownChar(char);
