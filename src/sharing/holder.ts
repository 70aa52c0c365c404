import { errorText, ScdError } from '../base/errors.js';
import { smallest } from '../base/lists.js';
import { SerialQueue } from '../base/serial-queue.js';
import { Alarm, now } from '../base/time.js';
import { FULL } from '../chip/instructions.js';
import { Driver } from '../driver/driver.js';
import type { Setup } from '../transports/kind.js';
import type { Batch, Transport } from '../transports/transport.js';
import type { Change, Reply, View } from './ipc/messages.js';
import type { Server } from './ipc/server.js';
import { Layers, type Overlay } from './layers.js';
import type { Lock } from './lock/lock.js';
import type { StateStore, StoredState } from './state/store.js';

/** With no guest and no alert, the state is saved no more often than this, to spare the disk. */
const SAVE_INTERVAL_MS = 500;
/** However many programs ask for it, the whole picture is sent again no more often than this. */
const MIN_REFRESH_MS = 2000;
/** How long a `look` waits for the next change. */
const LOOK_WAIT_MS = 1000;

/** The program is no longer entitled to be the holder, and must queue for the lock again. Nothing was sent. */
export class Displaced extends Error {}

export interface HolderOptions {
  readonly setup: Setup;
  readonly lock: Lock | undefined;
  /** The lock's folder admits exactly the device's users. */
  readonly folderIsShared: boolean;
  readonly initial: StoredState;
  readonly store: StateStore | undefined;
  readonly handoverStore: StateStore | undefined;
  openTransport(onNote: (note: string) => void): Promise<Transport>;
  /** Looks for the device after a failure. Throws if it is away, and throws `Displaced` if it has another name now. */
  relocate(): Promise<void>;
  /** A guest's change has met with `Displaced`. */
  readonly onDisplaced: () => void;
  readonly onNote: (note: string) => void;
  readonly onSent: ((batches: readonly Batch[]) => void) | undefined;
}

/**
 * The role of the one program that has the device open. It owns the transport, the layers, the stored state and the
 * server. Its own `Connection` and the guests give it changes, and it applies them one at a time.
 */
export class Holder {
  private readonly queue = new SerialQueue();
  private layers: Layers | undefined;
  private server: Server | undefined;
  private defaultLevel: number | undefined;
  /** Collects the words and notes of a guest's change, while that is being applied. */
  private reply: { sent: (readonly Batch[])[]; notes: string[] } | undefined;
  private closing = false;
  private deviceFailed = false;
  private refreshedAt = -Infinity;
  private revision = 0;
  /** Wakes each `look` that waits for the next change. */
  private readonly changed = new Alarm();
  private savedAt = -Infinity;
  private savedOverlays: boolean;
  private saveTimer: NodeJS.Timeout | undefined;
  private expiryTimer: NodeJS.Timeout | undefined;

  constructor(private readonly options: HolderOptions) {
    this.defaultLevel = options.initial.defaultLevel;
    this.savedOverlays = options.initial.overlays.length > 0;
  }

  view(): View {
    const { layers } = this;
    const known = layers?.driver.knownState() ?? this.options.initial.displays;
    const modes = (layers?.base() ?? known).map(({ mode }) => mode);
    return { registers: layers?.driver.transport.observe?.() ?? known, modes };
  }

  /** Applies a change of this program's own. */
  apply(change: Change): Promise<void> {
    const owner = this.options.lock?.ticket.id ?? '';
    return this.queue.run(() => this.withDevice((layers) => this.applyChange(layers, owner, change)));
  }

  use<T>(step: (driver: Driver) => Promise<T> | T): Promise<T> {
    return this.queue.run(() => this.withDevice(async ({ driver }) => step(driver)));
  }

  /** Starts to accept guests. */
  async serve(): Promise<void> {
    const { lock, setup, folderIsShared, onNote } = this.options;
    if (this.server || !lock) return;
    this.server = new (await import('./ipc/server.js')).Server(lock, setup, folderIsShared, {
      answer: (ticket, change) => this.answer(ticket, change),
      onGuestLeft: (ticket) => this.endEffects(({ owner }) => owner === ticket),
    });
    await this.server.listen().catch((error: unknown) => {
      onNote(`No other program can share the display, since ${lock.queue.folder} takes no socket: ${errorText(error)}`);
      lock.announce({ claim: undefined });
    });
  }

  /** Puts back any of its files that was deleted, and ends the effects of programs that have died. */
  upkeep(): void {
    if (this.closing) return;
    this.server?.keepFile();
    if (this.savedAt > -Infinity && this.options.store?.keepFile() === false) this.save();
    this.endEffects(this.isAbandoned);
  }

  /** Whether another program has saved a picture since this one did, which it can while this one's ticket is missing. */
  isOutdated(): boolean {
    return this.options.store?.wasWrittenByAnother() ?? false;
  }

  /** Closes the device, then releases the lock, and only then disconnects the guests, so that they find both free. */
  async close(): Promise<void> {
    this.closing = true;
    try {
      await this.queue.run(async () => {
        if (this.saveTimer) this.save();
        await this.layers?.driver.transport.close();
      });
    } finally {
      clearTimeout(this.expiryTimer);
      this.options.lock?.release();
      this.server?.close();
      this.changed.ring();
    }
  }

