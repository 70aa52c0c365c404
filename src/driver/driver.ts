import { deviceError } from '../base/errors.js';
import { itemAt } from '../base/lists.js';
import { Chip, controlWord, knownRows, type Mode, type Registers } from '../chip/chip.js';
import { litIn } from '../chip/glyph.js';
import { CLEAR, decodeWord, FULL, SAFE } from '../chip/instructions.js';
import type { Part } from '../chip/parts.js';
import { TransportRestarted, type Batch, type Transport } from '../transports/transport.js';
import { encodeChange, encodeRepeat, encodeRestore, encodeWhole, FULL_WORD } from './encoder.js';

/** What scd knows of one display. */
export interface KnownState extends Registers {
  /** The level that was last asked for. The one in force may be lower, for the LED limit. */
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
  /** What to call a device that restarts. */
  readonly deviceLabel: string | undefined;
  /** The level for a display that was never asked for one. */
  readonly defaultLevel: number;
  readonly onNote: (note: string) => void;
  readonly onSent: (batches: readonly Batch[]) => void;
}

const MAX_RESTARTS = 3;

/** Wishes in, the fewest safe words out. Calls must not overlap. */
export class Driver {
  chips: readonly Chip[];
  private asked: (number | null)[];
  /** Memory from an earlier run is never a reason to send less: the display may have lost power since. */
  private readonly painted = new Set<number>();
  /** Every display that this run has painted, also if a failure has put it in doubt since. */
  private readonly drawnOn = new Set<number>();

  constructor(
    readonly transport: Transport,
    known: readonly KnownState[],
    private readonly options: DriverOptions,
  ) {
    this.chips = known.map((registers) => new Chip(options.part, registers));
    this.asked = known.map(({ asked }) => asked);
  }

  knownState(): KnownState[] {
    return this.chips.map(({ rows, address, brightness, mode }, display) => ({
      rows,
      address,
      brightness,
      mode,
      asked: this.asked[display] ?? null,
    }));
  }

  /**
   * One wish a display; undefined leaves it alone, unless its level must follow the line's.
   * `heavy`: a picture that passes the LED limit may follow, so the level is lowered now.
   */
  async apply(wishes: readonly (Update | undefined)[], heavy = false): Promise<void> {
    const asked = this.asked.map((level, display) => {
      const { asked: wished = level } = wishes[display] ?? {};
      return wished;
    });
    const controls = this.controlWords(wishes, asked, heavy);
    const painted: number[] = [];
    const batches = this.chips.map((chip, display): Batch => {
      const wish = wishes[display];
      const control = itemAt(controls, display);
      if (!wish && (chip.control === null || chip.control === control)) return { display, words: [] };
      // 100 % is safe only over dots that this run has set.
      const rows = wish?.rows ?? (control === FULL_WORD && !this.painted.has(display) ? knownRows(chip) : undefined);
      if (!rows) return { display, words: [control] };
      painted.push(display);
      if (rows === 'clear') return { display, words: [CLEAR, control] };
      return {
        display,
        words: this.painted.has(display) ? encodeChange(chip, rows, control) : encodeWhole(chip.part, rows, control),
      };
    });
    await this.send(batches, asked);
    for (const display of painted) for (const set of [this.painted, this.drawnOn]) set.add(display);
  }

  /** Sends words as they are. */
  sendRaw(batches: readonly Batch[]): Promise<void> {
    const asked = [...this.asked];
    for (const { display, words } of batches) {
      const level = words
        .map((word) => decodeWord(this.options.part, word))
        .findLast((word) => word.kind === 'brightness');
      if (level) asked[display] = level.percent;
    }
    return this.send(batches, asked);
  }

  /** The state that RST gives, by the pin or by words. */
  async reset(displays: readonly number[] | 'pin'): Promise<void> {
    const asked = this.asked.map((level, display) => (displays === 'pin' || displays.includes(display) ? null : level));
    if (displays !== 'pin')
      return this.send(
        displays.map((display) => ({ display, words: [CLEAR, FULL_WORD] })),
        asked,
      );
    const after = this.chips.map((chip) => chip.clone());
    for (const chip of after) chip.reset();
    await this.deliver(() => this.transport.reset().then(() => []), after, asked);
  }

  /** Says everything again, so that noise or a dip in the power heals. */
  async refresh(): Promise<void> {
    if (this.drawnOn.size === 0) return;
    const batches = [...this.drawnOn].map((display) => ({
      display,
      words: (this.painted.has(display) ? encodeRepeat : encodeRestore)(itemAt(this.chips, display)),
    }));
    await this.send(batches, this.asked);
    for (const display of this.drawnOn) this.painted.add(display);
  }

  /** Goes back to an earlier `knownState()`, whatever the displays hold now. */
  async restore(known: readonly KnownState[]): Promise<void> {
    this.painted.clear();
    this.asked = known.map(({ asked }) => asked);
    await this.apply(known.map((registers) => ({ rows: knownRows(registers), mode: registers.mode })));
  }

  /** One heavy picture dims every display that is at 100 %, so that the line stays even. */
  private controlWords(
    wishes: readonly (Update | undefined)[],
    asked: readonly (number | null)[],
    foreseen: boolean,
  ): number[] {
    const { part, defaultLevel, onNote } = this.options;
    const wanted = this.chips.map((chip, display) => {
      const { rows, mode = chip.mode } = wishes[display] ?? {};
      return { mode, level: asked[display] ?? defaultLevel, lit: rows === 'clear' ? 0 : rows ? litIn(rows) : chip.lit };
    });
    const heavy = wanted.some(
      ({ mode, level, lit }) => mode === 'on' && level === FULL && (foreseen || lit > part.ledLimit),
    );
    if (heavy) onNote(`Shown at ${SAFE} %: the ${part.number} allows at most ${part.ledLimit} LEDs on at 100 %.`);
    return wanted.map(({ mode, level }) => controlWord(mode, heavy && level === FULL ? SAFE : level));
  }

  private async send(all: readonly Batch[], asked: (number | null)[]): Promise<void> {
    const batches = all.filter(({ words }) => words.length > 0);
    const after = this.chips.map((chip) => chip.clone());
    for (const { display, words } of batches) for (const word of words) after[display]?.apply(word);
    await this.deliver(() => this.transport.send(batches).then(() => batches), after, asked);
  }

  private async deliver(
    first: () => Promise<readonly Batch[]>,
    after: readonly Chip[],
    asked: (number | null)[],
  ): Promise<void> {
    const wholePicture = async (): Promise<Batch[]> => {
      const batches = after.map((chip, display) => ({ display, words: encodeRestore(chip) }));
      await this.transport.send(batches);
      return batches;
    };
    for (let restarts = 0; restarts <= MAX_RESTARTS; restarts++) {
      const sent = await (restarts === 0 ? first() : wholePicture()).catch((error: unknown) => {
        if (error instanceof TransportRestarted) return undefined;
        this.painted.clear();
        throw error;
      });
      if (!sent) continue;
      this.chips = after;
      this.asked = asked;
      this.options.onSent(sent);
      return;
    }
    this.painted.clear();
    throw deviceError(
      `The ${this.options.deviceLabel ?? 'device'} keeps restarting.`,
      'Its supply may sag when the LEDs light: power the display separately, or lower --brightness.',
    );
  }
}
