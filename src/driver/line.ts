import { inputError } from '../base/errors.js';
import { range, repeat } from '../base/lists.js';
import { numberIn } from '../base/numbers.js';
import type { Patch, Patches } from '../chip/chip.js';
import type { Glyph } from '../chip/glyph.js';
import type { Shape } from '../graphics/frame.js';
import { Mounting, ROTATIONS, type Rotation } from '../graphics/mounting.js';
import type { Setup } from '../transports/kind.js';

export interface LineOptions {
  /** How each display is mounted, clockwise. */
  readonly rotate?: Rotation | undefined;
  /** The cascade is wired right to left, or bottom to top. */
  readonly reverse?: boolean | undefined;
  /** Address one display of a cascade, from 0. */
  readonly display?: number | undefined;
}

/**
 * Presents the addressed displays of a cascade as one line of character cells in reading order. A Display owns one, and
 * uses it to turn cells into each part's digits and rows, allowing for `rotate` and `reverse`.
 */
export class CellLine implements Shape {
  readonly mounting: Mounting;
  /** The numbers of the addressed displays, in the order in which they are wired. */
  readonly displays: readonly number[];
  readonly cells: number;
  readonly vertical: boolean;
  private readonly wired: number;

  constructor(setup: Setup, { rotate = 0, reverse, display }: LineOptions) {
    if (!ROTATIONS.includes(rotate))
      throw inputError(`A display cannot be turned by ${rotate}.`, 'Use 0, 90, 180 or 270.');
    this.mounting = new Mounting(setup.part, rotate, reverse);
    this.displays =
      display === undefined
        ? range(setup.displays)
        : [numberIn('display', display, { min: 0, max: setup.displays - 1, whole: true })];
    this.wired = setup.displays;
    this.cells = this.displays.length * setup.part.digits;
    this.vertical = this.mounting.vertical;
  }

  /** The rows of each display's RAM that a frame sets if it starts at cell `at`. A display that is not addressed gets null. */
  patches(frame: readonly (Glyph | undefined)[], at: number): Patches {
    const { digits } = this.mounting.part;
    const patches: (Patch | null)[] = repeat(null, this.wired);
    this.mounting.inReadingOrder(this.displays).forEach((display, place) => {
      patches[display] = this.mounting.toPatch(range(digits).map((cell) => frame[place * digits + cell - at]));
    });
    return patches;
  }

  /** The digits that show some cells. Digits are numbered through the whole cascade, from display 0's digit 0. */
  digits(at = 0, cells = this.cells): number[] {
    const { digits } = this.mounting.part;
    const inOrder = this.mounting
      .inReadingOrder(this.displays)
      .flatMap((display) => this.mounting.inDigitOrder(range(digits)).map((digit) => display * digits + digit));
    return inOrder.slice(at, at + cells);
  }
}
