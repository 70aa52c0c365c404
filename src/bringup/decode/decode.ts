// The entry points of `scd decode`. A capture flows from the file's parser through the Router, which finds the bus's
// signals among its channels, to the Analyser, which plays them into the model of the part and builds the report.

import { basename } from 'node:path';
import { inputError } from '../../base/errors.js';
import { clockRuleFault } from '../../chip/cascade.js';
import { Chip } from '../../chip/chip.js';
import { readCapture } from '../../formats/captures/index.js';
import { nameOf } from '../../formats/text/index.js';
import { parseHexWords } from '../../formats/words/index.js';
import { Excerpts } from './excerpts.js';
import { ReportBuilder, type CaptureReport, type DecodeOptions } from './report.js';
import { Router, type Decoded } from './router.js';
import { bitOrderFinding } from './words.js';

/** How many words at the start of a hex dump are used to guess its family and its bit order. */
const OPENING_WORDS = 1000;

/** Explains words in hex. They have no timing, so only their meaning is checked. */
export function decodeHex(text: string, source: string, options: DecodeOptions = {}): CaptureReport {
  const lines = parseHexWords(text, source);
  if (lines.every(({ length }) => length === 0))
    throw inputError(`${source} holds no words.`, 'Give a capture, or words in hex such as B0 1F.');
  const lists = lines.length === options.displays ? lines : [lines.flat()];
  const opening = lists.flat().slice(0, OPENING_WORDS);
  const report = new ReportBuilder(options, options.part ?? options.defaultPart, opening);
  report.fault(null, bitOrderFinding(opening));
  const chips = lists.map((words, display) => {
    const chip = new Chip(report.part);
    for (const word of words) {
      report.word(null, display, word);
      report.fault(null, chip.apply(word));
    }
    return chip;
  });
  // The lines do not say in which order the displays got their words, so the clock rule is judged at the end only.
  report.fault(null, clockRuleFault(chips, 'surely'));
  return report.finish(chips, { samplePeriod: 0, cannotTell: [], wordsGuessed: false });
}

/** Decodes a capture, or returns the text of a file that is not one. */
async function play(file: string, options: DecodeOptions, excerpts?: Excerpts): Promise<Decoded | string> {
  const router = new Router(nameOf(file), options, excerpts);
  const samplePeriod = options.sampleRate ? 1e9 / options.sampleRate : undefined;
  return (await readCapture(file, router, { samplePeriod, onProgress: options.onProgress })) ?? router.finish();
}

/** Reads a logic analyser's capture, or a hex dump. Memory does not grow with its length. "-" is standard input. */
export async function decodeCapture(file: string, options: DecodeOptions = {}): Promise<CaptureReport> {
  const played = await play(file, options);
  return typeof played === 'string' ? decodeHex(played, nameOf(file), options) : played.report;
}

export const noTimingError = (source: string): Error =>
  inputError(`There is no timing to draw in ${source}.`, "Give a logic analyser's capture, or leave out --snapshot.");

interface DrawnCapture {
  report: CaptureReport;
  svg: string;
}

/** Does what `decodeCapture` does, and draws a timing diagram of the first fault, or else of the first words. */
export async function drawCapture(file: string, options: DecodeOptions = {}): Promise<DrawnCapture> {
  const played = await play(file, options, new Excerpts());
  if (typeof played === 'string' || !played.excerpt?.samples.length) throw noTimingError(nameOf(file));
  const { drawDiagram } = await import('./diagram/diagram.js');
  return { report: played.report, svg: drawDiagram(basename(nameOf(file)), played, played.excerpt) };
}
