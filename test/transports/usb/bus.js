// A USB bus for the models: they stand in the `usb` package's list, and in a sysfs of their own.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, vi } from 'vitest';
import { Probe } from '../../support/probe.js';
import { CHIPS } from './chips.js';

const host = vi.hoisted(() => ({ root: '', chips: [] }));
vi.mock('usb', () => ({ usb: { getDevices: async () => host.chips.filter(({ plugged }) => plugged) } }));
vi.mock('../../../src/transports/usb/sysfs.ts', async (original) => {
  const { listBySysfs, holdersOf } = await original();
  return { listBySysfs: (id) => listBySysfs(id, host.root), holdersOf: (found) => holdersOf(found, host.root) };
});

beforeEach(() => {
  Object.assign(host, { root: mkdtempSync(join(tmpdir(), 'scd-usb-')), chips: [] });
  mkdirSync(join(host.root, 'proc'));
});
afterEach(() => rmSync(host.root, { recursive: true }));

function at(path) {
  mkdirSync(dirname(join(host.root, path)), { recursive: true });
  return join(host.root, path);
}

const folderOf = ({ bus, ports }) => `sys/bus/usb/devices/${Number(bus)}-${ports.join('.')}`;
export const nodeOf = ({ bus, address }) => at(`dev/bus/usb/${bus}/${String(address).padStart(3, '0')}`);

/** Plugs a chip in, at the port that it names and with a new address. */
export function replug(chip) {
  Object.assign(chip, { plugged: true, address: 1 + Math.max(...host.chips.map(({ address }) => address)) });
  const [idVendor, idProduct] = [chip.vendorId, chip.productId].map((id) => id.toString(16).padStart(4, '0'));
  const { serialNumber: serial, productName: product, address: devnum } = chip;
  for (const [name, text] of Object.entries({ idVendor, idProduct, serial, product, devnum, busnum: Number(chip.bus) }))
    if (text !== null) writeFileSync(at(`${folderOf(chip)}/${name}`), `${text}\n`);
  writeFileSync(nodeOf(chip), '');
}

export function unplug(chip) {
  chip.unplug();
  rmSync(at(folderOf(chip)), { recursive: true });
}

/** Plugs in a model of a setup's adapter, wired to the model of the part. */
export function plugIn(setup, traits = {}) {
  const probe = new Probe(setup);
  const chip = Object.assign(new CHIPS[setup.kind.name](probe, setup.sense), traits);
  host.chips.push(chip);
  replug(chip);
  return { chip, probe };
}

/** Binds a driver of the kernel's to a chip, which "usbfs" is for a program's claim. Gives what unbinds it. */
export function bind(chip, driver, port) {
  const folder = `${folderOf(chip)}:1.0`;
  symlinkSync(`../../drivers/${driver}`, at(`${folder}/driver`));
  if (port) mkdirSync(at(`${folder}/${port}`));
  chip.refusal = 'interface is busy (errno 16)';
  const unbind = () => {
    chip.refusal = undefined;
    rmSync(at(folder), { recursive: true });
  };
  // Like the kernel, it would detach a program too.
  chip.detachKernelDriver = async () => unbind();
  return unbind;
}

export function runProgram(name, pid, openFile) {
  writeFileSync(at(`proc/${pid}/comm`), `${name}\n`);
  symlinkSync(openFile, at(`proc/${pid}/fd/3`));
}

export async function openAdapter(setup, opening = {}) {
  const driver = await setup.kind.driver();
  const location = await driver.locate(setup, {});
  return driver.open(setup, { location, known: [], onNote() {}, wait: 0, ...opening });
}
