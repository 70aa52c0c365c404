import { expect, it } from 'vitest';
import { Chip } from '../../src/chip/chip.ts';
import { findPart } from '../../src/chip/parts.ts';
import { encodeRestore } from '../../src/driver/encoder.ts';

it('a restored display also gets its address back, so that raw rows go on in the same digit', () => {
  const part = findPart('scdv');
  const before = new Chip(part).after([0xc0, 0xf2, 0xa1, 0x1f]);
  expect(new Chip(part).after(encodeRestore(before))).toEqual(before);
});
