import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { Checklist } from '../../../src/transports/checklist.ts';
import { resolveSetup } from '../../../src/transports/setup.ts';
import { needs } from '../../support/helpers.js';
import { bind, nodeOf, openAdapter, plugIn, replug, runProgram, unplug } from './bus.js';

const system = vi.hoisted(() => ({}));
vi.mock('node:os', async (original) => ({ ...(await original()), machine: () => system.machine ?? 'x86_64' }));
vi.mock('../../../src/base/files.ts', async (original) => ({
  ...(await original()),
  mayWrite: () => !system.denied,
}));
afterEach(() => Object.assign(system, { machine: undefined, denied: false }));

const setupOf = (options) => resolveSetup({ part: 'scdv', transport: 'ft232h', ...options });
const setup = setupOf();
const locate = async (usb) => (await setup.kind.driver()).locate(setupOf({ usb }), {});

function pretend(platform) {
  const real = process.platform;
  Object.defineProperty(process, 'platform', { value: platform });
  onTestFinished(() => Object.defineProperty(process, 'platform', { value: real }));
}

/** The last of doctor's checks, as one line. */
async function verdict(examined = setup, held = false) {
  const list = new Checklist();
  await (await examined.kind.driver()).examine(list, examined, { held, locked: (action) => action() });
  const { status, name, detail, fix } = list.checks.at(-1);
  return `${status} ${name}: ${detail} ${fix ?? ''}`.trim();
}

describe("an adapter's pins", () => {
  it.each([
    [{}, { clock: 0, data: 1, load: [3] }],
    [{ load: ['ad4', 'ADBUS5', 'c0', 'ACBUS7', 9] }, { load: [4, 5, 8, 15, 9] }],
    [{ transport: 'ch341a' }, { clock: 3, data: 5, load: [0] }],
    [
      { transport: 'ch341a', load: ['cs', 'CS1'], clock: 'SCK', sense: 'MISO' },
      { load: [0, 1], sense: 7 },
    ],
  ])('go by its labels: %j', (options, pins) => expect(setupOf(options)).toMatchObject(pins));

  it.each([
    [{ rst: 'C8' }, /not a pin of an FT232H/],
    [{ rst: 'A0' }, /not a pin of an FT232H/],
    [{ load: 'D1' }, /named twice/],
    [{ transport: 'ch341a', rst: 'D6' }, /only an input, so it cannot be RST/],
    [{ transport: 'ch341a', decoder: ['D1', 'D2', 'D4', 'D7'] }, /cannot be decoder A3/],
    [{ transport: undefined, usb: '1-1' }, /does not say which kind/],
  ])('are refused: %j', (options, problem) => expect(() => setupOf(options)).toThrow(problem));
});

describe.each(['linux', 'darwin'])('finding an adapter on %s', (platform) => {
  it('lists each by a serial number that is its alone, or by its place', async () => {
    pretend(platform);
    plugIn(setup, { ports: [10], serialNumber: 'FT1' });
    plugIn(setup, { ports: [2, 4], serialNumber: 'TWIN' });
    plugIn(setup, { ports: [3], serialNumber: 'TWIN' });
    plugIn(setup, { ports: [4] });
    plugIn(setupOf({ transport: 'ch341a' }), { ports: [5] });
    const adapters = await (await setup.kind.driver()).adapters();
    expect(adapters.map(({ address }) => address)).toEqual(['1-2.4', '1-3', '1-4', 'FT1']);
    expect(adapters[3]).toEqual({
      transport: 'ft232h',
      address: 'FT1',
      usbId: '0403:6014',
      description: 'FT232H (Single RS232-HS) at 1-10',
    });
    expect(await locate('ft1')).toEqual(await locate('1-10'));
    expect((await locate('1-2.4')).bus).toBe('ft232h_1_2_4');
    await expect(locate('auto')).rejects.toThrow('Several FT232H adapters are plugged in: 1-2.4, 1-3, 1-4, FT1.');
    await expect(locate('TWIN')).rejects.toThrow('plugged in: 1-2.4, 1-3.');
    await expect(locate('1-5')).rejects.toThrow('No FT232H adapter "1-5" is plugged in.');
  });

  it('looks again only for the adapter that it had', async () => {
    pretend(platform);
    const { chip } = plugIn(setup);
    const previous = await locate('auto');
    unplug(chip);
    plugIn(setup, { ports: [2] });
    const again = (await setup.kind.driver()).locate(setup, { previous });
    await expect(again).rejects.toThrow('No FT232H adapter "1-1" is plugged in.');
  });

  it('follows one that has a serial number to another socket', async () => {
    pretend(platform);
    const { chip, probe } = plugIn(setup, { serialNumber: 'FT1' });
    const transport = await openAdapter(setup);
    unplug(chip);
    replug(Object.assign(chip, { ports: [7] }));
    const send = () => transport.send([{ display: 0, words: [0xf2] }]);
    for (let failure = 0; failure < 2; failure++) await expect(send()).rejects.toThrow();
    await send();
    expect(probe.words).toEqual([0xf2]);
  });
});

