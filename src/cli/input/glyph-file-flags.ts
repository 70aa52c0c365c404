import { oneOf } from '../../base/wording.js';
import type { GlyphFileOptions } from '../../formats/glyphs/index.js';
import { textFlag, type Flags, type OptionSpec } from '../command.js';
import { note } from '../output/io.js';

const SHEET_ORDERS = ['rows', 'columns'] as const;

export const GLYPH_FILE_OPTIONS: readonly OptionSpec[] = [
  { flags: '--table <name>', help: 'read only this array or map of a source file' },
  { flags: '--cell <WxH>', help: 'cut a sprite sheet into cells of this size, such as 4x6' },
  { flags: '--sheet-order <order>', help: 'take the cells by rows (the default) or columns', choices: SHEET_ORDERS },
  { flags: '--invert', help: "swap an image's drawing and background" },
  { flags: '--column-major', help: 'each value in an array is a column, top dot in bit 0' },
  { flags: '--mirror', help: 'reverse the bits of each value in an array' },
  { flags: '--first <char>', help: 'the character of the first glyph, in a font with no labels' },
];

export const glyphFileOptions = (flags: Flags): GlyphFileOptions => ({
  table: textFlag(flags, 'table'),
  cell: textFlag(flags, 'cell'),
  sheetOrder: oneOf('sheet order', textFlag(flags, 'sheetOrder') ?? 'rows', SHEET_ORDERS),
  first: textFlag(flags, 'first'),
  invert: flags.invert === true,
  columnMajor: flags.columnMajor === true,
  mirror: flags.mirror === true,
  standing: flags.font === undefined,
  onNote: note,
});
