import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { openDisplay } from '../dist/lib/index.js';
import { bash } from './measure.js';

async function decoded(folder, megabytes) {
  const trace = join(folder, 'capture.vcd');
  const display = await openDisplay({ trace, dryRun: true });
  for (let count = 0; statSync(trace).size < megabytes * 1e6; count++) await display.write(`${count % 10}`.repeat(10));
  await display.close();
  const run = bash(`"$NODE" -r "$PEAK" "$SCD" decode "${trace}" --format json`);
  assert.deepEqual(JSON.parse(run.stdout).displays[0].picture, display.state()[0].picture);
  return run;
}

export default async function decode(report, folder) {
  const [small, large] = [await decoded(folder, 50), await decoded(folder, 200)];
  report('scd decode of a 200 MB VCD', large.seconds, 's');
  report('Its time, against 50 MB', large.seconds / small.seconds, 'x', { most: 4.8 });
  report('Its peak memory', large.megabytes, 'MB');
  report('Its peak memory, against 50 MB', large.megabytes / small.megabytes, 'x', { most: 1.2 });
}
