import { ScdError } from '../base/errors.js';
import { SerialQueue } from '../base/serial-queue.js';
import { sleep } from '../base/time.js';
import type { BusState, Controller } from '../driver/controller.js';
import type { Setup } from '../transports/kind.js';
import type { Change } from './changes.js';
import { Device } from './device.js';
import { Displaced, Holder } from './holder.js';
import { Client } from './ipc/client.js';
import type { Reply, View } from './ipc/messages.js';
import { extendClaim, type ClaimRequest } from './lock/claims.js';
import { ownerIdOf } from './lock/lock.js';
import { ANSWER_MS, CLEAN_UP_MS, Deadline, FINISH_MS, POLL_MS } from './lock/waiting.js';
import { observe } from './observe.js';
import { Replay } from './replay.js';
import { Reservation, type ReservationOptions } from './reservation.js';
import type { SavedLevel } from './state/format.js';
import { Memory, savedLevelOf } from './state/memory.js';

interface Options extends ReservationOptions {
  readonly onTaken: (taker: string) => void;
}

/** The roles in which a program can deliver changes. A new holder needs the program's `Replay` before anything else. */
type ActiveRole =
  | { readonly name: 'guest'; readonly client: Client; needsReplay: boolean }
  | { readonly name: 'holder'; readonly holder: Holder; needsReplay: boolean };

/**
 * ```text
 * queueing ──has its turn──▶ seeking ──is first in the queue──▶ holder
 *    ▲                        ▲   └────reaches the holder─────▶ guest
 *    │                        └────────the holder has ended───────┘
 *    └── any role, when its lock is lost or its device has another name
 * ```
 */
type Role = { readonly name: 'queueing' | 'seeking' | 'closed' } | ActiveRole;

/**
 * One program's link to a display. It delivers that program's changes: to its own `Holder` if it has the device, and
 * otherwise as a guest of the program that has. It owns the role, and changes it by itself. `Session` calls it.
 */
export class Connection {
  readonly reservation: Reservation;
  private role: Role = { name: 'queueing' };
  private readonly queue = new SerialQueue();
  private readonly replay = new Replay();
  private readonly device: Device;
  private lastView: View | undefined;
  private isReconnectQueued = false;
  /** This program's saved brightness, until a holder has been told it. */
  private untoldLevel: SavedLevel;

  private constructor(
    private readonly setup: Setup,
    private readonly options: Options,
    request: ClaimRequest,
  ) {
    this.reservation = new Reservation(setup, options, request, {
      onTaken: options.onTaken,
      onRestored: () => this.checkRestoredLock(),
      onUpkeep: () => this.upkeep(),
    });
    this.device = new Device(setup, options, this.reservation);
    this.untoldLevel = savedLevelOf(options);
  }

  /** Waits for the lock, and reaches the holder or becomes it. `signal` ends that wait. */
  static async open(setup: Setup, options: Options, request: ClaimRequest, signal: AbortSignal): Promise<Connection> {
    const connection = new Connection(setup, options, request);
    try {
      await connection.send({ do: 'look' }, signal);
    } catch (error) {
      await connection.close();
      throw error;
    }
    return connection;
  }

  /** What the displays held after the last change that this program knows of. */
  view(): View | undefined {
    return this.role.name === 'holder' ? this.role.holder.view() : this.lastView;
  }

  /** Whether a newer alert covered one of this program's, at the last change that it knows of. */
  isCovered(effectId: number): boolean {
    const ownerId = ownerIdOf(this.reservation.lock);
    const covered = this.view()?.covered ?? [];
    return covered.some(({ owner, id }) => owner === ownerId && id === effectId);
  }

