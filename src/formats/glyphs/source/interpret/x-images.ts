import { lineError } from '../../../../base/errors.js';
import { drawBitmap } from '../../../../graphics/bitmap.js';
import { readXpm } from '../../../images/index.js';
import { checkImageSize } from '../../../limits.js';
import { imageDrawings, type Drawing, type Drawings, type GlyphFileOptions } from '../../drawing.js';
import { isNumber, isText, listsIn, type Source } from '../parse/literal.js';

/** X BitMap: `NAME_width`, `NAME_height`, and `NAME_bits` with the leftmost dot in bit 0. */
function xbmsIn({ root, constants }: Source, file: string, invert: boolean): Drawing[] {
  const sizes = new Map([...constants].map(([name, { value }]) => [name.toLowerCase(), value]));
  return listsIn(root).flatMap(({ name = '', items, line }) => {
    const stem = /^(.*)_bits$/i.exec(name)?.[1];
    const size = (side: string): number | undefined => sizes.get(`${stem ?? ''}_${side}`.toLowerCase());
    const [width, height] = [size('width'), size('height')];
    if (stem === undefined || width === undefined || height === undefined) return [];
    checkImageSize(file, width, height);
    const values = items.filter(isNumber).map(({ value }) => value);
    // The older X10 form of the format has sixteen dots in each value.
    const bits = values.some((value) => value > 0xff) || values.length < Math.ceil(width / 8) * height ? 16 : 8;
    const perRow = Math.ceil(width / bits);
    if (values.length < perRow * height) {
      const cause = `This XBM is ${width}x${height}, which its ${values.length} values do not fill.`;
      throw lineError(file, line, cause, 'Save it again from an image editor.');
    }
    const isSet = (x: number, y: number): boolean =>
      (((values[y * perRow + Math.floor(x / bits)] ?? 0) >> (x % bits)) & 1) === 1;
    return [{ bitmap: drawBitmap(width, height, (x, y) => isSet(x, y) !== invert), names: [name] }];
  });
}

/** Reads XBM or XPM, the two image formats that are C source. Gives undefined if the file is neither. */
export function readXImage(source: Source, file: string, options: GlyphFileOptions): Drawings | undefined {
  const { invert = false } = options;
  const xbms = xbmsIn(source, file, invert);
  if (xbms.length > 0)
    return { kind: xbms.length > 1 ? 'glyphs' : 'frames', drawings: xbms, layout: 'XBM', isImage: true };
  const isXpm = [...source.comments.values()].includes('XPM');
  const sizes = isXpm ? /^\s*\d+\s+\d+\s+\d+\s+\d+/ : /^\s*\d+ +\d+ +[1-9]\d* +[12]\s*$/;
  const xpm = listsIn(source.root).find(
    ({ items: [first, second] }) =>
      isText(first) && sizes.test(first.text) && isText(second) && /\s[cmgs]/.test(second.text),
  );
  if (!xpm) return undefined;
  const strings = xpm.items.map((item) => (isText(item) ? item.text : ''));
  return imageDrawings(readXpm(strings, file, invert), file, options);
}
