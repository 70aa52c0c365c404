import { existsSync } from 'node:fs';
import { deviceError } from '../base/errors.js';
import type { Choice } from './command.js';
import { allCommands, commandNamed } from './commands/index.js';
import { EXIT, reportFailure } from './failure.js';
import { flushOutput, note, output } from './output/io.js';
import { dieOf, stopped } from './stopping.js';

/** A command with no flag and a right number of arguments. It needs no parser, which would take a tenth of its time. */
async function plainChoice([name, ...args]: readonly string[]): Promise<Choice | undefined> {
  const spec = args.some((arg) => arg.startsWith('-')) ? undefined : await commandNamed(name);
  if (!spec || spec.subcommands) return undefined;
  const places = spec.args?.split(' ') ?? [];
  const least = places.filter((place) => place.startsWith('<')).length;
  const most = spec.args?.includes('...') ? Infinity : places.length;
  return args.length >= least && args.length <= most ? { spec, name: `scd ${spec.name}`, args, flags: {} } : undefined;
}

async function carryOut({ spec, ...invocation }: Choice): Promise<number> {
  const status = await spec.run?.({ ...invocation, commands: allCommands });
  for (const path of [invocation.flags.trace, invocation.flags.snapshot]) {
    if (typeof path === 'string' && !existsSync(path))
      note(`${path} is not written, since this command sends no words.`);
  }
  return status ?? 0;
}

async function run(argv: readonly string[]): Promise<number> {
  const choice = (await plainChoice(argv)) ?? (await (await import('./program.js')).parseArguments(argv));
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
