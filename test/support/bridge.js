import { onTestFinished } from 'vitest';
import { analogIndex } from '../../src/transports/bridge/board.ts';
import { Bridge } from '../../src/transports/bridge/bridge.ts';
import { resolveSetup } from '../../src/transports/setup.ts';
import { pictureOf, until } from './helpers.js';
import { needs } from './needs.js';
import { Probe } from './probe.js';
import { openPty } from './pty.js';
import { MEGA_HEX, megaFlashOf, Uno } from './uno.js';

/** An earlier firmware for the Uno, such as '1.0', as it was released. */
export const releasedHex = (version) => new URL(`../transports/bridge/released/uno-${version}.hex`, import.meta.url);

/** A board with the part's model wired as a setup says, its CLK I/O too. `a0` is where the board has its A0. */
export function wiredBoard(setup, { flash, a0 = 14 } = {}) {
  const place = (pin) => (analogIndex(pin) === undefined ? pin : a0 + analogIndex(pin));
  const { load, decoder, rst, sense } = setup;
  const probe = new Probe({ ...setup, load: load.map(place), decoder: decoder.map(place), rst: place(rst) });
  const uno = new Uno(probe.pin, flash);
  uno.inputs.set(place(sense), (time) => probe.clockAt(time));
  return { probe, uno };
}

export async function openOnUno(setup, { flash, a0, onNote, ...line } = {}) {
  const { probe, uno } = wiredBoard(setup, { flash, a0 });
  const transport = await Bridge.open(setup, async () => uno.wire(line), { onNote });
  return { transport, probe, uno, chips: () => probe.model.chips, faults: probe.faults };
}

export const openOnMega = (setup) => openOnUno(setup, { flash: megaFlashOf(MEGA_HEX), a0: 54 });

/** A serial port with a board behind it, until the test ends. */
export function serialPty(board, idleMs) {
  needs('posix');
  const pty = openPty(board, idleMs);
  onTestFinished(pty.unplug);
  return pty;
}

/** The shipped firmware with an SCDV's model on its pins, behind a serial port that the real serialport can open. */
export function unoOnPort(options = {}) {
  const probe = new Probe(resolveSetup({ part: 'scdv', transport: 'serial', ...options }));
  const uno = new Uno(probe.pin);
  const { path, unplug } = serialPty(uno, 0.2);
  return { probe, uno, path, unplug, flags: `--part scdv --port ${path}` };
}

/** Waits until the model on a board's pins shows this text. */
export const showsOnPins = (probe, text) => until(() => probe.pictures()[0].join() === pictureOf(text, 4).join());
