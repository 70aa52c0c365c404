import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { bash, median } from './measure.js';

const PAIRS = 101;

/** The median time of `node -e 0` in ms, and the median ratio to it of Node with these arguments. */
function againstBareNode(args) {
  // bash keeps the time, because Node's own cost of starting a child would flatter the ratio.
  const { stdout } = bash(`for _ in $(seq ${PAIRS}); do
    a=$EPOCHREALTIME; "$NODE" -e 0 >/dev/null
    b=$EPOCHREALTIME; "$NODE" ${args} >/dev/null
    echo "$a $b $EPOCHREALTIME"
  done`);
  const pairs = stdout
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  return {
    bare: 1000 * median(pairs.map(([a, b]) => b - a)),
    ratio: median(pairs.map(([a, b, c]) => (c - b) / (b - a))),
  };
}

export default async function start(report, folder) {
  const { bare, ratio } = againstBareNode('"$SCD" write HELLO');
  report('node -e 0', bare, 'ms');
  report('scd write HELLO, against node -e 0', ratio, 'x', { most: 1.35 });

  const file = join(folder, 'yardstick.cjs');
  const input = fileURLToPath(new URL('yardstick.js', import.meta.url));
  await build({ input, platform: 'node', output: { file, format: 'cjs', minify: true } });
  report('A bundle of only commander and chalk, the same way', againstBareNode(`"${file}" write HELLO`).ratio, 'x');

  const peak = (args) =>
    median(Array.from({ length: 9 }, () => bash(`"$NODE" -r "$PEAK" ${args} >/dev/null`).megabytes));
  report("scd's peak memory over bare Node's", peak('"$SCD" write HELLO') - peak('-e 0'), 'MB', { most: 12 });
}
