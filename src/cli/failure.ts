import { inspect } from 'node:util';
import { errorText, ScdError, type ErrorKind } from '../base/errors.js';
import { printable } from '../base/wording.js';
import { note, STDERR, write } from './output/io.js';

/** The exit statuses. 141 is what a shell reports for a program that SIGPIPE has killed. */
export const EXIT = { faults: 1, input: 2, device: 3, busy: 4, closedPipe: 141 } as const satisfies Record<
  ErrorKind | 'faults' | 'closedPipe',
  number
>;

/** Every error of the command line ends here. Prints its cause and its fix, and gives the exit status. */
export function reportFailure(error: unknown, debug: boolean): number {
  const known = error instanceof ScdError ? error : undefined;
  const fix = known ? known.fix : 'This is a bug in scd. Run it again with --debug, and report what that prints.';
  note(errorText(error));
  if (fix) write(STDERR, `${printable(fix)}\n`);
  if (debug) write(STDERR, `${inspect(error)}\n`);
  return EXIT[known?.kind ?? 'device'];
}
