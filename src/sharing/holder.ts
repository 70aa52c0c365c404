import { errorText, ScdError } from '../base/errors.js';
import { now } from '../base/time.js';
import { SerialQueue } from '../base/serial-queue.js';
import { FULL } from '../chip/instructions.js';
import { Driver, type KnownState } from '../driver/driver.js';
import type { Setup } from '../transports/kind.js';
import type { Batch, Transport } from '../transports/transport.js';
import type { Change, Reply, View } from './ipc/messages.js';
import { Layers, type Overlay } from './layers.js';
import type { Lock } from './lock/lock.js';
import type { Memory } from './state/store.js';
import type { Server } from './ipc/server.js';

/** A lone run saves its memory this often, so that it stays true without a write for every frame. */
const SAVE_INTERVAL_MS = 500;
/** However many writers ask for it, the whole picture is sent again no more often than this. */
const MIN_REFRESH_MS = 2000;
const SWEEP_MS = 100;

export interface Holding {
  readonly setup: Setup;
  readonly lock: Lock | undefined;
  readonly known: readonly KnownState[];
  readonly overlays: readonly Overlay[];
  readonly memory: Memory | undefined;
  /** Where the next holder looks, if its own memory may be elsewhere. */
  readonly relay: Memory | undefined;
  readonly defaultLevel: number | undefined;
  open(onNote: (note: string) => void): Promise<Transport>;
  readonly onNote: (note: string) => void;
  readonly onSent: ((batches: readonly Batch[]) => void) | undefined;
}

/** The program that has the device. It makes its own changes and the others', one at a time, and remembers them. */
export class Holder {
  private readonly queue = new SerialQueue();
  private layers: Layers | undefined;
  private server: Server | undefined;
  /** Gathers what comes of another program's change. */
  private reply: { sent: (readonly Batch[])[]; notes: string[] } | undefined;
  private closing = false;
  private refreshedAt = -Infinity;
  private savedAt = -Infinity;
  private savedOverlays: boolean;
  private pendingSave: NodeJS.Timeout | undefined;
  private sweeper: NodeJS.Timeout | undefined;

  constructor(private readonly holding: Holding) {
    this.savedOverlays = holding.overlays.length > 0;
  }

  view(): View {
    const { layers } = this;
    const known = layers?.driver.knownState() ?? this.holding.known;
    const modes = (layers?.beneath() ?? known).map(({ mode }) => mode);
    return { registers: layers?.driver.transport.observe?.() ?? known, modes };
  }

  /** Makes a change of this program's own. */
  apply(change: Change): Promise<void> {
    return this.inTurn((layers) => this.change(layers, this.holding.lock?.ticket.id ?? '', change));
  }

  use<T>(step: (driver: Driver) => Promise<T> | T): Promise<T> {
    return this.inTurn(async ({ driver }) => step(driver));
  }

  /** Lets the others in. `guarded` is as for `Server.listen`. */
  async serve(guarded: boolean): Promise<void> {
    const { lock, setup, onNote } = this.holding;
    if (this.server || !lock) return;
    this.server = new (await import('./ipc/server.js')).Server(lock, setup, {
      answer: (ticket, change) => this.answer(ticket, change),
      left: (ticket) => {
        this.sweep(({ owner }) => owner === ticket);
      },
    });
    await this.server.listen(guarded).catch((error: unknown) => {
      onNote(`No other program can share the display, since ${lock.queue.folder} takes no socket: ${errorText(error)}`);
      lock.announce({ reach: undefined });
    });
  }

  /** Lets go of the device and then of the lock, and only then of the guests, so that they find both free. */
  async close(): Promise<void> {
    this.closing = true;
    try {
      await this.queue.run(async () => {
        if (this.pendingSave) this.save();
        await this.layers?.driver.transport.close();
      });
    } finally {
      clearInterval(this.sweeper);
      this.holding.lock?.release();
      this.server?.close();
    }
  }

  private async answer(ticket: string, change: Change): Promise<Reply | undefined> {
    // Not in turn, which a self-test keeps for minutes.
    if (change.do === 'look') {
      const known = this.layers?.driver.knownState() ?? this.holding.known;
      return { sent: [], notes: [], ...this.view(), known };
    }
    return this.queue.run(async () => {
      if (this.closing) return undefined;
      const reply = (this.reply = { sent: [], notes: [] });
      try {
        await this.change(await this.opened(), ticket, change);
        return { ...reply, ...this.view() };
      } catch (error) {
        const { kind, fix } = error instanceof ScdError ? error : ({ kind: 'device', fix: undefined } as const);
        return { ...reply, ...this.view(), error: { kind, message: errorText(error), fix } };
      } finally {
        this.reply = undefined;
      }
    });
  }

  private inTurn<T>(step: (layers: Layers) => Promise<T>): Promise<T> {
    return this.queue.run(async () => step(await this.opened()));
  }

  /** A device that is away when it changes hands is tried again with each change. */
  private async opened(): Promise<Layers> {
    if (this.layers) return this.layers;
    const { setup, known, overlays, defaultLevel = FULL } = this.holding;
    const driver = new Driver(await this.holding.open(this.note), known, {
      part: setup.part,
      deviceLabel: setup.kind.deviceLabel,
      defaultLevel,
      onNote: this.note,
      onSent: (batches) => {
        this.saveSoon();
        this.reply?.sent.push(batches);
        this.holding.onSent?.(batches);
      },
    });
    const layers = (this.layers = new Layers(driver, overlays));
    await layers.drop(this.isOver);
    return layers;
  }

  private async change(layers: Layers, owner: string, change: Change): Promise<void> {
    const refreshes = change.do === 'refresh';
    if (refreshes && now() - this.refreshedAt < MIN_REFRESH_MS) return;
    try {
      await layers.apply(owner, change);
    } finally {
      if (layers.overlays.length > 0) this.sweeper ??= setInterval(this.sweep.bind(this), SWEEP_MS).unref();
    }
    if (refreshes) this.refreshedAt = now();
  }

  private readonly isOver = ({ owner, until }: Overlay): boolean =>
    now() > (until ?? Infinity) || this.holding.lock?.queue.lives(owner) === false;

  /** Ends the acts of programs that cannot end them. If that fails, the next change makes up for it. */
  private sweep(ended = this.isOver): void {
    const { layers } = this;
    if (layers?.overlays.length === 0) {
      clearInterval(this.sweeper);
      this.sweeper = undefined;
    }
    if (!this.closing && layers?.overlays.some(ended)) this.queue.run(() => layers.drop(ended)).catch(() => undefined);
  }

  private readonly note = (note: string): void => {
    if (this.reply) this.reply.notes.push(note);
    else this.holding.onNote(note);
  };

  /** Another may have to carry on from the memory at any moment, if there are guests or alerts. */
  private saveSoon(): void {
    const urgent = this.server?.hasGuests === true || this.savedOverlays || this.layers?.overlays.length !== 0;
    const wait = urgent ? 0 : this.savedAt + SAVE_INTERVAL_MS - now();
    if (wait <= 0) this.save();
    else this.pendingSave ??= setTimeout(this.save.bind(this), wait);
  }

  private save(): void {
    const { layers } = this;
    clearTimeout(this.pendingSave);
    this.pendingSave = undefined;
    this.savedAt = now();
    if (!layers) return;
    const beneath = layers.beneath();
    this.savedOverlays = layers.overlays.length > 0;
    if (this.server?.hasGuests) this.holding.relay?.save(beneath, layers.overlays);
    const failure = this.holding.memory?.save(beneath, layers.overlays);
    if (failure) this.note(`${failure.message} ${failure.fix ?? ''}`);
  }
}
