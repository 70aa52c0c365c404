import { closeSync, readSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';

/**
 * A pseudo-terminal for the real serialport to open, with a simulated board, or any stand-in, on its other end.
 * `idleMs` is how much simulated time passes in each real millisecond while nothing is sent.
 */
export function openPty(board, idleMs = 1) {
  const native = createRequire(import.meta.url)(`@lydell/node-pty-${process.platform}-${process.arch}/pty.node`);
  const { master, slave, pty: path } = native.open(80, 24);
  const buffer = Buffer.alloc(4096);
  const poll = setInterval(() => {
    try {
      board.incoming.push(...buffer.subarray(0, readSync(master, buffer)));
    } catch (error) {
      if (error.code !== 'EAGAIN') throw error;
    }
    // With a request waiting, it runs until the answer begins.
    if (board.incoming.length > 0) board.runFor(5, true);
    else board.runFor(idleMs);
  }, 1);
  board.onByte = (byte) => writeSync(master, Buffer.of(byte));
  let open = true;
  const unplug = () => {
    clearInterval(poll);
    if (open) [master, slave].forEach((fd) => closeSync(fd));
    open = false;
  };
  return { path, unplug };
}
