import { accessSync, constants, statSync } from 'node:fs';
import { groupName } from '../base/accounts.js';
import { attempt, deviceError, type ScdError } from '../base/errors.js';

/** `usualGroup` is the group that distributions give this kind of device. */
export function permissionError(path: string, usualGroup: string, cause?: unknown): ScdError {
  const stats = attempt(() => statSync(path));
  const open = stats && stats.gid !== 0 && (stats.mode & 0o020) !== 0;
  const group = open ? groupName(stats.gid) : usualGroup;
  const join = `sudo usermod -aG ${group} $USER`;
  return deviceError(
    `No permission to open ${path}${open ? `: it belongs to the group ${group}` : ': no group may use it'}.`,
    open
      ? `Run "${join}", then log out and in again.`
      : `Run "sudo chgrp ${group} ${path} && sudo chmod g+rw ${path} && ${join}", then log in again.`,
    cause,
  );
}

export const mayWrite = (path: string): boolean =>
  attempt(() => {
    accessSync(path, constants.W_OK);
    return true;
  }) ?? false;

/** Loads a package with a compiled part, which an install may have left out. */
export async function loadNative<T>(name: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (error) {
    const otherNode = String(error).includes('NODE_MODULE_VERSION');
    throw deviceError(
      `The native module ${name} ${otherNode ? 'was built for another version of Node' : 'is missing or was not compiled'}.`,
      'Run "sudo apt install build-essential python3", then install scd again, without --ignore-scripts.',
      error,
    );
  }
}
