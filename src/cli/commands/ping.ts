import { inputError } from '../../base/errors.js';
import { formatHertz, rateFlag } from '../../base/numbers.js';
import type { PingResult } from '../../bringup/ping/ping.js';
import { openAndPing, sweepClock, type SweepResult, type SweepStep } from '../../bringup/ping/sweep.js';
import type { DisplayOptions } from '../../display/options.js';
import { resolveSetup } from '../../transports/setup.js';
import { EXIT, numberFlag, settingsOfRun, type CommandSpec } from '../command.js';
import { note, print, printAs } from '../output/io.js';
import { pingLines } from '../output/ping-report.js';
import { catchStops } from '../stopping.js';
import { tracePath } from '../with-display.js';

/** More trials than this take seconds, so the ping then counts as long-running, and other commands do not wait for it. */
const BRIEF_COUNT = 100;

function printStep({ clockRate, result, trials, passed }: SweepStep): void {
  print([`${formatHertz(clockRate).padStart(7)}  ${passed} of ${trials}${result === 'hears' ? '' : `  ${result}`}`]);
}

function suggestion({ fastest, suggested, sweep }: Partial<SweepResult>): string[] {
  if (!fastest || !suggested) return [];
  // If no rate failed, the host may have capped the faster ones without saying.
  const limit = sweep?.at(-1)?.result === 'hears' ? ", or the host's own limit if that is lower" : '';
  return [
    `Every trial arrived up to ${formatHertz(fastest)}${limit}.`,
    `For a margin, use half of ${formatHertz(fastest)}: scd config set clock-rate ${rateFlag(suggested)}`,
  ];
}

export const command: CommandSpec = {
  name: 'ping',
  summary: 'test whether the display has power and receives instructions',
  details:
    'The display has no data output, but its CLK I/O pin carries a clock. Wire that pin to a free input, as "scd wiring --sense PIN" shows, and name the input with --sense. scd then powers the display down, wakes it, and watches the clock stop and start. The picture comes back afterwards. If there is a fault, scd names the likely causes and exits 1.',
  options: [
    { flags: '--count <trials>', help: 'how many times to try (default: 1, or 20 at each rate of a sweep)' },
    { flags: '--sweep', help: 'find the fastest --clock-rate that your wiring can carry' },
  ],
  examples: [
    'scd ping --part scd5510 --transport spi --sense 6',
    'scd ping --count 100 --format json',
    'scd ping --sweep',
  ],
  async run(invocation) {
    const { flags, name } = invocation;
    const { settings } = await settingsOfRun(flags);
    const count = numberFlag(flags, 'count');
    const trace = tracePath(invocation);
    if (flags.sweep && trace !== undefined)
      throw inputError('A trace has one clock rate, and --sweep tries many.', 'Leave out one of them.');
    const json = settings.format === 'json';
    const options: DisplayOptions = {
      ...settings,
      font: undefined,
      name,
      trace,
      lazy: true,
      brief: (count ?? 1) <= BRIEF_COUNT,
      take: flags.take === true,
      signal: catchStops(),
      onNote: note,
    };
    const found: PingResult & Partial<SweepResult> = await (flags.sweep
      ? sweepClock(options, { count, onStep: json ? undefined : printStep })
      : openAndPing(options, count));
    const { part, kind } = resolveSetup(settings);
    const emulated = kind.emulated === true || settings.dryRun === true;
    const caveat = emulated ? ['This is the emulator: no display was asked.'] : [];
    const report = { ...found, part: part.number, transport: emulated ? 'emulator' : kind.name };
    printAs(settings.format, report, [...pingLines(found), ...suggestion(found), ...caveat]);
    return found.ok ? 0 : EXIT.faults;
  },
};
