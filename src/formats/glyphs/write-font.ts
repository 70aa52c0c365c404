import { chunks, largest } from '../../base/lists.js';
import { oneOf, hex } from '../../base/wording.js';
import { rowWord } from '../../chip/instructions.js';
import type { FontGlyph } from '../../font/built-in.js';
import { formatArt } from './art/art.js';
import { formatBdf } from './fonts/bdf.js';
import { formatLabels } from './labels.js';
import type { WritableGlyph } from './drawing.js';

export const FONT_FORMATS = ['art', 'bdf', 'c'] as const;
export type FontFormat = (typeof FONT_FORMATS)[number];

/** A font as glyph art, BDF, or a C header of row words. Glyphs larger than 5x5 are left out. */
export function formatFont(glyphs: readonly FontGlyph[], format: FontFormat): string {
  const writable = glyphs.filter((entry): entry is WritableGlyph => entry.glyph !== undefined);
  return { art: formatArt, bdf: formatBdf, c: formatHeader }[oneOf('font format', format, FONT_FORMATS)](writable);
}

/** A C header. Labels go only into comments, escaped so that none can end its comment. */
function formatHeader(glyphs: readonly WritableGlyph[]): string {
  const rows = glyphs.map((entry) => {
    const words = entry.glyph.map((dots, row) => `0x${hex(rowWord(row, dots))}`);
    return `  {${words.join(', ')}}, /* ${formatLabels(entry, false).join(' ')} */`;
  });
  const codes = glyphs.map(({ char = '' }) => (Array.from(char).length === 1 ? (char.codePointAt(0) ?? 0) : 0));
  const digits = hex(largest(codes)).length;
  const codeLines = chunks(codes, 10).map((line) => `  ${line.map((code) => `0x${hex(code, digits)},`).join(' ')}`);
  return `/* Row words for Osram SCD displays, written by scd. Send a character address, then the five words of a glyph. */
#ifndef SCD_FONT_H
#define SCD_FONT_H

#include <stdint.h>

/* Define this as PROGMEM to keep the tables in flash on an AVR. */
#ifndef SCD_FONT_STORAGE
#define SCD_FONT_STORAGE
#endif

#define SCD_FONT_GLYPHS ${glyphs.length}

static const uint8_t SCD_FONT_STORAGE scd_font[SCD_FONT_GLYPHS][5] = {
${rows.join('\n')}
};

/* The Unicode code point of each glyph, or 0 if it has no single one. */
static const uint32_t SCD_FONT_STORAGE scd_font_codes[SCD_FONT_GLYPHS] = {
${codeLines.join('\n')}
};

#endif
`;
}
