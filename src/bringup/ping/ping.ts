import { inputError, type ScdError } from '../../base/errors.js';
import { median } from '../../base/lists.js';
import { numberIn } from '../../base/numbers.js';
import type { Display } from '../../display/display.js';
import type { Setup } from '../../transports/kind.js';
import type { Advice } from '../advice.js';
import { Trials, type PingFault } from './trials.js';
import { adviceFor, notesOn, VERDICTS, type PingVerdict } from './verdicts.js';

export interface PingOptions {
  /** How many trials. Each powers the part down and wakes it, twice. */
  readonly count?: number | undefined;
}

export interface PingResult {
  readonly ok: boolean;
  readonly result: PingVerdict;
  readonly message: string;
  /** How many ran, and how many of those passed. None runs without a clock. */
  readonly trials: number;
  readonly passed: number;
  /** The part's clock, to the nearest kHz. Null if the host cannot measure it. */
  readonly hertz: number | null;
  /** Whether RST wakes it. Null if RST is not wired, or a fault came first. */
  readonly reset: boolean | null;
  readonly advice: Advice | null;
  readonly notes: string[];
}

type Outcome = Pick<PingResult, 'result' | 'trials' | 'passed' | 'reset'>;

/** @internal Why these displays cannot answer, if that is plain before anything is opened. */
export function whyNoPing({ setup, line }: Display): ScdError | undefined {
  const { part, kind, sense } = setup;
  if (part.pins.CLKIO.length === 0)
    return inputError(
      `The ${part.number} has no CLK I/O pin, so it cannot answer.`,
      '"scd selftest" checks it by eye.',
    );
  if (!line.displays.includes(0)) {
    return inputError(
      `Display ${line.displays.join()} cannot answer: in a cascade only the master, display 0, drives CLK I/O.`,
      'Leave out --display. "scd selftest" checks the others by eye.',
    );
  }
  // A program's own transport knows for itself where it senses.
  if (sense !== undefined || (kind.pinless && !kind.emulated)) return undefined;
  return inputError(
    `No sense pin is named. The part answers only on CLK I/O, its pin ${part.pins.CLKIO.join()}.`,
    'Choose a free input, wire it as "scd wiring --sense PIN" says, and add --sense PIN.',
  );
}

async function runTrials(trials: Trials, count: number, setup: Setup, signal: AbortSignal): Promise<Outcome> {
  const tally = { trials: 0, passed: 0, reset: null };
  let fault: PingFault | undefined = await trials.start();
  if (fault) return { ...tally, result: fault };
  for (; tally.trials < count && !signal.aborted; tally.trials++) {
    const found = await trials.byWords();
    if (!found) tally.passed++;
    fault ??= found;
    // A transport may never wait, and a signal must get its turn.
    await new Promise(setImmediate);
  }
  if (signal.aborted && !fault) return { ...tally, result: 'incomplete' };
  const reset = !fault && setup.rst !== undefined ? { fault: await trials.byReset() } : undefined;
  fault ??= reset?.fault;
  // A dead or stuck wire would have let no word wake it.
  if ((fault === 'never-stops' || fault === 'stays-asleep') && trials.wakes > 0) fault = 'unreliable';
  return { ...tally, result: fault ?? 'hears', reset: fault === 'no-reset' ? false : reset && !fault ? true : null };
}

/**
 * Asks the part whether it hears, by stopping and starting the clock on its CLK I/O pin. A fault is a result, not
 * an error. It ends with the picture as it was, also when the display's signal aborts.
 */
export async function ping(display: Display, options: PingOptions = {}): Promise<PingResult> {
  const { setup, signal } = display;
  const count = numberIn('count', options.count ?? 1, { min: 1, max: 100_000, whole: true });
  const refusal = whyNoPing(display);
  if (refusal) throw refusal;
  return display.use(async (driver) => {
    const { transport } = driver;
    const sense = transport.sense?.bind(transport);
    if (!sense) {
      throw inputError(
        'This transport cannot watch a pin.',
        'Give it a sense() method, or check the display by eye with the self-test.',
      );
    }
    const trials = new Trials(transport, sense, setup);
    const restore = async (): Promise<void> => {
      if (trials.disturbed) await driver.restore(driver.knownState());
    };
    const { result, ...outcome } = await runTrials(trials, count, setup, signal).catch(async (error: unknown) => {
      await restore().catch(() => undefined);
      throw error;
    });
    await restore();
    const hertz = trials.frequencies.length > 0 ? 1000 * Math.round(median(trials.frequencies) / 1000) : null;
    return {
      ok: result === 'hears',
      result,
      message: VERDICTS[result],
      ...outcome,
      hertz,
      advice: result === 'hears' || result === 'incomplete' ? null : adviceFor(result, setup),
      notes: notesOn(result, hertz, setup),
    };
  });
}
