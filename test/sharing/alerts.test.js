import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { file, pictureOf, scd, scratch, shown, startScd, until } from '../support/helpers.js';
import { clock, framesOf, joined, killed, shows, status } from '../support/sharing.js';

describe('an alert', () => {
  it('lies over a clock, which comes back up to date', async () => {
    const running = await clock();
    const alert = startScd('write DOOR --for 60');
    await shows('DOOR');
    running.say('12:01');
    await until(() => framesOf(running.output).length > 1);
    alert.child.kill('SIGTERM');
    await alert.done;
    await shows('12:01');
  });

  it.each([
    ['write HI --at 1 --width 3', '0HI 456789'],
    ['bar 100 --width 2', '██23456789'],
    ['draw block.txt --at 9', '012345678█'],
  ])('of %s works with nothing else running, and ends by itself', async (command, text) => {
    file('block.txt', '#####\n'.repeat(5));
    await scd('write 0123456789');
    expect(framesOf(await scd(`${command} --for 0.1s`))).toEqual([pictureOf(text), pictureOf('0123456789')]);
  });

  it('of scroll goes round until its time is up', async () => {
    await scd('write BACK');
    const frames = framesOf(await scd('scroll A --width 1 --by character --speed 20 --for 3'));
    expect(frames.filter((frame) => frame.join() === pictureOf('AACK').join()).length).toBeGreaterThan(1);
    expect(frames.at(-1)).toEqual(pictureOf('BACK'));
  });

  it('lies under a newer one', async () => {
    await clock();
    const older = startScd('write OLDER --for 60');
    await shows('OLDER');
    const newer = startScd('write NEW --at 3 --for 60');
    await shows('OLDNEW');
    await killed(older);
    await shows('12:NEW');
    await killed(newer);
    await shows('12:00');
  });

  it('is lifted after kill -9 with nothing else running', async () => {
    await scd('write BACK');
    const alert = startScd('write DOOR --for 60', { input: '' });
    await shows('DOOR');
    await killed(alert);
    // Only a repaint takes it out of the memory.
    await until(() => !readFileSync(scratch('state/emulator-scd5510.json'), 'utf8').includes('overlays'));
    await shows('BACK');
  });

  it('outlives the program that served it, and serves in turn', async () => {
    const running = await clock();
    const alert = startScd('write DOOR --for 60');
    await shows('DOOR');
    await killed(running);
    expect((await shown('write BENEATH')).picture).toEqual(pictureOf('DOOR'));
    alert.child.kill('SIGINT');
    await alert.done;
    await shows('BENEATH');
  });

  it('ends on time though its program is stopped', async () => {
    await clock();
    const alert = startScd('write DOOR --for 3');
    await shows('DOOR');
    alert.child.kill('SIGSTOP');
    await shows('12:00');
  });

  it('has its own brightness, and lights a sleeping display only for its time', async () => {
    await scd('write 0123456789 --brightness 13');
    await scd('sleep');
    const alert = startScd('write HI --width 2 --for 60 --brightness 53');
    await shows('HI');
    expect(await status()).toMatchObject({ mode: 'on', brightness: 53 });
    alert.child.kill('SIGINT');
    await alert.done;
    expect(await status()).toMatchObject({ mode: 'power-down', asked: 13, picture: pictureOf('0123456789') });
  });

  it('gives way to --take', async () => {
    const alert = startScd('write DOOR --for 60');
    await shows('DOOR');
    expect((await shown('write MINE --take')).picture).toEqual(pictureOf('MINE'));
    expect((await alert.done).status).toBe(0);
  });
});

describe('--for once', () => {
  const LONG = ['THE WASHING IS DONE', '--speed', '40'];

  it('scrolls to the last word, and then gives the display back', async () => {
    await scd('write BACK');
    const run = await scd(['write', ...LONG, '--for', 'once']);
    expect(framesOf(run)).toContainEqual(pictureOf('NG IS DONE'));
    expect([framesOf(run).at(-1), run.stderr]).toEqual([pictureOf('BACK'), '']);
  });

  it('is named by a timed alert that is too short for its text, and by no other', async () => {
    const notesFor = async (method, text, seconds) => {
      const display = await joined({ dryRun: true });
      const stop = new AbortController();
      const call = display[method](text, { for: seconds, signal: stop.signal });
      stop.abort();
      await call;
      return display.notes.join();
    };
    for (const method of ['write', 'scroll']) {
      const note = await notesFor(method, LONG[0], 2);
      expect(note).toContain('--for once');
      const needed = Number(/takes ([\d.]+) s/.exec(note)[1]);
      expect(await notesFor(method, LONG[0], needed)).toBe('');
      expect(await notesFor(method, LONG[0], needed - 0.11)).toBe(note);
    }
    expect(await notesFor('write', 'HI', 0.01)).toBe('');
  });

  it('shows a picture that stands still for 3 s', async () => {
    const display = await joined({ dryRun: true });
    await display.write('BACK');
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'hrtime'] });
    onTestFinished(() => vi.useRealTimers());
    const alert = display.write('HI', { for: 'once' });
    await vi.advanceTimersByTimeAsync(2990);
    expect(display.state()[0].picture).toEqual(pictureOf('HI'));
    await vi.advanceTimersByTimeAsync(20);
    await alert;
    expect(display.state()[0].picture).toEqual(pictureOf('BACK'));
  });
});
