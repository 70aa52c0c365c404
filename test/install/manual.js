// Follows the lines of docs/install.md, and checks the scd that they install.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { pictureOf, ROOT, scratch, start } from '../support/helpers.js';
import { copySource, run, toolchain } from './toolchains.js';

export const NO_COMPILER = { CC: '/bin/false', CXX: '/bin/false' };

/** The working tree as a repository of its own, so that uncommitted changes are tested too. */
export const REPOSITORY = mkdtempSync(join(tmpdir(), 'scd-install-'));

beforeAll(() => {
  copySource(REPOSITORY);
  for (const args of ['init -q', 'add -A', '-c user.name=test -c user.email=test@example.com commit -qm test'])
    run(REPOSITORY, 'git', args.split(' '));
});
afterAll(() => rmSync(REPOSITORY, { recursive: true }));

/** Runs a line of the manual with a Node and an npm. Global packages go to the test's own folder. */
export function follow(line, versions, { cwd = scratch(), env } = {}) {
  expect(readFileSync(join(ROOT, 'docs/install.md'), 'utf8')).toContain(line);
  const prefix = line.includes(' -g ') && { npm_config_prefix: scratch('prefix') };
  run(cwd, 'bash', ['-c', line], { ...toolchain(versions).env, ...prefix, URL: `file://${REPOSITORY}`, ...env });
}

export const installed = (args, versions, bin = scratch('prefix/bin/scd')) =>
  start(bin, args.split(' '), { env: toolchain(versions).env }).done;

export async function expectHello(versions, bin) {
  const hello = { status: 0, stdout: `${pictureOf('HELLO').join('\n')}\n`, stderr: '' };
  expect(await installed('write HELLO', versions, bin)).toMatchObject(hello);
}

export function expectPicoFirmware() {
  const firmwareIn = (root) => readFileSync(join(root, 'firmware/pico.uf2'));
  expect(firmwareIn(scratch('prefix/lib/node_modules/scd')).equals(firmwareIn(ROOT))).toBe(true);
}
