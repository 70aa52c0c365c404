import { chmodSync, chownSync, existsSync, lstatSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { beforeEach, describe, expect, it } from 'vitest';
import { BIN, file, needs, scratch, start } from '../support/helpers.js';

const PI = 4321;
const THEIRS = 'pi/.config/scd/config.json';
const ROOTS = 'root/.config/scd/config.json';

/** Runs scd as sudo would for a user `pi`, who exists only in this run's view of /etc/passwd. */
function sudo(args, env) {
  const passwd = `root:x:0:0::${scratch('root')}:/bin/sh\npi:x:${PI}:${PI}::${scratch('pi')}:/bin/sh\n`;
  const accounts = file(
    'accounts.cjs',
    `const fs = require('node:fs'), read = fs.readFileSync;
     fs.readFileSync = (path, ...rest) => (path === '/etc/passwd' ? ${JSON.stringify(passwd)} : read(path, ...rest));`,
  );
  const unset = { XDG_CONFIG_HOME: '', XDG_CACHE_HOME: '', XDG_STATE_HOME: '' };
  return start(process.execPath, ['-r', accounts, BIN, ...args.split(' ')], {
    input: '',
    env: { ...unset, HOME: scratch('root'), SUDO_USER: 'pi', SUDO_UID: PI, SUDO_GID: PI, ...env },
  }).done;
}

const part = async (env) => JSON.parse((await sudo('status --format json', env)).stdout).settings.part;
const saved = (name) => JSON.parse(readFileSync(scratch(name), 'utf8'));
const notTheirs = () =>
  readdirSync(scratch('pi'), { recursive: true }).filter((name) => lstatSync(scratch('pi', name)).uid !== PI);

describe('under sudo', () => {
  beforeEach(() => {
    needs('root');
    chmodSync(scratch(), 0o755);
    for (const name of ['root', 'pi']) mkdirSync(scratch(name), 0o700);
    chownSync(scratch('pi'), PI, PI);
  });

  it("the user's settings hold, over the system's, until root has some", async () => {
    file('etc/config.json', '{"part": "scd558"}');
    file(THEIRS, '{"part": "scdv"}');
    expect(await part()).toEqual({ value: 'scdv', source: scratch(THEIRS) });
    expect((await sudo('config get part')).stdout).toBe('scdv\n');
    file(ROOTS, '{"version": 1}');
    expect((await part()).value).toBe('scdv');
    file(ROOTS, '{"part": "scdq"}');
    expect(await part()).toEqual({ value: 'scdq', source: scratch(ROOTS) });
  });

  it("a folder that is named, or root's own login, does not reach the user's settings", async () => {
    file(THEIRS, '{"part": "scdv"}');
    expect((await part({ XDG_CONFIG_HOME: scratch('other') })).source).toBe('default');
    expect((await part({ SUDO_USER: '' })).source).toBe('default');
  });

  it.each(['root', 'pi'])('with the HOME of %s, all that is made in their home is theirs', async (home) => {
    for (const args of ['config set part scdv', 'config set rotate 90', 'write HI --snapshot pi/hi.svg'])
      expect((await sudo(args, { HOME: scratch(home) })).status).toBe(0);
    expect(saved(THEIRS)).toEqual({ version: 1, part: 'scdv', rotate: 90 });
    expect([existsSync(scratch('pi/hi.svg')), notTheirs()]).toEqual([true, []]);
  });

  it('a setting goes to the file that is in force', async () => {
    file(ROOTS, '{"version": 1, "part": "scdq"}');
    await sudo('config set rotate 90');
    await sudo('config set wait 1 --system');
    expect([saved(ROOTS).rotate, saved('etc/config.json').wait, readdirSync(scratch('pi'))]).toEqual([90, 1, []]);
  });
});
