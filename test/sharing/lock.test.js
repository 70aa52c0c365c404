import { chmodSync, lstatSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { sleep } from '../../src/base/time.ts';
import { sharedFolder } from '../../src/sharing/state/folders.ts';
import { Lock } from '../../src/sharing/lock/lock.ts';
import { newTicketId, TicketQueue } from '../../src/sharing/lock/tickets.ts';
import { file, needs, scratch } from '../support/helpers.js';

describe("the folder that a device's users share", () => {
  beforeEach(() => needs('posix'));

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

  it("ignores a ticket whose pid is now another process's", async () => {
    needs('linux');
    file(`bus.lock.1.${process.pid}.1.0`, '{"longRunning":true}');
    (await Lock.acquire(scratch(), 'bus', { wait: 0 })).release();
    expect(readdirSync(scratch())).toEqual([]);
  });
});

const claimOf = (...digits) => ({ wiring: 'same', digits, over: [], alone: false });
async function acquire(claim, options) {
  const lock = await Lock.acquire(scratch(), 'bus', { wait: 0, ...options, claim });
  onTestFinished(() => lock.release());
  return lock;
}

it('a program may grow into digits for which a later one only waits', async () => {
  const first = await acquire(claimOf(0));
  const waiting = acquire(claimOf(0, 1), { wait: 60 });
  await first.extend(claimOf(0, 1), { wait: 0 });
  expect(first.queue.writers().map(({ claim, waiting }) => [claim.digits, waiting === true])).toEqual([
    [[0, 1], false],
    [[0, 1], true],
  ]);
  first.release();
  await waiting;
});

describe('a race for the lock', () => {
  it('waits for a program that is still choosing its number, which may turn out to be the same', async () => {
    // A tie goes to the lower id, and no random id is lower than this one.
    const rival = newTicketId().replace(/\d+$/, '0');
    const [choosing, chosen] = [file(`bus.lock.0.${rival}`, ''), scratch(`bus.lock.1.${rival}`)];
    const granted = vi.fn();
    const acquiring = acquire().then(granted);
    await sleep(50);
    renameSync(choosing, chosen);
    await sleep(50);
    expect(granted).not.toHaveBeenCalled();
    rmSync(chosen);
    await acquiring;
  });

  it('shows that it is choosing for as long as it reads the numbers of the others', async () => {
    const write = TicketQueue.prototype.write;
    const seen = [];
    const spy = vi.spyOn(TicketQueue.prototype, 'write').mockImplementationOnce(function (...args) {
      seen.push(...this.list().map(({ number }) => number));
      write.apply(this, args);
    });
    onTestFinished(() => spy.mockRestore());
    await acquire();
    expect(seen).toEqual([0]);
  });

  /** Runs `interruption` just before the given read or write of the queue by this lock, counted from 0. */
  function interrupt(lock, step, interruption) {
    let steps = 0;
    for (const method of ['list', 'write']) {
      const original = lock.queue[method].bind(lock.queue);
      lock.queue[method] = (...args) => {
        if (steps++ === step) interruption();
        return original(...args);
      };
    }
  }

  it.each([0, 1].flatMap((slow) => [0, 1, 2].map((step) => [slow, step])))(
    'gives a digit to exactly one of two programs, when program %i is interrupted at its step %i',
    async (slow, step) => {
      const locks = [await acquire(claimOf(0)), await acquire(claimOf(1))];
      const extend = (index) => locks[index].extend(claimOf(index, 5), { wait: 0 });
      const attempts = [];
      interrupt(locks[slow], step, () => attempts.push(extend(1 - slow)));
      attempts.push(extend(slow));
      const outcomes = await Promise.allSettled(attempts);
      expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
      expect(locks[0].queue.writers().filter(({ claim }) => claim.digits.includes(5))).toHaveLength(1);
    },
  );
});
