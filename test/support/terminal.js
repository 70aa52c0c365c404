import { closeSync, constants, openSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import pty from '@lydell/node-pty';
import { onTestFinished } from 'vitest';
import { BIN, needs, scratch, until } from './helpers.js';

/** Runs scd on a real terminal of 80 by 24. */
export function inTerminal(args, env = {}) {
  needs('posix');
  const child = pty.spawn(process.execPath, [BIN, ...args.split(' ')], {
    name: 'xterm-256color',
    cols: 80,
    rows: 24,
    cwd: scratch(),
    env: { ...process.env, COLORTERM: 'truecolor', ...env },
  });
  // When the terminal's last user closes it, node-pty drops whatever it has not read yet. So it is kept open.
  const keptOpen = openSync(child.ptsName, constants.O_RDONLY | constants.O_NOCTTY);
  onTestFinished(() => closeSync(keptOpen));
  let read = 0;
  const terminal = {
    raw: '',
    text: () => stripVTControlCharacters(terminal.raw).replaceAll('\r', ''),
    type: (keys) => child.write(keys),
    /** Waits for a prompt that has not been answered yet, and answers it. */
    async answer(prompt, keys) {
      await until(() => terminal.raw.includes(prompt, read));
      read = terminal.raw.indexOf(prompt, read) + prompt.length;
      child.write(`${keys}\r`);
    },
    done: new Promise((resolve) => child.onExit(resolve)),
  };
  child.onData((text) => (terminal.raw += text));
  onTestFinished(() => child.kill('SIGKILL'));
  return terminal;
}
