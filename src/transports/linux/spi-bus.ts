// The names of SPI devices, and which pins are their chip enables (CE0, CE1 and so on).

import { existsSync, realpathSync } from 'node:fs';
import { attempt, inputError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { quote } from '../../base/wording.js';

export const DEFAULT_SPI = '/dev/spidev0.0';

export interface SpiAddress {
  readonly bus: number;
  readonly device: number;
}

export interface SpiBus extends SpiAddress {
  /** The BCM numbers of MOSI and SCLK. They are known only for buses 0 and 1, which are the same on every Pi. */
  readonly data?: number | undefined;
  readonly clock?: number | undefined;
  /** The pin of each device's chip enable. Undefined for a device that is switched off, whose pin is an ordinary GPIO. */
  readonly chipEnables: readonly (number | undefined)[];
}

export const PI_BUSES = [
  { data: 10, clock: 11, input: 9, chipEnables: [8, 7] },
  { data: 20, clock: 21, input: 19, chipEnables: [18, 17, 16] },
];

/** A chip enable whose GPIO number is not known gets a number that no real line has: 1000 for CE0, 1001 for CE1. */
export const FIRST_CHIP_ENABLE = 1000;

export const spiPath = (bus: number, device: number): string => `/dev/spidev${bus}.${device}`;

export function spiAddressOf(path: string): SpiAddress {
  const pattern = /^(?:(?:\/dev\/)?spidev)?(\d{1,5})\.(\d{1,2})$/;
  const match = pattern.exec(path) ?? pattern.exec(attempt(() => realpathSync(path)) ?? '');
  if (!match) throw inputError(`${quote(path)} is not an SPI device.`, `Name one like ${DEFAULT_SPI}.`);
  return { bus: Number(match[1]), device: Number(match[2]) };
}

/** The chip enables that are switched on for a Pi's bus. If the bus is off, or this is not a Pi, all that it could have. */
export function piChipEnables({ bus, device }: SpiAddress): (number | undefined)[] {
  const pins = PI_BUSES[bus]?.chipEnables ?? [];
  const exists = range(pins.length).map((other) => existsSync(spiPath(bus, other)));
  return pins.map((pin, other) => (exists[other] || other === device || !exists.includes(true) ? pin : undefined));
}

/** The device whose hardware chip enable is this LOAD pin, or undefined for a plain GPIO. */
export function chipEnableDevice(spi: SpiBus, load: number | undefined): number | undefined {
  if (load === undefined) return spi.device;
  const device = load >= FIRST_CHIP_ENABLE ? load - FIRST_CHIP_ENABLE : spi.chipEnables.indexOf(load);
  return device < 0 ? undefined : device;
}

/** Picks the SPI device for displays whose LOAD is a GPIO. Its chip enable may still pulse, so it must not be any display's LOAD. */
export function spareDevice(spi: SpiBus, loads: readonly number[]): number {
  const taken = loads.map((load) => chipEnableDevice(spi, load));
  const others = range(3).filter(
    (other) => spi.chipEnables[other] !== undefined || existsSync(spiPath(spi.bus, other)),
  );
  const free = [spi.device, ...others].find((device) => !taken.includes(device));
  if (free !== undefined) return free;
  throw inputError(
    'Every chip enable of the SPI bus is a LOAD, so words for a LOAD on a GPIO would reach two displays.',
    'Move one LOAD from a chip enable to a GPIO.',
  );
}
