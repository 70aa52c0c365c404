import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { attempt } from './errors.js';
import { checkNode } from './package.js';

export type Environment = Readonly<Record<string, string | undefined>>;

// A program that imports the library on a Node that is too old gets a clear error here, rather than a TypeError later.
if (!Object.hasOwn(process, 'getBuiltinModule')) checkNode();

/** @internal node:os, loaded on first use, since most runs do not need it. */
export const os = (): typeof import('node:os') => process.getBuiltinModule('node:os');

/** Undefined if the user has no home folder, as a service's user may not. */
export const homeFolder = (env: Environment): string | undefined => env.HOME || attempt(() => os().homedir());

/** The fields of the line in /etc/passwd or /etc/group that has this id, or this name. */
function findEntry(file: string, key: number | string): string[] {
  const entries = (attempt(() => readFileSync(file, 'utf8'))?.split('\n') ?? []).map((line) => line.split(':'));
  return entries.find(([name, , id]) => (typeof key === 'string' ? name === key : id === `${key}`)) ?? [];
}

export const groupName = (gid: number): string => findEntry('/etc/group', gid)[0] ?? `${gid}`;

export const groupMembers = (gid: number): string[] => findEntry('/etc/group', gid)[3]?.split(',') ?? [];

/** On Windows, which has no uids, `uid` is undefined and this gives the current user's name. */
export function userName(uid: number | undefined): string {
  const own = uid === process.getuid?.() ? attempt(() => os().userInfo().username) : undefined;
  return own ?? findEntry('/etc/passwd', uid ?? -1)[0] ?? `${uid ?? 'unknown'}`;
}

export interface Account {
  readonly name: string;
  readonly uid: number;
  readonly gid: number;
  readonly home: string | undefined;
}

/**
 * Drops from root to `user` while a synchronous action runs. The files that it creates then belong to the user, and a
 * symbolic link of theirs cannot make it write where only root may.
 */
export function asUser<T>(user: Pick<Account, 'uid' | 'gid'> | undefined, action: () => T): T {
  if (!user) return action();
  const [gid = 0, groups = []] = [process.getegid?.(), process.getgroups?.()];
  process.setgroups?.([user.gid]);
  try {
    process.setegid?.(user.gid);
    process.seteuid?.(user.uid);
    return action();
  } finally {
    process.seteuid?.(0);
    process.setegid?.(gid);
    process.setgroups?.(groups);
  }
}

/** The user who ran sudo, if this process is root through sudo. */
export function sudoUser(env: Environment): Account | undefined {
  const name = env.SUDO_USER;
  if (!name || process.geteuid?.() !== 0) return undefined;
  const [, , listedUid, listedGid, , listedHome] = findEntry('/etc/passwd', name);
  const ids = { uid: Number(env.SUDO_UID || listedUid), gid: Number(env.SUDO_GID || listedGid) };
  if (!(ids.uid > 0 && ids.gid >= 0)) return undefined;
  // On macOS, or with a directory service such as LDAP, /etc/passwd does not list the user.
  return { name, ...ids, home: listedHome || attempt(() => asUser(ids, () => os().userInfo().homedir)) };
}

/** Whether the user owns this path or any folder above it, and so can change what the path leads to. */
function isControlledBy(path: string, uid: number): boolean {
  return attempt(() => statSync(path).uid) === uid || (dirname(path) !== path && isControlledBy(dirname(path), uid));
}

/** The user who ran sudo, if they own this path or a folder above it. */
export function sudoOwnerOf(path: string, env: Environment): Account | undefined {
  const user = sudoUser(env);
  return user && isControlledBy(resolve(path), user.uid) ? user : undefined;
}

/** The folder for this user's state. Under sudo it is in root's home, even if HOME or XDG_STATE_HOME is still the user's. */
export function stateFolder(env: Environment): string | undefined {
  const stateUnder = (home: string | undefined): string | undefined => home && join(home, '.local', 'state');
  const named = env.XDG_STATE_HOME || env.LOCALAPPDATA || stateUnder(homeFolder(env));
  const parent = named && sudoOwnerOf(join(named, 'scd'), env) ? stateUnder(findEntry('/etc/passwd', 0)[5]) : named;
  return parent ? join(parent, 'scd') : undefined;
}
