import { listed } from '../../base/lists.js';
import { formatHertz, formatNanoseconds } from '../../base/numbers.js';
import { listOr, plural } from '../../base/wording.js';
import { BusModel } from '../../chip/bus-model.js';
import type { Fault, FaultKind } from '../../chip/faults.js';
import { ADDRESS, DATA, LOAD, loadLines, RST, SDCLK, signalsOf, type Cascade } from '../../chip/signals.js';
import { MAX_CLOCK_HZ, TIMING_NAMES } from '../../chip/timing.js';
import type { CaptureHeader } from '../../formats/captures/index.js';
import type { Excerpt, Excerpts } from './excerpts.js';
import { ReportBuilder, type CaptureReport, type DecodeOptions } from './report.js';
import { glitchesIn, idleLevels, inferSamplePeriod, levelOf, survey, type Sample, type Survey } from './survey.js';

/** Enough clock edges for a word with a glitch beside every clock. */
const MAX_PULSE_EDGES = 64;

const NOTES = {
  wrongEdge: 'The words are read on the falling edge, as the driver meant them. The part gets others.',
  otherTraffic: 'SDCLK also runs while LOAD is high, and the part ignores that: it is traffic for another chip.',
  cutShort: 'The capture ends with LOAD low, so its last word is not latched.',
  mayBeLit: 'Cannot tell whether another display is lit while display 0, which clocks it, is powered down.',
};

/**
 * Plays a capture's signals into the model of the part, and collects the words and faults in a report. It first surveys
 * the capture's opening, to learn how far its times and words can be trusted. The Router makes it and feeds it.
 */
export class Analyser {
  private readonly report: ReportBuilder;
  private readonly model: BusModel;
  private readonly survey: Survey;
  private readonly period: number;
  private readonly doubts = new Set<FaultKind>();
  private readonly loads: readonly number[];
  private readonly addresses: readonly number[];
  /**
   * A mask that inverts SDCLK if the driver uses the wrong edge. What the part reads is then a race, so the words are
   * shown as the driver meant them.
   */
  private readonly clockInversion: number;
  /** When the first word begins. */
  private readonly start: number;
  /** When SDCLK changed in the current LOAD pulse. */
  private pulseEdges: number[] = [];
  private levels: number;
  private sawReset = false;

  constructor(
    header: CaptureHeader,
    cascade: Cascade,
    opening: readonly Sample[],
    options: DecodeOptions,
    private readonly excerpts?: Excerpts,
  ) {
    const stated = options.sampleRate ? 1e9 / options.sampleRate : header.samplePeriod;
    this.period = stated ?? inferSamplePeriod(opening, header.tick);
    this.survey = survey(opening, loadLines(cascade), this.period, stated !== undefined);
    this.report = new ReportBuilder(options, options.part ?? header.part ?? options.defaultPart, this.survey.words);
    this.model = new BusModel({
      ...cascade,
      part: this.report.part,
      resolution: this.period,
      onWord: (time, display, word) => {
        this.report.word(time, display, word);
        excerpts?.word({ time, display, word });
      },
      onReset: (time) => {
        this.sawReset = true;
        options.onEvent?.({ time, display: null, word: null, meaning: 'reset' });
      },
      onFault: (time, fault) => {
        if (this.isCertain(fault) && this.report.fault(time, this.withGlitch(fault))) excerpts?.keep(time);
      },
      onDoubt: (kind) => this.doubts.add(kind),
    });
    const signals = signalsOf(cascade);
    this.loads = signals.filter((signal) => signal >= LOAD);
    this.addresses = signals.filter((signal) => signal >= ADDRESS && signal < LOAD);
    const { time, levels } = opening[0] ?? { time: 0, levels: idleLevels(cascade) };
    this.clockInversion = this.survey.wrongEdge ? 1 << SDCLK : 0;
    this.levels = levels ^ this.clockInversion;
    this.start = opening.find((sample) => this.loads.some((load) => !levelOf(sample.levels, load)))?.time ?? time;
    excerpts?.keep(this.start);
    for (const finding of this.survey.findings) this.report.fault(this.start, finding);
    for (const signal of signals) this.model.set(time, signal, levelOf(this.levels, signal));
    for (const sample of opening) this.sample(sample.time, sample.levels);
  }

