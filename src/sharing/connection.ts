import { rethrowAfter, ScdError } from '../base/errors.js';
import { SerialQueue } from '../base/serial-queue.js';
import { sleep } from '../base/time.js';
import type { Driver } from '../driver/driver.js';
import { emulator } from '../transports/emulator/kind.js';
import type { Setup } from '../transports/kind.js';
import type { Transport } from '../transports/transport.js';
import { Displaced, Holder } from './holder.js';
import { Client } from './ipc/client.js';
import type { Change, Reply, View } from './ipc/messages.js';
import { emptyClaim, extendClaim, overlap, type ClaimRequest, type DigitClaim } from './lock/claims.js';
import { Lock } from './lock/lock.js';
import type { Writer } from './lock/tickets.js';
import { ANSWER_MS, CLEAN_UP_MS, Deadline, DEFAULT_WAIT_SECONDS, FINISH_MS, POLL_MS } from './lock/waiting.js';
import { observe } from './observe.js';
import { Replay } from './replay.js';
import { foldersFor } from './state/folders.js';
import { locate, lockWarning, storesAt, type ConnectionOptions, type DeviceLocation } from './state/location.js';
import { defaultLevelOf } from './state/store.js';

interface Options extends ConnectionOptions {
  readonly onNote: (note: string) => void;
  readonly onTaken: (taker: string) => void;
}

/**
 * One program's link to a display. It owns that program's lock, and delivers its changes: to its own `Holder` if it is
 * first in the queue, and otherwise as a guest of the program that is. It changes role by itself. `Session` calls it.
 */
export class Connection {
  claim: DigitClaim;
  private readonly queue = new SerialQueue();
  private readonly replay = new Replay();
  private location: DeviceLocation | undefined;
  /** Where the device was before it came back under another name. Its stored state is still there. */
  private formerLocation: DeviceLocation | undefined;
  private lock: Lock | undefined;
  private holder: Holder | undefined;
  private client: Client | undefined;
  private trace: Transport | undefined;
  private lastReply: View | undefined;
  /** It runs long enough to serve guests, and to take over when the holder ends. */
  private isResident: boolean;
  private needsReplay = false;
  private isReconnecting = false;
  private closed = false;
  /** This program's saved brightness, until a holder has been told it. */
  private defaultLevel: number | null | undefined;

  private constructor(
    private readonly setup: Setup,
    private readonly options: Options,
    request: ClaimRequest,
  ) {
    this.claim = extendClaim(emptyClaim(setup), request);
    this.isResident = !options.brief;
    this.defaultLevel = defaultLevelOf(options.defaultBrightness);
  }

  /** Waits for the lock, and reaches the holder or becomes it. `signal` ends that wait. */
  static async open(setup: Setup, options: Options, request: ClaimRequest, signal: AbortSignal): Promise<Connection> {
    const connection = new Connection(setup, options, request);
    const opening = connection.acquireLock(signal).then(() => connection.send({ do: 'look' }, signal));
    await opening.catch(rethrowAfter(() => connection.close()));
    return connection;
  }

  /** What the displays held after the last change that this program knows of. */
  view(): View | undefined {
    return this.holder?.view() ?? this.lastReply;
  }

  /** A dry run and a program's own transport have no lock. */
  get isLocked(): boolean {
    return this.lock !== undefined;
  }

  /** Whether another long-running program draws on other digits. */
  hasNeighbour(): boolean {
    const { lock, claim: own } = this;
    const isNeighbour = ({ id, longRunning, claim }: Writer): boolean =>
      id !== lock?.ticket.id &&
      longRunning &&
      claim?.wiring === own.wiring &&
      claim.digits.length > 0 &&
      !overlap(claim.digits, own.digits);
    return lock?.queue.writers().some(isNeighbour) ?? false;
  }

  /** Waits until a request is granted, on top of the digits that this program has. Changes are delivered meanwhile. */
  async extend(request: ClaimRequest, signal: AbortSignal): Promise<void> {
    const claim = extendClaim(this.claim, request);
    if (claim === this.claim) return;
    // If the wait is long, this program may become the holder meanwhile, and must then serve the others.
    const timer = setTimeout(() => void this.stay(false).catch(() => undefined), POLL_MS);
    try {
      // If the lock was lost and acquired anew during the wait, the new one has to be extended too.
      for (let lock: Lock | undefined; lock !== this.lock;) {
        lock = this.lock;
        await lock?.extend(claim, { ...this.options, signal });
      }
    } finally {
      clearTimeout(timer);
    }
    this.claim = claim;
  }

