// The sketch's portable code, compiled for this computer against a stand-in for the cores of other boards.
import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { Command, encodePacket, LINE_CODES, NO_PIN } from '../../src/transports/bridge/protocol.ts';
import { resolveSetup } from '../../src/transports/setup.ts';
import { bytes, dots, ROOT, scratch } from '../support/helpers.js';
import { Probe } from '../support/probe.js';

const [LOAD, RST] = [10, 9];
const setUp = (rst = RST) => [Command.setUp, ...bytes('00 0F 42 40'), rst, 0, LOAD];
const LETTER_A = [Command.write, 0, ...bytes('C0 F1 A0 04 2A 5F 71 91')];

function compile(macros) {
  const flags = [
    '-Wall',
    '-Wextra',
    '-Werror',
    `-I${ROOT}/test/tools/stand-in-core`,
    ...macros.map((name) => `-D${name}`),
  ];
  const sketch = ['-x', 'c++', `${ROOT}/firmware/scd_bridge/scd_bridge.ino`];
  return spawnSync('g++', [...flags, ...sketch, '-o', scratch('sketch')], { encoding: 'utf8' });
}

/** Runs commands on a board that has just started. Gives the part's model, and how often a pin fell. */
function run(macros, commands) {
  expect(compile(macros)).toMatchObject({ status: 0, stderr: '' });
  let next = 0;
  const packets = commands.map(([code, ...payload]) =>
    encodePacket({ sequence: code === Command.sense ? 0 : next++, code, payload }),
  );
  const log = execFileSync(scratch('sketch'), { input: Buffer.concat(packets), encoding: 'utf8' });
  const changes = log
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  const probe = new Probe(resolveSetup({ part: 'scdv', transport: 'serial', rst: RST }));
  for (const change of changes) probe.pin(...change);
  return { probe, falls: (watched) => changes.filter(([, pin, level]) => pin === watched && level === 0).length };
}

describe.each([
  ['a Pico', ['ARDUINO_ARCH_RP2040'], 0],
  ['an Uno R4', ['ARDUINO_ARCH_RENESAS'], 0],
  ['a core that cannot start an output high', [], 1],
])('on %s', (_, macros, glitches) => {
  it(`LOAD and RST fall ${glitches} times, however many set-ups and holds follow`, () => {
    const { falls } = run(macros, [setUp(), setUp(), [Command.hold, LINE_CODES.data, 0, 1], setUp()]);
    expect([falls(LOAD), falls(RST)]).toEqual([glitches, glitches]);
  });

  it("the picture outlives the next command's set-up", () => {
    expect(run(macros, [setUp(), LETTER_A, setUp()]).probe.pictures()[0]).toEqual(dots`
      ..#.. ..... ..... .....
      .#.#. ..... ..... .....
      ##### ..... ..... .....
      #...# ..... ..... .....
      #...# ..... ..... .....`);
  });

  it.runIf(glitches === 0)("the part's timing is kept", () => {
    expect(run(macros, [setUp(), LETTER_A, setUp(), [Command.reset]]).probe.faults).toEqual([]);
  });

  it('a pin that has since been the sense input becomes an output again', () => {
    const { falls } = run(macros, [setUp(), setUp(NO_PIN), [Command.sense, RST], setUp(), [Command.reset]]);
    expect(falls(RST)).toBe(2 * glitches + 1);
  });
});

describe('an ESP board', () => {
  it.each([
    ['ARDUINO_ARCH_ESP32', 'CONFIG_IDF_TARGET_ESP32'],
    ['ARDUINO_ARCH_ESP32', 'CONFIG_IDF_TARGET_ESP32C3'],
    ['ARDUINO_ARCH_ESP8266', 'ESP8266'],
  ])('does not build with %s and %s, whose flash has pin 11', (...macros) => {
    expect(compile(macros)).toMatchObject({ status: 1, stderr: expect.stringMatching(/#error.*flash/) });
  });

  it('builds for an ESP32-S3', () => {
    expect(compile(['ARDUINO_ARCH_ESP32', 'CONFIG_IDF_TARGET_ESP32S3']).status).toBe(0);
  });
});
