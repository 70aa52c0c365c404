import { decodeBytes, withoutUtf16 } from '../text/encoding.js';

export const MAX_LINE_BYTES = 4096;
const LF = 0x0a;
const CR = 0x0d;

const isLineEnd = (byte: number | undefined): boolean => byte === LF || byte === CR;

/** Decodes a line. One that is too long is cut at the limit, but not in the middle of a UTF-8 character. */
function decodeLine(bytes: Buffer, onCut: () => void): string {
  if (bytes.length <= MAX_LINE_BYTES) return decodeBytes(bytes);
  onCut();
  let end = MAX_LINE_BYTES;
  while (end > MAX_LINE_BYTES - 3 && ((bytes[end] ?? 0) & 0xc0) === 0x80) end--;
  return decodeBytes(bytes.subarray(0, end));
}

/**
 * Gives the last complete line of each chunk.
 * `\n`, `\r\n` and `\r` end a line. An empty line counts only if `\n` ends it: progress output starts with `\r`.
 */
async function* lastLines(chunks: AsyncIterable<Buffer>, onCut: () => void): AsyncGenerator<string> {
  // At most one byte past the limit is kept, which is enough to tell that the line is too long.
  let partial = Buffer.alloc(0);
  const continued = (bytes: Buffer): Buffer<ArrayBuffer> =>
    Buffer.concat([partial, bytes], Math.min(partial.length + bytes.length, MAX_LINE_BYTES + 1));
  /** The current line has already been yielded, at a `\r` or at the limit, so a `\n` must not yield it again. */
  let yielded = false;

  for await (const chunk of chunks) {
    const last = Math.max(chunk.lastIndexOf(LF), chunk.lastIndexOf(CR));
    if (last >= 0) {
      // Step back over the line's ending: any `\r`s, and at most one `\n` among them.
      let end = last + 1;
      let newlines = 0;
      while (chunk[end - 1] === CR || (chunk[end - 1] === LF && newlines++ === 0)) end--;
      let start = end;
      while (start > 0 && !isLineEnd(chunk[start - 1])) start--;
      const line = start === 0 ? continued(chunk.subarray(0, end)) : chunk.subarray(start, end);
      const repeats = yielded && start === 0 && (line.length === 0 || partial.length > MAX_LINE_BYTES);
      if (!repeats && (line.length > 0 || newlines > 0)) yield decodeLine(line, onCut);
      partial = Buffer.alloc(0);
      yielded = newlines === 0 && (line.length > 0 || yielded);
    }
    const wasCut = partial.length > MAX_LINE_BYTES;
    if (!wasCut) partial = continued(chunk.subarray(last + 1));
    if (!wasCut && partial.length > MAX_LINE_BYTES) {
      yielded = true;
      yield decodeLine(partial, onCut);
    }
  }
  if (partial.length > 0 && partial.length <= MAX_LINE_BYTES) yield decodeLine(partial, onCut);
}

/** Splits chunks after each line ending, so that `lastLines` sees every line as the last of its chunk. */
async function* lineByLine(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    let start = 0;
    for (let end = 1; end <= chunk.length; end++) {
      const ends = chunk[end - 1] === LF || (chunk[end - 1] === CR && !isLineEnd(chunk[end]));
      if (ends || end === chunk.length) yield chunk.subarray(start, (start = end));
    }
  }
}

/** Gives only the last of the lines that arrive together, since the others would be replaced before anyone saw them. */
export const newestLines = (chunks: AsyncIterable<Buffer>, onCut: () => void): AsyncGenerator<string> =>
  lastLines(withoutUtf16(chunks), onCut);

export const everyLine = (chunks: AsyncIterable<Buffer>, onCut: () => void): AsyncGenerator<string> =>
  lastLines(lineByLine(withoutUtf16(chunks)), onCut);
