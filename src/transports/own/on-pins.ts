import { inputError } from '../../base/errors.js';
import { numberIn } from '../../base/numbers.js';
import { pause } from '../../base/time.js';
import { idleLevel, LOAD, type Level } from '../../chip/signals.js';
import { checkClockRate, DEFAULT_CLOCK_HZ } from '../../chip/timing.js';
import { signalPins } from '../pins.js';
import type { Transport } from '../transport.js';
import { WaveformTransport } from '../waveform-transport.js';

/** Output pins of any kind, such as an I/O expander's. The numbers are yours: scd only passes them to `set`. */
export interface OutputPins {
  readonly data: number;
  readonly clock: number;
  /** One pin for each display. With `decoder`, the one pin that goes to the decoder's enable. */
  readonly load: number | readonly number[];
  readonly rst?: number | undefined;
  /** A decoder's address pins, A0 first. */
  readonly decoder?: readonly number[] | undefined;
  /** The fastest clock to use, in hertz or as text such as "2MHz". */
  readonly clockRate?: number | string | undefined;
  /** The pin must have moved when this returns, or when its promise resolves. */
  set(pin: number, level: Level): unknown;
  /** Waits for at least this many ns. If it is absent, scd busy-waits. */
  wait?(ns: number): unknown;
  close?(): unknown;
}

/** A transport that keeps the data sheets' timing on any pins that a program can set. */
export function transportOnPins(pins: OutputPins): Transport {
  if (typeof pins.set !== 'function') throw inputError('The pins have no set().', 'Give set(pin, level).');
  const checked = (what: string, pin: number): number =>
    numberIn(`${what} pin`, pin, { min: 0, max: 999, whole: true });
  const wiring = {
    data: checked('data', pins.data),
    clock: checked('clock', pins.clock),
    load: [pins.load].flat().map((pin) => checked('load', pin)),
    rst: pins.rst === undefined ? undefined : checked('rst', pins.rst),
    decoder: (pins.decoder ?? []).map((pin) => checked('decoder', pin)),
    clockRate: checkClockRate(pins.clockRate ?? DEFAULT_CLOCK_HZ),
  };
  const pinOf = new Map(signalPins(wiring));
  const wait = (ns: number): unknown => (pins.wait ? pins.wait(ns) : pause(ns));
  let steps: (() => unknown)[] = [];
  const setLater = (signal: number, level: Level): void => {
    const pin = pinOf.get(signal);
    if (pin !== undefined) steps.push(() => pins.set(pin, level));
  };

  // `set` and `wait` may be asynchronous, but a waveform is not. So the planner only queues steps, which `play` then
  // awaits. After a failure the pins' levels are unknown, so a new planner is made, which first sets them all to idle.
  let planner: Transport | undefined;
  const fromIdle = (): Transport => {
    for (const signal of pinOf.keys()) setLater(signal, idleLevel(signal));
    const cascade = { displays: wiring.load.length, decoderLines: wiring.decoder.length, clockRate: wiring.clockRate };
    return new WaveformTransport({ set: setLater, wait: (ns) => steps.push(() => wait(ns)) }, cascade);
  };
  async function play(plan: (planner: Transport) => Promise<void>): Promise<void> {
    try {
      await plan((planner ??= fromIdle()));
      for (const step of steps) await step();
    } catch (error) {
      planner = undefined;
      for (const [signal, pin] of pinOf)
        if (signal >= LOAD) await Promise.allSettled([(async () => await pins.set(pin, 1))()]);
      throw error;
    } finally {
      steps = [];
    }
  }
  return {
    wiring,
    send: (batches) => play((planner) => planner.send(batches)),
    reset: () => play((planner) => planner.reset()),
    hold: (...held) => play((planner) => planner.hold(...held)),
    async close() {
      await pins.close?.();
    },
  };
}
