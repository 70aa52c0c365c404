import { describe, expect, it } from 'vitest';
import { describeWiring, diagnose } from '../../src/index.ts';
import { file, scd } from '../support/helpers.js';

const wires = (options) =>
  describeWiring(options).wires.map(({ on, signal, pins, to }) => `${on} ${signal} ${pins}: ${to}`);

describe('wiring', () => {
  it("gives a Pi's header pins and BCM numbers, through a level shifter", () => {
    const options = { part: 'scd5510', transport: 'spi', rst: 5 };
    expect(wires(options)).toEqual([
      'display SDCLK 1: Pi pin 23 (GPIO 11)',
      'display DATA 27: Pi pin 19 (GPIO 10)',
      'display LOAD 2: Pi pin 24 (GPIO 8, CE0)',
      'display RST 13: Pi pin 29 (GPIO 5)',
      'display CLKSEL 16: 5 V',
      'display CLK I/O 15: nothing',
      'display VCC 19: Pi pin 2 (5 V)',
      'display GND 14,28: Pi pin 6 (GND)',
    ]);
    expect(describeWiring(options).wires[3].through).toBe('74AHCT125 12→11');
  });

  it("uses the SCDQ's pin table, and an Arduino's names", () => {
    expect(wires({ part: 'scdq', port: 'auto', load: 'A0' })).toEqual([
      'display SDCLK 3: D13',
      'display DATA 2: D11',
      'display LOAD 1: A0',
      'display VCC 4: 5V',
      'display GND 5: GND',
    ]);
  });

  it('gives a cascade one clock master, and a decoder its outputs', () => {
    expect(wires({ part: 'scdv', port: 'auto', decoder: [2, 3, 4, 5] })).toEqual(
      expect.arrayContaining([
        'display 11 LOAD 2: decoder Y11 (pin 13)',
        'display 0 CLKSEL 9: 5 V',
        'the others CLKSEL 9: GND',
        'decoder E0 18: D10',
        'decoder A3 20: D5',
      ]),
    );
  });
});

describe('doctor', () => {
  it('reports broken settings as a failure, in JSON too', async () => {
    file('config/scd/config.json', '{"prat": 1}');
    const { status, stdout } = await scd('doctor --format json');
    expect([status, JSON.parse(stdout).checks.at(-1)]).toEqual([
      1,
      expect.objectContaining({ name: 'settings', status: 'failure', fix: expect.stringContaining('part') }),
    ]);
  });

  it('checks the hardware even when the part is not named', async () => {
    const failures = (await diagnose({ port: './ttyNONE' })).filter(({ status }) => status === 'failure');
    expect(failures.map(({ name }) => name)).toEqual(['settings', 'port']);
  });

  it('never says that the display works', async () => {
    expect(await scd('doctor')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('The display itself cannot answer'),
    });
  });
});
