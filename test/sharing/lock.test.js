import { chmodSync, lstatSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { sharedFolder } from '../../src/sharing/state/folders.ts';
import { Lock } from '../../src/sharing/lock/lock.ts';
import { file, scratch } from '../support/helpers.js';

describe("the folder that a device's users share", () => {
  function folderFor(mode) {
    chmodSync(file('device', ''), mode);
    return sharedFolder(scratch('run'), scratch('device'), true);
  }

  it.each([
    [0o600, 0o700],
    [0o620, 0o700],
    [0o664, 0o770],
    [0o220, 0o770],
    [0o666, 0o777],
  ])('is as open as the device, and no more (%#)', (device, folder) => {
    expect(lstatSync(folderFor(device)).mode & 0o777).toBe(folder);
    expect(folderFor(device)).toBe(scratch('run', readdirSync(scratch('run'))[0]));
  });

  it.each([
    ['a link', (path) => symlinkSync(scratch(), path)],
    [
      'a folder open to all',
      (path) => (file('run/x', ''), mkdirSync(`${path}/planted`, { recursive: true }), chmodSync(path, 0o777)),
    ],
  ])('is never %s that someone put under its name', (_, plant) => {
    mkdirSync(scratch('run'));
    const usual = scratch('run', `scd-user-${process.getuid()}`);
    plant(usual);
    const folder = folderFor(0o600);
    expect([folder.startsWith(`${usual}.`), lstatSync(folder).mode & 0o777, folderFor(0o600)]).toEqual([
      true,
      0o700,
      folder,
    ]);
  });
});

describe('the lock', () => {
  it('serves writers one at a time, in the order that they came', async () => {
    const events = [];
    const writer = async (name) => {
      const lock = await Lock.acquire(scratch(), 'bus', { brief: true, wait: 0 });
      events.push(`${name} in`);
      await new Promise((resolve) => setTimeout(resolve, 20));
      events.push(`${name} out`);
      lock.release();
    };
    await Promise.all(['a', 'b', 'c'].map(writer));
    expect(events).toEqual(['a in', 'a out', 'b in', 'b out', 'c in', 'c out']);
    expect(readdirSync(scratch())).toEqual([]);
  });

  it.runIf(process.platform === 'linux')("ignores a ticket whose pid is now another process's", async () => {
    file(`bus.lock.1.${process.pid}.1.0`, '{"longRunning":true}');
    (await Lock.acquire(scratch(), 'bus', { wait: 0 })).release();
    expect(readdirSync(scratch())).toEqual([]);
  });
});
