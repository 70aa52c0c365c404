import { attempt, ScdError } from '../../base/errors.js';
import { now, sleep } from '../../base/time.js';
import { clashOf, type Reach } from './claims.js';
import { describeWriter, TicketQueue, type Claim, type Ticket, type Writer } from './tickets.js';

export const DEFAULT_WAIT_SECONDS = 5;
/** A short command, or one that was asked to stop, is waited for this long before it counts as stuck. */
const PATIENCE_MS = 30_000;
export const QUEUE_POLL_MS = 15;
const TAKE_POLL_MS = 100;

export interface LockOptions {
  /** How this program is named to those who wait for it. */
  readonly name?: string | undefined;
  /** Seconds to wait behind a long-running writer. */
  readonly wait?: number | undefined;
  /** Ask the writers that are in the way to stop and hand over. */
  readonly take?: boolean | undefined;
  /** This program ends soon, so others queue behind it instead of giving up. */
  readonly brief?: boolean | undefined;
  /** Stops any waiting, scrolling or streaming, between words. */
  readonly signal?: AbortSignal | undefined;
}

export const patienceOf = ({ wait = DEFAULT_WAIT_SECONDS }: LockOptions): number => Math.max(wait * 1000, PATIENCE_MS);

const clash = (earlier: Claim, later: Claim): ReturnType<typeof clashOf> =>
  clashOf(earlier.reach, later.reach, later.take);

const TO_SHARE = {
  whole: '',
  wiring: ' To share it, name the same part and pins in both.',
  digits: ' To share it, write with --for SECONDS, or give each its own digits with --at and --width.',
};

function busyError(other: Writer, own: Claim): ScdError {
  const fix = own.take
    ? 'It did not hand over. Stop that process.'
    : `Add --take to stop it and take over, or --wait SECONDS to wait longer.${TO_SHARE[clash(other, own) ?? 'whole']}`;
  return new ScdError('busy', `The display is busy: ${describeWriter(other)} has it.`, fix);
}

/**
 * The right to write to some of a bus. It ends with its process, however that dies.
 * A ticket has its turn when no earlier one clashes with it, and the earliest of all has the device.
 */
export class Lock {
  private watch: NodeJS.Timeout | undefined;
  private released = false;

  private constructor(
    readonly queue: TicketQueue,
    public ticket: Ticket,
    private claim: Claim,
  ) {}

  /** Waits its turn. Gives undefined if the folder cannot be written. */
  static async acquire(
    folder: string | undefined,
    bus: string,
    options: LockOptions,
    reach?: Reach,
  ): Promise<Lock | undefined> {
    if (folder === undefined) return undefined;
    const { name = 'a Node program', brief, take = false } = options;
    const claim = { name, longRunning: !brief, take, reach };
    const queue = new TicketQueue(folder, bus);
    const ticket = attempt(() => queue.draw(claim));
    if (!ticket) return undefined;
    const lock = new Lock(queue, ticket, claim);
    try {
      await waitUntilClear(() => lock.inTheWay(), claim, options);
    } catch (error) {
      lock.release();
      throw error;
    }
    return lock;
  }

  /** Those who came before, of whom the first has the device. */
  earlier(writers = this.queue.writers()): Writer[] {
    const place = writers.findIndex(({ id }) => id === this.ticket.id);
    return place < 0 ? writers : writers.slice(0, place);
  }

  /** Tells the others something that needs no turn. */
  announce(news: Partial<Claim>): void {
    this.claim = { ...this.claim, ...news };
    attempt(() => {
      this.queue.write(this.ticket, this.claim);
    });
  }

  /** Waits until it may have another reach, and keeps its place in line meanwhile. */
  async extend(reach: Reach, options: LockOptions): Promise<void> {
    const before = this.claim.reach;
    const wanted = { ...this.claim, reach, take: false };
    const rival = (): Writer | undefined => {
      // It is said before the others are read, so that of two who want a digit at least one sees the other.
      this.announce({ reach });
      const writers = this.queue.writers().map((one) => (one.id === this.ticket.id ? { ...one, reach: before } : one));
      const found = writers.find(
        (other, place) =>
          other.id !== this.ticket.id &&
          clash(other, wanted) &&
          !writers.slice(0, place).some((earlier) => clash(earlier, other)),
      );
      if (found) this.announce({ reach: before });
      return found;
    };
    await waitUntilClear(rival, wanted, options);
  }

  /** Calls back once, when a later writer asks for what this one has. */
  onTaken(callback: (taker: string) => void): void {
    let seen = '';
    const look = (): void => {
      const listing = JSON.stringify(this.queue.drawn());
      if (listing === seen) return;
      seen = listing;
      const writers = this.queue.writers();
      const later = writers.slice(this.earlier(writers).length + 1);
      const taker = later.find((other) => other.take && clash(this.claim, other));
      if (!taker) return;
      clearInterval(this.watch);
      callback(describeWriter(taker));
    };
    // A lone write ends before this runs, and so starts no timer.
    setImmediate(() => {
      if (!this.released) this.watch = setInterval(look, TAKE_POLL_MS).unref();
    });
  }

  release(): void {
    this.released = true;
    if (this.watch) clearInterval(this.watch);
    this.queue.discard(this.ticket);
  }

  private inTheWay(): Writer | undefined {
    // Two listings: a process that finishes choosing its number during the first has it in the second.
    const choosing = this.queue.list().find(({ number }) => number === 0);
    if (choosing) return { ...choosing, name: 'scd', longRunning: false, take: false };
    const writers = this.queue.writers();
    const earlier = this.earlier(writers);
    const found = earlier.find((other) => clash(other, this.claim));
    if (!found?.longRunning || this.claim.take) return found;
    // This wait may be long, so it goes to the back sooner than hold up one who could start.
    const holdsUp = (later: Writer): boolean =>
      clash(this.claim, later) !== undefined && !earlier.some((other) => other.longRunning && clash(other, later));
    const redrawn = writers.slice(earlier.length + 1).some(holdsUp) && attempt(() => this.queue.draw(this.claim));
    if (redrawn) {
      this.queue.discard(this.ticket);
      this.ticket = redrawn;
    }
    return found;
  }
}

async function waitUntilClear(inTheWay: () => Writer | undefined, own: Claim, options: LockOptions): Promise<void> {
  const { wait = DEFAULT_WAIT_SECONDS, signal } = options;
  const started = now();
  let behind = { id: '', since: started };
  for (let other = inTheWay(); other; other = inTheWay()) {
    signal?.throwIfAborted();
    if (other.id !== behind.id) behind = { id: other.id, since: now() };
    const expired =
      other.longRunning && !own.take ? now() - started >= wait * 1000 : now() - behind.since >= patienceOf(options);
    if (expired) throw busyError(other, own);
    await sleep(QUEUE_POLL_MS, signal);
  }
}
