import { table } from '../../base/wording.js';
import { describeWiring, type Wiring } from '../../bringup/wiring.js';
import { answer } from '../answer.js';
import type { CommandSpec } from '../command.js';
import { wrap } from '../io.js';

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
  return [
    `${part} on a${host.startsWith('A') ? 'n' : ''} ${host}`,
    '',
    ...table([headings, ...rows]),
    '',
    ...notes.flatMap((note) => wrap('- ', note)),
  ];
}

export const command: CommandSpec = {
  name: 'wiring',
  summary: 'print what to connect to what',
  details: "It is for the configured part, host and cascade. With no hardware named, it is for a Pi's SPI.",
  examples: ['scd wiring --part scd5510 --transport spi --rst 5', 'scd wiring --part scdq --port auto --load 10,9'],
  async run({ flags }) {
    await answer(flags, describeWiring, linesOf);
    return undefined;
  },
};
