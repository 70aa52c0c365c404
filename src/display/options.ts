import { inputError } from '../base/errors.js';
import { isRecord } from '../base/files.js';
import { nearest, quote } from '../base/wording.js';
import type { LineOptions } from '../driver/line.js';
import { Font } from '../font/font.js';
import type { DrawOptions, ScrollOptions, StreamOptions, WriteOptions } from '../playback/options.js';
import type { ConnectionOptions } from '../sharing/state/location.js';
import { KIND_SETTINGS, type KindSettingKey } from '../transports/kinds.js';
import type { WiringOptions } from '../transports/setup.js';

export interface DisplayOptions extends WiringOptions, LineOptions, ConnectionOptions {
  /** A percentage that replaces the remembered one. */
  readonly brightness?: number | undefined;
  /** Font files to lay over the built-in font, or the result of `loadFont`. */
  readonly font?: readonly string[] | Font | undefined;
  /** Which array or map to read from a font that is source code. */
  readonly table?: string | undefined;
  /** Claim only the digits that are drawn on, not the whole line, so that other programs can use the rest. */
  readonly shared?: boolean | undefined;
  /** As `shared`, and open the device only when something is first sent. */
  readonly lazy?: boolean | undefined;
  /** @internal A profile's settings for text, such as `align`. Each call starts from these. */
  readonly textDefaults?: WriteOptions;
  /** Called once with each thing that a user should know, such as a dimmed picture, a missing glyph or a lost bridge. */
  readonly onNote?: ((note: string) => void) | undefined;
}

type OptionType = readonly [description: string, accepts: (value: unknown) => boolean];

const isNumberOrText = (value: unknown): boolean => typeof value === 'number' || typeof value === 'string';
const TEXT: OptionType = ['a string', (value) => typeof value === 'string'];
/** A number may be given as a person would type it. Its range is checked where it is used. */
const NUMBER: OptionType = ['a number', isNumberOrText];
const NAME: OptionType = ['a string or a number', isNumberOrText];
const PINS: OptionType = ['a pin or a list of pins', (value) => [value].flat().every(isNumberOrText)];
const SWITCH: OptionType = ['true or false', (value) => typeof value === 'boolean' || isNumberOrText(value)];
const CALLBACK: OptionType = ['a function', (value) => typeof value === 'function'];

type OptionName =
  | Exclude<keyof (DisplayOptions & StreamOptions & ScrollOptions & DrawOptions), KindSettingKey | 'textDefaults'>
  | 'force'
  | 'format'
  | 'clearOnExit';

/** One table serves `openDisplay` and every method, because the same loaded settings may be passed to them all. */
// prettier-ignore
const OPTION_TYPES: Readonly<Record<string, OptionType>> = {
  ...Object.fromEntries(Object.keys(KIND_SETTINGS).map((key) => [key, NAME])),
  ...({
    part: TEXT, profile: TEXT, name: TEXT, trace: TEXT, stateDir: TEXT, format: TEXT, table: TEXT,
    align: TEXT, overflow: TEXT, direction: TEXT, by: TEXT, cell: TEXT, sheetOrder: TEXT, first: TEXT, staleText: NAME,
    load: PINS, decoder: PINS, rst: PINS, data: PINS, clock: PINS, sense: PINS,
    clockRate: NUMBER, displays: NUMBER, display: NUMBER, rotate: NUMBER, brightness: NUMBER, defaultBrightness: NUMBER,
    at: NUMBER, width: NUMBER, for: NUMBER, speed: NUMBER, each: NUMBER, stale: NUMBER, fps: NUMBER,
    reverse: SWITCH, shared: SWITCH, lazy: SWITCH, brief: SWITCH, take: SWITCH, dryRun: SWITCH, clearOnExit: SWITCH,
    markup: SWITCH, strict: SWITCH, blink: SWITCH, loop: SWITCH, proportional: SWITCH, fit: SWITCH, force: SWITCH,
    columnMajor: SWITCH, mirror: SWITCH, invert: SWITCH, standing: SWITCH,
    onNote: CALLBACK, onSent: CALLBACK, onExplain: CALLBACK,
    wait: ['a number of seconds from 0 to Infinity', (value) => isNumberOrText(value) && Number(value) >= 0],
    signal: ['an AbortSignal', (value) => isRecord(value) && typeof value.throwIfAborted === 'function'],
    transport: ['a name or a transport', (value) => typeof value === 'string' || isRecord(value)],
    font: ['a list of paths or a Font', (value) => value instanceof Font || (Array.isArray(value) && value.every(TEXT[1]))],
  } satisfies Record<OptionName, OptionType>),
};

/** A null default brightness removes the saved one. A null transport must be refused, and not become the emulator. */
const NULL_IS_KEPT = ['defaultBrightness', 'transport'];

/**
 * Checks the options that a program has passed, since JavaScript does not. A wrong type is an error, and an unknown name
 * gets a note. Returns them without those that are null or undefined.
 */
export function checkOptions<T extends object>(options: T, onNote: (note: string) => void): T {
  if (!isRecord(options)) throw inputError('The options are not an object.', 'Write them like { at: 2 }.');
  const given = Object.entries(options).filter(
    ([name, value]) => value !== undefined && (value !== null || NULL_IS_KEPT.includes(name)),
  );
  for (const [name, value] of given) {
    const type = Object.hasOwn(OPTION_TYPES, name) ? OPTION_TYPES[name] : undefined;
    if (!type) onNote(`${quote(name)} is not an option. Did you mean ${nearest(name, Object.keys(OPTION_TYPES))}?`);
    else if (value !== null && !type[1](value))
      throw inputError(`The option ${name} has a value that scd cannot use.`, `Give ${type[0]}.`);
  }
  return Object.fromEntries(given) as T;
}

/** A mistake in a program's options should be seen even if that program does not listen for notes. */
export const warnOfOption = (note: string): void => process.emitWarning(note, 'ScdWarning');
