// A Linux board on which code takes no time at all, so only explicit waits and the kernel's promises keep the timing.
// It stands in below scd's lowest layer: for /dev, /sys and /proc/device-tree, ioctl(), and the two compiled packages.
// `npm run test:kernel` checks the same code on the real kernel and packages.

import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { vi } from 'vitest';

const real = await vi.importActual('node:fs');
const SYSTEM = /^\/(dev|sys|boot|proc\/device-tree)(\/|$)/;
const SYSFS = '/sys/class/gpio';
const KERNEL_CS_GAP_NS = 10_000;
const CHIP_ENABLES = [8, 7];

const rooted = (path) => (SYSTEM.test(path) ? `${process.env.TEST_FOLDER ?? tmpdir()}/root${path}` : path);
const errno = (code) => Object.assign(new Error(code), { code });
const text = (buffer, start) => buffer.toString('latin1', start, start + 32).replace(/\0.*/s, '');

let board;

export const MODELS = {
  pi4: { label: 'pinctrl-bcm2711', base: 512, lines: 58 },
  pi5: { label: 'pinctrl-rp1', base: 571, lines: 54, refusesNoChipSelect: true },
  other: { label: '300b000.pinctrl', base: 32, lines: 288 },
};

class Board {
  time = 0;
  messages = 0;
  /** Each claimed line's consumer. */
  holders = new Map();
  /** Every claim, and every change of a pin. */
  events = [];
  levels = new Map();
  /** What each open descriptor is. */
  open = new Map();
  /** Paths that this user may not write. */
  denied = [];
  spiModes = [0, 0];
  buffers = [];

  constructor({ model = 'pi4', compiled = true, koffi = true, sysfs = true, cdev = 2, spi = ['0.0', '0.1'], probe }) {
    Object.assign(this, MODELS[model], { compiled, koffi, cdev, probe });
    this.add(...spi.map((device) => `/dev/spidev${device}`), ...(cdev ? ['/dev/gpiochip0'] : []));
    if (!sysfs) return;
    const chip = `${SYSFS}/gpiochip${this.base}`;
    this.add(`${SYSFS}/export`, `${SYSFS}/unexport`, `${chip}/device/gpiochip0/dev`);
    for (const [name, value] of Object.entries({ label: this.label, base: this.base, ngpio: this.lines }))
      this.put(`${chip}/${name}`, `${value}\n`);
  }

  put(path, content) {
    real.mkdirSync(dirname(rooted(path)), { recursive: true });
    real.writeFileSync(rooted(path), content, { mode: 0o600 });
  }
  add = (...paths) => paths.forEach((path) => this.put(path, ''));
  link = (path, target) => real.symlinkSync(target, rooted(path));
  own(path, mode) {
    real.chmodSync(rooted(path), mode);
  }

  drive(line, level) {
    if (this.levels.get(line) !== level) this.events.push(`${line}=${level}`);
    this.levels.set(line, level);
    this.probe?.pin(this.time, line, level);
  }
  sample = () => this.probe.clockAt(this.time);

  claim(line, consumer) {
    if (line < 0 || line >= this.lines) throw errno('EINVAL');
    if (this.holders.has(line)) throw errno('EBUSY');
    this.holders.set(line, consumer);
    this.events.push(`claim ${line}`);
  }

  /** A write to a file of sysfs. */
  store(path, value) {
    const [, number, name] = /(?:gpio(\d+)\/)?(\w+)$/.exec(path);
    const line = (number ?? value) - this.base;
    if (name === 'export') {
      this.claim(line, 'sysfs');
      this.add(...['direction', 'value', 'active_low'].map((file) => `${SYSFS}/gpio${value}/${file}`));
    } else if (name === 'unexport') {
      this.holders.delete(line);
      real.rmSync(rooted(`${SYSFS}/gpio${value}`), { recursive: true });
    } else if (name === 'value') this.drive(line, Number(value));
    else if (name === 'direction') {
      this.put(path, value === 'in' ? 'in\n' : 'out\n');
      if (value !== 'in') this.drive(line, value === 'high' ? 1 : 0);
    }
  }

  setSpiMode(device, mode) {
    if (mode === 0x40 && this.refusesNoChipSelect) throw errno('EINVAL');
    this.spiModes[device] = mode;
  }

  spiMessage(device, transfers) {
    if (transfers.length > 32) throw errno('EMSGSIZE');
    this.messages++;
    const enable = (level) => this.spiModes[device] === 0x40 || this.probe?.pin(this.time, CHIP_ENABLES[device], level);
    transfers.forEach(({ byte, hertz, change }, index) => {
      const last = index === transfers.length - 1;
      enable(0);
      this.time = this.probe?.spiByte(this.time, byte, hertz || 125e6, { data: 10, clock: 11 }) ?? this.time;
      if (change !== last) enable(1);
      if (!last) this.time += KERNEL_CS_GAP_NS;
    });
  }

  addressOf = (buffer) => BigInt(this.buffers.push(buffer)) << 32n;

