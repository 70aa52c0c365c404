// Lists serial ports, recognises Arduino boards by their USB identity, and resolves `--port`. Nothing here opens a
// port.

import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { attempt, deviceError, type ScdError } from '../../base/errors.js';
import { listFolder, mayWrite, readSystemFile } from '../../base/files.js';
import { loadNative, permissionError } from '../access.js';
import type { Location } from '../kind.js';

export interface PortInfo {
  readonly path: string;
  readonly description: string;
  /** USB vendor and product, such as "2341:0043". */
  readonly usbId: string | null;
  /** True if it looks like an Arduino, or like the USB-serial chip on a clone. */
  readonly likely: boolean;
}

export interface UsbBoard {
  /** Matches "vendor:product". */
  readonly id: RegExp;
  readonly name: string;
  /** True if it has a separate USB-serial chip, whose DTR line resets the board. False for native USB. */
  readonly adapter: boolean;
  /** The shipped firmware that fits it. Undefined if its USB identity does not tell. */
  readonly firmware?: 'uno' | 'mega' | 'none';
}

const BOARDS: readonly UsbBoard[] = [
  { id: /^(2341|2a03):(0001|0043|0243|006a|0062)$/, name: 'Arduino Uno', adapter: true, firmware: 'uno' },
  { id: /^(2341|2a03):(0010|0042|0210|0242|003f|0044)$/, name: 'Arduino Mega', adapter: true, firmware: 'mega' },
  { id: /^(2341|2a03):[08]036$/, name: 'Arduino Leonardo', adapter: false, firmware: 'none' },
  { id: /^(2341|2a03):[08][02]37$/, name: 'Arduino Micro', adapter: false, firmware: 'none' },
  { id: /^(2341|2a03):/, name: 'Arduino', adapter: false },
  { id: /^2e8a:(00c0|[0f]00[af])$/, name: 'Raspberry Pi Pico', adapter: false, firmware: 'none' },
  { id: /^1a86:(7523|5523|55d3|55d4)$/, name: 'CH340 adapter', adapter: true },
  { id: /^0403:(6001|6015)$/, name: 'FTDI adapter', adapter: true },
  { id: /^10c4:ea60$/, name: 'CP2102 adapter', adapter: true },
  { id: /^(1b4f|239a):/, name: 'Arduino-compatible board', adapter: false },
];
/** Radios and meters use the same USB-serial chips as clones do, but their product names often give them away. */
const NOT_A_BOARD = /zigbee|z-?wave|sonoff|skyconnect|conbee|gps|gnss|modem|printer|\bups\b/i;

const boardOf = (usbId: string | null): UsbBoard | undefined => BOARDS.find(({ id }) => id.test(usbId ?? ''));

function portInfo(path: string, vendor: string | undefined, product: string | undefined, label: string): PortInfo {
  const usbId = vendor && product ? `${vendor}:${product}`.toLowerCase() : null;
  const board = boardOf(usbId);
  const description = [board?.name, label].filter(Boolean).join(': ');
  return { path, description, usbId, likely: board !== undefined && !NOT_A_BOARD.test(label) };
}

/** Reads sysfs, because serialport's own list needs udevadm. */
export function linuxPorts(root = '/sys/class/tty'): PortInfo[] {
  return listFolder(root).flatMap((name) => {
    let folder = attempt(() => realpathSync(`${root}/${name}/device`));
    // Type 0 is a placeholder with no UART behind it.
    if (folder === undefined || readSystemFile(`${root}/${name}/type`) === '0') return [];
    while (folder !== '/' && !existsSync(`${folder}/idVendor`)) folder = dirname(folder);
    const [vendor, product, ...label] = ['idVendor', 'idProduct', 'manufacturer', 'product'].map((file) =>
      readSystemFile(`${folder}/${file}`),
    );
    return portInfo(`/dev/${name}`, vendor, product, label.filter(Boolean).join(' '));
  });
}

/** @internal It is left out of the declarations, because its type would make users' projects need Node's types. */
export const loadSerialport = (): Promise<typeof import('serialport')> =>
  loadNative('serialport', () => import('serialport'));

async function otherPorts(): Promise<PortInfo[]> {
  const ports = await (await loadSerialport()).SerialPort.list();
  // macOS has each port as /dev/tty.X and as /dev/cu.X. Opening the first waits for a carrier signal, so use the
  // second.
  return ports.map((port) =>
    portInfo(port.path.replace('/dev/tty.', '/dev/cu.'), port.vendorId, port.productId, port.manufacturer ?? ''),
  );
}

/** The serial ports, likely boards first. Opens none of them. */
export async function listPorts(): Promise<PortInfo[]> {
  const ports = process.platform === 'linux' ? linuxPorts() : await otherPorts();
  return ports.sort(
    (a, b) => Number(b.likely) - Number(a.likely) || a.path.localeCompare(b.path, 'en', { numeric: true }),
  );
}

/** The board on a port, as far as its USB identity tells. */
export async function boardOnPort(path: string, ports?: readonly PortInfo[]): Promise<UsbBoard | undefined> {
  const device = process.platform === 'win32' ? basename(path) : (attempt(() => realpathSync(path)) ?? path);
  const port = (ports ?? (await listPorts())).find((port) => port.path.toUpperCase() === device.toUpperCase());
  return port && boardOf(port.usbId);
}

export const NO_BOARD_FIX = `Plug the board in with a data cable.${
  process.platform === 'linux' ? ' If a CH340 board vanishes at once, run "sudo apt remove brltty".' : ''
}`;

export function onlyLikelyPort(ports: readonly PortInfo[]): string {
  const [only, ...others] = ports.filter(({ likely }) => likely);
  if (!only)
    throw deviceError(
      'No serial port looks like an Arduino.',
      `${NO_BOARD_FIX} Or name a port from "scd ports" with --port.`,
    );
  if (others.length === 0) return only.path;
  const listed = [only, ...others].map(({ path, description }) => `${path} (${description})`);
  throw deviceError(
    `Several ports look like an Arduino: ${listed.join(', ')}.`,
    `Choose one, for example --port ${only.path}.`,
  );
}

export const noSuchPort = (path: string): ScdError =>
  deviceError(`There is no serial port ${path}.`, 'Plug the board in, and see "scd ports" or use --port auto.');

export async function locatePort(named: string): Promise<Location & { address: string }> {
  const port = named === 'auto' ? onlyLikelyPort(await listPorts()) : named;
  if (process.platform === 'win32')
    return { bus: basename(port).toUpperCase(), device: undefined, exclusive: true, address: port };
  const device = attempt(() => realpathSync(port));
  if (device === undefined) throw noSuchPort(port);
  if (!statSync(device).isCharacterDevice())
    throw deviceError(`${port} is not a serial port.`, 'See "scd ports", or use --port auto.');
  if (!mayWrite(device)) throw permissionError(port, 'dialout');
  return { bus: device.replace('/dev/', '').replace(/\W/g, '_'), device, exclusive: true, address: port };
}
