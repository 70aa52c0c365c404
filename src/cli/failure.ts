import { inspect } from 'node:util';
import { CommanderError } from 'commander';
import { errorText, inputError, ScdError, type ErrorKind } from '../base/errors.js';
import { printable } from '../base/wording.js';
import { note, STDERR, write } from './io.js';

export const EXIT = { faults: 1, input: 2, device: 3, busy: 4, closedPipe: 141 } as const satisfies Record<
  ErrorKind | 'faults' | 'closedPipe',
  number
>;

function usageError({ code, message }: CommanderError): ScdError {
  const [cause = '', suggestion] = message
    .replace(/^error: /, '')
    .replaceAll('\0', '')
    .split('\n');
  const fallback = code === 'commander.unknownOption' ? 'See --help. If it is text, put -- before it.' : 'See --help.';
  return inputError(
    `${cause.charAt(0).toUpperCase()}${cause.slice(1).replace(/\.$/, '')}.`,
    suggestion?.replace(/^\(|\)$/g, '') ?? fallback,
  );
}

/** The one error handler: prints the cause, then the fix, and gives the exit status. */
export function reportFailure(thrown: unknown, debug: boolean): number {
  // Commander has already printed the help, asked for or not.
  if (thrown instanceof CommanderError && /^commander\.(help|version)/.test(thrown.code))
    return thrown.exitCode === 0 ? 0 : EXIT.input;
  const error = thrown instanceof CommanderError ? usageError(thrown) : thrown;
  const known = error instanceof ScdError ? error : undefined;
  const fix = known ? known.fix : 'This is a fault in scd. Run it again with --debug, and report what that prints.';
  note(errorText(error));
  if (fix) write(STDERR, `${printable(fix)}\n`);
  if (debug) write(STDERR, `${inspect(thrown)}\n`);
  return EXIT[known?.kind ?? 'device'];
}
