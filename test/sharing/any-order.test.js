// Writers start, stop and are killed in any order. A model of plain text says what the display must end on.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { chunks } from '../../src/base/lists.ts';
import { litIn, sideBySide } from '../../src/chip/glyph.ts';
import { pictureOf, scd, scratch, startScd, until } from '../support/helpers.js';
import { joined, shows, status, streamer } from '../support/sharing.js';

const REGIONS = [
  { at: 0, width: 3 },
  { at: 3, width: 3 },
  { at: 6, width: 4 },
];
const lay = (line, { at, width }, text) => line.slice(0, at) + text.padEnd(width) + line.slice(at + width);

function remembers(text) {
  const memory = JSON.parse(readFileSync(join(process.env.SCD_STATE_DIR, 'emulator-scd5510.json'), 'utf8'));
  return sideBySide(chunks(memory.displays['display 0'].rows, 5)).join() === pictureOf(text).join();
}

describe('commands in any order', () => {
  const text = fc.stringMatching(/^[A-Z0-9]{1,3}$/);
  const step = fc.oneof(
    { weight: 3, arbitrary: fc.record({ do: fc.constant('stream'), region: fc.nat(2), text }) },
    fc.record({ do: fc.constant('write'), region: fc.nat(2), text }),
    { weight: 2, arbitrary: fc.record({ do: fc.constant('alert'), at: fc.nat(6), text }) },
    { weight: 3, arbitrary: fc.record({ do: fc.constantFrom('SIGKILL', 'SIGKILL', 'SIGTERM'), who: fc.nat() }) },
  );

  it('end on what the survivors and the finished writes show', { timeout: 300_000 }, async () => {
    let runs = 0;
    const check = async (steps) => {
      process.env.SCD_STATE_DIR = scratch(`run${runs++}`);
      let beneath = ' '.repeat(10);
      let living = [];
      const settled = () =>
        shows(living.reduce((line, { alert }) => (alert ? lay(line, alert, alert.text) : line), beneath));
      await scd('clear');
      for (const [index, step] of steps.entries()) {
        const region = REGIONS[step.region];
        const flags = region && `--at ${region.at} --width ${region.width}`;
        const streaming = region && living.find((run) => run.region === region);
        if (step.do === 'stream') {
          if (!streaming) living.push({ ...streamer(flags), region });
          (streaming ?? living.at(-1)).say(step.text);
          beneath = lay(beneath, region, step.text);
        } else if (step.do === 'write') {
          expect((await scd(`write ${step.text} ${flags} --wait 0`)).status).toBe(streaming ? 4 : 0);
          if (!streaming) beneath = lay(beneath, region, step.text);
        } else if (step.do === 'alert') {
          const alert = { at: step.at, width: 4, text: 'abcdefghijklmnop'[index] + step.text };
          living.push({ ...startScd(`write ${alert.text} --at ${alert.at} --width 4 --for 600`), alert });
        } else if (living.length > 0) {
          const victim = living[step.who % living.length];
          living = living.filter((run) => run !== victim);
          victim.child.kill(step.do);
          await victim.done;
          // The next step races the change of hands.
          continue;
        }
        // A line under an alert cannot be seen to arrive, and a writer that has not started claims nothing yet.
        if (step.do === 'stream') await until(() => living.every(({ output }) => output.stdout) && remembers(beneath));
        await settled();
      }
      await settled();
      for (const { child, output } of living) {
        expect([child.exitCode, output.stderr]).toEqual([null, '']);
      }
      for (const { child } of living) child.kill('SIGTERM');
      await Promise.all(living.map(({ done }) => done));
      await shows(beneath);
    };
    await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 14, maxLength: 14 }), check), {
      numRuns: 4,
      endOnFailure: true,
    });
  });
});

describe('programs in any order', () => {
  // Dense glyphs, so that the composed picture lies on both sides of the LED limit.
  const glyph = fc.array(fc.oneof(fc.nat(31), fc.constant(31), fc.constant(31)), { minLength: 5, maxLength: 5 });
  const frame = fc.array(glyph, { minLength: 3, maxLength: 3 });
  const step = fc.oneof(
    { weight: 3, arbitrary: fc.record({ do: fc.constant('show'), who: fc.nat(2), frame }) },
    fc.record({ do: fc.constant('alert'), who: fc.nat(2), at: fc.nat(7), frame }),
    fc.record({ do: fc.constant('close'), who: fc.nat(2) }),
    fc.record({ do: fc.constant('setBrightness'), who: fc.nat(2), level: fc.constantFrom(100, 100, 20) }),
  );

  it('compose their picture with no fault between any two words, and no blank frame', async () => {
    let runs = 0;
    const check = async (steps) => {
      const [programs, faults, words] = [[], [], []];
      const options = {
        stateDir: scratch(`run${runs++}`),
        onNote: (note) => note.startsWith('Emulator') && faults.push(note),
        onSent: (batches) => words.push(...batches.flatMap((batch) => batch.words)),
      };
      let [beneath, alerts] = [Array(10).fill([0, 0, 0, 0, 0]), []];
      for (const step of steps) {
        const program = (programs[step.who] ??= await joined(options));
        if (step.do === 'close') {
          await program.close();
          programs[step.who] = undefined;
          alerts = alerts.filter(({ who }) => who !== step.who);
          continue;
        }
        if (step.do === 'show') {
          await program.show(step.frame, { at: 3 * step.who });
          beneath = beneath.toSpliced(3 * step.who, 3, ...step.frame);
        } else if (step.do === 'alert') {
          const paint = vi.spyOn(program.session, 'paint').mockClear();
          void program.show(step.frame, { at: step.at, for: 600 });
          await vi.waitUntil(() => paint.mock.settledResults[0]?.type === 'fulfilled', {
            timeout: 30_000,
            interval: 1,
          });
          alerts.push(step);
        } else await program.setBrightness(step.level);
        const sum = alerts.reduce((cells, { at, frame }) => cells.toSpliced(at, 3, ...frame), beneath);
        if (step.do !== 'setBrightness') expect(program.scene().cells.map(({ glyph }) => glyph)).toEqual(sum);
      }
      await Promise.all(programs.map((program) => program?.close()));
      expect([faults, words.filter((word) => word === 0xc0 || word === 0xff)]).toEqual([[], []]);
      expect((await status(options)).lit).toBe(litIn(beneath.flat()));
    };
    await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 16, size: 'max' }), check), { numRuns: 30 });
  });
});
