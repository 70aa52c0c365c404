import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Controller, unknownState } from '../../../src/driver/controller.ts';
import { Player } from '../../../src/playback/player.ts';
import { Font } from '../../../src/font/font.ts';
import { Bridge } from '../../../src/transports/bridge/bridge.ts';
import { noSuchPort } from '../../../src/transports/bridge/ports.ts';
import { Command, encodePacket, PacketReader, Status } from '../../../src/transports/bridge/protocol.ts';
import { resolveSetup } from '../../../src/transports/setup.ts';
import { TransportRestarted } from '../../../src/transports/transport.ts';
import { openOnUno, releasedHex, wiredBoard } from '../../support/bridge.js';
import { failure, pictureOf, until } from '../../support/helpers.js';
import { Probe } from '../../support/probe.js';
import { flashOf, SHIPPED_HEX, Uno } from '../../support/uno.js';

const setup = resolveSetup({ part: 'scd5510', transport: 'serial' });
const someWords = (length) => [0xf1, 0xb0, ...fc.sample(fc.nat(0x9f), length)];
const rowsOf = (text) => new Font().render(text.padEnd(10)).glyphs.flat();
const controllerOn = (transport) => new Controller(transport, unknownState(setup.part, 1), { part: setup.part });

/** Drops or damages every nth byte. */
function spoiler(nth) {
  let count = 0;
  return (byte) => (++count % nth ? [byte] : (count / nth) % 2 ? [] : [byte ^ 0x10]);
}

describe('a bad line', () => {
  it.each([
    [150, 600],
    [69, 150],
    [35, 30],
  ])('with one byte in %i spoiled both ways, delivers each of %i words once', async (nth, count) => {
    const { transport, probe } = await openOnUno(setup, { toBoard: spoiler(nth), toHost: spoiler(nth) });
    onTestFinished(() => transport.close());
    const words = someWords(count);
    await transport.send([{ display: 0, words }]);
    expect([probe.words, probe.faults]).toEqual([words, []]);
  });

  it('delivers each word once, whichever bytes are lost and however late the replies are', async () => {
    const fates = fc.sample(fc.nat(39), { numRuns: 997, seed: 12, unbiased: true });
    let [count, held] = [0, []];
    const spoil = (byte) => [[], [byte ^ 0x04]][fates[count++ % fates.length]] ?? [byte];
    // Every third run of 40 bytes is held back, and comes in front of later replies.
    const late = (byte) => (held.push(...spoil(byte)), Math.floor(count / 40) % 3 === 2 ? [] : held.splice(0));
    const { transport, probe } = await openOnUno(setup, { toBoard: spoil, toHost: late });
    onTestFinished(() => transport.close());
    const words = someWords(150);
    await transport.send([{ display: 0, words }]);
    expect([probe.words, probe.faults]).toEqual([words, []]);
  });

  it("never overruns the board's buffer when the board is slower than the wire", async () => {
    const replies = new PacketReader();
    const codes = new Set();
    const toHost = (byte) => (replies.read([byte]).forEach(({ code }) => codes.add(code)), [byte]);
    const { transport, probe } = await openOnUno({ ...setup, clockRate: 125_000 }, { toHost });
    onTestFinished(() => transport.close());
    const words = someWords(3000);
    await transport.send([{ display: 0, words }]);
    expect(probe.words).toEqual(words);
    expect(codes).toEqual(new Set([Status.hello, Status.answer, Status.done]));
  });

  it("probes through a bootloader's deaf time", async () => {
    let deafBytes = 60;
    const { transport, probe } = await openOnUno(setup, { toBoard: (byte) => (deafBytes-- > 0 ? [] : [byte]) });
    onTestFinished(() => transport.close());
    await transport.send([{ display: 0, words: [0xf8] }]);
    expect(probe.words).toEqual([0xf8]);
  });

  it.concurrent.for([3, 5, 13])(
    'blames the line, not the firmware, when one byte in %i is spoiled',
    async (nth, { expect }) => {
      await expect(openOnUno(setup, { toBoard: spoiler(nth), toHost: spoiler(nth) })).rejects.toEqual(
        failure('device', 'too noisy', 'cable'),
      );
    },
  );

  it('says once what it is waiting for, when one byte in 23 is spoiled', async () => {
    const notes = [];
    const line = { toBoard: spoiler(23), toHost: spoiler(23), onNote: (note) => notes.push(note) };
    const { transport, probe } = await openOnUno(setup, line);
    onTestFinished(() => transport.close());
    const words = someWords(120);
    await transport.send([{ display: 0, words }]);
    expect([probe.words, notes]).toEqual([words, [expect.stringMatching(/^Waiting for .* line noise/)]]);
  });

  it('gives up on a line that passes no packet', async () => {
    let broken = false;
    const { transport } = await openOnUno(setup, { toBoard: (byte) => [broken && byte === 0xf8 ? 0 : byte] });
    broken = true;
    await expect(transport.send([{ display: 0, words: [0xf8] }])).rejects.toThrow('too noisy');
  });
});

