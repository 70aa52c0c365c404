import { lineError } from '../../base/errors.js';
import type { Level } from '../../chip/signals.js';

export interface Channel {
  readonly name: string;
  /** The modules that hold a simulator's signal, as "top.spi". */
  readonly scope?: string;
  /** It is one bit of a port or a bus, so its name says nothing about which signal it carries. */
  readonly inVector?: boolean;
}

export interface CaptureHeader {
  readonly channels: readonly Channel[];
  /** In ns, where the file says. 0 for a trace of scd's own, whose times are exact. */
  readonly samplePeriod?: number | undefined;
  /** The smallest step that the file's times can take, in ns. */
  readonly tick: number;
  /** The part and the number of displays, which only scd's own traces state. */
  readonly part?: string | undefined;
  readonly displays?: number | undefined;
}

/** Receives a capture as a parser reads it. A channel is given by its index in the header. */
export interface CaptureSink {
  start(header: CaptureHeader): void;
  /** Sets a channel's level for the next call of `sample`. It may be the same level as before. */
  set(channel: number, level: Level): void;
  /** Reports a value that is not 0 or 1. The sink decides whether to throw, since an unused column may hold anything. */
  unreadable(channel: number, error: () => Error): void;
  /** Ends a sample. `time` is in ns, and never goes back. */
  sample(time: number): void;
}

/** A parser that is given a file one line at a time. */
export interface TextCaptureParser {
  line(text: string, number: number): void;
  end(): void;
}

export const timeGoesBack = (file: string, line: number): Error =>
  lineError(file, line, 'Time goes backwards here.', 'Export the capture again, unsorted and in one piece.');
