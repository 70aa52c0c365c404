import { extname } from 'node:path';
import { inputError } from '../../base/errors.js';
import { oneOf } from '../../base/wording.js';
import { sideBySide } from '../../chip/glyph.js';
import { builtInGlyphs, type FontGlyph } from '../../font/built-in.js';
import { labelOf } from '../../font/labels.js';
import { readFont, FONT_FORMATS, formatFont, type FontFormat } from '../../formats/glyphs/index.js';
import { renderFontSheet, SHEET_FORMATS } from '../../formats/snapshot/index.js';
import type { Settings } from '../../settings/definitions.js';
import { textFlag, type CommandSpec, type Flags } from '../command.js';
import { GLYPH_FILE_OPTIONS, glyphFileOptions } from '../input/glyph-file-flags.js';
import { fontSheet } from '../output/font-sheet.js';
import { note, print, printJson, STDOUT, write } from '../output/io.js';
import { checkWritable, writeOutput } from '../output/files.js';
import { settingsOfRun } from '../input/settings.js';
import { refuseToReplace, snapshotFormat } from '../output/snapshots.js';

const EXTENSIONS: Readonly<Record<string, FontFormat>> = {
  '.bdf': 'bdf',
  '.h': 'c',
  '.c': 'c',
  '.hpp': 'c',
  '.txt': 'art',
  '.art': 'art',
};

const settingsOf = async (flags: Flags): Promise<Settings> => (await settingsOfRun(flags)).settings;

/** A file's glyphs; with no file, those of the built-in font and of any `--font` over it. */
async function glyphsOf(file: string | undefined, flags: Flags, settings?: Settings): Promise<FontGlyph[]> {
  if (file !== undefined && file !== 'built-in') return readFont(file, glyphFileOptions(flags));
  const { font = [] } = settings ?? (await settingsOf(flags));
  const layers = [builtInGlyphs(), ...(await Promise.all(font.map((path) => readFont(path, glyphFileOptions(flags)))))];
  return [...new Map(layers.flat().map((entry) => [entry.char ?? `{${entry.name ?? ''}}`, entry])).values()];
}

function noteMisfits(glyphs: readonly FontGlyph[]): void {
  const misfits = glyphs.filter(({ glyph }) => !glyph);
  if (misfits.length > 0)
    note(
      `Left out, as larger than 5x5: ${misfits.slice(0, 40).map(labelOf).join(' ')}${misfits.length > 40 ? ` and ${misfits.length - 40} more` : ''}`,
    );
}

const show: CommandSpec = {
  name: 'show',
  args: '[file]',
  summary: 'print a sheet of a font, or of the built-in one',
  details: '--snapshot FILE.svg or FILE.png also draws the sheet as a picture.',
  options: GLYPH_FILE_OPTIONS,
  examples: [
    'scd font show',
    'scd font show tom-thumb.bdf',
    'scd font show sheet.png --cell 4x6',
    'scd font show --snapshot font.svg',
  ],
  async run({ args: [file], flags }) {
    const snapshot = textFlag(flags, 'snapshot');
    const format = snapshot === undefined ? undefined : snapshotFormat(snapshot, SHEET_FORMATS);
    const settings = await settingsOf(flags);
    if (snapshot) refuseToReplace(snapshot, [file ?? [], settings.font ?? []].flat());
    const glyphs = await glyphsOf(file, flags, settings);
    if (snapshot && format) writeOutput(snapshot, await renderFontSheet(glyphs, format));
    if (settings.format === 'json') {
      printJson({
        glyphs: glyphs.map(({ char = null, name = null, glyph }) => ({
          char,
          name,
          picture: glyph ? sideBySide([glyph]) : null,
        })),
      });
    } else print(fontSheet(glyphs));
    noteMisfits(glyphs);
    return undefined;
  },
};

const convert: CommandSpec = {
  name: 'convert',
  args: '[file] [output]',
  summary: 'write a font as glyph art, BDF, or a C header of row words',
  details: 'With no file, or "built-in", it is the built-in font. With no output, it goes to standard output.',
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
    if (named === undefined)
      throw inputError(
        `The name ${output} does not say what to write.`,
        'End it in .txt, .bdf or .h, or give --to art, bdf or c.',
      );
    const format = oneOf('font format', named, FONT_FORMATS);
    if (output !== '-') checkWritable(output);
    const glyphs = await glyphsOf(file, flags);
    noteMisfits(glyphs);
    if (output === '-') write(STDOUT, formatFont(glyphs, format));
    else writeOutput(output, formatFont(glyphs, format));
    return undefined;
  },
};

export const command: CommandSpec = {
  name: 'font',
  summary: 'look at and convert fonts',
  examples: ['scd font show', 'scd font convert icons.txt icons.h'],
  subcommands: [show, convert],
};
