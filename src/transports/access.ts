import { accessSync, constants, statSync } from 'node:fs';
import { groupName } from '../base/accounts.js';
import { attempt, deviceError, type ScdError } from '../base/errors.js';

/** `usualGroup` is the group that distributions give this kind of device. */
export function permissionError(path: string, usualGroup: string, cause?: unknown): ScdError {
  const stats = attempt(() => statSync(path));
  const join = (group: string): string => `"sudo usermod -aG ${group} $USER", then log out and in again`;
  if (stats && stats.gid !== 0 && (stats.mode & 0o020) !== 0) {
    const group = groupName(stats.gid);
    return deviceError(
      `No permission to open ${path}: it belongs to the group ${group}.`,
      `Run ${join(group)}.`,
      cause,
    );
  }
  return deviceError(
    `No permission to open ${path}: no group may use it.`,
    `Run scd with sudo. Or give it to the group ${usualGroup} by a udev rule (docs/wiring.md), and run ${join(usualGroup)}.`,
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
