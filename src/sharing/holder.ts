import { errorText, ScdError } from '../base/errors.js';
import { smallest } from '../base/lists.js';
import { SerialQueue } from '../base/serial-queue.js';
import { Alarm, now } from '../base/time.js';
import { Controller, type BusState } from '../driver/controller.js';
import { levelOf, type Effect } from '../driver/desired-state.js';
import type { Setup } from '../transports/kind.js';
import type { Batch, Transport } from '../transports/transport.js';
import { coveredAlerts, isOverdue, outcomeOf, withEffectsOver, type Change } from './changes.js';
import type { Reply, Request, View } from './ipc/messages.js';
import type { Server } from './ipc/server.js';
import { ownerIdOf, type Lock } from './lock/lock.js';
import type { Memory } from './state/memory.js';

/** However many programs ask for it, the whole picture is sent again no more often than this. */
const MIN_REFRESH_MS = 2000;
/** How long a `look` waits for the next change. */
const LOOK_WAIT_MS = 1000;
/** While the device is away, the holder tries this often to remove an alert that is over. */
const EXPIRY_RETRY_MS = 1000;

/** The program is no longer entitled to be the holder, and must queue for the lock again. Nothing was sent. */
export class Displaced extends Error {}

export interface HolderOptions {
  readonly setup: Setup;
  readonly lock: Lock | undefined;
  /** The lock's folder admits exactly the device's users. */
  readonly folderIsShared: boolean;
  readonly initial: BusState;
  /** Undefined if nothing is to be remembered. */
  readonly memory: Memory | undefined;
  openTransport(onNote: (note: string) => void): Promise<Transport>;
  /** Looks for the device after a failure. Throws if it is away, and throws `Displaced` if it has another name now. */
  relocate(): Promise<void>;
  /** A change that was not this program's own has met with `Displaced`. */
  readonly onDisplaced: () => void;
  readonly onNote: (note: string) => void;
  readonly onSent: ((batches: readonly Batch[]) => void) | undefined;
}

/** The words and notes that a guest's change has caused so far. */
interface GuestReport {
  readonly sent: (readonly Batch[])[];
  readonly notes: string[];
}

function errorForGuest(error: unknown): Reply['error'] {
  if (error instanceof ScdError) return { kind: error.kind, message: errorText(error), fix: error.fix };
  return { kind: 'device', message: errorText(error) };
}

/**
 * The role of the one program that has the device open. It owns the transport, the `Controller`, the memory and the
 * server. Its own `Connection` and the guests give it changes, and it applies them one at a time.
 *
 * An effect ends when its program says so, when its time is up, or when its program is gone.
 */
export class Holder {
  private readonly queue = new SerialQueue();
  /** The state until the device has been opened. From then on the controller has it. */
  private initial: BusState;
  private controller: Controller | undefined;
  private server: Server | undefined;
  /** Set while a guest's change is being applied. */
  private guestReport: GuestReport | undefined;
  private closing = false;
  private deviceFailed = false;
  private refreshedAt = -Infinity;
  private revision = 0;
  /** Wakes each `look` that waits for the next change. */
  private readonly changed = new Alarm();
  private expiryTimer: NodeJS.Timeout | undefined;

  constructor(private readonly options: HolderOptions) {
    this.initial = options.initial;
  }

  view(): View {
    const { desired, displays } = this.state;
    return {
      registers: this.controller?.transport.observe?.() ?? displays,
      modes: desired.base.map(({ mode }) => mode),
      levels: desired.base.map((base) => levelOf(base, desired)),
      covered: coveredAlerts(desired).map(({ owner, id }) => ({ owner, id })),
    };
  }

  /** Applies a change of this program's own. */
  apply(change: Change): Promise<void> {
    return this.queue.run(() => this.applyChange(this.ownerId, change));
  }

  use<T>(step: (controller: Controller) => Promise<T> | T): Promise<T> {
    return this.queue.run(() => this.withDevice((controller) => controller.withoutEffects(() => step(controller))));
  }

  /** Starts to accept guests. */
  async serve(): Promise<void> {
    const { lock, setup, folderIsShared, onNote } = this.options;
    if (this.server || !lock) return;
    const { Server } = await import('./ipc/server.js');
    this.server = new Server(lock, {
      setup,
      folderIsShared,
      answer: (request) => this.answer(request),
      onGuestJoined: () => this.shareMemory(),
      onGuestLeft: (ticket) => this.endEffectsOf(ticket),
    });
    try {
      await this.server.listen();
    } catch (error) {
      onNote(`No other program can share the display, since ${lock.queue.folder} takes no socket: ${errorText(error)}`);
      lock.announce({ claim: undefined });
    }
  }

  /** Puts back any of its files that was deleted. */
  upkeep(): void {
    if (this.closing) return;
    this.server?.keepFile();
    this.options.memory?.renew({ hasGuests: this.hasGuests });
  }

  /** Whether another program has had the device since this one last used it. */
  isOutdated(): boolean {
    return this.options.memory?.isOutdated() ?? false;
  }

  /** Closes the device, then releases the lock, and only then disconnects the guests, so that they find both free. */
  async close(): Promise<void> {
    this.closing = true;
    try {
      await this.queue.run(async () => this.controller?.transport.close());
    } finally {
      clearTimeout(this.expiryTimer);
      this.options.lock?.release();
      this.server?.close();
      this.changed.ring();
    }
  }

  private get ownerId(): string {
    return ownerIdOf(this.options.lock);
  }

  private get state(): BusState {
    return this.controller?.state ?? this.initial;
  }

  private get hasGuests(): boolean {
    return this.server !== undefined && this.server.guests().length > 0;
  }

