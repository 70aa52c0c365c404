import { ScdError } from '../../base/errors.js';
import { oneOf, table } from '../../base/wording.js';
import { BOARDS, bridgeInfo, flashBridge } from '../../bringup/bridge.js';
import { flashFix } from '../../transports/bridge/channel.js';
import { TARGETS } from '../../transports/bridge/flash.js';
import { voltageNote, type BridgeInfo } from '../../transports/bridge/identity.js';
import { settingsOfRun, textFlag, type CommandSpec } from '../command.js';
import { note, print, printAs, STDERR, write } from '../output/io.js';
import { catchStops } from '../stopping.js';

function describe(bridge: BridgeInfo): string[] {
  const { port, board, firmware, protocol, maxWords, bufferBytes, pins, dataPin, clockPin, analogPins } = bridge;
  const analog = `A0 to A${analogPins.length - 1} are ${analogPins.join(', ')}`;
  return table([
    ['port', port],
    ['firmware', firmware],
    ['protocol', `${protocol}`],
    ['limits', `${maxWords} words a packet, ${bufferBytes} bytes of buffer`],
    ['pins', `2 to ${pins - 1}; DATA is ${dataPin} and SDCLK is ${clockPin}`],
    ['load', `${bridge.defaultLoadPin} by default`],
    ['analog', analogPins.length > 0 ? analog : 'not known, so name pins by number'],
    ['sense', bridge.canSense ? 'on any free pin' : `needs newer firmware. ${flashFix(port)}`],
    ...(board === null ? [] : [['board', [board, voltageNote(bridge)].filter(Boolean).join('. ')]]),
  ]);
}

const info: CommandSpec = {
  name: 'info',
  summary: "print the firmware's version, limits and pins",
  settings: ['port'],
  examples: ['scd bridge info', 'scd bridge info --port /dev/ttyUSB0 --format json'],
  async run({ name, flags }) {
    const { port, wait, format } = (await settingsOfRun(flags)).settings;
    const bridge = await bridgeInfo({ port, wait, name, take: flags.take === true, onNote: note });
    printAs(format, bridge, describe(bridge));
  },
};

const flash: CommandSpec = {
  name: 'flash',
  summary: "put scd's firmware on an Uno, Nano or Mega, with avrdude",
  details:
    'It replaces the sketch that is on the board. For a Pico or any other board, upload firmware/scd_bridge from the Arduino IDE.',
  options: [
    { flags: '--board <board>', help: 'uno, nano, nano-old or mega (default: try each bootloader)', choices: BOARDS },
  ],
  settings: ['port'],
  examples: ['scd bridge flash', 'scd bridge flash --port /dev/ttyUSB0 --board nano-old'],
  async run({ name, flags }) {
    const { port, wait, dryRun } = (await settingsOfRun(flags)).settings;
    const named = textFlag(flags, 'board');
    const board = named === undefined ? undefined : oneOf('board', named, BOARDS);
    if (dryRun) {
      print([`Would flash firmware/${TARGETS[board ?? 'uno'].file} to the board on port ${port ?? 'auto'}.`]);
      return;
    }
    const access = { port, wait, name, take: flags.take === true, onNote: note };
    const flashed = await flashBridge({ ...access, board, signal: catchStops(), onProgress: write.bind(null, STDERR) });
    try {
      const { firmware } = await bridgeInfo({ port: flashed, name });
      print([
        `The bridge on ${flashed} answers, with firmware ${firmware}.`,
        `Next: scd wiring --port ${port ?? 'auto'} --part scd5510, with your own part and --board.`,
      ]);
    } catch (error) {
      if (!(error instanceof ScdError)) throw error;
      note(
        `avrdude wrote the firmware, but the board does not answer yet. Plug it in again, and run "scd bridge info --port ${flashed}".`,
      );
    }
  },
};

export const command: CommandSpec = {
  name: 'bridge',
  summary: 'set up and check an Arduino that connects the display to USB',
  examples: ['scd bridge flash', 'scd bridge info'],
  subcommands: [flash, info],
};
