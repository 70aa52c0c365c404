import { dashed } from '../base/wording.js';
import { DEFINITIONS, SETTING_KEYS, TEXT_SETTINGS, type SettingKey } from '../settings/definitions.js';
import type { CommandSpec, OptionSpec } from './command.js';
import { GLYPH_FILE_OPTIONS } from './input/glyph-file-flags.js';

function settingOption(key: SettingKey): OptionSpec {
  const { value, help, choices } = DEFINITIONS[key];
  return { flags: `--${dashed(key)}${value ? ` <${value}>` : ''}`, help, choices };
}

/** The options that every command takes, and that "scd --help" lists. */
export const GLOBAL_OPTIONS: readonly OptionSpec[] = [
  ...SETTING_KEYS.filter((key) => !TEXT_SETTINGS.includes(key)).map(settingOption),
  { flags: '--profile <name>', help: 'use a named set of saved settings' },
  { flags: '--take', help: 'stop the programs that are using the display, and take it over' },
  { flags: '--trace <file.vcd>', help: "save the pins' waveform in a VCD file" },
  { flags: '--snapshot <file>', help: 'save a picture of the display as .png, .svg or .gif' },
  { flags: '--debug', help: 'print the stack trace of an error' },
  { flags: '-V, --version', help: 'print the version' },
];

/** Every command accepts these too, but "scd --help" does not list them. */
export const UNLISTED_OPTIONS: readonly OptionSpec[] = [
  ...TEXT_SETTINGS.map(settingOption),
  ...GLYPH_FILE_OPTIONS,
  ...SETTING_KEYS.filter((key) => !DEFINITIONS[key].value).map((key) => ({ flags: `--no-${dashed(key)}`, help: '' })),
];

/** The options that one command's help lists. */
export const optionsOf = ({ settings = [], options = [] }: CommandSpec): OptionSpec[] => [
  ...options,
  ...settings.map(settingOption),
];
