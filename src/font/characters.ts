/* eslint-disable no-control-regex */

/** Colour codes and cursor moves, window titles and links, and the two-character escapes. */
const TERMINAL_CODES = /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|\x1b[ -/]*[0-~]/g;
/** Controls, soft hyphens, byte-order marks, zero-width spaces and direction marks. */
const INVISIBLE = /[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200c\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]/g;
const PLAIN_ASCII = /^[ -~]*$/;

export const withoutTerminalCodes = (text: string): string => text.replace(TERMINAL_CODES, '');

/** Makes one line of text: line ends and tabs become a space, and terminal codes and invisible characters are dropped. */
export function cleanText(text: string): string {
  if (PLAIN_ASCII.test(text)) return text;
  const lines = withoutTerminalCodes(text)
    .replace(INVISIBLE, '')
    .split(/[\r\n]+/);
  return lines.filter(Boolean).join(' ').replace(/\s/g, ' ');
}

let segmenter: Intl.Segmenter | undefined;
/** Segmenting takes quadratic time on Node 20, so long text goes in pieces. */
const PIECE = 512;

/** Splits text into what people see as characters, each in composed form. */
export function characters(text: string): string[] {
  // The segmenter takes longer to start than the rest of a run.
  if (PLAIN_ASCII.test(text)) return text.split('');
  segmenter ??= new Intl.Segmenter();
  const composed = text.normalize('NFC');
  const found: string[] = [];
  for (let start = 0; start < composed.length;) {
    const piece = Array.from(segmenter.segment(composed.slice(start, start + PIECE)), ({ segment }) => segment);
    // The cut may have split the last character, or a surrogate pair that belongs to the one before.
    const whole = start + PIECE < composed.length && piece.length > 2 ? piece.slice(0, -2) : piece;
    found.push(...whole);
    start += whole.join('').length;
  }
  return found;
}
