// `scd pin`: moves one pin, or repeats one word, so that it can be followed with a multimeter or a scope.

import { inputError } from '../base/errors.js';
import { itemAt, repeat } from '../base/lists.js';
import { numberIn } from '../base/numbers.js';
import { now, sleep } from '../base/time.js';
import { listOr, oneOf } from '../base/wording.js';
import { sharesClock } from '../chip/cascade.js';
import { undefinedWordFault } from '../chip/faults.js';
import { addressWord, decodeWord, POWER_DOWN, SAFE } from '../chip/instructions.js';
import { idleLevel, LINES, signalName, signalOf, type Line } from '../chip/signals.js';
import type { Display } from '../display/display.js';
import { rawBatches } from '../driver/raw.js';
import { movableLines } from '../transports/pins.js';
import { despiteRestarts } from '../transports/transport.js';

export const PIN_ACTIONS = ['high', 'low', 'toggle'] as const;
export type PinAction = (typeof PIN_ACTIONS)[number];

export interface ProbeOptions {
  /** Without it, the probe lasts until the display's signal aborts. */
  readonly seconds?: number | undefined;
  /** Seconds for one whole cycle of `toggle`. */
  readonly period?: number | undefined;
  readonly onLevel?: ((level: 0 | 1) => void) | undefined;
  /** Called when the word begins to repeat. */
  readonly onStart?: (() => void) | undefined;
  /** Repeat a word that is not an instruction of the part. */
  readonly force?: boolean | undefined;
}

/** Slow enough for a multimeter to settle. */
const DEFAULT_PERIOD_SECONDS = 2;
const BURST_WORDS = 32;
const BURST_PAUSE_MS = 5;

const durationOf = ({ seconds }: ProbeOptions): number =>
  seconds === undefined ? Infinity : 1000 * numberIn('number of seconds', seconds, { min: 0, max: 86_400 });

function checkMovable({ setup }: Display, line: Line, index: number): void {
  const movable = movableLines(setup, index);
  if (movable.includes(line)) return;
  if (line === 'rst') throw inputError('No RST pin is named.', 'Add --rst PIN, if the part has one.');
  const name = (some: Line): string => signalName(signalOf(some, 0, setup));
  throw inputError(
    `The ${setup.kind.name} transport cannot move ${name(line)} alone, since its controller owns it. It can move ${listOr(movable.map(name)) || 'no pin of this wiring'}.`,
    'The gpio and serial transports can move every pin. With this one, use "scd pin word F8" and a scope.',
  );
}

/** Holds or toggles one line, for a multimeter. It ends with the pins idle and the picture as it was. */
export async function holdPin(
  display: Display,
  line: Line,
  action: PinAction,
  options: ProbeOptions = {},
): Promise<void> {
  const index = itemAt(display.line.displays, 0);
  checkMovable(display, oneOf('pin', line, LINES), index);
  const toggles = oneOf('level', action, PIN_ACTIONS) === 'toggle';
  const halfPeriod = 500 * numberIn('period', options.period ?? DEFAULT_PERIOD_SECONDS, { min: 0.01, max: 3600 });
  const duration = durationOf(options);
  await display.use(async (driver) => {
    const before = driver.knownState();
    const hold = (level: 0 | 1): Promise<void> =>
      despiteRestarts(() => driver.transport.hold(line, index, level), display.setup.kind.deviceLabel);
    const idle = idleLevel(signalOf(line, index, display.setup));
    let level: 0 | 1 = action === 'high' || (toggles && idle === 0) ? 1 : 0;
    const end = now() + duration;
    try {
      do {
        await hold(level);
        options.onLevel?.(level);
        await sleep(Math.min(toggles ? halfPeriod : Infinity, end - now()), display.signal);
        if (toggles) level = level === 1 ? 0 : 1;
      } while (now() < end - 1 && !display.signal.aborted);
    } finally {
      await hold(idle);
    }
    if (line === 'rst' && action !== 'high') await driver.restore(before);
  });
}

/** Sends one word again and again, for a scope. It ends with the picture as it was. */
export async function repeatWord(display: Display, word: number, options: ProbeOptions = {}): Promise<void> {
  const { part, line, signal } = display;
  const burst = rawBatches([repeat(word, BURST_WORDS)], line.displays);
  if (decodeWord(part, word).kind === 'undefined' && !options.force) {
    const { message, fix } = undefinedWordFault(part, word);
    throw inputError(message, `${fix} --force sends it anyway.`);
  }
  const duration = durationOf(options);
  await display.use(async (driver) => {
    const before = driver.knownState();
    // On a blank display, no single word can pass the LED limit. If the word stops the cascade's clock, the displays
    // that do not get it sleep meanwhile.
    const stopsClock = word === POWER_DOWN && sharesClock(part) && line.displays.includes(0);
    await driver.apply(
      before.map((_, index) => {
        if (line.displays.includes(index)) return { rows: 'clear', mode: 'on', asked: SAFE };
        return stopsClock ? { mode: 'power-down' } : undefined;
      }),
    );
    await driver.sendRaw(rawBatches([[addressWord(part, 0)]], line.displays));
    options.onStart?.();
    const end = now() + duration;
    do {
      await driver.sendRaw(burst);
      await sleep(BURST_PAUSE_MS, signal);
    } while (now() < end && !signal.aborted);
    await driver.restore(before);
  });
}
