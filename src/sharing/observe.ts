// Reads what a display was last sent, without opening its device or joining its lock.

import type { FSWatcher } from 'node:fs';
import { Alarm, now } from '../base/time.js';
import type { Setup } from '../transports/kind.js';
import { Client } from './ipc/client.js';
import type { Reply } from './ipc/messages.js';
import { wiringOf } from './lock/claims.js';
import { describeWriter, TicketQueue, type Writer } from './lock/tickets.js';
import { watchFolder } from './lock/upkeep.js';
import { locate, storeAt, type ConnectionOptions, type DeviceLocation } from './state/location.js';
import { defaultLevelOf, type StoredState } from './state/store.js';

/** A holder that takes longer than this to answer is stuck or suspended. */
const LOOK_MS = 2000;
/** How often a follower reads the stored state while no holder tells it of changes. */
const FOLLOW_POLL_MS = 250;

export interface Observation {
  /** If the holder answered, its displays include the alerts. */
  readonly state: StoredState;
  /** The program that has the device, and then those that share it or wait for it. */
  readonly writers: string[];
  readonly location: DeviceLocation | undefined;
  /** The holder, if it serves guests, and its answer. */
  readonly server: Writer | undefined;
  readonly reply: Reply | undefined;
}

async function look(folder: string, holder: Writer, after?: number, signal?: AbortSignal): Promise<Reply | undefined> {
  const client = Client.connect(folder, holder);
  const started = now();
  const checkDeadline = (): void => {
    if (signal?.aborted || now() - started > LOOK_MS) client?.close();
  };
  return client?.ask({ do: 'look', after }, undefined, checkDeadline).finally(() => client.close());
}

/** Asks the holder, or else reads the stored state. If the holder is that of `last`, it first waits a moment for a change. */
export async function observe(setup: Setup, options: ConnectionOptions, last?: Observation): Promise<Observation> {
  const location = await locate(setup, options, false).catch(() => undefined);
  const folder = location?.folders.lock;
  const writers = location && folder !== undefined ? new TicketQueue(folder, location.bus).writers() : [];
  const [first] = writers;
  const server = first?.socket !== undefined && first.claim?.wiring === wiringOf(setup) ? first : undefined;
  const after = server?.socket === last?.server?.socket ? last?.reply?.revision : undefined;
  const reply = server && (await look(folder ?? '', server, after, options.signal));
  const stored = storeAt(location, setup).read(defaultLevelOf(options.defaultBrightness));
  const state = { ...stored, displays: reply?.known ?? stored.displays };
  return { state, writers: writers.map(describeWriter), location, server, reply };
}

/** Yields an observation at once, and then whenever the display may have changed, until `options.signal` aborts. */
export async function* follow(setup: Setup, options: ConnectionOptions): AsyncGenerator<Observation> {
  const alarm = new Alarm();
  let last: Observation | undefined;
  while (!options.signal?.aborted) {
    const observation = await observe(setup, options, last);
    const { server, reply, location } = observation;
    // A holder that has stopped answering may not have saved its latest picture, so its last answer is the better one.
    const isUnanswered = server !== undefined && !reply && server.id === last?.server?.id;
    if (!isUnanswered) yield (last = observation);
    if (reply?.revision !== undefined) continue;
    const folder = location?.folders.memory;
    const watcher: FSWatcher | undefined = folder === undefined ? undefined : watchFolder(folder, () => alarm.ring());
    await alarm.wait(FOLLOW_POLL_MS);
    watcher?.close();
  }
}
