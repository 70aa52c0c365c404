import { readFileSync, rmSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { attempt } from '../../src/base/errors.ts';
import { file, onPath, pictureOf, ROOT, scd, scdOnPath, shown, start, until } from '../support/helpers.js';
import { shows, streamer } from '../support/sharing.js';

const example = (name) => `${ROOT}/examples/${name}`;

/** Runs a script until it has drawn some text, and ends it with all its children. */
async function draws(script, text, env = {}) {
  const { child, output } = start(example(script), [], { env: { ...scdOnPath(), ...env }, detached: true });
  try {
    await until(() => output.stdout.includes(pictureOf(text).join('\n')));
  } finally {
    attempt(() => process.kill(-child.pid, 'SIGKILL'));
  }
  expect(output.stderr).toBe('');
}

describe('the examples, on the emulator', () => {
  it('clock.sh', () => draws('clock.sh', ' 12:34:56', onPath('date', 'echo 12:34:56')));
  it('cpu-temperature.sh', () => draws('cpu-temperature.sh', 'CPU 47°C', { SENSOR: file('temp', '47236\n') }));
  it('ip-address.sh', () => draws('ip-address.sh', '192.0.2.7', onPath('hostname', 'echo 192.0.2.7 2001:db8::7')));
  it('halves.sh', () =>
    draws('halves.sh', '47°C 12:34', { SENSOR: file('temp', '47236\n'), ...onPath('date', 'echo 12:34') }));

  it.each([
    ['cpu-temperature.sh', 'CPU 47°C', '----------'],
    ['halves.sh', '47°C 12:34', '-----'],
  ])('%s leaves dashes and fails when its sensor is gone', async (script, reading, dashes) => {
    onPath('date', 'echo 12:34');
    onPath('sleep', `exec "${process.execPath}" -e 'setTimeout(() => {}, 50)'`);
    const env = { ...scdOnPath(), SENSOR: file('temp', '47236\n') };
    const { child, done } = start(example(script), ['--stale', '0.5'], { env, detached: true });
    onTestFinished(() => void attempt(() => process.kill(-child.pid, 'SIGKILL')));
    await shows(reading);
    rmSync(env.SENSOR);
    expect(await done).toMatchObject({ status: 1, stderr: expect.stringContaining('Cannot read a temperature') });
    expect((await shown('status')).picture).toEqual(pictureOf(dashes));
  });

  it('doorbell.sh and night.cron, under a clock', async () => {
    streamer().say('12:00');
    await shows('12:00');
    const states = [];
    for (const [, command] of readFileSync(example('night.cron'), 'utf8').matchAll(/\* scd (.*)/g))
      states.push(await shown(command));
    expect(states).toMatchObject([{ brightness: 13 }, { mode: 'power-down' }, { mode: 'on', brightness: 53 }]);
    const { stdout } = await start(example('doorbell.sh'), ['--for', '0.2'], { env: scdOnPath(), input: 'ring\n' })
      .done;
    expect(stdout).toBe(`${['   DOOR', '12:00'].map((text) => pictureOf(text).join('\n')).join('\n\n')}\n`);
  });

  it('progress.sh', () => draws('progress.sh', '   DONE'));

  it("ip-address.service's command", async () => {
    const [, flags] = /ExecStart=\S+ (.*)/.exec(readFileSync(example('ip-address.service'), 'utf8'));
    expect(await shown(`stream ${flags}`, { input: '192.0.2.7\n' })).toMatchObject({
      lit: 0,
      words: expect.stringMatching(/^F1 B0.* C0 F0$/),
    });
  });

  it('countdown.js', async () => {
    expect(await start(process.execPath, [example('countdown.js')]).done).toMatchObject({
      status: 0,
      stdout: `${pictureOf('GO ↑').join('\n')}\n`,
    });
  });

  it('the glyph files', async () => {
    expect((await shown(`write {wifi}0 --markup --font ${example('icons.txt')}`)).picture[1]).toMatch(
      /^#\.\.\.# \.#\.#\. /,
    );
    expect((await shown(`draw ${example('invader.h')}`)).picture[4]).toMatch(/^#\.\.\.# \.#\.#\. /);
    expect((await scd(`draw ${example('heartbeat.txt')} --part scdq --fps 2`)).stdout.split('\n\n')).toHaveLength(4);
  });
});
