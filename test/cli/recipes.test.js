// Runs the blocks of docs/recipes.md as they are printed, but for the names of hosts and files, and with shorter waits.
import { readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { spawnSync } from 'node:child_process';
import { expect, it, onTestFinished } from 'vitest';
import { attempt } from '../../src/base/errors.ts';
import { sideBySide } from '../../src/chip/glyph.ts';
import { Font } from '../../src/font/font.ts';
import { readStatus } from '../../src/index.ts';
import { layOutWrite } from '../../src/playback/layout.ts';
import { file, onPath, ROOT, scdOnPath, start, until } from '../support/helpers.js';

const PAGE = readFileSync(`${ROOT}/docs/recipes.md`, 'utf8');

/** The block under a heading, with each `[printed, actual]` text replaced. */
function recipe(heading, ...replacements) {
  let code = /```\w+\n([^]*?)```/.exec(PAGE.split(`\n## ${heading}\n`)[1])[1];
  for (const [printed, actual] of replacements) {
    expect(code).toContain(printed);
    code = code.replace(printed, actual);
  }
  return code;
}

/** Runs a script on an emulated SCDQ. `stop` signals all its processes, as Ctrl-C or systemd does. */
function run(code, env = {}) {
  const { child, done } = start('sh', ['-c', code], {
    env: { ...scdOnPath(), SCD_PART: 'scdq', ...env },
    detached: true,
  });
  const stop = (signal) => void attempt(() => process.kill(-child.pid, signal));
  onTestFinished(() => stop('SIGKILL'));
  return { done, stop };
}

const state = async () => (await readStatus({ part: 'scdq' })).displays[0];

/** Waits until the display shows the text, or the beginning of long text. */
function shows(text) {
  const picture = sideBySide(
    layOutWrite(text, {}, { font: new Font(), room: { cells: 4, vertical: false }, onNote() {} }).frame(0),
  );
  return until(async () => (await state()).picture.join() === picture.join());
}

async function runClock(code = recipe('A clock')) {
  onPath('date', '[ "$1" = +%H:%M ] && echo 23:59');
  const clock = run(code);
  await shows('23:59');
  return clock;
}

it('has a test here for every recipe', () => {
  const source = readFileSync(new URL(import.meta.url), 'utf8');
  const headings = [...PAGE.matchAll(/^## (.*)/gm)].map(([, heading]) => heading);
  expect(headings.filter((heading) => !source.includes(`'${heading}'`))).toEqual([]);
});

it('a clock, with an alert over it, is cleared by Ctrl-C', async () => {
  const clock = await runClock();
  const alert = run(recipe('An alert from another script'), { SCD_SPEED: '12' });
  await shows('THE ');
  await shows('DONE');
  expect(await alert.done).toMatchObject({ status: 0, stderr: '' });
  await shows('23:59');
  clock.stop('SIGINT');
  await shows('');
});

it('a sensor goes silent and comes back', async () => {
  const sensor = file('temp', '47236\n');
  run(
    recipe(
      'A sensor that may go silent',
      ['/sys/class/thermal/thermal_zone0/temp', sensor],
      ['sleep 2', 'sleep 0.1'],
      ['--stale 10', '--stale 0.5'],
    ),
  );
  await shows('47.2°');
  rmSync(sensor);
  await shows('----');
  file('temp', '-5300\n');
  await shows('-5.3°');
});

it('cron dims a running clock, darkens it and lights it again', async () => {
  await runClock();
  const states = [];
  for (const [, command] of recipe('Night dimming').matchAll(/^\d+ \d+ \* \* \* (.*)/gm)) {
    await run(command).done;
    states.push(await state());
  }
  expect(states).toMatchObject([{ brightness: 13 }, { mode: 'power-down' }, { mode: 'on', brightness: 53 }]);
});

it("the service's command shows a clock, and clears it when it is stopped", async () => {
  const [, command] = /^ExecStart=(.*)/m.exec(recipe('A systemd service'));
  const service = await runClock(command.replaceAll('%%', '%'));
  service.stop('SIGTERM');
  await shows('');
});

it('a message from a stand-in for mosquitto_sub shows, and goes stale', async () => {
  onPath('mosquitto_sub', 'echo 12.5; sleep 60');
  run(recipe('A line from MQTT', ['--stale 600', '--stale 0.5']));
  await shows('12.5');
  await shows('NO DATA');
});

it('a reading from HTTP shows, and an error page does not', async ({ skip }) => {
  skip(spawnSync('curl', ['--version']).status !== 0, 'needs curl');
  let answer = [200, '12.5'];
  const server = createServer((_, response) => response.writeHead(answer[0]).end(answer[1]));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const host = ['sensor.local', `127.0.0.1:${server.address().port}`];
  run(recipe('A line from HTTP', host, ['sleep 30', 'sleep 0.1'], ['--stale 100', '--stale 0.5']), { no_proxy: '*' });
  await shows('12.5');
  answer = [503, 'BUSY'];
  await shows('----');
  answer = [200, '13.0\n'];
  await shows('13.0');
});
