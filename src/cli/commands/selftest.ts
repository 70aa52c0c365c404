import { inputError } from '../../base/errors.js';
import { formatHertz } from '../../base/numbers.js';
import { rateFlag } from '../../bringup/advice.js';
import { selfTest, type SelfTestResult } from '../../bringup/selftest/selftest.js';
import { slowerClock, SYMPTOMS } from '../../bringup/selftest/symptoms.js';
import { numberFlag, textFlag, type CommandSpec, type Invocation } from '../command.js';
import { EXIT } from '../failure.js';
import { isTerminal, print, printJson, STDERR, STDIN, wrap, write } from '../output/io.js';
import { checkWritable, writeOutput } from '../output/files.js';
import { adviceLines, pingLines } from '../output/ping-report.js';
import { Questions } from '../input/questions.js';
import { catchStops, stopped } from '../stopping.js';
import { withDisplay } from '../with-display.js';

interface Report extends SelfTestResult {
  readonly date: string;
  readonly part: string;
  readonly transport: string;
  readonly clockRate: number;
}

const VERDICTS: Readonly<Record<SelfTestResult['result'], string>> = {
  confirmed: 'confirmed. You saw every step as it should be.',
  answered: 'answered. The part hears its words; nobody looked at its dots.',
  failed: 'failed.',
  incomplete: 'incomplete. It was stopped before its end.',
  'sent, not observed': 'sent, not observed. Only someone who looks can tell that it works.',
};

const OVERRULED =
  'The ping failed, yet the words arrive. Either the sense wire is at fault, or ping does not suit this part: --sense none leaves it out.';

function verdictLines({ result, steps, transport, ping }: Report): string[] {
  const failures = steps.flatMap(({ name, display, symptom, advice }) =>
    symptom && advice ? ['', ...adviceLines(`Display ${display}, ${name}: ${SYMPTOMS[symptom]}.`, advice)] : [],
  );
  return [
    ...failures,
    '',
    `Result: ${VERDICTS[result]}`,
    ...(ping?.advice ? wrap('', result === 'confirmed' ? OVERRULED : `Ping: ${ping.message}`) : []),
    ...(transport === 'emulator' ? ['No display was driven.'] : []),
  ];
}

const reportText = (report: Report): string =>
  [
    `scd selftest, ${report.date}`,
    `${report.part} on ${report.transport} at ${formatHertz(report.clockRate)}`,
    '',
    ...(report.ping ? [...pingLines(report.ping), ''] : []),
    ...report.steps.map(({ display, name, result }) => `display ${display}, ${name}: ${result}`),
    ...verdictLines(report),
    '',
  ].join('\n');

async function runOnce(invocation: Invocation, questions: Questions | undefined): Promise<Report | undefined> {
  let report: Report | undefined;
  await withDisplay(
    invocation,
    async ({ display, settings, art }) => {
      const { part, kind, clockRate, displays } = display.setup;
      const tell = (lines: readonly string[]): void => {
        art?.settle();
        if (art) print(['', ...lines]);
        else write(STDERR, `${lines.join('\n')}\n`);
      };
      const result = await selfTest(display, {
        pause: numberFlag(invocation.flags, 'pause'),
        onPing: (found) => tell(pingLines(found)),
        onStep: ({ number, total, name, expected, display: index }) => {
          const step = `${displays > 1 ? `Display ${index}, ` : ''}${name}`;
          tell(wrap(`[${number}/${total}] `, `${step}: the board should show ${expected}.`));
        },
        ask:
          questions &&
          ((step) => {
            art?.settle();
            return questions.about(step, display.signal);
          }),
        onEnd: () => {
          art?.settle();
          if (art) print(['', 'Back to the earlier picture:']);
        },
      });
      art?.settle();
      report = {
        date: new Date().toISOString(),
        part: part.number,
        transport: settings.dryRun ? 'emulator' : kind.name,
        clockRate,
        ...result,
      };
      if (settings.format === 'json') printJson(report);
      else if (art) print(verdictLines(report));
      else write(STDERR, `${verdictLines(report).join('\n')}\n`);
    },
    { longRunning: true, narrates: true },
  );
  return report;
}

/** After a garbled picture, offers to start again at a slower clock. */
async function runUntilSettled(invocation: Invocation, questions: Questions | undefined): Promise<Report | undefined> {
  const report = await runOnce(invocation, questions);
  const slower = report?.steps.at(-1)?.symptom === 'garbled' && !stopped.by ? slowerClock(report.clockRate) : undefined;
  if (
    slower === undefined ||
    !/^(y|yes|)$/.test((await questions?.ask(`Try again at ${formatHertz(slower)}? [Y/n]: `, catchStops())) ?? 'n')
  )
    return report;
  const clockRate = rateFlag(slower);
  const retried = await runUntilSettled({ ...invocation, flags: { ...invocation.flags, clockRate } }, questions);
  if (retried?.result === 'confirmed' && retried.clockRate === slower)
    write(STDERR, `To keep this clock: scd config set clock-rate ${clockRate}\n`);
  return retried;
}

export const command: CommandSpec = {
  name: 'selftest',
  summary: 'show test patterns, ask what you see, and name the likely cause',
  details:
    'It tests each display of a cascade, keeps within the LED limit, and restores the earlier picture. With --sense, it starts with a ping.',
  options: [
    { flags: '-y, --yes', help: 'ask nothing: only a ping then observes anything' },
    { flags: '--report <file>', help: 'keep the result, as JSON if the name ends in .json' },
    { flags: '--pause <seconds>', help: 'how long a moving pattern rests (default: 0.3)' },
  ],
  examples: ['scd selftest --part scd5510 --transport spi', 'scd selftest --yes --report board-7.txt'],
  async run(invocation) {
    const { flags } = invocation;
    if (!flags.yes && !isTerminal(STDIN))
      throw inputError(
        'selftest asks questions, and standard input is not a terminal.',
        'Add --yes to run it unattended.',
      );
    const path = textFlag(flags, 'report');
    if (path !== undefined) checkWritable(path);
    const report = await runUntilSettled(invocation, flags.yes ? undefined : new Questions());
    if (report && path !== undefined)
      writeOutput(path, /\.json$/i.test(path) ? `${JSON.stringify(report, null, 2)}\n` : reportText(report));
    return report?.result === 'failed' || report?.result === 'incomplete' ? EXIT.faults : 0;
  },
};
