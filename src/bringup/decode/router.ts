import { inputError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { listOr, plural } from '../../base/wording.js';
import { ADDRESS, RST, signalsOf, type Level } from '../../chip/signals.js';
import type { CaptureHeader, CaptureSink, Channel } from '../../formats/captures/index.js';
import { Analyser } from './analyser.js';
import { assignByName, cascadeOf, channelName, listChannels, mapFlag, missingFrom, withOwnNames } from './channels.js';
import type { Assignment } from './channels.js';
import type { Excerpt, Excerpts } from './excerpts.js';
import { betterAssignment, guessChannels, isForeignReset, MAX_TRIED_CHANNELS, type Guess } from './guess.js';
import { Recording } from './recording.js';
import type { CaptureReport, DecodeOptions } from './report.js';
import { idleLevels, type Sample } from './survey.js';

/** Stands for the level of a channel that the file has not given one yet. */
const NO_LEVEL = 2;
/** About a thousand words, which is enough to show a driver's habits and an analyser's sample period. */
const OPENING_SAMPLES = 20_000;

export interface Decoded {
  readonly report: CaptureReport;
  /** The samples that a timing diagram should show, if they were kept. */
  readonly excerpt: Excerpt | undefined;
  /** The signals that were captured, each with its channel's name. */
  readonly rows: { signal: number; channel: string }[];
}

/**
 * Turns a capture's channels into the bus's signals, and passes those to an Analyser. A file's parser calls it.
 * The channels are found by `--map` or by their names. Failing that, the start is recorded and searched for them.
 */
export class Router implements CaptureSink {
  private header: CaptureHeader = { channels: [], tick: 1 };
  /** The channels that `--map` and the names give, and those that are in use once all that are needed are found. */
  private named: Assignment = new Map();
  private used: Assignment | undefined;
  private recording: Recording | undefined;
  /** The first samples, which are held back because the Analyser surveys them before it starts. */
  private readonly opening: Sample[] = [];
  private analyser: Analyser | undefined;
  /** The first unreadable value of each channel. It is an error only if that channel is then used. */
  private readonly errors = new Map<number, Error>();
  private readonly notes: string[] = [];
  /** For each channel: its level, whether it has ever changed, and the bit of its signal in `levels`. */
  private channelLevels = new Uint8Array();
  private moved = new Uint8Array();
  private masks = new Int32Array();
  private changed = false;
  private levels = 0;
  private passedLevels: number | undefined;

  constructor(
    private readonly file: string,
    private readonly options: DecodeOptions,
    private readonly excerpts?: Excerpts,
  ) {}

  start(header: CaptureHeader): void {
    const channels = withOwnNames(header.channels);
    this.header = { ...header, channels };
    this.channelLevels = new Uint8Array(channels.length).fill(NO_LEVEL);
    this.moved = new Uint8Array(channels.length);
    this.masks = new Int32Array(channels.length);
    this.named = assignByName(channels, this.options.map);
    if (missingFrom(this.named).length === 0) this.connect(this.named);
    // Names are checked against a recording too, except in scd's own traces, where they cannot be wrong.
    if (!this.used || header.part === undefined || this.options.map) this.recording = new Recording();
  }

  set(channel: number, level: Level): void {
    const before = this.channelLevels[channel];
    if (before === level) return;
    this.channelLevels[channel] = level;
    if (before !== NO_LEVEL) this.moved[channel] = 1;
    this.changed = true;
    this.recording?.change(channel, level);
    this.route(channel, level);
  }

  unreadable(channel: number, error: () => Error): void {
    if (this.masks[channel]) throw error();
    if (!this.used && !this.errors.has(channel)) this.errors.set(channel, error());
  }

  sample(time: number): void {
    if (!this.changed) return;
    this.changed = false;
    this.passOn(time);
    this.recording?.times.push(time);
    if (this.recording?.full) this.endRecording();
  }

  finish(): Decoded {
    this.endRecording();
    const { header, notes, used } = this;
    if (!used) throw inputError(`${this.file} has no channels.`, 'Export the capture again.');
    if (used !== this.named) {
      notes.push(`The channels are chosen by what they carry: ${mapFlag(header.channels, used)}`);
      const left = range(this.moved.length).filter((channel) => this.moved[channel] && !this.masks[channel]);
      const advice = 'Name any RST, further LOAD or decoder line in --map as rst, load1 or a0.';
      if (left.length > 0) notes.push(`Left out, though moving: ${listChannels(header.channels, left)}. ${advice}`);
    }
    const analyser = this.startAnalyser(used);
    const report = analyser.finish();
    const rows = signalsOf(cascadeOf(used, header)).flatMap((signal) => {
      const channel = used.get(signal);
      return channel === undefined ? [] : { signal, channel: channelName(header.channels, channel) };
    });
    return { report: { ...report, notes: [...notes, ...report.notes] }, excerpt: analyser.excerptFor(report), rows };
  }

  private route(channel: number, level: Level): void {
    const mask = this.masks[channel] ?? 0;
    this.levels = level === 1 ? this.levels | mask : this.levels & ~mask;
  }

  private passOn(time: number): void {
    const { used, levels } = this;
    if (!used || levels === this.passedLevels) return;
    this.passedLevels = levels;
    if (this.analyser) this.analyser.sample(time, levels);
    else if (this.opening.push({ time, levels }) >= OPENING_SAMPLES) this.startAnalyser(used);
  }

  private startAnalyser(used: Assignment): Analyser {
    const { header, opening, options, excerpts } = this;
    return (this.analyser ??= new Analyser(header, cascadeOf(used, header), opening, options, excerpts));
  }

  private connect(assignment: Assignment): void {
    for (const [signal, channel] of assignment) {
      const error = this.errors.get(channel);
      if (error) throw error;
      this.masks[channel] = 1 << signal;
    }
    this.used = assignment;
    this.levels = idleLevels(cascadeOf(assignment, this.header));
  }

  /** Uses the recording to check the named channels, or else to find the missing ones and then decode it. */
  private endRecording(): void {
    const { recording, header, named } = this;
    if (!recording) return;
    this.recording = undefined;
    if (this.used) {
      this.noteSuspectNames(recording, named, betterAssignment(recording, named));
      return;
    }
    // If too few channels move and some could not be read, such as columns of volts, that is the real cause.
    const [unreadable] = this.errors.values();
    if (unreadable && recording.moving().length < 3) throw unreadable;
    const guess = guessChannels(recording, named);
    if (guess.verdict !== 'clear') throw unclearError(this.file, header.channels, recording, named, guess);
    this.connect(guess.likeliest);
    recording.replay([...guess.likeliest.values()], this.route.bind(this), this.passOn.bind(this));
    this.noteSuspectNames(recording, guess.likeliest);
  }

  private noteSuspectNames(recording: Recording, used: Assignment, better?: Assignment): void {
    const { channels } = this.header;
    const reset = used.get(RST);
    const foreign = reset !== undefined && isForeignReset(recording, reset, better ?? used);
    const flag = mapFlag(channels, better ?? used, foreign);
    const swapped = "Other channels than the named ones give an SCD's words, so wires or probes may be swapped";
    if (better) this.notes.push(`${swapped}: ${flag}`);
    else if (foreign)
      this.notes.push(`If ${listChannels(channels, [reset])} is not the display's RST, leave it out: ${flag}`);
  }
}

/** The error for channels that could not be found. It gives the reason, and the likeliest `--map` to try. */
function unclearError(
  file: string,
  channels: readonly Channel[],
  found: Recording,
  named: Assignment,
  guess: Guess,
): Error {
  const { verdict, likeliest, other = likeliest } = guess;
  const [flag, otherFlag] = [mapFlag(channels, likeliest), mapFlag(channels, other)];
  if (verdict === 'rival') {
    const cause = `More than one choice of channels in ${file} gives an SCD's words.`;
    return inputError(cause, `Choose ${flag} or ${otherFlag}`);
  }
  if (verdict === 'reset' || verdict === 'decoder') {
    const isInQuestion = (signal: number): boolean =>
      verdict === 'reset' ? signal === RST : !likeliest.has(signal) && signal >= ADDRESS;
    const lines = [...other].flatMap(([signal, channel]) => (isInQuestion(signal) ? channel : []));
    return inputError(
      `In ${file}, ${listChannels(channels, lines)} may ${verdict === 'reset' ? 'be RST' : 'drive a decoder'}, which would change the picture.`,
      `If so, give ${otherFlag}; if not, ${flag}`,
    );
  }
  const edges = (channel: number): number => found.tracks.get(channel)?.edges ?? 0;
  const all = range(channels.length);
  const movingFirst = [...all.filter(edges), ...all.filter((channel) => !edges(channel))];
  const remark = (channel: number): string => (edges(channel) ? ` (${plural(edges(channel), 'edge')})` : '');
  const because = (why: string): string =>
    `${file} has no channel named like ${listOr(missingFrom(named))}, and ${why}. It has: ${listChannels(channels, movingFirst, remark)}.`;
  if (verdict === 'crowded') {
    const cause = because(`more than ${MAX_TRIED_CHANNELS} move, too many to try`);
    return inputError(cause, 'Name them with --map clock=NAME,data=NAME,load=NAME');
  }
  return inputError(
    because(`no choice of channels clearly gives an SCD's words${found.full ? ' at its start' : ''}`),
    missingFrom(likeliest).length === 0
      ? `Name them, for example ${flag}`
      : 'SDCLK, DATA and LOAD must all move, for a word at least: check the probes and the wires, and trigger on LOAD falling.',
  );
}
