import { inputError } from '../base/errors.js';
import { numberIn, percentage } from '../base/numbers.js';
import { Chip, type DisplayState } from '../chip/chip.js';
import { nearestLevel } from '../chip/instructions.js';
import type { Part } from '../chip/parts.js';
import type { Driver } from '../driver/driver.js';
import { CellLine } from '../driver/line.js';
import { checkRaw, piecesOf, rawBatches } from '../driver/raw.js';
import type { Font, TextOptions } from '../font/font.js';
import { align, barFrame, checkFrame, still, type Animation, type Frame, type Shape } from '../graphics/frame.js';
import { sceneOf, type Scene } from '../graphics/scene.js';
import { asText, fillsRoom, layOutScroll, layOutWrite, roomAt, type TextContext } from '../playback/layout.js';
import {
  speedOf,
  type DrawOptions,
  type Region,
  type ScrollOptions,
  type Showing,
  type StaleOptions,
  type StreamOptions,
  type WriteOptions,
} from '../playback/options.js';
import { passMs } from '../playback/player.js';
import { barFeed, textFeed, type Feed } from '../playback/stream.js';
import { MAX_ALERT_SECONDS } from '../sharing/ipc/messages.js';
import type { Setup } from '../transports/kind.js';
import { AnimationJob, type AnimationSpec } from './animation-job.js';
import { checkOptions, warnOfOption, type DisplayOptions } from './options.js';
import { Session, type Call, type CallRequest, type Job } from './session.js';

/** How long `for: 'once'` shows something that does not move. */
const STILL_ALERT_MS = 3000;

/** What a call shows: one frame, or something that takes time. */
type Content = Frame | AnimationSpec;

/** The length of an alert, or undefined if the call is none. `onePassMs` is 0 for a picture that does not move. */
function alertMsOf({ for: length }: Showing, onePassMs = 0): number | undefined {
  if (length === undefined) return undefined;
  const seconds = length === 'once' ? Math.max(0.01, (onePassMs || STILL_ALERT_MS) / 1000) : length;
  return Math.round(1000 * numberIn('number of seconds for --for', seconds, { min: 0.01, max: MAX_ALERT_SECONDS }));
}

/** A timed alert repeats its animation until the time is up. */
function contentOf(animation: Animation, options: Showing, loop = false, rests = true): Content {
  const moves = animation.frames > 1;
  if (!moves && !loop && options.for === undefined && !options.blink) return animation.frame(0);
  const repeats = options.for === undefined ? loop : moves && options.for !== 'once';
  const onePassMs = passMs(animation);
  return {
    cells: animation.frame(0).length,
    ms: loop ? Infinity : onePassMs - animation.duration(animation.frames - 1),
    alertMs: alertMsOf(options, moves ? onePassMs : 0),
    rests,
    play: (player, signal) => player.play(animation, signal, () => repeats),
  };
}

/**
 * One display, or a cascade as one line: the library's main interface, which the command line uses too.
 * Each method checks its input and turns it into frames before anything is sent, and leaves the rest to the `Session`.
 * The newest call owns its digits: it ends any older scroll or stream there, but no alert.
 */
export class Display {
  readonly part: Part;
  /** How many characters fit. */
  readonly cells: number;
  /** The characters run top to bottom. */
  readonly vertical: boolean;
  /** Aborts when the `signal` option does, when another program takes the display, or on `close`. */
  readonly signal: AbortSignal;
  /** @internal */
  readonly line: CellLine;
  /** @internal */
  readonly session: Session;

  /** @internal */
  constructor(
    /** @internal */
    readonly setup: Setup,
    private readonly font: Font,
    options: DisplayOptions,
  ) {
    this.line = new CellLine(setup, options);
    this.session = new Session(setup, this.line, options);
    this.part = setup.part;
    this.cells = this.line.cells;
    this.vertical = this.line.vertical;
    this.signal = this.session.signal;
  }

  /** Shows text. It ends a sleep or a lamp test, unless another program asked for that while this one was running. */
  async write(text: string | number, given: WriteOptions = {}): Promise<void> {
    const options = this.checked(given);
    const animation = layOutWrite(asText(text), options, this.textIn(roomAt(this, options)));
    const content = contentOf(animation, options);
    // The last two frames of long text are a pause on its end, and its beginning again.
    const { frames } = animation;
    if (frames > 1) this.noteShortAlert(options, passMs(animation) - animation.duration(frames - 2));
    await this.play(content, options);
  }

