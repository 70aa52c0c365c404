// Asks a bridge what board it is, and maps a setup's pins to that board's own numbers.

import { attempt, deviceError, inputError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import type { Setup } from '../kind.js';
import { checkDistinctPins } from '../pins.js';
import { analogIndex, DEFAULT_PINS, UNO } from './board.js';
import { flashFix, type Channel } from './channel.js';
import { Command, type Firmware, type Hello } from './protocol.js';

/** In the order of the firmware's codes, from 1. */
const BOARD_KINDS = ['Uno or Nano', 'Mega', 'Leonardo or Micro', 'Pico'] as const;

/** A bridge's firmware, board and pins, as it reports them. */
export interface BridgeInfo extends Firmware {
  readonly port: string;
  /** Null for any other board, and from firmware 1.0. */
  readonly board: (typeof BOARD_KINDS)[number] | null;
  /** The numbers of A0, A1 and so on. Empty if the firmware does not report them. */
  readonly analogPins: readonly number[];
  readonly defaultLoadPin: number;
  readonly canSense: boolean;
}

/** Firmware 1.0 reports only how many pins there are. Only an Uno's count is enough to tell where A0 is. */
const presumedAnalogPins = (pins: number): number[] =>
  pins === UNO.pins ? range(UNO.pins).slice(UNO.firstAnalog) : [];

/** The first exchange on a port that has just been opened. No pin moves. */
export async function identify(channel: Channel, signal?: AbortSignal): Promise<{ hello: Hello; info: BridgeInfo }> {
  const hello = await channel.handshake(signal);
  await channel.wire.disableAutoReset?.();
  return { hello, info: await describeBoard(channel, hello) };
}

async function describeBoard(channel: Channel, { info, hasDescribeAndSense }: Hello): Promise<BridgeInfo> {
  const [kind = 0, ...analog] = hasDescribeAndSense
    ? await channel.ask(Command.describe)
    : [0, ...presumedAnalogPins(info.pins)];
  // A Nano's A6 and A7 are analog only, and are numbered past its digital pins.
  const firstUnusable = analog.findIndex((pin) => pin >= info.pins);
  return {
    port: channel.wire.name,
    ...info,
    board: BOARD_KINDS[kind - 1] ?? null,
    analogPins: firstUnusable < 0 ? analog : analog.slice(0, firstUnusable),
    defaultLoadPin: DEFAULT_PINS.load,
    canSense: hasDescribeAndSense,
  };
}

/** A pin's label as it is printed on the board. */
export function labelOn({ board, analogPins }: BridgeInfo, pin: number): string {
  if (board === 'Pico') return `GP${pin}`;
  return analogPins.includes(pin) ? `A${analogPins.indexOf(pin)}` : `D${pin}`;
}

export const voltageNote = ({ board }: BridgeInfo): string | undefined =>
  board === 'Pico' ? 'It is a 3.3 V board: wire it as "scd wiring --board pico" says.' : undefined;

function placePin({ port, firmware, pins, analogPins, canSense }: BridgeInfo, role: string, pin: number): number {
  const index = analogIndex(pin);
  const placed = index === undefined ? pin : analogPins[index];
  if (placed !== undefined && placed < pins) return placed;
  if (index === undefined || analogPins.length > 0) {
    throw inputError(
      `The bridge has no pin ${index === undefined ? pin : `A${index}`} for ${role}.`,
      `Its pins are 2 to ${pins - 1}${analogPins.length > 0 ? `, with A0 to A${analogPins.length - 1} among them` : ''}.`,
    );
  }
  throw inputError(
    `The bridge on ${port} is no Uno, and its firmware ${firmware} cannot say which pin A${index} is.`,
    canSense
      ? "Give the pin's number, from the board's pinout."
      : `${flashFix(port)} Or give the pin's number: A0 is 54 on a Mega, 18 on a Leonardo and 26 on a Pico.`,
  );
}

/**
 * Returns the setup with this board's own pin numbers. A sense pin that the board lacks is dropped, as most commands do
 * not use it.
 */
export function placePins(setup: Setup, info: BridgeInfo): Setup {
  const place = (role: string) => (pin: number) => placePin(info, role, pin);
  const { rst, sense } = setup;
  const placed: Setup = {
    ...setup,
    data: info.dataPin,
    clock: info.clockPin,
    load: setup.load.map(place('LOAD')),
    decoder: setup.decoder.map(place('the decoder')),
    rst: rst === undefined ? undefined : place('RST')(rst),
    sense: sense === undefined ? undefined : attempt(() => place('sensing')(sense)),
  };
  checkDistinctPins(placed, (pin) => `Pin ${pin} (${labelOn(info, pin)}) of this bridge`);
  return placed;
}

export function sensePinOn(info: BridgeInfo, { sense }: Setup): number {
  if (sense === undefined)
    throw inputError('No sense pin is named.', 'Wire CLK I/O to a free pin, and add --sense PIN.');
  if (info.canSense) return placePin(info, 'sensing', sense);
  throw deviceError(
    `The bridge on ${info.port} has firmware ${info.firmware}, which is too old to watch a sense pin.`,
    flashFix(info.port),
  );
}
