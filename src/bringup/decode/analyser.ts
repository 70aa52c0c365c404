import { formatHertz, formatNanoseconds } from '../../base/numbers.js';
import { listOr, plural } from '../../base/wording.js';
import { BusModel } from '../../chip/bus-model.js';
import type { Fault, FaultKind } from '../../chip/faults.js';
import { ADDRESS, DATA, LOAD, loadLines, RST, SDCLK, signalsOf, type Cascade } from '../../chip/signals.js';
import { MAX_CLOCK_HZ, TIMING_NAMES } from '../../chip/timing.js';
import type { CaptureHeader } from '../../formats/captures/index.js';
import type { Excerpt, Excerpts } from './excerpts.js';
import { ReportBuilder, type CaptureReport, type DecodeOptions } from './report.js';
import { inferSamplePeriod } from './sample-period.js';
import { idleLevels, levelOf, survey, type Sample, type Survey } from './survey.js';

const MAY_BE_LIT =
  'Cannot tell whether another display is lit while display 0, which clocks it, is powered down: the capture does not show what it holds.';

/** Plays a capture into the model of the part, knowing from its opening how far its times can be trusted. */
export class Analyser {
  private readonly report: ReportBuilder;
  private readonly model: BusModel;
  private readonly survey: Survey;
  private readonly period: number;
  private readonly doubts = new Set<FaultKind>();
  private readonly loads: readonly number[];
  private readonly addresses: readonly number[];
  /** On the wrong edge, what the part reads is a race, so the words are read as the driver meant them. */
  private readonly clockInversion: number;
  /** When the first word begins. */
  private readonly start: number;
  private levels: number;
  private sawReset = false;

  constructor(
    header: CaptureHeader,
    map: Cascade,
    opening: readonly Sample[],
    options: DecodeOptions,
    private readonly excerpts?: Excerpts,
  ) {
    const stated = options.sampleRate ? 1e9 / options.sampleRate : header.samplePeriod;
    this.period =
      stated ??
      inferSamplePeriod(
        opening.map(({ time }) => time),
        header.tick,
      );
    this.survey = survey(opening, loadLines(map), this.period, stated !== undefined);
    const report = (this.report = new ReportBuilder(
      options,
      options.part ?? header.part ?? options.defaultPart,
      this.survey.words,
    ));
    this.model = new BusModel({
      ...map,
      part: report.part,
      resolution: this.period,
      onWord: (time, display, word) => {
        report.word(time, display, word);
        excerpts?.word({ time, display, word });
      },
      onReset: (time) => {
        this.sawReset = true;
        options.onEvent?.({ time, display: null, word: null, meaning: 'reset' });
      },
      onFault: (time, fault) => {
        if (this.isCertain(fault) && report.fault(time, fault)) excerpts?.keep(time);
      },
      onDoubt: (symbol) => this.doubts.add(symbol),
    });
    const signals = signalsOf(map);
    this.loads = signals.filter((signal) => signal >= LOAD);
    this.addresses = signals.filter((signal) => signal >= ADDRESS && signal < LOAD);
    const { time, levels } = opening[0] ?? { time: 0, levels: idleLevels(map) };
    this.clockInversion = this.survey.wrongEdge ? 1 << SDCLK : 0;
    this.levels = levels ^ this.clockInversion;
    const firstLoad = opening.find((sample) => this.loads.some((load) => levelOf(sample.levels, load) === 0));
    this.start = firstLoad?.time ?? time;
    excerpts?.keep(this.start);
    for (const finding of this.survey.findings) report.fault(this.start, finding);
    for (const signal of signals) this.model.set(time, signal, levelOf(this.levels, signal));
    for (const sample of opening) this.sample(sample.time, sample.levels);
  }

