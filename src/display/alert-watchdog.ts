import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { packageRoot } from '../base/package.js';
import type { DisplayOptions } from './options.js';

/** These options say what to show or how to run. The watchdog needs only those that say where the display is. */
const NOT_PASSED_ON = ['font', 'signal', 'trace', 'take', 'wait', 'brightness', 'defaultBrightness'];

/**
 * A program that is killed cannot remove its alert, and there may be no other program to do it. So this starts a process
 * that waits for this one to end and then runs lift-alert.ts. Returns the function that cancels it.
 */
export function startAlertWatchdog(options: DisplayOptions): () => void {
  const where = Object.fromEntries(Object.entries(options).filter(([key]) => !NOT_PASSED_ON.includes(key)));
  const liftAlert = [join(packageRoot(), 'dist/lib/display/lift-alert.js'), JSON.stringify(where)];
  // A shell does the waiting, because it needs a fraction of Node's memory.
  const [command, args] =
    process.platform === 'win32'
      ? [process.execPath, liftAlert]
      : ['/bin/sh', ['-c', 'read -r _; exec "$@"', 'scd-alert-watchdog', process.execPath, ...liftAlert]];
  const watchdog = spawn(command, args, { stdio: ['pipe', 'ignore', 'ignore'], detached: true, windowsHide: true });
  // The alert works without a watchdog too: the next command removes what a killed program has left.
  watchdog.on('error', () => undefined).unref();
  return () => {
    watchdog.kill('SIGKILL');
  };
}
