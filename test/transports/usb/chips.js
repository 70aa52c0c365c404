// Models of the two adapters as devices of the `usb` package, from FTDI's AN_108 and WCH's CH341DLL.H.
// Time is in ns and passes only by commands, each as fast as the chip could do it: the worst case for a display.

const view = (bytes) => ({ status: 'ok', data: new DataView(Uint8Array.from(bytes).buffer) });
const turn = () => new Promise(setImmediate);

class UsbChip {
  bus = '001';
  address = 2;
  ports = [1];
  serialNumber = null;
  productName = null;
  plugged = true;
  claimed = false;
  /** Linux and Windows select a configuration. macOS leaves a vendor-class device with none. */
  configured = true;
  /** Times that a program has selected one, which resets a real device's endpoints. */
  selections = 0;
  /** What `claimInterface` fails with. */
  refusal = undefined;
  /** The packets that it takes before a write is cut off, as when its program is killed. */
  packetsLeft = Infinity;
  /** The time that USB takes for a packet. */
  packetNs = 0;
  writes = 0;
  ns = 0;
  /** Every pin that has been an output. */
  everDriven = 0;
  #seen = 0xffff;

  /** `wires` has `pin(ns, pin, level)`, and `clockAt(ns)` for what is on the pin `sense`. */
  constructor(wires, sense) {
    Object.assign(this, { wires, sense });
    for (let pin = 0; pin < 16; pin++) wires.pin(-1e5, pin, 1);
    this.powerUp();
  }

  powerUp() {
    this.replies = [];
    this.put(0, 0);
  }

  unplug() {
    Object.assign(this, { plugged: false, claimed: false });
    this.ns += 1e9;
    this.powerUp();
  }

