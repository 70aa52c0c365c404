import { existsSync } from 'node:fs';
import { attempt, type ScdError } from '../../base/errors.js';
import { fileError, removeFile } from '../../base/files.js';
import { now, sleep } from '../../base/time.js';
import { conflict, type DigitClaim } from './claims.js';
import { isAlive, isSuspended, ownOrigin } from './liveness.js';
import {
  expectedHolder,
  isDisplaced,
  neighboursOf,
  rivalOf,
  shouldLetPass,
  unansweredBy,
  type Neighbours,
} from './order.js';
import { describeWriter, newTicketId, TicketQueue, type Ticket, type TicketInfo, type Writer } from './tickets.js';
import { FolderMonitor, keepFresh, UPKEEP_MS } from './upkeep.js';
import { cannotQueue, Deadline, POLL_MS, waitUntilClear, type FindBlocker, type WaitOptions } from './waiting.js';

/** How long the others get to put their deleted tickets back, before a waiting program draws a new one. */
const RESTORE_MS = 1.5 * UPKEEP_MS;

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
  /** Called with the reason if the program goes ahead without a lock. */
  readonly onUnlocked?: (reason: ScdError) => void;
}

export interface LockEvents {
  /** A later program has told this one to stop and hand over. Called once. */
  onTaken?: ((taker: string) => void) | undefined;
  /** The ticket had been deleted, and is back in its place. */
  onRestored?: () => void;
  /** Called whenever the queue changes, and every few seconds. */
  onUpkeep?: () => void;
}

/** Others cannot see a program that has no ticket, so it may start only once none of them is left. */
async function waitForEmptyQueue(queue: TicketQueue, reason: ScdError, options: WaitOptions): Promise<void> {
  const deadline = new Deadline(options);
  for (let other = queue.writers()[0]; other; other = queue.writers()[0]) {
    if (deadline.waitIsOver) throw cannotQueue(other, reason);
    await sleep(POLL_MS, options.signal);
    options.signal?.throwIfAborted();
  }
}

/**
 * One program's right to write to some digits of a bus. It owns that program's ticket file and keeps it in place.
 * A ticket has its turn when no earlier ticket conflicts with it, and the earliest of all has the device.
 * A `Reservation` holds one for as long as a display is open. It ends with its process, however that dies.
 */
export class Lock {
  events: LockEvents = {};
  private released = false;
  private readonly monitor: FolderMonitor;
  /** Why the ticket's file does not say what `info` does, if it does not. */
  private writeFailure: ScdError | undefined;
  /** While it waits for its turn: who was in the way at the last look, and when that was. */
  private lastLook: { readonly blocker: Writer; readonly time: number } | undefined;

  private constructor(
    readonly queue: TicketQueue,
    public ticket: Ticket,
    private info: TicketInfo,
    private readonly request: LockRequest,
  ) {
    this.monitor = new FolderMonitor(
      queue.folder,
      (file) => queue.isTicketFile(file),
      () => this.upkeep(),
    );
  }

  /** Waits for this program's turn. Returns undefined if the folder cannot be written, and nobody else is in the queue. */
  static async acquire(folder: string | undefined, bus: string, request: LockRequest): Promise<Lock | undefined> {
    if (folder === undefined) return undefined;
    const { name = 'a Node program', brief, take = false, claim } = request;
    const info = { name, longRunning: !brief, asking: take, claim, origin: ownOrigin() };
    const queue = new TicketQueue(folder, bus);
    let ticket: Ticket;
    try {
      ticket = queue.draw(request.id ?? newTicketId(), info);
    } catch (error) {
      const reason = fileError('write', folder, error);
      await waitForEmptyQueue(queue, reason, request);
      request.onUnlocked?.(reason);
      return undefined;
    }
    const lock = new Lock(queue, ticket, info, request);
    await lock.waitForTurn();
    return lock;
  }

  neighbours(): Neighbours {
    return neighboursOf(this.ticket.id, this.queue.writers());
  }

