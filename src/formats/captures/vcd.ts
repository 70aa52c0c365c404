import { attempt, inputError, lineError } from '../../base/errors.js';
import { parseHertz } from '../../base/numbers.js';
import { quote } from '../../base/wording.js';
import { timeGoesBack, type CaptureSink, type TextCaptureParser } from './capture.js';

const NS_PER_UNIT: Readonly<Record<string, number>> = { s: 1e9, ms: 1e6, us: 1e3, µs: 1e3, ns: 1, ps: 1e-3, fs: 1e-6 };
const MAX_DECLARATION_WORDS = 200;
const MAX_CHANNELS = 10_000;
const FIX = 'Export the capture again as a Value Change Dump.';

export const isVcd = (head: string): boolean => /(^|\s)\$(timescale|var|date|version|comment|scope)\s/.test(head);

/** IEEE 1364's Value Change Dump. Only one-bit signals count, and x or z leaves a signal as it was. */
export class VcdParser implements TextCaptureParser {
  private readonly variables: { id: string; name: string }[] = [];
  private remarks = '';
  private tick = 1;
  /** The `$keyword … $end` that is being read. */
  private declaration: string[] | undefined;
  private masks: Map<string, number> | undefined;
  /** A vector's or a real's value, which comes before its identifier. */
  private pendingValue: string | undefined;
  private time = 0;
  private levels = 0;
  private reported: number | undefined;
  private heard = false;

  constructor(
    private readonly file: string,
    private readonly sink: CaptureSink,
  ) {}

  line(text: string, number: number): void {
    if (!text.includes(' ') && !text.includes('\t')) this.word(text, number);
    else for (const word of text.split(/\s+/)) this.word(word, number);
  }

  end(): void {
    if (!this.masks) throw inputError(`${this.file} ends before $enddefinitions.`, FIX);
    this.flush();
  }

  private word(word: string, line: number): void {
    if (word === '') return;
    if (this.declaration) {
      if (word === '$end') this.declare(this.declaration, line);
      else if (this.declaration.length < MAX_DECLARATION_WORDS) this.declaration.push(word);
    } else if (this.pendingValue !== undefined) {
      this.change(this.pendingValue, word);
      this.pendingValue = undefined;
    } else if (word.startsWith('$')) {
      if (!word.startsWith('$dump') && word !== '$end') this.declaration = [word];
    } else if (this.masks) this.event(word, line);
  }

  private event(word: string, line: number): void {
    const first = word.charAt(0);
    if (first === '#') {
      const time = Number(word.slice(1)) * this.tick;
      if (!Number.isFinite(time)) throw lineError(this.file, line, `${quote(word)} is not a time.`, FIX);
      if (time < this.time) throw timeGoesBack(this.file, line);
      if (time > this.time) this.flush();
      this.time = time;
    } else if ('01xXzZuU-'.includes(first)) this.change(first, word.slice(1));
    else if ('bBrRsS'.includes(first)) this.pendingValue = word.slice(-1);
    else throw lineError(this.file, line, `${quote(word)} is neither a time nor a value.`, FIX);
  }

  private change(value: string, id: string): void {
    const mask = this.masks?.get(id) ?? 0;
    if (value === '1') this.levels |= mask;
    else if (value === '0') this.levels &= ~mask;
    this.heard = true;
  }

  private flush(): void {
    if (this.heard && this.levels !== this.reported) this.sink.sample(this.time, (this.reported = this.levels));
  }

  private declare([keyword, ...words]: readonly string[], line: number): void {
    this.declaration = undefined;
    if (this.masks) return;
    const text = words.join(' ');
    if (keyword === '$comment' || keyword === '$version') this.remarks = `${this.remarks} ${text}`.slice(0, 4096);
    else if (keyword === '$timescale') {
      const [, count, unit = ''] = /^([\d.]+) ?(\S+)$/.exec(text) ?? [];
      this.tick = Number(count) * (NS_PER_UNIT[unit.toLowerCase()] ?? NaN);
      if (!(this.tick > 0)) throw lineError(this.file, line, `${quote(text)} is not a timescale.`, FIX);
    } else if (keyword === '$var' && words[1] === '1') {
      if (this.variables.push({ id: words[2] ?? '', name: words.slice(3).join(' ') }) > MAX_CHANNELS) {
        throw lineError(
          this.file,
          line,
          `There are more than the limit of ${MAX_CHANNELS} signals.`,
          "Export only the display's.",
        );
      }
    } else if (keyword === '$enddefinitions') this.begin();
  }

  private begin(): void {
    const [, part, displays] = /^ scd part=(\w+) displays=(\d+)/.exec(this.remarks) ?? [];
    const rate = attempt(() => parseHertz(/ at ([\d.]+ ?[kMG]?Hz)/.exec(this.remarks)?.[1] ?? ''));
    const { masks, idle } = this.sink.start({
      channels: this.variables.map(({ name }) => name),
      samplePeriod: part ? 0 : rate && 1e9 / rate,
      tick: this.tick,
      part,
      displays: part ? Number(displays) : undefined,
    });
    // Two names may share an identifier.
    const byId = new Map<string, number>();
    this.variables.forEach(({ id }, channel) => byId.set(id, (byId.get(id) ?? 0) | (masks[channel] ?? 0)));
    this.masks = byId;
    this.levels = idle;
  }
}