  /** Changes within one sample have no known order, so they are played in the order that a correct driver uses. */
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
    if (levelOf(changed, SDCLK)) {
      model.set(time, SDCLK, levelOf(levels, SDCLK));
      if (this.pulseEdges.length < MAX_PULSE_EDGES) this.pulseEdges.push(time);
    }
    if (!loadRises) return;
    for (const load of this.loads) if (levelOf(levels, load)) model.set(time, load, 1);
    this.select(time, levels);
  }

  finish(): CaptureReport {
    const { report, model } = this;
    const { wrongEdge, clocksOutside, missesClocks, missesGaps, doubtsEdge } = this.survey;
    if (wrongEdge) report.notes.push(NOTES.wrongEdge);
    if (clocksOutside >= 8 && report.wordCount > 0) report.notes.push(NOTES.otherTraffic);
    if (model.loading) report.notes.push(NOTES.cutShort);
    if (report.wordCount === 0 && !missesClocks && !this.sawReset)
      report.fault(0, { kind: 'no-words', ...this.whyNoWords() });
    const wordsGuessed = missesClocks || missesGaps || doubtsEdge;
    return report.finish(model.chips, { samplePeriod: this.period, cannotTell: this.cannotTell(), wordsGuessed });
  }

  /** The samples around a report's first fault, or else around its first word. */
  excerptFor({ faults: [fault] }: CaptureReport): Excerpt | undefined {
    return this.excerpts?.at(fault && fault.kind !== 'no-words' ? (fault.time ?? this.start) : this.start);
  }

  private select(time: number, levels: number): void {
    for (const signal of this.addresses) this.model.set(time, signal, levelOf(levels, signal));
    for (const signal of this.loads) this.model.set(time, signal, levelOf(levels, signal));
    this.pulseEdges = [];
  }

  /** A timing fault is always certain, since the model allows for the sample period. Other faults need the right words. */
  private isCertain({ kind }: Fault): boolean {
    const { missesClocks, missesGaps } = this.survey;
    if (kind in TIMING_NAMES) return true;
    return !missesClocks && (!missesGaps || (kind === 'clock-count' && glitchesIn(this.pulseEdges).length > 0));
  }

  /** Adds the cause to the fault of a LOAD pulse with a clock too many, if one of its clocks is a glitch. */
  private withGlitch(fault: Fault): Fault {
    const [glitch] = fault.kind === 'clock-count' ? glitchesIn(this.pulseEdges) : [];
    if (!glitch) return fault;
    return {
      ...fault,
      message: `${fault.message} One of them is a glitch of ${formatNanoseconds(glitch.length)}, at ${formatNanoseconds(glitch.time)}.`,
      fix: "Shorten or terminate the SDCLK lead, and check the ground. If the display looks right, only the analyser saw the glitch: check its probe's ground.",
    };
  }

  private whyNoWords(): { message: string; fix: string } {
    const { clocksOutside, words } = this.survey;
    if (words.length > 0) {
      const message = `LOAD is held low across ${plural(words.length, 'word')} and never rises, so none is latched.`;
      return { message, fix: 'Raise LOAD after every word.' };
    }
    if (clocksOutside === 0) {
      const message = 'No word reaches the display: no LOAD pulse holds eight clocks.';
      return { message, fix: 'Check the probes and --map, and trigger on LOAD falling.' };
    }
    const message = 'No word reaches the display: SDCLK runs while LOAD is high, as for a latch such as a 74HC595.';
    return { message, fix: 'An SCD shifts only while LOAD is low. Hold it low for the eight clocks, then raise it.' };
  }

  private cannotTell(): string[] {
    const { missesClocks, missesGaps, doubtsEdge } = this.survey;
    const coarse = `at ${formatNanoseconds(this.period)} a sample`;
    // Four samples a clock are enough for any clock that the part allows. A capture that is nearly so fast needs more.
    const [rate, enough] = [1e9 / this.period, 4 * MAX_CLOCK_HZ];
    const faster = `That is ${formatHertz(rate)}: sample faster, such as at ${formatHertz(rate > enough / 2 ? 4 * rate : enough)}, or slow the clock.`;
    if (missesClocks) return [`Cannot tell the words ${coarse}: clock edges fall between samples. ${faster}`];
    const times = [...this.doubts].filter((kind) => kind in TIMING_NAMES);
    return listed(
      missesGaps &&
        `Cannot tell whether LOAD rises between all words ${coarse}, so the picture may lack some. ${faster}`,
      doubtsEdge && `Cannot tell which clock edge DATA is meant for ${coarse}. ${faster}`,
      times.length > 0 && `Cannot tell ${listOr(times)} ${coarse}.`,
      this.doubts.has('clock-stopped') && NOTES.mayBeLit,
    );
  }
}
