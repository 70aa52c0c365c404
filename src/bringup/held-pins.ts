// Holds several of the bus's signals at once: for `scd console`, and while the board of a batch is changed.

import { inputError } from '../base/errors.js';
import { BusModel } from '../chip/bus-model.js';
import type { Fault, FaultKind } from '../chip/faults.js';
import { FULL } from '../chip/instructions.js';
import { ADDRESS, DATA, idleLevel, LOAD, RST, SDCLK, signalName, signalsOf } from '../chip/signals.js';
import type { Level, Line } from '../chip/signals.js';
import { RESET_PULSE_NS } from '../chip/timing.js';
import type { Display } from '../display/display.js';
import type { Controller } from '../driver/controller.js';
import type { Setup } from '../transports/kind.js';
import { movableLines } from '../transports/pins.js';
import { despiteRestarts, type Sensed } from '../transports/transport.js';

/** The faults for which `raw` refuses a word. */
const REFUSED: readonly FaultKind[] = ['led-limit', 'clock-stopped', 'undefined-word', 'other-family', 'no-address'];

/** What the displays made of one change of level. */
export interface Effects {
  readonly words: { readonly display: number; readonly word: number }[];
  readonly faults: Fault[];
}

/** The line and the display by which `Transport.hold` and `movableLines` name a signal. */
function lineOf(signal: number): { line: Line; display: number } {
  if (signal === SDCLK) return { line: 'clock', display: 0 };
  if (signal === DATA) return { line: 'data', display: 0 };
  if (signal === RST) return { line: 'rst', display: 0 };
  return { line: 'load', display: Math.max(0, signal - LOAD) };
}

const isDecoderLine = (signal: number): boolean => signal >= ADDRESS && signal < LOAD;

/** The signals that are wired, and that the transport can hold at a level. */
export function movableSignals(setup: Setup): number[] {
  return signalsOf(setup).filter((signal) => {
    const { line, display } = lineOf(signal);
    return isDecoderLine(signal) || movableLines(setup, display).includes(line);
  });
}

/** Plays changes of level into the model of the part, to tell what they do before the real pins move. */
class Prediction {
  /** Some display has latched a word, or been reset. */
  hasChangedDisplays = false;
  /** SDCLK has risen while a LOAD was low, so that raising that LOAD would latch something. */
  hasPendingBits = false;
  private readonly model: BusModel;
  private time = 0;
  private effects: Effects = { words: [], faults: [] };

  constructor(setup: Setup, controller: Controller) {
    this.model = new BusModel({
      ...setup,
      // A brightness that nothing has set may well be 100 %.
      registers: controller.chips.map(({ rows, address, brightness, mode }) => ({
        rows,
        address,
        brightness: brightness ?? FULL,
        mode,
      })),
      onWord: (_, display, word) => this.effects.words.push({ display, word }),
      onFault: (_, fault) => this.effects.faults.push(fault),
    });
    for (const signal of signalsOf(setup)) this.model.set(this.time, signal, idleLevel(signal));
  }

  set(signal: number, level: Level): Effects {
    this.effects = { words: [], faults: [] };
    this.time += RESET_PULSE_NS;
    this.model.set(this.time, signal, level);
    const isReset = signal === RST && level === 0;
    const isClocked = signal === SDCLK && level === 1;
    this.hasChangedDisplays ||= isReset || isClocked;
    this.hasPendingBits = this.model.loading && (this.hasPendingBits || isClocked);
    return this.effects;
  }
}

/** The levels that the host's pins have been set to. `withHeldPins` makes one, and releases it. */
export class HeldPins {
  /** Every change so far, from which the prediction is made again after one is refused. */
  private readonly changes: { signal: number; level: Level }[] = [];
  private readonly levels = new Map<number, Level>();
  private prediction: Prediction;

  constructor(
    private readonly setup: Setup,
    private readonly controller: Controller,
  ) {
    this.prediction = new Prediction(setup, controller);
  }

  /** False if the transport can hold only one pin at a time, as with a bridge's older firmware. */
  get canHoldSeveral(): boolean {
    return this.controller.transport.drive !== undefined;
  }

