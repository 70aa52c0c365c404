import { bash, median } from './measure.js';

const PAIRS = 101;

export default function start(report) {
  // bash keeps the time, because Node's own cost of starting a child would flatter the ratio.
  const { stdout } = bash(`for _ in $(seq ${PAIRS}); do
    a=$EPOCHREALTIME; "$NODE" -e 0 >/dev/null
    b=$EPOCHREALTIME; "$NODE" "$SCD" write HELLO >/dev/null
    echo "$a $b $EPOCHREALTIME"
  done`);
  const pairs = stdout
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  report('node -e 0', 1000 * median(pairs.map(([a, b]) => b - a)), 'ms');
  report('scd write HELLO, against node -e 0', median(pairs.map(([a, b, c]) => (c - b) / (b - a))), 'x', {
    most: 1.35,
  });

  const peak = (args) =>
    median(Array.from({ length: 9 }, () => bash(`"$NODE" -r "$PEAK" ${args} >/dev/null`).megabytes));
  report("Its peak memory over bare Node's", peak('"$SCD" write HELLO') - peak('-e 0'), 'MB', { most: 12 });
}
