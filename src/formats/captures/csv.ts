import { inputError, lineError } from '../../base/errors.js';
import { quote } from '../../base/wording.js';
import { timeGoesBack, type CaptureSink, type TextCaptureParser } from './capture.js';
import { bitOf, CsvPreamble, fieldsOf, isDataRow, type CsvLayout } from './csv-layout.js';

const FIX = 'Export the raw digital channels as CSV again.';

export function isCsv(head: string): boolean {
  const lines = head.split('\n').map((line) => line.trim());
  const announces = (line: string): boolean =>
    /^"?; ?(CSV generated|Channels|Samplerate)|^"?(time|sample)\b.*[,;\t]|[,;\t]"?time ?\[/i.test(line);
  // A word in hex has two digits, so a lone 0 or 1 marks a level.
  const holdsLevels = (line: string): boolean => /(^|[,;\t]) ?[01][,;\t] ?[01]([,;\t]|$)/.test(line) && isDataRow(line);
  return lines.some(announces) || lines.filter(holdsLevels).length > 2;
}

/** The CSV of sigrok, with a row a sample, and of Saleae Logic, with a row a change. */
export class CsvParser implements TextCaptureParser {
  private readonly preamble: CsvPreamble;
  private layout: (CsvLayout & { readonly masks: readonly number[] }) | undefined;
  private rows = 0;
  private previousRow: string | undefined;
  private time = -Infinity;
  private levels = 0;
  private reported: number | undefined;
  private second = { text: '', ms: 0 };
  private firstSecondMs: number | undefined;

  constructor(
    private readonly file: string,
    private readonly sink: CaptureSink,
    samplePeriod: number | undefined,
  ) {
    this.preamble = new CsvPreamble(file, samplePeriod);
  }

  line(text: string, number: number): void {
    if (text === this.previousRow) this.rows++;
    else if (/^[\s,;"]*$/.test(text)) return;
    else if (!/^"?;/.test(text) && (this.layout ?? isDataRow(text))) this.row(text, number);
    else if (!this.layout) this.preamble.add(text);
  }

  end(): void {
    if (!this.layout) throw inputError(`${this.file} has no rows of zeros and ones.`, FIX);
  }

  private begin(firstRow: string): NonNullable<CsvParser['layout']> {
    const layout = this.preamble.layoutFor(firstRow);
    const { masks, idle } = this.sink.start({ ...layout, tick: 1 });
    this.levels = idle;
    return { ...layout, masks: layout.time ? masks.toSpliced(layout.time.column, 0, 0) : masks };
  }

  private row(text: string, line: number): void {
    const { separator, masks, time: timing, samplePeriod = 0 } = (this.layout ??= this.begin(text));
    const fields = fieldsOf(text, separator);
    for (let column = 0; column < masks.length; column++) {
      const mask = masks[column] ?? 0;
      const bit = mask === 0 ? 0 : bitOf(fields[column]);
      if (bit === undefined) throw this.notA('0 or 1', fields[column], line);
      this.levels = bit === 1 ? this.levels | mask : this.levels & ~mask;
    }
    const time = timing ? this.timeOf(fields[timing.column] ?? '', timing.nsPerUnit) : this.rows * samplePeriod;
    if (!Number.isFinite(time)) throw this.notA('a time', fields[timing?.column ?? 0], line);
    if (time < this.time) throw timeGoesBack(this.file, line);
    this.time = time;
    this.rows++;
    this.previousRow = text;
    if (this.levels !== this.reported) this.sink.sample(time, (this.reported = this.levels));
  }

  private notA(kind: string, field: string | undefined, line: number): Error {
    return lineError(
      this.file,
      line,
      field === undefined ? 'This row is cut short.' : `${quote(field)} is not ${kind}.`,
      FIX,
    );
  }

  /** A date has more digits than a double holds, so its seconds count from the first row's. */
  private timeOf(field: string, nsPerUnit: number): number {
    if (field.charAt(4) !== '-' || field.length < 19)
      return field === '' ? NaN : Number(field.replace(',', '.')) * nsPerUnit;
    const text = field.slice(0, 19);
    if (text !== this.second.text) this.second = { text, ms: Date.parse(`${text.replace(' ', 'T')}Z`) };
    this.firstSecondMs ??= this.second.ms;
    return (this.second.ms - this.firstSecondMs) * 1e6 + (parseFloat(`0.${field.slice(20)}`) || 0) * 1e9;
  }
}
