// A program that is suspended, blocked or waiting must not hold up the others.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readStatus } from '../../src/index.ts';
import { pictureOf, scd, scratch, shown, startScd, until } from '../support/helpers.js';
import { clock, framesOf, joined, killed, shows, status, tickets } from '../support/sharing.js';

describe('a suspended holder', () => {
  it.each(['brightness 13', 'write X --at 5', 'write X', 'write X --take'])(
    'is named by %s, with the fix, when --wait is over',
    async (command) => {
      const { child } = await clock('--width 5');
      child.kill('SIGSTOP');
      const { status, stderr } = await scd(`${command} --wait 0`);
      expect([status, stderr]).toEqual([
        4,
        expect.stringMatching(`pid ${child.pid}.*suspended.*\n.*kill -CONT ${child.pid}`),
      ]);
    },
  );

  it('serves a waiting command once it is resumed', async () => {
    const { child } = await clock();
    child.kill('SIGSTOP');
    const waiting = startScd('brightness 13 --wait 60');
    await until(() => tickets().length === 2);
    child.kill('SIGCONT');
    expect([(await waiting.done).status, (await status()).brightness]).toEqual([0, 13]);
  });
});

describe('a suspended program that does not have the device', () => {
  async function stopped({ child, done }) {
    child.kill('SIGTERM');
    await done;
  }

  it('keeps its own digits after the holder has ended, and no others', async () => {
    const holder = await clock('--width 2', '12');
    const guest = await clock('--at 5', 'GUEST', '12   GUEST');
    guest.child.kill('SIGSTOP');
    await stopped(holder);
    expect((await scd('write AB --width 2 --wait 0')).status).toBe(0);
    expect((await scd('write X --at 5 --wait 0')).stderr).toContain('suspended');
    const next = await clock('--width 2 --take', 'CD', 'CD   GUEST');
    guest.child.kill('SIGCONT');
    guest.say('BACK');
    next.say('EF');
    await shows('EF   BACK');
    expect((await readStatus()).holder).toContain(`pid ${next.child.pid}`);
    expect([guest.output.stderr, next.output.stderr]).toEqual(['', '']);
  });

  it('does not keep a running guest from taking over', async () => {
    const holder = await joined();
    const guest = await clock('--at 5', 'GUEST', '     GUEST');
    const later = await joined({ wait: 0 });
    guest.child.kill('SIGSTOP');
    await holder.close();
    await later.write('LATER', { width: 5 });
    await shows('LATERGUEST');
  });

  it.each(['write LATE', 'raw C0'])(
    'keeps nothing if its %s was only waiting, and goes on when resumed',
    async (command) => {
      const holder = await joined({ shared: false });
      const waiter = startScd(`${command} --wait 60`);
      await until(() => tickets().some((path) => readFileSync(path, 'utf8').includes('"waiting":true')));
      waiter.child.kill('SIGSTOP');
      await holder.close();
      const next = await joined({ wait: 1 });
      await next.write('NEXT');
      waiter.child.kill('SIGCONT');
      await until(() => tickets().length === 2);
      await shows('NEXT');
      await next.close();
      expect((await waiter.done).status).toBe(0);
      await shows(command === 'raw C0' ? '' : 'LATE');
    },
  );

  it('has its alert ended on time though no other program is left', async () => {
    const holder = await joined();
    await holder.write('BACK');
    const alert = startScd('write DOOR --for 2');
    await shows('DOOR');
    alert.child.kill('SIGSTOP');
    await holder.close();
    await until(() => !readFileSync(scratch('state/emulator-scd5510.json'), 'utf8').includes('overlays'));
    await shows('BACK');
    alert.child.kill('SIGCONT');
    expect((await alert.done).status).toBe(0);
  });
});

describe('--take', () => {
  it.each([0, 1])('ends nobody if program %i of those in its way is suspended', async (index) => {
    const halves = [await clock('--width 5'), await clock('--at 5 --width 5', 'RIGHT', '12:00RIGHT')];
    halves[index].child.kill('SIGSTOP');
    expect((await scd('write MINE --take --wait 0.5')).status).toBe(4);
    halves[index].child.kill('SIGCONT');
    halves.forEach(({ say }, half) => say(`${half}`));
    await shows('0    1');
    expect(halves.map(({ output }) => output.stderr)).toEqual(['', '']);
  });

  it('lapses once it has its digits', async () => {
    const innocent = await joined();
    await innocent.write('LEFT', { width: 5 });
    await clock('--at 5 --width 5 --take', 'RIGHT', 'LEFT RIGHT');
    await innocent.write('ALERT!', { for: 0.01 });
    // Any new ticket makes the programs look for a take again.
    await joined();
    await innocent.write('ALERT!', { for: 0.5 });
    expect([innocent.signal.aborted, innocent.notes]).toEqual([false, []]);
  });
});

describe('a holder whose output nobody reads', { timeout: 180_000 }, () => {
  /** Gives a stream lines until it has printed far more than a pipe holds. */
  async function blocked(format) {
    const lines = Array.from({ length: format === 'art' ? 1500 : 3000 }, (_, index) => String(index % 10).repeat(5));
    const run = startScd(`stream --width 5 --each 0 --format ${format}`);
    run.child.stdout.pause();
    run.child.stdin.write(`${lines.join('\n')}\nEND\n`);
    // Each line is saved, which takes several milliseconds on a slow disk.
    await expect.poll(async () => (await status()).picture, { timeout: 120_000 }).toEqual(pictureOf('END'));
    return { ...run, lines };
  }

  it.each(['art', 'hex'])('still draws, serves its guests and obeys SIGTERM, with %s', async (format) => {
    const { child } = await blocked(format);
    expect(await shown('write OK --at 5 --wait 0')).toMatchObject({ picture: pictureOf('END  OK') });
    child.kill('SIGTERM');
    await until(() => child.signalCode === 'SIGTERM');
  });

  it('ends its art on the last picture', async () => {
    const { child, done } = await blocked('art');
    child.stdin.end();
    child.stdout.resume();
    expect(framesOf(await done).at(-1)).toEqual(pictureOf('END'));
  });

  it('loses no hex', async () => {
    const { child, done, lines } = await blocked('hex');
    child.stdin.end();
    child.stdout.resume();
    // Each line differs from the last in its fifth digit, whose address is B4.
    expect((await done).stdout.match(/B4/g).length).toBeGreaterThan(lines.length);
  });
});

it("a program that becomes the holder while it waits for another's digits serves that other", async () => {
  const holder = await clock('--width 2', '12');
  const [waiter, other] = [await joined({ brief: true, wait: 20 }), await joined({ wait: 0 })];
  await other.write('B', { at: 5, width: 5 });
  const waiting = waiter.write('A', { at: 5, width: 5 });
  await killed(holder);
  await other.write('BB', { at: 5, width: 5 });
  await shows('12   BB');
  await other.close();
  await waiting;
  await shows('12   A');
});
