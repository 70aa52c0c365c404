import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { file, scratch } from '../support/helpers.js';
import { expectHello, follow, NO_COMPILER, REPOSITORY } from './manual.js';
import { cleanEnv, NPM_9, NPM_10, NPM_11, NPM_12, run, toolchain } from './toolchains.js';

describe('a fresh clone', () => {
  it.each([NPM_10, NPM_11, NPM_12])('is set up by npm $npm with no compiler and no warning', async (versions) => {
    run(scratch(), 'git', ['clone', '-q', REPOSITORY, 'clone']);
    const env = { ...cleanEnv(), ...toolchain(versions).env, ...NO_COMPILER };
    const { status, stderr } = spawnSync('npm', ['ci'], { cwd: scratch('clone'), env, encoding: 'utf8' });
    expect(status, stderr).toBe(0);
    // A warning about npm's own settings is about this machine, and not about the project.
    expect(stderr.replace(/^.*Unknown (env|user|global) config.*\n/gm, '')).not.toMatch(/warn|ERR/i);
    await expectHello(versions, scratch('clone/bin/scd.js'));
  });

  it.each([NPM_9, NPM_10, NPM_11, NPM_12])('is packed and installed by one line with npm $npm', async (versions) => {
    run(scratch(), 'git', ['clone', '-q', REPOSITORY, 'clone']);
    // An earlier version's tarball must not be the one that is installed.
    file('clone/scd-0.0.1.tgz', '');
    follow('npm install -g "./$(npm pack --silent)"', versions, { cwd: scratch('clone'), env: NO_COMPILER });
    rmSync(scratch('clone'), { recursive: true });
    await expectHello(versions);
  });
});
