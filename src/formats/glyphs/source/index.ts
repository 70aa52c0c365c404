// The reader of source code. parse/ finds a file's literals, and interpret/ infers which are glyphs and what they show.
import { ScdError } from '../../../base/errors.js';
import { groupBy, median } from '../../../base/lists.js';
import { plural, quote } from '../../../base/wording.js';
import { ROWS } from '../../../chip/glyph.js';
import { listSome } from '../../../graphics/picture.js';
import { LimitError } from '../../limits.js';
import type { Drawing, Drawings, GlyphFileOptions } from '../drawing.js';
import { hasLabel } from '../labels.js';
import { findGlyphs } from './interpret/find-glyphs.js';
import { readGfx } from './interpret/gfx.js';
import { labeller } from './interpret/labelling.js';
import type { Reading } from './interpret/reading.js';
import { FONT_SIZE } from './interpret/row-values.js';
import { couldBeLevels, readTables, selectTable, type Table } from './interpret/tables.js';
import { refusePacked, refuseRgb } from './interpret/unreadable.js';
import { readXImage } from './interpret/x-images.js';
import { isList, type Source } from './parse/literal.js';

/** This many faults are explained. Lists with further faults are only named, so that the notes stay short. */
const MAX_EXPLAINED = 3;

function noteSkipped({ file, skipped, notes }: Reading): void {
  const others = new Set(skipped.map(({ label }) => label));
  const typos = skipped.filter(({ isLikelyTypo }) => isLikelyTypo);
  for (const [cause = '', some] of [...groupBy(typos, ({ error }) => error?.message)].slice(0, MAX_EXPLAINED)) {
    notes.push(
      `${cause} ${listSome(some.map(({ label }) => quote(label)))} ${some.length > 1 ? 'are' : 'is'} left out.`,
    );
    for (const { label } of some) others.delete(label);
  }
  const count = plural(others.size, 'list');
  if (others.size > 0) notes.push(`${count} left out of ${file}, as not glyphs: ${listSome([...others])}.`);
}

function layoutOf({ glyphs, bits: { shift, count } }: Table, { columnMajor, mirror }: GlyphFileOptions): string {
  const [line, start] = columnMajor ? ['column', 'top'] : ['row', 'left'];
  const radix = glyphs.find(({ values }) => values)?.values?.[0]?.radix;
  if (radix === undefined) return `a number or mark for each dot, ${line} by ${line}${mirror ? ', mirrored' : ''}`;
  const bit = Boolean(mirror) === Boolean(columnMajor) ? shift + count - 1 : shift;
  return `a number in base ${radix} for each ${line}, with the ${start} dot in bit ${bit}`;
}

function readGlyphs(source: Source, file: string, options: GlyphFileOptions): Drawings {
  const reading: Reading = { ...options, ...source, file, notes: [], skipped: [] };
  const { notes, skipped } = reading;
  const candidates = findGlyphs(reading);
  const tables = readTables(candidates, reading);
  const { error } = skipped.find(({ isLikelyTypo }) => isLikelyTypo) ?? skipped.find(({ error }) => error) ?? {};
  if (tables.length === 0 && error) throw error;
  if (tables.length === 0 && source.constants.size >= FONT_SIZE) refusePacked([...source.constants.values()], file);
  const labelsOf = labeller(candidates, source);
  const drawings = tables.flatMap(({ name, glyphs }) => {
    const labels = labelsOf(glyphs);
    const usual = median(glyphs.map(({ bitmap }) => bitmap.height));
    return glyphs.map(({ bitmap, line, values, duration, emptySlot }, index): Drawing => {
      const isShort = bitmap.height < ROWS && usual >= ROWS;
      const cause = `${file}:${line}: This glyph has ${plural(bitmap.height, 'row')}, and the others have ${usual}.`;
      const warning = isShort ? `${cause} Check its rows and brackets.` : undefined;
      return { bitmap, line: values?.[0]?.line ?? line, duration, emptySlot, warning, table: name, ...labels[index] };
    });
  });
  // Glyphs that have a variable each may lie between the tables, and keep their places in the file.
  drawings.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  noteSkipped(reading);
  if (tables.some(({ bits }) => bits.hasSpare))
    notes.push(`The top three bits of the values in ${file} are not dots, and are ignored.`);
  if (!drawings.some(hasLabel) && tables.some(({ glyphs }) => couldBeLevels(glyphs)))
    notes.push(`Each number in ${file} is read as a row of five dots. If each is one dot, write them as 0 and 1.`);
  const areFrames = tables.every(({ glyphs }) => glyphs.every(({ values }) => !values)) && !drawings.every(hasLabel);
  const layout = [...new Set(tables.map((table) => layoutOf(table, options)))].join('; ');
  const leftOut = [...new Set(skipped.map(({ label }) => label))];
  return { kind: areFrames ? 'frames' : 'glyphs', drawings, notes, layout, leftOut, isArray: true };
}

/** The glyphs in a file's literals. */
export function readSource(whole: Source, file: string, options: GlyphFileOptions): Drawings {
  const gfx = readGfx(whole, file, options.table);
  if (gfx) return gfx;
  const source = selectTable(whole, file, options);
  try {
    return readXImage(source, file, options) ?? readGlyphs(source, file, options);
  } catch (error) {
    if (!(error instanceof ScdError) || error instanceof LimitError) throw error;
    for (const list of source.root.items.filter(isList)) refuseRgb(list, file);
    throw error;
  }
}
