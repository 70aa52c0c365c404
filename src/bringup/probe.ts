// `scd pin`: moves one pin, or repeats one word, so that it can be followed with a multimeter or a scope.

import { inputError, type ScdError } from '../base/errors.js';
import { itemAt, repeat } from '../base/lists.js';
import { numberIn } from '../base/numbers.js';
import { now, sleep } from '../base/time.js';
import { listOr, oneOf } from '../base/wording.js';
import { sharesClock } from '../chip/cascade.js';
import { undefinedWordFault } from '../chip/faults.js';
import { addressWord, decodeWord, POWER_DOWN, SAFE } from '../chip/instructions.js';
import { idleLevel, LINES, RST, signalName, signalOf, type Level, type Line } from '../chip/signals.js';
import type { Display } from '../display/display.js';
import { rawBatches } from '../driver/raw.js';
import type { Setup } from '../transports/kind.js';
import { movableLines } from '../transports/pins.js';
import { despiteRestarts } from '../transports/transport.js';

export const PIN_ACTIONS = ['high', 'low', 'toggle'] as const;
export type PinAction = (typeof PIN_ACTIONS)[number];

export interface ProbeOptions {
  /** Without it, the probe lasts until a signal aborts. */
  readonly seconds?: number | undefined;
  /** Seconds for one whole cycle of `toggle`. */
  readonly period?: number | undefined;
  readonly onLevel?: ((level: Level) => void) | undefined;
  /** Called when the word begins to repeat. */
  readonly onStart?: (() => void) | undefined;
  /** Repeat a word that is not an instruction of the part. */
  readonly force?: boolean | undefined;
  /** Ends the probe, as the display's own signal does. */
  readonly signal?: AbortSignal | undefined;
}

/** @internal Slow enough for a multimeter to settle. */
export const DEFAULT_PERIOD_SECONDS = 2;
const BURST_WORDS = 32;
const BURST_PAUSE_MS = 5;
/** @internal */
export const SECONDS_BOUNDS = { min: 0, max: 86_400 };
/** @internal */
export const PERIOD_BOUNDS = { min: 0.01, max: 3600 };

const durationMs = ({ seconds }: ProbeOptions): number =>
  seconds === undefined ? Infinity : 1000 * numberIn('number of seconds', seconds, SECONDS_BOUNDS);

const signalFor = (display: Display, { signal }: ProbeOptions): AbortSignal =>
  signal ? AbortSignal.any([display.signal, signal]) : display.signal;

/** @internal The error for a signal that this wiring cannot hold at a level. */
export function immovableError(setup: Setup, signal: number): ScdError {
  if (signal === RST && setup.rst === undefined)
    return inputError('No RST pin is named.', 'Add --rst PIN, if the part has one.');
  const movable = movableLines(setup, 0).map((line) => signalName(signalOf(line, 0, setup)));
  return inputError(
    `The ${setup.kind.name} transport cannot move ${signalName(signal)} alone, since its controller owns it. It can move ${listOr(movable) || 'no pin of this wiring'}.`,
    'The gpio and serial transports can move every pin. With this one, use "scd pin word F8" and a scope.',
  );
}

const opposite = (level: Level): Level => (level === 1 ? 0 : 1);

function firstLevel(action: PinAction, idle: Level): Level {
  if (action === 'toggle') return opposite(idle);
  return action === 'high' ? 1 : 0;
}

/** Holds or toggles one line, for a multimeter. It ends with the pins idle and the picture as it was. */
export async function holdPin(
  display: Display,
  line: Line,
  action: PinAction,
  options: ProbeOptions = {},
): Promise<void> {
  const { setup } = display;
  const index = itemAt(display.line.displays, 0);
  const wire = signalOf(oneOf('pin', line, LINES), index, setup);
  if (!movableLines(setup, index).includes(line)) throw immovableError(setup, wire);
  const toggles = oneOf('level', action, PIN_ACTIONS) === 'toggle';
  const halfPeriodMs = 500 * numberIn('period', options.period ?? DEFAULT_PERIOD_SECONDS, PERIOD_BOUNDS);
  const duration = durationMs(options);
  const signal = signalFor(display, options);
  await display.use(async (controller) => {
    const before = controller.state.displays;
    const hold = (level: Level): Promise<void> =>
      despiteRestarts(() => controller.transport.hold(line, index, level), setup.kind.deviceLabel);
    const idle = idleLevel(wire);
    let level = firstLevel(action, idle);
    const end = now() + duration;
    try {
      do {
        await hold(level);
        options.onLevel?.(level);
        await sleep(Math.min(toggles ? halfPeriodMs : Infinity, end - now()), signal);
        if (toggles) level = opposite(level);
      } while (now() < end - 1 && !signal.aborted);
    } finally {
      await hold(idle);
    }
    if (line === 'rst' && action !== 'high') await controller.restore(before);
  });
}

/** Sends one word again and again, for a scope. It ends with the picture as it was. */
export async function repeatWord(display: Display, word: number, options: ProbeOptions = {}): Promise<void> {
  const { part, line } = display;
  const signal = signalFor(display, options);
  const burst = rawBatches([repeat(word, BURST_WORDS)], line.displays);
  if (decodeWord(part, word).kind === 'undefined' && !options.force) {
    const { message, fix } = undefinedWordFault(part, word);
    throw inputError(message, `${fix} --force sends it anyway.`);
  }
  const duration = durationMs(options);
  await display.use(async (controller) => {
    const before = controller.state.displays;
    // On a blank display, no single word can pass the LED limit. If the word stops the cascade's clock, the displays
    // that do not get it sleep meanwhile.
    const stopsClock = word === POWER_DOWN && sharesClock(part) && line.displays.includes(0);
    await controller.apply(
      before.map((_, index) => {
        if (line.displays.includes(index)) return { rows: 'clear', mode: 'on', asked: SAFE };
        return stopsClock ? { mode: 'power-down' } : undefined;
      }),
    );
    await controller.sendRaw(rawBatches([[addressWord(part, 0)]], line.displays));
    options.onStart?.();
    const end = now() + duration;
    do {
      await controller.sendRaw(burst);
      await sleep(BURST_PAUSE_MS, signal);
    } while (now() < end && !signal.aborted);
    await controller.restore(before);
  });
}
