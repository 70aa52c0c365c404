import { ScdError } from '../base/errors.js';
import { now, sleep } from '../base/time.js';
import type { Patches } from '../chip/chip.js';
import type { Driver } from '../driver/driver.js';
import { emulator } from '../transports/emulator/kind.js';
import type { Setup } from '../transports/kind.js';
import type { Transport } from '../transports/transport.js';
import type { Change, Reply, View } from './ipc/messages.js';
import { Guest } from './ipc/client.js';
import { Holder } from './holder.js';
import { DEFAULT_WAIT_SECONDS, Lock, patienceOf, QUEUE_POLL_MS } from './lock/lock.js';
import {
  defaultLevelOf,
  lockWarning,
  memoryAt,
  placeOf,
  type ConnectionOptions,
  type Place,
} from './state/location.js';
import { noReach, widened, type Need, type Reach } from './lock/claims.js';
import { recall } from './recall.js';
import { describeWriter, type Writer } from './lock/tickets.js';

/** After a stop, the last changes wait this long for the device to change hands. */
const LAST_WORDS_MS = 2000;

export interface ConnectionEvents {
  readonly onNote: (note: string) => void;
  readonly onTaken: (taker: string) => void;
  /** Whoever had the device has gone. Answer with `carryOn`, in turn with the other calls. */
  readonly onLost: () => void;
}

/** One program's way to a display: as its holder, or through the holder until that goes. Calls must not overlap. */
export class Connection {
  private holder: Holder | undefined;
  private guest: Guest | undefined;
  private trace: Transport | undefined;
  /** It stays long enough to be worth serving the others. */
  private stays: boolean;
  /** As a guest: what the holder last showed, and all that this program has painted. */
  private seen: View | undefined;
  private painted: Patches | undefined;

  private constructor(
    private readonly setup: Setup,
    private readonly options: ConnectionOptions,
    private readonly events: ConnectionEvents,
    private readonly place: Place | undefined,
    private readonly lock: Lock | undefined,
    public reach: Reach,
  ) {
    this.stays = !options.brief;
  }

  static async open(
    setup: Setup,
    options: ConnectionOptions,
    need: Need,
    events: ConnectionEvents,
  ): Promise<Connection> {
    const place = options.dryRun ? undefined : await placeOf(setup, options, 'open');
    const reach = widened(noReach(setup), need);
    const lock = place && (await Lock.acquire(place.folders.lock, place.bus, options, reach));
    const warning = place && lockWarning(place, lock !== undefined);
    if (warning) events.onNote(warning.join(' '));
    const connection = new Connection(setup, options, events, place, lock, reach);
    try {
      await connection.send({ do: 'look' });
    } catch (error) {
      await connection.close();
      throw error;
    }
    lock?.onTaken(events.onTaken);
    return connection;
  }

  /** What the displays held after the last change that this program heard of. */
  view(): View | undefined {
    return this.holder?.view() ?? this.seen;
  }

  /** Others could carry on after this program, and so others could be left with its alert. */
  get isLocked(): boolean {
    return this.lock !== undefined;
  }

  /** Whether another long-running program draws on other digits. */
  hasNeighbour(): boolean {
    return (this.lock?.queue.writers() ?? []).some(
      ({ id, longRunning, reach }) =>
        id !== this.lock?.ticket.id &&
        longRunning &&
        reach?.wiring === this.reach.wiring &&
        reach.digits.length > 0 &&
        !reach.digits.some((digit) => this.reach.digits.includes(digit)),
    );
  }

  /** Waits until a need is met too. What was claimed before is kept, but it is alone only until its next need. */
  async claim(need: Need): Promise<void> {
    const reach = widened(this.reach, need);
    if (reach !== this.reach) await this.lock?.extend(reach, this.options);
    this.reach = reach;
  }

  /** This program will take a while after all. `long`: too long for those who wait for its digits. */
  async stay(long: boolean): Promise<void> {
    if (long) this.lock?.announce({ longRunning: true });
    this.stays = true;
    await this.holder?.serve(this.place?.folders.shared === true);
  }

  async send(change: Change): Promise<void> {
    const reply = await this.askHolder(change);
    await (reply ? this.hear(reply) : this.holder?.apply(change));
    if (change.do === 'clear') this.painted = undefined;
    if (!this.seen || change.do !== 'paint' || change.act?.ms !== undefined) return;
    this.painted = change.rows.map(
      (patch, display) => patch?.map((row, index) => row ?? this.painted?.[display]?.[index] ?? null) ?? null,
    );
  }

