// Makes the code cache that load.js reads, for the Node that installs scd. Without one, scd only starts more slowly.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { bundle, bundled, cache, load } = require('./load.js');

if (process.argv[2] === 'run') {
  const script = load(false);
  // After a run, the cache also holds the functions that the run compiled.
  process.on('exit', () => fs.writeFileSync(cache, script.createCachedData()));
  bundled.main(['write', 'HELLO', '--transport', 'emulator']);
} else if (fs.existsSync(bundle)) {
  const scratch = fs.mkdtempSync(path.join(tmpdir(), 'scd-warm-'));
  // Nobody's settings or remembered state take part.
  const env = { SCD_STATE_DIR: scratch, XDG_CONFIG_HOME: scratch, SCD_SYSTEM_CONFIG: path.join(scratch, 'none') };
  spawnSync(process.execPath, [__filename, 'run'], { env });
  fs.rmSync(scratch, { recursive: true });
}
