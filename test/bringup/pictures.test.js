import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, scratch, start } from '../support/helpers.js';

it("the manual's pictures are current", async () => {
  const { status, stderr } = await start(process.execPath, [join(ROOT, 'scripts/make-pictures.js'), scratch()]).done;
  expect([status, stderr]).toEqual([0, '']);
  const isStale = (name) => !readFileSync(scratch(name)).equals(readFileSync(join(ROOT, 'docs', name)));
  expect(['wiring.svg', 'hello.gif', 'clock.svg'].filter(isStale), 'Run: node scripts/make-pictures.js').toEqual([]);
});
