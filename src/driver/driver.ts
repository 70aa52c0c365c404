import { rethrowAfter } from '../base/errors.js';
import { itemAt } from '../base/lists.js';
import { clockRuleFault, needsStandby, physicalState, sharesClock, STANDBY_WORDS } from '../chip/cascade.js';
import { Chip, controlWord, knownRows, type Mode, type Registers } from '../chip/chip.js';
import { litIn } from '../chip/glyph.js';
import { CLEAR, decodeWord, FULL, RESET_WORDS, SAFE } from '../chip/instructions.js';
import type { Part } from '../chip/parts.js';
import { despiteRestarts, type Batch, type Transport } from '../transports/transport.js';
import { encodeChange, encodeRepeat, encodeRestore, encodeWhole, FULL_WORD, inClockOrder } from './encoder.js';
import type { RawPiece } from './raw.js';

/** What one display was last told to show. This is what is stored between runs. */
export interface KnownState extends Registers {
  /** The brightness that was last asked for. The one in force may be lower, to keep the LED limit. */
  readonly asked: number | null;
}

/** What one display should do next. What is left out stays as it is. */
export interface Update {
  readonly rows?: readonly number[] | 'clear' | undefined;
  readonly mode?: Mode | undefined;
  readonly asked?: number | null | undefined;
}

export interface DriverOptions {
  readonly part: Part;
  /** What an error calls the device if it keeps restarting, such as "bridge". */
  readonly deviceLabel: string | undefined;
  /** The brightness for a display that was never asked for one. */
  readonly defaultLevel: () => number;
  readonly onNote: (note: string) => void;
  readonly onSent: (batches: readonly Batch[]) => void;
}

interface State {
  readonly chips: readonly Chip[];
  /** Display 0's logical state, while the part itself is in standby and so does not hold it. */
  readonly sleeping: Chip | undefined;
  readonly asked: readonly (number | null)[];
}

/** Copies of the displays, as they will be once the batches have arrived. */
const afterBatches = (chips: readonly Chip[], batches: readonly Batch[]): Chip[] =>
  batches.reduce((after, { display, words }) => after.with(display, itemAt(after, display).after(words)), [...chips]);

/**
 * Turns requested updates into the fewest words that keep the LED limit and the clock rule, and sends them.
 * It owns the record of what each display holds. The program that has the device makes one, and everything that draws
 * goes through it. Calls must not overlap.
 */
export class Driver {
  private state: State;
  /** The displays whose every dot this run has set. Only these get just the changes: the others may have lost power. */
  private readonly painted = new Set<number>();
  /** The displays that `refresh` repaints: all that this run has painted, even if a send has failed since. */
  private readonly drawnOn = new Set<number>();
  /** Display 0 of a cascade may not hold what `chips` says, so the next send sets it again before it relies on its clock. */
  private masterInDoubt: boolean;

  constructor(
    readonly transport: Transport,
    known: readonly KnownState[],
    private readonly options: DriverOptions,
  ) {
    const { part } = options;
    const sleeping = needsStandby(part, known) ? new Chip(part, known[0]) : undefined;
    this.state = { chips: physicalState(part, known), sleeping, asked: known.map(({ asked }) => asked) };
    // An older scd, or a forced `raw`, stores the same state with display 0 really powered down.
    this.masterInDoubt = sleeping !== undefined;
  }

  /** What the parts physically hold. */
  get chips(): readonly Chip[] {
    return this.state.chips;
  }

  /** The logical state, in which a display 0 that is in standby is powered down and has its picture. */
  knownState(): KnownState[] {
    return this.logical.map(({ rows, address, brightness, mode }, display) => {
      const asked = this.state.asked[display] ?? null;
      return { rows, address, brightness, mode, asked };
    });
  }

  /**
   * Takes one update for each display. A display with none is left alone, unless it must be dimmed with the others.
   * `dimAhead` says that a picture over the LED limit may follow, so that the brightness is lowered already.
   */
  async apply(updates: readonly (Update | undefined)[], dimAhead = false): Promise<void> {
    const asked = this.state.asked.map((level, display) => {
      const { asked: requested = level } = updates[display] ?? {};
      return requested;
    });
    const controls = this.controlWords(updates, asked, dimAhead);
    const painted: number[] = [];
    const words = this.logical.map((chip, display) => {
      const update = updates[display];
      const control = itemAt(controls, display);
      if (!update && (chip.control === null || chip.control === control)) return [];
      // 100 % is safe only over dots that this run has set.
      const rows = update?.rows ?? (control === FULL_WORD && !this.painted.has(display) ? knownRows(chip) : undefined);
      if (!rows) return [control];
      painted.push(display);
      if (rows === 'clear') return [CLEAR, control];
      return this.painted.has(display) ? encodeChange(chip, rows, control) : encodeWhole(chip.part, rows, control);
    });
    await this.sendLogical(words, asked);
    for (const display of painted) for (const set of [this.painted, this.drawnOn]) set.add(display);
  }

