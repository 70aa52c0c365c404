import { BusModel } from '../../chip/bus-model.js';
import { physicalState } from '../../chip/cascade.js';
import type { Registers } from '../../chip/chip.js';
import type { Fault } from '../../chip/faults.js';
import { FULL_ROW } from '../../chip/glyph.js';
import { FULL } from '../../chip/instructions.js';
import { idleLevel, signalsOf } from '../../chip/signals.js';
import { MULTIPLEX_HZ } from '../../chip/timing.js';
import type { Setup } from '../kind.js';
import type { Sensed } from '../transport.js';
import { WaveformTransport } from '../waveform-transport.js';

/** The random dots of power-up. They are the same in every run, as on a part that stays powered. */
function powerUpRow(display: number, index: number): number {
  const mixed = Math.imul(display * 64 + index + 1, 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 13) & FULL_ROW;
}

/** Plays the waveform into the model of the part, in simulated time. */
export class Emulator extends WaveformTransport {
  private readonly model: BusModel;

  constructor(setup: Setup, registers: readonly Registers[], onFault: (fault: Fault) => void) {
    const model = new BusModel({
      ...setup,
      registers: physicalState(setup.part, registers),
      onFault: (_, fault) => {
        onFault(fault);
      },
    });
    let time = 0;
    for (const signal of signalsOf(setup)) model.set(time, signal, idleLevel(signal));
    super(
      {
        set: (signal, level) => {
          model.set(time, signal, level);
        },
        wait: (ns) => (time += ns),
      },
      setup,
    );
    this.model = model;
  }

  /** Display 0 is the master of a cascade. */
  sense(): Promise<Sensed> {
    const hertz = (MULTIPLEX_HZ.min + MULTIPLEX_HZ.max) / 2;
    return Promise.resolve(this.model.chips[0]?.clockRuns ? { edges: (2 * hertz) / 1000, hertz } : { edges: 0 });
  }

  observe(): Registers[] {
    return this.model.chips.map(({ rows, address, brightness, mode }, display) => ({
      rows: rows.map((row, index) => row ?? powerUpRow(display, index)),
      address,
      brightness: brightness ?? FULL,
      mode,
    }));
  }
}
