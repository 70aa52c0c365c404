export type { GlyphFileOptions } from './drawing.js';
export { loadFont, readFont } from './read-font.js';
export { readPicture } from './read-picture.js';
export { FONT_FORMATS, formatFont, type FontFormat } from './write-font.js';
