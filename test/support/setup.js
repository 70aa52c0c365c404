// Every test gets its own folder for settings and state, so that none can reach a real display.
import { mkdtempSync, readFileSync, realpathSync, statfsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeEach } from 'vitest';
import { setCurrentTest } from './needs.js';

fc.configureGlobal({ seed: 5510, numRuns: 100 });

function isolate(folder) {
  for (const name of Object.keys(process.env))
    if (/^(SCD|SUDO)_|^(NO|FORCE)_COLOR$|^CI$/.test(name)) delete process.env[name];
  Object.assign(process.env, {
    TEST_FOLDER: folder,
    SCD_STATE_DIR: join(folder, 'state'),
    XDG_CONFIG_HOME: join(folder, 'config'),
    SCD_SYSTEM_CONFIG: join(folder, 'etc', 'config.json'),
  });
}

const ROOM_FOR_INSTALLS = 2 * 1024 ** 3;

/** Tests install packages in their folders and run scripts there. A container's /dev/shm usually allows neither. */
function canUseSharedMemory() {
  const mounts = readFileSync('/proc/self/mounts', 'utf8').split('\n');
  const mount = mounts.findLast((line) => line.includes(' /dev/shm tmpfs rw'));
  if (mount === undefined || mount.includes('noexec')) return false;
  const { bavail, bsize } = statfsSync('/dev/shm');
  return bavail * bsize >= ROOM_FOR_INSTALLS;
}

function temporaryFolder() {
  // macOS's own temporary folder has too long a path for a socket in it.
  if (process.platform === 'darwin') return '/tmp';
  // scd saves its state before each picture, which takes twenty times as long on a disk as in memory.
  if (process.platform === 'linux' && canUseSharedMemory()) return '/dev/shm';
  return tmpdir();
}

// The path is resolved, because on macOS it is a link and on Windows it may be a short name, and tests compare it with
// the paths that scd prints.
const TEMPORARY = realpathSync.native(temporaryFolder());

/** A killed alert's watchdog may still be writing there, and Windows keeps a folder until its programs have quite ended. */
const removeFolder = (folder) => rm(folder, { recursive: true, force: true, maxRetries: 15 });

beforeEach((context) => {
  setCurrentTest(context);
  const folder = mkdtempSync(join(TEMPORARY, 'scd-test-'));
  isolate(folder);
  // These hooks run in reverse order, so this one runs after those that end the test's programs.
  context.onTestFinished(() => removeFolder(folder));
});