  /** The program that has the device, or is about to. If it is this one's turn, it becomes that, and gets undefined. */
  findHolder(): Writer | undefined {
    const neighbours = this.neighbours();
    const holder = expectedHolder(neighbours);
    if (holder) return holder;
    const [first] = neighbours.earlier;
    if (first) return this.moveBefore(first);
    return this.announceIfFree(() => expectedHolder(this.neighbours()), { holding: true }, { holding: false });
  }

  /** Changes what the ticket says. If its file cannot be written, each upkeep tries again. */
  announce(changes: Partial<TicketInfo>): void {
    const isKnown = Object.entries(changes).every(([key, value]) => this.info[key as keyof TicketInfo] === value);
    if (isKnown && !this.writeFailure) return;
    const hasTicket = this.info.waiting ? existsSync(this.ticket.path) : this.verify();
    this.info = { ...this.info, ...changes };
    if (hasTicket) this.writeTicket();
  }

  /** Waits until this program may have a different claim. It keeps its place in the queue and its old claim meanwhile. */
  async extend(claim: DigitClaim, options: WaitOptions): Promise<void> {
    const granted = this.info;
    const wanted = { ...granted, claim };
    const findRival = (): Writer | undefined => rivalOf(granted, wanted, this.activeNeighbours(wanted));
    const tryClaim = (): Writer | undefined => this.announceIfFree(findRival, { claim }, { claim: granted.claim });
    await waitUntilClear(tryClaim, () => wanted, options);
  }

  /**
   * Whether this program still has its turn. A ticket that was deleted is written again, unless another program has
   * started in the gap and now has the same digits or the device. Then the lock is released, and must be acquired anew.
   */
  verify(): boolean {
    if (this.released) return false;
    if (existsSync(this.ticket.path)) return true;
    const folder = this.request.makeFolder?.() ?? this.queue.folder;
    // The ticket is written before the others are read, so that a program that starts just now sees it or is seen.
    this.writeTicket();
    if (folder !== this.queue.folder || isDisplaced(this.info, neighboursOf(this.ticket.id, this.queue.list()))) {
      this.release();
      return false;
    }
    this.monitor.watch();
    if (!this.writeFailure) this.events.onRestored?.();
    return !this.released;
  }

  release(): void {
    if (this.released) return;
    this.released = true;
    this.monitor.stop();
    removeFile(this.ticket.path);
  }

  private writeTicket(): void {
    try {
      this.queue.write(this.ticket, this.info);
      this.writeFailure = undefined;
    } catch (error) {
      this.writeFailure = fileError('write', this.queue.folder, error);
    }
  }

  /** Throws if there is another program, and it cannot see what this one has announced. */
  private checkAnnounced(): void {
    if (!this.writeFailure) return;
    const { earlier, later } = this.neighbours();
    const other = earlier[0] ?? later[0];
    if (other) throw cannotQueue(other, this.writeFailure);
  }

  /**
   * Announces `granted` if nobody is in the way, and otherwise returns who is. The second look comes after the
   * announcement, so that of two programs that try at the same moment, at least one sees the other.
   */
  private announceIfFree(
    findBlocker: FindBlocker,
    granted: Partial<TicketInfo>,
    withdrawn: Partial<TicketInfo>,
  ): Writer | undefined {
    const blocker = findBlocker();
    if (blocker) return blocker;
    this.announce(granted);
    try {
      this.checkAnnounced();
    } catch (error) {
      this.announce(withdrawn);
      throw error;
    }
    const rival = findBlocker();
    if (rival) this.announce(withdrawn);
    return rival;
  }

  /**
   * Becomes the holder ahead of a suspended program, which then finds a holder before it when it resumes. This takes
   * no digits from anyone, since this program has its turn already. It returns a program that was quicker, if any.
   */
  private moveBefore(first: Writer): Writer | undefined {
    const old = this.ticket;
    this.ticket = this.queue.ticket(first.number - 1, old.id);
    this.info = { ...this.info, holding: true };
    this.writeTicket();
    const rival = expectedHolder(this.neighbours());
    if (!rival && !this.writeFailure) {
      removeFile(old.path);
      return undefined;
    }
    removeFile(this.ticket.path);
    this.ticket = old;
    this.info = { ...this.info, holding: false };
    this.checkAnnounced();
    return rival ?? first;
  }

