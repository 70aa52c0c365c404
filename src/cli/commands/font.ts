import { extname } from 'node:path';
import { inputError } from '../../base/errors.js';
import { chunks, largest, range } from '../../base/lists.js';
import { oneOf, plural } from '../../base/wording.js';
import { sideBySide, COLUMNS, rowArt, ROWS } from '../../chip/glyph.js';
import { builtInGlyphs, labelOf, type FontGlyph } from '../../font/built-in.js';
import { readFont, FONT_FORMATS, formatFont, type FontFormat } from '../../formats/glyphs/index.js';
import { renderFontSheet, SHEET_FORMATS, columnsOf } from '../../formats/snapshot/index.js';
import { settingsOfRun, textFlag, type CommandSpec, type Flags } from '../command.js';
import { GLYPH_FILE_OPTIONS, glyphFileOptions } from '../input/glyph-file-flags.js';
import { checkWritable, writeOutput } from '../output/files.js';
import { note, print, printJson, STDOUT, write, screenSize } from '../output/io.js';
import { refuseToReplace, snapshotFormat } from '../output/snapshots.js';

const EXTENSIONS: Readonly<Record<string, FontFormat>> = {
  '.bdf': 'bdf',
  '.h': 'c',
  '.c': 'c',
  '.hpp': 'c',
  '.txt': 'art',
  '.art': 'art',
};

/** A file's glyphs; with no file, those of the built-in font and of any `--font` over it. */
async function glyphsOf(file: string | undefined, flags: Flags, onExplain?: typeof note): Promise<FontGlyph[]> {
  const options = { ...glyphFileOptions(flags), onExplain };
  if (file !== undefined && file !== 'built-in') return readFont(file, { ...options, standing: false });
  const layers = [builtInGlyphs()];
  for (const path of (await settingsOfRun(flags)).settings.font ?? []) layers.push(await readFont(path, options));
  return [...new Map(layers.flat().map((entry) => [entry.char ?? `{${entry.name ?? ''}}`, entry])).values()];
}

function noteMisfits(glyphs: readonly FontGlyph[]): void {
  const labels = glyphs.filter(({ glyph }) => !glyph).map(labelOf);
  const more = labels.length > 40 ? ` and ${labels.length - 40} more` : '';
  if (labels.length > 0) note(`Left out, as larger than 5x5: ${labels.slice(0, 40).join(' ')}${more}`);
}

const asJson = ({ char, name, glyph }: FontGlyph): object => ({
  char: char ?? null,
  name: name ?? null,
  picture: glyph ? sideBySide([glyph]) : null,
});

const show: CommandSpec = {
  name: 'show',
  args: '[file]',
  summary: 'print the glyphs of a font file, or of the built-in font',
  details: 'It explains on standard error how it read the file. --snapshot FILE.svg or FILE.png also draws the glyphs.',
  options: GLYPH_FILE_OPTIONS,
  examples: [
    'scd font show',
    'scd font show tom-thumb.bdf',
    'scd font show sheet.png --cell 4x6',
    'scd font show fonts.h --table small',
    'scd font show --snapshot font.svg',
  ],
  async run({ args: [file], flags }) {
    const snapshot = textFlag(flags, 'snapshot');
    const format = snapshot === undefined ? undefined : snapshotFormat(snapshot, SHEET_FORMATS);
    const { settings } = await settingsOfRun(flags);
    if (snapshot) refuseToReplace(snapshot, [file ?? [], settings.font ?? []].flat());
    const glyphs = await glyphsOf(file, flags, note);
    if (snapshot && format) writeOutput(snapshot, await renderFontSheet(glyphs, format));
    if (settings.format === 'json') printJson({ glyphs: glyphs.map(asJson) });
    else print(fontSheet(glyphs));
    noteMisfits(glyphs);
  },
};

const convert: CommandSpec = {
  name: 'convert',
  args: '[file] [output]',
  summary: 'write a font as glyph art, BDF, or a C header of row words',
  details: 'With no file, or "built-in", it converts the built-in font. With no output, it prints the result.',
  options: [
    { flags: '--to <format>', help: "art, bdf or c (default: by the output's name, or art)", choices: FONT_FORMATS },
    { flags: '-o, --output <file>', help: 'the same as [output]' },
    ...GLYPH_FILE_OPTIONS,
  ],
  examples: [
    'scd font convert tom-thumb.bdf tom-thumb.txt',
    'scd font convert icons.txt --to c',
    'scd font convert built-in font.h',
  ],
  async run({ args: [file, second], flags }) {
    const output = textFlag(flags, 'output') ?? second ?? '-';
    const named = textFlag(flags, 'to') ?? (output === '-' ? 'art' : EXTENSIONS[extname(output).toLowerCase()]);
    const fix = 'End it in .txt, .bdf or .h, or give --to art, bdf or c.';
    if (named === undefined) throw inputError(`The name ${output} does not say what to write.`, fix);
    const format = oneOf('font format', named, FONT_FORMATS);
    if (output !== '-') checkWritable(output);
    const glyphs = await glyphsOf(file, flags);
    noteMisfits(glyphs);
    if (output === '-') write(STDOUT, formatFont(glyphs, format));
    else writeOutput(output, formatFont(glyphs, format));
  },
};

export const command: CommandSpec = {
  name: 'font',
  summary: 'look at and convert fonts',
  examples: ['scd font show', 'scd font convert icons.txt icons.h'],
  subcommands: [show, convert],
};

/** The lines that `font show` prints: each glyph under its label, as many side by side as fit on the screen. */
function fontSheet(glyphs: readonly FontGlyph[]): string[] {
  const { columns } = screenSize();
  const band = (some: readonly FontGlyph[], pitch: number, label: (entry: FontGlyph) => string): string[] => {
    const line = (cells: readonly string[]): string =>
      cells
        .map((cell) => cell + ' '.repeat(Math.max(1, pitch - columnsOf(cell))))
        .join('')
        .trimEnd();
    const rows = range(ROWS).map((y) => line(some.map(({ glyph }) => rowArt(glyph?.[y] ?? 0))));
    return [line(some.map(label)), ...rows, ''];
  };
  const bands = (some: readonly FontGlyph[], pitch: number, label: (entry: FontGlyph) => string): string[] =>
    chunks(some, Math.max(1, Math.floor(columns / pitch))).flatMap((part) => band(part, pitch, label));
  const drawn = glyphs.filter(({ glyph }) => glyph);
  // A font editor names every character, and such names would crowd the sheet.
  const manyNames = drawn.filter(({ name }) => name).length > 0.9 * drawn.length && drawn.length > 64;
  const isNamed = ({ char, name }: FontGlyph): boolean => char === undefined || (name !== undefined && !manyNames);
  const namedLabel = (entry: FontGlyph): string =>
    entry.char === undefined ? labelOf(entry) : `${labelOf(entry)} ${labelOf({ name: entry.name })}`;
  const named = drawn.filter(isNamed);
  const pitch = Math.min(26, largest([COLUMNS + 2, ...named.map((entry) => columnsOf(namedLabel(entry)) + 1)]));
  const plain = drawn.filter((entry) => !isNamed(entry));
  return [...bands(plain, COLUMNS + 2, labelOf), ...bands(named, pitch, namedLabel), plural(drawn.length, 'glyph')];
}
