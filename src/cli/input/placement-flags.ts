import type { Region, Showing } from '../../playback/options.js';
import { numberFlag, secondsFlag, textFlag, type Flags, type OptionSpec } from '../command.js';

const AT: OptionSpec = {
  flags: '--at <digit>',
  help: 'start at this digit, from 0; without --width, all up to the end is its room',
};
const WIDTH: OptionSpec = { flags: '--width <digits>', help: 'keep within this many digits, and touch no others' };

export const REGION_OPTIONS: readonly OptionSpec[] = [AT, WIDTH];

/** For `write` and `draw`, which do not fill their room unless they are told its width. */
export const LOOSE_REGION_OPTIONS: readonly OptionSpec[] = [
  { ...AT, help: 'start at this digit, from 0; without --width or --align, only the digits that it draws on change' },
  WIDTH,
];

export const BLINK_OPTION: OptionSpec = { flags: '--blink', help: 'blink for as long as the command runs' };

export const SHOWING_OPTIONS: readonly OptionSpec[] = [
  {
    flags: '--for <seconds>',
    help: 'an alert: cover the picture for this long, then restore it; "once" is one whole scroll or animation, or 3 s',
  },
  BLINK_OPTION,
];

export const placing = (flags: Flags): Region & Showing => ({
  at: numberFlag(flags, 'at'),
  width: numberFlag(flags, 'width'),
  for: textFlag(flags, 'for')?.toLowerCase() === 'once' ? 'once' : secondsFlag(flags, 'for'),
  blink: flags.blink === true,
});
