// Skips a test, with the reason, on a machine that lacks something which the test needs.
import { spawnSync } from 'node:child_process';

const NEEDS = {
  compiler: { what: 'a C compiler, as "cc" on the PATH', isMet: () => spawnSync('cc', ['--version']).status === 0 },
  posix: { what: 'POSIX shells, signals, terminals or file modes', isMet: () => process.platform !== 'win32' },
  linux: { what: 'Linux', isMet: () => process.platform === 'linux' },
  root: { what: 'to be run by root on Linux', isMet: () => process.platform === 'linux' && process.geteuid() === 0 },
  mounts: { what: 'the right to mount file systems', isMet: () => spawnSync('unshare', ['-m', 'true']).status === 0 },
};

/** The needs that must be met, so that their tests fail instead of skipping. .ci/run sets it. */
const REQUIRED = process.env.TEST_REQUIRE?.split(',') ?? [];

let currentTest;
/** setup.js calls it before each test. */
export function setCurrentTest(context) {
  currentTest = context;
}

/** Call it at the start of a test, in `beforeEach`, or in a helper: `needs('linux', 'compiler')`. */
export function needs(...names) {
  for (const name of names) {
    const { what, isMet } = NEEDS[name];
    if (isMet()) continue;
    if (REQUIRED.includes(name)) throw new Error(`This test needs ${what}, and TEST_REQUIRE does not let it skip.`);
    currentTest.skip(`needs ${what}`);
  }
}
