// These tests mount a small file system, so that the folder is really full or read-only.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { beforeEach, describe, expect, it } from 'vitest';
import { hasPrivateTmp } from '../../src/sharing/state/folders.ts';
import { needs, pictureOf, scd, scdJson, scratch, shown } from '../support/helpers.js';

describe('a memory that cannot be saved', () => {
  beforeEach(() => needs('mounts'));

  const remount = (options) => execFileSync('mount', ['-o', `remount,${options}`, scratch('state')]);
  const fill = () => expect(() => writeFileSync(scratch('state/filler'), Buffer.alloc(1 << 20))).toThrow('ENOSPC');

  it.each([
    ['the file system is read-only', () => remount('ro'), () => remount('rw')],
    ['the disk is full', fill, () => remount('size=1m')],
  ])('because %s is named, and is not trusted then or later', async (cause, spoil, mend) => {
    const folder = scratch('state');
    mkdirSync(folder);
    execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=64k', 'scd-test', folder]);
    try {
      await scd('write OLD');
      spoil();
      const { checks } = await scdJson('doctor');
      expect(checks.find(({ name }) => name === 'memory')).toMatchObject({
        status: 'warning',
        detail: expect.stringContaining(cause),
      });
      const { status, stderr } = await scd('scroll NEW --speed 500');
      expect([status, stderr]).toEqual([0, expect.stringMatching(`^scd: Cannot write ${folder}: ${cause}.*\n$`)]);
      mend();
      expect((await shown('write X --at 8')).picture).toEqual(pictureOf('        X'));
    } finally {
      execFileSync('umount', [folder]);
    }
  });
});

describe('a private /tmp', () => {
  const ROOT = '24 1 254:0 / / rw - ext4 /dev/vda rw\n';
  const TMPFS = `${ROOT}31 24 0:29 / /tmp rw - tmpfs tmpfs rw\n`;
  const SERVICE = `${TMPFS}90 31 0:29 /systemd-private-1f-clock.service-Xy/tmp /tmp rw - tmpfs tmpfs rw\n`;

  it.each([
    [ROOT, ROOT, false],
    [TMPFS.replace('31 24', '77 70'), TMPFS, false],
    [TMPFS, undefined, false],
    [TMPFS, ROOT, true],
    [SERVICE, TMPFS, true],
    [SERVICE, undefined, true],
  ])("is told from the machine's by their mounts (%#)", (own, init, expected) =>
    expect(hasPrivateTmp(own, init)).toBe(expected),
  );
});
