import { describe, expect, it, onTestFinished } from 'vitest';
import { resolveSetup } from '../../../src/transports/setup.ts';
import { TransportRestarted } from '../../../src/transports/transport.ts';
import { bytes } from '../../support/helpers.js';
import { openAdapter, plugIn, replug, unplug } from './bus.js';

const FRAME = [0xf3, ...[0, 1, 2, 3].flatMap((digit) => [0xa0 + digit, ...bytes('15 2A 55 6A 95')])];
const send = (transport, words) => transport.send([{ display: 0, words }]);

async function opened(wiring, traits) {
  const setup = resolveSetup({ part: 'scdv', rst: 'D4', ...wiring });
  const rig = plugIn(setup, traits);
  const transport = await openAdapter(setup);
  onTestFinished(() => transport.close());
  return { ...rig, setup, transport };
}

/** Notes each later change of a pin, as `[ns, level]`. */
function watch(probe, watched) {
  const [edges, pass] = [[], probe.pin];
  probe.pin = (ns, pin, level) => {
    if (watched.includes(pin)) edges.push([ns, level]);
    pass(ns, pin, level);
  };
  return edges;
}

const shortestPeriod = (edges) => {
  const rises = edges.flatMap(([ns, level]) => (level ? ns : []));
  return Math.min(...rises.slice(1).map((ns, index) => ns - rises[index]));
};

describe.each(['ft232h', 'ch341a'])('%s', (name) => {
  const wiring = { transport: name };

  it('sends a frame as one bulk write', async () => {
    const { transport, chip, probe } = await opened(wiring);
    const before = chip.writes;
    await send(transport, FRAME);
    expect([chip.writes - before, probe.words]).toEqual([1, FRAME]);
  });

  it('selects a configuration where the system has not, as on macOS, and only then', async () => {
    const { transport, chip, probe, setup } = await opened(wiring, { configured: false });
    await send(transport, FRAME);
    await transport.close();
    await (await openAdapter(setup)).close();
    expect([probe.words, chip.selections]).toEqual([FRAME, 1]);
  });

  it('splits a very long run of words, and loses none', async () => {
    const { transport, probe } = await opened(wiring);
    const words = Array.from({ length: 170 }, () => FRAME).flat();
    await send(transport, words);
    expect([probe.words, probe.faults]).toEqual([words, []]);
  });

  it.each([1000, 7777, 249_000, 333_334, 999_999, 4_999_999])(
    'never passes a clock rate of %i Hz',
    async (clockRate) => {
      const { transport, probe, setup } = await opened({ ...wiring, clockRate });
      const clock = watch(probe, [setup.clock]);
      await send(transport, bytes('F2 A1 15'));
      expect(1e9 / shortestPeriod(clock)).toBeLessThanOrEqual(clockRate + 1e-3);
      expect(1e9 / shortestPeriod(clock)).toBeGreaterThanOrEqual(Math.min(clockRate, 1e6) * 0.49);
      expect([probe.words, probe.faults]).toEqual([bytes('F2 A1 15'), []]);
    },
  );

  it('drives only the pins that it was given, and lets go of those that an earlier run had', async () => {
    const { transport, chip, setup } = await opened({ ...wiring, sense: 'D7' });
    const given = (1 << setup.clock) | (1 << setup.data) | (1 << setup.load[0]);
    chip.everDriven = 0;
    await send(transport, FRAME);
    await transport.sense();
    await transport.close();
    expect(chip.everDriven).toBe(given | (1 << setup.rst));
    await (await openAdapter({ ...setup, rst: undefined })).close();
    expect(chip.directions).toBe(given);
  });

  it('moves neither LOAD nor RST between one run and the next, and keeps them driven', async () => {
    const setup = resolveSetup({ part: 'scdv', rst: 'D4', ...wiring });
    const { chip, probe } = plugIn(setup);
    const edges = watch(probe, [setup.load[0], setup.rst]);
    for (let run = 0; run < 3; run++) await (await openAdapter(setup)).close();
    const both = (1 << setup.load[0]) | (1 << setup.rst);
    expect([edges, chip.directions & chip.latch & both]).toEqual([[], both]);
  });

  it('raises a line that is still held when it closes', async () => {
    const { transport, probe, setup } = await opened(wiring);
    await transport.hold('load', 0, 0);
    await transport.hold('rst', 0, 0);
    await transport.close();
    expect([probe.levels.get(setup.load[0]), probe.levels.get(setup.rst), probe.faults]).toEqual([1, 1, []]);
  });

  it('leaves only whole words, at whichever packet its program is killed', async () => {
    const packetBytes = name === 'ft232h' ? 64 : 32;
    const { transport, chip, probe, setup } = await opened({ ...wiring, clockRate: '5MHz' }, { packetBytes });
    await transport.close();
    for (let packets = 1; packets < 12; packets++) {
      const killed = await openAdapter(setup);
      Object.assign(probe, { words: [] });
      Object.assign(chip, { packetsLeft: packets });
      await expect(send(killed, FRAME)).rejects.toThrow();
      expect([probe.model.loading, probe.words]).toEqual([false, FRAME.slice(0, probe.words.length)]);
      chip.packetsLeft = Infinity;
    }
    expect([probe.words.length > 8, probe.faults, probe.resets]).toEqual([true, [], 0]);
  });

  it('takes over from a program that was killed with LOAD held low and replies unread', async () => {
    const { transport, chip, probe, setup } = await opened({
      ...wiring,
      rst: 'none',
      decoder: ['D2', 'D4'],
      sense: 'D7',
    });
    await transport.hold('load', 3, 0);
    chip.replies = name === 'ft232h' ? new Array(1024).fill(0xfa) : [new Array(30).fill(0)];
    chip.claimed = false;
    const next = await openAdapter(setup);
    await send(next, [0xff]);
    expect([await next.sense(), probe.words, probe.faults]).toMatchObject([{ edges: 0 }, [0xff], []]);
  });

  it('says that it was unplugged, and that it restarted once it is back', async () => {
    const { transport, chip, probe } = await opened(wiring);
    unplug(chip);
    await expect(send(transport, FRAME)).rejects.toThrow(/was unplugged/);
    await expect(send(transport, FRAME)).rejects.toThrow(/^No \w+ adapter "1-1" is plugged in/);
    replug(chip);
    await expect(send(transport, FRAME)).rejects.toBeInstanceOf(TransportRestarted);
    await send(transport, FRAME);
    expect([probe.words, probe.faults, probe.resets]).toEqual([FRAME, [], 0]);
  });

  it('does not go on with another adapter in place of the unplugged one', async () => {
    const { transport, chip, setup } = await opened(wiring);
    unplug(chip);
    const other = plugIn(setup, { ports: [2] }).chip;
    for (const problem of [/unplugged/, /is plugged in/]) await expect(send(transport, FRAME)).rejects.toThrow(problem);
    expect(other.writes).toBe(0);
  });

  it.each([120_000, 347_000])("sees a part's clock of %i Hz, and not mains hum", async (hertz) => {
    const { transport, probe } = await opened({ ...wiring, sense: 'D7' }, { packetNs: 1e6 });
    const edgesAt = async (hertz) => {
      probe.clockAt = (ns) => Math.floor((ns * 2 * hertz) / 1e9) % 2;
      return (await transport.sense()).edges;
    };
    expect(await edgesAt(hertz)).toBeGreaterThanOrEqual(32);
    expect(await edgesAt(60)).toBeLessThan(8);
  });
});

