import { fstatSync, statSync, writeSync, type Stats } from 'node:fs';
import { attempt, errorCode } from '../../base/errors.js';
import { breakLines, printable } from '../../base/wording.js';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const terminals: (boolean | undefined)[] = [];

/** Node's streams take milliseconds to load, so they are asked only when a terminal is possible. */
export function isTerminal(fd: 0 | 1 | 2): boolean {
  const isDevice = (stats: Stats): boolean => stats.isCharacterDevice() && stats.rdev !== statSync('/dev/null').rdev;
  const possible = (): boolean => process.platform === 'win32' || (attempt(() => isDevice(fstatSync(fd))) ?? false);
  return (terminals[fd] ??= possible() && process.getBuiltinModule('node:tty').isatty(fd));
}

/** A terminal that can move its cursor. */
export const isScreen = (fd: 1 | 2): boolean => isTerminal(fd) && process.env.TERM !== 'dumb';

export const screenSize = (): { columns: number; rows: number } => ({
  columns: (isTerminal(STDOUT) && process.stdout.columns) || 80,
  rows: (isTerminal(STDOUT) && process.stdout.rows) || 24,
});

/** Set when standard output can take no more. `error` is its code, such as EPIPE. */
export const output: { error?: string | undefined; onFailure?: (() => void) | undefined } = {};

/** Writes at once, so that nothing is lost when the process exits. */
export function write(fd: 1 | 2, text: string): void {
  if (process.platform === 'win32' && isTerminal(fd)) {
    (fd === STDOUT ? process.stdout : process.stderr).write(text);
    return;
  }
  for (let bytes = Buffer.from(text); bytes.length > 0;) {
    try {
      bytes = bytes.subarray(writeSync(fd, bytes));
    } catch (error) {
      if (errorCode(error) === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      else {
        if (fd === STDOUT) output.error = errorCode(error);
        if (fd === STDOUT) output.onFailure?.();
        return;
      }
    }
  }
}

export const flushOutput = (): Promise<void> => Promise.resolve();

export function print(lines: readonly string[]): void {
  if (lines.length > 0) write(STDOUT, `${lines.join('\n')}\n`);
}

export function printJson(value: unknown): void {
  print([JSON.stringify(value)]);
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
