import type { Glyph } from '../chip/glyph.js';
import { ASCII } from './glyphs/ascii.js';
import { CYRILLIC } from './glyphs/cyrillic.js';
import { GREEK } from './glyphs/greek.js';
import { KATAKANA } from './glyphs/katakana.js';
import { LATIN } from './glyphs/latin.js';
import { SYMBOLS } from './glyphs/symbols.js';
import { parseSheet } from './sheet.js';

/** One glyph of a font, known by a character, a name for `--markup`, or both. */
export interface FontGlyph {
  readonly char?: string | undefined;
  readonly name?: string | undefined;
  /** Absent if the drawing is larger than 5x5. */
  readonly glyph?: Glyph | undefined;
  /** How the drawing fails to fit, as the end of a sentence. */
  readonly misfit?: string | undefined;
}

// prettier-ignore
const NAMES: Readonly<Record<string, string>> = {
  '♥': 'heart', '♡': 'heart-outline', '♠': 'spade', '♣': 'club', '◆': 'diamond', '★': 'star', '♪': 'note',
  '☺': 'smile', '☹': 'frown', '☀': 'sun', '☁': 'cloud', '☂': 'umbrella', '⚡': 'bolt', '⌂': 'home',
  '🔔': 'bell', '🔒': 'lock', '⌛': 'hourglass', '▶': 'play', '⏸': 'pause', '■': 'stop', '✓': 'check', '✗': 'cross',
  '↑': 'up', '↓': 'down', '←': 'left', '→': 'right', '↖': 'up-left', '↗': 'up-right', '↙': 'down-left',
  '↘': 'down-right', '↵': 'enter', '█': 'block', '▒': 'shade', '□': 'box', '●': 'circle', '•': 'bullet',
  '°': 'degree', '℃': 'celsius', '℉': 'fahrenheit', 'µ': 'micro', 'Ω': 'ohm', 'π': 'pi', '±': 'plus-minus',
  '€': 'euro', '£': 'pound', '¥': 'yen', '…': 'ellipsis', '∞': 'infinity',
};

const isName = (label: string): boolean => /^[a-z][a-z\d-]+$/.test(label);

let ascii: ReadonlyMap<string, Glyph> | undefined;
let beyondAscii: ReadonlyMap<string, Glyph> | undefined;

// Most runs need only ASCII, so the rest is read when it is first wanted.
const asciiGlyphs = (): ReadonlyMap<string, Glyph> => (ascii ??= new Map(parseSheet(ASCII)));
const otherGlyphs = (): ReadonlyMap<string, Glyph> =>
  (beyondAscii ??= new Map([LATIN, GREEK, CYRILLIC, KATAKANA, SYMBOLS].flatMap(parseSheet)));

export const builtInGlyph = (char: string): Glyph | undefined => asciiGlyphs().get(char) ?? otherGlyphs().get(char);

export const builtInGlyphs = (): FontGlyph[] =>
  [...asciiGlyphs(), ...otherGlyphs()].map(([label, glyph]) =>
    isName(label) ? { name: label, glyph } : { char: label, name: NAMES[label], glyph },
  );
