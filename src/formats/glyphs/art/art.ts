import { lineError } from '../../../base/errors.js';
import { quote } from '../../../base/wording.js';
import { rowArt, ROWS } from '../../../chip/glyph.js';
import { checkGlyphCount } from '../../limits.js';
import type { Drawing, Drawings, WritableGlyph } from '../drawing.js';
import { formatLabels, hasLabel, isCharacter, MAX_LABEL_LENGTH, parseLabels } from '../labels.js';
import { bitmapOf, blocksOf, NOT_A_DOT, styleFor, styleOf, type Row } from './rows.js';

const MAX_FRAME_MS = 3_600_000;

/** A label or a frame line, and the rows under it. */
interface Section {
  readonly line: number;
  label?: string;
  frame?: { duration: number | undefined };
  readonly rows: Row[];
}

/** `#` is also a lit dot, so it starts a comment only if a space and words follow it. */
function isHashComment(text: string): boolean {
  const words = /^#+ +(.*)/.exec(text)?.[1] ?? '';
  return (words.match(/[\p{L}\p{N}]{2,}|^\S$/gu) ?? []).some((word) => NOT_A_DOT.test(word));
}

function withoutComment(line: string): string {
  const start = line.search(/(?<=^|\s)(\/\/|;)(?!:)/);
  return start < 0 ? line : line.slice(0, start).trimEnd();
}

function parseFrame(text: string, file: string, line: number): Section['frame'] {
  const rest = /^\[?frame\b(.*)$/i.exec(text)?.[1]?.replace(/[\]:]/g, ' ').trim();
  if (rest === undefined || rest.startsWith('-')) return undefined;
  // A number with no unit, as in "frame 2", is only the frame's number.
  if (/^\d*$/.test(rest)) return { duration: undefined };
  const [, amount = '', unit] = /^(?:\d+\s+)?(\d+(?:[.,]\d+)?)\s*(ms|s)$/i.exec(rest.slice(0, 40)) ?? [];
  const duration = Number(amount.replace(',', '.')) * (unit?.toLowerCase() === 's' ? 1000 : 1);
  if (duration >= 1 && duration <= MAX_FRAME_MS) return { duration };
  const fix = 'Write it like "frame 250ms" or "frame 1.5s", up to an hour.';
  throw lineError(file, line, `${quote(rest)} is not a frame's duration.`, fix);
}

/** `A:`, `[heart]`, `name: heart`, or a word or character alone. */
function parseLabel(text: string): string | undefined {
  if (text.length > MAX_LABEL_LENGTH) return undefined;
  const marked = /^(.+):$|^\[(.+)\]$|^(?:name|char|glyph)[:=\s]\s*(.+)$/i.exec(text);
  if (marked) return marked[1] ?? marked[2] ?? marked[3];
  const bare = isCharacter(text) || /^(\p{L}[\p{L}\p{N}_-]*|U\+[\dA-F]+|'.')$/iu.test(text);
  return bare && NOT_A_DOT.test(text) ? text : undefined;
}

function sectionsOf(text: string, file: string): Section[] {
  let section: Section = { line: 1, rows: [] };
  const sections = [section];
  text.split('\n').forEach((whole, index) => {
    const line = index + 1;
    const row = withoutComment(whole);
    const trimmed = row.trim();
    if ((trimmed === '' && row !== whole) || isHashComment(trimmed)) return;
    const stray = NOT_A_DOT.exec(row)?.[0];
    if (stray === undefined) {
      section.rows.push({ line, text: row });
      return;
    }
    const frame = parseFrame(trimmed, file, line);
    const label = frame ? undefined : parseLabel(trimmed);
    const fix = 'Draw with # and ., end a label with a colon, and start a comment with //.';
    if (!frame && label === undefined) throw lineError(file, line, `${quote(stray)} is not a dot.`, fix);
    const hasRows = section.rows.some(({ text }) => text.trim() !== '');
    if (hasRows || (frame && section.frame) || !(section.label ?? section.frame))
      checkGlyphCount(file, sections.push((section = { line, rows: [] })) - 1);
    section.rows.length = 0;
    if (frame) section.frame = frame;
    else section.label = section.label === undefined ? label : `${section.label} ${label}`;
  });
  return sections;
}

/** A label such as X or 1 with no colon looks like a row of dots. It is recognised by the five wider rows after it. */
function withBareLabels(section: Section): Section[] {
  const sections = [{ ...section, rows: [] as Row[] }];
  const filled = section.rows.filter(({ text }) => text.trim() !== '');
  const places = new Map(filled.map((row, place) => [row, place]));
  let drawn = 0;
  for (const row of section.rows) {
    const place = places.get(row);
    const label = row.text.trim();
    const after = place === undefined ? [] : filled.slice(place + 1, place + 1 + ROWS);
    const due = drawn % ROWS === 0 && (drawn > 0 || !(sections.at(-1)?.label ?? section.frame));
    const narrow = after.every(({ text }) => text.trim().length > 1) && after.some(({ text }) => /[.\-_0·]/.test(text));
    if (due && label.length === 1 && after.length === ROWS && narrow) {
      sections.push({ line: row.line, label, rows: [] });
      drawn = 0;
    } else {
      sections.at(-1)?.rows.push(row);
      if (place !== undefined) drawn++;
    }
  }
  return sections;
}

/** Glyph art: docs/file-formats.md describes it. */
export function parseArt(text: string, file: string): Drawings {
  const sections = sectionsOf(text, file).flatMap(withBareLabels);
  const allRows = sections.flatMap(({ rows }) => rows);
  const fileStyle = styleOf(file, allRows);
  const drawings = sections.flatMap(({ line, label, frame, rows }): Drawing[] => {
    const style = styleFor(rows, fileStyle);
    const blocks = blocksOf(rows, style);
    checkGlyphCount(file, blocks.length);
    if (blocks.length === 0 && (label ?? frame)) {
      const cause = `No rows of dots follow ${label === undefined ? 'this frame' : quote(label)}.`;
      throw lineError(file, line, cause, 'Draw five rows of # and . under it, or start a comment with //.');
    }
    return blocks.map((block, index) => ({
      bitmap: bitmapOf(block, style),
      line: block[0]?.line ?? line,
      duration: frame?.duration,
      ...parseLabels(index === 0 ? (label ?? '') : ''),
    }));
  });
  const areGlyphs = drawings.every(hasLabel) && !sections.some(({ frame }) => frame);
  return { kind: areGlyphs ? 'glyphs' : 'frames', drawings, layout: 'glyph art' };
}

export const formatArt = (glyphs: readonly WritableGlyph[]): string =>
  glyphs.map((entry) => `${formatLabels(entry, true).join(' ')}:\n${entry.glyph.map(rowArt).join('\n')}\n`).join('\n');
