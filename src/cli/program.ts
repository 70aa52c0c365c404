import { Command, CommanderError, Option } from 'commander';
import { inputError, type ScdError } from '../base/errors.js';
import { manifest } from '../base/package.js';
import type { Choice, CommandSpec, Flags, OptionSpec } from './command.js';
import { allCommands, commandNamed, type GroupedCommand } from './commands/index.js';
import { EXIT } from './failure.js';
import { formatProgramHelp } from './help.js';
import { print, screenSize, STDERR, STDOUT, write } from './output/io.js';
import { GLOBAL_OPTIONS, optionsOf, UNLISTED_OPTIONS } from './options.js';

/** Text such as -5C, -12.5 or --> must not be taken for an option, so it passes the parser behind a mark that no argument can hold. */
const MARK = '\0';
const protect = (arg: string): string => (/^-(?!-?[a-zA-Z]|-?$)/.test(arg) ? MARK + arg : arg);
const unprotect = (text: string): string => text.replaceAll(MARK, '');

function addOption(command: Command, { flags, help }: OptionSpec, hidden = false): void {
  const option = new Option(flags, help).hideHelp(hidden);
  const repeatable = option.long === '--font';
  command.addOption(
    option.required
      ? option.argParser((text: string, earlier?: unknown) =>
          repeatable ? [earlier ?? [], unprotect(text)].flat() : unprotect(text),
        )
      : option,
  );
}

const examplesText = ({ examples }: Pick<CommandSpec, 'examples'>): string =>
  `\nExamples:\n${examples.map((line) => `  ${line}`).join('\n')}`;

function addCommand(parent: Command, path: string, spec: CommandSpec, choose: (choice: Choice) => void): Command {
  const name = `${path} ${spec.name}`;
  const command = parent.command(spec.name).summary(spec.summary);
  command.description(
    [`${spec.summary.charAt(0).toUpperCase()}${spec.summary.slice(1)}.`, spec.details ?? []].flat().join('\n\n'),
  );
  if (spec.args) command.arguments(spec.args);
  for (const option of optionsOf(spec)) addOption(command, option);
  command.addHelpText(
    'after',
    `${examplesText(spec)}\n\n"scd --help" lists the options of every command, such as --part and --format.`,
  );
  for (const subcommand of spec.subcommands ?? []) addCommand(command, name, subcommand, choose);
  if (!spec.run) return command;
  return command.action(() => {
    choose({ spec, name, args: command.args.map(unprotect), flags: command.optsWithGlobals<Flags>() });
  });
}

/** The parser for these arguments. It throws a CommanderError where it would exit. */
function buildProgram(commands: readonly GroupedCommand[], choose: (choice: Choice) => void): Command {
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
    .addHelpText(
      'after',
      examplesText({
        examples: [
          'scd write HELLO',
          'scd write HELLO --part scd5510 --transport spi',
          'scd write HELLO --part scd5510 --port auto',
        ],
      }),
    )
    .on('option:version', () => {
      print([manifest().version]);
      throw new CommanderError(0, 'commander.version', '');
    });
  for (const option of GLOBAL_OPTIONS) addOption(program, option);
  for (const option of UNLISTED_OPTIONS) addOption(program, option, true);
  for (const spec of commands) addCommand(program, 'scd', spec, choose).helpGroup(spec.group);
  // Set last, so that the commands do not inherit it.
  return program.configureHelp({ formatHelp: formatProgramHelp });
}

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

/** Gives the exit status instead, where the help or the version has been printed. */
export async function parseArguments(argv: readonly string[]): Promise<Choice | number> {
  // Usually the first argument names the command, and the other commands need not be loaded.
  const named = await commandNamed(argv[0]);
  const commands = named ? [named] : await allCommands();
  let chosen: Choice | undefined;
  try {
    buildProgram(commands, (choice) => (chosen = choice)).parse(argv.map(protect), { from: 'user' });
    return chosen ?? 0;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (!/^commander\.(help|version)/.test(error.code)) throw usageError(error);
    return error.exitCode === 0 ? 0 : EXIT.input;
  }
}
