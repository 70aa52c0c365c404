import { describe } from 'vitest';
import { Emulator } from '../../src/transports/emulator/kind.ts';
import { transportOnPins } from '../../src/transports/own/on-pins.ts';
import { transportContract } from '../support/contract.js';
import { Probe } from '../support/probe.js';

async function openEmulator(setup) {
  const faults = [];
  const transport = new Emulator(setup, [], (fault) => faults.push(fault));
  return { transport, faults, chips: () => transport.observe() };
}

async function openOnPins(setup) {
  const probe = new Probe(setup);
  let time = 0;
  const set = async (pin, level) => probe.pin(time, pin, level);
  const transport = transportOnPins({ ...setup, set, wait: (ns) => (time += ns) });
  return { transport, probe, faults: probe.faults, chips: () => probe.model.chips };
}

const DECODER = [2, 3, 4, 6];
const BIT_BANGED = { transport: 'gpio', data: 17, clock: 27 };

describe.each([
  ['emulator', { transport: 'emulator', rst: 5, sense: 6 }, openEmulator],
  ['emulator behind a decoder', { transport: 'emulator', decoder: DECODER }, openEmulator],
  ["a program's pins", { ...BIT_BANGED, load: [22, 23], rst: 5 }, openOnPins],
  ["a program's pins behind a decoder", { ...BIT_BANGED, load: 22, decoder: DECODER }, openOnPins],
])('%s', (_, wiring, open) => transportContract(wiring, open));
