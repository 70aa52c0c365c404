import { inputError } from '../../base/errors.js';
import { formatHertz } from '../../base/numbers.js';
import { rateFlag } from '../../bringup/advice.js';
import type { PingResult } from '../../bringup/ping/ping.js';
import { openAndPing, sweepClock, type SweepResult, type SweepStep } from '../../bringup/ping/sweep.js';
import type { DisplayOptions } from '../../display/options.js';
import { resolveSetup } from '../../transports/setup.js';
import { numberFlag, type CommandSpec } from '../command.js';
import { EXIT } from '../failure.js';
import { note, print, printJson } from '../output/io.js';
import { pingLines } from '../output/ping-report.js';
import { settingsOfRun } from '../input/settings.js';
import { catchStops } from '../stopping.js';
import { tracePath } from '../with-display.js';

/** More trials than these take seconds, and others should not queue behind them. */
const BRIEF_COUNT = 100;

function printStep({ clockRate, result, trials, passed }: SweepStep): void {
  print([`${formatHertz(clockRate).padStart(7)}  ${passed} of ${trials}${result === 'hears' ? '' : `  ${result}`}`]);
}

function suggestion({ fastest, suggested, sweep }: Partial<SweepResult>): string[] {
  if (!fastest || !suggested) return [];
  // Only a failure shows that the host really went faster.
  const limit = sweep?.at(-1)?.result === 'hears' ? ", or the host's own limit if that is lower" : '';
  return [
    `Every trial arrived up to ${formatHertz(fastest)}${limit}.`,
    `For a margin, use half of ${formatHertz(fastest)}: scd config set clock-rate ${rateFlag(suggested)}`,
  ];
}

export const command: CommandSpec = {
  name: 'ping',
  summary: 'ask the display whether it has power and hears its words',
  details:
    'It needs one more wire, from CLK I/O to the --sense pin: "scd wiring --sense PIN" shows it. It powers the part down, wakes it, and watches its clock stop and start. A fault makes the exit status 1. The picture is as before afterwards.',
  options: [
    { flags: '--count <trials>', help: 'how many trials (default: 1, or 20 at each rate of a sweep)' },
    { flags: '--sweep', help: 'find the fastest clock at which every trial arrives' },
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
    if (json) printJson({ ...found, part: part.number, transport: emulated ? 'emulator' : kind.name });
    else
      print([
        ...pingLines(found),
        ...suggestion(found),
        ...(emulated ? ['This is the emulator: no display was asked.'] : []),
      ]);
    return found.ok ? 0 : EXIT.faults;
  },
};
