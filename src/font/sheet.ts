import { chunks } from '../base/lists.js';
import { COLUMNS, drawGlyph, ROWS, type Glyph } from '../chip/glyph.js';

/** Columns from one glyph of a band to the next. */
const PITCH = COLUMNS + 2;

/**
 * Reads glyphs that are drawn as text, as in the files of glyphs/. A sheet is made of bands, and a band is one line of
 * labels over five lines of dots. A label is a character, its code point such as `U+5C`, or a name.
 * A sheet is indexed, and a glyph's dots are read, only when they are first asked for.
 */
export class Sheet {
  private places: Map<string, { rows: readonly string[]; column: number; glyph?: Glyph }> | undefined;

  constructor(private readonly art: string) {}

  labels(): string[] {
    return [...this.index().keys()];
  }

  glyph(label: string): Glyph | undefined {
    const place = this.index().get(label);
    return place && (place.glyph ??= drawGlyph((x, y) => place.rows[y]?.[place.column + x] === '#'));
  }

  private index(): NonNullable<Sheet['places']> {
    if (this.places) return this.places;
    this.places = new Map();
    for (const [labels = '', ...rows] of chunks(this.art.split('\n').filter(Boolean), ROWS + 1)) {
      for (const [place, label] of labels.trim().split(/ +/).entries()) {
        const key = label.startsWith('U+') ? String.fromCodePoint(parseInt(label.slice(2), 16)) : label;
        this.places.set(key, { rows, column: place * PITCH });
      }
    }
    return this.places;
  }
}
