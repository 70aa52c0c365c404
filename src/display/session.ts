import { setMaxListeners } from 'node:events';
import { busyError, inputError, type ScdError } from '../base/errors.js';
import { smallest } from '../base/lists.js';
import { SerialQueue } from '../base/serial-queue.js';
import type { Mode, Registers } from '../chip/chip.js';
import { BLANK } from '../chip/glyph.js';
import { FULL, LEVELS } from '../chip/instructions.js';
import type { Controller } from '../driver/controller.js';
import type { CellLine } from '../driver/line.js';
import type { Frame } from '../graphics/frame.js';
import type { Region, Showing } from '../playback/options.js';
import type { EffectTag } from '../sharing/changes.js';
import { Connection } from '../sharing/connection.js';
import { overlap, type ClaimRequest } from '../sharing/lock/claims.js';
import type { Setup } from '../transports/kind.js';
import { abortWith } from './abort.js';
import { withoutRepeats } from './notes.js';
import type { DisplayOptions } from './options.js';
import { PendingControl } from './pending-control.js';

/** After a take, a program has this long to finish and close the display. Then it is closed for it. */
const HAND_OVER_MS = 3000;

const HIDDEN_BY = {
  'power-down':
    'The display is asleep, and stays asleep while another program runs on it. "scd wake" shows the picture.',
  'lamp-test': 'A lamp test goes on while another program runs on the display. "scd lamp-test off" shows the picture.',
};

/** A call that is still running after its turn in the queue, such as a scroll. */
export interface Job {
  /** The digits that it draws on. An alert has none, since it only covers them. */
  readonly digits: readonly number[];
  stop(): void;
  readonly done: Promise<void>;
}

/** What a call needs before it can start. */
export interface CallRequest extends ClaimRequest {
  /** It draws on these digits, so this program's older jobs there must end. */
  readonly replaces?: readonly number[];
}

/** What a call can use once it has started. */
export interface Call {
  readonly connection: Connection;
  /** Aborts with the call's own signal, and with the display's. */
  readonly signal: AbortSignal;
}

type Step = (call: Call) => Promise<void> | void;

/** The next of the part's levels. At either end of them, it gives the same level. */
function levelBeside(level: number, direction: 'up' | 'down'): number {
  // The levels are listed from the brightest.
  const step = direction === 'up' ? -1 : 1;
  return LEVELS[LEVELS.indexOf(level) + step] ?? level;
}

/**
 * One program's use of a display, from `openDisplay` to `close`. It owns the `Connection` and the running jobs. `Display`
 * gives it calls, and it starts them in order, each once its digits are granted and older jobs there have ended.
 */
export class Session {
  readonly jobs = new Set<Job>();
  /** Passes a note on to the `onNote` option, unless it has just been given. */
  readonly note: (note: string) => void;
  private readonly stopper = new AbortController();
  private readonly unlinkSignal: () => void;
  private readonly calls = new SerialQueue();
  private readonly pending: PendingControl;
  private connection: Connection | undefined;
  /** Set by `close`: the error for any later call. */
  private closedError: ScdError | undefined;
  private handOverTimer: NodeJS.Timeout | undefined;
  private effectCount = 0;

  constructor(
    readonly setup: Setup,
    readonly line: CellLine,
    readonly options: DisplayOptions,
  ) {
    this.note = withoutRepeats(options.onNote);
    this.pending = new PendingControl(options.brightness, options.defaultBrightness);
    // Each job listens to this signal, and Node would warn of a leak at the eleventh.
    setMaxListeners(0, this.signal);
    this.unlinkSignal = abortWith(this.stopper, options.signal);
  }

  get signal(): AbortSignal {
    return this.stopper.signal;
  }

  /** A lazy display is not opened until something is sent. */
  get wasOpened(): boolean {
    return this.connection !== undefined;
  }

  registers(): readonly Registers[] {
    return this.connection?.view()?.registers ?? [];
  }

  newEffectId(): number {
    this.effectCount++;
    return this.effectCount;
  }

