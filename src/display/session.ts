import { setMaxListeners } from 'node:events';
import { busyError, inputError, ScdError } from '../base/errors.js';
import { percentage } from '../base/numbers.js';
import { SerialQueue } from '../base/serial-queue.js';
import type { Mode, Registers } from '../chip/chip.js';
import { BLANK } from '../chip/glyph.js';
import { nearestLevel } from '../chip/instructions.js';
import type { Driver } from '../driver/driver.js';
import type { CellLine } from '../driver/line.js';
import type { Frame } from '../graphics/frame.js';
import type { Region, Showing } from '../playback/options.js';
import { Connection } from '../sharing/connection.js';
import type { Effect } from '../sharing/ipc/messages.js';
import { overlap, type ClaimRequest } from '../sharing/lock/claims.js';
import type { Setup } from '../transports/kind.js';
import type { DisplayOptions } from './options.js';

/** A note is not repeated while it is among this many recent ones. Endless input must not grow the list without end. */
const RECENT_NOTES = 100;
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

/** Makes a controller abort when any of the signals does. Returns the function that removes its listeners. */
export function abortWith(controller: AbortController, ...signals: (AbortSignal | undefined)[]): () => void {
  const abort = (): void => controller.abort(signals.find((signal) => signal?.aborted)?.reason);
  if (signals.some((signal) => signal?.aborted)) abort();
  for (const signal of signals) signal?.addEventListener('abort', abort);
  return () => signals.forEach((signal) => signal?.removeEventListener('abort', abort));
}

/**
 * One program's use of a display, from `openDisplay` to `close`. It owns the `Connection` and the running jobs. `Display`
 * gives it calls, and it starts them in order, each once its digits are granted and older jobs there have ended.
 */
export class Session {
  readonly jobs = new Set<Job>();
  private readonly stopper = new AbortController();
  private readonly unlinkSignal: () => void;
  private readonly calls = new SerialQueue();
  private readonly recentNotes = new Set<string>();
  private connection: Connection | undefined;
  /** Set by `close`: the error for any later call. */
  private closedError: ScdError | undefined;
  private handOverTimer: NodeJS.Timeout | undefined;
  /** The `brightness` option, until it has been sent. */
  private pendingLevel: number | undefined;
  /** The mode in which pictures are shown. A brightness of 0 keeps the display powered down while it is written. */
  private pictureMode: Mode = 'on';
  /**
   * A picture ends a sleep or a lamp test only if that was there before this program started, or if this program asked
   * for it. This says which of the two the next picture would end, if either.
   */
  private modeToEnd: 'inherited' | 'own' | undefined = 'inherited';

