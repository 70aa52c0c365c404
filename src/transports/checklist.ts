import { ScdError } from '../base/errors.js';

export interface Check {
  readonly name: string;
  readonly status: 'ok' | 'warning' | 'failure';
  readonly detail: string;
  readonly fix: string | null;
}

/**
 * Collects the results of `scd doctor`. Each kind of transport adds its own checks. A check runs the same step as a
 * real command would, so a failure is reported with the same cause and fix.
 */
export class Checklist {
  readonly checks: Check[] = [];

  /**
   * Records a step's result as `describe` words it, and returns it. If the step throws, records that and returns
   * undefined.
   */
  async run<T>(
    name: string,
    step: () => T | Promise<T>,
    describe: (result: T) => string = String,
    severity: Check['status'] = 'failure',
  ): Promise<T | undefined> {
    try {
      const result = await step();
      this.add('ok', name, describe(result));
      return result;
    } catch (error) {
      if (!(error instanceof ScdError)) throw error;
      this.add(severity, name, error.message, error.fix);
      return undefined;
    }
  }

  /** For a step whose result does not matter: `detail` is recorded if it does not throw. Returns whether it passed. */
  async passes(name: string, detail: string, step: () => unknown, severity?: Check['status']): Promise<boolean> {
    await this.run(name, step, () => detail, severity);
    return this.checks.at(-1)?.status === 'ok';
  }

  add(status: Check['status'], name: string, detail: string, fix: string | null = null): void {
    this.checks.push({ name, status, detail, fix });
  }
}