  /** Scrolls text in at one edge and out at the other. */
  async scroll(text: string | number, given: ScrollOptions = {}): Promise<void> {
    const options = this.checked(given);
    const room = roomAt(this, options);
    const { glyphs, notes } = this.font.render(asText(text), options);
    notes.forEach(this.session.note);
    const animation = layOutScroll(glyphs, room, options);
    const content = contentOf(animation, options, options.loop, false);
    // The last character has been seen once it has come in. It need not also have crossed the display.
    this.noteShortAlert(options, passMs(animation) - (1000 * room.cells) / speedOf(options));
    await this.play(content, options);
  }

  /** Shows each line until the next comes, or for `each` seconds. The last one stays. */
  async stream(lines: Feed<string | number>, given: StreamOptions = {}): Promise<void> {
    const options = this.checked(given);
    const room = roomAt(this, options);
    const play = textFeed(lines, options, this.textIn(room));
    await this.play({ cells: room.cells, ms: Infinity, alertMs: alertMsOf(options), play }, options);
  }

  /** Shows a glyph file or a picture, and plays it if it has several frames. */
  async draw(file: string, given: DrawOptions = {}): Promise<void> {
    const options = this.checked(given);
    if (typeof file !== 'string') throw inputError('The file to draw is not a string.', 'Give its path.');
    // The call takes its place in line while the file is still being read, so that a later call cannot overtake it.
    await this.play(this.readPicture(file, options), options);
  }

  /** Shows glyphs, each five rows from 0 to 31. The cells after them go blank, unless `at` is given without `width`. */
  async show(frame: Frame, given: Region & Showing = {}): Promise<void> {
    const options = this.checked(given);
    const isGlyph = (glyph: unknown): boolean => Array.isArray(glyph) || glyph instanceof Uint8Array;
    if (!Array.isArray(frame) || !Array.from(frame).every(isGlyph))
      throw inputError('The frame is not a list of glyphs.', 'A glyph is five numbers from 0 to 31.');
    checkFrame(frame);
    const { cells } = roomAt(this, options);
    if (frame.length > cells) throw inputError(`The frame has ${frame.length} cells, and there is room for ${cells}.`);
    await this.play(contentOf(still(fillsRoom(options) ? align(frame, cells) : frame), options), options);
  }

  /** Shows a level bar. Given an iterable of percentages, it follows them at one brightness, and the newest wins. */
  async bar(percent: number | Feed<number>, given: Region & Showing & StaleOptions & TextOptions = {}): Promise<void> {
    const options = this.checked(given);
    const room = roomAt(this, options);
    if (typeof percent === 'number' || typeof percent === 'string')
      return this.play(contentOf(still(barFrame(percentage('percentage', percent), room)), options), options);
    const play = barFeed(percent, options, this.textIn(room));
    const peak = barFrame(100, room);
    await this.play({ cells: room.cells, ms: Infinity, alertMs: alertMsOf(options), peak, play }, options);
  }

  /** Sends words: one list for every addressed display, or a list each. Refuses what the part must not get, unless forced. */
  async raw(
    words: readonly number[] | readonly (readonly number[])[],
    given: { readonly force?: boolean | undefined } & Pick<Showing, 'signal'> = {},
  ): Promise<void> {
    const { force, signal } = this.checked(given);
    const batches = rawBatches(wordLists(words), this.line.displays);
    await this.session.use(async (driver) => {
      if (!force) checkRaw(batches, driver.chips);
      for (const piece of piecesOf(batches, this.setup.clockRate)) {
        await driver.sendRaw([piece]);
        await new Promise(setImmediate);
        if (this.signal.aborted || signal?.aborted) return;
      }
    }, signal);
  }

  /** Blanks a region, or the whole display, which also ends a lamp test. */
  async clear(given: Region & Pick<Showing, 'signal'> = {}): Promise<void> {
    const region = this.checked(given);
    await this.session.clear(region, roomAt(this, region).cells);
  }

  /** Picks the nearest of the seven levels. 0 is the same as `sleep`. */
  async setBrightness(percent: number): Promise<void> {
    const wanted = percentage('brightness', ['number', 'string'].includes(typeof percent) ? percent : typeof percent);
    return wanted === 0 ? this.sleep() : this.session.setMode('on', nearestLevel(wanted));
  }