  /** The request for drawing on some cells, or for an alert over them. */
  requestFor({ at, width, for: alertLength }: Region & Pick<Showing, 'for'>, cells: number): CallRequest {
    const isAlert = alertLength !== undefined;
    const digits = this.line.digits(at, cells);
    // `take` claims the whole line, unless a width is given.
    const toTake = width === undefined ? this.line.digits() : digits;
    const taken = this.options.take ? toTake : [];
    if (isAlert) return { digits: taken, over: digits };
    return { digits: [...digits, ...taken], replaces: digits };
  }

  /** Runs a step after all earlier calls have started. If `ownSignal` aborts first, it resolves without running it. */
  async call(request: CallRequest | Promise<CallRequest>, step: Step, ownSignal?: AbortSignal): Promise<void> {
    if (!ownSignal) return this.calls.run(() => this.start(request, step, this.signal));
    if (ownSignal.aborted) return;

    const either = new AbortController();
    const unlink = abortWith(either, this.signal, ownSignal);
    let hasStarted = false;
    const stepUnlessCancelled: Step = (call) => {
      hasStarted = true;
      return step(call);
    };
    const started = this.calls.run(() => this.start(request, stepUnlessCancelled, either.signal, ownSignal));
    let onAbort = (): void => undefined;
    const cancelled = new Promise<void>((resolve) => {
      onAbort = (): void => {
        if (!hasStarted) resolve();
      };
    });
    ownSignal.addEventListener('abort', onAbort);
    try {
      await Promise.race([started, cancelled]);
    } catch (error) {
      if (error !== ownSignal.reason) throw error;
    } finally {
      ownSignal.removeEventListener('abort', onAbort);
      unlink();
    }
  }

  /** Shows a frame on digits that have been granted. */
  async paint({ connection, signal }: Call, frame: Frame, at = 0, effect?: EffectTag): Promise<void> {
    const { pending } = this;
    const rows = this.line.patches(frame, at);
    if (effect?.ms !== undefined) {
      // An alert's mode and brightness end with it, so they stay pending for the base picture.
      await connection.send({ do: 'paint', rows, effect, mode: pending.pictureMode, level: pending.level }, signal);
      return;
    }
    // If cron has put a running clock to sleep for the night, a write beside the clock must not wake the display.
    const wouldWake = pending.modeToEnd === 'inherited' && pending.pictureMode === 'on';
    const keepsMode = wouldWake && connection.reservation.hasNeighbour();
    if (keepsMode) pending.modeToEnd = undefined;
    await pending.sendWith((control) => connection.send({ do: 'paint', rows, effect, ...control }, signal));
    if (!keepsMode) return;
    for (const mode of this.modes(connection)) if (mode !== 'on') this.note(HIDDEN_BY[mode]);
  }

  /** Sends the whole picture as it should be, whatever the displays hold. */
  repaint(): Promise<void> {
    const rows = this.line.patches([], 0);
    return this.call({}, ({ connection, signal }) => connection.send({ do: 'paint', rows }, signal));
  }

  setMode(mode: Mode, level?: number): Promise<void> {
    return this.call(this.requestFor({}, 0), (call) => this.sendMode(call, mode, level));
  }

  /** Moves one level from the one that was last asked for. */
  stepBrightness(direction: 'up' | 'down'): Promise<void> {
    return this.call(this.requestFor({}, 0), async (call) => {
      await call.connection.send({ do: 'look' }, call.signal);
      const view = call.connection.view();
      const levels = view?.levels ?? view?.registers.map(({ brightness }) => brightness ?? FULL) ?? [];
      const present = this.pending.level ?? smallest(this.addressed(levels));
      await this.sendMode(call, 'on', levelBeside(present, direction));
    });
  }

  /** Blanks some cells. It does not end a sleep. */
  clear(region: Region & Pick<Showing, 'signal'>, cells: number): Promise<void> {
    const digits = this.line.digits(region.at, cells);
    return this.call(this.requestFor(region, cells), (call) => this.blank(call, digits), region.signal);
  }

