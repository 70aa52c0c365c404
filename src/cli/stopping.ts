import { output } from './io.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** How long a run that is stuck, say on its input, may outlast a signal. A timer too fires only between words. */
const GRACE_MS = 4000;
const INSISTED_GRACE_MS = 1000;

/** The signal that asked scd to stop, if one has. */
export const stopped: { by?: NodeJS.Signals; signal?: AbortSignal } = {};

/** Dies of the signal itself. A shell reports 128 plus its number, and knows to leave a loop around scd. */
export function dieOf(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

/** From now on, a signal or a closed pipe ends the run between words. */
export function catchStops(): AbortSignal {
  if (stopped.signal) return stopped.signal;
  const controller = new AbortController();
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      setTimeout(dieOf, stopped.by ? INSISTED_GRACE_MS : GRACE_MS, signal).unref();
      stopped.by ??= signal;
      controller.abort();
    });
  }
  output.onFailure = (): void => {
    controller.abort();
  };
  return (stopped.signal = controller.signal);
}
