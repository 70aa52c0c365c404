import { everyLine, followInput, MAX_LINE_BYTES, newestLines } from '../../formats/lines/index.js';
import { note } from '../output/io.js';

/** The lines of a file, a FIFO or standard input as they come. It throws at once if the file cannot be opened. */
export function linesOf(file: string, which: 'every' | 'newest'): AsyncIterable<string> {
  const inputs = followInput(file);
  const split = which === 'every' ? everyLine : newestLines;
  let cutNoted = false;
  const onCut = (): void => {
    if (!cutNoted) note(`A line is cut at the limit of ${MAX_LINE_BYTES} bytes.`);
    cutNoted = true;
  };
  return (async function* (): AsyncGenerator<string> {
    for (const input of inputs) for await (const line of split(input, onCut)) yield line.trimEnd();
  })();
}
