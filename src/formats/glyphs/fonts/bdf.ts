import { lineError } from '../../../base/errors.js';
import { hex, plural, quote } from '../../../base/wording.js';
import { drawBitmap } from '../../../graphics/bitmap.js';
import { MAX_GLYPH_SIDE } from '../../limits.js';
import type { Drawing, Drawings, WritableGlyph } from '../drawing.js';
import { formatLabels, parseLabels, labelsForCode } from '../labels.js';

const FIX = 'Check the file in a font editor such as FontForge.';

type BoundingBox = readonly [width: number, height: number, left: number, bottom: number];

interface BdfGlyph {
  readonly line: number;
  readonly name: string;
  code: number;
  box: BoundingBox | undefined;
  rows?: string[];
}

export const isBdf = (text: string): boolean => /^[ \t]*STARTFONT\b/m.test(text.slice(0, 4096));

function parseBox(values: readonly string[], file: string, line: number): BoundingBox {
  const [width = NaN, height = NaN, left = NaN, bottom = NaN] = values.map(Number);
  const box = [width, height, left, bottom] as const;
  if (width >= 0 && height >= 0 && box.every((value) => Number.isInteger(value) && Math.abs(value) <= MAX_GLYPH_SIDE))
    return box;
  const cause = `${quote(values.join(' '))} is not a bounding box of four whole numbers, each at most ${MAX_GLYPH_SIDE}.`;
  throw lineError(file, line, cause, FIX);
}

function finish({ line, name, code, box, rows = [] }: BdfGlyph, charset: string, file: string): Drawing {
  if (!box) throw lineError(file, line, 'This glyph has no BBX.', FIX);
  const [width, height, left, bottom] = box;
  if (width > 0 && (rows.length !== height || rows.some((row) => row.length * 4 < width))) {
    const cause = `This glyph's BBX is ${width}x${height}, which its ${plural(rows.length, 'row')} of BITMAP do not fill.`;
    throw lineError(file, line, cause, FIX);
  }
  const labels = parseLabels(name);
  const isSet = (x: number, y: number): boolean => ((parseInt(rows[y]?.[x >> 2] ?? '0', 16) << (x & 3)) & 8) !== 0;
  // With no encoding, only a name such as U+0061 gives a character. An unencoded glyph named "a" is a variant of the letter.
  const coded = code >= 0 ? labelsForCode(code, charset) : { chars: name.startsWith('U+') ? labels.chars : [] };
  return { bitmap: drawBitmap(width, height, isSet), line, left, bottom, ...coded, names: labels.names };
}

/** Adobe's Glyph Bitmap Distribution Format. */
export function parseBdf(text: string, file: string): Drawings {
  const glyphs: BdfGlyph[] = [];
  const charset = { CHARSET_REGISTRY: '', CHARSET_ENCODING: '' };
  let fontBox: BoundingBox | undefined;
  let glyph: BdfGlyph | undefined;
  const unfinished = (open: BdfGlyph): Error =>
    lineError(file, open.line, 'This glyph has no ENDCHAR.', 'Check that the file is complete.');
  for (const [index, content] of text.split('\n').entries()) {
    const line = index + 1;
    const [keyword = '', ...values] = content.trim().split(/\s+/);
    if (keyword === '' || keyword === 'COMMENT') continue;
    if (keyword === 'STARTCHAR') {
      if (glyph) throw unfinished(glyph);
      glyph = { line, name: values.join('-').slice(0, 1000), code: -1, box: fontBox };
    } else if (!glyph) {
      if (keyword === 'FONTBOUNDINGBOX') fontBox = parseBox(values, file, line);
      if (keyword === 'CHARSET_REGISTRY' || keyword === 'CHARSET_ENCODING')
        charset[keyword] = values.join('').replaceAll('"', '');
    } else if (keyword === 'ENDCHAR') {
      glyphs.push(glyph);
      glyph = undefined;
    } else if (glyph.rows) {
      if (!/^[\da-f]+$/i.test(keyword)) throw lineError(file, line, `${quote(keyword)} is not a row in hex.`, FIX);
      glyph.rows.push(keyword);
    } else if (keyword === 'ENCODING') {
      glyph.code = Number(values[0]);
      if (!Number.isInteger(glyph.code))
        throw lineError(file, line, `${quote(values.join(' '))} is not an encoding.`, FIX);
    } else if (keyword === 'BBX') glyph.box = parseBox(values, file, line);
    else if (keyword === 'BITMAP') glyph.rows = [];
  }
  if (glyph) throw unfinished(glyph);
  const stated = `${charset.CHARSET_REGISTRY}-${charset.CHARSET_ENCODING}`;
  // A font that names no charset, and has codes beyond one byte, is in Unicode.
  const name = stated === '-' && glyphs.some(({ code }) => code > 0xff) ? 'unicode' : stated;
  return { kind: 'font', drawings: glyphs.map((one) => finish(one, name, file)), layout: 'a BDF font' };
}

export function formatBdf(glyphs: readonly WritableGlyph[]): string {
  const characters = glyphs.flatMap((entry) => {
    const { char = '', name } = entry;
    const encoded = Array.from(char).length === 1;
    return [
      `STARTCHAR ${formatLabels(encoded && name ? { name } : entry, false).join(',')}`,
      `ENCODING ${encoded ? (char.codePointAt(0) ?? -1) : -1}`,
      ...['SWIDTH 1200 0', 'DWIDTH 6 0', 'BBX 5 5 0 0', 'BITMAP'],
      ...entry.glyph.map((row) => hex(row << 3)),
      'ENDCHAR',
    ];
  });
  const properties = ['FONT_ASCENT 5', 'FONT_DESCENT 0', 'CHARSET_REGISTRY "ISO10646"', 'CHARSET_ENCODING "1"'];
  const font = 'FONT -misc-scd-medium-r-normal--5-50-72-72-c-60-iso10646-1';
  return [
    ...['STARTFONT 2.1', font, 'SIZE 5 72 72', 'FONTBOUNDINGBOX 5 5 0 0'],
    ...[`STARTPROPERTIES ${properties.length}`, ...properties, 'ENDPROPERTIES', `CHARS ${glyphs.length}`],
    ...characters,
    'ENDFONT\n',
  ].join('\n');
}
