// What happens to the lock on a machine that runs for weeks.
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { showsOnPins, unoOnPort } from '../support/bridge.js';
import { file, needs, pictureOf, scd, scratch, shown, start, startScd, until } from '../support/helpers.js';
import { clock, joined, killed, program, shows, tickets } from '../support/sharing.js';

const stateFiles = () => (existsSync(scratch('state')) ? readdirSync(scratch('state')).sort() : []);

describe("the lock's files under a running stream", () => {
  it.each([
    ['each file', () => stateFiles().forEach((name) => rmSync(scratch('state', name)))],
    ['the whole folder', () => rmSync(scratch('state'), { recursive: true })],
  ])('come back when %s is deleted, and keep others out', async (_, remove) => {
    const { child } = await clock();
    const before = stateFiles();
    // It is suspended meanwhile, or it might put one file back before the last is gone.
    child.kill('SIGSTOP');
    remove();
    child.kill('SIGCONT');
    await until(() => stateFiles().join() === before.join());
    expect(await scd('write X --wait 0')).toMatchObject({ status: 4, stderr: expect.stringContaining(`${child.pid}`) });
    expect(await shown('brightness 13 --wait 0')).toMatchObject({ brightness: 13, picture: pictureOf('12:00') });
  });

  it('are kept from ageing', async () => {
    await clock();
    const [lastWeek, paths] = [
      new Date(Date.now() - 7 * 86_400_000),
      stateFiles().map((name) => scratch('state', name)),
    ];
    for (const path of paths) utimesSync(path, lastWeek, lastWeek);
    const isOld = (path) => Date.now() - statSync(path).mtimeMs > 86_400_000;
    await expect.poll(() => paths.filter(isOld), { timeout: 10_000 }).toEqual([]);
  });

  it('are not taken back from a program that started while they were gone', async () => {
    const first = await clock();
    first.child.kill('SIGSTOP');
    rmSync(scratch('state'), { recursive: true });
    const second = await clock('', 'NEW');
    first.say('OLD');
    first.child.kill('SIGCONT');
    await until(() => first.output.stderr.includes(`pid ${second.child.pid}`));
    await shows('NEW');
    await killed(second);
    await shows('OLD');
  });
});

describe("a dead holder's ticket", () => {
  /** Leaves the ticket of a killed stream, changed so that its pid is that of a running process. */
  async function ticketWithReusedPid(change) {
    const holder = await clock();
    await killed(holder);
    const { pid } = start(process.execPath, ['-e', 'process.stdin.resume()']).child;
    const [path] = tickets();
    const reused = path.replace(`.${holder.child.pid}.`, `.${pid}.`);
    renameSync(path, reused);
    change?.(reused, pid);
  }

  it('does not count when its pid is in use again', async () => {
    needs('linux');
    await ticketWithReusedPid();
    expect((await scd('write X --wait 0')).status).toBe(0);
  });

  it('does not count after a reboot, when the start time may be the same too', async () => {
    needs('linux');
    await ticketWithReusedPid((path, pid) => {
      const started = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ')[19];
      const info = JSON.parse(readFileSync(path, 'utf8'));
      rmSync(path);
      const origin = { ...info.origin, boot: 'an earlier one' };
      file(`state/emulator-scd5510.lock.1.${pid}.${started}.0`, JSON.stringify({ ...info, origin }));
    });
    expect((await scd('write X --wait 0')).status).toBe(0);
  });

  it('does not count on a system with no /proc, once its heartbeat has stopped', async () => {
    needs('posix');
    await ticketWithReusedPid((path) =>
      utimesSync(path, new Date(Date.now() - 200_000), new Date(Date.now() - 200_000)),
    );
    const asMac = file('mac.cjs', "Object.defineProperty(process, 'platform', { value: 'darwin' })");
    expect((await scd('write X --wait 0', { env: { NODE_OPTIONS: `-r "${asMac}"` } })).status).toBe(0);
  });
});

describe('worker threads of one program', () => {
  const inWorkers = (main) =>
    program(`
      import { once } from 'node:events';
      import { Worker } from 'node:worker_threads';
      const code = \`import { parentPort } from 'node:worker_threads';
        const { openDisplay } = await import(\${JSON.stringify(import.meta.resolve('scd'))});
        parentPort.postMessage(await openDisplay({ wait: 0 }).then(() => 'open', ({ kind }) => kind));
        setInterval(() => {}, 1000);\`;
      const open = async () => {
        const worker = new Worker(new URL('data:text/javascript,' + encodeURIComponent(code)), { execArgv: [] });
        console.log(...(await once(worker, 'message')));
        return worker;
      };
      ${main}
      process.exit();`).done;

  it('do not both get the display', async () => {
    expect(await inWorkers('await open(); await open();')).toMatchObject({ stdout: 'open\nbusy\n', stderr: '' });
  });

  it('leave it free when they are terminated', async () => {
    needs('linux');
    expect((await inWorkers('await (await open()).terminate(); await open();')).stdout).toBe('open\nopen\n');
  });
});

it('the lock follows a bridge that comes back under another name', async () => {
  const [first, second] = [unoOnPort(), unoOnPort()];
  const flags = '--part scdv --port ./port';
  symlinkSync(first.path, scratch('port'));
  const { child, done } = startScd(`stream ${flags}`);
  child.stdin.write('ONE\n');
  await showsOnPins(first.probe, 'ONE');
  rmSync(scratch('port'));
  first.unplug();
  symlinkSync(second.path, scratch('port'));
  await showsOnPins(second.probe, 'ONE');
  expect(await scd(`brightness 13 ${flags} --wait 0`)).toMatchObject({ status: 0, stderr: '' });
  expect(second.probe.model.chips[0].brightness).toBe(13);
  expect((await scd(`write TWO ${flags} --take`)).status).toBe(0);
  await showsOnPins(second.probe, 'TWO');
  expect([(await done).status, first.probe.faults, second.probe.faults]).toEqual([0, [], []]);
});

it('an idle program that has lost its place draws nothing until it has its turn again', async () => {
  const first = await joined({ wait: 0 });
  await first.write('FIRST');
  // Both steps are synchronous, so the first program has no chance to put its ticket back between them.
  const [ticket] = tickets();
  renameSync(ticket, ticket.replace(/\.lock\.1\.(.*)\.\d+$/, '.lock.2.$1.0'));
  await expect(first.write('AGAIN')).rejects.toMatchObject({ kind: 'busy' });
  await shows('FIRST');
});
