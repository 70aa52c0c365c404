import { spawn } from 'node:child_process';
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, vi } from 'vitest';
import { sideBySide } from '../../src/chip/glyph.ts';
import { Font } from '../../src/font/font.ts';
import { needs } from './needs.js';

export { needs };

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin/scd.js');

/** A path in this test's own folder. */
export const scratch = (...names) => join(process.env.TEST_FOLDER, ...names);

export function file(name, content) {
  mkdirSync(dirname(scratch(name)), { recursive: true });
  // Overwriting a file makes ext4 flush it to the disk, which is slow in a property test.
  rmSync(scratch(name), { force: true });
  writeFileSync(scratch(name), content);
  return scratch(name);
}

/** Lines of dots, from a template. */
export const dots = ([text]) => text.trim().split(/\n */);

/** The picture of some text on a display of `cells` characters. */
export const pictureOf = (text, cells = 10) => sideBySide(new Font().render(text.padEnd(cells)).glyphs);

export const bytes = (text) => [...Buffer.from(text.replaceAll(' ', ''), 'hex')];

/** Starts a program in the test's folder. `done` gives its status, signal and output. */
export function start(command, args, { input, env, ...options } = {}) {
  if (['sh', 'bash'].includes(basename(command))) needs('posix');
  const child = spawn(command, args, { cwd: scratch(), env: { ...process.env, ...env }, ...options });
  // Windows can only end a program outright, so a test that sends any other signal is skipped there.
  const kill = child.kill.bind(child);
  child.kill = (signal) => {
    if (signal !== 'SIGKILL') needs('posix');
    return kill(signal);
  };
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  child.stdin.on('error', () => undefined);
  if (input !== undefined) child.stdin.end(input);
  onTestFinished(() => child.kill('SIGKILL'));
  const done = new Promise((resolve, reject) =>
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...output })),
  );
  return { child, output, done };
}

/** Arguments are a list, or a string to split at spaces. */
const listOf = (args) => (Array.isArray(args) ? args : args.split(' ').filter(Boolean));
export const startScd = (args, options) => start(process.execPath, [BIN, ...listOf(args)], options);
export const scd = (args, options) => startScd(args, { input: '', ...options }).done;

/** What a command prints with `--format json`. */
export async function scdJson(args, options) {
  const { stdout, stderr } = await scd([...listOf(args), '--format', 'json'], options);
  if (stdout === '') throw new Error(stderr);
  return JSON.parse(stdout);
}
export const shown = async (args, options) => (await scdJson(args, options)).displays[0];

export const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 20 });

/** Puts a shell script on the PATH under a name, and gives that environment. */
export function onPath(name, script) {
  needs('posix');
  chmodSync(file(`path/${name}`, `#!/bin/sh\n${script}\n`), 0o755);
  return { PATH: `${scratch('path')}${delimiter}${process.env.PATH}` };
}
export const scdOnPath = () => onPath('scd', `exec "${process.execPath}" "${BIN}" "$@"`);

/** The same text as people's editors save it. */
export const SAVED_AS = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'trailing spaces': (text) => Buffer.from(text.replaceAll('\n', ' \t\n')),
  'blank lines': (text) => Buffer.from(`\n${text.replaceAll('\n', '\n\n')}`),
  'no final newline': (text) => Buffer.from(text.trimEnd()),
};

/** Matches an ScdError. */
export const failure = (kind, message, fix = '') =>
  expect.objectContaining({ kind, message: expect.stringContaining(message), fix: expect.stringContaining(fix) });