  /** Says that this program will run for a while. `isLong`: so long that others should not queue for its digits. */
  async stay(isLong: boolean): Promise<void> {
    if (isLong) this.lock?.announce({ longRunning: true });
    this.isResident = true;
    await this.queue.run(async () => this.holder?.serve());
    this.reconnect();
  }

  /** Resolves when the holder has applied the change. `signal` ends a wait for a holder that does not answer. */
  send(change: Change, signal: AbortSignal): Promise<void> {
    return this.queue.run(async () => {
      // An alert that has ended must not be replayed, even if its end cannot be delivered.
      if (change.do === 'end') this.replay.record(change);
      const defaultLevel = change.do === 'look' ? undefined : this.defaultLevel;
      await this.deliver(defaultLevel === undefined ? change : { ...change, defaultLevel }, signal);
      if (change.do !== 'look') this.defaultLevel = undefined;
      this.replay.record(change);
    });
  }

  /** Runs a step on the driver. The claim must be `alone`, which makes this program the holder once the last one is gone. */
  use<T>(step: (driver: Driver) => Promise<T> | T, signal: AbortSignal): Promise<T> {
    return this.queue.run(async () => {
      do await this.deliver({ do: 'look' }, signal);
      while (!this.holder);
      this.replay.forgetPicture();
      return this.holder.use(step);
    });
  }

  close(): Promise<void> {
    this.closed = true;
    return this.queue.run(() => this.leave().finally(() => this.trace?.close()));
  }

  private async acquireLock(signal: AbortSignal): Promise<void> {
    const { setup, options, lock: lost } = this;
    const location = options.dryRun ? undefined : await locate(setup, options, true, this.location);
    if (!location) return;
    const makeFolder = (): string | undefined => foldersFor(location.device, options.stateDir, true).lock;
    const again = lost && { take: false, brief: !this.isResident };
    const request = { ...options, ...again, signal, claim: this.claim, id: lost?.ticket.id, makeFolder };
    const lock = await Lock.acquire(location.folders.lock, location.bus, request);
    if (this.location && this.location.bus !== location.bus) {
      this.formerLocation = this.location;
      this.replay.includeEveryDisplay(setup);
    }
    [this.location, this.lock] = [location, lock];
    const warning = lockWarning(location, lock !== undefined);
    if (warning) this.options.onNote(warning.join(' '));
    if (!lock) return;
    lock.events = {
      onTaken: this.options.onTaken,
      onRestored: () => (this.holder?.isOutdated() ? lock.release() : this.holder?.upkeep()),
      onUpkeep: () => {
        if (lock.verify()) this.holder?.upkeep();
        this.reconnect();
      },
    };
  }

  /** Gives up the role and the lock. */
  private async leave(): Promise<void> {
    const { holder } = this;
    this.lastReply = this.view();
    this.client?.close();
    this.holder = this.client = undefined;
    try {
      await holder?.close();
    } finally {
      this.lock?.release();
    }
  }

  /** If this program has lost its holder or its lock, finds them again without waiting for its next change. */
  private reconnect(isDisplaced = false): void {
    const isConnected = !isDisplaced && (this.holder ?? this.client) && this.lock?.verify() !== false;
    if (isConnected || !this.isResident || this.isReconnecting || this.closed) return;
    this.isReconnecting = true;
    this.queue
      .run(async () => {
        this.isReconnecting = false;
        // The time limit keeps this from blocking the queue. After a failure, the next upkeep or change tries again.
        if (!this.closed) await this.deliver({ do: 'look' }, AbortSignal.timeout(CLEAN_UP_MS));
      })
      .catch(() => undefined);
  }

  private async deliver(change: Change, signal: AbortSignal): Promise<void> {
    const deadline = new Deadline(this.options);
    const deliverAll = async (): Promise<boolean> => {
      for (const each of [...(this.needsReplay ? this.replay.changes() : []), change])
        if (!(await this.tryToDeliver(each, deadline, signal))) return false;
      return true;
    };
    while (!(await deliverAll())) this.needsReplay = true;
    this.needsReplay = false;
  }