  /** The numbers are written out, apart from scd's own. */
  ioctl = (fd, request, data) => {
    const { path, line } = this.open.get(fd);
    const device = Number(path?.at(-1));
    if (request === 0x40016b01) this.setSpiMode(device, data[0]);
    else if (request === 0x40016b03 && data[0] === 8) return;
    else if ((request & 0xc000ffff) === 0x40006b00) {
      const transfers = Array.from({ length: ((request >> 16) & 0x3fff) / 32 }, (_, index) =>
        data.subarray(index * 32),
      );
      const read = (transfer) => ({
        byte: this.buffers[transfer.readUInt32LE(4) - 1][transfer.readUInt32LE(0)],
        hertz: transfer.readUInt32LE(20),
        change: transfer[27] === 1,
      });
      this.spiMessage(device, transfers.map(read));
    } else if (request === 0x8044b401) {
      data.write(this.label, 32);
      data.writeUInt32LE(this.lines, 64);
    } else if (this.cdev !== 2) throw errno('EINVAL');
    else if (request === 0xc100b405) {
      const holder = this.holders.get(data.readUInt32LE(64));
      data.write(holder ?? '', 32);
      // The kernel's flag for an output stays set after the line is released.
      data[72] = (holder === undefined ? 0 : 1) | (this.levels.has(data.readUInt32LE(64)) ? 8 : 4);
    } else if (request === 0xc250b407) {
      const wanted = data.readUInt32LE(0);
      this.claim(wanted, text(data, 256));
      if (data[288] & 8) this.drive(wanted, data[296] === 1 && data[320] === 2 ? data[328] & data[336] : 0);
      data.writeInt32LE(this.descriptor('/dev/gpiochip0', { line: wanted }), 588);
    } else if (request === 0xc010b40f && data[8] === 1) this.drive(line, data[0]);
    else if (request === 0xc010b40e && data[8] === 1) data[0] = this.sample();
    else throw errno('EINVAL');
  };

  descriptor(path, what = { path }) {
    const fd = real.openSync(rooted(path), 'r');
    this.open.set(fd, what);
    return fd;
  }

  close(fd) {
    this.holders.delete(this.open.get(fd)?.line);
    this.open.delete(fd);
    real.closeSync(fd);
  }
}

/** Makes the board that this test runs on. */
export const simulate = (options = {}) => (board = new Board(options));

function writable(path) {
  if (board?.denied.some((prefix) => String(path).startsWith(prefix))) throw errno('EACCES');
  return rooted(path);
}
const READERS = ['existsSync', 'readdirSync', 'readFileSync', 'realpathSync', 'statSync'];
const fs = {
  ...real,
  ...Object.fromEntries(READERS.map((name) => [name, (path, ...rest) => real[name](rooted(path), ...rest)])),
  accessSync: (path, mode) => real.accessSync(writable(path), mode),
  openSync: (path, ...rest) => (writable(path) === path ? real.openSync(path, ...rest) : board.descriptor(path)),
  closeSync: (fd) => (board ? board.close(fd) : real.closeSync(fd)),
  writeFileSync: (path, value, ...rest) =>
    writable(path) === path ? real.writeFileSync(path, value, ...rest) : board.store(path, value),
  writeSync: (fd, value, ...rest) =>
    board?.open.has(fd) ? board.store(board.open.get(fd).path, value) : real.writeSync(fd, value, ...rest),
  readSync: (fd, buffer, ...rest) =>
    board?.open.has(fd) ? buffer.write(`${board.sample()}`) : real.readSync(fd, buffer, ...rest),
};

const PACKAGES = {
  onoff: {
    Gpio: class {
      constructor(number, direction) {
        this.folder = `${SYSFS}/gpio${number}`;
        this.setDirection(direction);
        this._valueFd = board.descriptor(`${this.folder}/value`);
      }
      setDirection = (direction) => board.store(`${this.folder}/direction`, direction);
      writeSync = (level) => board.store(`${this.folder}/value`, level);
      readSync = () => board.sample();
    },
  },
  'spi-device': {
    openSync(bus, device) {
      const fd = fs.openSync(`/dev/spidev${bus}.${device}`);
      const read = (each) => ({ byte: each.sendBuffer[0], hertz: each.speedHz, change: each.chipSelectChange });
      return {
        setOptionsSync: ({ mode, noChipSelect }) => board.setSpiMode(device, mode | (noChipSelect ? 0x40 : 0)),
        transferSync: (message) => board.spiMessage(device, message.map(read)),
        closeSync: () => board.close(fd),
      };
    },
  },
};

// This file must be imported before any of scd, and scd with `import()`.
vi.doMock('node:fs', () => fs);
vi.doMock('../../src/base/time.ts', async (original) => ({ ...(await original()), pause: (ns) => (board.time += ns) }));
vi.doMock('../../src/transports/access.ts', async (original) => ({
  ...(await original()),
  loadOptional: async (name) => (board.compiled ? PACKAGES[name] : undefined),
}));
vi.doMock('../../src/transports/linux/ioctl.ts', async () => {
  const { nativeError } = await import('../../src/transports/access.ts');
  return {
    loadKernel() {
      if (!board.koffi) throw nativeError('koffi');
      return board;
    },
  };
});
vi.resetModules();

/** Opens the transport of a setup as scd does, and gives it with the notes that it printed. */
export async function openOnBoard(setup) {
  const notes = [];
  const driver = await setup.kind.driver();
  const location = await driver.locate(setup, {});
  return { transport: await driver.open(setup, { location, onNote: (note) => notes.push(note) }), location, notes };
}
