import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { barFrame } from '../../src/graphics/frame.ts';
import { sideBySide } from '../../src/chip/glyph.ts';
import { file, pictureOf, scd, scdJson, scratch, shown, startScd, until } from '../support/helpers.js';
import { clock, framesOf, killed, shows, status, streamer } from '../support/sharing.js';

const barOf = (percent, cells = 10) => sideBySide(barFrame(percent, { cells, vertical: false }));

describe('regions', () => {
  it.each([
    ['write 9°C --at 2 --width 5', '019°C  789'],
    ['write 9°C --at 2 --width 5 --align right', '01  9°C789'],
    ['write ABCDEF --width 3 --overflow clip', 'ABC3456789'],
    ['write ABCDEF --at 7 --width 2 --speed 500', '0123456AB9'],
    ['write --at 2 --width 3', '01   56789'],
    ['scroll AB --at 2 --width 3 --speed 500', '01   56789'],
    ['clear --at 2 --width 3', '01   56789'],
    ['clear --at 8', '01234567'],
    ['bar 100 --at 1 --width 2', '0██3456789'],
    ['draw block.txt --at 1 --width 3', '0█  456789'],
    ['draw block.txt --at 1', '0█23456789'],
  ])('%s leaves %j', async (command, text) => {
    file('block.txt', '#####\n'.repeat(5));
    await scd('write 0123456789');
    expect((await shown(command)).picture).toEqual(pictureOf(text));
  });

  it.each(['--width 0', '--width 11', '--at 6 --width 5', '--width 1.5', '--for 0', '--for soon', '--for 99999999'])(
    'refuses %s, and sends nothing',
    async (flags) => {
      expect(await scd(`write X ${flags}`)).toMatchObject({ status: 2, stdout: '' });
      expect((await status()).picture[0]).toContain('?');
    },
  );

  it.each([0, 1])('go on side by side after kill -9 of writer %i', async (victim) => {
    const halves = [await clock('--width 5'), await clock('--at 5 --width 5', '-10°C', '12:00-10°C')];
    await killed(halves[victim]);
    halves[1 - victim].say('9');
    await shows(victim === 0 ? '12:009' : '9    -10°C');
    expect((await scd(`write NEW --at ${5 * victim} --width 5 --wait 0`)).status).toBe(0);
    await shows(victim === 0 ? 'NEW  9' : '9    NEW');
  });

  it('make each display of a cascade one', async () => {
    const first = streamer('--part scdq --displays 2 --display 0');
    first.say('ONE');
    await until(() => first.output.stdout !== '');
    const { displays } = await scdJson('write TWO --part scdq --displays 2 --display 1 --wait 0');
    expect(displays.map(({ picture }) => picture)).toEqual([pictureOf('ONE', 4), pictureOf('TWO', 4)]);
  });

  it('are told apart by their digits, however each writer thinks the display is mounted', async () => {
    await clock('--width 5');
    expect((await scd('write X --at 5 --width 5 --rotate 180 --wait 0')).status).toBe(4);
    expect((await scd('write X --width 5 --rotate 180 --wait 0')).status).toBe(0);
  });

  it('are all that --take and --clear-on-exit touch', async () => {
    const left = await clock('--width 5');
    const right = await clock('--at 5 --width 5 --clear-on-exit', 'RIGHT', '12:00RIGHT');
    await scd('write X --at 9 --width 1 --take');
    expect([(await right.done).status, left.child.exitCode]).toEqual([0, null]);
    await shows('12:00    X');
  });
});

describe('a command that cannot share', () => {
  it.each([
    ['write X --at 4', /--take.*--for SECONDS.*--at and --width/],
    ['clear', /--at and --width/],
    ['write X --at 5 --width 5 --displays 2', /same part and pins/],
    ...['raw F1', 'reset', 'pin load low', 'selftest --yes'].map((command) => [command, /wait longer\.\n$/]),
  ])('%s exits 4, and says what would help', async (command, fix) => {
    const { child } = await clock('--width 5');
    const { status, stderr } = await scd(`${command} --wait 0`);
    expect([status, stderr]).toEqual([4, expect.stringContaining(`scd stream (pid ${child.pid}`)]);
    expect(stderr).toMatch(fix);
  });

  it('holds up no other while it waits', async () => {
    await clock();
    const waiting = startScd('raw F1 --wait 60');
    await until(() => readdirSync(scratch('state')).some((name) => name.includes(`.${waiting.child.pid}.`)));
    expect(await shown('brightness 13 --wait 0')).toMatchObject({ brightness: 13 });
  });
});

