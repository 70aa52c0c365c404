import { Chip, type DisplayState } from '../chip/chip.js';
import { Font } from '../font/font.js';
import { sceneOf, type Scene } from '../graphics/scene.js';
import { resolveSetup } from '../transports/setup.js';
import { recall } from '../sharing/recall.js';
import { Display } from './display.js';
import { CellLine } from '../driver/line.js';
import type { DisplayOptions } from './options.js';

async function fontOf({ font = [], onNote }: DisplayOptions): Promise<Font> {
  if (font instanceof Font) return font;
  return font.length === 0 ? new Font() : (await import('../formats/glyphs/index.js')).loadFont(font, { onNote });
}

/** Checks the options, waits for the display's lock and opens its transport. With no hardware named, that is the emulator. */
export async function openDisplay(options: DisplayOptions = {}): Promise<Display> {
  const display = new Display(resolveSetup(options), await fontOf(options), options);
  const { session, cells } = display;
  if (!options.lazy) await session.with(session.needOf({}, options.shared ? 0 : cells), () => undefined);
  return display;
}

export interface DisplayStatus {
  /** What each display was last told to show. The part cannot be read, so it may show something else. */
  readonly displays: (DisplayState & {
    /** The level that was asked for, if one was. */ readonly asked: number | null;
  })[];
  readonly scene: Scene;
  /** The program that has the device now. */
  readonly holder: string | null;
  /** The programs that share the display with it, or wait for it. */
  readonly others: string[];
}

/** What a display was last told, from the program that has it or from memory. Opens no device, and does not wait for its lock. */
export async function readStatus(options: DisplayOptions = {}): Promise<DisplayStatus> {
  const setup = resolveSetup(options);
  const { mounting } = new CellLine(setup, options);
  const { known, writers } = await recall(setup, options);
  return {
    displays: known.map((knowledge) => ({ ...new Chip(setup.part, knowledge).state(), asked: knowledge.asked })),
    scene: sceneOf(mounting, known),
    holder: writers[0] ?? null,
    others: writers.slice(1),
  };
}
