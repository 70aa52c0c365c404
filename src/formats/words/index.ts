import { lineError } from '../../base/errors.js';
import { quote } from '../../base/wording.js';
import { splitComments } from '../text/index.js';

/** In the `hex` format, the line of a display that got no words. */
export const NO_WORDS = '-';

/** `C0;F1` is two words, where `C0 ; clear` has a comment. */
const SEMICOLON_BETWEEN_WORDS = /(?<=[\da-fh]);(?= ?(0x)?[\da-f]{2}h?([;,\s]|$))/gi;
/** The start of a declaration in source code, such as `const uint8_t words[] =`. */
const DECLARATION = /^[^=]*=(?=\s*([{["'(]|b['"]|$))/;

function wordsOf(token: string): number[] | undefined {
  const binary = /^0b([01]{8})$/i.exec(token)?.[1];
  if (binary) return [parseInt(binary, 2)];
  const marked = /^(?:0x|\$)([\da-f]+)$|^0?([\da-f]{2}|[\da-f])(?:h|hex)$/i.exec(token);
  const digits = marked?.[1] ?? marked?.[2] ?? token;
  // A single digit is a word only if it is marked as hex, as in 0x4. A bare one is more likely half of a word.
  if (marked && digits.length === 1) return [parseInt(digits, 16)];
  return digits.length % 2 === 0 && /^[\da-f]+$/i.test(digits) ? [...Buffer.from(digits, 'hex')] : undefined;
}

/** Removes the offsets and text columns of xxd and `hexdump -C`, and the prefix of sigrok's SPI decoder. */
function withoutMargins(text: string): string {
  const xxd = /^[\da-f]{8}: ((?:[\da-f]+ ?){1,64}).*$/gim;
  const hexdump = /^[\da-f]{8}(?: {2}([^|\n]*)\|.*)?$/gim;
  if (/^0{8}: /m.test(text)) return text.replace(xxd, '$1');
  return /^0{8} {2}.*\|/m.test(text) ? text.replace(hexdump, '$1') : text.replace(/^spi-\d+:/gm, '');
}

/** Reads words in hex, in the many forms in which people paste them. Returns one list for each line that has any. */
export function parseHexWords(text: string, source: string): number[][] {
  const lines = splitComments(withoutMargins(text).replace(SEMICOLON_BETWEEN_WORDS, ','));
  const isC = lines.some(({ code }) => code.includes('{')) && lines.some(({ code }) => /\b0x/i.test(code));
  return lines.flatMap(({ number, code }) => {
    if (code === NO_WORDS) return [[]];
    const tokens = code
      .replace(DECLARATION, '')
      // Python's bytes prefix.
      .replace(/\bb(?=['"]\\x)/g, ' ')
      .replace(/\\x/gi, ' 0x')
      .split(/[\s,:{}[\]()"'`‘’“”-]+/)
      .filter(Boolean);
    const words = tokens.flatMap((token) => {
      const refusal = (why: string, fix: string): Error => lineError(source, number, `${quote(token)} ${why}.`, fix);
      if (isC && /^\d\d+$/.test(token) && Number(token) !== 0)
        throw refusal('could be decimal or hex', 'In a C array, write every word like 0x1F.');
      const parsed = isC && /^\d$/.test(token) ? [Number(token)] : wordsOf(token);
      if (parsed) return parsed;
      throw refusal('is not a word in hex', 'A word is two hex digits, such as C0, 0xC0 or C0h.');
    });
    return words.length > 0 ? [words] : [];
  });
}
