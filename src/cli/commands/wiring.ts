import { table } from '../../base/wording.js';
import { drawWiring } from '../../bringup/wiring/diagram.js';
import { describeWiring, titleOf, type Wiring } from '../../bringup/wiring/wiring.js';
import { KINDS } from '../../transports/kinds.js';
import { settingsOfRun, textFlag, type CommandSpec } from '../command.js';
import { printAs, wrap } from '../output/io.js';
import { writeOutput } from '../output/files.js';
import { snapshotFormat } from '../output/snapshots.js';

function linesOf({ part, host, wires, notes }: Wiring): string[] {
  const several = wires.some(({ on }) => on !== 'display');
  const throughs = wires.map(
    ({ through, throughAt3V3 }) => through ?? (throughAt3V3 ? `${throughAt3V3}, if the board is 3.3 V` : ''),
  );
  const rows = [
    ['On', 'Signal', 'Pin', 'Goes to', throughs.some(Boolean) ? 'Through' : ''],
    ...wires.map(({ on, signal, pins, to }, index) => [on, signal, pins.join(', '), to, throughs[index] ?? '']),
  ].map((row) => (several ? row : row.slice(1)));
  return [titleOf(part, host), '', ...table(rows), '', ...notes.flatMap((note) => wrap('- ', note))];
}

export const command: CommandSpec = {
  name: 'wiring',
  summary: 'print or draw what to connect to what',
  details:
    "It lists every wire between your displays and the Pi, Arduino or adapter that drives them, and opens no device. With no hardware named, it assumes a Raspberry Pi's SPI. --snapshot FILE.svg draws a diagram.",
  options: [
    {
      flags: '--board <board>',
      help: 'your Arduino bridge, such as uno, mega or pico; for a CH341A or any other board, its voltage: 5v or 3.3v',
      choices: [...new Set(KINDS.flatMap(({ boards = [] }) => boards))],
    },
  ],
  examples: [
    'scd wiring --part scd5510 --transport spi --rst 5',
    'scd wiring --part scdq --port auto --board pico --load 10,9',
    'scd wiring --sense 6 --snapshot wiring.svg',
  ],
  async run({ flags }) {
    const path = textFlag(flags, 'snapshot');
    if (path !== undefined) snapshotFormat(path, ['svg']);
    const { settings } = await settingsOfRun(flags);
    const options = { ...settings, board: textFlag(flags, 'board') };
    if (path !== undefined) writeOutput(path, drawWiring(options));
    const wiring = describeWiring(options);
    printAs(settings.format, wiring, linesOf(wiring));
  },
};
