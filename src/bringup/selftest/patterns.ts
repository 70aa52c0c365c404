import { range } from '../../base/lists.js';
import { now, sleep } from '../../base/time.js';
import { sharesClock } from '../../chip/cascade.js';
import { BLANK } from '../../chip/glyph.js';
import { SAFE } from '../../chip/instructions.js';
import type { Display } from '../../display/display.js';
import type { Controller, KnownState } from '../../driver/controller.js';
import type { Update } from '../../driver/desired-state.js';
import type { Step, View } from './steps.js';

const UNTESTED_VIEW: View = { glyph: () => BLANK };
/** With `--pause 0`, a repeating step would otherwise keep the host busy for as long as its question waits. */
const LEAST_REPEAT_MS = 100;

/** Shows the self-test's patterns on the displays under test, and keeps the earlier picture to return to. */
export class Patterns {
  private readonly before: readonly KnownState[];

  constructor(
    private readonly display: Display,
    private readonly controller: Controller,
    private readonly pauseMs: number,
  ) {
    this.before = controller.state.displays;
  }

  /** Sends the earlier picture whole, whatever the displays hold now. */
  restore(): Promise<void> {
    return this.controller.restore(this.before);
  }

  show(view: View, tested: readonly number[]): Promise<void> {
    return view.pulseReset ? this.controller.reset('pin') : this.controller.apply(this.updatesFor(view, tested));
  }

  /** Shows each view of a step once, or until the signal aborts. */
  async play(step: Step, tested: readonly number[], signal: AbortSignal): Promise<void> {
    for (const view of step.views) {
      const end = now() + this.pauseMs * (view.pauses ?? step.pauses);
      await this.show(view, tested);
      await sleep(end - now(), signal);
      if (signal.aborted) return;
    }
  }

  /** Plays a step again and again until `answer` settles, and gives that answer. */
  async repeatUntil<T>(answer: Promise<T>, step: Step, tested: readonly number[]): Promise<T> {
    const answered = new AbortController();
    const stop = (): void => answered.abort();
    answer.then(stop, stop);
    while (!answered.signal.aborted && !this.display.signal.aborted) {
      const earliestRepeat = now() + LEAST_REPEAT_MS;
      await this.play(step, tested, answered.signal);
      await sleep(earliestRepeat - now(), answered.signal);
    }
    return answer;
  }

  /** The displays that are not under test are blank, which shows the tested one's place and spares the supply. */
  private updatesFor(view: View, tested: readonly number[]): (Update | undefined)[] {
    const { line, part } = this.display;
    const testsMaster = tested.includes(0);
    // Display 0 can really be powered down only after all the displays that it clocks.
    const stopsClock = view.mode === 'power-down' && testsMaster && sharesClock(part);
    return this.before.map(({ mode: modeBefore }, display) => {
      if (stopsClock) return { mode: 'power-down' };
      if (!line.displays.includes(display)) return view.kept && testsMaster ? { mode: modeBefore } : undefined;
      const { glyph, mode = 'on', kept } = tested.includes(display) ? view : UNTESTED_VIEW;
      const glyphs = range(part.digits).map((cell) => glyph(cell, display));
      return { rows: kept ? undefined : line.mounting.toRows(glyphs), mode, asked: view.level ?? SAFE };
    });
  }
}
