import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadKernel } from '../../../src/transports/linux/ioctl.ts';
import * as uapi from '../../../src/transports/linux/uapi.ts';
import { file, needs } from '../../support/helpers.js';

const facts = Object.entries(uapi).flatMap(([name, value]) => {
  if (typeof value === 'number') return [[name, value]];
  if (typeof value === 'function') return [1, 32].map((count) => [`${name}(${count})`, value(count)]);
  return Object.entries(value).map(([field, at]) => [
    field === 'size' ? `sizeof(struct ${name})` : `__builtin_offsetof(struct ${name}, ${field})`,
    at,
  ]);
});

/** What the compiler objects to. It only parses, so the 32-bit check needs no 32-bit library. */
function objections(facts, flags) {
  const asserts = facts.map(([expression, value]) => `_Static_assert(${expression} == ${value}U, "${expression}");`);
  const source = ['#include <linux/gpio.h>', '#include <linux/spi/spidev.h>', ...asserts].join('\n');
  const headers = `/usr/include/${execFileSync('cc', ['-print-multiarch'], { encoding: 'utf8' }).trim()}`;
  const args = ['-fsyntax-only', '-idirafter', headers, ...flags, file('facts.c', source)];
  return spawnSync('cc', args, { encoding: 'utf8' }).stderr;
}

describe("the kernel's headers", () => {
  // i386 aligns 64-bit fields to 4 bytes. With -malign-double it aligns them to 8, as 32-bit ARM does.
  const TARGETS = [[[]], ...(process.arch === 'x64' ? [[['-m32']], [['-m32', '-malign-double']]] : [])];

  it.each(TARGETS)('have every size, offset and number that scd uses, with %j', (flags) => {
    needs('linux', 'compiler');
    expect(objections(facts, flags)).toBe('');
    expect(objections([['sizeof(struct spi_ioc_transfer)', 24]], flags)).toMatch(/static.assert/);
  });
});

it("gives a failed ioctl its errno's name, through the real koffi", () => {
  needs('linux');
  const fd = openSync(file('plain', ''), 'r');
  const ask = () => loadKernel().ioctl(fd, uapi.GPIO_GET_CHIPINFO_IOCTL, Buffer.alloc(uapi.gpiochip_info.size));
  expect(ask).toThrow(expect.objectContaining({ code: 'ENOTTY', message: expect.stringContaining('ioctl') }));
  closeSync(fd);
  expect(ask).toThrow(expect.objectContaining({ code: 'EBADF' }));
});
