// Works out every connection of a setup. The table and the diagram of `scd wiring` are both made from these rows.

import { itemAt, range } from '../../base/lists.js';
import type { Pinout } from '../../chip/parts.js';
import type { Line } from '../../chip/signals.js';
import type { HostWiring, Setup, Terminal } from '../../transports/kind.js';
import { loadPinOf } from '../../transports/pins.js';

/** The level shifter, in its 14-pin package. */
export const SHIFTER = {
  name: '74AHCT125',
  gates: [
    { enable: 1, input: 2, output: 3 },
    { enable: 4, input: 5, output: 6 },
    { enable: 10, input: 9, output: 8 },
    { enable: 13, input: 12, output: 11 },
  ],
  ground: 7,
  supply: 14,
} as const;

/** The decoder, in its 24-pin package. Its outputs skip pin 12, which is ground. */
export const DECODER = {
  name: '74HCT154',
  addresses: [23, 22, 21, 20],
  enable: 18,
  grounded: [12, 19],
  supply: 24,
  output: (n: number): number => n + (n < 11 ? 1 : 2),
} as const;

/** One gate of a level shifter. `chip` is its name, with a number if there are several. */
export interface Gate {
  readonly chip: string;
  readonly input: number;
  readonly output: number;
}

/** Where a wire goes from a pin of the display or the decoder, and what is in it on the way. */
interface FarEnd {
  readonly to: string;
  /** Set if the far end is on the host. */
  readonly terminal?: Terminal;
  /** Set if the far end is an output of the decoder. */
  readonly decoderOutput?: number;
  readonly gate?: Gate;
  /** The resistors or capacitor on the wire. A 'divider at 3.3 V' is for a host whose voltage is not known. */
  readonly network?: 'pull-up' | 'divider' | 'divider at 3.3 V' | 'power-on reset';
}

export interface Connection extends FarEnd {
  readonly on: string;
  readonly signal: string;
  readonly pins: readonly number[];
}

export const RAILS = { supply: '5 V', ground: 'GND' } as const;
export const UNCONNECTED = 'nothing';
export const PASSIVES = {
  pullUp: '10 kΩ',
  divider: { series: '10 kΩ', shunt: '15 kΩ' },
  reset: { resistor: '100 kΩ', capacitor: '0.1 µF' },
  decoupling: ['0.1 µF', '20 µF'],
} as const;

/** The host's 5 V pin, if the displays can run from it. Undefined if they need their own supply, as a cascade does. */
export const hostSupply = ({ displays }: Setup, host: HostWiring): Terminal | undefined =>
  displays > 1 ? undefined : host.supply;

const onHost = (terminal: Terminal): FarEnd => ({ to: terminal.text, terminal });

/** Returns a function that gives the next free gate of the level shifters each time that it is called. */
function gatesFor({ decoder, displays, rst }: Setup): () => Gate {
  const { name, gates } = SHIFTER;
  const several = 2 + (decoder.length > 0 ? 0 : displays) + (rst === undefined ? 0 : 1) > gates.length;
  let used = 0;
  return () => {
    const { input, output } = itemAt<Omit<Gate, 'chip'>>(gates, used % gates.length);
    const number = Math.floor(used++ / gates.length) + 1;
    return { chip: several ? `${name} #${number}` : name, input, output };
  };
}

export function connectionsOf(setup: Setup, host: HostWiring): Connection[] {
  const { part, displays, decoder, rst, sense } = setup;
  const all = displays > 1 ? 'displays' : 'display';
  const one = (display: number): string => (displays > 1 ? `display ${display}` : all);
  const nextGate = gatesFor(setup);
  const hostPin = (pin: number | undefined, line?: Line): FarEnd => ({
    ...onHost(host.terminal(pin, line)),
    ...((line === 'load' || line === 'rst') && { network: 'pull-up' }),
  });
  const driven = (pin: number | undefined, line: Line): FarEnd => ({
    ...hostPin(pin, line),
    ...(host.volts === 3.3 && { gate: nextGate() }),
  });
  const onPart = (on: string, signal: keyof Pinout, end: FarEnd): Connection => ({
    on,
    signal: signal.replace('CLKIO', 'CLK I/O'),
    pins: part.pins[signal],
    ...end,
  });
  const onDecoder = (signal: string, pins: readonly number[], end: FarEnd): Connection[] =>
    decoder.length > 0 ? [{ on: 'decoder', signal, pins, ...end }] : [];
  const fromHost = hostSupply(setup, host);
  const supply = fromHost ? onHost(fromHost) : { to: 'a 5 V supply' };
  const divider = host.takes5V === false ? 'divider' : 'divider at 3.3 V';
  const ground = onHost(host.ground);
  const { resistor, capacitor } = PASSIVES.reset;
  const powerOnReset: FarEnd = { to: `${resistor} to 5 V, ${capacitor} to GND`, network: 'power-on reset' };
  const loadOf = (display: number): FarEnd =>
    decoder.length > 0
      ? { to: `decoder Y${display} (pin ${DECODER.output(display)})`, decoderOutput: display }
      : driven(loadPinOf(setup, display), 'load');

  const rows = [
    onPart(all, 'SDCLK', driven(setup.clock, 'clock')),
    onPart(all, 'DATA', driven(setup.data, 'data')),
    ...range(displays).map((display) => onPart(one(display), 'LOAD', loadOf(display))),
    onPart(all, 'RST', rst === undefined ? powerOnReset : driven(rst, 'rst')),
    onPart(one(0), 'CLKSEL', { to: RAILS.supply }),
    displays > 1 && onPart('the others', 'CLKSEL', { to: RAILS.ground }),
    displays > 1 && onPart(all, 'CLKIO', { to: 'each other' }),
    sense === undefined
      ? displays === 1 && onPart(all, 'CLKIO', { to: UNCONNECTED })
      : onPart(one(0), 'CLKIO', { ...hostPin(sense), ...(!host.takes5V && { network: divider }) }),
    onPart(all, 'VCC', supply),
    onPart(all, 'GND', ground),
    ...onDecoder('E0', [DECODER.enable], hostPin(setup.load[0], 'load')),
    ...DECODER.addresses.flatMap((pin, line) =>
      onDecoder(`A${line}`, [pin], line < decoder.length ? hostPin(decoder[line]) : { to: RAILS.ground }),
    ),
    ...onDecoder('VCC', [DECODER.supply], supply),
    ...onDecoder('GND, E1', DECODER.grounded, ground),
  ];
  return rows.filter((row) => row !== false).filter(({ pins }) => pins.length > 0);
}
