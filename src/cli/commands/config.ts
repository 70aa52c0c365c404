import { attempt } from '../../base/errors.js';
import { dashed, printable, table } from '../../base/wording.js';
import { entriesOf, profilesOf, readConfigFile, readConfigFiles } from '../../settings/config-file.js';
import { SETTING_KEYS, settingKey } from '../../settings/definitions.js';
import { configPathFor, saveSetting, type SaveOptions } from '../../settings/save.js';
import { EXIT, textFlag, type CommandSpec, type Flags } from '../command.js';
import { isTerminal, print, printAs, STDERR, write } from '../output/io.js';

const KEYS = SETTING_KEYS.map(dashed);
const options = [{ flags: '--system', help: "use the system's file, which applies to every user, cron and systemd" }];

const scopeOf = (flags: Flags): SaveOptions => ({
  system: flags.system === true,
  profile: textFlag(flags, 'profile') ?? (process.env.SCD_PROFILE || undefined),
});

interface SavedSetting {
  readonly key: string;
  readonly value: unknown;
  readonly profile: string | null;
  readonly file: string;
}

/** The entries of the user's file, then the system's. They are not validated, so that a wrong one can still be listed. */
async function savedSettings({ system }: SaveOptions): Promise<SavedSetting[]> {
  const files = system ? [await readConfigFile(await configPathFor({ system }))] : await readConfigFiles(process.env);
  return files.flatMap((file) =>
    [undefined, ...profilesOf(file).keys()].flatMap((profile) =>
      entriesOf(file, profile).map(([key, value]) => ({ key, value, profile: profile ?? null, file: file.path })),
    ),
  );
}

function formatValue(value: unknown): string {
  const items = [value].flat().map((item) => (typeof item === 'string' ? item : JSON.stringify(item)));
  return printable(items.join(','));
}

async function save(name: string, value: readonly string[] | undefined, flags: Flags): Promise<void> {
  const path = await saveSetting(name, value, scopeOf(flags));
  if (isTerminal(STDERR)) write(STDERR, `${value ? 'Saved in' : 'Not set in'} ${printable(path)}\n`);
}

const subcommands: CommandSpec[] = [
  {
    name: 'set',
    args: '<key> <value...>',
    argChoices: KEYS,
    summary: 'save a setting',
    options,
    examples: [
      'scd config set part SCD55102A',
      'sudo scd config set transport spi --system',
      'scd config set port auto --profile desk',
    ],
    run: ({ args: [key = '', ...value], flags }) => save(key, value, flags),
  },
  {
    name: 'get',
    args: '<key>',
    argChoices: KEYS,
    summary: 'print a saved setting, or exit 1 if it is not saved',
    options,
    examples: ['scd config get part'],
    async run({ args: [name = ''], flags }) {
      const key = settingKey(name);
      const scope = scopeOf(flags);
      const matching = (await savedSettings(scope)).filter((saved) => attempt(() => settingKey(saved.key)) === key);
      const found =
        matching.find(({ profile }) => profile === scope.profile) ?? matching.find(({ profile }) => profile === null);
      if (found) print([formatValue(found.value)]);
      return found ? 0 : EXIT.faults;
    },
  },
  {
    name: 'unset',
    args: '<key>',
    argChoices: KEYS,
    summary: 'remove a saved setting',
    options,
    examples: ['scd config unset rst'],
    run: ({ args: [key = ''], flags }) => save(key, undefined, flags),
  },
  {
    name: 'list',
    summary: 'print the saved settings, and the file that holds each',
    options,
    examples: ['scd config list', 'scd config list --profile desk --format json'],
    async run({ flags }) {
      const scope = scopeOf(flags);
      const settings = (await savedSettings(scope)).filter(
        ({ profile }) => scope.profile === undefined || profile === null || profile === scope.profile,
      );
      const rows = settings.map(({ key, value, profile, file }) =>
        [key, value, profile === null ? file : `${file}, profile ${profile}`].map(formatValue),
      );
      printAs(flags.format, { settings }, table(rows));
    },
  },
];

export const command: CommandSpec = {
  name: 'config',
  summary: 'save settings, so that commands need no flags',
  details: `If a setting is given in several places, a flag comes first, then its SCD_* variable, then your own file, then the system's file. The keys are: ${KEYS.join(', ')}.`,
  examples: ['scd config set part SCD55102A', 'scd config set transport spi', 'scd config list'],
  subcommands,
};
