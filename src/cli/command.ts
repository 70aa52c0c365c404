import { inputError } from '../base/errors.js';
import type { SettingKey } from '../settings/definitions.js';
import { isTerminal, STDIN } from './output/io.js';

/** Flags as they were typed, by their camel-case names. */
export type Flags = Readonly<Record<string, string | string[] | boolean | undefined>>;

export interface Invocation {
  /** Such as "scd config set". */
  readonly name: string;
  readonly args: readonly string[];
  readonly flags: Flags;
  /** Loads every command of the program. */
  readonly commands: () => Promise<CommandSpec[]>;
}

export interface OptionSpec {
  /** Such as "--at <digit>". */
  readonly flags: string;
  readonly help: string;
  readonly choices?: readonly string[] | undefined;
}

export interface CommandSpec {
  readonly name: string;
  /** Such as "[text...]". */
  readonly args?: string;
  /** For completion. */
  readonly argChoices?: readonly string[];
  readonly summary: string;
  readonly details?: string;
  /** Global settings that its help should list. */
  readonly settings?: readonly SettingKey[];
  readonly options?: readonly OptionSpec[];
  readonly examples: readonly string[];
  readonly subcommands?: readonly CommandSpec[];
  /** Gives the exit status, if it is not 0. */
  run?(invocation: Invocation): Promise<number | undefined>;
}

/** What a command line asks for. */
export interface Choice extends Omit<Invocation, 'commands'> {
  readonly spec: CommandSpec;
}

export function textFlag(flags: Flags, name: string): string | undefined {
  const value = flags[name];
  return typeof value === 'string' ? value : undefined;
}

/** The library checks the range; only the spelling is checked here. */
export function numberFlag(flags: Flags, name: string): number | undefined {
  const text = textFlag(flags, name);
  if (text === undefined) return undefined;
  if (/^-?\d*\.?\d+$/.test(text)) return Number(text);
  throw inputError(`--${name} needs a number, not "${text.slice(0, 40)}".`, `Write it like --${name} 2.`);
}

/** As `numberFlag`, with or without an "s". */
export const secondsFlag = (flags: Flags, name: string): number | undefined =>
  numberFlag({ [name]: textFlag(flags, name)?.replace(/(?<=\d)s$/, '') }, name);

/** For a command whose input is on standard input: a terminal would seem to hang. */
export function refuseTerminalInput(what: string, example: string): void {
  if (isTerminal(STDIN)) throw inputError(`No ${what} given.`, `Use a pipe, or a command like: ${example}`);
}
