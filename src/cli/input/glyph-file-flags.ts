import { oneOf } from '../../base/wording.js';
import type { GlyphFileOptions } from '../../formats/glyphs/index.js';
import { textFlag, type Flags, type OptionSpec } from '../command.js';
import { note } from '../output/io.js';

const SHEET_ORDERS = ['rows', 'columns'] as const;

export const GLYPH_FILE_OPTIONS: readonly OptionSpec[] = [
  { flags: '--cell <WxH>', help: 'cut a sprite sheet into cells of this size' },
  {
    flags: '--sheet-order <order>',
    help: "how a sheet's cells run: rows (the default) or columns",
    choices: SHEET_ORDERS,
  },
  { flags: '--invert', help: "swap an image's drawing and background" },
  { flags: '--column-major', help: "an array's values are columns, top dot in bit 0" },
  { flags: '--mirror', help: "an array's bits run the other way" },
  { flags: '--first <char>', help: 'the first character of a font that has no labels' },
];

export const glyphFileOptions = (flags: Flags): GlyphFileOptions => ({
  cell: textFlag(flags, 'cell'),
  sheetOrder: oneOf('sheet order', textFlag(flags, 'sheetOrder') ?? 'rows', SHEET_ORDERS),
  first: textFlag(flags, 'first'),
  invert: flags.invert === true,
  columnMajor: flags.columnMajor === true,
  mirror: flags.mirror === true,
  standing: flags.font === undefined,
  onNote: note,
});
