import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { resolveSetup } from '../../src/transports/setup.ts';
import { serialPty } from '../support/bridge.js';
import { file, pictureOf, ROOT, scratch, start } from '../support/helpers.js';
import { Probe } from '../support/probe.js';
import { Uno } from '../support/uno.js';
import { expectHello, expectPicoFirmware, follow, installed, NO_COMPILER, REPOSITORY } from './manual.js';
import { fetchNode, NPM_9, NPM_10, NPM_11, NPM_12, run, toolchain } from './toolchains.js';

const { version, dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const TARBALL = `scd-${version}.tgz`;
// test/cli/start.test.js checks the exact bounds.
const REFUSED_NODES = ['18.10.0', '20.9.0'];

beforeAll(() => follow('npm pack', NPM_12, { cwd: REPOSITORY, env: NO_COMPILER }));

function installTarball(flags, versions, env) {
  symlinkSync(join(REPOSITORY, TARBALL), scratch('scd-VERSION.tgz'));
  follow(['npm install -g', ...flags, './scd-VERSION.tgz'].join(' '), versions, { env });
}

/** Those of some packages that the installed scd can load. */
const loadable = (names, node) =>
  names.filter((name) => {
    try {
      run(scratch('prefix/lib/node_modules/scd'), node, ['-e', `require('${name}')`]);
      return true;
    } catch {
      return false;
    }
  });
const LINUX_MODULES = ['koffi', 'onoff', 'spi-device'];

async function expectBridge(versions) {
  const probe = new Probe(resolveSetup({ part: 'scdv', transport: 'serial' }));
  await installed(`write HI --part scdv --port ${serialPty(new Uno(probe.pin)).path}`, versions);
  expect(probe.pictures()).toEqual([pictureOf('HI', 4)]);
}

/** A stream serves a write beside it. */
async function expectSharing(versions) {
  const env = toolchain(versions).env;
  const holder = start(scratch('prefix/bin/scd'), ['stream', '--width', '5'], { env });
  holder.child.stdin.write('12:00\n');
  await once(holder.child.stdout, 'data');
  const both = { status: 0, stdout: `${pictureOf('12:00HI').join('\n')}\n`, stderr: '' };
  expect(await installed('write HI --at 5 --width 5', versions)).toMatchObject(both);
  holder.child.stdin.end();
  await holder.done;
}

/** The source maps of the command and of the library lead to the installed source. */
async function expectSourceMaps(versions) {
  const root = scratch('prefix/lib/node_modules/scd');
  const place = new RegExp(`${root}/src/settings/load\\.ts:\\d+`);
  expect((await installed('write HI --speed fast --debug', versions)).stderr).toMatch(place);
  const program = file('main.mjs', `(await import('${root}/dist/lib/index.js')).loadSettings({ speed: 'fast' });`);
  expect((await start(toolchain(versions).node, ['--enable-source-maps', program]).done).stderr).toMatch(place);
  expect(existsSync(`${root}/src/settings/load.ts`)).toBe(true);
}

describe('the tarball', () => {
  it('holds only what it needs', () => {
    const paths = run(REPOSITORY, 'tar', ['tzf', TARBALL]).trim().replaceAll('package/', '').split('\n');
    expect(paths).toContain('firmware/uno.hex');
    const needed = /^(bin|dist|firmware|src)\/|^(package\.json|README\.md|LICENSE)$/;
    expect(paths.filter((path) => !needed.test(path))).toEqual([]);
  });

  it.each([NPM_9, NPM_10, NPM_11, NPM_12])('installs with npm $npm and no compiler', async (versions) => {
    installTarball([], versions, NO_COMPILER);
    await expectHello(versions);
    expectPicoFirmware();
    const prebuilt = ['serialport', 'usb', 'koffi'];
    expect(loadable([...prebuilt, 'spi-device'], toolchain(versions).node)).toEqual(prebuilt);
    await expectBridge(versions);
    await expectSharing(versions);
    await expectSourceMaps(versions);
  });

  it.each([NPM_10, NPM_12])('compiles the Linux modules with npm $npm when it is asked to', (versions) => {
    installTarball(['--allow-scripts=spi-device,epoll'], versions);
    expect(loadable(LINUX_MODULES, toolchain(versions).node)).toEqual(LINUX_MODULES);
  });

  it('runs on Node 22.3, and is refused in plain words by older Nodes', async () => {
    installTarball([], NPM_12);
    const names = Object.keys(dependencies);
    expect(loadable(names, fetchNode('22.3.0'))).toEqual(names);
    const write = (node) => start(fetchNode(node), [scratch('prefix/bin/scd'), 'write', 'HI']).done;
    expect(await write('22.3.0')).toMatchObject({ status: 0, stderr: '' });
    const library = scratch('prefix/lib/node_modules/scd/dist/lib/index.js');
    for (const node of REFUSED_NODES) {
      const refusal = expect.stringContaining(`Node ${node} is too old; scd needs 22.3`);
      expect(await write(node)).toMatchObject({ status: 3, stdout: '', stderr: refusal });
      expect(await start(fetchNode(node), [library]).done).toMatchObject({ status: 1, stderr: refusal });
    }
  });
});