describe('--blink', () => {
  it('darkens only its region, goes on until it is stopped, and ends lit', async () => {
    await scd('write 0123456789');
    const { child, output, done } = startScd('write HI --width 2 --blink');
    await until(() => framesOf(output).length === 2);
    child.kill('SIGINT');
    const frames = framesOf(await done);
    expect([frames[1], frames.at(-1)]).toEqual([pictureOf('  23456789'), pictureOf('HI23456789')]);
  });
});

describe('under a running stream', () => {
  it('brightness, sleep and lamp test last until they are ended', async () => {
    const running = await clock();
    for (const [command, text, state] of [
      ['brightness 13', 'A', { mode: 'on', brightness: 13 }],
      ['sleep', 'B', { mode: 'power-down' }],
      ['wake', 'C', { mode: 'on', brightness: 13 }],
      ['lamp-test', 'D', { mode: 'lamp-test' }],
    ]) {
      expect((await scd(`${command} --wait 0`)).status).toBe(0);
      running.say(text);
      await shows(text);
      expect(await shown('status')).toMatchObject(state);
    }
  });

  it('a write beside it does not end a sleep, and says so', async () => {
    await clock('--width 5');
    await scd('sleep');
    expect((await scd('write X --at 5')).stderr).toContain('"scd wake" shows');
    expect(await shown('wake')).toMatchObject({ mode: 'on', picture: pictureOf('12:00X') });
  });

  it('status names every writer', async () => {
    const pids = [await clock('--width 5'), await clock('--at 5', 'X', '12:00X')].map(({ child }) => child.pid);
    expect((await scd('status')).stdout).toMatch(new RegExp(`In use by .*pid ${pids[0]}.*\n +and .*pid ${pids[1]}`));
  });

  it("a guest's hex and trace are the words that were sent for it", async () => {
    await clock();
    expect((await scd('brightness 13 --format hex --trace t.vcd')).stdout).toBe('F5\n');
    expect(JSON.stringify(await scdJson('decode t.vcd --part scd5510'))).toContain('F5');
  });
});

describe('pipes', () => {
  it('bar follows its input at one brightness, with one note', async () => {
    const { child, output, done } = startScd('bar --format hex');
    for (const [line, percent] of [
      ['1\n', 1],
      ['90%\r', 90],
      ['250\n', 100],
      [' 12,5 %\n\n', 12.5],
    ]) {
      child.stdin.write(line);
      await until(async () => (await status()).picture.join() === barOf(percent).join());
    }
    child.stdin.end();
    expect((await done).status).toBe(0);
    expect([...new Set(output.stdout.match(/F\w/g))]).toEqual(['F1']);
    expect(output.stderr).toMatch(/^scd: Shown at 53 %.*\n$/);
  });

  it('bar skips what is no percentage, and refuses input that has none', async () => {
    const mixed = await scd('bar --brightness 20', { input: 'copying\n10\n40\ndone\n' });
    expect([framesOf(mixed).at(-1), mixed.stderr]).toEqual([barOf(40), expect.stringMatching(/^.*"copying".*\n$/)]);
    for (const input of ['', 'copying\n']) expect(await scd('bar', { input })).toMatchObject({ status: 2, stdout: '' });
  });

  it('stream --each drops no line', async () => {
    const lines = Array.from({ length: 40 }, (_, index) => `N${index}`);
    const run = await scd('stream --each 0.01', { input: lines.join('\r\n') });
    expect(framesOf(run)).toEqual(lines.map((line) => pictureOf(line)));
  });
});
