import type { KnownState } from '../driver/driver.js';
import type { Setup } from '../transports/kind.js';
import { Guest } from './ipc/client.js';
import { memoryAt, placeOf, type ConnectionOptions } from './state/location.js';
import { wiringOf } from './lock/claims.js';
import { describeWriter, TicketQueue } from './lock/tickets.js';

/** A holder that is slower than this is stuck, and its memory is the best there is. */
const LOOK_MS = 2000;

export interface Recollection {
  readonly known: readonly KnownState[];
  /** The program that has the device, and then those that share it or wait for it. */
  readonly writers: string[];
}

/** What a display was last told, from whoever has it or else from memory. Opens no device and takes no lock. */
export async function recall(setup: Setup, options: ConnectionOptions): Promise<Recollection> {
  const place = await placeOf(setup, options, 'read').catch(() => undefined);
  const folder = place?.folders.lock;
  const writers = place && folder !== undefined ? new TicketQueue(folder, place.bus).writers() : [];
  const [holder] = writers;
  const guest =
    folder !== undefined && holder?.reach?.wiring === wiringOf(setup) ? Guest.of(folder, holder) : undefined;
  const reply = await guest?.ask({ do: 'look' }, undefined, LOOK_MS);
  guest?.close();
  return { known: reply?.known ?? memoryAt(place, setup, options).recall(), writers: writers.map(describeWriter) };
}
