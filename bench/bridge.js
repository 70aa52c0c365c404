import assert from 'node:assert/strict';
import { Bridge } from '../dist/lib/transports/bridge/bridge.js';
import { resolveSetup } from '../dist/lib/transports/setup.js';
import { MEGA_HEX, megaFlashOf, Uno } from '../test/support/uno.js';
import { fullFrames } from './encode.js';

const FRAMES = 200;

/** Simulated time from the first byte on the wire to the last latch. */
async function framesASecond(setup, frames, send, flash) {
  const latches = [];
  let load = 1;
  const uno = new Uno((time, pin, level) => {
    if (pin !== setup.load[0]) return;
    if (level > load) latches.push(time);
    load = level;
  }, flash);
  const bridge = await Bridge.open(setup, async () => uno.wire());
  const started = uno.ns;
  await send(bridge);
  await bridge.close();
  assert.equal(latches.length, frames.flatMap(({ words }) => words).length);
  return (frames.length * 1e9) / (latches.at(-1) - started);
}

export default async function bridge(report) {
  const setup = resolveSetup({ part: 'scd5510', transport: 'serial' });
  const frames = [];
  const record = fullFrames(setup, { send: async (batches) => frames.push(...batches) });
  for (let count = 0; count < FRAMES; count++) await record(`HELLO ${1000 + count}`);

  report(
    'Full frames through the bridge, back to back',
    await framesASecond(setup, frames, (bridge) => bridge.send(frames)),
    '/s',
    { least: 700 },
  );
  const oneByOne = async (bridge) => {
    for (const frame of frames) await bridge.send([frame]);
  };
  report('The same, each confirmed before the next is sent', await framesASecond(setup, frames, oneByOne), '/s');
  report('The same on a Mega', await framesASecond(setup, frames, oneByOne, megaFlashOf(MEGA_HEX)), '/s', {
    least: 400,
  });
}
