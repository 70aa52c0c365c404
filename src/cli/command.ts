import { inputError } from '../base/errors.js';
import type { SettingKey } from '../settings/definitions.js';
import { loadSettings, type LoadedSettings } from '../settings/load.js';
import { isTerminal, note, STDIN } from './output/io.js';

/** The exit statuses. 141 is what a shell reports for a program that SIGPIPE has killed. */
export const EXIT = { faults: 1, input: 2, device: 3, busy: 4, closedPipe: 141 } as const;

/** Flags as they were typed, by their camel-case names. */
export type Flags = Readonly<Record<string, string | string[] | boolean | undefined>>;

/** What a command's `run` is given. */
export interface Invocation {
  /** Such as "scd config set". */
  readonly name: string;
  readonly args: readonly string[];
  readonly flags: Flags;
  /** Loads the description of every command, for the completion scripts. */
  readonly commands: () => Promise<CommandSpec[]>;
}

export interface OptionSpec {
  /** Such as "--at <digit>". */
  readonly flags: string;
  readonly help: string;
  readonly choices?: readonly string[] | undefined;
}

/** Describes one command. The parser, the help and the completion scripts are all made from these. */
export interface CommandSpec {
  readonly name: string;
  /** Such as "[text...]". */
  readonly args?: string;
  /** The arguments that the shell's completion offers. */
  readonly argChoices?: readonly string[];
  readonly summary: string;
  readonly details?: string;
  /** Every command accepts every setting. These are the ones that this command's own help lists. */
  readonly settings?: readonly SettingKey[];
  readonly options?: readonly OptionSpec[];
  readonly examples: readonly string[];
  readonly subcommands?: readonly CommandSpec[];
  /** Gives the exit status, if it is not 0. */
  run?(invocation: Invocation): Promise<number> | Promise<void>;
}

export function textFlag(flags: Flags, name: string): string | undefined {
  const value = flags[name];
  return typeof value === 'string' ? value : undefined;
}

/** Checks only that the value is a number. The library checks its range. */
export function numberFlag(flags: Flags, name: string): number | undefined {
  const text = textFlag(flags, name);
  if (text === undefined) return undefined;
  if (/^-?\d*\.?\d+$/.test(text)) return Number(text);
  throw inputError(`--${name} needs a number, not "${text.slice(0, 40)}".`, `Write it like --${name} 2.`);
}

/** Like `numberFlag`, but also accepts a unit, as in "5s". */
export const secondsFlag = (flags: Flags, name: string): number | undefined =>
  numberFlag({ [name]: textFlag(flags, name)?.replace(/(?<=\d)s$/, '') }, name);

/** Call this before reading standard input. On a terminal, scd would wait for typing and seem to hang. */
export function refuseTerminalInput(what: string, example: string): void {
  if (isTerminal(STDIN)) throw inputError(`No ${what} given.`, `Use a pipe, or a command like: ${example}`);
}

/** The flags merged with the saved settings. Call it once a run, because it prints what is odd about them. */
export async function settingsOfRun(flags: Flags): Promise<LoadedSettings> {
  const loaded = await loadSettings(flags);
  loaded.notes.forEach(note);
  return loaded;
}
