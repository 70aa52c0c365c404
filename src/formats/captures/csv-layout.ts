import { attempt, inputError } from '../../base/errors.js';
import { parseHertz } from '../../base/numbers.js';

const TIME_HEADING = /^(time|t$|samples?$|(nano|micro|milli)?seconds$)/i;
/** sigrok heads each column with its kind unless asked for names. */
const KIND_HEADING = /^(logic|V DC)?$/i;
const UNITS: readonly (readonly [RegExp, number])[] = [
  [/nano|\bns\b/i, 1],
  [/micro|\bus\b|µs/i, 1e3],
  [/milli|\bms\b/i, 1e6],
];

const unquoted = (field: string): string => field.replaceAll('"', '').trim();
const separatorOf = (row: string): string => ['\t', ';'].find((mark) => row.includes(mark)) ?? ',';

/** A quoted field may hold one separator, as a decimal comma does. */
export function fieldsOf(row: string, separator: string): string[] {
  if (!row.includes('"')) return row.split(separator);
  return row.split(new RegExp(`${separator}(?![^"${separator}]{1,80}"(?:${separator}|$))`)).map(unquoted);
}

/** 0 or 1, however a spreadsheet has spelled it; otherwise undefined. */
export function bitOf(field = ''): 0 | 1 | undefined {
  const value = field === '0' ? 0 : field === '1' ? 1 : field.trim() === '' ? NaN : Number(field.replace(',', '.'));
  return value === 0 || value === 1 ? value : undefined;
}

export function isDataRow(row: string): boolean {
  const fields = fieldsOf(row.slice(0, 1000), separatorOf(row));
  const bits = fields.filter((field) => bitOf(field) !== undefined).length;
  const words = fields.filter((field) => /^\s*[a-z]/i.test(field)).length;
  // Channels that nobody has named are headed 0, 1, 2.
  return bits >= 2 && words <= 1 && !/(^|,)0,1,2(,|$)/.test(fields.map(unquoted).join());
}

export interface CsvLayout {
  readonly separator: string;
  /** One for each column but the time's. */
  readonly channels: readonly string[];
  /** Without one, each row is a sample. */
  readonly time: { readonly column: number; readonly nsPerUnit: number } | undefined;
  readonly samplePeriod: number | undefined;
}

/** What stands above a CSV's first row: remarks, titles and the heading. */
export class CsvPreamble {
  private heading = '';
  private listedChannels: string[] = [];

  constructor(
    private readonly file: string,
    private samplePeriod: number | undefined,
  ) {}

  add(line: string): void {
    const listed = /channels \(\d+\/\d+\):(.*)/i.exec(line)?.[1];
    const rate = /samplerate: ?(\d+(?:[.,]\d+)? ?[kmg]?)/i.exec(line)?.[1];
    if (listed)
      this.listedChannels = listed
        .split(/[,;\t]/)
        .map(unquoted)
        .filter(Boolean);
    else if (rate) this.samplePeriod ??= attempt(() => 1e9 / parseHertz(rate.replace(',', '.')));
    // A row of units may follow the heading.
    else if (!/^"?;/.test(line) && !TIME_HEADING.test(unquoted(this.heading))) this.heading = line;
    else if (TIME_HEADING.test(unquoted(line))) this.heading = line;
  }

  layoutFor(firstRow: string): CsvLayout {
    const separator = separatorOf(firstRow);
    const fields = fieldsOf(firstRow, separator);
    const headings = fieldsOf(this.heading, separator).map(unquoted);
    const headed = headings.findIndex((heading) => TIME_HEADING.test(heading));
    const column = headed < 0 && bitOf(fields[0]) === undefined ? 0 : headed;
    const channels = fields
      .map((_, index) => headings[index] ?? '')
      .filter((_, index) => index !== column)
      .map((heading, index) => (KIND_HEADING.test(heading) ? (this.listedChannels[index] ?? `${index}`) : heading));
    if (column < 0) return { separator, channels, time: undefined, samplePeriod: this.statedPeriod() };
    const nsPerUnit = this.unitOf(headings[column] ?? '', fields[column] ?? '');
    return { separator, channels, time: { column, nsPerUnit }, samplePeriod: this.samplePeriod };
  }

  private statedPeriod(): number {
    if (this.samplePeriod !== undefined) return this.samplePeriod;
    throw inputError(
      `${this.file} gives neither times nor a sample rate.`,
      'Name the rate, for example --sample-rate 24MHz.',
    );
  }

  private unitOf(heading: string, firstTime: string): number {
    const period = this.samplePeriod;
    if (/^sample/i.test(heading)) return this.statedPeriod();
    if (period && this.listedChannels.length > 0 && /^\d+$/.test(firstTime)) {
      // sigrok rounds the period down to whole units, and adds that for each sample: 41 for 41.67 ns.
      const unit = [1e9, 1e6, 1e3, 1].find((unit) => unit <= period) ?? 1e-3;
      return period / Math.floor(period / unit);
    }
    return UNITS.find(([unit]) => unit.test(heading))?.[1] ?? 1e9;
  }
}
