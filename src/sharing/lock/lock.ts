import { existsSync } from 'node:fs';
import { attempt, rethrowAfter } from '../../base/errors.js';
import { now } from '../../base/time.js';
import { conflict, type DigitClaim } from './claims.js';
import { isSuspended, ownOrigin } from './liveness.js';
import { describeWriter, newTicketId, TicketQueue, type Ticket, type TicketInfo, type Writer } from './tickets.js';
import { FolderMonitor, keepFresh, UPKEEP_MS } from './upkeep.js';
import { waitUntilClear, type FindBlocker, type WaitOptions } from './waiting.js';
import { removeFile } from '../../base/files.js';

export interface LockOptions extends WaitOptions {
  /** How this program is named to those who wait for it. */
  readonly name?: string | undefined;
  /** Ask the programs that are in the way to stop and hand over. */
  readonly take?: boolean | undefined;
  /** This program ends soon, so others queue behind it instead of giving up. */
  readonly brief?: boolean | undefined;
}

interface LockRequest extends LockOptions {
  /** Without a claim, the lock covers the whole bus. */
  readonly claim?: DigitClaim;
  /** The id of this program's earlier ticket, if it had one. */
  readonly id?: string | undefined;
  /** Makes the lock's folder again after it was deleted, and returns its path. */
  readonly makeFolder?: () => string | undefined;
}

export interface LockEvents {
  /** A later program has told this one to stop and hand over. Called once. */
  onTaken?: ((taker: string) => void) | undefined;
  /** The ticket had been deleted, and is back in its place. */
  onRestored?: () => void;
  /** Called whenever the queue changes, and every few seconds. */
  onUpkeep?: () => void;
}

/**
 * One program's right to write to some digits of a bus. It owns that program's ticket file and keeps it in place.
 * A ticket has its turn when no earlier ticket conflicts with it, and the earliest of all has the device.
 * `Connection` holds one for as long as a display is open. It ends with its process, however that dies.
 */
export class Lock {
  events: LockEvents = {};
  private released = false;
  private readonly monitor: FolderMonitor;
  /** When a waiting ticket was found deleted, and whom it was waiting for. */
  private missingSince: number | undefined;
  private lastBlocker: Writer | undefined;

  private constructor(
    readonly queue: TicketQueue,
    public ticket: Ticket,
    private info: TicketInfo,
    private readonly request: LockRequest,
  ) {
    this.monitor = new FolderMonitor(queue.folder, queue.isTicketFile.bind(queue), this.upkeep.bind(this));
  }

  /** Waits for this program's turn. Returns undefined if the folder cannot be written. */
  static async acquire(folder: string | undefined, bus: string, request: LockRequest): Promise<Lock | undefined> {
    if (folder === undefined) return undefined;
    const { name = 'a Node program', brief, take = false } = request;
    const info = { name, longRunning: !brief, asking: take, claim: request.claim, origin: ownOrigin() };
    const queue = new TicketQueue(folder, bus);
    // The first in an empty queue will have the device. Saying so at once spares a lone command a second write.
    const infoFor = (number: number): TicketInfo => ({ ...info, holding: number === 1 });
    const ticket = attempt(() => queue.draw(request.id ?? newTicketId(), infoFor));
    if (!ticket) return undefined;
    const lock = new Lock(queue, ticket, infoFor(ticket.number), request);
    await waitUntilClear(lock.tryTurn.bind(lock), () => lock.info, request).catch(rethrowAfter(() => lock.release()));
    // A take applies to those who were in the way, not to what anyone claims later.
    if (take) lock.announce({ take: false });
    return lock;
  }

  /** The programs before this one in the queue. */
  earlier(writers = this.queue.writers()): Writer[] {
    const place = writers.findIndex(({ id }) => id === this.ticket.id);
    return place < 0 ? writers : writers.slice(0, place);
  }

  /** The program that has the device. If this one is first in the queue, it becomes that, and gets undefined. */
  findHolder(): Writer | undefined {
    return this.acquireIfFree(() => this.earlier()[0], { holding: true }, { holding: false });
  }

  /** Changes what the ticket says. */
  announce(changes: Partial<TicketInfo>): void {
    if (Object.entries(changes).every(([key, value]) => this.info[key as keyof TicketInfo] === value)) return;
    const isHeld = this.info.waiting ? existsSync(this.ticket.path) : this.verify();
    this.info = { ...this.info, ...changes };
    if (isHeld) attempt(() => this.queue.write(this.ticket, this.info));
  }

  /** Waits until this program may have a different claim. It keeps its place in the queue and its old claim meanwhile. */
  async extend(claim: DigitClaim, options: WaitOptions): Promise<void> {
    const before = { claim: this.info.claim };
    const wanted = { ...this.info, claim };
    const findRival = (): Writer | undefined => {
      const writers = this.queue.writers().map((one) => (one.id === this.ticket.id ? { ...one, ...before } : one));
      const ownPlace = this.earlier(writers).length;
      // A later program that is still waiting will see the new claim before it starts, so it is no rival.
      const waitsBehind = (other: Writer, place: number): boolean =>
        place > ownPlace && writers.slice(0, place).some((earlier) => conflict(earlier, other));
      return writers.find(
        (other, place) => other.id !== this.ticket.id && conflict(other, wanted) && !waitsBehind(other, place),
      );
    };
    const tryClaim = (): Writer | undefined => this.acquireIfFree(findRival, { claim }, before);
    await waitUntilClear(tryClaim, () => wanted, options);
  }