  private async answer(ticket: string, change: Change): Promise<Reply | undefined> {
    // Answered outside the queue, because a self-test can block the queue for minutes.
    if (change.do === 'look') {
      if (change.after === this.revision) await this.changed.wait(LOOK_WAIT_MS, { ref: false });
      const known = this.layers?.driver.knownState() ?? this.options.initial.displays;
      return { sent: [], notes: [], ...this.view(), known, revision: this.revision };
    }
    return this.queue.run(async () => {
      if (this.closing) return undefined;
      const reply = (this.reply = { sent: [], notes: [] });
      try {
        await this.withDevice((layers) => this.applyChange(layers, ticket, change));
        return { ...reply, ...this.view() };
      } catch (error) {
        if (error instanceof Displaced) {
          this.options.onDisplaced();
          return undefined;
        }
        const { kind, fix } = error instanceof ScdError ? error : ({ kind: 'device', fix: undefined } as const);
        return { ...reply, ...this.view(), error: { kind, message: errorText(error), fix } };
      } finally {
        this.reply = undefined;
      }
    });
  }

  /** Runs a step with the device open, after checking that this program may still drive it. */
  private async withDevice<T>(step: (layers: Layers) => Promise<T>): Promise<T> {
    if (this.options.lock?.verify() === false) throw new Displaced();
    if (this.deviceFailed) await this.options.relocate();
    try {
      const result = await step(this.layers ?? (await this.open()));
      this.deviceFailed = false;
      return result;
    } catch (error) {
      this.deviceFailed ||= error instanceof ScdError && error.kind !== 'input';
      throw error;
    } finally {
      this.scheduleExpiry();
    }
  }

  private async open(): Promise<Layers> {
    const { setup, initial } = this.options;
    const driver = new Driver(await this.options.openTransport(this.note), initial.displays, {
      part: setup.part,
      deviceLabel: setup.kind.deviceLabel,
      defaultLevel: () => this.defaultLevel ?? FULL,
      onNote: this.note,
      onSent: (batches) => {
        this.revision++;
        this.changed.ring();
        this.reply?.sent.push(batches);
        try {
          this.options.onSent?.(batches);
        } finally {
          this.saveSoon();
        }
      },
    });
    const layers = (this.layers = new Layers(driver, initial.overlays));
    await layers.endEffects(this.isAbandoned);
    return layers;
  }

  private async applyChange(layers: Layers, owner: string, change: Change): Promise<void> {
    const { defaultLevel } = change;
    if (defaultLevel !== undefined && (defaultLevel ?? undefined) !== this.defaultLevel) {
      this.defaultLevel = defaultLevel ?? undefined;
      if (defaultLevel !== null) layers.forgetLevels();
    }
    const isRefresh = change.do === 'refresh';
    if (isRefresh && now() - this.refreshedAt < MIN_REFRESH_MS) return;
    await layers.apply(owner, change);
    if (isRefresh) this.refreshedAt = now();
  }

  private readonly isAbandoned = ({ owner, until }: Overlay): boolean =>
    now() >= (until ?? Infinity) ||
    (this.options.lock !== undefined && !this.server?.guests().includes(owner) && !this.options.lock.queue.find(owner));

  /** Ends effects on behalf of their programs. If the device fails now, the next change shows the result. */
  private endEffects(hasEnded: (overlay: Overlay) => boolean): void {
    if (this.closing || !this.layers?.overlays.some(hasEnded)) return;
    const { layers } = this;
    layers.overlays = layers.overlays.filter((overlay) => !hasEnded(overlay));
    this.queue.run(() => this.withDevice(() => layers.endEffects(() => false))).catch(() => undefined);
  }

  private scheduleExpiry(): void {
    clearTimeout(this.expiryTimer);
    const due = smallest(this.layers?.overlays.flatMap(({ until }) => until ?? []) ?? []);
    // A timer can fire up to a millisecond early. If it does, `upkeep` ends the alert instead.
    if (due < Infinity) this.expiryTimer = setTimeout(() => this.endEffects(this.isAbandoned), due - now() + 2).unref();
  }

  private readonly note = (note: string): void => {
    if (this.reply) this.reply.notes.push(note);
    else this.options.onNote(note);
  };

  private get hasGuests(): boolean {
    return (this.server?.guests().length ?? 0) > 0;
  }

  /** With guests or alerts it saves at once, because another program may have to continue from the file at any moment. */
  private saveSoon(): void {
    const isUrgent = this.hasGuests || this.savedOverlays || this.layers?.overlays.length !== 0;
    const wait = isUrgent ? 0 : this.savedAt + SAVE_INTERVAL_MS - now();
    if (wait <= 0) this.save();
    else this.saveTimer ??= setTimeout(() => this.save(), wait);
  }

  private save(): void {
    const { layers, defaultLevel } = this;
    const { lock, store, handoverStore } = this.options;
    clearTimeout(this.saveTimer);
    this.saveTimer = undefined;
    this.savedAt = now();
    // Without the lock, the file may already hold the next holder's picture.
    if (!layers || lock?.verify() === false) return;
    const state = { displays: layers.base(), overlays: layers.overlays, defaultLevel };
    this.savedOverlays = layers.overlays.length > 0;
    if (this.hasGuests) handoverStore?.save(state);
    const failure = store?.save(state);
    if (failure) this.note(`${failure.message} ${failure.fix ?? ''}`);
  }
}
