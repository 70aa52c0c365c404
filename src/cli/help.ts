import type { Command, Help } from 'commander';
import { KIND_SETTINGS } from '../transports/kinds.js';

/** The headings in the help, each with the camel-case names of its options. Any other goes under OTHER_OPTIONS. */
const OPTION_GROUPS: Readonly<Record<string, readonly string[]>> = {
  'Options for the part and its connection': [
    'part',
    'transport',
    ...Object.keys(KIND_SETTINGS),
    'clockRate',
    'profile',
  ],
  'Options for the pins': ['load', 'rst', 'sense', 'data', 'clock'],
  'Options for several displays, and for mounting': ['displays', 'decoder', 'display', 'rotate', 'reverse'],
  'Options for the picture': ['brightness', 'font', 'clearOnExit'],
  'Options for a busy display': ['wait', 'take'],
  'Options for output': ['format', 'dryRun', 'trace', 'snapshot'],
};
const OTHER_OPTIONS = 'Other options';

interface Entry {
  readonly group: string;
  readonly term: string;
  readonly text: string;
}

function sections(headings: readonly string[], entries: readonly Entry[], helper: Help): string[] {
  const width = Math.max(...entries.map(({ term }) => term.length));
  return headings.flatMap((heading) => [
    `${heading}:`,
    ...entries.flatMap(({ group, term, text }) =>
      group === heading ? helper.formatItem(term, width, text, helper) : [],
    ),
    '',
  ]);
}

/** Formats `scd --help`. Commander's own layout would put the options before the commands, and pad both to one width. */
export function formatProgramHelp(program: Command, helper: Help): string {
  const commands = program.commands.map((command) => ({
    group: command.helpGroup(),
    term: command.name(),
    text: command.summary(),
  }));
  const groups = Object.keys(OPTION_GROUPS);
  const options = helper.visibleOptions(program).map((option) => ({
    group: groups.find((group) => OPTION_GROUPS[group]?.includes(option.attributeName())) ?? OTHER_OPTIONS,
    term: option.flags,
    text: option.description,
  }));
  return [
    'Usage: scd <command> [options]',
    '',
    program.description(),
    '"scd help <command>" gives the options and examples of one command.',
    '',
    ...sections([...new Set(commands.map(({ group }) => group))], commands, helper),
    ...sections([...groups, OTHER_OPTIONS], options, helper),
  ].join('\n');
}
