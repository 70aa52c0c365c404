import assert from 'node:assert/strict';
import { closeSync, openSync, readSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { openDisplay } from '../dist/lib/index.js';
import { bash, median } from './measure.js';

/** Decodes a trace as scd writes it, then with names that say nothing and a diagram. */
async function decoded(folder, megabytes) {
  const trace = join(folder, 'capture.vcd');
  const display = await openDisplay({ trace, dryRun: true });
  for (let count = 0; statSync(trace).size < megabytes * 1e6; count++) await display.write(`${count % 10}`.repeat(10));
  await display.close();
  const decode = (flags) => {
    const runs = [1, 2, 3].map(() => bash(`"$NODE" -r "$PEAK" "$SCD" decode "${trace}" --format json ${flags}`));
    for (const { stdout } of runs) assert.deepEqual(JSON.parse(stdout).displays[0].picture, display.state()[0].picture);
    return { seconds: median(runs.map((run) => run.seconds)), peaks: runs.map((run) => run.megabytes) };
  };
  const named = decode('');
  hideNames(trace);
  return { named, drawn: decode(`--snapshot "${join(folder, 'capture.svg')}"`) };
}

function hideNames(trace) {
  const fd = openSync(trace, 'r+');
  const head = Buffer.alloc(1024);
  readSync(fd, head);
  writeSync(
    fd,
    head.toString().replace(/SDCLK|DATA|LOAD|RST|part=/g, (name) => `D${name.charCodeAt(0)}`.padEnd(name.length)),
    0,
  );
  closeSync(fd);
}

export default async function decode(report, folder) {
  const [small, large] = [await decoded(folder, 50), await decoded(folder, 200)];
  for (const [kind, title] of [
    ['named', 'scd decode of a 200 MB VCD'],
    ['drawn', 'The same with unnamed channels and --snapshot'],
  ]) {
    report(title, large[kind].seconds, 's');
    report('Its time, against 50 MB', large[kind].seconds / small[kind].seconds, 'x', { most: 4.8 });
    report('Its peak memory', Math.max(...large[kind].peaks), 'MB');
    // The peak differs by a fifth between runs on one file. Memory that grew with the file would raise even the lowest.
    const growth = Math.min(...large[kind].peaks) / Math.max(...small[kind].peaks);
    report('Its lowest peak, against the highest at 50 MB', growth, 'x', { most: 1.2 });
  }
}
