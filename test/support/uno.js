import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

// Required, not imported: the test runner wraps each use of an import, which is felt in the instruction loop.
const avr = createRequire(import.meta.url)('avr8js');
const HZ = 16e6;
const NS_PER_CYCLE = 1e9 / HZ;
const PORTS = [
  [avr.portDConfig, 0, 8],
  [avr.portBConfig, 8, 6],
  [avr.portCConfig, 14, 6],
];
const [MOSI, SCK] = [11, 13];

export const SHIPPED_HEX = new URL('../../firmware/uno.hex', import.meta.url);

export function flashOf(hexFile) {
  const flash = new Uint8Array(32768).fill(0xff);
  for (const line of readFileSync(hexFile, 'utf8').trim().split(/\s+/)) {
    const [length, high, low, type, ...data] = Buffer.from(line.slice(1), 'hex');
    if (type === 0) flash.set(data.slice(0, length), (high << 8) | low);
  }
  return flash;
}

/** A cycle-exact ATmega328P. `onPin(ns, pin, level)` hears its pins; a floating pin counts as pulled up. */
export class Uno {
  incoming = [];
  onByte = () => undefined;
  /** Stands in for the instruction loop's one step, for a test that must watch it. */
  step = avr.avrInstruction;
  #earlierCycles = 0;
  #sent = false;

  constructor(onPin = () => undefined, flash = flashOf(SHIPPED_HEX)) {
    this.onPin = onPin;
    this.flash = flash;
    this.reset();
    this.runFor(1);
  }

  get ns() {
    return (this.#earlierCycles + this.cpu.cycles) * NS_PER_CYCLE;
  }

  reset() {
    this.#earlierCycles += this.cpu?.cycles ?? 0;
    const cpu = (this.cpu = new avr.CPU(new Uint16Array(this.flash.buffer), 2048));
    for (const config of [avr.timer0Config, avr.timer1Config]) new avr.AVRTimer(cpu, config);
    this.uart = new avr.AVRUSART(cpu, avr.usart0Config, HZ);
    this.uart.onByteTransmit = (byte) => {
      this.#sent = true;
      this.onByte(byte);
    };
    const spi = new avr.AVRSPI(cpu, avr.spiConfig, HZ);
    spi.onByte = (byte) => {
      const period = spi.clockDivider * NS_PER_CYCLE;
      if (spi.spiMode !== 0) throw new Error(`SPI mode ${spi.spiMode}`);
      for (let bit = 0; bit < 8; bit++) {
        this.onPin(this.ns + bit * period, MOSI, (byte >> (spi.dataOrder === 'lsbFirst' ? bit : 7 - bit)) & 1);
        this.onPin(this.ns + (bit + 0.5) * period, SCK, 1);
        this.onPin(this.ns + (bit + 1) * period, SCK, 0);
      }
      cpu.addClockEvent(() => spi.completeTransfer(0), spi.transferCycles);
    };
    for (const [config, first, width] of PORTS) {
      const port = new avr.AVRIOPort(cpu, config);
      port.addListener(() => {
        const spiIsOn = cpu.data[avr.spiConfig.SPCR] & 0x40;
        for (let pin = first; pin < first + width; pin++) {
          const state = port.pinState(pin - first);
          const spiOwns = spiIsOn && pin >= MOSI && pin <= SCK;
          if (state !== avr.PinState.Input && !spiOwns) this.onPin(this.ns, pin, state === avr.PinState.Low ? 0 : 1);
        }
      });
    }
  }

  /** Runs for some simulated ms, or with `untilByte` only until the board sends one. */
  runFor(ms, untilByte = false) {
    const { cpu, uart, incoming, step } = this;
    this.#sent = false;
    for (const end = cpu.cycles + (ms * HZ) / 1000; cpu.cycles < end && !(untilByte && this.#sent);) {
      if (incoming.length > 0 && !uart.rxBusy && uart.rxEnable) uart.writeByte(incoming.shift());
      step(cpu);
      cpu.tick();
    }
  }

  /** Runs in the background, and lets the host answer each byte before more simulated time passes. Gives a stop. */
  keepRunning() {
    let next;
    const slice = () => {
      this.runFor(1, true);
      next = setImmediate(slice);
    };
    next = setImmediate(slice);
    return () => clearImmediate(next);
  }

  /** The board as the host's `Wire`. `toBoard` and `toHost` may drop or change each byte. */
  wire({ toBoard = (byte) => [byte], toHost = (byte) => [byte] } = {}) {
    const stop = this.keepRunning();
    const wire = {
      name: 'the simulated Uno',
      write: (bytes) => this.incoming.push(...[...bytes].flatMap(toBoard)),
      listen: (data, lost) => {
        this.onByte = (byte) => data(Uint8Array.from(toHost(byte)));
        wire.unplug = () => {
          stop();
          lost();
        };
      },
      close: async () => stop(),
    };
    return wire;
  }
}