  constructor(
    readonly setup: Setup,
    readonly line: CellLine,
    readonly options: DisplayOptions,
  ) {
    const brightness = options.brightness === undefined ? undefined : percentage('brightness', options.brightness);
    if ((brightness ?? options.defaultBrightness) === 0) this.pictureMode = 'power-down';
    else if (brightness !== undefined) this.pendingLevel = nearestLevel(brightness);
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

  /** The request for drawing on some cells, or for an alert over them. `take` claims the whole line, unless a width is given. */
  requestFor({ at, width }: Region, cells: number, isAlert = false): CallRequest {
    const digits = this.line.digits(at, cells);
    const taken = !this.options.take ? [] : width === undefined ? this.line.digits() : digits;
    return isAlert ? { digits: taken, over: digits } : { digits: [...digits, ...taken], replaces: digits };
  }

  /** Runs a step after all earlier calls have started. If `ownSignal` aborts first, it resolves without running it. */
  call(
    pendingRequest: CallRequest | Promise<CallRequest>,
    step: (call: Call) => Promise<void> | void,
    ownSignal?: AbortSignal,
  ): Promise<void> {
    return new Promise((resolve, reject) => {
      const cancel = (): void => resolve();
      if (ownSignal?.aborted) cancel();
      else ownSignal?.addEventListener('abort', cancel);
      const run = async (): Promise<void> => {
        const either = ownSignal && new AbortController();
        const unlink = either && abortWith(either, this.signal, ownSignal);
        const signal = either?.signal ?? this.signal;
        try {
          const request = await pendingRequest;
          const connection = ownSignal?.aborted ? undefined : await this.connect(request, signal);
          ownSignal?.removeEventListener('abort', cancel);
          if (!connection || ownSignal?.aborted) return;
          await this.endJobs(({ digits }) => overlap(digits, request.replaces ?? []));
          await step({ connection, signal });
        } catch (error) {
          if (!ownSignal?.aborted || error !== signal.reason) throw error;
        } finally {
          ownSignal?.removeEventListener('abort', cancel);
          unlink?.();
        }
      };
      this.calls.run(run).then(resolve, reject);
    });
  }

  /** Shows a frame on digits that have been granted. */
  async paint({ connection, signal }: Call, frame: Frame, at = 0, effect?: Effect): Promise<void> {
    const { modeToEnd, pendingLevel: level, pictureMode } = this;
    const change = { do: 'paint', rows: this.line.patches(frame, at), level, act: effect } as const;
    if (effect?.ms !== undefined) return connection.send({ ...change, mode: pictureMode }, signal);
    // If cron has put a running clock to sleep for the night, a write beside the clock must not wake the display.
    const keepsMode = modeToEnd === 'inherited' && pictureMode === 'on' && connection.hasNeighbour();
    [this.modeToEnd, this.pendingLevel] = [undefined, undefined];
    try {
      await connection.send({ ...change, mode: modeToEnd && !keepsMode ? pictureMode : undefined }, signal);
    } catch (error) {
      this.modeToEnd ??= modeToEnd;
      this.pendingLevel ??= level;
      throw error;
    }
    for (const mode of keepsMode ? this.modes(connection) : []) if (mode !== 'on') this.note(HIDDEN_BY[mode]);
  }

  /** Sends the whole picture as it should be, whatever the displays hold. */
  repaint(): Promise<void> {
    const rows = this.line.patches([], 0);
    return this.call({}, ({ connection, signal }) => connection.send({ do: 'paint', rows }, signal));
  }

  setMode(mode: Mode, level?: number): Promise<void> {
    return this.call(this.requestFor({}, 0), async ({ connection, signal }) => {
      const { displays } = this.line;
      await connection.send({ do: 'set', displays, mode, level: level ?? this.pendingLevel }, signal);
      if (mode === 'on') this.pictureMode = mode;
      [this.modeToEnd, this.pendingLevel] = [mode === 'on' ? undefined : 'own', undefined];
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
      await this.blank(call, connection.claim.digits);
    });
  }

  /** Runs a step on the driver, while no other program uses the display. */
  use(step: (driver: Driver) => Promise<void>, ownSignal?: AbortSignal): Promise<void> {
    const digits = this.line.digits();
    const useDriver = ({ connection, signal }: Call): Promise<void> => {
      this.modeToEnd = 'own';
      return connection.use(step, signal);
    };
    return this.call({ digits, alone: true, replaces: digits }, useDriver, ownSignal);
  }

  /** Stops the jobs, lets the calls that were already made finish, and releases the display. */
  close(error = inputError('The display is closed.', 'Call openDisplay again.')): Promise<void> {
    this.stopper.abort();
    this.unlinkSignal();
    clearTimeout(this.handOverTimer);
    return this.calls.run(async () => {
      if (this.closedError) return;
      this.closedError = error;
      await this.endJobs(() => true);
      await this.connection?.close();
    });
  }

  readonly note = (note: string): void => {
    const notes = this.recentNotes;
    const isNew = !notes.delete(note);
    const [oldest = ''] = notes.add(note);
    if (notes.size > RECENT_NOTES) notes.delete(oldest);
    if (isNew) this.options.onNote?.(note);
  };

  private async endJobs(matches: (job: Job) => boolean): Promise<void> {
    const ending = [...this.jobs].filter(matches);
    for (const job of ending) job.stop();
    await Promise.allSettled(ending.map(({ done }) => done));
  }

  private async connect(request: ClaimRequest, signal: AbortSignal): Promise<Connection> {
    if (this.closedError) throw this.closedError;
    if (this.connection) {
      await this.connection.extend(request, signal);
      return this.connection;
    }
    const options = { ...this.options, signal: this.signal, onNote: this.note, onTaken: this.handOver.bind(this) };
    const connection = await Connection.open(this.setup, options, request, signal);
    if (this.modes(connection).every((mode) => mode === this.pictureMode)) this.modeToEnd = undefined;
    return (this.connection = connection);
  }

  private handOver(taker: string): void {
    const taken = busyError(`The display was taken by ${taker}.`, 'Call openDisplay again.');
    this.handOverTimer = setTimeout(() => void this.close(taken).catch(() => undefined), HAND_OVER_MS).unref();
    this.note(`Handing the display over to ${taker}.`);
    this.stopper.abort();
  }

  private modes(connection: Connection): Mode[] {
    return (connection.view()?.modes ?? []).filter((_, display) => this.line.displays.includes(display));
  }

  private async blank({ connection, signal }: Call, digits: readonly number[]): Promise<void> {
    const { line, pendingLevel: level } = this;
    const frame = line.digits().map((digit) => (digits.includes(digit) ? BLANK : undefined));
    if (frame.every(Boolean)) await connection.send({ do: 'clear', displays: line.displays, level }, signal);
    else await connection.send({ do: 'paint', rows: line.patches(frame, 0), level }, signal);
    this.pendingLevel = undefined;
  }
}
