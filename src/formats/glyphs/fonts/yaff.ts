import { lineError } from '../../../base/errors.js';
import { quote } from '../../../base/wording.js';
import { drawBitmap } from '../../../graphics/bitmap.js';
import { checkGlyphCount, checkGlyphSide } from '../../limits.js';
import { bitmapOfRows, dotRow } from '../art/rows.js';
import type { Drawing, Drawings } from '../drawing.js';
import { labelsForCode, fromCodePoints, isCharacter, MAX_LABEL_LENGTH, type Labels } from '../labels.js';

const ROW = /^[ \t]+([.@]+|-)$/;
const PROPERTY = /^([\w.-]+)\s*:\s*(\S.*)$/;
const FIX = 'A YAFF glyph is a label that ends in a colon, then indented rows of . and @.';

/** One or more labels, or a property's key, at the left margin, and the lines indented under them. */
interface Entry {
  readonly line: number;
  readonly labels: string[];
  readonly rows: { line: number; text: string }[];
  readonly properties: Map<string, string>;
  /** It is a property with a value of several lines. */
  isText?: boolean;
}

/** Glyph art may have labels and `@` too, but only YAFF indents every row and has no other marks. */
export function isYaff(text: string): boolean {
  const lines = text.split('\n').map((line) => line.trimEnd());
  const isArt = (line: string): boolean => /^(\/\/|frame\b|[.@]{2,}$)|^[ \t]+[.#]*#[.#]*$/i.test(line);
  return (
    lines.some((line) => ROW.test(line) && line.includes('@')) &&
    lines.some((line) => line.endsWith(':')) &&
    !lines.some(isArt)
  );
}

function labelsOf(labels: readonly string[], encoding: string): Labels {
  const [chars, names, coded]: [string[], string[], Labels[]] = [[], [], []];
  for (const label of labels) {
    const elements = label.split(',').map((element) => element.trim());
    const code = elements.reduce((sum, element) => sum * 256 + Number(element), 0);
    if (/^\d/.test(label)) coded.push(labelsForCode(code, encoding));
    else if (/^u\+/i.test(label))
      chars.push(fromCodePoints(elements.map((element) => parseInt(element.slice(2), 16))) ?? '');
    else if (/^'.+'$/.test(label)) chars.push(label.slice(1, -1));
    else if (isCharacter(label)) chars.push(label);
    else names.push(label.replace(/^"(.*)"$/, '$1'));
  }
  // A code is in the font's own code page, so it counts only where no character is given.
  if (chars.length > 0) return { chars: chars.filter(Boolean), names };
  return { ...coded[0], chars: coded.flatMap((labels) => labels.chars), names };
}

function offsetOf(properties: ReadonlyMap<string, string>): [left: number, bottom: number] {
  const [x, y] = (properties.get('offset') ?? '').split(/[\s,]+/);
  const dots = (key: string, fallback?: string): number => Math.trunc(Number(properties.get(key) ?? fallback)) || 0;
  return [dots('left-bearing', x), dots('shift-up', y)];
}

function drawingOf(entry: Entry, font: ReadonlyMap<string, string>, file: string): Drawing {
  const { line, labels, rows, properties } = entry;
  // A dash stands for a glyph with no dots.
  const drawn = rows.filter(({ text }) => text !== '-').map(({ line, text }) => dotRow(line, text, '@'));
  const bitmap = drawn.length > 0 ? bitmapOfRows(drawn, file) : drawBitmap(0, 0, () => false);
  checkGlyphSide(`${file}:${line}`, Math.max(bitmap.width, bitmap.height));
  const [[fontLeft, fontBottom], [left, bottom]] = [offsetOf(font), offsetOf(properties)];
  const corner = { left: fontLeft + left, bottom: fontBottom + bottom };
  return { bitmap, line, ...corner, ...labelsOf(labels, font.get('encoding') ?? '') };
}

/** monobit's Yet Another Font Format. */
export function parseYaff(text: string, file: string): Drawings {
  const font = new Map<string, string>();
  const entries: Entry[] = [];
  let entry: Entry | undefined;
  const setProperty = (properties: Map<string, string>, content: string): boolean => {
    const [, key, value = ''] = PROPERTY.exec(content) ?? [];
    if (key !== undefined) properties.set(key.toLowerCase().replaceAll('_', '-'), value);
    return key !== undefined;
  };
  text.split('\n').forEach((untrimmed, index) => {
    const line = index + 1;
    const content = untrimmed.trimEnd();
    const body = content.trimStart();
    if (body === '' || content.startsWith('#')) return;
    if (body === content) {
      if (setProperty(font, content)) entry = undefined;
      else if (!content.endsWith(':'))
        throw lineError(file, line, `${quote(content)} is neither a label nor a property.`, FIX);
      else {
        if (!entry || entry.rows.length > 0 || entry.isText)
          entries.push((entry = { line, labels: [], rows: [], properties: new Map() }));
        if (content !== ':') entry.labels.push(content.slice(0, -1).trimEnd().slice(0, MAX_LABEL_LENGTH));
      }
    } else if (entry && !entry.isText && entry.properties.size === 0 && ROW.test(content))
      entry.rows.push({ line, text: body });
    else if (entry && entry.rows.length > 0) {
      // The lines of a kerning table follow their key.
      if (body.endsWith(':')) entry.properties.set(body, '');
      else if (!setProperty(entry.properties, body) && entry.properties.size === 0)
        throw lineError(file, line, `${quote(body)} is not a row of dots.`, FIX);
    } else if (entry && (entry.isText || !/^[.@]\S*[.@]$/.test(body))) entry.isText = true;
    else throw lineError(file, line, `${quote(body)} is not a row of dots under a label.`, FIX);
  });
  checkGlyphCount(file, entries.length);
  const drawings = entries.filter(({ rows }) => rows.length > 0).map((glyph) => drawingOf(glyph, font, file));
  return { kind: 'font', drawings, layout: 'a YAFF font' };
}
