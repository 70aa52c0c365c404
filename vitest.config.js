import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// `unit` and `mocked` need only Node. The others need Debian packages, the npm registry, wine or QEMU.
const OTHERS = ['tools', 'install', 'windows', 'kernel'];
// These files replace modules with `vi.mock`, so each needs a worker of its own.
const MOCKED = ['test/transports/{linux,usb}/*.test.js', 'test/transports/access.test.js'];
const NODE_ONLY = {
  testTimeout: 60_000,
  env: {
    // The tests share scd's code cache, and leave the user's alone.
    XDG_CACHE_HOME: fileURLToPath(new URL('node_modules/.cache', import.meta.url)),
    // Where this is set, every Node that a test starts would first parse the certificates, which no test needs.
    NODE_EXTRA_CA_CERTS: '',
  },
};
const project = (name, options) => ({ test: { name, setupFiles: ['test/support/setup.js'], ...options } });

export default defineConfig({
  test: {
    reporters: ['default', './test/support/skip-reporter.js'],
    // Many tests spend most of their time waiting for a child process or a timer, so there is work for two per core.
    maxWorkers: Math.min(2 * availableParallelism(), 16),
    projects: [
      project('unit', {
        ...NODE_ONLY,
        include: ['test/**/*.test.js'],
        exclude: [...MOCKED, ...OTHERS.map((name) => `test/${name}/**`)],
        // Files share their worker and its loaded modules, which saves a large part of the run.
        isolate: false,
      }),
      project('mocked', { ...NODE_ONLY, include: MOCKED }),
      ...OTHERS.map((name) =>
        project(name, {
          include: [`test/${name}/*.test.js`],
          // An install keeps about one core busy. The others have tests of timing, or run a virtual machine.
          maxWorkers: name === 'install' ? 2 : 1,
          testTimeout: 900_000,
          hookTimeout: 900_000,
        }),
      ),
    ],
  },
});
