import { stripVTControlCharacters } from 'node:util';
import pty from '@lydell/node-pty';
import { onTestFinished } from 'vitest';
import { BIN, scratch, until } from './helpers.js';

/** Runs scd on a real terminal of 80 by 24. */
export function inTerminal(args, env = {}) {
  const child = pty.spawn(process.execPath, [BIN, ...args.split(' ')], {
    name: 'xterm-256color',
    cols: 80,
    rows: 24,
    cwd: scratch(),
    env: { ...process.env, COLORTERM: 'truecolor', ...env },
  });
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
