// Reads a file, a pipe or a FIFO as its bytes arrive. split.ts turns the bytes into lines.

import { closeSync, constants, fstatSync, openSync, read, type Stats } from 'node:fs';
import { promisify } from 'node:util';
import { errorCode } from '../../base/errors.js';
import { fileError } from '../../base/files.js';
import { chunksOf, nameOf, STANDARD_INPUT } from '../text/input.js';

export { everyLine, MAX_LINE_BYTES, newestLines } from './split.js';

const CHUNK_BYTES = 64 * 1024;

/** Reads a pipe as a socket. `fs.read` could block a worker thread for ever, and the process could then not exit. */
async function* fromPipe(fd: number, buffer: Buffer): AsyncGenerator<Buffer> {
  // Loading node:net takes several milliseconds, which "scd write" must not pay.
  const { Socket } = await import('node:net');
  let wake: (() => void) | undefined;
  const events: (number | 'end' | Error)[] = [];
  const tell = (event: number | 'end' | Error): false => {
    events.push(event);
    wake?.();
    // Returning false pauses the socket, so that the buffer is not overwritten before it has been used.
    return false;
  };
  const options = { fd, readable: true, writable: false, onread: { buffer, callback: tell } };
  const socket = new Socket(options)
    .on('error', tell)
    .on('end', () => tell('end'))
    .resume();
  try {
    for (let event = events.shift(); event !== 'end'; event = events.shift()) {
      if (event instanceof Error) throw event;
      if (event === undefined) await new Promise<void>((resolve) => (wake = resolve));
      else {
        yield buffer.subarray(0, event);
        socket.resume();
      }
    }
  } finally {
    socket.destroy();
  }
}

async function* fromFile(fd: number, buffer: Buffer): AsyncGenerator<Buffer> {
  const next = async (): Promise<number> => (await promisify(read)(fd, buffer, 0, buffer.length, null)).bytesRead;
  for (let size = await next(); size > 0; size = await next()) yield buffer.subarray(0, size);
}

// On Linux, a FIFO reports its end once when the last writer closes it, which completes a line that has no newline.
// Other systems report the end again and again while there is no writer, so there the FIFO is also opened for writing.
const FIFO_FLAGS = (process.platform === 'linux' ? constants.O_RDONLY : constants.O_RDWR) | constants.O_NONBLOCK;

/** Reopens the FIFO after each writer. The caller keeps its own descriptor open, so no writer ever gets SIGPIPE. */
function* writersOf(fifo: string, buffer: Buffer): Generator<AsyncIterable<Buffer>> {
  for (;;) yield fromPipe(openSync(fifo, FIFO_FLAGS), buffer);
}

/**
 * Opens an input as streams of chunks: one stream for a file or standard input, and one for each writer of a FIFO.
 * All chunks share one buffer, to keep memory flat, so a chunk is valid only until the next is read.
 */
export function followInput(file: string): Iterable<AsyncIterable<Buffer>> {
  const buffer = Buffer.alloc(CHUNK_BYTES);
  let fd = 0;
  let stats: Stats;
  try {
    if (file !== STANDARD_INPUT) fd = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
    stats = fstatSync(fd);
    if (stats.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
  } catch (error) {
    const fix = errorCode(error) === 'ENOENT' ? 'To make a FIFO, run mkfifo.' : undefined;
    throw fileError('read', nameOf(file), error, fix);
  }
  // A path such as /dev/fd/63, from the shell's <(…), is a pipe that no second writer can open, so it is read once.
  if (stats.isFIFO() && fd !== 0 && !/^\/(dev\/(fd|stdin)|proc\/)/.test(file)) return writersOf(file, buffer);
  if (stats.isFIFO() || stats.isSocket()) return [fromPipe(fd, buffer)];
  if (stats.isFile()) return [fromFile(fd, buffer)];
  if (fd !== 0) closeSync(fd);
  return [chunksOf(file)];
}
