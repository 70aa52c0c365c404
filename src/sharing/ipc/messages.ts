// What a program can ask of the holder, whether that is another program or itself.
// The keys are the same in every release, so that programs of different releases can serve each other.

import type { ErrorKind } from '../../base/errors.js';
import { isRecord } from '../../base/files.js';
import { MODES, type Mode, type Patches, type Registers } from '../../chip/chip.js';
import { FULL_ROW, ROWS } from '../../chip/glyph.js';
import { LEVELS } from '../../chip/instructions.js';
import type { KnownState } from '../../driver/driver.js';
import type { Setup } from '../../transports/kind.js';
import type { Batch } from '../../transports/transport.js';

export const MAX_ALERT_SECONDS = 86_400;

/** An alert, a blink or a live bar: a series of frames that the holder must keep track of until it is ended. */
export interface Effect {
  /** Unique among the effects of one program. */
  readonly id: number;
  /** For an alert, how long it covers the picture. */
  readonly ms?: number | undefined;
  /** The most dots that it may light. If they pass the LED limit, the brightness is lowered for the whole effect. */
  readonly peak?: Patches | undefined;
}

export interface Paint {
  readonly do: 'paint';
  readonly rows: Patches;
  readonly mode?: Mode | undefined;
  readonly level?: number | undefined;
  /** The effect that this frame belongs to. */
  readonly act?: Effect | undefined;
}

/** Every change is safe to repeat, so a guest that gets no answer sends it to the next holder. */
export type Change = (
  | Paint
  | {
      readonly do: 'set';
      readonly displays: readonly number[];
      readonly mode: Mode;
      readonly level?: number | undefined;
    }
  | { readonly do: 'clear'; readonly displays: readonly number[]; readonly level?: number | undefined }
  | { readonly do: 'end'; readonly id: number }
  | { readonly do: 'refresh' }
  /** Changes nothing. If `after` is the holder's present revision, the answer waits a moment for the next. */
  | { readonly do: 'look'; readonly after?: number | undefined }
) & {
  /** On a program's first change: its saved brightness, or null if its settings have none. */
  readonly defaultLevel?: number | null | undefined;
};

export interface View {
  /** What the displays hold now. */
  readonly registers: readonly Registers[];
  /** Each display's mode beneath any alert. */
  readonly modes: readonly Mode[];
}

export interface Reply extends View {
  /** The words that the change caused, with one list for each time that the driver sent any. */
  readonly sent: readonly (readonly Batch[])[];
  readonly notes: readonly string[];
  /** For `look`: what the displays were last sent, and a number that grows whenever that changes. */
  readonly known?: readonly KnownState[];
  readonly revision?: number;
  readonly error?: { readonly kind: ErrorKind; readonly message: string; readonly fix?: string | undefined };
}

export const isBelow = (value: unknown, limit: number): value is number =>
  typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < limit;
export const isLevel = (value: unknown): value is number => LEVELS.some((level) => level === value);
export const isLevelOrNull = (value: unknown): value is number | null => value === null || isLevel(value);
export const isMode = (value: unknown): value is Mode => MODES.some((mode) => mode === value);

const isListOf = (value: unknown, length: number, isItem: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.length === length && value.every((item) => item === null || isItem(item));

export const isRam = (value: unknown, { part }: Setup): value is Registers['rows'] =>
  isListOf(value, part.digits * ROWS, (row) => isBelow(row, FULL_ROW + 1));

export const isPatches = (value: unknown, setup: Setup): value is Patches =>
  isListOf(value, setup.displays, (patch) => isRam(patch, setup));

const isId = (value: unknown): boolean => isBelow(value, Number.MAX_SAFE_INTEGER);

const isEffect = (effect: unknown, setup: Setup): boolean =>
  isRecord(effect) &&
  isId(effect.id) &&
  (effect.ms === undefined || isBelow(effect.ms, MAX_ALERT_SECONDS * 1000 + 1)) &&
  (effect.peak === undefined || isPatches(effect.peak, setup));

/** Checks what another process has sent. */
export function isChange(value: unknown, setup: Setup): value is Change {
  if (!isRecord(value) || !isLevelOrNull(value.defaultLevel ?? null)) return false;
  const { displays, mode, level, act } = value;
  if ((level !== undefined && !isLevel(level)) || (mode !== undefined && !isMode(mode))) return false;
  const addressed = Array.isArray(displays) && displays.every((display) => isBelow(display, setup.displays));
  switch (value.do) {
    case 'paint':
      return isPatches(value.rows, setup) && (act === undefined || isEffect(act, setup));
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
