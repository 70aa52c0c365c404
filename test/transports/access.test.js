import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { loadNative, loadOptional, permissionError } from '../../src/transports/access.ts';
import { failure, file, needs } from '../support/helpers.js';

const GROUPS = 'spi:x:997:ada\ngpio:x:998:';
const device = vi.hoisted(() => ({}));
vi.mock('node:fs', async (original) => {
  const fs = await original();
  return {
    ...fs,
    statSync: (path) => Object.assign(fs.statSync(path), device),
    readFileSync: (path, ...rest) => (path === '/etc/group' ? GROUPS : fs.readFileSync(path, ...rest)),
  };
});
vi.mock('../../src/base/accounts.ts', async (original) => ({ ...(await original()), userName: () => 'ada' }));
afterEach(() => vi.restoreAllMocks());

describe('the fix for a device that may not be opened', () => {
  beforeEach(() => {
    needs('posix');
  });

  it.each([
    ['a stranger', { gid: 998, mode: 0o660 }, 54321, [], 'group gpio', 'usermod -aG gpio'],
    ['one who has just joined', { gid: 997, mode: 0o660 }, 54321, [], 'joined its group spi', 'newgrp spi'],
    ["anyone, if it is root's alone", { gid: 0, mode: 0o600 }, 54321, [], 'no group', 'udev rule'],
    ['a member', { gid: 997, mode: 0o660 }, 54321, [997], 'other than its mode', 'DeviceAllow'],
    ['root', { gid: 0, mode: 0o600 }, 0, [], 'other than its mode', 'DeviceAllow'],
  ])('helps %s', (_, stats, uid, groups, cause, fix) => {
    Object.assign(device, stats);
    vi.spyOn(process, 'geteuid').mockReturnValue(uid);
    vi.spyOn(process, 'getgroups').mockReturnValue(groups);
    expect(permissionError(file('device', ''), 'spi')).toEqual(failure('device', cause, fix));
  });
});

it('advises no compiler for a prebuilt module, and does without an optional one', async () => {
  await expect(loadNative('usb', () => Promise.reject(new Error('Cannot find module')))).rejects.toThrow(
    failure('device', 'usb is missing', '--omit=optional'),
  );
  expect(await loadOptional('./not-built.cjs')).toBeUndefined();
});