  /**
   * Sends words as they are, unchecked. If display 0 is in standby, words for it also act on its logical state, and
   * after the last piece the part is brought to that state: so a word that wakes it brings its picture back.
   */
  async sendRaw(pieces: readonly RawPiece[]): Promise<void> {
    if (this.masterInDoubt) await this.sendLogical([]);
    const batches = pieces.flatMap(({ display, words }) => (words.length > 0 ? { display, words } : []));
    const asked = [...this.state.asked];
    let { sleeping } = this.state;
    for (const { display, words } of batches) {
      if (display === 0) sleeping = sleeping?.after(words);
      for (const word of words) {
        const instruction = decodeWord(this.options.part, word);
        if (instruction.kind === 'brightness') asked[display] = instruction.percent;
      }
    }
    await this.deliver(batches, { chips: afterBatches(this.chips, batches), sleeping, asked });
    // Only forced words can break the clock rule, and those are left in force.
    if (sleeping && !pieces.at(-1)?.hasMore && !clockRuleFault(this.chips)) await this.apply([{}]);
  }

  /** Makes displays blank and sets 100 %: all of them by a pulse on RST, or the listed ones by words. */
  async reset(displays: readonly number[] | 'pin'): Promise<void> {
    const isReset = (display: number): boolean => displays === 'pin' || displays.includes(display);
    const asked = this.state.asked.map((level, display) => (isReset(display) ? null : level));
    const words = this.chips.map((_, display) => (isReset(display) ? RESET_WORDS : []));
    if (displays !== 'pin') return this.sendLogical(words, asked);
    const chips = this.chips.map((chip) => chip.after(RESET_WORDS));
    await this.deliver('reset', { chips, sleeping: undefined, asked });
  }

  /** Sends the whole picture again, which repairs what noise or a dip in the power has done to it. */
  async refresh(): Promise<void> {
    if (this.drawnOn.size === 0) return;
    if (this.state.sleeping) this.masterInDoubt = true;
    await this.sendLogical(
      this.logical.map((chip, display) =>
        this.drawnOn.has(display) ? (this.painted.has(display) ? encodeRepeat : encodeRestore)(chip) : [],
      ),
    );
    for (const display of this.drawnOn) this.painted.add(display);
  }

  /** Goes back to an earlier `knownState()`, whatever the displays hold now. */
  async restore(known: readonly KnownState[]): Promise<void> {
    this.distrustDisplays();
    await this.apply(known.map(({ mode, asked, rows }) => ({ rows: knownRows({ rows }), mode, asked })));
  }

  private get logical(): readonly Chip[] {
    const { chips, sleeping } = this.state;
    return sleeping ? chips.with(0, sleeping) : chips;
  }

  private distrustDisplays(): void {
    this.painted.clear();
    this.masterInDoubt = this.chips.length > 1 && sharesClock(this.options.part);
  }

  /** If one display's picture is over the LED limit, every display at 100 % is dimmed, so that the line looks even. */
  private controlWords(updates: readonly (Update | undefined)[], asked: State['asked'], dimAhead: boolean): number[] {
    const { part, defaultLevel, onNote } = this.options;
    const wanted = this.logical.map((chip, display) => {
      const { rows, mode = chip.mode } = updates[display] ?? {};
      const level = asked[display] ?? defaultLevel();
      return { mode, level, lit: rows === 'clear' ? 0 : rows ? litIn(rows) : chip.lit };
    });
    const dims = wanted.some(
      ({ mode, level, lit }) => mode === 'on' && level === FULL && (dimAhead || lit > part.ledLimit),
    );
    if (dims) onNote(`Shown at ${SAFE} %: the ${part.number} allows at most ${part.ledLimit} LEDs on at 100 %.`);
    return wanted.map(({ mode, level }) => controlWord(mode, dims && level === FULL ? SAFE : level));
  }

  /** Takes each display's words as if it had its own clock, and sends what gives that look and keeps the clock rule. */
  private async sendLogical(words: readonly (readonly number[])[], asked = this.state.asked): Promise<void> {
    const logical = this.logical.map((chip, display) => chip.after(words[display] ?? []));
    const sleeping = needsStandby(this.options.part, logical) ? logical[0] : undefined;
    const master = itemAt(this.chips, 0);
    let masterWords = words[0] ?? [];
    if (sleeping) masterWords = this.masterInDoubt || !master.clockRuns || master.mayBeLit ? STANDBY_WORDS : [];
    else if (this.state.sleeping || this.masterInDoubt) masterWords = encodeRestore(itemAt(logical, 0));
    const chips = logical.with(0, master.after(masterWords));
    await this.deliver(inClockOrder([masterWords, ...words.slice(1)], chips), { chips, sleeping, asked });
  }

  /** A device that restarts may have lost any of the words, so it is then sent the whole of the new state. */
  private async deliver(first: readonly Batch[] | 'reset', next: State): Promise<void> {
    const send = async (isRetry: boolean): Promise<readonly Batch[]> => {
      const sent = isRetry ? inClockOrder(next.chips.map(encodeRestore), next.chips) : first;
      await (sent === 'reset' ? this.transport.reset() : this.transport.send(sent));
      return sent === 'reset' ? [] : sent;
    };
    const fix = 'Its supply may sag when the LEDs light: power the display separately, or lower --brightness.';
    const sent = await despiteRestarts(send, this.options.deviceLabel, fix).catch(
      rethrowAfter(() => this.distrustDisplays()),
    );
    this.state = next;
    this.masterInDoubt = false;
    this.options.onSent(sent);
  }
}
