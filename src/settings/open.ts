// The library's ways to a display. They check a program's options, and fill in those of its profile.

import { ScdError } from '../base/errors.js';
import type { Display } from '../display/display.js';
import * as display from '../display/open.js';
import { checkOptions, warnOfOption, type DisplayOptions } from '../display/options.js';
import { KIND_SETTINGS } from '../transports/kinds.js';
import { TEXT_SETTINGS } from './definitions.js';
import { loadSettings } from './load.js';

/** The options that choose a transport, and so decide which of a profile's pins apply. */
const TRANSPORT_KEYS = ['profile', 'transport', 'data', 'clock', ...Object.keys(KIND_SETTINGS)];

async function completeOptions(given: DisplayOptions): Promise<DisplayOptions> {
  const onNote = (given as DisplayOptions | null)?.onNote;
  const note = typeof onNote === 'function' ? onNote : warnOfOption;
  const options = checkOptions(given, note);
  if (options.profile === undefined) return options;
  const flags = Object.entries(options).filter(
    ([key, value]) => TRANSPORT_KEYS.includes(key) && typeof value !== 'object',
  );
  try {
    const { settings } = await loadSettings(Object.fromEntries(flags));
    const textDefaults = Object.fromEntries(TEXT_SETTINGS.map((key) => [key, settings[key]]));
    return { ...settings, ...options, textDefaults };
  } catch (error) {
    // A program that names its part needs no saved profile. It may use the name only to keep two emulators apart.
    if (!(error instanceof ScdError) || options.part === undefined) throw error;
    note(`${error.message} Only the options that were given are used.`);
    return options;
  }
}

/** Checks the options, waits for the display's lock and opens its transport. With no hardware named, that is the emulator. */
export async function openDisplay(options: DisplayOptions = {}): Promise<Display> {
  return display.openDisplay(await completeOptions(options));
}

/** What a display was last told to show. It opens no device, and does not wait for the lock. */
export async function readStatus(options: DisplayOptions = {}): Promise<display.DisplayStatus> {
  return display.readStatus(await completeOptions(options));
}

/** Yields what `readStatus` returns, at once and after each change, until `signal` aborts. It holds up no other program. */
export async function* followStatus(options: DisplayOptions = {}): AsyncGenerator<display.DisplayStatus> {
  yield* display.followStatus(await completeOptions(options));
}
