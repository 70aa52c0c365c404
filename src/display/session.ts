import { inputError } from '../base/errors.js';
import { percentage } from '../base/numbers.js';
import { SerialQueue } from '../base/serial-queue.js';
import type { Mode, Registers } from '../chip/chip.js';
import { BLANK } from '../chip/glyph.js';
import { nearestLevel } from '../chip/instructions.js';
import type { Driver } from '../driver/driver.js';
import type { CellLine } from '../driver/line.js';
import type { Frame } from '../graphics/frame.js';
import type { Region } from '../playback/options.js';
import { Connection } from '../sharing/connection.js';
import type { Act, Change } from '../sharing/ipc/messages.js';
import type { Need } from '../sharing/lock/claims.js';
import type { Setup } from '../transports/kind.js';
import type { DisplayOptions } from './options.js';

/** Endless input must not grow the list of notes without end. */
const MAX_NOTES = 100;

const HIDDEN_BY = {
  'power-down': 'The display is asleep, and stays so while another program runs on it. "scd wake" shows the picture.',
  'lamp-test': 'A lamp test goes on while another program runs on the display. "scd lamp-test off" shows the picture.',
};

/** One program's part of a display. Each call waits for the earlier ones, claims the digits that it needs, and acts. */
export class Session {
  private readonly stopper = new AbortController();
  private readonly queue = new SerialQueue();
  private readonly notes = new Set<string>();
  private connection: Connection | undefined;
  private closed = false;
  /** The `brightness` option, until it has been sent. */
  private pendingLevel: number | undefined;
  /** A brightness of 0 keeps the display powered down while it is written. */
  private modeToShow: Mode = 'on';
  /** Whose mode the next picture ends: one that was there before this program, or its own. Any other lasts. */
  private wakesFrom: 'earlier' | 'own' | undefined = 'earlier';

  constructor(
    readonly setup: Setup,
    readonly line: CellLine,
    readonly options: DisplayOptions,
  ) {
    const brightness = options.brightness === undefined ? undefined : percentage('brightness', options.brightness);
    if ((brightness ?? options.defaultBrightness) === 0) this.modeToShow = 'power-down';
    else if (brightness !== undefined) this.pendingLevel = nearestLevel(brightness);
    if (options.signal?.aborted) this.stop();
    options.signal?.addEventListener('abort', this.stop);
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

  /** What it takes to draw on some cells, or over them. `take` stops all on the line, unless a width narrows it. */
  needOf({ at, width }: Region, cells: number, alert = false): Need {
    const digits = this.line.digits(at, cells);
    const taken = !this.options.take ? [] : width === undefined ? this.line.digits() : digits;
    return alert ? { digits: taken, over: digits } : { digits: [...digits, ...taken] };
  }

  /** Runs a step once the display is open and the need is met. */
  with<T>(need: Need, step: (connection: Connection) => Promise<T> | T): Promise<T> {
    return this.queue.run(async () => {
      if (this.closed) throw inputError('The display is closed.', 'Call openDisplay again.');
      await this.connection?.claim(need);
      return step((this.connection ??= await this.open(need)));
    });
  }

  paint(frame: Frame, region: Region, act?: Act): Promise<void> {
    const rows = this.line.patches(frame, region.at ?? 0);
    const alert = act?.ms !== undefined;
    return this.with(this.needOf(region, frame.length, alert), async (connection) => {
      const change = { do: 'paint', rows, level: this.pendingLevel, act } as const;
      if (alert) return connection.send({ ...change, mode: this.modeToShow });
      // Cron has darkened a running clock for the night, and a write beside it must not light it again.
      const defers = this.wakesFrom === 'earlier' && this.modeToShow === 'on' && connection.hasNeighbour();
      await connection.send({ ...change, mode: this.wakesFrom && !defers ? this.modeToShow : undefined });
      [this.wakesFrom, this.pendingLevel] = [undefined, undefined];
      for (const mode of defers ? this.modes(connection) : []) if (mode !== 'on') this.note(HIDDEN_BY[mode]);
    });
  }

  /** Sends the picture as it should be, whatever the displays hold. */
  repaint(): Promise<void> {
    return this.send({ do: 'paint', rows: this.line.patches([], 0) });
  }

  /** A change that needs no digit. */
  send(change: Change): Promise<void> {
    return this.with({}, (connection) => connection.send(change));
  }

  setMode(mode: Mode, level?: number): Promise<void> {
    return this.with(this.needOf({}, 0), async (connection) => {
      await connection.send({ do: 'set', displays: this.line.displays, mode, level: level ?? this.pendingLevel });
      if (mode === 'on') this.modeToShow = mode;
      [this.wakesFrom, this.pendingLevel] = [mode === 'on' ? undefined : 'own', undefined];
    });
  }

  /** Blanks some cells. It wakes nothing. */
  clear(region: Region, cells: number): Promise<void> {
    return this.with(this.needOf(region, cells), async (connection) => {
      await this.blank(connection, (cell) => cell >= (region.at ?? 0) && cell < (region.at ?? 0) + cells);
    });
  }

  /** Blanks what this program has drawn on: if it has no neighbour and `only` is not set, the whole line. */
  clearOwn(only: boolean): Promise<void> {
    return this.with({}, async (connection) => {
      const all = this.line.digits();
      if (!only && !connection.hasNeighbour()) await connection.claim({ digits: all });
      await this.blank(connection, (cell) => connection.reach.digits.includes(all[cell] ?? -1));
    });
  }

  /** Runs a step on the driver, with the display to itself. */
  use<T>(step: (driver: Driver) => Promise<T> | T): Promise<T> {
    return this.with({ digits: this.line.digits(), alone: true }, (connection) => {
      this.wakesFrom = 'own';
      return connection.use(step);
    });
  }

  close(): Promise<void> {
    this.options.signal?.removeEventListener('abort', this.stop);
    return this.queue.run(async () => {
      if (this.closed) return;
      this.closed = true;
      await this.connection?.close();
    });
  }

  readonly stop = (): void => {
    this.stopper.abort();
  };

  readonly note = (note: string): void => {
    if (this.notes.has(note) || this.notes.size >= MAX_NOTES) return;
    this.notes.add(note);
    this.options.onNote?.(note);
  };

  private async open(need: Need): Promise<Connection> {
    const connection = await Connection.open(this.setup, { ...this.options, signal: this.signal }, need, {
      onNote: this.note,
      onTaken: (taker) => {
        this.note(`Handing the display over to ${taker}.`);
        this.stop();
      },
      // If that fails, the next change tries again and reports it.
      onLost: () => void this.with({}, (open) => open.carryOn()).catch(() => undefined),
    });
    if (this.modes(connection).every((mode) => mode === this.modeToShow)) this.wakesFrom = undefined;
    return connection;
  }

  private modes(connection: Connection): Mode[] {
    return (connection.view()?.modes ?? []).filter((_, display) => this.line.displays.includes(display));
  }

  private async blank(connection: Connection, has: (cell: number) => boolean): Promise<void> {
    const { line, pendingLevel: level } = this;
    const frame = line.digits().map((_, cell) => (has(cell) ? BLANK : undefined));
    await connection.send(
      frame.every(Boolean)
        ? { do: 'clear', displays: line.displays, level }
        : { do: 'paint', rows: line.patches(frame, 0), level },
    );
    this.pendingLevel = undefined;
  }
}
