import { accessSync, closeSync, constants, openSync, statSync } from 'node:fs';
import { Socket } from 'node:net';
import { fileError } from '../base/files.js';
import { chunksOf, STANDARD_INPUT } from './input.js';

function* writersOf(fifo: string): Generator<AsyncIterable<Buffer>> {
  // On Linux a reader hears when the writers have gone, which ends a line that has no newline.
  // Elsewhere it would hear so without pause, so there it counts as a writer itself.
  const open = (): number => {
    try {
      return openSync(
        fifo,
        (process.platform === 'linux' ? constants.O_RDONLY : constants.O_RDWR) | constants.O_NONBLOCK,
      );
    } catch (error) {
      throw fileError('read', fifo, error);
    }
  };
  // With no reader at all, even for a moment, a writer would get SIGPIPE.
  const keeper = open();
  try {
    for (;;) yield new Socket({ fd: open(), readable: true, writable: false });
  } finally {
    closeSync(keeper);
  }
}

/** The streams of an input: one for a file or standard input, and for a FIFO one after another without end. */
export function followInput(file: string): Iterable<AsyncIterable<Buffer>> {
  if (file === STANDARD_INPUT) return [chunksOf(file)];
  try {
    accessSync(file, constants.R_OK);
    return statSync(file).isFIFO() && !/^\/(dev|proc)\//.test(file) ? writersOf(file) : [chunksOf(file)];
  } catch (error) {
    throw fileError('read', file, error, 'To make a FIFO, run mkfifo.');
  }
}
