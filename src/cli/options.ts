import { dashed } from '../base/wording.js';
import { DEFINITIONS, SETTING_KEYS, type SettingKey } from '../settings/definitions.js';
import type { CommandSpec, OptionSpec } from './command.js';
import { GLYPH_FILE_OPTIONS } from './input/glyph-file-flags.js';

/** Only commands that show text or files use these, so only their help lists them. */
const TEXT_SETTINGS: readonly SettingKey[] = ['align', 'overflow', 'speed', 'markup', 'strict'];

function settingOption(key: SettingKey): OptionSpec {
  const { value, help, choices } = DEFINITIONS[key];
  return { flags: `--${dashed(key)}${value ? ` <${value}>` : ''}`, help, choices };
}

export const GLOBAL_OPTIONS: readonly OptionSpec[] = [
  ...SETTING_KEYS.filter((key) => !TEXT_SETTINGS.includes(key)).map(settingOption),
  { flags: '--profile <name>', help: 'use a named set of saved settings' },
  { flags: '--take', help: 'make the program that has the display hand it over' },
  { flags: '--trace <file.vcd>', help: 'write the waveform of the run' },
  { flags: '--snapshot <file>', help: 'write a picture of the run: .png, .svg or .gif' },
  { flags: '--debug', help: 'show the stack of an error' },
  { flags: '-V, --version', help: 'print the version' },
];

export const UNLISTED_OPTIONS: readonly OptionSpec[] = [
  ...TEXT_SETTINGS.map(settingOption),
  ...GLYPH_FILE_OPTIONS,
  ...SETTING_KEYS.filter((key) => !DEFINITIONS[key].value).map((key) => ({ flags: `--no-${dashed(key)}`, help: '' })),
];

export const optionsOf = ({ settings = [], options = [] }: CommandSpec): OptionSpec[] => [
  ...options,
  ...settings.map(settingOption),
];
