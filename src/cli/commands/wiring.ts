import { table } from '../../base/wording.js';
import { drawWiring } from '../../bringup/wiring/diagram.js';
import { describeWiring, titleOf, type Wiring } from '../../bringup/wiring/wiring.js';
import type { WiringOptions } from '../../transports/setup.js';
import { answer } from '../output/answer.js';
import { textFlag, type CommandSpec } from '../command.js';
import { wrap } from '../output/io.js';
import { writeOutput } from '../output/files.js';
import { snapshotFormat } from '../output/snapshots.js';

function linesOf({ part, host, wires, notes }: Wiring): string[] {
  const several = wires.some(({ on }) => on !== 'display');
  const rows = wires.map(({ on, signal, pins, to, through }) => [
    ...(several ? [on] : []),
    signal,
    pins.join(', '),
    to,
    through ?? '',
  ]);
  const headings = [
    ...(several ? ['On'] : []),
    'Signal',
    'Pin',
    'Goes to',
    wires.some(({ through }) => through) ? 'Through' : '',
  ];
  return [titleOf(part, host), '', ...table([headings, ...rows]), '', ...notes.flatMap((note) => wrap('- ', note))];
}

export const command: CommandSpec = {
  name: 'wiring',
  summary: 'print or draw what to connect to what',
  details:
    "It is for the configured part, host and cascade. With no hardware named, it is for a Pi's SPI. --snapshot FILE.svg draws it.",
  examples: [
    'scd wiring --part scd5510 --transport spi --rst 5',
    'scd wiring --part scdq --port auto --load 10,9',
    'scd wiring --sense 6 --snapshot wiring.svg',
  ],
  async run({ flags }) {
    const path = textFlag(flags, 'snapshot');
    if (path !== undefined) snapshotFormat(path, ['svg']);
    const describe = (options: WiringOptions): Wiring => {
      if (path !== undefined) writeOutput(path, drawWiring(options));
      return describeWiring(options);
    };
    await answer(flags, describe, linesOf);
    return undefined;
  },
};