describe('an FT232H', () => {
  const wiring = { transport: 'ft232h' };

  it('changes its mode once, however many runs follow', async () => {
    const { transport, chip, setup } = await opened(wiring);
    await transport.close();
    const { modeChanges } = chip;
    await (await openAdapter(setup)).close();
    expect(chip.modeChanges).toBe(modeChanges);
  });

  it.each([
    ['before its levels', (chip) => chip.packet([0x80])],
    ['before its directions', (chip) => chip.packet([0x80, 0xf8])],
    ['in the middle of a long shift', (chip) => chip.packet([0x19, 0xff, 0x7f, 0x55])],
    ['as a serial port', (chip) => chip.setMode(0)],
  ])('works after another program left it %s', async (_, leave) => {
    const { transport, chip, probe, setup } = await opened(wiring);
    await transport.close();
    const edges = watch(probe, [setup.load[0], setup.rst]);
    leave(chip);
    const next = await openAdapter(setup);
    expect(edges).toEqual([]);
    await send(next, FRAME);
    expect([probe.words, probe.faults]).toEqual([FRAME, []]);
  });

  it("keeps within 1.15 times the part's fastest word at 5 MHz, and within the SCDQ's timing", async () => {
    const { transport, probe, setup } = await opened({ ...wiring, part: 'scdq', rst: 'none', clockRate: '5MHz' });
    const load = watch(probe, setup.load);
    await send(transport, FRAME);
    expect((load.at(-1)[0] - load[1][0]) / (FRAME.length - 1)).toBeLessThanOrEqual(1.15 * 2200);
    expect(probe.faults).toEqual([]);
  });

  it.each([
    [120_000, 0],
    [243_000, 100],
    [347_000, 250],
  ])('measures %i Hz when each command takes %i ns more, with SDCLK still', async (hertz, slackNs) => {
    const { transport, probe, setup } = await opened({ ...wiring, sense: 'C3' }, { slackNs });
    probe.clockAt = (ns) => Math.floor((ns * 2 * hertz) / 1e9) % 2;
    const clock = watch(probe, [setup.clock]);
    expect(Math.abs((await transport.sense()).hertz / hertz - 1)).toBeLessThan(0.05);
    expect(1e9 / shortestPeriod(clock)).toBeLessThan(30_000);
  });

  describe('behind a USB isolator, where a packet is 64 bytes', () => {
    const ISOLATED = { speed: 'full', packetBytes: 64 };

    it('gives no frequency', async () => {
      const { transport } = await opened({ ...wiring, sense: 'C3' }, ISOLATED);
      expect((await transport.sense()).hertz).toBeUndefined();
    });

    it.each([0, 1])('counts no status byte as an edge of a sense pin that stays at %i', async (level) => {
      const { transport, probe } = await opened({ ...wiring, sense: 'D5' }, ISOLATED);
      probe.clockAt = () => level;
      expect((await transport.sense()).edges).toBe(0);
    });

    it('keeps its mode when old replies push its echo across two packets', async () => {
      const { transport, chip, setup } = await opened(wiring, ISOLATED);
      await transport.close();
      Object.assign(chip, { replies: new Array(40).fill(0), modeChanges: 0 });
      await (await openAdapter(setup)).close();
      expect(chip.modeChanges).toBe(0);
    });
  });
});

it('runs a CH341A as fast as it can when asked for more', async () => {
  const { transport, probe, setup, chip } = await opened({ transport: 'ch341a', clockRate: '5MHz' });
  const clock = watch(probe, [setup.clock]);
  await send(transport, FRAME);
  expect(shortestPeriod(clock)).toBe(2 * chip.stepNs);
});
