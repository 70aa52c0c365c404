import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { drawWiring } from '../../src/bringup/wiring/diagram.ts';
import { pinoutsOf } from '../../src/bringup/wiring/pinouts.ts';
import { planOf } from '../../src/bringup/wiring/wiring.ts';
import { describeWiring, diagnose } from '../../src/index.ts';
import { KINDS } from '../../src/transports/kinds.ts';
import { failure, file, scd, scratch } from '../support/helpers.js';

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

describe('a bridge or a CH341A', () => {
  const BRIDGE = { part: 'scdv', port: 'auto', rst: 9, sense: 7 };
  const CH341A = { part: 'scdv', transport: 'ch341a', rst: 'D1', sense: 'D7' };
  const pullUpNote = (options) => describeWiring(options).notes.find((note) => note.startsWith('Pull'));
  const rows = (options) =>
    describeWiring(options).wires.map(({ signal, to, through }) => `${signal}: ${to}, ${through}`);

  it.each([BRIDGE, CH341A])('with no board named gets nothing that harms a 3.3 V one: %j', (options) => {
    expect(pullUpNote(options)).toContain("10 kΩ to the board's logic voltage");
    expect(describeWiring(options).wires.find(({ signal }) => signal === 'CLK I/O').throughAt3V3).toBe('a divider');
    expect(drawWiring(options)).toMatch(/>the board.{1,6}s logic voltage<[^]*>15 kΩ<[^]*only on a 3.3 V board/);
  });

  it('says in the table itself that the sense wire may need a divider', async () => {
    const { stdout } = await scd('wiring --part scdv --transport ch341a --sense D7');
    expect(stdout).toMatch(/CLK I\/O +8 +MISO \(D7\) +a divider, if the board is 3.3 V/);
  });

  it("has a Pico's labels, shifter, divider and rails", () => {
    const pico = { ...BRIDGE, board: 'pico', rst: 'A0' };
    expect(rows(pico)).toEqual([
      'SDCLK: GP13, 74AHCT125 2→3',
      'DATA: GP11, 74AHCT125 5→6',
      'LOAD: GP10, 74AHCT125 9→8',
      'RST: GP26, 74AHCT125 12→11',
      'CLKSEL: 5 V, null',
      'CLK I/O: GP7, a divider',
      'VCC: VBUS (5 V), null',
      'GND: GND, null',
    ]);
    expect(pullUpNote(pico)).toContain("to 3.3 V (3V3), on the bridge's side of the shifter");
    expect(drawWiring(pico)).toMatch(/>GP13: SDCLK<[^]*>VBUS: VCC<[^]*>3V3: pull-ups</);
  });

  it("does not power the display from a Nano 33's unconnected 5V pin", () => {
    expect(rows({ ...BRIDGE, board: 'nano-33' })).toContain('VCC: a 5 V supply, null');
  });

  it.each(['nano-33', '3.3v', undefined])("warns of a Nano 33's 5V pin for the board %s", (board) => {
    expect(describeWiring({ ...BRIDGE, board }).notes.join()).toMatch(/Nano 33's.* not connected as sold/);
  });

  it('does not power the display from a CH341A that is set to 3.3 V', () => {
    const low = rows({ ...CH341A, board: '3.3V' });
    expect(low).toEqual(expect.arrayContaining(['CLK I/O: MISO (D7), a divider', 'VCC: a 5 V supply, null']));
  });

  it.each([
    [BRIDGE, 'uno'],
    [BRIDGE, 'mega'],
    [CH341A, '5v'],
  ])('needs no shifter or divider at 5 V: %j, %s', (options, board) => {
    expect(JSON.stringify(describeWiring({ ...options, board }).wires)).not.toMatch(/divider|74AHCT125/);
    expect(pullUpNote({ ...options, board })).toContain('10 kΩ to 5 V');
  });

  it.each([
    ['uno', 14, 'A0'],
    ['mega', 14, 'D14'],
    ['mega', 54, 'A0'],
    ['leonardo', 'A1', 'A1'],
    ['3.3v', 14, 'D14'],
  ])('on the %s calls pin %s %s', (board, load, label) => {
    expect(rows({ ...BRIDGE, board, load })[2]).toContain(`LOAD: ${label},`);
  });

  it.each([
    [{ ...BRIDGE, board: 'pica' }, 'not a known board', 'Did you mean pico?'],
    [{ ...CH341A, board: 'pico' }, 'not a known board', '5v or 3.3v'],
    [{ ...BRIDGE, board: 'pico', load: 'A3' }, 'not a pin of the Raspberry Pi Pico', 'up to 28'],
    [{ ...BRIDGE, board: 'pico', rst: 24 }, '"GP24" is not a pin of the Raspberry Pi Pico', 'no pin 23, 24 or 25'],
    [{ board: 'pico' }, 'does not go with the emulator', 'for a bridge'],
  ])('refuses %j', (options, cause, fix) =>
    expect(() => describeWiring(options)).toThrow(failure('input', cause, fix)),
  );
});

it.each([
  [{ part: 'scd5510' }, '610 mA, which is more than a USB 2 port gives'],
  [{ part: 'scd5510', decoder: [2, 3, 4, 17] }, '9.8 A in all'],
  [{ part: 'scdq' }, '240 mA.'],
])('gives the peak current of %j', (options, peak) => {
  expect(describeWiring(options).notes.join()).toContain(`peaks at ${peak}`);
});

it.each([
  ['scd5510', ["VCC (pin 19) is also the display's heat sink. Solder it to a copper area on both sides of the board."]],
  ['scdv', []],
])('says whether the supply pin of an %s is its heat sink', (part, expected) => {
  expect(describeWiring({ part }).notes.filter((note) => note.includes('heat'))).toEqual(expected);
});

describe('the sense wire', () => {
  const senseRows = (options) => describeWiring(options).wires.filter(({ signal }) => signal === 'CLK I/O');

  it('has a divider only where 5 V would harm the host', () => {
    const pi = { part: 'scdv', transport: 'spi', sense: 6 };
    expect(senseRows(pi)).toMatchObject([{ pins: [8], to: 'Pi pin 31 (GPIO 6)', through: 'a divider' }]);
    expect(describeWiring(pi).notes.join()).toContain('10 kΩ from CLK I/O to the sense pin, and 15 kΩ');
    expect(drawWiring(pi)).toContain('>15 kΩ<');
    expect(senseRows({ part: 'scdv', port: 'auto', sense: 7 })).toMatchObject([{ to: 'D7', through: null }]);
  });

  it("leaves a cascade's clock pins joined", () => {
    expect(senseRows({ part: 'scdv', port: 'auto', load: [10, 9], sense: 7 })).toMatchObject([
      { on: 'displays', to: 'each other' },
      { on: 'display 0', to: 'D7' },
    ]);
  });
});

describe('the wiring diagram', () => {
  /** The pins that are marked as used, by the title of their package. */
  const used = (options) =>
    Object.fromEntries(
      pinoutsOf(planOf(options)).map(({ title, marks }) => [
        title,
        marks.flatMap((mark, index) => (mark?.colour ? `${index + 1} ${mark.text}` : [])).join(', '),
      ]),
    );

  it("marks the header's, the shifter's and the part's pins, and grounds a spare gate", () => {
    expect(Object.values(used({ part: 'scd5510', transport: 'spi' }))).toEqual([
      '1 3.3 V: pull-ups, 2 5 V: VCC, 6 GND, 19 GPIO 10: DATA, 23 GPIO 11: SDCLK, 24 GPIO 8: LOAD',
      '1 GND, 2 SDCLK in, 3 SDCLK out, 4 GND, 5 DATA in, 6 DATA out, 7 GND, 8 LOAD out, 9 LOAD in, 10 GND, 12 GND, 13 GND, 14 5 V',
      '1 SDCLK, 2 LOAD, 13 RST, 14 GND, 16 CLKSEL, 19 VCC, 27 DATA, 28 GND',
    ]);
  });

  it("marks the decoder's pins, and never joins the host's 5 V to a cascade's supply", () => {
    const marked = used({ part: 'scdq', port: 'auto', decoder: [2, 3], displays: 3 });
    expect(marked['74HCT154']).toBe(
      '1 LOAD 0, 2 LOAD 1, 3 LOAD 2, 12 GND, 18 E0, 19 GND, 20 GND, 21 GND, 22 A1, 23 A0, 24 VCC',
    );
    expect(Object.values(marked).join()).not.toContain('5V');
  });

  it.each(KINDS.filter(({ wiring }) => wiring))('has every row of the table on $name', ({ name, bitBanged }) => {
    const options = { part: 'scdv', transport: name, sense: 6, ...(bitBanged && { data: 17, clock: 27, load: 22 }) };
    const svg = drawWiring(options);
    const onHost = planOf(options).routes.filter(({ terminal }) => terminal);
    expect(onHost.map(({ signal }) => signal)).toEqual(['SDCLK', 'DATA', 'LOAD', 'CLK I/O', 'VCC', 'GND']);
    for (const { signal, pins, to, terminal } of onHost) {
      const onHeader = signal === terminal.contact ? signal : `${terminal.contact}: ${signal}`;
      for (const text of [signal, pins.join(', '), to, onHeader]) expect(svg).toContain(`>${text}<`);
    }
    expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  });

  it("keeps users' text as text", () => {
    const svg = drawWiring({ part: 'scdv', gpioChip: '<b>&', data: 1, clock: 2, load: 3 });
    expect(svg).toContain('>line 1 of &lt;b&gt;&amp;<');
  });

  it('is written by --snapshot, as SVG only', async () => {
    expect(await scd('wiring --snapshot w.svg')).toMatchObject({ status: 0, stderr: '' });
    expect(readFileSync(scratch('w.svg'), 'utf8')).toBe(drawWiring());
    expect(await scd('wiring --snapshot w.png')).toMatchObject({ status: 2, stderr: expect.stringContaining('.svg') });
    expect(existsSync(scratch('w.png'))).toBe(false);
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
    expect(failures).toMatchObject([{ name: 'settings' }, { detail: 'There is no serial port ./ttyNONE.' }]);
  });

  it.each([
    [[], 'To check the display, run "scd selftest".'],
    [['--sense', '6'], 'To ask the display itself, run "scd ping".'],
  ])('never says that the display works, but how to find out, with %j', async (flags, next) => {
    expect(await scd(['doctor', ...flags])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`No failure on this host. ${next}`),
    });
  });
});
