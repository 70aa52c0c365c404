import { ScdError } from '../../base/errors.js';
import { oneOf, table } from '../../base/wording.js';
import { BOARDS, bridgeInfo, flashBridge } from '../../bringup/bridge.js';
import { loadSettings } from '../../settings/load.js';
import { answer } from '../answer.js';
import { settingFlags, textFlag, type CommandSpec } from '../command.js';
import { note, print, STDERR, write } from '../io.js';
import { catchStops } from '../stopping.js';

const info: CommandSpec = {
  name: 'info',
  summary: "print the firmware's version and limits",
  settings: ['port'],
  examples: ['scd bridge info', 'scd bridge info --port /dev/ttyUSB0 --format json'],
  async run({ name, flags }) {
    await answer(
      flags,
      ({ port, wait }) => bridgeInfo({ port, wait, name, take: flags.take === true }),
      ({ port, firmware, protocol, maxWords, bufferBytes, pins, dataPin, clockPin }) =>
        table([
          ['port', port],
          ['firmware', firmware],
          ['protocol', `${protocol}`],
          ['limits', `${maxWords} words a packet, ${bufferBytes} bytes of buffer`],
          ['pins', `2 to ${pins - 1}; DATA is ${dataPin} and SDCLK is ${clockPin}`],
        ]),
    );
    return undefined;
  },
};

const flash: CommandSpec = {
  name: 'flash',
  summary: "put scd's firmware on an Uno or Nano, with avrdude",
  details: 'It replaces the sketch that is on the board.',
  options: [
    { flags: '--board <board>', help: 'uno, nano or nano-old (default: try both bootloaders)', choices: BOARDS },
  ],
  settings: ['port'],
  examples: ['scd bridge flash', 'scd bridge flash --port /dev/ttyUSB0 --board nano-old'],
  async run({ name, flags }) {
    const { port, wait, dryRun } = (await loadSettings(settingFlags(flags))).settings;
    const named = textFlag(flags, 'board');
    const board = named === undefined ? undefined : oneOf('board', named, BOARDS);
    if (dryRun) {
      print([`Would flash firmware/uno.hex to the board on port ${port ?? 'auto'}.`]);
      return;
    }
    const flashed = await flashBridge({
      port,
      wait,
      board,
      name,
      take: flags.take === true,
      signal: catchStops(),
      onProgress: write.bind(null, STDERR),
    });
    try {
      const { firmware } = await bridgeInfo({ port: flashed, name });
      print([
        `The bridge on ${flashed} answers, with firmware ${firmware}.`,
        'Next: scd wiring --port auto --part scd5510, with your own part.',
      ]);
    } catch (error) {
      if (!(error instanceof ScdError)) throw error;
      note(
        'avrdude wrote the firmware, but the board does not answer yet. Plug it in again, and run "scd bridge info".',
      );
    }
    return undefined;
  },
};

export const command: CommandSpec = {
  name: 'bridge',
  summary: 'set up and check the Arduino bridge',
  examples: ['scd bridge flash', 'scd bridge info'],
  subcommands: [flash, info],
};
