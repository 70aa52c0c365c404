// What differs on Windows and macOS, run on Linux with those systems' answers injected.
import { readFileSync } from 'node:fs';
import { SerialPort } from 'serialport';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { diagnose } from '../../../src/index.ts';
import { flashAvr } from '../../../src/transports/bridge/avrdude.ts';
import { listPorts, locatePort, noBoardFix } from '../../../src/transports/bridge/ports.ts';
import { openWire, restartIntoBootloader } from '../../../src/transports/bridge/wire.ts';
import { serialPty } from '../../support/bridge.js';
import { failure, needs, onPath, scratch } from '../../support/helpers.js';

const UNO = { vendorId: '2341', productId: '0043' };
const PICO = { vendorId: '2E8A', productId: '000A' };

beforeEach(() => {
  needs('linux');
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

function pretend(platform, ports = []) {
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  vi.spyOn(SerialPort, 'list').mockResolvedValue(ports);
}

/** Makes every open fail with this message. Returns the settings of each port that was tried. */
function refuseOpens(message) {
  const tried = [];
  vi.spyOn(SerialPort.prototype, 'open').mockImplementation(function (done) {
    tried.push(this.settings);
    done(new Error(message));
  });
  return tried;
}

const silentPort = () => serialPty({ incoming: [], runFor: () => undefined }).path;

describe('on Windows', () => {
  it('finds a Pico, and gives its port one lock however it is typed', async () => {
    pretend('win32', [{ path: 'COM1' }, { path: 'COM7', ...PICO }]);
    expect(await locatePort('auto')).toMatchObject({ address: 'COM7', bus: 'COM7' });
    expect(await locatePort('com7')).toMatchObject({ bus: 'COM7' });
  });

  it.each([
    ['an Uno, which it would reset', UNO, false],
    ['a Pico', PICO, true],
    ['an unknown board', {}, true],
  ])('sets DTR or not for %s', async (_, identity, hupcl) => {
    pretend('win32', [{ path: 'COM3', ...identity }]);
    const tried = refuseOpens('Opening COM3: Access denied');
    await expect(openWire('COM3')).rejects.toEqual(failure('busy', 'COM3 is held'));
    expect(tried).toMatchObject([{ hupcl }]);
  });

  it('does not say in doctor that a missing port can be opened', async () => {
    pretend('win32');
    refuseOpens('Opening COM9: File not found');
    const checks = await diagnose({ part: 'scdv', port: 'COM9' });
    expect(
      checks.filter(({ detail }) => detail.includes('COM9')).map(({ status, detail }) => [status, detail]),
    ).toEqual([
      ['ok', 'Windows checks COM9 only when it is opened'],
      ['failure', 'There is no serial port COM9.'],
    ]);
  });

  it('gives avrdude the port by its name', async () => {
    vi.stubEnv('PATH', onPath('avrdude', `echo "$*" >${scratch('call')}`).PATH);
    pretend('win32');
    refuseOpens('Opening COM3: Unknown error code 31');
    expect(await flashAvr('COM3', ['uno'], {})).toBe('COM3');
    expect(readFileSync(scratch('call'), 'utf8')).toContain('-P COM3 ');
  });
});

describe('on macOS', () => {
  it('lists the device that opens without a carrier', async () => {
    pretend('darwin', [{ path: '/dev/tty.usbmodem1101', ...PICO }]);
    expect(await listPorts()).toMatchObject([{ path: '/dev/cu.usbmodem1101', likely: true }]);
  });

  it("clears HUPCL with that system's stty flag", async () => {
    vi.stubEnv('PATH', onPath('stty', `echo "$*" >${scratch('call')}`).PATH);
    const path = silentPort();
    const wire = await openWire(path);
    onTestFinished(() => wire.close());
    pretend('darwin');
    await wire.disableAutoReset();
    expect(readFileSync(scratch('call'), 'utf8')).toBe(`-f ${path} -hupcl\n`);
  });
});

it.each([
  ['win32', 'winget install avrdude'],
  ['darwin', 'brew install avrdude'],
])("on %s, the advice is that system's own", async (platform, command) => {
  vi.stubEnv('PATH', scratch());
  pretend(platform);
  refuseOpens('Unknown error');
  await expect(flashAvr('COM3', ['uno'], {})).rejects.toEqual(failure('device', 'not installed', command));
  expect(noBoardFix()).not.toContain('apt');
});

describe('asking a Pico to restart', () => {
  it('opens its port at 1200 baud, and closes it again', async () => {
    const open = vi.spyOn(SerialPort.prototype, 'open');
    await restartIntoBootloader(silentPort());
    expect(open.mock.contexts).toMatchObject([{ baudRate: 1200, isOpen: false }]);
  });

  it('is no failure if the port vanishes as the rate is set', async () => {
    refuseOpens('Open (SetCommState): Unknown error code 433');
    await expect(restartIntoBootloader('COM7')).resolves.toBeUndefined();
  });

  it('fails if another program holds the port', async () => {
    refuseOpens('Opening COM7: Access denied');
    await expect(restartIntoBootloader('COM7')).rejects.toEqual(failure('busy', 'COM7 is held'));
  });
});
