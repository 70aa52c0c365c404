import type { Command, Help } from 'commander';
import { KIND_SETTINGS } from '../transports/kinds.js';
import { groupBy } from '../base/lists.js';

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

type Item = readonly [heading: string, term: string, text: string];

/** The items under their headings, all padded to one width. */
function sections(items: readonly Item[], helper: Help): string[] {
  const width = Math.max(...items.map(([, term]) => term.length));
  const lineOf = ([, term, text]: Item): string => helper.formatItem(term, width, text, helper);
  return [...groupBy(items, ([heading]) => heading)].flatMap(([heading, some]) => [
    `${heading}:`,
    ...some.map(lineOf),
    '',
  ]);
}

/** Formats `scd --help`. Commander's own layout would put the options before the commands, and pad both to one width. */
export function formatProgramHelp(program: Command, helper: Help): string {
  const commands = program.commands.map((command): Item => [command.helpGroup(), command.name(), command.summary()]);
  const headings = [...Object.keys(OPTION_GROUPS), OTHER_OPTIONS];
  const options = helper.visibleOptions(program).map((option): Item => {
    const heading = headings.find((group) => OPTION_GROUPS[group]?.includes(option.attributeName()));
    return [heading ?? OTHER_OPTIONS, option.flags, option.description];
  });
  options.sort(([a], [b]) => headings.indexOf(a) - headings.indexOf(b));
  return [
    'Usage: scd <command> [options]',
    '',
    program.description(),
    '"scd help <command>" gives the options and examples of one command.',
    '',
    ...sections(commands, helper),
    ...sections(options, helper),
  ].join('\n');
}
