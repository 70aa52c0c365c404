import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { now, sleep } from '../../src/base/time.ts';
import { Player } from '../../src/playback/player.ts';

describe('on a simulated clock', () => {
  beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'hrtime'] }));
  afterEach(() => void vi.useRealTimers());

  const never = new AbortController().signal;
  const counting = (frames, ms) => ({ frames, frame: String, duration: () => ms });

  async function watch(action, showMs = 0) {
    const started = now();
    const seen = [];
    const player = new Player({
      show: async (frame) => {
        seen.push([frame, Math.round(now() - started)]);
        if (showMs) await sleep(showMs);
      },
      refresh: async () => void seen.push(['refresh', Math.round(now() - started)]),
    });
    await Promise.all([action(player), vi.runAllTimersAsync()]);
    return seen;
  }

  it('does not drift by the time that frames take', async () => {
    const seen = await watch((player) => player.play(counting(5, 100), never, () => false), 30);
    expect(seen.map(([, time]) => time)).toEqual([0, 130, 230, 330, 430]);
  });

  it('skips late frames, but never the last', async () => {
    const seen = await watch((player) => player.play(counting(11, 100), never, () => false), 350);
    expect(seen.map(([frame]) => frame)).toEqual(['0', '1', '4', '8', '10']);
  });

  it('skips the rounds that it missed in one step, after a long suspension', async () => {
    const stop = new AbortController();
    const animation = { ...counting(10, 100), duration: vi.fn(() => 100) };
    const shown = [];
    const show = async (frame) => {
      if (shown.push(frame) === 2) vi.advanceTimersByTime(72 * 3_600_000 + 300);
      if (shown.length === 4) stop.abort();
    };
    const player = new Player({ show, refresh: async () => undefined });
    await Promise.all([player.play(animation, stop.signal, () => true), vi.runAllTimersAsync()]);
    expect(shown).toEqual(['0', '1', '4', '5']);
    expect(animation.duration.mock.calls.length).toBeLessThan(100);
  });

  it('lets other events in between frames, even if the transport is always late', async () => {
    const stop = new AbortController();
    let frames = 0;
    const show = async () => {
      // Like a transport that blocks, it uses up time without returning to the event loop.
      vi.advanceTimersByTime(150);
      if (++frames === 2) setImmediate(() => stop.abort());
    };
    const player = new Player({ show, refresh: async () => undefined });
    await Promise.all([player.play(counting(50, 100), stop.signal, () => false), vi.runAllTimersAsync()]);
    expect(frames).toBe(2);
  });

  it('says everything again every three seconds', async () => {
    expect(await watch((player) => player.idle(now() + 7000, never))).toEqual([
      ['refresh', 3000],
      ['refresh', 6000],
    ]);
  });
});
