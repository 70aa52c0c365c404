// Wears one holder with changes, alerts and replugs, on the shipped firmware behind a pseudo-terminal.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openDisplay } from '../dist/lib/index.js';
import { openPty } from '../test/support/pty.js';
import { Uno } from '../test/support/uno.js';

const ROUNDS = 100;
/** Until then, Node is still compiling and sizing its heap. */
const WARM_UP_ROUNDS = 20;
const [CHANGES_A_ROUND, ALERTS_A_ROUND] = [1000, 10];
const LOAD_PIN = 10;

export default async function soak(report, folder) {
  const options = { part: 'scdv', port: join(folder, 'port'), shared: true };

  // It starts before any pseudo-terminal is made, because it would inherit one and keep it from being unplugged.
  const holder = fork(new URL('soak-holder.js', import.meta.url), { execArgv: ['--expose-gc'] });
  const crashed = once(holder, 'exit').then(() => assert.fail('the holder has ended'));
  crashed.catch(() => undefined);
  const ask = async (...step) => (holder.send(step), (await Promise.race([once(holder, 'message'), crashed]))[0]);

  let [pty, loads] = [undefined, 0];
  function plugIn() {
    // The new port is made first, so that the bridge comes back under another name.
    const old = pty;
    pty = openPty(new Uno((_, pin, level) => pin === LOAD_PIN && level === 0 && loads++), 0.1);
    old?.unplug();
    rmSync(options.port, { force: true });
    symlinkSync(pty.path, options.port);
  }

  try {
    plugIn();
    await ask('open', options);
    let before;
    for (let round = 1; round <= ROUNDS; round++) {
      loads = 0;
      await ask('changes', CHANGES_A_ROUND / 2);
      const guest = await openDisplay(options);
      for (let change = 0; change < CHANGES_A_ROUND / 2; change++) await guest.write(change % 10, { at: 2 });
      await guest.close();
      assert(loads > CHANGES_A_ROUND, 'the changes did not reach the pins');
      await ask('alerts', ALERTS_A_ROUND);
      plugIn();
      loads = 0;
      // In most rounds a call finds the bridge gone. In the rest, the stream's own repaint does, which takes seconds.
      if (round % 5 > 0) await ask('writeUntilBack');
      for (let tries = 0; loads === 0; tries++) {
        assert(tries < 1000, 'the holder did not find the bridge again');
        await sleep(10);
      }
      if (round === WARM_UP_ROUNDS) before = await ask('measure');
    }
    const after = await ask('measure');
    report("The holder's heap, after the soak against a fifth of it", after.heap / before.heap, 'x', { most: 1.1 });
    report('Its resident memory, the same way', after.resident / before.resident, 'x', { most: 1.1 });
    for (const what of ['descriptors', 'timers', 'listeners', 'children'])
      report(`The ${what} that it gains`, after[what] - before[what], '', { most: 0 });
  } finally {
    holder.kill();
    pty?.unplug();
  }
}