  /** A guest may have to continue from this program's picture, so that must be stored where the guest can find it. */
  private shareMemory(): void {
    const { lock, memory } = this.options;
    if (lock?.verify()) memory?.renew({ hasGuests: true });
  }

  private async answer({ ticket, change }: Request): Promise<Reply | undefined> {
    if (ticket !== undefined && change.do !== 'look') return this.queue.run(() => this.applyForGuest(ticket, change));
    // A look is answered outside the queue, because a self-test can block the queue for minutes.
    if (change.do === 'look' && change.after === this.revision) await this.changed.wait(LOOK_WAIT_MS, { ref: false });
    return { sent: [], notes: [], ...this.view(), known: this.state.displays, revision: this.revision };
  }

  private async applyForGuest(ticket: string, change: Change): Promise<Reply | undefined> {
    if (this.closing) return undefined;
    const report: GuestReport = { sent: [], notes: [] };
    this.guestReport = report;
    try {
      await this.applyChange(ticket, change);
      return { ...report, ...this.view() };
    } catch (error) {
      if (!(error instanceof Displaced)) return { ...report, ...this.view(), error: errorForGuest(error) };
      this.options.onDisplaced();
      return undefined;
    } finally {
      this.guestReport = undefined;
    }
  }

  private async applyChange(owner: string, change: Change): Promise<void> {
    // This comes first, so that the effect is over even if the device is away just now.
    if (change.do === 'end') this.markOver((effect) => effect.owner === owner && effect.id === change.id);
    await this.withDevice(async (controller) => {
      const { desired } = controller;
      const effects = desired.effects.filter((effect) => !this.hasEnded(effect));
      const someEnded = effects.length < desired.effects.length;
      if (change.do === 'look' && !someEnded) return;
      const context = { owner, part: this.options.setup.part, now: now() };
      const { state, updates } = outcomeOf({ ...desired, effects }, change, context);
      await controller.apply(updates, state);
      if (change.do === 'refresh') await this.refresh(controller);
    });
  }

  private async refresh(controller: Controller): Promise<void> {
    if (now() - this.refreshedAt < MIN_REFRESH_MS) return;
    await controller.refresh();
    this.refreshedAt = now();
  }

  /** Runs a step with the device open, after checking that this program may still drive it. */
  private async withDevice<T>(step: (controller: Controller) => Promise<T>): Promise<T> {
    if (this.options.lock?.verify() === false) throw new Displaced();
    try {
      if (this.deviceFailed) await this.options.relocate();
      this.controller ??= await this.open();
      const result = await step(this.controller);
      this.deviceFailed = false;
      return result;
    } catch (error) {
      if (error instanceof ScdError && error.kind !== 'input') this.deviceFailed = true;
      throw error;
    } finally {
      this.scheduleExpiry();
    }
  }

  private async open(): Promise<Controller> {
    const { setup } = this.options;
    const onNote = (note: string): void => this.note(note);
    const transport = await this.options.openTransport(onNote);
    return new Controller(transport, this.initial, {
      part: setup.part,
      deviceLabel: setup.kind.deviceLabel,
      remember: (state) => this.remember(state),
      onNote,
      onSent: (batches) => this.reportSent(batches),
    });
  }

  private hasEnded(effect: Effect): boolean {
    const { lock } = this.options;
    if (isOverdue(effect, now())) return true;
    if (!lock || effect.owner === this.ownerId || this.server?.guests().includes(effect.owner)) return false;
    return lock.queue.find(effect.owner) === undefined;
  }

  private markOver(matches: (effect: Effect) => boolean): void {
    if (!this.state.desired.effects.some(matches)) return;
    const desired = withEffectsOver(this.state.desired, matches);
    if (this.controller) this.controller.amend(desired);
    else this.initial = { ...this.initial, desired };
  }

  private endEffectsOf(ticket: string): void {
    this.inBackground(async () => {
      const isItsOwn = ({ owner }: Effect): boolean => owner === ticket;
      if (!this.state.desired.effects.some(isItsOwn)) return;
      this.markOver(isItsOwn);
      await this.removeEndedEffects();
    });
  }

  /** Every change removes them first, so a change that does nothing else is enough. */
  private removeEndedEffects(): Promise<void> {
    return this.applyChange(this.ownerId, { do: 'look' });
  }

  private scheduleExpiry(): void {
    clearTimeout(this.expiryTimer);
    const due = smallest(this.state.desired.effects.flatMap(({ until }) => until ?? []));
    if (due === Infinity || this.closing) return;
    const wait = Math.max(Math.ceil(due - now()), this.deviceFailed ? EXPIRY_RETRY_MS : 1);
    this.expiryTimer = setTimeout(() => this.inBackground(() => this.removeEndedEffects()), wait);
    this.expiryTimer.unref();
  }

  /** Runs a step that no program waits for. If the device fails, the next change reports that. */
  private inBackground(step: () => Promise<void>): void {
    void this.queue.run(async () => {
      try {
        if (!this.closing) await step();
      } catch (error) {
        if (error instanceof Displaced) this.options.onDisplaced();
      }
    });
  }

  private note(note: string): void {
    if (this.guestReport) this.guestReport.notes.push(note);
    else this.options.onNote(note);
  }

  private reportSent(batches: readonly Batch[]): void {
    this.revision++;
    this.changed.ring();
    this.guestReport?.sent.push(batches);
    this.options.onSent?.(batches);
  }

  private remember(state: BusState): void {
    const { lock, memory } = this.options;
    // Without the lock, the file may already hold the next holder's picture.
    if (lock?.verify() === false) return;
    const failure = memory?.save(state, { hasGuests: this.hasGuests });
    if (failure) this.note(`${failure.message} ${failure.fix ?? ''}`);
  }
}
