// Turns the commands' descriptions into a commander program, and runs the command that the arguments name.
import { existsSync } from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { inputError, type ScdError } from '../base/errors.js';
import { packageVersion } from '../base/package.js';
import { EXIT, type CommandSpec, type Flags, type OptionSpec } from './command.js';
import { allCommands, commandNamed, type GroupedCommand } from './commands/index.js';
import { formatProgramHelp } from './help.js';
import { note, print, screenSize, STDERR, STDOUT, write } from './output/io.js';
import { GLOBAL_OPTIONS, optionsOf, UNLISTED_OPTIONS } from './options.js';

/**
 * Commander would take text such as -5C, -12.5 or --> for an option. So a NUL, which no real argument can contain, is
 * put before such an argument while it is parsed, and removed afterwards.
 */
const NUL = '\0';
const escapeArg = (arg: string): string => (/^-(?!-?[a-zA-Z]|-?$)/.test(arg) ? NUL + arg : arg);
const unescapeArg = (text: string): string => text.replaceAll(NUL, '');

const PROGRAM_EXAMPLES = [
  'scd write HELLO',
  'scd write HELLO --part scd5510 --transport spi',
  'scd write HELLO --part scd5510 --port auto',
];

/** The exit status of the command that ran. Commander has no way to return it. */
let status = 0;

function addOption(command: Command, { flags, help }: OptionSpec, hidden = false): void {
  const option = new Option(flags, help).hideHelp(hidden);
  const repeatable = option.long === '--font';
  const parse = (text: string, earlier?: unknown): unknown =>
    repeatable ? [earlier ?? [], unescapeArg(text)].flat() : unescapeArg(text);
  command.addOption(option.required ? option.argParser(parse) : option);
}

const examplesText = (examples: readonly string[]): string =>
  `\nExamples:\n${examples.map((line) => `  ${line}`).join('\n')}`;

function addCommand(parent: Command, path: string, spec: CommandSpec, withOptions: boolean): Command {
  const name = `${path} ${spec.name}`;
  const command = parent.command(spec.name).summary(spec.summary);
  command.description(
    [`${spec.summary.charAt(0).toUpperCase()}${spec.summary.slice(1)}.`, spec.details ?? []].flat().join('\n\n'),
  );
  if (spec.args) command.arguments(spec.args);
  for (const option of withOptions ? optionsOf(spec) : []) addOption(command, option);
  command.addHelpText(
    'after',
    `${examplesText(spec.examples)}\n\n"scd --help" lists the options that all commands take, such as --part.`,
  );
  for (const subcommand of spec.subcommands ?? []) addCommand(command, name, subcommand, withOptions);
  if (!spec.run) return command;
  return command.action(async () => {
    const flags = command.optsWithGlobals<Flags>();
    status = (await spec.run?.({ name, args: command.args.map(unescapeArg), flags, commands: allCommands })) ?? 0;
    for (const file of [flags.trace, flags.snapshot]) {
      if (typeof file === 'string' && !existsSync(file))
        note(`${file} is not written, since this command sends no words.`);
    }
  });
}

/** The program throws a CommanderError where commander would otherwise exit the process. */
function buildProgram(commands: readonly GroupedCommand[], withOptions: boolean): Command {
  const program = new Command('scd')
    .description("Drives Osram's 5x5 serial LED displays, or an emulator of them.")
    .exitOverride()
    .helpOption('-h, --help', 'show this help')
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({
      writeOut: write.bind(null, STDOUT),
      writeErr: write.bind(null, STDERR),
      outputError: () => undefined,
      getOutHelpWidth: () => screenSize().columns,
      getErrHelpWidth: () => screenSize().columns,
      getOutHasColors: () => false,
      getErrHasColors: () => false,
    })
    .addHelpText('after', examplesText(PROGRAM_EXAMPLES))
    .on('option:version', () => {
      print([packageVersion()]);
      throw new CommanderError(0, 'commander.version', '');
    });
  if (withOptions) {
    for (const option of GLOBAL_OPTIONS) addOption(program, option);
    for (const option of UNLISTED_OPTIONS) addOption(program, option, true);
  }
  for (const spec of commands) addCommand(program, 'scd', spec, withOptions).helpGroup(spec.group);
  // This is set after the commands have been added, so that they do not inherit it.
  return program.configureHelp({ formatHelp: formatProgramHelp });
}

/** Rewords commander's complaint as a cause and a fix, like scd's other errors. */
function usageError({ code, message }: CommanderError): ScdError {
  const [cause = '', suggestion] = message
    .replace(/^error: /, '')
    .replaceAll(NUL, '')
    .split('\n');
  const fallback = code === 'commander.unknownOption' ? 'See --help. If it is text, put -- before it.' : 'See --help.';
  return inputError(
    `${cause.charAt(0).toUpperCase()}${cause.slice(1).replace(/\.$/, '')}.`,
    suggestion?.replace(/^\(|\)$/g, '') ?? fallback,
  );
}

/** Parses the arguments, runs the command or prints the help, and gives the exit status. */
export async function runCommandLine(argv: readonly string[]): Promise<number> {
  // Usually the first argument names the command, and the other commands need not be loaded.
  const named = await commandNamed(argv[0]);
  // With saved settings, a command often has no flag, and declaring some seventy options would only slow it down.
  // A command that has subcommands needs them all the same, since it may print its help.
  const withOptions = !named?.run || argv.some((arg) => arg.startsWith('-'));
  const program = buildProgram(named ? [named] : await allCommands(), withOptions);
  try {
    await program.parseAsync(argv.map(escapeArg), { from: 'user' });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (!/^commander\.(help|version)/.test(error.code)) throw usageError(error);
    return error.exitCode === 0 ? 0 : EXIT.input;
  }
}
