import { attempt, inputError } from '../../base/errors.js';
import { quote } from '../../base/wording.js';
import type { Region, Showing, StaleOptions } from '../../playback/options.js';
import { numberFlag, secondsFlag, textFlag, type Flags, type OptionSpec } from '../command.js';

const AT: OptionSpec = {
  flags: '--at <digit>',
  help: 'start at this digit (character position), counted from 0; without --width, use all the digits from there to the end',
};
const WIDTH: OptionSpec = { flags: '--width <digits>', help: 'use only this many digits, and change no others' };

export const REGION_OPTIONS: readonly OptionSpec[] = [AT, WIDTH];

/** For `write` and `draw`, which do not blank the rest of their region unless they are told its width. */
export const LOOSE_REGION_OPTIONS: readonly OptionSpec[] = [
  {
    ...AT,
    help: 'start at this digit (character position), counted from 0; without --width or --align, change only the digits that are drawn on',
  },
  WIDTH,
];

export const BLINK_OPTION: OptionSpec = { flags: '--blink', help: 'blink for as long as the command runs' };

export const SHOWING_OPTIONS: readonly OptionSpec[] = [
  {
    flags: '--for <seconds>',
    help: 'show it as an alert for this long, then restore the earlier picture; "once" lasts for one whole scroll or animation, or 3 s if nothing moves',
  },
  BLINK_OPTION,
];

export const STALE_OPTIONS: readonly OptionSpec[] = [
  { flags: '--stale <seconds>', help: 'when no line has come for this long, show dashes until the next one' },
  { flags: '--stale-text <text>', help: 'what --stale shows in place of the dashes' },
];

export const staleOptions = (flags: Flags): StaleOptions => ({
  stale: secondsFlag(flags, 'stale'),
  staleText: textFlag(flags, 'staleText'),
});

function alertLength(flags: Flags): Showing['for'] {
  const typed = textFlag(flags, 'for') ?? '';
  if (typed.toLowerCase() === 'once') return 'once';
  const seconds = attempt(() => secondsFlag(flags, 'for'));
  if (seconds !== undefined || flags.for === undefined) return seconds;
  const cause = `--for needs a number of seconds, or once, not ${quote(typed)}.`;
  throw inputError(cause, 'Write it like --for 2 or --for once.');
}

/** The library's options for `--at`, `--width`, `--for` and `--blink`. */
export const placing = (flags: Flags): Region & Showing => ({
  at: numberFlag(flags, 'at'),
  width: numberFlag(flags, 'width'),
  for: alertLength(flags),
  blink: flags.blink === true,
});
