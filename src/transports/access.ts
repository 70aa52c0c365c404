// Helpers for reaching a device: explaining a missing permission, and loading the native modules that drive it.

import { statSync } from 'node:fs';
import { groupMembers, groupName, userName } from '../base/accounts.js';
import { attempt, deviceError, type ScdError } from '../base/errors.js';

/** Works out why a device file cannot be opened. `usualGroup` is the group that distributions give such a device. */
export function permissionError(path: string, usualGroup: string, cause?: unknown): ScdError {
  const denied = (why: string, fix: string): ScdError =>
    deviceError(`No permission to open ${path}: ${why}.`, fix, cause);
  const stats = attempt(() => statSync(path));
  const writableGid = stats && stats.gid !== 0 && (stats.mode & 0o020) !== 0 ? stats.gid : undefined;
  if (process.geteuid?.() === 0 || (writableGid !== undefined && process.getgroups?.().includes(writableGid))) {
    return denied(
      'something other than its mode forbids it',
      'Let the container or the service use the device: see --device for Docker, and DeviceAllow for systemd.',
    );
  }
  const join = (group: string): string => `"sudo usermod -aG ${group} $USER", then log out and in again`;
  if (writableGid === undefined) {
    return denied(
      'no group may use it',
      `Run scd with sudo. Or give it to the group ${usualGroup} by a udev rule (docs/linux.md), and run ${join(usualGroup)}.`,
    );
  }
  const group = groupName(writableGid);
  return groupMembers(writableGid).includes(userName(process.getuid?.()))
    ? denied(
        `you joined its group ${group} after this session began`,
        `Log out and in again, or run "newgrp ${group}".`,
      )
    : denied(`it belongs to the group ${group}`, `Run ${join(group)}.`);
}

/** The error for a prebuilt package that does not load. It advises no compiler, because one would not help. */
export const nativeError = (name: string, cause: unknown): ScdError =>
  deviceError(
    `The native module ${name} is missing, or was not built for this machine.`,
    'Install scd again on this machine, without --omit=optional. docs/install.md says which machines have a build.',
    cause,
  );

/** Loads a package with a prebuilt part, which an install may have left out. */
export const loadNative = <T>(name: string, load: () => Promise<T>): Promise<T> =>
  load().catch((error: unknown) => Promise.reject(nativeError(name, error)));

/** Loads a CommonJS package that exists only if the install compiled it. Returns undefined if it does not load. */
export const loadOptional = <T>(name: string): Promise<T | undefined> =>
  import(name).then((loaded: { default: T }) => loaded.default).catch(() => undefined);
