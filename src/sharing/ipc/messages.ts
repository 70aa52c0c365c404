// What a program may ask of whoever has the device, itself or another.

import { isRecord } from '../../base/files.js';
import { MODES, type Mode, type Patches, type Registers } from '../../chip/chip.js';
import { FULL_ROW, ROWS } from '../../chip/glyph.js';
import { LEVELS } from '../../chip/instructions.js';
import type { ErrorKind } from '../../base/errors.js';
import type { KnownState } from '../../driver/driver.js';
import type { Setup } from '../../transports/kind.js';
import type { Batch } from '../../transports/transport.js';

export const MAX_ALERT_SECONDS = 86_400;

/** Frames that belong together until they are ended. */
export interface Act {
  /** Among its program's. */
  readonly id: number;
  /** It is an alert, and lies over the rest for this long. */
  readonly ms?: number | undefined;
  /** The most that it may light. If that passes the LED limit, the level stays lowered until its end. */
  readonly peak?: Patches | undefined;
}

export interface Painting {
  readonly do: 'paint';
  readonly rows: Patches;
  readonly mode?: Mode | undefined;
  readonly level?: number | undefined;
  readonly act?: Act | undefined;
}

export type Change =
  | Painting
  | {
      readonly do: 'set';
      readonly displays: readonly number[];
      readonly mode: Mode;
      readonly level?: number | undefined;
    }
  | { readonly do: 'clear'; readonly displays: readonly number[]; readonly level?: number | undefined }
  | { readonly do: 'end'; readonly id: number }
  | { readonly do: 'refresh' }
  | { readonly do: 'look' };

export interface View {
  /** What the displays hold now. */
  readonly registers: readonly Registers[];
  /** Each one's mode beneath any alert. */
  readonly modes: readonly Mode[];
}

export interface Reply extends View {
  /** The words that the change sent, one list for each time that it sent any. */
  readonly sent: readonly (readonly Batch[])[];
  readonly notes: readonly string[];
  /** For `look`: what they were told. */
  readonly known?: readonly KnownState[];
  readonly error?: { readonly kind: ErrorKind; readonly message: string; readonly fix?: string | undefined };
}

export const isBelow = (value: unknown, limit: number): value is number =>
  typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < limit;
export const isLevel = (value: unknown): value is number => LEVELS.some((level) => level === value);
export const isMode = (value: unknown): value is Mode => MODES.some((mode) => mode === value);

const isListOf = (value: unknown, length: number, isItem: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.length === length && value.every((item) => item === null || isItem(item));

export const isRam = (value: unknown, { part }: Setup): value is Registers['rows'] =>
  isListOf(value, part.digits * ROWS, (row) => isBelow(row, FULL_ROW + 1));

export const isPatches = (value: unknown, setup: Setup): value is Patches =>
  isListOf(value, setup.displays, (patch) => isRam(patch, setup));

const isId = (value: unknown): boolean => isBelow(value, Number.MAX_SAFE_INTEGER);

const isAct = (act: unknown, setup: Setup): boolean =>
  isRecord(act) &&
  isId(act.id) &&
  (act.ms === undefined || isBelow(act.ms, MAX_ALERT_SECONDS * 1000 + 1)) &&
  (act.peak === undefined || isPatches(act.peak, setup));

/** Checks what another process has sent. */
export function isChange(value: unknown, setup: Setup): value is Change {
  if (!isRecord(value)) return false;
  const { displays, mode, level, act } = value;
  if ((level !== undefined && !isLevel(level)) || (mode !== undefined && !isMode(mode))) return false;
  const addressed = Array.isArray(displays) && displays.every((display) => isBelow(display, setup.displays));
  switch (value.do) {
    case 'paint':
      return isPatches(value.rows, setup) && (act === undefined || isAct(act, setup));
    case 'set':
      return addressed && mode !== undefined;
    case 'clear':
      return addressed;
    case 'end':
      return isId(value.id);
    default:
      return value.do === 'refresh' || value.do === 'look';
  }
}
