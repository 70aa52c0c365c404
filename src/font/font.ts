import { inputError } from '../base/errors.js';
import { codePoints, nearest, quote } from '../base/wording.js';
import { SOLID, type Glyph } from '../chip/glyph.js';
import { builtInGlyph, builtInGlyphs, type FontGlyph } from './built-in.js';
import { characters, cleanText } from './characters.js';
import { foldsOf } from './folds.js';

export const MAX_TEXT_CHARACTERS = 10_000;
/** Room for colour codes and combining marks around that many characters. */
export const MAX_TEXT_BYTES = 1024 * 1024;

export interface TextOptions {
  /** `{heart}` names a glyph, and `{{` is a brace. */
  readonly markup?: boolean | undefined;
  /** A character that cannot be shown is an error. */
  readonly strict?: boolean | undefined;
}

export interface RenderedText {
  readonly glyphs: Glyph[];
  /** One for each character that does not show as its font drew it, and for a font file that goes unused. */
  readonly notes: string[];
}

/** Some of a font's glyphs, and the note to give for as long as no text has used any of them. */
export interface ExpectedGlyphs {
  readonly glyphs: readonly FontGlyph[];
  readonly note: string;
}

/** A glyph that is laid over the built-in font. */
export interface OverlayGlyph extends FontGlyph {
  /** Why it may be the wrong glyph for its character. A text that uses the character gets this in a note. */
  readonly warning?: string | undefined;
}

interface Found {
  readonly glyph: Glyph;
  readonly note?: string | undefined;
}

export const textTooLong = (): Error =>
  inputError(
    `The text is longer than the limit of ${MAX_TEXT_CHARACTERS} characters.`,
    'For endless input, use "scd stream".',
  );

/** The built-in font, under any glyphs that lie over it. */
export class Font {
  private readonly byChar = new Map<string, OverlayGlyph>();
  private byName: ReadonlyMap<string, FontGlyph> | undefined;
  /** The characters and `{names}` of each set of expected glyphs that is still unused. */
  private unused: readonly { readonly labels: ReadonlySet<string>; readonly note: string }[];
  /** The characters with a warning that the text now being rendered has used. */
  private readonly warned = new Set<string>();
  /** The note that first named each such character. It is reused, so a stream of texts does not keep making new notes. */
  private readonly warningNotes = new Map<string, string>();

  /** Later glyphs lie over earlier ones. */
  constructor(
    private readonly overlay: readonly OverlayGlyph[] = [],
    expected: readonly ExpectedGlyphs[] = [],
  ) {
    this.unused = expected.map(({ glyphs, note }) => ({
      labels: new Set(glyphs.flatMap(({ char = '', name = '' }) => [char.normalize('NFC'), `{${name}}`])),
      note,
    }));
    for (const entry of overlay) {
      const char = entry.char?.normalize('NFC');
      if (char === undefined) continue;
      // U+2126 OHM SIGN composes to omega, but must not replace a font's own omega.
      if (char !== entry.char && this.byChar.has(char)) continue;
      this.byChar.set(char, { ...entry, glyph: entry.glyph ?? this.byChar.get(char)?.glyph });
    }
  }

  /** One glyph for each character that a person would count. */
  render(text: string, { markup, strict }: TextOptions = {}): RenderedText {
    if (text.length > MAX_TEXT_BYTES) throw textTooLong();
    const line = cleanText(text);
    const found: Found[] = [];
    this.warned.clear();
    // With markup, every second piece is a tag.
    (markup ? line.split(/(\{\{|\}\}|\{[^{}]+\})/) : [line]).forEach((piece, index) => {
      const isTag = index % 2 === 1;
      if (isTag && piece !== '{{' && piece !== '}}') found.push(this.named(piece.slice(1, -1)));
      else {
        const chars = characters(isTag ? piece.slice(1) : piece);
        if (found.length + chars.length > MAX_TEXT_CHARACTERS) throw textTooLong();
        for (const char of chars) found.push(this.character(char, strict));
      }
    });
    const notes = new Set(this.warnings());
    for (const { note } of found) if (note) notes.add(note);
    if (line.trim() !== '') for (const { note } of this.unused) notes.add(note);
    return { glyphs: found.map(({ glyph }) => glyph), notes: [...notes] };
  }

  /** Characters that share a warning are named together, in one note. */
  private warnings(): string[] {
    const added = new Map<string, string[]>();
    for (const char of this.warned) {
      const { warning = '' } = this.byChar.get(char) ?? {};
      if (!this.warningNotes.has(char)) added.set(warning, [...(added.get(warning) ?? []), char]);
    }
    for (const [warning, chars] of added) {
      const note = `${chars.map(quote).join(', ')}: ${warning}`;
      for (const char of chars) this.warningNotes.set(char, note);
    }
    return [...this.warned].flatMap((char) => this.warningNotes.get(char) ?? []);
  }

  private character(char: string, strict = false): Found {
    const own = this.byChar.get(char);
    const glyph = this.exactly(char) ?? this.folded(char);
    if (glyph && !own?.misfit) return { glyph };
    const cause = `${quote(char)} (${codePoints(char.slice(0, 16))}) ${own?.misfit ?? 'has no glyph'}`;
    if (glyph && own?.glyph) return { glyph, note: `${cause}.` };
    if (strict) throw inputError(`${cause}.`, 'Draw it in a --font file, or leave out --strict.');
    if (glyph) return { glyph, note: `${cause}; the built-in glyph shows instead.` };
    return { glyph: this.exactly('\ufffd') ?? SOLID, note: `${cause}; a box shows instead.` };
  }

  private use(label: string): void {
    if (this.byChar.get(label)?.warning) this.warned.add(label);
    if (this.unused.length > 0 && label !== ' ') this.unused = this.unused.filter(({ labels }) => !labels.has(label));
  }

  private exactly(char: string): Glyph | undefined {
    this.use(char);
    return this.byChar.get(char)?.glyph ?? builtInGlyph(char);
  }

  private folded(char: string): Glyph | undefined {
    for (const fold of foldsOf(char)) {
      // A ligature may fold to letters that spell a glyph's name.
      const glyph = /^[a-z]{2}/.test(fold) ? undefined : this.exactly(fold);
      if (glyph) return glyph;
    }
    return undefined;
  }

  private named(name: string): Found {
    const builtIn = (): FontGlyph[] =>
      builtInGlyphs().map((entry) => ({ ...entry, glyph: this.byChar.get(entry.char ?? '')?.glyph ?? entry.glyph }));
    this.byName ??= new Map(
      [...builtIn(), ...this.overlay].flatMap((entry) => (entry.name ? [[entry.name, entry] as const] : [])),
    );
    const entry = this.byName.get(name) ?? this.byName.get(name.toLowerCase());
    this.use(`{${entry?.name ?? name}}`);
    if (entry?.char) this.use(entry.char);
    const tag = quote(`{${name}}`);
    if (entry?.glyph) return { glyph: entry.glyph, note: entry.misfit && `${tag} ${entry.misfit}.` };
    if (entry) throw inputError(`${tag} ${entry.misfit ?? 'has no dots'}.`, 'Redraw it within 5x5 dots.');
    throw inputError(
      `${tag} names no glyph.`,
      `Did you mean {${nearest(name, [...this.byName.keys()])}}? "scd font show" lists the names, and {{ is a brace.`,
    );
  }
}
