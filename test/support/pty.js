import { closeSync, readSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { onTestFinished } from 'vitest';
import { needs } from './helpers.js';

/** A pseudo-terminal for the real serialport to open, with a simulated board, or any stand-in, on its other end. */
export function serialPty(board) {
  needs('posix');
  const native = createRequire(import.meta.url)(`@lydell/node-pty-${process.platform}-${process.arch}/pty.node`);
  const { master, slave, pty: path } = native.open(80, 24);
  const buffer = Buffer.alloc(4096);
  const poll = setInterval(() => {
    try {
      board.incoming.push(...buffer.subarray(0, readSync(master, buffer)));
    } catch (error) {
      if (error.code !== 'EAGAIN') throw error;
    }
    board.runFor(board.incoming.length > 0 ? 5 : 1);
  }, 1);
  board.onByte = (byte) => writeSync(master, Buffer.of(byte));
  let open = true;
  const unplug = () => {
    clearInterval(poll);
    if (open) [master, slave].forEach((fd) => closeSync(fd));
    open = false;
  };
  onTestFinished(unplug);
  return { path, unplug };
}
