import { execFileSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { describe, expect, it } from 'vitest';
import { readStatus } from '../../src/index.ts';
import { needs, pictureOf, scd, scratch, shown, startScd, until } from '../support/helpers.js';
import { clock, shows } from '../support/sharing.js';

const streaming = (flags) => clock(flags, 'HELD');

describe('scd stream', () => {
  it('ends on the last of many lines', async () => {
    const input = Array.from({ length: 100_000 }, (_, index) => index + 1).join('\n');
    expect((await shown('stream', { input })).picture).toEqual(pictureOf('100000'));
  });

  it("sends a clock's tick in at most six words", async () => {
    const { child, done } = startScd('stream --format hex');
    child.stdin.write('12:00:00\n');
    await shows('12:00:00');
    child.stdin.end('12:00:01\n');
    expect((await done).stdout).toMatch(/ F0 B7 04 2C 44 64\n$/);
  });

  it('follows a FIFO from one writer to the next, with or without a newline', async () => {
    needs('posix');
    execFileSync('mkfifo', [scratch('fifo')]);
    const { child } = startScd('stream fifo');
    for (const text of ['ONE\n', 'TWO', 'THREE\r']) {
      await writeFile(scratch('fifo'), text);
      await shows(text.trim());
    }
    expect(child.exitCode).toBe(null);
  });

  it('goes on past a line with bad markup', async () => {
    expect(await scd('stream --markup', { input: '{nope}\n' })).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('names no glyph'),
    });
  });
});

describe('one writer at a time', () => {
  it('queues short commands, and none loses what another wrote', async () => {
    const runs = await Promise.all([...'ABCDEF'].map((letter, at) => scd(`write ${letter} --at ${at} --wait 0`)));
    expect(runs.map(({ status }) => status)).toEqual([0, 0, 0, 0, 0, 0]);
    expect((await shown('status')).picture).toEqual(pictureOf('ABCDEF'));
  });

  it('exits 4 behind a long-running one, and names it', async () => {
    const { child } = await streaming();
    expect(await scd('write X --wait 0.2')).toMatchObject({
      status: 4,
      stderr: expect.stringMatching(`scd stream \\(pid ${child.pid}, user .*\n.*--take`),
    });
    expect((await scd('status')).stdout).toContain(`In use by scd stream (pid ${child.pid}`);
    expect((await scd('write X --dry-run')).status).toBe(0);
  });

  it('hands over to --take', async () => {
    const { done } = await streaming();
    expect((await shown('write MINE --take --wait 0')).picture).toEqual(pictureOf('MINE'));
    expect(await done).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('Handing the display over to scd write'),
    });
  });

  it('leaves no lock after kill -9', async () => {
    const { child, done } = await streaming();
    child.kill('SIGKILL');
    await done;
    expect((await scd('write X --wait 0')).status).toBe(0);
  });
});

describe('stopping', () => {
  it.each(['SIGINT', 'SIGTERM', 'SIGHUP'])(
    'on %s keeps the picture, prints the result, and dies of the signal',
    async (signal) => {
      const { child, done } = await streaming('--format json');
      child.kill(signal);
      const ended = await done;
      expect([ended.signal, ended.stderr, JSON.parse(ended.stdout).displays[0].picture]).toEqual([
        signal,
        '',
        pictureOf('HELD'),
      ]);
    },
  );

  it('leaves the memory true in the middle of a scroll', async () => {
    const { child, done } = startScd('scroll ABCDEFGH --loop --speed 50 --format json');
    await until(async () => (await readStatus()).displays[0].lit > 0);
    child.kill('SIGTERM');
    const [last] = JSON.parse((await done).stdout).displays;
    expect((await shown('status')).picture).toEqual(last.picture);
  });

  it('blanks the display with --clear-on-exit', async () => {
    const { child, done } = await streaming('--clear-on-exit');
    child.kill('SIGTERM');
    await done;
    expect((await shown('status')).lit).toBe(0);
  });

  it('on a closed pipe exits 141 without a word', async () => {
    const { child, done } = startScd('scroll HELLO --loop');
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await done).toMatchObject({ status: 141, stderr: '' });
  });
});
