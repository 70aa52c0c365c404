import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { resolveSetup } from '../../src/transports/setup.ts';
import { file, pictureOf, ROOT, scratch, start } from '../support/helpers.js';
import { Probe } from '../support/probe.js';
import { serialPty } from '../support/pty.js';
import { Uno } from '../support/uno.js';

// What `npm run` sets for this project must not steer the installs.
const own = /^npm_(package|lifecycle|config_(local_prefix|prefix|global_prefix|allow_scripts))/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !own.test(name)));
const run = (cwd, command, args, extra) =>
  execFileSync(command, args, { cwd, env: { ...env, ...extra }, encoding: 'utf8', stdio: 'pipe' });

const work = mkdtempSync(join(tmpdir(), 'scd-install-'));
const repository = join(work, 'repository');
const GIT_URL = `git+file://${repository}`;
let packed;

beforeAll(() => {
  // The working tree as a repository of its own, so that uncommitted changes are tested too.
  const paths = run(ROOT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
  for (const path of paths.filter((path) => path && existsSync(join(ROOT, path))))
    cpSync(join(ROOT, path), join(repository, path));
  for (const args of ['init -q', 'add -A', '-c user.name=test -c user.email=test@example.com commit -qm test'])
    run(repository, 'git', args.split(' '));
  [packed] = Object.values(JSON.parse(run(ROOT, 'npm', ['pack', '--json', '--pack-destination', work])));
});
afterAll(() => rmSync(work, { recursive: true }));

const installGlobally = (args, extra) => (
  run(scratch(), 'npm', ['install', '-g', '--prefix', scratch('prefix'), ...args], extra),
  scratch('prefix/bin/scd')
);
async function expectHello(bin) {
  expect(await start(bin, ['write', 'HELLO']).done).toMatchObject({
    status: 0,
    stdout: `${pictureOf('HELLO').join('\n')}\n`,
  });
}

it('packs only what it needs', () => {
  const paths = packed.files.map(({ path }) => path);
  expect(paths).toContain('firmware/uno.hex');
  expect(
    paths.filter(
      (path) => !/^(bin|dist|firmware)\/|^(package\.json|README\.md|LICENSE)$/.test(path) || path.endsWith('.cache'),
    ),
  ).toEqual([]);
});

it('installs from the tarball with -g, and makes its code cache there', async () => {
  await expectHello(installGlobally([join(work, packed.filename)]));
  expect(
    existsSync(scratch(`prefix/lib/node_modules/scd/dist/cli/main.${process.platform}-${process.arch}.cache`)),
  ).toBe(true);
});

it('installs from a git URL with -g --install-links', () => expectHello(installGlobally(['--install-links', GIT_URL])));

it('installs from a git URL as a dependency, and imports with types', async () => {
  file('package.json', '{"type": "module"}');
  run(scratch(), 'npm', ['install', GIT_URL]);
  await expectHello(scratch('node_modules/.bin/scd'));
  file(
    'main.ts',
    `import { openDisplay, ScdError, type Display } from 'scd';
     const display: Display = await openDisplay({ part: 'scdq' });
     // @ts-expect-error The options are typed.
     await display.write('HI', { align: 'sideways' }).catch((error: unknown) => console.log(error instanceof ScdError));
     await display.write('HI');
     console.log(display.state()[0]?.lit);
     await display.close();`,
  );
  mkdirSync(scratch('out'));
  run(scratch(), join(ROOT, 'node_modules/.bin/tsc'), [
    'main.ts',
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    '--outDir',
    'out',
  ]);
  expect((await start(process.execPath, ['out/main.js']).done).stdout).toBe('true\n22\n');
});

it('with no compiler, runs the emulator and the bridge, and says what the Pi transports lack', async () => {
  const bin = installGlobally([join(work, packed.filename)], { CC: '/bin/false', CXX: '/bin/false' });
  await expectHello(bin);
  const probe = new Probe(resolveSetup({ part: 'scdv', transport: 'serial' }));
  await start(bin, ['write', 'HI', '--part', 'scdv', '--port', serialPty(new Uno(probe.pin)).path]).done;
  expect(probe.pictures()).toEqual([pictureOf('HI', 4)]);
  expect(await start(bin, 'write HI --part scdv --spi /dev/spidev9999.0'.split(' ')).done).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/spi-device is missing.*\n.*build-essential/),
  });
});