  /** Powers the display down. It keeps its picture. */
  sleep(): Promise<void> {
    return this.session.setMode('power-down');
  }

  /** Ends a power-down or a lamp test, at the remembered brightness. */
  wake(): Promise<void> {
    return this.session.setMode('on');
  }

  lampTest(on = true): Promise<void> {
    return this.session.setMode(on ? 'lamp-test' : 'on');
  }

  /** Makes the display blank, at 100 %. It pulses RST if that is wired and every display is addressed, and else uses words. */
  reset(): Promise<void> {
    const { displays } = this.line;
    const byPin = this.setup.rst !== undefined && displays.length === this.setup.displays;
    return this.use((driver) => driver.reset(byPin ? 'pin' : displays));
  }

  /** What each display was last told to show; on the emulator, what its model holds. Empty before a lazy display opens. */
  state(): DisplayState[] {
    return this.session.registers().map((registers) => new Chip(this.part, registers).state());
  }

  /** The mounted displays as a person would see them, for `renderSnapshot`. */
  scene(): Scene {
    return sceneOf(this.line.mounting, this.session.registers());
  }

  /** Stops any scroll, stream or alert, and releases the device. The picture stays. */
  close(): Promise<void> {
    return this.session.close();
  }

  /** @internal Runs a step on the driver, after all earlier calls, while no other program uses the display. */
  async use<T>(step: (driver: Driver) => Promise<T> | T): Promise<T> {
    let result: T | undefined;
    await this.session.use(async (driver) => void (result = await step(driver)));
    return result as T;
  }

  private checked<T extends object>(options: T): T {
    const { onNote, textDefaults } = this.session.options;
    return { ...textDefaults, ...checkOptions(options, onNote ? this.session.note : warnOfOption) };
  }

  private textIn(room: Shape): TextContext {
    return { font: this.font, room, onNote: this.session.note };
  }

  private noteShortAlert(options: Showing, neededMs: number): void {
    if (options.for === 'once' || (alertMsOf(options) ?? Infinity) >= neededMs) return;
    this.session.note(
      `The alert ends before its last character appears, which takes ${Math.ceil(neededMs / 100) / 10} s. --for once shows all of it.`,
    );
  }

  private async readPicture(file: string, options: DrawOptions): Promise<Content> {
    const [{ readPicture }, { layOutPicture }] = await Promise.all([
      import('../formats/glyphs/index.js'),
      import('../graphics/picture.js'),
    ]);
    const picture = await readPicture(file, { onNote: this.session.note, ...options });
    const animation = layOutPicture(picture, roomAt(this, options), {
      fit: options.fit,
      fps: options.fps === undefined ? undefined : numberIn('frame rate', options.fps, { min: 0.01, max: 1000 }),
      align: options.align ?? (fillsRoom(options) ? 'left' : undefined),
      speed: speedOf(options),
    });
    return contentOf(animation, options, options.loop);
  }

  private async play(pending: Content | Promise<Content>, options: Region & Showing): Promise<void> {
    const { session } = this;
    const requestFor = (content: Content): CallRequest =>
      session.requestFor(options, 'play' in content ? content.cells : content.length, options.for !== undefined);
    let job: Job | undefined;
    const start = async (call: Call): Promise<void> => {
      const content = await pending;
      if ('play' in content) job = await AnimationJob.start(session, call, content, options);
      else await session.paint(call, content, options.at);
    };
    const request = Promise.resolve(pending).then(requestFor);
    await Promise.all([request, session.call(request, start, options.signal).then(() => job?.done)]);
  }
}

/** The argument of `raw` as lists of words. A Buffer counts as one list. */
function wordLists(words: unknown): readonly (readonly number[])[] {
  const isWords = (list: unknown): list is readonly number[] =>
    (Array.isArray(list) || list instanceof Uint8Array) && Array.from(list).every((word) => typeof word === 'number');
  const lists: unknown = isWords(words) ? [words] : words;
  if (Array.isArray(lists) && lists.every(isWords)) return lists.map((list) => Array.from(list));
  throw inputError('The words are not a list of numbers.', 'Give one list, or a list for each display.');
}
