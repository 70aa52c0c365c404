import { symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { file, needs, scd, scratch } from '../support/helpers.js';

it('a full disk is mended by making room', async () => {
  needs('linux');
  symlinkSync('/dev/full', scratch('full.svg'));
  expect((await scd('write HI --snapshot full.svg')).stderr).toMatch(/: the disk is full\.\nFree some space[^\n]*\n$/);
});

it('a wrong path is no matter of permissions', async () => {
  file('folder/keep', '');
  expect((await scd('draw missing.txt')).stderr).toMatch(/no such file or folder\.\nCheck the path\.\n$/);
  expect((await scd('draw folder')).stderr).toMatch(/it is a folder\.\nName a file\.\n$/);
});
