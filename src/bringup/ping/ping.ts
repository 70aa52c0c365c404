import { inputError, type ScdError } from '../../base/errors.js';
import { median } from '../../base/lists.js';
import { numberIn } from '../../base/numbers.js';
import { sharesClock } from '../../chip/cascade.js';
import type { Display } from '../../display/display.js';
import type { Setup } from '../../transports/kind.js';
import { despiteRestarts } from '../../transports/transport.js';
import { hostVolts, type Advice } from '../advice.js';
import { Trials } from './trials.js';
import { adviceFor, notesOn, VERDICTS, type PingPurpose, type PingVerdict } from './verdicts.js';

export interface PingOptions {
  /** How many trials. Each powers the part down and wakes it, twice. */
  readonly count?: number | undefined;
}

export interface PingResult {
  readonly ok: boolean;
  readonly result: PingVerdict;
  readonly message: string;
  /** How many trials ran, and how many of those passed. None runs if no clock is seen. */
  readonly trials: number;
  readonly passed: number;
  /** The part's clock, to the nearest kHz. Null if the host cannot measure it. */
  readonly hertz: number | null;
  /** Whether RST wakes it. Null if RST is not wired, or a fault came first. */
  readonly reset: boolean | null;
  readonly advice: Advice | null;
  readonly notes: string[];
}

/** @internal */
export const MAX_TRIALS = 100_000;

type Outcome = Pick<PingResult, 'result' | 'trials' | 'passed' | 'reset'>;

/** @internal The error for displays that cannot answer a ping, where that is known before anything is opened. */
export function whyNoPing({ setup, line }: Display): ScdError | undefined {
  const { part, kind, sense } = setup;
  const byEye = '"scd selftest" checks it by eye.';
  if (!sharesClock(part)) return inputError(`The ${part.number} has no CLK I/O pin, so it cannot answer.`, byEye);
  if (!line.displays.includes(0)) {
    return inputError(
      `Display ${line.displays.join()} cannot answer: in a cascade only the master, display 0, drives CLK I/O.`,
      'Leave out --display. "scd selftest" checks the others by eye.',
    );
  }
  // A program's own transport needs no --sense, since its sense() method knows its pin.
  if (sense !== undefined || (kind.pinless && !kind.emulated)) return undefined;
  return inputError(
    `No sense pin is named. The part answers only on CLK I/O, its pin ${part.pins.CLKIO.join()}.`,
    'Choose a free input, wire it as "scd wiring --sense PIN" says, and add --sense PIN.',
  );
}

async function runTrials(trials: Trials, count: number, setup: Setup, signal: AbortSignal): Promise<Outcome> {
  const tally = { trials: 0, passed: 0, reset: null };
  // Words that a restarting device has lost are no fault of the display, so that step is run again.
  const run = <T>(step: () => Promise<T>): Promise<T> => despiteRestarts(step, setup.kind.deviceLabel);
  let fault = await run(() => trials.start());
  if (fault) return { ...tally, result: fault };
  while (tally.trials < count && !signal.aborted) {
    const found = await run(() => trials.byWords());
    tally.trials++;
    if (!found) tally.passed++;
    fault ??= found;
    // Yield to the event loop, or Ctrl-C would go unnoticed on a transport that never waits.
    await new Promise(setImmediate);
  }
  if (signal.aborted && !fault) return { ...tally, result: 'incomplete' };
  fault ??= await run(() => trials.byOtherLoads());
  if (!fault && setup.rst !== undefined) {
    fault = await run(() => trials.byReset());
    if (!fault) return { ...tally, result: 'hears', reset: true };
    if (fault === 'no-reset') return { ...tally, result: fault, reset: false };
  }
  const isWordLost = fault === 'never-stops' || fault === 'stays-asleep';
  if (isWordLost && (await run(() => trials.doesAnyWordArrive()))) return { ...tally, result: 'unreliable' };
  return { ...tally, result: fault ?? 'hears' };
}

/** The middle measurement, to the nearest kHz. */
function typicalHertz(frequencies: readonly number[]): number | null {
  return frequencies.length > 0 ? 1000 * Math.round(median(frequencies) / 1000) : null;
}

/** @internal Runs a ping as a part of some test. */
export async function pingFor(purpose: PingPurpose, display: Display, options: PingOptions): Promise<PingResult> {
  const { setup, signal } = display;
  const count = numberIn('count', options.count ?? 1, { min: 1, max: MAX_TRIALS, whole: true });
  const refusal = whyNoPing(display);
  if (refusal) throw refusal;
  return display.use(async (controller) => {
    const { transport } = controller;
    const sense = transport.sense?.bind(transport);
    if (!sense) {
      throw inputError(
        'This transport cannot watch a pin.',
        'Give it a sense() method, or check the display by eye with the self-test.',
      );
    }
    const trials = new Trials(transport, sense, setup);
    const restore = async (): Promise<void> => {
      if (trials.disturbed) await controller.restore(controller.state.displays);
    };
    let outcome: Outcome;
    try {
      outcome = await runTrials(trials, count, setup, signal);
    } catch (error) {
      // If the device has failed, this fails too, and the first error is the one that explains it.
      await restore().catch(() => undefined);
      throw error;
    }
    await restore();
    const { result, ...counts } = outcome;
    const hertz = typicalHertz(trials.frequencies);
    const context = { setup, purpose, volts: await hostVolts(setup, transport), shortedTo: trials.shortedTo };
    return {
      ok: result === 'hears',
      result,
      message: VERDICTS[result],
      ...counts,
      hertz,
      advice: adviceFor(result, context),
      notes: notesOn(result, hertz, context),
    };
  });
}

/**
 * Asks the part whether it hears, by stopping and starting the clock on its CLK I/O pin. A fault is a result, not
 * an error. It ends with the picture as it was, also when the display's signal aborts.
 */
export function ping(display: Display, options: PingOptions = {}): Promise<PingResult> {
  return pingFor('ping', display, options);
}
