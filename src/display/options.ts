import type { LineOptions } from '../driver/line.js';
import type { Font } from '../font/font.js';
import type { ConnectionOptions } from '../sharing/state/location.js';
import type { WiringOptions } from '../transports/setup.js';

export interface DisplayOptions extends WiringOptions, LineOptions, ConnectionOptions {
  /** A percentage that replaces the remembered one. */
  readonly brightness?: number | undefined;
  /** Font files to lay over the built-in font, or the result of `loadFont`. */
  readonly font?: readonly string[] | Font | undefined;
  /** Claim only the digits that are drawn on, not the whole line, so that other programs can use the rest. */
  readonly shared?: boolean | undefined;
  /** As `shared`, and open the device only when something is first sent. */
  readonly lazy?: boolean | undefined;
  /** Hears each thing that a user should know, once: a dimmed picture, a missing glyph, a lost bridge. */
  readonly onNote?: ((note: string) => void) | undefined;
}