  /** Waits until a request is granted, on top of the digits that this program has. Changes are delivered meanwhile. */
  async extend(request: ClaimRequest, signal: AbortSignal): Promise<void> {
    const claim = extendClaim(this.reservation.claim, request);
    if (claim === this.reservation.claim) return;
    // If the wait is long, this program may become the holder meanwhile, and must then serve the others.
    const timer = setTimeout(() => void this.startServing({ longRunning: false }).catch(() => undefined), POLL_MS);
    try {
      await this.reservation.changeClaim(claim, signal);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Says that this program will run for a while. `longRunning`: so long that others should not queue for its digits. */
  async startServing({ longRunning }: { longRunning: boolean }): Promise<void> {
    if (longRunning) this.reservation.lock?.announce({ longRunning });
    this.reservation.isResident = true;
    await this.queue.run(async () => {
      if (this.role.name === 'holder') await this.role.holder.serve();
    });
    this.reconnectIfLost();
  }

  /** Resolves when the holder has applied the change. `signal` ends a wait for a holder that does not answer. */
  send(change: Change, signal: AbortSignal): Promise<void> {
    return this.queue.run(async () => {
      if (change.do === 'look') return this.deliver(change, signal);
      // An alert that has ended must not be replayed, even if its end cannot be delivered.
      if (change.do === 'end') this.replay.record(change);
      await this.deliver({ ...change, defaultLevel: this.untoldLevel }, signal);
      this.untoldLevel = undefined;
      this.replay.record(change);
    });
  }

  /** Runs a step on the controller. The claim must be `alone`, which makes this program the holder once the last one is gone. */
  use<T>(step: (controller: Controller) => Promise<T> | T, signal: AbortSignal): Promise<T> {
    return this.queue.run(async () => {
      do await this.deliver({ do: 'look' }, signal);
      while (this.role.name !== 'holder');
      this.replay.forgetPicture();
      return this.role.holder.use(step);
    });
  }

  close(): Promise<void> {
    this.reservation.isResident = false;
    return this.queue.run(async () => {
      try {
        await this.leave('closed');
      } finally {
        await this.device.closeTrace();
      }
    });
  }

  /** Goes from role to role until the change has been applied. */
  private async deliver(change: Change, signal: AbortSignal): Promise<void> {
    let deadline: Deadline | undefined;
    for (;;) {
      const { role } = this;
      if (role.name === 'closed') throw new Error('the connection is closed');
      if (role.name === 'queueing') {
        await this.waitForTurn(signal);
        continue;
      }
      deadline ??= new Deadline(this.options);
      try {
        if (this.reservation.isLost) throw new Displaced();
        if (!('needsReplay' in role)) await this.seekHolder(deadline, signal);
        else if (await this.deliverAs(role, change, deadline, signal)) return;
      } catch (error) {
        if (!(error instanceof Displaced)) throw error;
        await this.leave('queueing');
      }
    }
  }

  /** Returns false if the holder has ended before it answered. */
  private async deliverAs(role: ActiveRole, change: Change, deadline: Deadline, signal: AbortSignal): Promise<boolean> {
    const changes = role.needsReplay ? [...this.replay.changes(), change] : [change];
    for (const each of changes) {
      if (role.name === 'holder') await role.holder.apply(each);
      else if (!(await this.askHolder(role.client, each, deadline, signal))) return false;
    }
    role.needsReplay = false;
    return true;
  }

  private async waitForTurn(signal: AbortSignal): Promise<void> {
    await this.reservation.acquire(signal);
    if (this.reservation.formerLocation) this.replay.includeEveryDisplay(this.setup);
    this.role = { name: 'seeking' };
  }

  /** Becomes the holder if it is this program's turn to, or a guest if the holder is ready. Otherwise it waits a moment. */
  private async seekHolder(deadline: Deadline, signal: AbortSignal): Promise<void> {
    const { lock } = this.reservation;
    const holder = lock?.findHolder();
    if (!lock || !holder) return this.becomeHolder();
    const isSuspended = deadline.checkHolder(holder, FINISH_MS, signal);
    const client = isSuspended ? undefined : Client.connect(lock.queue.folder, holder);
    if (!client) return sleep(POLL_MS);
    client.onLost = (): void => {
      this.role = { name: 'seeking' };
      this.reconnectIfLost();
    };
    this.role = { name: 'guest', client, needsReplay: true };
  }

  private async becomeHolder(): Promise<void> {
    const { setup, options, reservation, device } = this;
    const { lock, location } = reservation;
    const isHandover = this.lastView !== undefined;
    const memory = location && new Memory(location, setup);
    const initial = await this.initialState(memory, isHandover);
    const holder = new Holder({
      setup,
      lock,
      folderIsShared: location?.folders.shared === true,
      initial,
      memory,
      relocate: () => device.relocate(),
      onDisplaced: () => this.reconnect(),
      onNote: options.onNote,
      onSent: options.onSent,
      async openTransport(onNote) {
        // The device may have been unplugged and renamed since this program located it.
        if (isHandover) await device.relocate();
        return device.open(initial.displays, onNote);
      },
    });
    this.role = { name: 'holder', holder, needsReplay: true };
    if (reservation.isResident) await holder.serve();
  }

  private async initialState(memory: Memory | undefined, isHandover: boolean): Promise<BusState> {
    const { setup, options, reservation } = this;
    if (memory) {
      const former = reservation.formerLocation && new Memory(reservation.formerLocation, setup);
      const isShared = isHandover || reservation.others().length > 0;
      return memory.read({ savedLevel: this.untoldLevel, isShared, former });
    }
    // A rehearsal starts from what the display shows. Nobody would end the alerts in it, so they are part of its picture.
    const { desired, displays } = (await observe(setup, options)).state;
    const base = displays.map(({ rows, mode, asked }) => ({ rows, mode, asked }));
    return { desired: { ...desired, base, effects: [] }, displays };
  }

  /** Returns false if the holder has ended before it answered. */
  private async askHolder(client: Client, change: Change, deadline: Deadline, signal: AbortSignal): Promise<boolean> {
    // A `look` is answered at once. Any other change may have to wait for a slow device.
    const leastMs = change.do === 'look' ? ANSWER_MS : FINISH_MS;
    const request = { ticket: this.reservation.lock?.ticket.id, change };
    let reply: Reply | undefined;
    try {
      reply = await client.ask(request, () => deadline.checkHolder(client.holder, leastMs, signal));
    } catch (error) {
      this.role = { name: 'seeking' };
      throw error;
    }
    if (reply) await this.receive(reply);
    else await sleep(POLL_MS);
    return reply !== undefined;
  }

  private async receive(reply: Reply): Promise<void> {
    const { notes, sent, error } = reply;
    this.lastView = reply;
    await this.device.traceSent(sent);
    for (const note of notes) this.options.onNote(note);
    for (const batches of sent) this.options.onSent?.(batches);
    if (error) throw new ScdError(error.kind, error.message, error.fix);
  }

  /** Gives up the present role and the lock. */
  private async leave(next: 'queueing' | 'closed'): Promise<void> {
    const { role } = this;
    this.lastView = this.view();
    this.role = { name: next };
    try {
      if (role.name === 'guest') role.client.close();
      if (role.name === 'holder') await role.holder.close();
    } finally {
      this.reservation.lock?.release();
    }
  }

  /** A holder whose ticket was missing keeps its role only if no other program has had the device meanwhile. */
  private checkRestoredLock(): void {
    if (this.role.name !== 'holder') return;
    if (this.role.holder.isOutdated()) this.reservation.lock?.release();
    else this.role.holder.upkeep();
  }

  private upkeep(): void {
    if (!this.reservation.isLost && this.role.name === 'holder') this.role.holder.upkeep();
    this.reconnectIfLost();
  }

  private reconnectIfLost(): void {
    const isActive = this.role.name === 'holder' || this.role.name === 'guest';
    if (!isActive || this.reservation.isLost) this.reconnect();
  }

  /** Has a resident program find its lock and its holder again, without waiting for its next change. */
  private reconnect(): void {
    if (!this.reservation.isResident || this.isReconnectQueued) return;
    this.isReconnectQueued = true;
    void this.queue.run(async () => {
      this.isReconnectQueued = false;
      try {
        // The time limit keeps this from blocking the queue.
        if (this.reservation.isResident) await this.deliver({ do: 'look' }, AbortSignal.timeout(CLEAN_UP_MS));
      } catch {
        // The next upkeep or change tries again.
      }
    });
  }
}
