import { range } from '../../base/lists.js';
import { numberIn } from '../../base/numbers.js';
import { sleep } from '../../base/time.js';
import { sharesClock } from '../../chip/cascade.js';
import { BLANK } from '../../chip/glyph.js';
import { SAFE } from '../../chip/instructions.js';
import type { Display } from '../../display/display.js';
import type { KnownState, Update } from '../../driver/driver.js';
import type { Advice } from '../advice.js';
import { ping, whyNoPing, type PingResult } from '../ping/ping.js';
import { RESET_STEP, STEPS, type Step, type View } from './steps.js';
import { adviceFor, type Symptom } from './symptoms.js';

export interface StepInfo {
  readonly name: string;
  readonly expected: string;
  readonly display: number;
  /** The step's place among all `total` steps, counted from 1. */
  readonly number: number;
  readonly total: number;
}

export type Answer = 'yes' | 'repeat' | 'quit' | Symptom;

export interface SelfTestOptions {
  /** Asks a person what the board showed. Without it, the test runs unattended, and only a ping observes anything. */
  readonly ask?: ((step: StepInfo) => Promise<Answer>) | undefined;
  /** Called with the result of the ping that comes first if there is a sense pin. */
  readonly onPing?: ((found: PingResult) => void) | undefined;
  readonly onStep?: ((step: StepInfo) => void) | undefined;
  /** Called when the steps are over, and the earlier picture is about to return. */
  readonly onEnd?: (() => void) | undefined;
  /** Seconds that a moving pattern rests on each place. */
  readonly pause?: number | undefined;
}

export interface StepResult {
  readonly name: string;
  readonly display: number;
  readonly result: 'confirmed' | 'failed' | 'sent, not observed';
  readonly symptom?: Symptom;
  readonly advice?: Advice;
}

export interface SelfTestResult {
  /** `confirmed` only if a person saw every step; `answered` if nobody looked, but the part passed a ping. */
  readonly result: 'confirmed' | 'answered' | 'failed' | 'sent, not observed' | 'incomplete';
  readonly ping?: PingResult;
  readonly steps: StepResult[];
}

const DEFAULT_PAUSE_SECONDS = 0.3;

/** The updates that show a view. Only the tested display is lit, which shows its place in the line and spares the supply. */
function viewUpdates(
  { line, part }: Display,
  before: readonly KnownState[],
  tested: number,
  view: View,
): (Update | undefined)[] {
  // Display 0 can really be powered down only after all the displays that it clocks.
  const stopsClock = view.mode === 'power-down' && tested === 0 && sharesClock(part);
  return before.map(({ mode: modeBefore }, index) => {
    if (stopsClock) return { mode: 'power-down' };
    if (!line.displays.includes(index)) return view.kept && tested === 0 ? { mode: modeBefore } : undefined;
    const { glyph, mode = 'on', kept }: View = index === tested ? view : { glyph: () => BLANK };
    const rows = kept ? undefined : line.mounting.toRows(range(part.digits).map(glyph));
    return { rows, mode, asked: view.level ?? SAFE };
  });
}

/** What a person saw counts for more than a ping, which needs one more wire and rests on an inference from the data sheets. */
function resultOf(steps: readonly StepResult[], planned: number, pinged?: PingResult): SelfTestResult['result'] {
  if (steps.some(({ result }) => result === 'failed')) return 'failed';
  if (steps.length < planned) return 'incomplete';
  if (steps.every(({ result }) => result === 'confirmed')) return 'confirmed';
  if (!pinged) return 'sent, not observed';
  return pinged.ok ? 'answered' : 'failed';
}

/** Shows test patterns on each display, within the LED limit, and then restores the earlier picture. */
export async function selfTest(display: Display, options: SelfTestOptions = {}): Promise<SelfTestResult> {
  const { setup, signal, line } = display;
  const pauseMs = 1000 * numberIn('pause', options.pause ?? DEFAULT_PAUSE_SECONDS, { min: 0, max: 60 });
  const steps = setup.rst === undefined ? STEPS : [...STEPS, RESET_STEP];
  const plan = line.mounting.inReadingOrder(line.displays).flatMap((tested) => steps.map((step) => ({ step, tested })));
  const results: StepResult[] = [];

  const pinged = setup.sense === undefined || whyNoPing(display) ? undefined : await ping(display);
  if (pinged) options.onPing?.(pinged);
  await display.use(async (driver) => {
    const before = driver.knownState();
    const run = async (step: Step, info: StepInfo): Promise<Exclude<Answer, 'repeat'> | undefined> => {
      options.onStep?.(info);
      for (const view of step.views) {
        await (view.pulseReset ? driver.reset('pin') : driver.apply(viewUpdates(display, before, info.display, view)));
        await sleep(pauseMs * step.pauses, signal);
        if (signal.aborted) return 'quit';
      }
      const answer = await options.ask?.(info);
      return answer === 'repeat' ? run(step, info) : answer;
    };
    for (const [index, { step, tested }] of plan.entries()) {
      const { name, expected } = step;
      const answer = await run(step, { name, expected, display: tested, number: index + 1, total: plan.length });
      if (answer === 'quit') break;
      if (answer === undefined || answer === 'yes') {
        results.push({ name, display: tested, result: answer ? 'confirmed' : 'sent, not observed' });
        continue;
      }
      const lampTest = results.find((done) => done.display === tested && done.name === 'lamp test');
      const advice = adviceFor(answer, setup, name, lampTest?.result === 'confirmed');
      results.push({ name, display: tested, result: 'failed', symptom: answer, advice });
      // A dead dot leaves the later steps worth running. Any other fault would make them all fail.
      if (answer !== 'dead-dots') break;
    }
    options.onEnd?.();
    await driver.restore(before);
  });
  return { result: resultOf(results, plan.length, pinged), ...(pinged && { ping: pinged }), steps: results };
}
