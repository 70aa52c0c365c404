import { attempt, inputError, lineError } from '../../base/errors.js';
import { parseHertz } from '../../base/numbers.js';
import { quote } from '../../base/wording.js';
import { timeGoesBack, type CaptureSink, type TextCaptureParser } from './capture.js';

const FIX = 'Export the raw digital channels as CSV again.';
const TIME_HEADING = /^(time|t$|samples?$|(nano|micro|milli)?seconds$)/i;
/** sigrok heads each column with its kind unless asked for names. */
const KIND_HEADING = /^(logic|V DC)?$/;
const UNITS: readonly (readonly [RegExp, number])[] = [
  [/nano|\bns\b/i, 1],
  [/micro|\b[uµ]s\b|µs/i, 1e3],
  [/milli|\bms\b/i, 1e6],
];

const unquoted = (field: string): string =>
  field
    .trim()
    .replace(/^"(.*)"$/, '$1')
    .trim();
const separatorOf = (row: string): string => ['\t', ';'].find((mark) => row.includes(mark)) ?? ',';
const fieldsOf = (row: string, separator: string): string[] =>
  row.includes('"')
    ? row.split(new RegExp(`${separator}(?![^"${separator}]*"(?:${separator}|$))`)).map(unquoted)
    : row.split(separator);
const isDataRow = (row: string): boolean =>
  /^"?[-+]?\d[\d.,:TZeE+\- "]{0,60}([,;\t] ?"?[01]"?)+[,;\t]*$/.test(
    row.slice(0, 200).replace(/(?<=[01]),-?[\d.e-]{2,}.*/, ''),
  );

export function isCsv(head: string): boolean {
  const lines = head.split('\n').map((line) => line.trim());
  return (
    lines.some(
      (line) => /^"?; ?(CSV generated|Channels|Samplerate)/.test(line) || /^"?(time|sample)\b.*[,;\t]/i.test(line),
    ) || lines.filter((line) => /^[\d.]+([,;\t] ?[01]){2,}$/.test(line)).length > 2
  );
}

/** The CSV of sigrok, with a row a sample, and of Saleae Logic, with a row a change. */
export class CsvParser implements TextCaptureParser {
  private heading = '';
  private listedChannels: string[] = [];
  private layout: { separator: string; masks: readonly number[]; nsPerUnit: number | undefined } | undefined;
  private rows = 0;
  private previousRow = '';
  private time = -Infinity;
  private levels = 0;
  private reported: number | undefined;
  private second = { text: '', ms: 0 };
  private firstSecondMs: number | undefined;

  constructor(
    private readonly file: string,
    private readonly sink: CaptureSink,
    private samplePeriod: number | undefined,
  ) {}

  line(text: string, number: number): void {
    if (text === this.previousRow && this.layout) this.rows++;
    else if (/^[\s,;"]*$/.test(text)) return;
    else if (/^"?;/.test(text)) this.remark(text);
    else if (this.layout ?? isDataRow(text)) this.row(text, number);
    else if (text.startsWith('META')) this.remark(text);
    else this.heading = text;
  }

  end(): void {
    if (!this.layout) throw inputError(`${this.file} has no rows of zeros and ones.`, FIX);
  }

  private remark(text: string): void {
    const listed = /Channels \(\d+\/\d+\):(.*)/.exec(text)?.[1];
    if (listed)
      this.listedChannels = listed
        .replaceAll('"', '')
        .split(/[,;\t]/)
        .map(unquoted)
        .filter(Boolean);
    const rate = attempt(() =>
      parseHertz(
        /samplerate: ?([\d.,]+ ?[kMG]?(?:Hz)?)/i
          .exec(text)?.[1]
          ?.replace(/,(?=\d)/, '.')
          .replace(/,+$/, '') ?? '',
      ),
    );
    if (rate) this.samplePeriod ??= 1e9 / rate;
  }

  private begin(row: string): NonNullable<CsvParser['layout']> {
    const separator = separatorOf(row);
    const fields = fieldsOf(row.replace(/[,;\t]+$/, ''), separator);
    const headings = fieldsOf(this.heading, separator).map(unquoted);
    const timeHeading = headings[0] ?? '';
    const timed = TIME_HEADING.test(timeHeading) || !/^[01]$/.test(unquoted(fields[0] ?? ''));
    const channels = fields.slice(timed ? 1 : 0).map((_, index) => {
      const heading = headings[index + (timed ? 1 : 0)] ?? '';
      return KIND_HEADING.test(heading) ? (this.listedChannels[index] ?? `${index}`) : heading;
    });
    const nsPerUnit = this.unitOf(timed ? timeHeading : undefined, fields[0] ?? '');
    const { masks, idle } = this.sink.start({ channels, samplePeriod: this.samplePeriod, tick: 1 });
    this.levels = idle;
    return { separator, masks: timed ? [0, ...masks] : masks, nsPerUnit };
  }

  /** The ns in one unit of the time column. Undefined if there is none, and each row is a sample. */
  private unitOf(heading: string | undefined, firstTime: string): number | undefined {
    const period = this.samplePeriod;
    if (heading === undefined || /^sample/i.test(heading)) {
      if (period !== undefined) return heading === undefined ? undefined : period;
      throw inputError(
        `${this.file} gives neither times nor a sample rate.`,
        'Name the rate, for example --sample-rate 24MHz.',
      );
    }
    if (period && this.listedChannels.length > 0 && /^\d+$/.test(firstTime)) {
      // sigrok rounds the period down to whole units, and adds that for each sample: 41 for 41.67 ns.
      const unit = [1e9, 1e6, 1e3, 1].find((unit) => unit <= period) ?? 1e-3;
      return period / Math.floor(period / unit);
    }
    return UNITS.find(([unit]) => unit.test(heading))?.[1] ?? 1e9;
  }

  private row(text: string, line: number): void {
    const { separator, masks, nsPerUnit } = (this.layout ??= this.begin(text));
    const fields = fieldsOf(text, separator);
    for (let column = 0; column < masks.length; column++) {
      const mask = masks[column] ?? 0;
      if (mask === 0) continue;
      const field = fields[column]?.trim();
      if (field === '1') this.levels |= mask;
      else if (field === '0') this.levels &= ~mask;
      else
        throw lineError(
          this.file,
          line,
          field === undefined ? 'This row is cut short.' : `${quote(field)} is not 0 or 1.`,
          FIX,
        );
    }
    const time =
      nsPerUnit === undefined ? this.rows * (this.samplePeriod ?? 0) : this.timeOf(fields[0] ?? '', nsPerUnit);
    if (!Number.isFinite(time)) throw lineError(this.file, line, `${quote(fields[0] ?? '')} is not a time.`, FIX);
    if (time < this.time) throw timeGoesBack(this.file, line);
    this.time = time;
    this.rows++;
    this.previousRow = text;
    if (this.levels !== this.reported) this.sink.sample(time, (this.reported = this.levels));
  }

  /** A date has more digits than a double holds, so its seconds count from the first row's. */
  private timeOf(field: string, nsPerUnit: number): number {
    if (field.charAt(4) !== '-' || field.length < 19) return Number(field.replace(',', '.')) * nsPerUnit;
    const text = field.slice(0, 19);
    if (text !== this.second.text) this.second = { text, ms: Date.parse(`${text.replace(' ', 'T')}Z`) };
    this.firstSecondMs ??= this.second.ms;
    return (this.second.ms - this.firstSecondMs) * 1e6 + (parseFloat(`0.${field.slice(20)}`) || 0) * 1e9;
  }
}
