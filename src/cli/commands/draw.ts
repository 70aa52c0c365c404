import { STANDARD_INPUT } from '../../formats/text/index.js';
import { numberFlag, refuseTerminalInput, type CommandSpec } from '../command.js';
import { GLYPH_FILE_OPTIONS, glyphFileOptions } from '../input/glyph-file-flags.js';
import { LOOSE_REGION_OPTIONS, placing, SHOWING_OPTIONS } from '../input/placement-flags.js';
import { withDisplay } from '../with-display.js';

export const command: CommandSpec = {
  name: 'draw',
  args: '<file>',
  summary: 'show a glyph file or picture, and play it if it has frames',
  details: 'The file may be glyph art, source code, an image such as PNG or GIF, or a font. "-" is standard input.',
  options: [
    ...LOOSE_REGION_OPTIONS,
    ...SHOWING_OPTIONS,
    { flags: '--loop', help: 'play until stopped' },
    { flags: '--fps <rate>', help: "frames a second, in place of the file's own timing" },
    { flags: '--fit', help: 'shrink a picture that is too large' },
    ...GLYPH_FILE_OPTIONS.filter(({ flags }) => !flags.startsWith('--first')),
  ],
  settings: ['align', 'speed', 'clearOnExit'],
  examples: ['scd draw heart.png --at 9', 'scd draw spinner.txt --loop', 'scd draw sheet.png --cell 5x5 --fps 4'],
  run(invocation) {
    const { args, flags } = invocation;
    const [file = STANDARD_INPUT] = args;
    if (file === STANDARD_INPUT) refuseTerminalInput('picture', 'scd draw heart.png');
    const loop = flags.loop === true;
    const options = {
      ...glyphFileOptions(flags),
      ...placing(flags),
      fps: numberFlag(flags, 'fps'),
      fit: flags.fit === true,
      loop,
    };
    return withDisplay(invocation, ({ display, settings }) => display.draw(file, { ...settings, ...options }), {
      longRunning: loop,
      reads: [file],
    });
  },
};
