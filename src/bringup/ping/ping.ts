import { inputError, rethrowAfter, type ScdError } from '../../base/errors.js';
import { median, range } from '../../base/lists.js';
import { numberIn } from '../../base/numbers.js';
import { sleep } from '../../base/time.js';
import { sharesClock } from '../../chip/cascade.js';
import { levelWord, POWER_DOWN } from '../../chip/instructions.js';
import type { Display } from '../../display/display.js';
import type { Setup } from '../../transports/kind.js';
import { despiteRestarts, type Sensed, type Transport } from '../../transports/transport.js';
import type { Advice } from '../advice.js';
import { adviceFor, notesOn, VERDICTS, type PingFault, type PingVerdict } from './verdicts.js';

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

type ClockState = 'runs' | 'stopped' | 'noise';

/**
 * F5 and F2. Both are safe with every dot lit. Neither wakes the part if its bits arrive in reverse order, or if a
 * clock is lost or added, so those faults show.
 */
const WAKING_WORDS = [levelWord(13), levelWord(40)] as const;

/** A running clock gives at least `clock` edges, and an open wire's mains hum fewer than `hum`: see `Sensed`. */
const EDGES = { clock: 32, hum: 8 };
/** An unexpected reading is taken again: no data sheet says how soon the clock starts or stops, and a busy host may miss it. */
const MAX_LOOKS = 3;
const MS_BETWEEN_LOOKS = 5;

/**
 * Stops and starts display 0's clock, and watches it. `ping` runs it.
 * It sends straight to the transport, so that the Driver still has the earlier picture to restore afterwards.
 */
class Trials {
  /** Each frequency that the host measured. */
  readonly frequencies: number[] = [];
  /** How often a word was seen to start the clock. */
  wakes = 0;
  /** Something has been sent, so the picture needs restoring. */
  disturbed = false;

  constructor(
    private readonly transport: Transport,
    private readonly sense: () => Promise<Sensed>,
    private readonly setup: Setup,
  ) {}

  /** Gets the clock running by any means, since the part may have been left powered down. */
  async start(): Promise<PingFault | undefined> {
    let state = await this.look('runs');
    if (state === 'stopped') state = await this.wake(WAKING_WORDS[0]);
    if (state === 'stopped' && this.setup.rst !== undefined) state = await this.pulseReset();
    return faultOf(state, 'runs', 'no-clock');
  }

  /** One trial, which powers the part down and wakes it with each of the waking words. */
  async byWords(): Promise<PingFault | undefined> {
    for (const word of WAKING_WORDS) {
      const fault = (await this.powerDown()) ?? faultOf(await this.wake(word), 'runs', 'stays-asleep');
      if (fault) return fault;
    }
    return undefined;
  }

  async byReset(): Promise<PingFault | undefined> {
    return (await this.powerDown()) ?? faultOf(await this.pulseReset(), 'runs', 'no-reset');
  }

  /** Display 0 is powered down last, to keep the clock rule. */
  private async powerDown(): Promise<PingFault | undefined> {
    await this.send(range(this.setup.displays).reverse(), POWER_DOWN);
    return faultOf(await this.look('stopped'), 'stopped', 'never-stops');
  }

  private async wake(word: number): Promise<ClockState> {
    await this.send([0], word);
    const state = await this.look('runs');
    if (state === 'runs') this.wakes++;
    return state;
  }

  private async pulseReset(): Promise<ClockState> {
    await this.transport.reset();
    return this.look('runs');
  }

  private send(displays: readonly number[], word: number): Promise<void> {
    this.disturbed = true;
    return this.transport.send(displays.map((display) => ({ display, words: [word] })));
  }

  private async look(expected: ClockState): Promise<ClockState> {
    for (let looks = 1; ; looks++) {
      const { edges, hertz } = await this.sense();
      const state = edges >= EDGES.clock ? 'runs' : edges < EDGES.hum ? 'stopped' : 'noise';
      if (state === 'runs' && hertz !== undefined) this.frequencies.push(hertz);
      if (state === expected || looks === MAX_LOOKS) return state;
      await sleep(MS_BETWEEN_LOOKS);
    }
  }
}

const faultOf = (state: ClockState, expected: ClockState, otherwise: PingFault): PingFault | undefined =>
  state === expected ? undefined : state === 'noise' ? 'noise' : otherwise;

async function runTrials(trials: Trials, count: number, setup: Setup, signal: AbortSignal): Promise<Outcome> {
  const tally = { trials: 0, passed: 0, reset: null };
  // Words that a restarting device has lost are no fault of the display, so that step is run again.
  const run = (step: () => Promise<PingFault | undefined>): Promise<PingFault | undefined> =>
    despiteRestarts(step, setup.kind.deviceLabel);
  let fault = await run(() => trials.start());
  if (fault) return { ...tally, result: fault };
  for (; tally.trials < count && !signal.aborted; tally.trials++) {
    const found = await run(() => trials.byWords());
    if (!found) tally.passed++;
    fault ??= found;
    // Yield to the event loop, or Ctrl-C would go unnoticed on a transport that never waits.
    await new Promise(setImmediate);
  }
  if (signal.aborted && !fault) return { ...tally, result: 'incomplete' };
  const triesReset = !fault && setup.rst !== undefined;
  if (triesReset) fault = await run(() => trials.byReset());
  // If some word woke the part, then no wire is open or stuck.
  if ((fault === 'never-stops' || fault === 'stays-asleep') && trials.wakes > 0) fault = 'unreliable';
  const reset = fault === 'no-reset' ? false : triesReset && !fault ? true : null;
  return { ...tally, result: fault ?? 'hears', reset };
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
    const fix = 'Give it a sense() method, or check the display by eye with the self-test.';
    if (!sense) throw inputError('This transport cannot watch a pin.', fix);
    const trials = new Trials(transport, sense, setup);
    const restore = async (): Promise<void> => {
      if (trials.disturbed) await driver.restore(driver.knownState());
    };
    const restoreAndThrow = rethrowAfter(() => restore().catch(() => undefined));
    const { result, ...outcome } = await runTrials(trials, count, setup, signal).catch(restoreAndThrow);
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
