import { inputError } from '../base/errors.js';
import { groupBy } from '../base/lists.js';
import { codePoints, nearest, quote } from '../base/wording.js';
import { SOLID, type Glyph } from '../chip/glyph.js';
import { builtInGlyph, builtInGlyphs, type FontGlyph } from './built-in.js';
import { characters, cleanText } from './characters.js';
import { foldsOf, type Fold } from './folds.js';

export const MAX_TEXT_CHARACTERS = 10_000;
/** Far more bytes than characters, to leave room for colour codes and combining marks. */
export const MAX_TEXT_BYTES = 1024 * 1024;

export interface TextOptions {
  /** `{heart}` names a glyph, and `{{` is a brace. */
  readonly markup?: boolean | undefined;
  /** A character that cannot be shown, or that would lose its colour, is an error. */
  readonly strict?: boolean | undefined;
}

export interface RenderedText {
  readonly glyphs: Glyph[];
  /** The character that each glyph shows, after folding. It is empty for a glyph that has only a name. */
  readonly chars: string[];
  /** One for each character that does not show as its font drew it, and for a font file that goes unused. */
  readonly notes: string[];
}

/** The glyphs of one font file, and the note to give for as long as no text has used any of them. */
export interface ExpectedGlyphs {
  readonly glyphs: readonly FontGlyph[];
  readonly note: string;
}

/** A glyph that is laid over the built-in font. */
export interface OverlayGlyph extends FontGlyph {
  /** Why it may be the wrong glyph for its character. A text that uses the character gets this in a note. */
  readonly warning?: string | undefined;
}

/** One cell of rendered text. */
interface Cell {
  readonly char: string;
  readonly glyph: Glyph;
  readonly note?: string | undefined;
}

export const textTooLong = (): Error =>
  inputError(
    `The text is longer than the limit of ${MAX_TEXT_CHARACTERS} characters.`,
    'For endless input, use "scd stream".',
  );

/**
 * Turns text into glyphs: a user's own where there is one, and otherwise the built-in font's.
 * It also tracks which of the user's glyphs have been used, for its notes. The layout in playback/ calls it.
 */
export class Font {
  private readonly byChar = new Map<string, OverlayGlyph>();
  private byName: ReadonlyMap<string, FontGlyph> | undefined;
  /** The characters and `{names}` of each set of expected glyphs that is still unused. */
  private unused: readonly { readonly labels: ReadonlySet<string>; readonly note: string }[];
  /** The characters with a warning that the text now being rendered has used. */
  private readonly warned = new Set<string>();
  /** The note that first named each such character. It is reused, so a stream of texts does not keep making new notes. */
  private readonly warningNotes = new Map<string, string>();

  /** Where two glyphs have the same character or name, the later one wins. */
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

  /** A user's font draws a digit or a mark of its own, so the built-in narrow digits would not match it. */
  get hasOwnDigits(): boolean {
    return Array.from('0123456789.,:').some((char) => this.byChar.get(char)?.glyph);
  }

  /** One glyph for each character that a person would count. */
  render(text: string, { markup, strict }: TextOptions = {}): RenderedText {
    if (text.length > MAX_TEXT_BYTES) throw textTooLong();
    const line = cleanText(text);
    const found: Cell[] = [];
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
    return { glyphs: found.map(({ glyph }) => glyph), chars: found.map(({ char }) => char), notes: [...notes] };
  }

  /** Characters that share a warning are named together, in one note. */
  private warnings(): string[] {
    const added = [...this.warned].filter((char) => !this.warningNotes.has(char));
    for (const [warning, chars] of groupBy(added, (char) => this.byChar.get(char)?.warning ?? '')) {
      const note = `${chars.map(quote).join(', ')}: ${warning}`;
      for (const char of chars) this.warningNotes.set(char, note);
    }
    return [...this.warned].flatMap((char) => this.warningNotes.get(char) ?? []);
  }

  private character(char: string, strict = false): Cell {
    const own = this.byChar.get(char);
    const found = this.nearestDrawn(char);
    const problem = own?.misfit ?? (found ? (found.losesColour ? 'loses its colour' : '') : 'has no glyph');
    if (found && !problem) return found;
    const cause = `${quote(char)} (${codePoints(char.slice(0, 16))}) ${problem}`;
    if (found && own?.glyph) return { ...found, note: `${cause}.` };
    if (strict) throw inputError(`${cause}.`, 'Draw it in a --font file, or leave out --strict.');
    if (found)
      return { ...found, note: `${cause}; ${own?.misfit ? 'the built-in glyph' : quote(found.char)} shows instead.` };
    return { char, glyph: this.glyphOf('\ufffd') ?? SOLID, note: `${cause}; a box shows instead.` };
  }

  private markUsed(label: string): void {
    if (this.byChar.get(label)?.warning) this.warned.add(label);
    if (this.unused.length > 0 && label !== ' ') this.unused = this.unused.filter(({ labels }) => !labels.has(label));
  }

  private glyphOf(char: string): Glyph | undefined {
    this.markUsed(char);
    return this.byChar.get(char)?.glyph ?? builtInGlyph(char);
  }

  private nearestDrawn(char: string): (Fold & Cell) | undefined {
    for (const { char: drawn, losesColour } of foldsOf(char)) {
      const glyph = this.glyphOf(drawn);
      if (glyph) return { char: drawn, losesColour, glyph };
    }
    return undefined;
  }

  private named(name: string): Cell {
    const builtIn = (): FontGlyph[] =>
      builtInGlyphs().map((entry) => ({ ...entry, glyph: this.byChar.get(entry.char ?? '')?.glyph ?? entry.glyph }));
    this.byName ??= new Map(
      [...builtIn(), ...this.overlay].flatMap((entry) => (entry.name ? [[entry.name, entry] as const] : [])),
    );
    const entry = this.byName.get(name) ?? this.byName.get(name.toLowerCase());
    this.markUsed(`{${entry?.name ?? name}}`);
    if (entry?.char) this.markUsed(entry.char);
    const tag = quote(`{${name}}`);
    if (entry?.glyph)
      return { char: entry.char ?? '', glyph: entry.glyph, note: entry.misfit && `${tag} ${entry.misfit}.` };
    if (entry) throw inputError(`${tag} ${entry.misfit ?? 'has no dots'}.`, 'Redraw it within 5x5 dots.');
    throw inputError(
      `${tag} names no glyph.`,
      `Did you mean {${nearest(name, [...this.byName.keys()])}}? "scd font show" lists the names, and {{ is a brace.`,
    );
  }
}
