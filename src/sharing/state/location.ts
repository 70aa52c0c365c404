import { nearestLevel } from '../../chip/instructions.js';
import type { Location, Setup } from '../../transports/kind.js';
import type { Batch } from '../../transports/transport.js';
import { foldersFor, type Folders } from './folders.js';
import { Lock, type LockOptions } from '../lock/lock.js';
import { Memory } from './store.js';

export interface ConnectionOptions extends LockOptions {
  /** The percentage until another is asked for. */
  readonly defaultBrightness?: number | undefined;
  /** Use the emulator, starting from what is remembered. Opens no device and remembers nothing. */
  readonly dryRun?: boolean | undefined;
  /** Write the waveform to this VCD file. */
  readonly trace?: string | undefined;
  /** Where to remember the display between runs, in place of `SCD_STATE_DIR`. */
  readonly stateDir?: string | undefined;
  /** Keeps one emulated display apart from another. */
  readonly profile?: string | undefined;
  /** Called after each change, with the words that made it. Whoever has the device hears the others' changes too. */
  readonly onSent?: ((batches: readonly Batch[]) => void) | undefined;
}

/** Where a display is, with the folders of its lock and its memory. */
export interface Place extends Location {
  readonly folders: Folders;
}

/** Undefined for hardware that cannot be located. `purpose`: only to `read` makes no folder. */
export async function placeOf(
  setup: Setup,
  { profile, stateDir }: ConnectionOptions,
  purpose: 'read' | 'lock' | 'open',
): Promise<Place | undefined> {
  const location = await (await setup.kind.driver()).locate?.(setup, { opening: purpose === 'open', profile });
  return location && { ...location, folders: foldersFor(location.device, stateDir, purpose !== 'read') };
}

/** Why the lock does not keep out every other scd, if it does not. */
export function lockWarning({ exclusive, folders }: Place, locked: boolean): [cause: string, fix: string] | undefined {
  if (exclusive || (locked && folders.shared && !folders.hidden)) return undefined;
  const risk = "so another user's scd could write at the same time.";
  if (folders.hidden) {
    const fix = 'Set PrivateTmp=no, or run "sudo chmod 1777 /run/lock" and restart the other writers.';
    return [`The lock is in a /tmp that only this service sees, ${risk}`, fix];
  }
  const check = folders.shared ? 'Check that it is not full.' : "Join the device's group, if you are not in it.";
  return [`No lock can be shared in /run/lock, ${risk}`, `${check} A service may need ReadWritePaths=/run/lock.`];
}

export const defaultLevelOf = ({ defaultBrightness }: ConnectionOptions): number | undefined =>
  defaultBrightness === undefined ? undefined : nearestLevel(defaultBrightness);

export const memoryAt = (
  place: Place | undefined,
  setup: Setup,
  options: ConnectionOptions,
  folder = place?.folders.memory,
): Memory => new Memory(folder, place?.bus ?? '', setup, defaultLevelOf(options));

/** Runs an action that has the device to itself. */
export async function withLock<T>(
  { device, bus }: Location,
  options: LockOptions,
  action: () => Promise<T>,
): Promise<T> {
  const lock = await Lock.acquire(foldersFor(device, undefined, true).lock, bus, { ...options, brief: true });
  try {
    return await action();
  } finally {
    lock?.release();
  }
}

export async function underLock<T>(setup: Setup, options: ConnectionOptions, action: () => Promise<T>): Promise<T> {
  const place = await placeOf(setup, options, 'read');
  return place ? withLock(place, options, action) : action();
}
