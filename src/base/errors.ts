/** `input`: bad input or usage, and nothing was sent. `device`: the hardware failed. `busy`: another writer has it. */
export type ErrorKind = 'input' | 'device' | 'busy';

/** Every failure that scd expects: `message` is the cause, `fix` what mends it. */
export class ScdError extends Error {
  override readonly name = 'ScdError';

  constructor(
    readonly kind: ErrorKind,
    message: string,
    readonly fix?: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

export const inputError = (message: string, fix?: string): ScdError => new ScdError('input', message, fix);

export const deviceError = (message: string, fix?: string, cause?: unknown): ScdError =>
  new ScdError('device', message, fix, { cause });

export const lineError = (file: string, line: number, message: string, fix?: string): ScdError =>
  inputError(`${file}:${line}: ${message}`, fix);

/** Runs an action, and throws in place of its failure what `explain` makes of it. */
export function explained<T>(explain: (error: unknown) => unknown, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explain(error);
  }
}

/** Says where an error's value came from, such as a file or a variable. */
export function withOrigin<T>(origin: string, action: () => T): T {
  const located = (error: unknown): unknown =>
    error instanceof ScdError ? new ScdError(error.kind, `${origin}: ${error.message}`, error.fix) : error;
  return explained(located, action);
}

export const errorCode = (error: unknown): string | undefined => (error as { code?: string } | undefined)?.code;

export const errorText = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).split('\n', 1)[0] ?? '';

export const isDenied = (error: unknown): boolean => ['EACCES', 'EPERM', 'EROFS'].includes(errorCode(error) ?? '');

/** For what is nice to have: a failure gives undefined. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
