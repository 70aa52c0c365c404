import type { Registers } from '../chip/chip.js';
import type { Glyph } from '../chip/glyph.js';
import { FULL, SAFE } from '../chip/instructions.js';
import type { Colour } from '../chip/parts.js';
import type { Mounting } from './mounting.js';

export type Rgb = readonly [number, number, number];

/** The mounted displays as a person would see them. */
export interface Scene {
  /** In reading order. `brightness` is in percent. */
  readonly cells: readonly { readonly glyph: Glyph; readonly brightness: number }[];
  readonly cellsPerDisplay: number;
  readonly vertical: boolean;
  readonly colour: Rgb;
  /** The horizontal distance between dots, divided by the vertical one. */
  readonly dotAspect: number;
}

// Estimated from each colour's dominant wavelength.
const LED_COLOURS: Readonly<Record<Colour, Rgb>> = {
  red: [255, 16, 24],
  yellow: [255, 196, 0],
  'high-efficiency red': [255, 64, 16],
  green: [128, 240, 16],
  'high-efficiency green': [168, 255, 16],
};

export function sceneOf(mounting: Mounting, displays: readonly Registers[]): Scene {
  const { part, vertical, rotate } = mounting;
  const cells = mounting.inReadingOrder(displays).flatMap((display) => {
    const brightness = display.mode === 'lamp-test' ? SAFE : (display.brightness ?? FULL);
    return mounting.shining(display).map((glyph) => ({ glyph, brightness }));
  });
  const dotAspect = rotate % 180 === 0 ? part.dotAspect : 1 / part.dotAspect;
  return { cells, cellsPerDisplay: part.digits, vertical, colour: LED_COLOURS[part.colour], dotAspect };
}

/** How bright a level looks, from 0 to 1: the eye is far from linear. */
export const perceived = (brightness: number): number => (brightness / FULL) ** 0.4;
