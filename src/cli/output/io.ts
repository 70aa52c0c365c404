// The standard streams. Node's stream objects are avoided where possible, because loading them slows every start.

import { fstatSync, statSync, write as writeAsync, writeSync, type Stats } from 'node:fs';
import { attempt, errorCode } from '../../base/errors.js';
import { now, sleep } from '../../base/time.js';
import { breakLines, printable } from '../../base/wording.js';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** The pause before trying again to write to a non-blocking pipe that is full. */
const RETRY_MS = 5;
/** Output is written in pieces of this size, so that a slow reader can be told from one that reads nothing. */
const PIECE_BYTES = 4096;
/** After a signal, scd gives up on a reader that has read nothing for this long. */
const STALLED_MS = 1000;

const terminals: (boolean | undefined)[] = [];

export function isTerminal(fd: 0 | 1 | 2): boolean {
  const isDevice = (stats: Stats): boolean => stats.isCharacterDevice() && stats.rdev !== statSync('/dev/null').rdev;
  const possible = (): boolean => process.platform === 'win32' || (attempt(() => isDevice(fstatSync(fd))) ?? false);
  return (terminals[fd] ??= possible() && process.getBuiltinModule('node:tty').isatty(fd));
}

/** Whether it is a terminal that can move its cursor. */
export const isScreen = (fd: 1 | 2): boolean => isTerminal(fd) && process.env.TERM !== 'dumb';

export const screenSize = (): { columns: number; rows: number } => ({
  columns: (isTerminal(STDOUT) && process.stdout.columns) || 80,
  rows: (isTerminal(STDOUT) && process.stdout.rows) || 24,
});

export const output: {
  /** Set when standard output can take no more: the error's code, such as EPIPE. */
  error?: string | undefined;
  onFailure?: () => void;
  /** Called when all that was waiting for a slow reader has been written. */
  onDrained?: (() => void) | undefined;
  /** A signal has asked scd to stop. */
  isStopping?: boolean;
} = {};

/** Whether a write has failed for good, and not only because the pipe is full. For standard output, that is reported. */
function isFinal(fd: 1 | 2, error: unknown): boolean {
  if (errorCode(error) === 'EAGAIN') return false;
  if (fd === STDOUT) {
    output.error = errorCode(error);
    output.onFailure?.();
  }
  return true;
}

/** Text that waits for one pipe or terminal. It is written on Node's thread pool, where blocking does no harm. */
class WriteQueue {
  bytes = 0;
  lastProgress = 0;
  /** Resolves when the queue is empty. */
  drained = Promise.resolve();

  add(fd: 1 | 2, data: Buffer): void {
    this.bytes += data.length;
    this.drained = this.drained.then(async () => {
      await this.writeAll(fd, data);
      if ((this.bytes -= data.length) === 0) output.onDrained?.();
    });
  }

  private async writeAll(fd: 1 | 2, data: Buffer): Promise<void> {
    this.lastProgress = now();
    for (let at = 0; at < data.length;) {
      const piece = data.subarray(at, at + PIECE_BYTES);
      const result = await new Promise((resolve) =>
        writeAsync(fd, piece, (error, written) => resolve(error ?? written)),
      );
      if (typeof result === 'number') [at, this.lastProgress] = [at + result, now()];
      else if (isFinal(fd, result)) return;
      else await sleep(10 * RETRY_MS);
    }
  }
}

const queues: (WriteQueue | undefined)[] = [];

/** From now on, `write` does not wait for the reader of a pipe or a terminal. `flushOutput` does. */
export function writeInBackground(): void {
  const [out, err] = ([STDOUT, STDERR] as const).map((fd) => {
    const stats = attempt(() => fstatSync(fd));
    return stats && (stats.isFIFO() || stats.isSocket() || isTerminal(fd)) ? `${stats.dev} ${stats.ino}` : undefined;
  });
  if (out) queues[STDOUT] = new WriteQueue();
  // If both go to the same place, one queue keeps their order.
  if (err) queues[STDERR] = err === out ? queues[STDOUT] : new WriteQueue();
}

/** How many bytes of standard output still wait for their reader. */
export const outputBacklog = (): number => queues[STDOUT]?.bytes ?? 0;

export async function flushOutput(): Promise<void> {
  for (const queue of queues) {
    while (queue?.bytes && !(output.isStopping && now() - queue.lastProgress > STALLED_MS))
      await Promise.race([queue.drained, sleep(STALLED_MS / 10)]);
  }
}

export function write(fd: 1 | 2, text: string): void {
  // Only Node's own stream converts text for a Windows console.
  if (process.platform === 'win32' && isTerminal(fd)) (fd === STDOUT ? process.stdout : process.stderr).write(text);
  else if (queues[fd]) queues[fd].add(fd, Buffer.from(text));
  else writeNow(fd, Buffer.from(text));
}

function writeNow(fd: 1 | 2, data: Buffer): void {
  for (let at = 0; at < data.length;) {
    try {
      at += writeSync(fd, data, at);
    } catch (error) {
      if (isFinal(fd, error)) return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

export function print(lines: readonly string[]): void {
  if (lines.length > 0) write(STDOUT, `${lines.join('\n')}\n`);
}

export function printJson(value: unknown): void {
  print([JSON.stringify(value)]);
}

/** Prints what a command has found: as JSON if that is the format, and otherwise as lines for a person. */
export function printAs(format: unknown, found: unknown, lines: readonly string[]): void {
  if (format === 'json') printJson(found);
  else print(lines);
}

export function note(text: string): void {
  write(STDERR, `scd: ${printable(text)}\n`);
}

/** Breaks a sentence to the screen's width. Later lines line up after the prefix. */
export function wrap(prefix: string, text: string): string[] {
  const width = Math.max(20, Math.min(screenSize().columns, 100) - prefix.length - 1);
  const lines = breakLines(printable(text), width);
  return lines.map((line, index) => (index === 0 ? prefix : ' '.repeat(prefix.length)) + line);
}