  /** Returns false if the holder has changed, or is still to be found. */
  private async tryToDeliver(change: Change, deadline: Deadline, signal: AbortSignal): Promise<boolean> {
    try {
      if (this.lock?.verify() === false) throw new Displaced();
      if (this.holder) return await this.holder.apply(change).then(() => true);
      if (this.client) return await this.askHolder(this.client, change, deadline, signal);
      await this.findHolder(deadline, signal);
    } catch (error) {
      if (!(error instanceof Displaced)) throw error;
      this.needsReplay = true;
      await this.leave();
      await this.acquireLock(signal);
    }
    return false;
  }

  /** Connects to the holder if it is ready for guests, or becomes the holder if this program is first in the queue. */
  private async findHolder(deadline: Deadline, signal: AbortSignal): Promise<void> {
    const { lock } = this;
    const holder = lock?.findHolder();
    if (!lock || !holder) return this.becomeHolder();
    if (!deadline.checkHolder(holder, FINISH_MS, signal)) this.client = Client.connect(lock.queue.folder, holder);
    if (!this.client) await sleep(POLL_MS);
    else
      this.client.onLost = (): void => {
        this.client = undefined;
        this.needsReplay = true;
        this.reconnect();
      };
  }

  private async askHolder(client: Client, change: Change, deadline: Deadline, signal: AbortSignal): Promise<boolean> {
    // A `look` is answered at once. Any other change may have to wait for a slow device.
    const leastMs = change.do === 'look' ? ANSWER_MS : FINISH_MS;
    const check = (): boolean => deadline.checkHolder(client.holder, leastMs, signal);
    const forgetHolder = rethrowAfter(() => ([this.client, this.needsReplay] = [undefined, true]));
    const reply = await client.ask(change, this.lock?.ticket.id, check).catch(forgetHolder);
    if (reply) await this.receive(reply);
    else await sleep(POLL_MS);
    return reply !== undefined;
  }

  private async receive(reply: Reply): Promise<void> {
    this.lastReply = reply;
    const trace = await this.openTrace();
    reply.notes.forEach(this.options.onNote);
    for (const batches of reply.sent) {
      await trace?.send(batches);
      this.options.onSent?.(batches);
    }
    if (reply.error) throw new ScdError(reply.error.kind, reply.error.message, reply.error.fix);
  }

  private async becomeHolder(): Promise<void> {
    const { setup, options, location, formerLocation, lock, defaultLevel } = this;
    const isHandover = this.lastReply !== undefined;
    const [store, handoverStore] = location ? storesAt(location, setup) : [];
    const mayBeNewer = formerLocation ? [...storesAt(formerLocation, setup)] : [];
    if (handoverStore && (isHandover || (lock?.queue.list().length ?? 0) > 1)) mayBeNewer.push(handoverStore);
    const newest = mayBeNewer.reduce((a, b) => (a && b && b.savedAt > a.savedAt ? b : a), store);
    const initial = newest?.read(defaultLevel) ?? { ...(await observe(setup, options)).state, overlays: [] };
    let latest = location;
    const relocate = async (): Promise<void> => {
      if (!location || setup.kind.deviceLabel === undefined) return;
      latest = await locate(setup, options, true, location);
      if (latest?.bus !== location.bus) throw new Displaced();
    };
    this.holder = new Holder({
      setup,
      lock,
      folderIsShared: location?.folders.shared === true,
      initial,
      store,
      handoverStore,
      relocate,
      onDisplaced: () => this.reconnect(true),
      onNote: this.options.onNote,
      onSent: options.onSent,
      openTransport: async (onNote) => {
        // The device may have been unplugged and renamed since this program located it.
        if (isHandover) await relocate();
        const driver = await (options.dryRun ? emulator : setup.kind).driver();
        const { wait = DEFAULT_WAIT_SECONDS, signal } = options;
        const openOptions = { location: latest, known: initial.displays, onNote, wait, signal };
        const transport = await driver.open(setup, openOptions);
        const trace = await this.openTrace().catch(rethrowAfter(() => transport.close()));
        return trace ? (await import('../driver/trace.js')).traced(transport, trace) : transport;
      },
    });
    if (this.isResident) await this.holder.serve();
  }

  private async openTrace(): Promise<Transport | undefined> {
    const { trace: path, dryRun } = this.options;
    if (this.trace || path === undefined) return this.trace;
    const intended = !dryRun && !this.setup.kind.emulated;
    this.trace = (await import('../driver/trace.js')).openTrace(this.setup, path, intended);
    if (intended) this.options.onNote(`${path} holds the intended waveform, not a measurement.`);
    return this.trace;
  }
}