  /** An input is pulled up. */
  put(latch, directions) {
    Object.assign(this, { latch, directions });
    this.everDriven |= directions;
    const levels = (latch | ~directions) & 0xffff;
    for (let pin = 0; pin < 16; pin++)
      if (((levels ^ this.#seen) >> pin) & 1) this.wires.pin(this.ns, pin, (levels >> pin) & 1);
    this.#seen = levels;
  }

  get() {
    if (this.sense === undefined || this.wires.clockAt(this.ns)) return this.#seen;
    return this.#seen & ~(1 << this.sense);
  }

  async open() {}
  async close() {}

  get configuration() {
    if (!this.configured) throw new Error('configuration error: device is not configured');
    const endpoints = this.endpoints.map(([direction, endpointNumber, packetSize]) => ({
      direction,
      endpointNumber,
      packetSize,
    }));
    return { configurationValue: 1, interfaces: [{ interfaceNumber: 0, alternate: { endpoints } }] };
  }

  async selectConfiguration(value) {
    if (value !== 1) throw new Error('selectConfiguration error: invalid configuration');
    this.configured = true;
    this.selections++;
  }

  async claimInterface() {
    if (!this.configured) throw new Error('claimInterface error: interface not found');
    if (this.refusal ?? this.claimed) throw new Error(`claimInterface error: ${this.refusal ?? 'interface is busy'}`);
    this.claimed = true;
  }

  async releaseInterface() {
    this.claimed = false;
  }

  check(call, endpoint, expected) {
    if (!this.plugged) throw new Error(`${call} error: Disconnected`);
    if (!this.claimed || endpoint !== expected) throw new Error(`${call} error: invalid state`);
  }

  /** Gives the other endpoint some turns, and then times out as the package does. */
  async until(call, ready) {
    for (let turns = 0; !ready(); turns++) {
      if (turns > 20) throw new Error(`${call} error: Cancelled`);
      await turn();
    }
  }

  async transferOut(endpoint, data) {
    this.check('transferOut', endpoint, 2);
    this.writes++;
    let arrival = this.ns;
    for (let at = 0; at < data.length; at += this.packetBytes) {
      if (this.packetsLeft-- <= 0) throw new Error('transferOut error: Cancelled');
      if (!this.hasRoom()) await this.until('transferOut', () => this.hasRoom());
      this.ns = Math.max(this.ns, (arrival += this.packetNs));
      this.packet(data.subarray(at, at + this.packetBytes));
    }
    return { status: 'ok', bytesWritten: data.length };
  }
}

const TICK = 1000 / 60;
/** TXD, RTS and DTR. */
const SERIAL_OUTPUTS = 0b10101;

export class Ft232hChip extends UsbChip {
  vendorId = 0x0403;
  productId = 0x6014;
  productName = 'Single RS232-HS';
  speed = 'high';
  /** 64 behind a USB isolator or a full-speed hub. */
  packetBytes = 512;
  /** More time for each command, as a real chip may take. */
  slackNs = 0;
  modeChanges = 0;

  get endpoints() {
    return [
      ['in', 1, this.packetBytes],
      ['out', 2, this.packetBytes],
    ];
  }

  powerUp() {
    this.replies = [];
    this.latency = 16;
    this.setMode(0);
  }

  setMode(mode, directions = 0) {
    this.engine = mode === 2 ? this.mpsse() : undefined;
    this.engine?.next();
    if (mode === 2) this.put(0, directions);
    else this.put(SERIAL_OUTPUTS, SERIAL_OUTPUTS);
  }

  async controlTransferOut({ request, value, index }) {
    this.check('controlTransferOut', index, 1);
    this.ns += 125_000;
    if (request === 0x00) this.replies = [];
    else if (request === 0x09) this.latency = value;
    else if (request === 0x0b) {
      this.modeChanges++;
      this.setMode(value >> 8, value & 0xff);
    } else if (request !== 0x01) throw new Error('controlTransferOut error: endpoint stalled');
  }

  async controlTransferIn({ request, index }) {
    this.check('controlTransferIn', index, 1);
    if (request !== 0x0a) throw new Error('controlTransferIn error: endpoint stalled');
    return view([this.latency]);
  }

  async transferIn(endpoint, length) {
    this.check('transferIn', endpoint, 1);
    if (this.replies.length === 0) await new Promise((resolve) => setTimeout(resolve, this.latency));
    // A transfer goes on until a short packet, and every packet opens with two status bytes.
    const bytes = [];
    do bytes.push(0x32, 0x60, ...this.replies.splice(0, this.packetBytes - 2));
    while (bytes.length < length && bytes.length % this.packetBytes === 0);
    return view(bytes.slice(0, length));
  }

  hasRoom() {
    return this.replies.length < 1024;
  }

  packet(bytes) {
    for (const byte of bytes) {
      this.ns += TICK;
      this.engine?.next(byte);
    }
  }

  /** Each `yield` takes the next byte of the stream. */
  *mpsse() {
    let [divisor, prescale] = [0, 5];
    const pin = (index, level) => this.put((this.latch & ~(1 << index)) | (level << index), this.directions);
    const pulse = () => {
      for (let edge = 0; edge < 2; edge++) {
        this.ns += (1 + divisor) * prescale * TICK;
        pin(0, ~this.latch & 1);
      }
    };
    for (;;) {
      const op = yield;
      this.ns += this.slackNs;
      if (op === 0x19) {
        for (let left = (yield) + 256 * (yield); left >= 0; left--) {
          const byte = yield;
          for (let bit = 0; bit < 8; bit++) {
            pin(1, (byte >> bit) & 1);
            pulse();
          }
        }
      } else if (op === 0x80) this.put((this.latch & 0xff00) | (yield), (this.directions & 0xff00) | (yield));
      else if (op === 0x82) this.put((this.latch & 0xff) | ((yield) << 8), (this.directions & 0xff) | ((yield) << 8));
      else if (op === 0x81) this.replies.push(this.get() & 0xff);
      else if (op === 0x83) this.replies.push(this.get() >> 8);
      else if (op === 0x86) divisor = (yield) + 256 * (yield);
      else if (op === 0x8a) prescale = 1;
      else if (op === 0x8e) for (let left = yield; left >= 0; left--) pulse();
      else if (op === 0x9e) this.openDrain = (yield) + 256 * (yield);
      else if (op > 0x9e) this.replies.push(0xfa, op);
      else if (![0x85, 0x87, 0x8d, 0x97].includes(op)) throw new RangeError(`${op.toString(16)} is not modelled`);
    }
  }
}

export class Ch341aChip extends UsbChip {
  vendorId = 0x1a86;
  productId = 0x5512;
  speed = 'full';
  packetBytes = 32;
  stepNs = 500;
  endpoints = [
    ['in', 1, 8],
    ['in', 2, 32],
    ['out', 2, 32],
  ];

  async transferIn(endpoint) {
    this.check('transferIn', endpoint, 2);
    await this.until('transferIn', () => this.replies.length > 0);
    return view(this.replies.shift());
  }

  hasRoom() {
    return this.replies.length === 0;
  }

  packet([command, ...steps]) {
    if (command !== 0xab) throw new RangeError(`${command.toString(16)} is not modelled`);
    const samples = [];
    for (const step of steps) {
      if (step === 0x20) break;
      const operand = step & 0x3f;
      this.ns += this.stepNs;
      if (step >= 0xc0) this.ns += operand * 1000;
      else if (step >= 0x80) this.put(operand, this.directions);
      else if (step >= 0x40) this.put(this.latch, operand);
      else samples.push(this.get() & 0xff);
    }
    if (samples.length > 0) this.replies.push(samples);
  }
}

export const CHIPS = { ft232h: Ft232hChip, ch341a: Ch341aChip };
