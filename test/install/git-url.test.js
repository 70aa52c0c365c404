import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { file, ROOT, scratch, start } from '../support/helpers.js';
import { expectHello, expectPicoFirmware, follow, NO_COMPILER } from './manual.js';
import { NPM_10, NPM_11, NPM_12, run } from './toolchains.js';

describe('a git URL', () => {
  it.each([NPM_10, NPM_11, NPM_12])('installs the command with npm $npm', async (versions) => {
    follow('npm install -g --install-links --allow-git=root "git+$URL"', versions, { env: NO_COMPILER });
    await expectHello(versions);
    expectPicoFirmware();
  });

  it.each([NPM_10, NPM_12])('installs the library with npm $npm, and it imports with types', async (versions) => {
    file('package.json', '{"type": "module"}');
    follow('npm install --allow-git=root "git+$URL"', versions, { env: NO_COMPILER });
    await expectHello(versions, scratch('node_modules/.bin/scd'));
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
});