describe('an adapter that something else has', () => {
  beforeEach(() => {
    needs('linux');
  });

  it("is taken from the kernel's serial driver, but not by doctor", async () => {
    const { chip } = plugIn(setup);
    bind(chip, 'ftdi_sio', 'ttyUSB0');
    expect(await verdict()).toBe("ok driver: the kernel's ftdi_sio has it, and scd will take it over");
    expect(chip.refusal).toBeDefined();
    await (await openAdapter(setup)).close();
    const { writes } = chip;
    expect([await verdict(), chip.writes, chip.claimed]).toEqual(['ok driver: nothing else has it', writes, false]);
  });

  it.each([
    ['usbfs', undefined, 'openocd'],
    ['ftdi_sio', 'ttyUSB0', 'minicom'],
  ])('is never taken from a program behind %s', async (driver, port, program) => {
    const { chip } = plugIn(setup);
    bind(chip, driver, port);
    runProgram(program, 99_999_999, port ? `/dev/${port}` : nodeOf(chip));
    const message = `The FT232H at 1-1 is in use by ${program} (pid 99999999).`;
    expect(await verdict()).toContain(`failure driver: ${message}`);
    await expect(openAdapter(setup)).rejects.toMatchObject({ kind: 'busy', message });
    expect(chip.writes).toBe(0);
  });

  it('is waited for, with a note', async () => {
    const { chip } = plugIn(setup);
    const onNote = vi.fn(bind(chip, 'usbfs'));
    await (await openAdapter(setup, { wait: 60, onNote })).close();
    expect(onNote.mock.calls).toEqual([
      ['The FT232H at 1-1 is in use by another program. Waiting up to 60 seconds for it.'],
    ]);
  });

  it('is waited for briefly even with no --wait, and not after a signal', async () => {
    const { chip } = plugIn(setup);
    const unbind = bind(chip, 'usbfs');
    await expect(openAdapter(setup, { wait: 600, signal: AbortSignal.abort() })).rejects.toThrow('aborted');
    setTimeout(unbind, 60);
    await openAdapter(setup, { wait: 0 });
    expect(chip.claimed).toBe(true);
  });
});

describe('doctor', () => {
  it('names no adapter, and two', async () => {
    expect(await verdict(setupOf({ transport: 'ch341a' }))).toMatch(/^failure adapter: No CH341A .* jumper on 1-2/);
    for (const port of [1, 2]) plugIn(setup, { ports: [port] });
    expect(await verdict()).toMatch(/^failure adapter: Several .* --usb 1-1/);
  });

  it('names a lack of permission', async () => {
    needs('linux');
    plugIn(setup);
    system.denied = true;
    expect(await verdict()).toMatch(/^failure permission: No permission .*udev/);
  });

  it.each([
    ['incompatible driver is installed for this device', /WinUSB driver\. In Zadig .* 0403:6014/],
    ['failed to open device (error 5)', /in use by another program/],
    ['could not open interface for exclusive access (error 0xe00002c5)', /in use by another program/],
    ['interface not found', /The FT232H adapter failed: .*interface not found/],
    ['permission denied (errno 13)', /ATTR\{idVendor\}=="0403",ATTR\{idProduct\}=="6014",GROUP="dialout"/],
  ])('explains "%s"', async (refusal, explanation) => {
    pretend('win32');
    plugIn(setup, { refusal });
    expect(await verdict()).toMatch(explanation);
  });

  it('leaves alone an adapter that another scd has', async () => {
    plugIn(setup, { refusal: 'interface is busy' });
    expect(await verdict(setup, true)).toMatch(/^ok permission/);
  });

  it('does not load the package on a Pi Zero', async () => {
    system.machine = 'armv6l';
    expect(await verdict()).toMatch(/^failure usb: .* no build for a Pi Zero/);
  });

  it('mentions an adapter whose transport is not named, and does not claim it', async () => {
    const { chip } = plugIn(setup, { refusal: 'claimed' });
    const list = new Checklist();
    await (await setup.kind.driver()).survey(list);
    expect([list.checks[0].fix, chip.writes]).toEqual([expect.stringContaining('config set transport ft232h'), 0]);
  });
});