  /**
   * The neighbours, after the suspended ones that only wait, and that are in the way of a claim, have lost their
   * place. Those draw a new ticket when they resume.
   */
  private activeNeighbours(wanted: TicketInfo): Neighbours {
    const neighbours = this.neighbours();
    const idle = neighbours.earlier.filter(
      (other) => other.waiting && conflict(other, wanted) && isSuspended(other.pid),
    );
    if (idle.length === 0) return neighbours;
    for (const { path } of idle) removeFile(path);
    return this.neighbours();
  }

  private async waitForTurn(): Promise<void> {
    try {
      await waitUntilClear(
        () => this.tryTurn(),
        () => this.info,
        this.request,
      );
    } catch (error) {
      this.release();
      throw error;
    }
    // A take applies to those who were in the way, not to what anyone claims later.
    if (this.info.take) this.announce({ take: false });
  }

  /** One round of the wait for its turn. Returns who is in the way, or undefined when this program has its turn. */
  private tryTurn(): Writer | undefined {
    if (this.lastLook && !existsSync(this.ticket.path)) {
      const { blocker, time } = this.lastLook;
      const blockerMayReturn = !existsSync(blocker.path) && isAlive(blocker, blocker.origin);
      if (blockerMayReturn && now() - time < RESTORE_MS) return blocker;
      this.request.makeFolder?.();
      this.goToBack();
      this.monitor.watch();
    }
    const findBlocker = (): Writer | undefined => this.findBlocker();
    const blocker = this.info.waiting
      ? this.announceIfFree(findBlocker, { waiting: false }, { waiting: true })
      : findBlocker();
    if (!blocker) return undefined;
    this.announce({ waiting: true });
    this.lastLook = { blocker, time: now() };
    return blocker;
  }

  private findBlocker(): Writer | undefined {
    // The queue is read twice, because a program that finishes choosing during one listing may be missing from it.
    const choosing = this.queue.list().find(({ number }) => number === 0);
    if (choosing) return choosing;
    const neighbours = this.activeNeighbours(this.info);
    const inTheWay = neighbours.earlier.filter((other) => conflict(other, this.info));
    if (this.info.asking) {
      const silent = unansweredBy(this.ticket.id, inTheWay, neighbours.earlier);
      if (silent) return silent;
      this.announce({ asking: false, take: true });
    }
    const [blocker] = inTheWay;
    if (blocker && shouldLetPass(this.info, blocker, neighbours)) this.goToBack();
    return blocker;
  }

  private goToBack(): void {
    const old = this.ticket;
    this.ticket = attempt(() => this.queue.draw(old.id, this.info)) ?? old;
    if (this.ticket.path !== old.path) removeFile(old.path);
  }

  private upkeep(): void {
    if (this.info.waiting || this.verify()) {
      if (this.writeFailure) this.announce({});
      keepFresh(this.ticket.path, Number(this.info.origin?.heartbeatMs) / 2);
      this.answerTakers();
    }
    this.events.onUpkeep?.();
  }

  private answerTakers(): void {
    const { later } = this.neighbours();
    const asking = later.filter((other) => other.asking).map(({ id }) => id);
    if (asking.some((id) => !this.info.answered?.includes(id))) this.announce({ answered: asking });
    const taker = later.find((other) => other.take && conflict(this.info, other));
    const { onTaken } = this.events;
    if (!taker || !onTaken) return;
    this.events.onTaken = undefined;
    onTaken(describeWriter(taker));
  }
}

/** Names a program in its effects. One that has no lock is alone on its display, so any name will do. */
export const ownerIdOf = (lock: Lock | undefined): string => lock?.ticket.id ?? '';
