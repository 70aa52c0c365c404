import { createInterface } from 'node:readline';
import { inputError } from '../../base/errors.js';
import { formatHertz, rateFlag } from '../../base/numbers.js';
import { selfTest, type SelfTestResult, type Answer } from '../../bringup/selftest/selftest.js';
import { slowerClock, SYMPTOMS, type Symptom } from '../../bringup/selftest/symptoms.js';
import { EXIT, numberFlag, textFlag, type CommandSpec, type Invocation } from '../command.js';
import { checkWritable, writeOutput } from '../output/files.js';
import { isTerminal, print, printJson, STDERR, STDIN, wrap, write } from '../output/io.js';
import { adviceLines, pingLines } from '../output/ping-report.js';
import { catchStops, stopped } from '../stopping.js';
import { withDisplay, type DisplayContext } from '../with-display.js';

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

const YES = ['', 'y', 'yes'];

/** Asks the self-test's questions on the terminal, and reads the answers. */
class Questions {
  // With `terminal: false` the terminal keeps its own line editing, so that Ctrl-C is still a signal.
  private readonly reader = createInterface({ input: process.stdin, terminal: false });
  private readonly lines = this.reader[Symbol.asyncIterator]();

  /** Gives undefined at the end of input, or when the signal aborts. */
  async ask(prompt: string, signal?: AbortSignal): Promise<string | undefined> {
    const close = (): void => this.reader.close();
    write(STDERR, prompt);
    signal?.addEventListener('abort', close);
    const line = await this.lines.next();
    signal?.removeEventListener('abort', close);
    if (line.done) write(STDERR, '\n');
    return line.done ? undefined : line.value.trim().toLowerCase();
  }

  async aboutStep(signal: AbortSignal): Promise<Answer> {
    const typed = await this.ask('Did the board show that? [Y]es, [n]o, [r]epeat, [q]uit: ', signal);
    if (typed === undefined || typed === 'q') return 'quit';
    if (typed === 'n' || typed === 'no') return this.symptom(signal);
    if (typed === 'r') return 'repeat';
    return YES.includes(typed) ? 'yes' : this.aboutStep(signal);
  }

  private async symptom(signal: AbortSignal): Promise<Answer> {
    const symptoms = Object.keys(SYMPTOMS) as Symptom[];
    const menu = symptoms.map((symptom, index) => `  ${index + 1}  ${SYMPTOMS[symptom]}\n`).join('');
    const typed = await this.ask(`${menu}What did it show? [1-${symptoms.length}]: `, signal);
    if (typed === undefined || typed === 'q') return 'quit';
    return symptoms[Number(typed) - 1] ?? this.symptom(signal);
  }
}

async function runOnce(invocation: Invocation, questions: Questions | undefined): Promise<Report | undefined> {
  let report: Report | undefined;
  const test = async ({ display, settings, art }: DisplayContext): Promise<void> => {
    const { part, kind, clockRate, displays } = display.setup;
    // Text goes between the drawn pictures. If none are drawn, standard output is for a program, so it goes to stderr.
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
        (() => {
          art?.settle();
          return questions.aboutStep(display.signal);
        }),
      onEnd: () => art && tell(['Back to the earlier picture:']),
    });
    art?.settle();
    const transport = settings.dryRun ? 'emulator' : kind.name;
    report = { date: new Date().toISOString(), part: part.number, transport, clockRate, ...result };
    if (settings.format === 'json') printJson(report);
    else if (art) print(verdictLines(report));
    else tell(verdictLines(report));
  };
  await withDisplay(invocation, test, { longRunning: true, printsReport: true });
  return report;
}

/** Runs the test. For as long as the picture is garbled, it offers to start again at a slower clock. */
async function runWithRetries(invocation: Invocation, questions: Questions | undefined): Promise<Report | undefined> {
  const report = await runOnce(invocation, questions);
  const slower = report?.steps.at(-1)?.symptom === 'garbled' && !stopped.by ? slowerClock(report.clockRate) : undefined;
  if (slower === undefined) return report;
  const answer = await questions?.ask(`Try again at ${formatHertz(slower)}? [Y/n]: `, catchStops());
  if (answer === undefined || !YES.includes(answer)) return report;
  const clockRate = rateFlag(slower);
  const retried = await runWithRetries({ ...invocation, flags: { ...invocation.flags, clockRate } }, questions);
  if (retried?.result === 'confirmed' && retried.clockRate === slower)
    write(STDERR, `To keep this clock: scd config set clock-rate ${clockRate}\n`);
  return retried;
}

export const command: CommandSpec = {
  name: 'selftest',
  summary: 'show test patterns, ask what you see, and name the likely cause',
  details:
    'It shows a series of patterns, draws each in the terminal too, and asks whether your board shows the same. If it does not, you choose what you see from a list, and scd names the likely causes. Each display of a cascade is tested in turn, and the earlier picture comes back at the end. With --sense, it starts with a ping.',
  options: [
    { flags: '-y, --yes', help: 'ask no questions: just send the patterns' },
    { flags: '--report <file>', help: 'save the result, as JSON if the name ends in .json' },
    { flags: '--pause <seconds>', help: 'how long each step of a moving pattern lasts (default: 0.3)' },
  ],
  examples: ['scd selftest --part scd5510 --transport spi', 'scd selftest --yes --report board-7.txt'],
  async run(invocation) {
    const { flags } = invocation;
    const fix = 'Add --yes to run it unattended.';
    if (!flags.yes && !isTerminal(STDIN))
      throw inputError('selftest asks questions, and standard input is not a terminal.', fix);
    const path = textFlag(flags, 'report');
    if (path !== undefined) checkWritable(path);
    const report = await runWithRetries(invocation, flags.yes ? undefined : new Questions());
    if (report && path !== undefined)
      writeOutput(path, /\.json$/i.test(path) ? `${JSON.stringify(report, null, 2)}\n` : reportText(report));
    return report?.result === 'failed' || report?.result === 'incomplete' ? EXIT.faults : 0;
  },
};
