import { inspect } from 'node:util';
import { deviceError, errorText, ScdError } from '../base/errors.js';
import { flushOutput, note, output, STDERR, write } from './output/io.js';
import { runCommandLine } from './program.js';
import { dieOf, stopped } from './stopping.js';
import { printable } from '../base/wording.js';
import { EXIT } from './command.js';

/** Every error of the command line ends here. Prints its cause and its fix, and gives the exit status. */
function reportFailure(error: unknown, debug: boolean): number {
  const known = error instanceof ScdError ? error : undefined;
  const fix = known ? known.fix : 'This is a bug in scd. Run it again with --debug, and report what that prints.';
  note(errorText(error));
  if (fix) write(STDERR, `${printable(fix)}\n`);
  if (debug) write(STDERR, `${inspect(error)}\n`);
  return EXIT[known?.kind ?? 'device'];
}

async function run(argv: readonly string[]): Promise<number> {
  const status = await runCommandLine(argv);
  await flushOutput();
  if (output.error) throw deviceError(`Cannot write to standard output (${output.error}).`, 'Check where it is sent.');
  return status;
}

/** The entry point, which bin/scd.js calls. It runs one command, reports any error, and ends the process. */
export async function main(argv: readonly string[]): Promise<void> {
  const status = await run(argv).catch((error: unknown) => {
    if (output.error === 'EPIPE') return EXIT.closedPipe;
    // A signal ends a command by aborting it, so that is not reported. Any other error after a signal is.
    if (stopped.by && error instanceof Error && error.name === 'AbortError') return EXIT.device;
    return reportFailure(error, argv.includes('--debug'));
  });
  await flushOutput();
  if (stopped.by) dieOf(stopped.by);
  // Exit explicitly, because standard input may still be open and would keep the process alive.
  process.exit(status);
}
