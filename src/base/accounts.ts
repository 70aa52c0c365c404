import { attempt } from './errors.js';
import { readSystemFile } from './files.js';

/** Loaded on use, since most runs do not need it and start-up feels it. */
export const os = (): typeof import('node:os') => process.getBuiltinModule('node:os');

/** A service may run as a user with no home. */
export const homeFolder = (env: Readonly<Record<string, string | undefined>>): string | undefined =>
  env.HOME || attempt(() => os().homedir());

function nameIn(file: string, id: number): string | undefined {
  const entries = readSystemFile(file)?.split('\n') ?? [];
  return entries.map((line) => line.split(':')).find((fields) => Number(fields[2]) === id)?.[0];
}

export const groupName = (gid: number): string => nameIn('/etc/group', gid) ?? `${gid}`;

/** Windows has no uids, and only one user's files are seen there. */
export function userName(uid: number | undefined): string {
  const own = uid === process.getuid?.() ? attempt(() => os().userInfo().username) : undefined;
  return own ?? nameIn('/etc/passwd', uid ?? -1) ?? `${uid ?? 'unknown'}`;
}
