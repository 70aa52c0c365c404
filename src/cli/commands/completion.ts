import { oneOf } from '../../base/wording.js';
import type { CommandSpec, OptionSpec } from '../command.js';
import { GLOBAL_OPTIONS, optionsOf } from '../options.js';
import { print } from '../output/io.js';

const SHELLS = ['bash', 'zsh', 'fish'] as const;

/** A command or subcommand, such as "scd font show", with the words and options that may follow it. */
interface CommandNode {
  readonly path: string;
  readonly words: readonly { name: string; summary: string }[];
  readonly options: readonly OptionSpec[];
  readonly hasSubcommands: boolean;
}

function flatten(
  path: string,
  spec: Pick<CommandSpec, 'subcommands' | 'argChoices'>,
  options: readonly OptionSpec[],
): CommandNode[] {
  const { subcommands = [], argChoices = [] } = spec;
  const words = [...subcommands, ...argChoices.map((name) => ({ name, summary: '' }))];
  return [
    { path, words, options, hasSubcommands: subcommands.length > 0 },
    ...subcommands.flatMap((command) => flatten(`${path} ${command.name}`, command, optionsOf(command))),
  ];
}

const commandTree = (commands: readonly CommandSpec[]): CommandNode[] =>
  flatten('scd', { subcommands: commands }, [...GLOBAL_OPTIONS, { flags: '--help', help: 'show help' }]);
const longFlag = ({ flags }: OptionSpec): string => /--[\w-]+/.exec(flags)?.[0] ?? '';
const takesValue = ({ flags }: OptionSpec): boolean => flags.includes('<');

/**
 * The shell code that bash and zsh share. From the words typed so far, it sets `place` to the command being typed,
 * and then `offers` to the words that may come next.
 */
function candidatesCode(nodes: readonly CommandNode[], typed: string): string[] {
  const valued = new Map(
    nodes
      .flatMap(({ options }) => options.filter(takesValue))
      .map((option) => [longFlag(option), option.choices ?? []]),
  );
  const commandPaths = nodes.slice(1).map(({ path }) => `"${path}"`);
  const globals = nodes[0]?.options.map(longFlag).join(' ') ?? '';
  return [
    '  local place=scd offers="" flags="" word',
    `  for word in ${typed}; do`,
    `    case "$place $word" in ${commandPaths.join('|')}) place="$place $word" ;; esac`,
    '  done',
    '  case "$place" in',
    ...nodes.map(
      ({ path, words, options }, index) =>
        `    "${path}") offers="${words.map(({ name }) => name).join(' ')}" flags="${index > 0 ? options.map(longFlag).join(' ') : ''}" ;;`,
    ),
    '  esac',
    `  case "$current" in -*) offers="$flags ${globals}" ;; esac`,
    '  case "$previous" in',
    ...[...valued].map(([flag, choices]) => `    ${flag}) offers="${choices.join(' ')}" ;;`),
    '  esac',
  ];
}

const bash = (commands: readonly CommandSpec[]): string[] => [
  '_scd() {',
  '  local current="${COMP_WORDS[COMP_CWORD]}" previous="${COMP_WORDS[COMP_CWORD-1]}"',
  ...candidatesCode(commandTree(commands), '"${COMP_WORDS[@]:1:COMP_CWORD-1}"'),
  '  # shellcheck disable=SC2207 # macOS has a bash without mapfile',
  '  COMPREPLY=($(compgen -W "$offers" -- "$current"))',
  '}',
  'complete -o default -F _scd scd',
];

const zsh = (commands: readonly CommandSpec[]): string[] => [
  '#compdef scd',
  '_scd() {',
  '  local current="${words[CURRENT]}" previous="${words[CURRENT-1]}"',
  ...candidatesCode(commandTree(commands), '"${(@)words[2,CURRENT-1]}"'),
  '  if [[ -n $offers ]]; then compadd -- ${=offers}; else _files; fi',
  '}',
  'if [[ ${funcstack[1]} == _scd ]]; then _scd "$@"; else compdef _scd scd; fi',
];

function fish(commands: readonly CommandSpec[]): string[] {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
  return commandTree(commands).flatMap(({ path, words, options, hasSubcommands }) => {
    const [, ...names] = path.split(' ');
    const within = names.map((name) => `__fish_seen_subcommand_from ${name}`);
    const noSubcommandYet = hasSubcommands
      ? [`not __fish_seen_subcommand_from ${words.map(({ name }) => name).join(' ')}`]
      : [];
    const complete = (conditions: readonly string[]): string =>
      `complete -c scd${conditions.length > 0 ? ` -n ${quoted(conditions.join('; and '))}` : ''}`;
    const value = (option: OptionSpec): string =>
      option.choices ? ` -x -a ${quoted(option.choices.join(' '))}` : takesValue(option) ? ' -r' : '';
    return [
      ...words.map(
        ({ name, summary }) => `${complete([...within, ...noSubcommandYet])} -f -a ${name} -d ${quoted(summary)}`,
      ),
      ...options.map(
        (option) => `${complete(within)} -l ${longFlag(option).slice(2)}${value(option)} -d ${quoted(option.help)}`,
      ),
    ];
  });
}

const SCRIPTS = { bash, zsh, fish };

export const command: CommandSpec = {
  name: 'completion',
  args: '<shell>',
  argChoices: SHELLS,
  summary: 'print a tab-completion script for bash, zsh or fish',
  examples: [
    'source <(scd completion bash)',
    'scd completion zsh > "${fpath[1]}/_scd"',
    'scd completion fish > ~/.config/fish/completions/scd.fish',
  ],
  async run({ args: [shell = ''], commands }) {
    print(SCRIPTS[oneOf('shell', shell, SHELLS)](await commands()));
  },
};