  /** Joins the next holder, or becomes it. It paints again, since the last may have died in mid-frame, or with no memory. */
  async carryOn(): Promise<void> {
    if (this.stays) await this.send(this.painted ? { do: 'paint', rows: this.painted } : { do: 'look' });
  }

  /** Needs a claim to be alone, which also makes this program the holder. */
  async use<T>(step: (driver: Driver) => Promise<T> | T): Promise<T> {
    this.painted = undefined;
    while (!this.holder) await this.send({ do: 'look' });
    return this.holder.use(step);
  }

  async close(): Promise<void> {
    try {
      this.guest?.close();
      await this.holder?.close();
    } finally {
      this.lock?.release();
      await this.trace?.close();
    }
  }

  private async hear(reply: Reply): Promise<void> {
    this.seen = reply;
    const trace = await this.openTrace();
    reply.notes.forEach(this.events.onNote);
    for (const batches of reply.sent) {
      await trace?.send(batches);
      this.options.onSent?.(batches);
    }
    if (reply.error) throw new ScdError(reply.error.kind, reply.error.message, reply.error.fix);
  }

  /** Undefined once this program is the holder itself. A change that got no answer is safe to ask for again. */
  private async askHolder(change: Change): Promise<Reply | undefined> {
    const { lock, options } = this;
    const started = now();
    let behind: { holder?: Writer; since: number } = { since: started };
    while (!this.holder) {
      const left = behind.since + patienceOf(options) - now();
      if (!this.guest || this.guest.lost) {
        const [holder] = lock?.earlier() ?? [];
        this.guest = lock && holder && Guest.of(lock.queue.folder, holder, this.events.onLost);
        if (!holder) return this.takeDevice().then(() => undefined);
        if (holder.id !== (behind.holder ?? holder).id) behind = { since: now() };
        else if (left <= 0) {
          const cause = `The display is busy: ${describeWriter(holder)} has it, and does not answer.`;
          throw new ScdError('busy', cause, 'Stop that process.');
        }
        behind.holder = holder;
      }
      const reply = await this.guest?.ask(change, lock?.ticket.id, Math.max(left, LAST_WORDS_MS));
      if (reply) return reply;
      if (now() - started > LAST_WORDS_MS) options.signal?.throwIfAborted();
      await sleep(QUEUE_POLL_MS);
    }
    return undefined;
  }

  private async takeDevice(): Promise<void> {
    const { setup, options, place, lock } = this;
    const memory = place && memoryAt(place, setup, options);
    // Programs that share a device may each keep their memory elsewhere, so they also pass it on beside the lock.
    const apart = place && place.folders.lock !== place.folders.memory;
    const relay = apart ? memoryAt(place, setup, options, place.folders.lock) : undefined;
    const inCompany = (): boolean => this.seen !== undefined || (lock?.queue.list().length ?? 0) > 1;
    const newest = memory && relay && inCompany() && relay.savedAt > memory.savedAt ? relay : memory;
    const known = newest?.recall() ?? (await recall(setup, options)).known;
    // A device that has been away may be back under another name.
    let fresh = this.seen === undefined;
    this.holder = new Holder({
      setup,
      lock,
      known,
      overlays: newest?.overlays() ?? [],
      memory,
      relay,
      defaultLevel: defaultLevelOf(options),
      onNote: this.events.onNote,
      onSent: options.onSent,
      open: async (onNote) => {
        const located = fresh;
        fresh = false;
        const location = located ? place : await placeOf(setup, options, 'open');
        const driver = await (options.dryRun ? emulator : setup.kind).driver();
        const { wait = DEFAULT_WAIT_SECONDS, signal } = options;
        return this.traced(await driver.open(setup, { location, known, onNote, wait, signal }));
      },
    });
    if (this.stays) await this.stay(false);
  }

  private async traced(transport: Transport): Promise<Transport> {
    try {
      const trace = await this.openTrace();
      return trace ? (await import('../driver/trace.js')).traced(transport, trace) : transport;
    } catch (error) {
      await transport.close();
      throw error;
    }
  }

  private async openTrace(): Promise<Transport | undefined> {
    const { trace: path, dryRun } = this.options;
    if (this.trace || path === undefined) return this.trace;
    const intended = !dryRun && !this.setup.kind.emulated;
    this.trace = (await import('../driver/trace.js')).openTrace(this.setup, path, intended);
    if (intended) this.events.onNote(`${path} holds the intended waveform, not a measurement.`);
    return this.trace;
  }
}
