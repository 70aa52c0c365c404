import { beforeEach, describe, expect, it } from 'vitest';
import { needs } from '../../support/helpers.js';
import { openOnBoard, simulate } from '../../support/simulated-pi.js';

const { resolveSetup } = await import('../../../src/transports/setup.ts');

beforeEach(() => {
  needs('linux');
});

const { transportContract } = await import('../../support/contract.js');
const { Probe } = await import('../../support/probe.js');

const DECODER = [2, 3, 4, 6];
const BIT_BANGED = { transport: 'gpio', data: 17, clock: 27 };
const WIRINGS = [
  ['spi with LOAD on CE0', { transport: 'spi', rst: 5, sense: 6 }],
  ['spi on both chip enables', { transport: 'spi', load: ['CE0', 7] }],
  ['spi with LOAD on a GPIO', { transport: 'spi', load: 25, rst: 5 }],
  ['spi on CE0 and a GPIO, on a Pi 5', { transport: 'spi', load: [8, 25] }, { model: 'pi5' }],
  ['spi behind a decoder', { transport: 'spi', decoder: DECODER, rst: 5 }],
  ['gpio', { ...BIT_BANGED, load: [22, 23], rst: 5, sense: 6 }],
  ['gpio behind a decoder', { ...BIT_BANGED, load: 22, decoder: DECODER }],
  ['gpio on another board', { ...BIT_BANGED, gpioChip: 'gpiochip0', load: 229, rst: 8 }, { model: 'other' }],
];

describe.each([
  ['spi-device and onoff', { koffi: false }, WIRINGS],
  ['koffi', { compiled: false, sysfs: false }, WIRINGS],
  ['no native module', { compiled: false, koffi: false }, WIRINGS.slice(5, 6)],
])('through %s', (_, install, wirings) => {
  describe.each(wirings)('%s', (_, wiring, model = {}) => {
    let board;
    beforeEach(() => void (board = simulate({ ...install, ...model })));
    const open = async (setup) => {
      const probe = (board.probe = new Probe(setup));
      const { transport } = await openOnBoard(setup);
      return { transport, probe, faults: probe.faults, chips: () => probe.model.chips };
    };

    transportContract(wiring, open);

    it('is handed on with no descriptor left open, and no low on LOAD or RST', async () => {
      const setup = resolveSetup({ part: 'scdv', ...wiring });
      const first = await open(setup);
      await first.transport.send([{ display: 0, words: [0xf1] }]);
      await first.transport.sense?.();
      await first.transport.close();
      expect([board.open.size, board.spiModes, board.holders.has(wiring.sense)]).toEqual([0, [0, 0], false]);
      board.events = [];
      await (await openOnBoard(setup)).transport.close();
      expect(board.events.filter((event) => [setup.rst, ...setup.load].some((pin) => event === `${pin}=0`))).toEqual(
        [],
      );
      expect([first.probe.words, first.probe.resets, first.faults]).toEqual([[0xf1], 0, []]);
    });
  });

  it.runIf(wirings === WIRINGS)('sends a full frame in two kernel messages with LOAD on CE', async () => {
    const board = simulate(install);
    const { transport } = await openOnBoard(resolveSetup({ part: 'scd5510', transport: 'spi' }));
    await transport.send([{ display: 0, words: Array(62).fill(0xf1) }]);
    await transport.close();
    expect(board.messages).toBe(2);
  });
});

it("counts the part's clock at any frequency, even where reading a pin takes exactly its period", async () => {
  const board = simulate();
  const { transport } = await openOnBoard(resolveSetup({ part: 'scdv', transport: 'spi', sense: 6 }));
  for (let hertz = 120_000; hertz <= 347_000; hertz += 1000) {
    board.sample = () => Math.floor(((board.time += 1e9 / hertz) * 2 * hertz) / 1e9) % 2;
    expect((await transport.sense()).edges, `${hertz} Hz`).toBeGreaterThanOrEqual(32);
  }
  // Mains hum, on a host that takes 100 µs to read a pin.
  board.sample = () => Math.floor(((board.time += 100_000) * 120) / 1e9) % 2;
  expect((await transport.sense()).edges).toBeLessThan(8);
  await transport.close();
});
