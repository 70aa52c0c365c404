import { cpSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ROOT, scratch, start } from '../support/helpers.js';

it("the library's types are whole without what is internal, and need no @types/node", async () => {
  for (const name of ['dist/lib', 'package.json']) cpSync(`${ROOT}/${name}`, scratch(name), { recursive: true });
  // Checking TypeScript's own declarations would take most of the time.
  const args = 'dist/lib/index.d.ts --strict --module nodenext --target es2022 --noEmit --skipDefaultLibCheck'.split(
    ' ',
  );
  expect(await start(process.execPath, [`${ROOT}/node_modules/typescript/bin/tsc`, ...args]).done).toMatchObject({
    status: 0,
    stdout: '',
  });
});