  /** Blanks the digits that this program has drawn on. With `wholeLine`, it blanks all if no other program uses any. */
  clearOwn(wholeLine: boolean): Promise<void> {
    return this.call({}, async (call) => {
      const { connection } = call;
      // With a signal that has aborted, the request fails at once instead of waiting for another program's digits.
      if (wholeLine)
        await connection.extend({ digits: this.line.digits() }, AbortSignal.abort()).catch(() => undefined);
      await this.blank(call, connection.reservation.claim.digits);
    });
  }

  /** Runs a step on the controller. No other program uses the display from then until this one's next call. */
  use(step: (controller: Controller) => Promise<void>, ownSignal?: AbortSignal): Promise<void> {
    const useController = ({ connection, signal }: Call): Promise<void> => {
      this.pending.modeToEnd = 'own';
      return connection.use(step, signal);
    };
    return this.call({ alone: true, replaces: this.line.digits() }, useController, ownSignal);
  }

  /** Stops the jobs, lets the calls that were already made finish, and releases the display. */
  close(error = inputError('The display is closed.', 'Call openDisplay again.')): Promise<void> {
    this.stopper.abort();
    this.unlinkSignal();
    clearTimeout(this.handOverTimer);
    return this.calls.run(async () => {
      if (this.closedError) return;
      this.closedError = error;
      await this.endJobs([...this.jobs]);
      await this.connection?.close();
    });
  }

  /** Waits for a call's digits, ends the older jobs there, and runs its step, unless `ownSignal` aborts on the way. */
  private async start(
    pendingRequest: CallRequest | Promise<CallRequest>,
    step: Step,
    signal: AbortSignal,
    ownSignal?: AbortSignal,
  ): Promise<void> {
    const isCancelled = (): boolean => ownSignal?.aborted === true;
    const request = await pendingRequest;
    if (isCancelled()) return;
    const connection = await this.connect(request, signal);
    if (isCancelled()) return;
    await this.endJobs([...this.jobs].filter(({ digits }) => overlap(digits, request.replaces ?? [])));
    if (isCancelled()) return;
    await step({ connection, signal });
  }

  private async endJobs(jobs: readonly Job[]): Promise<void> {
    for (const job of jobs) job.stop();
    await Promise.allSettled(jobs.map(({ done }) => done));
  }

  private async connect(request: ClaimRequest, signal: AbortSignal): Promise<Connection> {
    if (this.closedError) throw this.closedError;
    if (this.connection) {
      await this.connection.extend(request, signal);
      return this.connection;
    }
    const onTaken = (taker: string): void => this.handOver(taker);
    const options = { ...this.options, signal: this.signal, onNote: this.note, onTaken };
    const connection = await Connection.open(this.setup, options, request, signal);
    this.connection = connection;
    const hasPictureMode = this.modes(connection).every((mode) => mode === this.pending.pictureMode);
    if (hasPictureMode) this.pending.modeToEnd = undefined;
    return connection;
  }

  private handOver(taker: string): void {
    const taken = busyError(`The display was taken by ${taker}.`, 'Call openDisplay again.');
    this.handOverTimer = setTimeout(() => void this.close(taken).catch(() => undefined), HAND_OVER_MS);
    this.handOverTimer.unref();
    this.note(`Handing the display over to ${taker}.`);
    this.stopper.abort();
  }

  /** Of a list with an item for each wired display, the items of the displays that this program addresses. */
  private addressed<T>(items: readonly T[]): T[] {
    return items.filter((_, display) => this.line.displays.includes(display));
  }

  private modes(connection: Connection): Mode[] {
    return this.addressed(connection.view()?.modes ?? []);
  }

  private async sendMode({ connection, signal }: Call, mode: Mode, level = this.pending.level): Promise<void> {
    await connection.send({ do: 'set', displays: this.line.displays, mode, level }, signal);
    this.pending.recordMode(mode);
  }

  private async blank({ connection, signal }: Call, digits: readonly number[]): Promise<void> {
    const { line } = this;
    const { level } = this.pending;
    const frame = line.digits().map((digit) => (digits.includes(digit) ? BLANK : undefined));
    if (frame.every(Boolean)) await connection.send({ do: 'clear', displays: line.displays, level }, signal);
    else await connection.send({ do: 'paint', rows: line.patches(frame, 0), level }, signal);
    this.pending.level = undefined;
  }
}
