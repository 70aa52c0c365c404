import assert from 'node:assert/strict';
import { bash, median } from './measure.js';

function streamed(lines) {
  const runs = Array.from({ length: 5 }, () => bash(`seq ${lines} | "$NODE" -r "$PEAK" "$SCD" stream | tail -n 5`));
  for (const { stdout } of runs) assert.equal(stdout, bash(`"$NODE" "$SCD" write ${lines}`).stdout);
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    megabytes: median(runs.map(({ megabytes }) => megabytes)),
  };
}

export default function stream(report) {
  const [short, long] = [100_000, 1_000_000].map(streamed);
  report('seq 1000000 | scd stream', long.seconds, 's', { most: 5 });
  report('Its peak memory, against 100,000 lines', long.megabytes / short.megabytes, 'x', { most: 1.2 });
}