  /** DATA and a decoder's inputs stay wherever the last word left them, so this first makes them idle too. */
  async start(): Promise<void> {
    for (const signal of movableSignals(this.setup)) {
      const isLeftByWords = signal === DATA || (isDecoderLine(signal) && this.canHoldSeveral);
      if (isLeftByWords) await this.drive(signal, idleLevel(signal));
    }
  }

  get isIdle(): boolean {
    return [...this.levels].every(([signal, level]) => level === idleLevel(signal));
  }

  levelOf(signal: number): Level {
    return this.levels.get(signal) ?? idleLevel(signal);
  }

  /** Sets one signal. Unless it is forced, it refuses to latch a word that `raw` would refuse. */
  async set(signal: number, level: Level, { force = false } = {}): Promise<Effects> {
    if (level === this.levelOf(signal)) return { words: [], faults: [] };
    this.checkTransportCanHold(signal);
    const effects = this.prediction.set(signal, level);
    const refused = force ? undefined : effects.faults.find(({ kind }) => REFUSED.includes(kind));
    if (refused) {
      this.prediction = new Prediction(this.setup, this.controller);
      for (const change of this.changes) this.prediction.set(change.signal, change.level);
      throw inputError(
        `That would latch a word that scd refuses. ${refused.message}`,
        'Clock in another word, or add --force to latch it anyway.',
      );
    }
    this.changes.push({ signal, level });
    this.levels.set(signal, level);
    await this.drive(signal, level);
    return effects;
  }

  async sense(): Promise<Sensed> {
    const { transport } = this.controller;
    if (this.setup.sense === undefined || !transport.sense)
      throw inputError('No sense pin is named.', 'Wire CLK I/O as "scd wiring --sense PIN" says, and add --sense PIN.');
    return despiteRestarts(transport.sense.bind(transport), this.setup.kind.deviceLabel);
  }

  /** Returns every pin to its idle level, and brings the picture back if the pins may have changed it. */
  async release(): Promise<void> {
    const forced = { force: true };
    if (this.prediction.hasPendingBits) {
      // LOAD is about to latch the last eight bits. Eight zeros blank one row, which can do no harm.
      await this.set(DATA, 0, forced);
      for (let bit = 0; bit < 8; bit++) {
        await this.set(SDCLK, 0, forced);
        await this.set(SDCLK, 1, forced);
      }
    }
    // The LOADs go first, so that no display samples the other pins while they move.
    const held = [...this.levels.keys()].sort((a, b) => b - a);
    for (const signal of held) await this.set(signal, idleLevel(signal), forced);
    if (this.prediction.hasChangedDisplays) await this.controller.restore(this.controller.state.displays);
  }

  private checkTransportCanHold(signal: number): void {
    if (this.canHoldSeveral) return;
    const holdsAnother = [...this.levels].some(([other, level]) => other !== signal && level !== idleLevel(other));
    if (!holdsAnother && !isDecoderLine(signal)) return;
    throw inputError(
      `${signalName(signal)} cannot be held: this device holds one pin at a time, and none of a decoder's inputs.`,
      'If it is a bridge, "scd bridge flash" gives it firmware that can.',
    );
  }

  /** A device that restarts forgets the levels, so it is then given them all again. */
  private drive(signal: number, level: Level): Promise<void> {
    const { transport } = this.controller;
    const { line, display } = lineOf(signal);
    return despiteRestarts(async (isRetry) => {
      if (!transport.drive) return transport.hold(line, display, level);
      if (!isRetry) return transport.drive(signal, level);
      for (const [held, heldLevel] of this.levels) await transport.drive(held, heldLevel);
    }, this.setup.kind.deviceLabel);
  }
}

/** Lets an action hold pins, while no other program uses the display. It ends with the pins idle. */
export function withHeldPins<T>(display: Display, action: (pins: HeldPins) => Promise<T>): Promise<T> {
  return display.use(async (controller) => {
    const pins = new HeldPins(display.setup, controller);
    let result: T;
    try {
      await pins.start();
      result = await action(pins);
    } catch (error) {
      // If the device has failed, this fails too, and the first error is the one that explains it.
      await pins.release().catch(() => undefined);
      throw error;
    }
    await pins.release();
    return result;
  });
}
