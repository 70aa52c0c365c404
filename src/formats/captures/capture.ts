import { lineError } from '../../base/errors.js';

export interface CaptureHeader {
  readonly channels: readonly string[];
  /** In ns, where the file says. 0 for a trace of scd's own, whose times are exact. */
  readonly samplePeriod?: number | undefined;
  /** The smallest step that the file's times can take, in ns. */
  readonly tick: number;
  /** What a trace of scd's own says of its displays. */
  readonly part?: string | undefined;
  readonly displays?: number | undefined;
}

/** Takes a capture as it is read. */
export interface CaptureSink {
  /** Gives, for each channel, its bit in a sample, or 0 to ignore it; and the bits of channels not yet heard from. */
  start(header: CaptureHeader): { readonly masks: readonly number[]; readonly idle: number };
  /** The first levels, and then each change. `time` is in ns, and never goes back. */
  sample(time: number, levels: number): void;
}

/** A parser that is fed text in pieces. */
export interface TextCaptureParser {
  line(text: string, number: number): void;
  end(): void;
}

export const timeGoesBack = (file: string, line: number): Error =>
  lineError(file, line, 'Time goes backwards here.', 'Export the capture again, unsorted and in one piece.');
