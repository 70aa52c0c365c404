import { output, writeInBackground } from './output/io.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** How long a stuck command may go on after a signal, and after a second one. A timer can fire only between words. */
const GRACE_MS = 4000;
const REPEATED_GRACE_MS = 1000;

/** The signal that asked scd to stop, if one has. */
export const stopped: { by?: NodeJS.Signals } = {};

/** Ends the process with the signal itself. A shell then reports 128 plus its number, and leaves any loop around scd. */
export function dieOf(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

let controller: AbortController | undefined;

/** From now on, a signal or a closed pipe aborts the returned signal instead of ending the process in the middle of a word. */
export function catchStops(): AbortSignal {
  if (controller) return controller.signal;
  const stopper = (controller = new AbortController());
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      setTimeout(dieOf, stopped.by ? REPEATED_GRACE_MS : GRACE_MS, signal).unref();
      stopped.by ??= signal;
      output.isStopping = true;
      stopper.abort();
    });
  }
  output.onFailure = () => stopper.abort();
  // A write that blocks would keep the handlers above from running.
  writeInBackground();
  return stopper.signal;
}