  /** Changes within one sample have no known order, so they get the one that a correct driver uses. */
  sample(time: number, captured: number): void {
    const { model } = this;
    this.excerpts?.sample({ time, levels: captured });
    const levels = captured ^ this.clockInversion;
    const changed = levels ^ this.levels;
    this.levels = levels;
    const selecting = changed >> ADDRESS !== 0;
    const loadRises = selecting && this.loads.some((load) => levelOf(changed & levels, load));
    if (levelOf(changed, RST)) model.set(time, RST, levelOf(levels, RST));
    if (selecting && !loadRises) this.select(time, levels);
    if (levelOf(changed, DATA)) model.set(time, DATA, levelOf(levels, DATA));
    if (levelOf(changed, SDCLK)) model.set(time, SDCLK, levelOf(levels, SDCLK));
    if (!loadRises) return;
    for (const load of this.loads) if (levelOf(levels, load)) model.set(time, load, 1);
    this.select(time, levels);
  }

  finish(): CaptureReport {
    const { report, model } = this;
    const { wrongEdge, clocksOutside } = this.survey;
    if (wrongEdge)
      report.notes.push('The words are read on the falling edge, as the driver meant them. The part gets others.');
    if (clocksOutside >= 8 && report.wordCount > 0) {
      report.notes.push(
        'SDCLK also runs while LOAD is high, and the part ignores that: it is traffic for another chip.',
      );
    }
    if (model.loading) report.notes.push('The capture ends with LOAD low, so its last word is not latched.');
    const explained = this.survey.missesClocks || this.sawReset;
    if (report.wordCount === 0 && !explained) report.fault(0, { kind: 'no-words', ...this.whyNoWords() });
    return report.finish(model.chips, this.period, this.cannotTell());
  }

  /** What lies round a report's first fault, or else its first word. */
  excerptFor({ faults: [fault] }: CaptureReport): Excerpt | undefined {
    return this.excerpts?.at(fault && fault.kind !== 'no-words' ? (fault.time ?? this.start) : this.start);
  }

  private select(time: number, levels: number): void {
    for (const signal of this.addresses) this.model.set(time, signal, levelOf(levels, signal));
    for (const signal of this.loads) this.model.set(time, signal, levelOf(levels, signal));
  }

  private isCertain({ kind }: Fault): boolean {
    if (this.survey.missesClocks) return kind === 'TRC';
    return !this.survey.missesGaps || kind in TIMING_NAMES;
  }

  private whyNoWords(): { message: string; fix: string } {
    const { clocksOutside, words } = this.survey;
    if (words.length > 0) {
      return {
        message: `LOAD is held low across ${plural(words.length, 'word')} and never rises, so none is latched.`,
        fix: 'Raise LOAD after every word.',
      };
    }
    if (clocksOutside === 0) {
      return {
        message: 'No word reaches the display: no LOAD pulse holds eight clocks.',
        fix: 'Check the probes and --map, and trigger on LOAD falling.',
      };
    }
    return {
      message: 'No word reaches the display: SDCLK runs while LOAD is high, as for a latch such as a 74HC595.',
      fix: 'An SCD shifts only while LOAD is low. Hold it low for the eight clocks, then raise it.',
    };
  }

  private cannotTell(): string[] {
    const { missesClocks, missesGaps, doubtsEdge } = this.survey;
    const coarse = `at ${formatNanoseconds(this.period)} a sample`;
    if (missesClocks)
      return [
        `Cannot tell the words ${coarse}: clock edges fall between samples. Sample at four times the clock or more, such as ${formatHertz(4 * MAX_CLOCK_HZ)}.`,
      ];
    const times = [...this.doubts].filter((kind) => kind in TIMING_NAMES);
    return [
      ...(this.doubts.has('clock-stopped') ? [MAY_BE_LIT] : []),
      ...(missesGaps
        ? [`Cannot tell whether LOAD rises between all words ${coarse}, so the picture may lack some.`]
        : []),
      ...(doubtsEdge ? [`Cannot tell which clock edge DATA is meant for ${coarse}.`] : []),
      ...(times.length > 0 ? [`Cannot tell ${listOr(times)} ${coarse}.`] : []),
    ];
  }
}
