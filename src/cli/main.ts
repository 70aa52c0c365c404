import { existsSync } from 'node:fs';
import { deviceError } from '../base/errors.js';
import type { Choice } from './command.js';
import { allCommands } from './commands/index.js';
import { EXIT, reportFailure } from './failure.js';
import { flushOutput, note, output } from './output/io.js';
import { parseArguments } from './program.js';
import { dieOf, stopped } from './stopping.js';

async function carryOut({ spec, ...invocation }: Choice): Promise<number> {
  const status = await spec.run?.({ ...invocation, commands: allCommands });
  for (const path of [invocation.flags.trace, invocation.flags.snapshot]) {
    if (typeof path === 'string' && !existsSync(path))
      note(`${path} is not written, since this command sends no words.`);
  }
  return status ?? 0;
}

async function run(argv: readonly string[]): Promise<number> {
  const choice = await parseArguments(argv);
  const status = typeof choice === 'number' ? choice : await carryOut(choice);
  await flushOutput();
  if (output.error) throw deviceError(`Cannot write to standard output (${output.error}).`, 'Check where it is sent.');
  return status;
}

export async function main(argv: readonly string[]): Promise<void> {
  const status = await run(argv).catch((error: unknown) => {
    if (output.error === 'EPIPE') return EXIT.closedPipe;
    // An abort is how a signal ends a command, so it is no failure. Any other error after a signal is one.
    if (stopped.by && error instanceof Error && error.name === 'AbortError') return EXIT.device;
    return reportFailure(error, argv.includes('--debug'));
  });
  await flushOutput();
  if (stopped.by) dieOf(stopped.by);
  // Standard input may still be open, and all output has been written.
  process.exit(status);
}
