import * as fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { BIN, file, needs, pictureOf, ROOT, scratch, start } from '../support/helpers.js';

const SPY = `const vm = require('node:vm');
  vm.Script = class extends vm.Script {
    constructor(...args) {
      super(...args);
      console.error({ undefined: 'none', true: 'rejected', false: 'used' }[this.cachedDataRejected]);
    }
  };`;

const run = (args, { node = [], bin = BIN, env } = {}) =>
  start(process.execPath, [...node, '-r', file('spy.cjs', SPY), bin, ...args], {
    input: '',
    env: { XDG_CACHE_HOME: scratch('cache'), ...env },
  }).done;

const verdicts = (stderr) => [...new Set(stderr.trim().split('\n'))].join();

/** Shows a text, and says what became of the cache. */
async function write(options) {
  const { status, stdout, stderr } = await run(['write', 'HI'], options);
  expect([status, stdout], stderr).toEqual([0, `${pictureOf('HI').join('\n')}\n`]);
  return verdicts(stderr);
}
const caches = () => fs.readdirSync(scratch('cache/scd')).map((name) => scratch('cache/scd', name));

describe('the code cache', () => {
  it('is made by the first run that succeeds, and then only read', async () => {
    await run(['write', '--nonsense']);
    expect(await write()).toBe('none');
    const { ino } = fs.statSync(caches()[0]);
    expect(await write()).toBe('used');
    expect(caches().map((path) => fs.statSync(path).ino)).toEqual([ino]);
  });

  it('grows by what other flags or another chunk need, once', async () => {
    const size = () => fs.statSync(caches()[0]).size;
    await run(['write', '--help']);
    const forHelp = size();
    await write();
    expect(size()).toBeGreaterThan(forHelp);
    const env = { SCD_FONT: `${ROOT}/examples/icons.txt` };
    expect([await write({ env }), await write({ env }), await write()]).toEqual(['used,none', 'used', 'used']);
  });

  it('is whole after several first runs at once', async () => {
    await Promise.all([1, 2, 3].map(() => write()));
    expect([await write(), caches().length]).toEqual(['used', 1]);
  });

  it.each([
    ['empty', () => ''],
    ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2)],
    ['wrong in one bit', (bytes) => bytes.with(5000, bytes[5000] ^ 1)],
    ['all zeros', (bytes) => bytes.fill(0)],
  ])('is made again when it is %s', async (_, spoil) => {
    await write();
    fs.writeFileSync(caches()[0], spoil(fs.readFileSync(caches()[0])));
    expect(await write()).not.toBe('used');
    expect(await write()).toBe('used');
  });

  it("is made again when V8's options change", async () => {
    const node = ['--no-opt'];
    expect([await write(), await write({ node }), await write({ node })]).toEqual(['none', 'rejected', 'used']);
  });

  it('of another build is not used', async () => {
    await write();
    for (const name of ['bin', 'dist/cli', 'package.json'])
      fs.cpSync(`${ROOT}/${name}`, scratch('copy', name), { recursive: true });
    const bin = scratch('copy/bin/scd.js');
    expect(await write({ bin })).toBe('used');
    file('copy/dist/cli/build-id', 'another');
    expect(await write({ bin })).toBe('none');
  });

  it('is done without where it cannot be written, and makes no home folder', async () => {
    file('cache', '');
    expect([await write(), await write()]).toEqual(['none', 'none']);
    await write({ env: { XDG_CACHE_HOME: '', HOME: scratch('nonexistent') } });
    expect(fs.existsSync(scratch('nonexistent'))).toBe(false);
  });

  it.each([
    ['others may write it', (path) => fs.chmodSync(path, 0o620)],
    ['others may write its folder', () => fs.chmodSync(scratch('cache/scd'), 0o707)],
    ['it is a link', (path) => (fs.renameSync(path, scratch('moved')), fs.symlinkSync(scratch('moved'), path))],
    ...(process.geteuid?.() === 0 ? [["it is another user's", (path) => fs.chownSync(path, 4321, 4321)]] : []),
  ])('is not loaded if %s', async (_, expose) => {
    needs('posix');
    await write();
    expose(caches()[0]);
    expect(await write()).toBe('none');
  });

  it('keeps the newest 32 files, and touches no others', async () => {
    const old = Array.from({ length: 36 }, (_, index) => file(`cache/scd/old-${index}.v8`, ''));
    const kept = file('cache/scd/notes.txt', '');
    fs.chmodSync(scratch('cache/scd'), 0o700);
    [kept, ...old].forEach((path, index) => fs.utimesSync(path, index, index));
    await write();
    expect(caches().filter((path) => !/write-[^/]*$/.test(path))).toEqual([kept, ...old.slice(5)].sort());
  });
});
