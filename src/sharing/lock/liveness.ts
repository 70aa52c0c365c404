// Whether the program that wrote a ticket still runs. A pid alone cannot tell, because pids are used again.

import { existsSync, lstatSync, readlinkSync } from 'node:fs';
import { os } from '../../base/accounts.js';
import { attempt, errorCode } from '../../base/errors.js';
import { readSystemFile } from '../../base/files.js';

const IS_LINUX = process.platform === 'linux';
/** A ticket that has missed this many heartbeats counts as dead, where nothing better is known. */
const MISSED_HEARTBEATS = 5;

/** What a ticket says about its process, besides the pid and start time in its file name. */
export interface Origin {
  /** Linux's boot id. A ticket can survive a reboot, after which pids and start times repeat. */
  readonly boot?: unknown;
  /** The Linux thread id of a worker, which can end while its process goes on. */
  readonly thread?: unknown;
  /** How often the ticket's modification time is renewed. Tickets of release 0.1 have no heartbeat. */
  readonly heartbeatMs?: unknown;
}

const bootId = (): string | undefined => (IS_LINUX ? readSystemFile('/proc/sys/kernel/random/boot_id') : undefined);

export function ownOrigin(): Origin {
  const thread = IS_LINUX ? Number(attempt(() => readlinkSync('/proc/thread-self').split('/').at(-1))) : NaN;
  // On Linux the heartbeat is read only where /proc hides other users' processes, so it can be slow.
  const heartbeatMs = IS_LINUX ? 20_000 : 2000;
  return { boot: bootId(), thread: thread > 0 && thread !== process.pid ? thread : undefined, heartbeatMs };
}

/** A process's state letter and start time from /proc. Undefined on other systems, and where /proc hides it. */
export function processInfo(pid: number): { state: string; started: string } | undefined {
  const fields = IS_LINUX ? readSystemFile(`/proc/${pid}/stat`)?.split(') ').at(-1)?.split(' ') : undefined;
  return fields && { state: fields[0] ?? '', started: fields[19] ?? '' };
}

/** Whether a process is stopped, as by Ctrl-Z. Windows has no such state. */
export function isSuspended(pid: number): boolean {
  const askPs = (): string =>
    process.getBuiltinModule('node:child_process').execFileSync('ps', ['-o', 'state=', '-p', `${pid}`], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'ignore'],
    });
  const state = IS_LINUX || process.platform === 'win32' ? processInfo(pid)?.state : attempt(askPs);
  return state?.trim().startsWith('T') ?? false;
}

export function isAlive({ path, id, pid }: { path: string; id: string; pid: number }, origin: Origin = {}): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  const { boot, thread, heartbeatMs } = origin;
  if (boot !== undefined && boot !== (bootId() ?? boot)) return false;
  const info = processInfo(pid);
  if (info) {
    const threadRuns = typeof thread !== 'number' || existsSync(`/proc/${pid}/task/${thread}`);
    return info.state !== 'Z' && info.started === id.split('.')[1] && threadRuns;
  }
  // A wrong "dead" here is safe: a program checks that it still has its ticket before every change.
  const age = Date.now() - (attempt(() => lstatSync(path).mtimeMs) ?? 0);
  if (typeof heartbeatMs !== 'number') return age < os().uptime() * 1000;
  return age < MISSED_HEARTBEATS * heartbeatMs || isSuspended(pid);
}
