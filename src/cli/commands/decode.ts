import { existsSync } from 'node:fs';
import { inputError } from '../../base/errors.js';
import { formatNanoseconds, parseHertz } from '../../base/numbers.js';
import { hex, plural } from '../../base/wording.js';
import { decodeCapture, decodeHex, drawCapture, noTimingError } from '../../bringup/decode/decode.js';
import type { CaptureEvent, CaptureReport, DecodeOptions } from '../../bringup/decode/report.js';
import { STANDARD_INPUT } from '../../formats/text/index.js';
import { refuseTerminalInput, textFlag, type CommandSpec } from '../command.js';
import { EXIT } from '../failure.js';
import { isScreen, note, output, print, printJson, STDERR, wrap, write } from '../output/io.js';
import { writeOutput } from '../output/files.js';
import { settingsOfRun } from '../input/settings.js';
import { snapshotFormat } from '../output/snapshots.js';

const LISTED_EVENTS = 1000;

function parseMap(text: string | undefined): Record<string, string> | undefined {
  const pairs = text?.split(',').map((pair) => pair.split('=').map((part) => part.trim()));
  if (pairs?.some((pair) => pair.length !== 2))
    throw inputError(
      `--map ${text ?? ''} is not a list of signals and channels.`,
      'Write it like --map clock=D0,data=D1,load=D2',
    );
  return pairs && (Object.fromEntries(pairs) as Record<string, string>);
}

/** Prints the instructions as they are decoded, with a progress line under them on a terminal. */
class Listing {
  private lines: string[] = [];
  private count = 0;
  private percent: number | undefined;

  constructor(private readonly limit: number) {}

  readonly onEvent = ({ time, display, word, meaning }: CaptureEvent): void => {
    if (++this.count > this.limit) return;
    const when = time === null ? '' : `${formatNanoseconds(time).padStart(12)}  `;
    if (
      this.lines.push(
        `${when}${word === null ? '--' : hex(word)}  ${meaning}${display ? `  (display ${display})` : ''}`,
      ) >= LISTED_EVENTS
    )
      this.flush();
  };

  readonly onProgress = (fraction: number): void => {
    const percent = Math.floor(fraction * 100);
    if (percent !== this.percent && percent < 100 && isScreen(STDERR))
      write(STDERR, `\rReading: ${(this.percent = percent)} %`);
  };

  end(): void {
    if (this.limit > 0 && this.count > this.limit)
      this.lines.push(`… and ${this.count - this.limit} more; --all lists them.`);
    this.flush();
  }

  private flush(): void {
    if (this.percent !== undefined) write(STDERR, '\r\x1b[K');
    this.percent = undefined;
    print(this.lines);
    this.lines = [];
    // Nobody is reading, as after `| head`.
    if (output.error) throw new Error(output.error);
  }
}

/** A `--map` to copy gets a line of its own, so that it is never folded. */
function noteLines(text: string): string[] {
  const at = text.indexOf(': --map ');
  return at < 0 ? wrap('Note:  ', text) : [...wrap('Note:  ', text.slice(0, at + 1)), `       ${text.slice(at + 2)}`];
}

function summary({ displays, faults, cannotTell, notes }: CaptureReport): string[] {
  return [
    ...displays.flatMap(({ picture, mode, brightness, lit, wordCount }, index) => [
      '',
      `Display ${index}: ${plural(wordCount, 'word')}, ${mode}, ${brightness === null ? 'brightness not set' : `${brightness} %`}, ${lit} dots lit`,
      ...picture,
    ]),
    '',
    ...faults.flatMap(({ time, count, message, fix }) => [
      ...wrap(
        'Fault: ',
        `${time === null ? '' : `At ${formatNanoseconds(time)}: `}${message}${count > 1 ? ` (${count} times in all)` : ''}`,
      ),
      ...wrap('       ', fix),
    ]),
    ...[...cannotTell, ...notes].flatMap(noteLines),
    plural(faults.length, 'fault'),
  ];
}

export const command: CommandSpec = {
  name: 'decode',
  args: '[file...]',
  summary: "explain a logic analyser's capture, or a hex dump",
  details:
    'It reads one VCD, CSV, sigrok .sr or hex file, or words given as arguments. It prints the instructions, the picture that results, and each fault, and exits 1 if there is one. Channels are found by their names, or else by what they carry. --snapshot FILE.svg draws the timing round the first fault.',
  options: [
    { flags: '--map <channels>', help: 'such as clock=D0,data=D1,load=D2,rst=D3' },
    { flags: '--sample-rate <rate>', help: "the analyser's rate, if the file does not say" },
    { flags: '--all', help: `list every instruction, not the first ${LISTED_EVENTS}` },
  ],
  settings: ['part'],
  examples: [
    'scd decode board.sr --part scd5510',
    'scd decode digital.csv --map clock=0,data=1,load=2',
    'scd decode board.vcd --snapshot fault.svg',
    'scd decode B0 04 2A 5F 71 91',
  ],
  async run({ args, flags }) {
    const { settings, sources } = await settingsOfRun(flags);
    const { format = 'art' } = settings;
    const [file = STANDARD_INPUT] = args;
    if (args.length === 0) refuseTerminalInput('capture or words', 'scd decode board.vcd');
    const snapshot = textFlag(flags, 'snapshot');
    if (snapshot !== undefined) snapshotFormat(snapshot, ['svg']);
    const rate = textFlag(flags, 'sampleRate');
    const listing = new Listing(format !== 'art' ? 0 : flags.all ? Infinity : LISTED_EVENTS);
    const options: DecodeOptions = {
      part: sources.part === '--part' ? settings.part : undefined,
      defaultPart: settings.part,
      displays: settings.displays,
      map: parseMap(textFlag(flags, 'map')),
      sampleRate: rate === undefined ? undefined : parseHertz(rate),
      onEvent: listing.onEvent,
      onProgress: listing.onProgress,
    };
    const areWords = !existsSync(file) && /^(0x|\\x|\{)|^([\da-f]{2}h?[\s,]*)+$/i.test(file);
    if (args.length > 1 && !areWords) throw inputError('decode reads one file at a time.', 'Run it once for each.');
    if (areWords && snapshot !== undefined) throw noTimingError('words in hex');
    let result: { report: CaptureReport; svg?: string };
    try {
      if (snapshot !== undefined) result = await drawCapture(file, options);
      else
        result = {
          report: areWords ? decodeHex(args.join(' '), 'arguments', options) : await decodeCapture(file, options),
        };
    } finally {
      listing.end();
    }
    const { report, svg } = result;
    if (snapshot !== undefined && svg !== undefined) writeOutput(snapshot, svg);
    // Hex has no place for notes, and a choice of channels must never go unsaid.
    if (format === 'hex') for (const text of report.notes) if (text.includes('--map')) note(text);
    if (format === 'json') printJson(report);
    else print(format === 'hex' ? report.displays.map(({ words }) => words) : summary(report));
    return report.faults.length > 0 ? EXIT.faults : 0;
  },
};
