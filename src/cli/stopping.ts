import { output } from './output/io.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** How long a run that is stuck, say on its input, may outlast a signal. A timer too fires only between words. */
const GRACE_MS = 4000;
const INSISTED_GRACE_MS = 1000;

/** The signal that asked scd to stop, if one has. */
export const stopped: { by?: NodeJS.Signals } = {};

/** Dies of the signal itself. A shell reports 128 plus its number, and knows to leave a loop around scd. */
export function dieOf(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

const stoppers: (() => void)[] = [];

function stopAll(): void {
  for (const stop of stoppers) stop();
}

/** From now on, a signal or a closed pipe calls `stop`, which must end the run between words. */
export function onStop(stop: () => void): void {
  if (stopped.by) stop();
  if (stoppers.push(stop) > 1) return;
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      setTimeout(dieOf, stopped.by ? INSISTED_GRACE_MS : GRACE_MS, signal).unref();
      stopped.by ??= signal;
      stopAll();
    });
  }
  output.onFailure = stopAll;
}

/** As `onStop`, for what takes an `AbortSignal`. Listening to one costs most of a millisecond at start-up. */
export function catchStops(): AbortSignal {
  const controller = new AbortController();
  onStop(() => {
    controller.abort();
  });
  return controller.signal;
}
