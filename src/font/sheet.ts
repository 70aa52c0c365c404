import { COLUMNS, drawGlyph, ROWS, type Glyph } from '../chip/glyph.js';

/** Columns from one glyph of a band to the next. */
const PITCH = COLUMNS + 2;

/**
 * Reads glyphs that are drawn as text, as in the files of glyphs/. A sheet is made of bands, and a band is one line of
 * labels over five lines of dots. A label is a character, its code point such as `U+5C`, or a name.
 * A glyph's dots are read when it is first asked for.
 */
export class Sheet {
  private readonly lines: readonly string[];
  private readonly places = new Map<string, { firstLine: number; column: number }>();
  private readonly glyphs = new Map<string, Glyph>();

  constructor(art: string) {
    this.lines = art.split('\n').filter(Boolean);
    for (let line = 0; line < this.lines.length; line += ROWS + 1) {
      for (const [place, label] of (this.lines[line] ?? '').trim().split(/ +/).entries()) {
        const key = label.startsWith('U+') ? String.fromCodePoint(parseInt(label.slice(2), 16)) : label;
        this.places.set(key, { firstLine: line + 1, column: place * PITCH });
      }
    }
  }

  labels(): string[] {
    return [...this.places.keys()];
  }

  glyph(label: string): Glyph | undefined {
    const place = this.places.get(label);
    if (place === undefined) return undefined;
    const glyph =
      this.glyphs.get(label) ?? drawGlyph((x, y) => this.lines[place.firstLine + y]?.[place.column + x] === '#');
    this.glyphs.set(label, glyph);
    return glyph;
  }
}