  /**
   * Whether this program still has its turn. A ticket that was deleted is written again, unless another program has
   * started in the gap and now has the same digits or the device. Then the lock is released, and must be acquired anew.
   */
  verify(): boolean {
    if (this.released || existsSync(this.ticket.path)) return !this.released;
    const folder = this.request.makeFolder?.() ?? this.queue.folder;
    // The ticket is written before the others are read, so that a program that starts just now sees it or is seen.
    attempt(() => this.queue.write(this.ticket, this.info));
    const writers = this.queue.list();
    const ownPlace = this.earlier(writers).length;
    const { info } = this;
    const hasDisplaced = (other: Writer, place: number): boolean =>
      place < ownPlace
        ? info.holding === true || conflict(other, info) !== undefined
        : other.holding === true || (!other.waiting && conflict(info, other) !== undefined);
    const others = writers.some((other, place) => other.id !== this.ticket.id && hasDisplaced(other, place));
    if (others || folder !== this.queue.folder) this.release();
    else {
      this.monitor.watch();
      this.events.onRestored?.();
    }
    return !this.released;
  }

  release(): void {
    if (this.released) return;
    this.released = true;
    this.monitor.stop();
    removeFile(this.ticket.path);
  }

  /**
   * Announces `granted` if nobody is in the way, and otherwise returns who is. The second look comes after the
   * announcement, so that of two programs that try at the same moment, at least one sees the other.
   */
  private acquireIfFree(
    findBlocker: FindBlocker,
    granted: Partial<TicketInfo>,
    withdrawn: Partial<TicketInfo>,
  ): Writer | undefined {
    let blocker = findBlocker();
    if (!blocker) {
      this.announce(granted);
      blocker = findBlocker();
    }
    if (blocker) this.announce(withdrawn);
    return blocker;
  }

  /** One round of the wait in `acquire`. Returns who is in the way, or undefined when this program has its turn. */
  private tryTurn(): Writer | undefined {
    if (this.info.waiting && !existsSync(this.ticket.path)) {
      // The others' tickets may have been deleted too. They get time to put theirs back before this one draws again.
      this.missingSince ??= now();
      if (now() - this.missingSince < 1.5 * UPKEEP_MS) return this.lastBlocker;
      this.missingSince = undefined;
      this.request.makeFolder?.();
      this.goToBack();
      this.monitor.watch();
    }
    const findBlocker = this.findBlocker.bind(this);
    if (this.info.waiting) this.lastBlocker = this.acquireIfFree(findBlocker, { waiting: false }, { waiting: true });
    else if ((this.lastBlocker = findBlocker())) this.announce({ waiting: true, holding: false });
    return this.lastBlocker;
  }

  private findBlocker(): Writer | undefined {
    // The queue is read twice, because a program that finishes choosing during one listing may be missing from it.
    const choosing = this.queue.list().find(({ number }) => number === 0);
    if (choosing) return choosing;
    const writers = this.queue.writers();
    const earlier = this.earlier(writers);
    const inTheWay = earlier.filter((other) => conflict(other, this.info));
    if (this.info.asking) {
      // Nobody is told to stop until all of them have answered, and so has the program that will have the device.
      const nextHolder = earlier.find((other) => !inTheWay.includes(other));
      const silent = [...inTheWay, ...(nextHolder ? [nextHolder] : [])].find((other) => !this.hasAnswered(other));
      if (silent) return silent;
      this.announce({ asking: false, take: true });
    }
    const [blocker] = inTheWay;
    // A wait behind a long-running program may be long, so this one lets a later one pass that could start now.
    const couldStart = (later: Writer): boolean =>
      conflict(this.info, later) !== undefined && !earlier.some((other) => other.longRunning && conflict(other, later));
    if (blocker?.longRunning && !this.info.take && writers.slice(earlier.length + 1).some(couldStart)) this.goToBack();
    return blocker;
  }

  /** A program of release 0.1, whose ticket has no origin, never answers. It only has to be running. */
  private hasAnswered({ pid, origin, answered }: Writer): boolean {
    return (!origin || answered?.includes(this.ticket.id) === true) && !isSuspended(pid);
  }

  private goToBack(): void {
    const old = this.ticket;
    this.ticket = attempt(() => this.queue.draw(old.id, () => this.info)) ?? old;
    if (this.ticket.path !== old.path) removeFile(old.path);
  }

  private upkeep(): void {
    if (this.info.waiting || this.verify()) {
      keepFresh(this.ticket.path, Number(this.info.origin?.heartbeatMs) / 2);
      this.answerTakers();
    }
    this.events.onUpkeep?.();
  }

  private answerTakers(): void {
    const writers = this.queue.writers();
    const later = writers.slice(this.earlier(writers).length + 1);
    const asking = later.filter((other) => other.asking).map(({ id }) => id);
    if (asking.some((id) => !this.info.answered?.includes(id))) this.announce({ answered: asking });
    const taker = later.find((other) => other.take && conflict(this.info, other));
    const { onTaken } = this.events;
    if (!taker || !onTaken) return;
    this.events.onTaken = undefined;
    onTaken(describeWriter(taker));
  }
}