describe('a board that goes away', () => {
  it('is set up again after a reset, and gets the whole picture', async () => {
    const { transport, probe, uno } = await openOnUno(setup);
    onTestFinished(() => transport.close());
    const controller = controllerOn(transport);
    await controller.apply([{ rows: rowsOf('HELLO 1'), mode: 'on' }]);
    uno.reset();
    probe.model.chips[0].reset();
    await controller.apply([{ rows: rowsOf('HELLO 2'), mode: 'on' }]);
    expect([probe.pictures(), probe.faults]).toEqual([[pictureOf('HELLO 2')], []]);
  });

  it('is seen to have restarted while a packet is being repeated', async () => {
    let dropped = 0;
    const { transport, uno } = await openOnUno(setup, {
      toBoard(byte) {
        if (byte !== 0xf8 || ++dropped > 3) return [byte];
        if (dropped === 3) uno.reset();
        return [];
      },
    });
    onTestFinished(() => transport.close());
    await expect(transport.send([{ display: 0, words: [0xf8] }])).rejects.toBeInstanceOf(TransportRestarted);
  });

  it('is waited for by a long run, which says so once and repaints', async () => {
    const probe = new Probe(setup);
    let wire;
    let plugged = true;
    let refusals = 0;
    const transport = await Bridge.open(setup, async () => {
      if (plugged) return (wire = new Uno((time, ...rest) => probe.pin(time + refusals * 1e12, ...rest)).wire());
      plugged = ++refusals > 1;
      throw noSuchPort('/no/such/port');
    });
    onTestFinished(() => transport.close());
    const controller = controllerOn(transport);
    const events = [];
    const screen = {
      show: (text) => controller.apply([{ rows: rowsOf(text), mode: 'on' }]),
      refresh: () => controller.refresh(),
    };
    const player = new Player(screen, {
      canRetry: () => true,
      onOutage: (error, isOver) => events.push(isOver ? 'back' : error.message),
    });
    const stop = new AbortController();
    const show = (text) => player.play({ frames: 1, frame: () => text }, stop.signal, () => false);
    await show('BEFORE');
    plugged = false;
    wire.unplug();
    probe.model.chips[0].reset();
    await show('BE');
    await show('BEHIND');
    const idling = player.idle(Infinity, stop.signal);
    await until(() => events.length > 1);
    stop.abort();
    await idling;
    expect(events).toEqual([expect.stringContaining('unplugged'), 'back']);
    expect([probe.pictures(), probe.faults]).toEqual([[pictureOf('BEHIND')], []]);
  });
});

it.each([
  ['1.2', SHIPPED_HEX],
  ['1.0', releasedHex('1.0')],
])('takes firmware %s over from a program that died at any byte, and adds no word or reset', async (_, hex) => {
  const wired = resolveSetup({ part: 'scd5510', transport: 'serial', rst: 9 });
  const { probe, uno } = wiredBoard(wired, { flash: flashOf(hex) });
  const expected = [];
  // Each program's set-up, write and whole packet take three sequence numbers.
  for (let cut = 1; cut <= 10; cut++) {
    const bridge = await Bridge.open(wired, async () => uno.wire());
    await bridge.send([{ display: 0, words: [0xf1, 0xb0] }]);
    await bridge.close();
    const packet = (sequence, words) => [...encodePacket({ sequence, code: Command.write, payload: [0, ...words] })];
    uno.incoming.push(...packet(cut * 3 - 1, [cut]), ...packet(cut * 3, [0xc0, 0xe5, 0xc0]).slice(0, cut));
    expected.push(0xf1, 0xb0, cut);
  }
  await (await Bridge.open(wired, async () => uno.wire())).close();
  expect([probe.words, probe.faults, probe.resets]).toEqual([expected, [], 0]);
});

it('names scd bridge flash for another protocol version', async () => {
  let reply;
  const wire = {
    name: 'COM3',
    listen: (data) => (reply = data),
    write: (probe) =>
      reply(encodePacket({ sequence: probe[2], code: Status.hello, payload: [...Buffer.from('SCD'), 2] })),
    close: async () => undefined,
  };
  await expect(Bridge.open(setup, async () => wire)).rejects.toMatchObject({
    kind: 'device',
    message: expect.stringContaining('version 2'),
    fix: expect.stringContaining('scd bridge flash'),
  });
});
