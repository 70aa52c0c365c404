// The program under test in soak.js. It holds a bridge, runs the steps that it is sent, and reports what it has open.
import { createHook } from 'node:async_hooks';
import { getEventListeners } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { openDisplay } from '../dist/lib/index.js';

// process.getActiveResourcesInfo() would miss the timers that do not keep a process alive.
const timers = new Set();
createHook({ init: (id, type) => type === 'Timeout' && timers.add(id), destroy: (id) => timers.delete(id) }).enable();

const { signal } = new AbortController();
let display;

async function* oneLine() {
  yield '#';
  await new Promise(() => undefined);
}

function resources() {
  globalThis.gc();
  const listeners = [
    ...[signal, display.signal].flatMap((target) => getEventListeners(target, 'abort')),
    ...process.eventNames().flatMap((name) => process.listeners(name)),
  ];
  return {
    heap: process.memoryUsage().heapUsed,
    resident: process.memoryUsage().rss,
    descriptors: readdirSync('/proc/self/fd').length,
    timers: timers.size,
    listeners: listeners.length,
    children: readFileSync(`/proc/self/task/${process.pid}/children`, 'utf8').split(' ').length - 1,
  };
}

const STEPS = {
  async open(options) {
    display = await openDisplay({ ...options, signal, onNote: () => undefined });
    // An endless call is what notices that the bridge has gone, and waits for it.
    void display.stream(oneLine(), { width: 1 });
  },
  async changes(count) {
    for (let change = 0; change < count; change++) await display.write(change % 10, { at: 1, signal });
  },
  async alerts(count) {
    for (let alert = 0; alert < count; alert++) await display.write('!', { at: 3, for: 0.01, signal });
  },
  async writeUntilBack() {
    const retry = (error) => (error.kind === 'device' ? sleep(10).then(STEPS.writeUntilBack) : Promise.reject(error));
    await display.write('R', { at: 1 }).catch(retry);
  },
  /** Gives the least of several samples, since one may catch a repaint or a save in progress. */
  async measure() {
    const samples = [];
    for (let sample = 0; sample < 10; sample++) samples.push(await sleep(150).then(resources));
    return Object.fromEntries(Object.keys(samples[0]).map((key) => [key, Math.min(...samples.map((one) => one[key]))]));
  },
};

process.on('message', async ([step, argument]) => process.send((await STEPS[step](argument)) ?? 'done'));
