import { range } from '../base/lists.js';
import { Chip, type Registers } from './chip.js';
import { clockCountFault, DECODER_MOVED, HELD_IN_RESET, timingFault, type Fault } from './faults.js';
import type { Part } from './parts.js';
import { ADDRESS, DATA, LOAD, RST, SDCLK, type Cascade, type Level } from './signals.js';
import { minimumNs, type TimingSymbol } from './timing.js';

export interface BusOptions extends Cascade {
  readonly part: Part;
  /** What each display holds at the start. Unknown if left out. */
  readonly registers?: readonly Registers[];
  /** How far a measured time may be from the true one, in ns: a capture's sample period. */
  readonly resolution?: number;
  readonly onWord?: (time: number, display: number, word: number) => void;
  readonly onReset?: (time: number) => void;
  readonly onFault: (time: number, fault: Fault) => void;
  /** A time that, at this resolution, may or may not be long enough. */
  readonly onDoubt?: (symbol: TimingSymbol) => void;
}

const NEVER = -Infinity;
const BYTES_KEPT = 16;

/** One display's serial input. */
class Receiver {
  shift = 0;
  clocks = 0;
  bytes: number[] = [];
  loadFell = NEVER;
  loadRose = NEVER;

  constructor(
    readonly index: number,
    readonly chip: Chip,
  ) {}
}

/** Displays on one bus, driven by pin edges in simulated time. Times are in ns. */
export class BusModel {
  readonly chips: readonly Chip[];
  private readonly receivers: readonly Receiver[];
  private selected: readonly Receiver[] = [];
  private readonly levels: (Level | undefined)[] = [];
  private readonly changedAt: number[] = [];
  private clockRose = NEVER;

  constructor(private readonly options: BusOptions) {
    this.chips = range(options.displays).map((index) => new Chip(options.part, options.registers?.[index]));
    this.receivers = this.chips.map((chip, index) => new Receiver(index, chip));
  }

  /** Whether some display's LOAD is low. */
  get loading(): boolean {
    return this.selected.length > 0;
  }

  /** A signal's first level is where it stood, not an edge. */
  set(time: number, signal: number, level: Level): void {
    const before = this.levels[signal];
    if (before === level) return;
    this.levels[signal] = level;
    const edge = before === undefined ? NEVER : time;
    if (signal === RST) this.resetMoved(time, level);
    else if (signal >= ADDRESS) this.selectionMoved(edge, signal);
    else if (this.loading && edge !== NEVER) {
      if (signal === DATA) this.atLeast('TDH', time, this.clockRose);
      else this.clockMoved(time, level);
    }
    this.changedAt[signal] = edge;
  }

  private atLeast(symbol: TimingSymbol, time: number, since = NEVER): void {
    const { part, resolution = 0, onFault, onDoubt } = this.options;
    const measured = time - since;
    const required = minimumNs(part, symbol);
    if (measured - resolution >= required) return;
    if (measured < required && measured + resolution <= required)
      onFault(time, timingFault(symbol, measured, required));
    else onDoubt?.(symbol);
  }

  private resetMoved(time: number, level: Level): void {
    if (level === 1) {
      this.atLeast('TRC', time, this.changedAt[RST]);
      return;
    }
    for (const chip of this.chips) chip.reset();
    this.options.onReset?.(time);
  }

  private clockMoved(time: number, level: Level): void {
    this.atLeast('TSDCW', time, this.changedAt[SDCLK]);
    if (level === 0) return;
    this.atLeast('TSDCLK', time, this.clockRose);
    this.atLeast('TDS', time, this.changedAt[DATA]);
    this.clockRose = time;
    for (const receiver of this.selected) {
      if (receiver.clocks === 0) this.atLeast('TLDS', time, receiver.loadFell);
      receiver.shift = (receiver.shift >> 1) | ((this.levels[DATA] ?? 0) << 7);
      if (++receiver.clocks % 8 === 0 && receiver.bytes.length < BYTES_KEPT) receiver.bytes.push(receiver.shift);
    }
  }

  private isSelected({ index }: Receiver): boolean {
    const { decoderLines } = this.options;
    if (decoderLines === 0) return this.levels[LOAD + index] === 0;
    let address = 0;
    for (let line = 0; line < decoderLines; line++) address |= (this.levels[ADDRESS + line] ?? 0) << line;
    return this.levels[LOAD] === 0 && address === index;
  }

  private selectionMoved(time: number, signal: number): void {
    if (signal < LOAD && this.levels[LOAD] === 0 && time !== NEVER) this.options.onFault(time, DECODER_MOVED);
    const before = this.selected;
    this.selected = this.receivers.filter((receiver) => this.isSelected(receiver));
    if (time === NEVER) return;
    for (const receiver of before) if (!this.selected.includes(receiver)) this.latch(time, receiver);
    for (const receiver of this.selected) {
      if (before.includes(receiver)) continue;
      this.atLeast('TBL', time, receiver.loadRose);
      this.atLeast('TWR', time, receiver.loadFell);
      receiver.loadFell = time;
    }
  }

  private latch(time: number, receiver: Receiver): void {
    const { onFault, onWord } = this.options;
    const { clocks, bytes, shift } = receiver;
    receiver.loadRose = time;
    receiver.clocks = 0;
    receiver.bytes = [];
    // A capture may begin in the middle of a word.
    if (clocks === 0 || (clocks < 8 && receiver.loadFell === NEVER)) return;
    if (clocks !== 8) onFault(time, clockCountFault(clocks, bytes));
    if (clocks < 8) return;
    onWord?.(time, receiver.index, shift);
    const fault = this.levels[RST] === 0 ? HELD_IN_RESET : receiver.chip.apply(shift);
    if (fault) onFault(time, fault);
  }
}
