import { BusModel } from '../../chip/bus-model.js';
import { physicalState } from '../../chip/cascade.js';
import type { Registers } from '../../chip/chip.js';
import type { Fault } from '../../chip/faults.js';
import { FULL_ROW } from '../../chip/glyph.js';
import { FULL } from '../../chip/instructions.js';
import { idleLevel, signalsOf } from '../../chip/signals.js';
import { MULTIPLEX_HZ } from '../../chip/timing.js';
import type { KindDriver, Setup, TransportKind } from '../kind.js';
import type { Sensed } from '../transport.js';
import { WaveformTransport } from '../waveform-transport.js';

/** One row of the random dots that a part shows at power-up. It is a hash, so that every run sees the same dots. */
function powerUpRow(display: number, index: number): number {
  const mixed = Math.imul(display * 64 + index + 1, 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 13) & FULL_ROW;
}

/**
 * The transport that is used when no hardware is named. It makes the same waveform as GPIO pins would carry, and plays
 * it into the model of the part in simulated time. The model starts from the state that the last run stored.
 */
export class Emulator extends WaveformTransport {
  private readonly model: BusModel;

  constructor(setup: Setup, stored: readonly Registers[], onFault: (fault: Fault) => void) {
    const registers = physicalState(setup.part, stored);
    const model = new BusModel({ ...setup, registers, onFault: (_, fault) => onFault(fault) });
    let time = 0;
    for (const signal of signalsOf(setup)) model.set(time, signal, idleLevel(signal));
    super({ set: (signal, level) => model.set(time, signal, level), wait: (ns) => (time += ns) }, setup);
    this.model = model;
  }

  /** Reports one millisecond of display 0's clock, since only that display drives CLK I/O. */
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

const driver: KindDriver = {
  locate({ part }, { profile }) {
    const name = ['emulator', part.family, ...(profile === undefined ? [] : [encodeURIComponent(profile)])];
    return Promise.resolve({ bus: name.join('-'), device: undefined, exclusive: true });
  },
  open: (setup, { known, onNote }) =>
    Promise.resolve(new Emulator(setup, known, ({ message }) => onNote(`Emulator: ${message}`))),
};

export const emulator = {
  name: 'emulator',
  family: 'emulator',
  emulated: true,
  pinless: true,
  hostOf: () => ({ pinLabel: (pin) => `GPIO ${pin}` }),
  driver: () => Promise.resolve(driver),
} as const satisfies TransportKind;
