import { inputError, ScdError } from '../base/errors.js';
import { range, sum } from '../base/lists.js';
import { numberIn, percentage } from '../base/numbers.js';
import { Chip, type DisplayState } from '../chip/chip.js';
import { nearestLevel } from '../chip/instructions.js';
import type { Part } from '../chip/parts.js';
import type { Driver } from '../driver/driver.js';
import { CellLine } from '../driver/line.js';
import { checkRaw, piecesOf, rawBatches } from '../driver/raw.js';
import type { Font } from '../font/font.js';
import { align, barFrame, checkFrame, still, type Animation, type Frame } from '../graphics/frame.js';
import { sceneOf, type Scene } from '../graphics/scene.js';
import { fillsRoom, layOutScroll, layOutText, roomAt, speedOf } from '../playback/layout.js';
import type { DrawOptions, Region, ScrollOptions, Showing, StreamOptions, WriteOptions } from '../playback/options.js';
import { playEach, playNewest, type Feed } from '../playback/stream.js';
import type { Setup } from '../transports/kind.js';
import { perform, type Performance } from './perform.js';
import type { DisplayOptions } from './options.js';
import { Session } from './session.js';

const EACH_BOUNDS = { min: 0, max: 86_400 };

/** One display, or a cascade as one line. Every method checks its input before it sends anything. */
export class Display {
  readonly part: Part;
  /** How many characters fit. */
  readonly cells: number;
  /** The characters run top to bottom. */
  readonly vertical: boolean;
  /** Aborts when the `signal` option does, when another writer takes the display, or on `close`. */
  readonly signal: AbortSignal;
  /** @internal */
  readonly line: CellLine;
  /** @internal */
  readonly session: Session;

  private readonly performances = new Set<Promise<void>>();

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
  async write(text: string, options: WriteOptions = {}): Promise<void> {
    await this.play(this.layOut(text, options), options);
  }

  /** Scrolls text in at one edge and out at the other. */
  async scroll(text: string, options: ScrollOptions = {}): Promise<void> {
    const animation = layOutScroll(this.glyphs(text, options), roomAt(this, options), options);
    await this.play(animation, options, { loop: options.loop, rests: false });
  }

  /** Shows each line until the next comes, or for `each` seconds, and the last one for good. */
  async stream(lines: Feed<string>, options: StreamOptions = {}): Promise<void> {
    // A shorter line must wipe the end of a longer one.
    const covering = { ...options, align: options.align ?? 'left' };
    const cells = this.layOut('', covering).frame(0).length;
    const layOut = (line: string): Animation => this.layOutStreamed(line, covering);
    const { each } = options;
    const ms = each === undefined ? undefined : 1000 * numberIn('number of seconds for --each', each, EACH_BOUNDS);
    await this.perform({
      ...options,
      cells,
      lasts: Infinity,
      play: (player, signal) =>
        ms === undefined ? playNewest(player, lines, layOut, signal) : playEach(player, lines, layOut, ms, signal),
    });
  }

  /** Shows a glyph file or a picture, and plays it if it has several frames. */
  async draw(file: string, options: DrawOptions = {}): Promise<void> {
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
    await this.play(animation, options, { loop: options.loop, rests: true });
  }

  /** Shows glyphs, each five rows from 0 to 31. The cells after them go blank, unless `at` is given without `width`. */
  async show(frame: Frame, options: Region & Showing = {}): Promise<void> {
    checkFrame(frame);
    const { cells } = roomAt(this, options);
    if (frame.length > cells) throw inputError(`The frame has ${frame.length} cells, and there is room for ${cells}.`);
    await this.play(still(fillsRoom(options) ? align(frame, cells) : frame), options);
  }

  /** A level bar. Given many percentages, it follows them at one brightness, and the newest wins. */
  async bar(percent: number | Feed<number>, options: Region & Showing = {}): Promise<void> {
    const room = roomAt(this, options);
    const layOut = (value: number | string): Animation => still(barFrame(percentage('percentage', value), room));
    if (typeof percent !== 'object') return this.play(layOut(percent), options);
    await this.perform({
      ...options,
      cells: room.cells,
      lasts: Infinity,
      peak: barFrame(100, room),
      play: (player, signal) => playNewest(player, percent, layOut, signal),
    });
  }

  /** Sends words: one list for every addressed display, or a list each. Refuses what the part must not get, unless forced. */
  async raw(
    words: readonly number[] | readonly (readonly number[])[],
    { force }: { readonly force?: boolean | undefined } = {},
  ): Promise<void> {
    const lists = words.every((word) => typeof word === 'number') ? [words] : words;
    const batches = rawBatches(lists, this.line.displays);
    await this.use(async (driver) => {
      if (!force) checkRaw(batches, driver.chips);
      for (const piece of piecesOf(batches, this.setup.clockRate)) {
        await driver.sendRaw([piece]);
        await new Promise(setImmediate);
        if (this.signal.aborted) return;
      }
    });
  }

  /** Blanks a region, or the whole display, which also ends a lamp test. */
  async clear(region: Region = {}): Promise<void> {
    await this.session.clear(region, roomAt(this, region).cells);
  }

  /** Picks the nearest of the seven levels. 0 is `sleep`. */
  async setBrightness(percent: number): Promise<void> {
    return percentage('brightness', percent) === 0 ? this.sleep() : this.session.setMode('on', nearestLevel(percent));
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

  /** Blank, at 100 %. Pulses RST if it is wired and every display is addressed; otherwise uses words. */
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

  /** Stops any scroll, stream or alert, and lets go of the device. The picture stays. */
  async close(): Promise<void> {
    this.session.stop();
    await Promise.allSettled(this.performances);
    await this.session.close();
  }

  /** @internal Runs a step on the driver, after all earlier ones, with the display to itself. */
  use<T>(step: (driver: Driver) => Promise<T> | T): Promise<T> {
    return this.session.use(step);
  }

  private glyphs(text: string, options: WriteOptions): Frame {
    const { glyphs, notes } = this.font.render(text, options);
    notes.forEach(this.session.note);
    return glyphs;
  }

  private layOut(text: string, options: WriteOptions): Animation {
    return layOutText(this.glyphs(text, options), roomAt(this, options), options, this.session.note);
  }

  /** One line's bad markup is no reason to end a stream. */
  private layOutStreamed(line: string, options: WriteOptions): Animation {
    try {
      return this.layOut(line, options);
    } catch (error) {
      if (!options.markup || options.strict || !(error instanceof ScdError)) throw error;
      this.session.note(error.message);
      return this.layOut(line, { ...options, markup: false });
    }
  }

  /** An alert's animation goes round until its time is up. */
  private play(
    animation: Animation,
    options: Region & Showing,
    { loop = false, rests = true }: { readonly loop?: boolean | undefined; readonly rests?: boolean } = {},
  ): Promise<void> {
    const [moves, alert] = [animation.frames > 1, options.for !== undefined];
    if (!moves && !loop && !alert && !options.blink) return this.session.paint(animation.frame(0), options);
    return this.perform({
      ...options,
      cells: animation.frame(0).length,
      lasts: loop ? Infinity : sum(range(animation.frames - 1).map((index) => animation.duration(index))),
      rests,
      play: (player, signal) => player.play(animation, signal, () => loop || (alert && moves)),
    });
  }

  private perform(performance: Performance): Promise<void> {
    const running = perform(this.session, performance).finally(() => this.performances.delete(running));
    this.performances.add(running);
    return running;
  }
}
