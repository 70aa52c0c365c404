import { isRecord } from '../../base/files.js';
import { range } from '../../base/lists.js';
import type { Setup } from '../../transports/kind.js';
import { loadPinOf } from '../../transports/pins.js';

/** Part of a wiring's signature, so that programs that cannot understand each other take turns. */
const MESSAGE_VERSION = 1;

/** What a program needs of a bus. Digits count through the displays in wiring order. */
export interface Need {
  /** It draws on these, and nobody else may. */
  readonly digits?: readonly number[];
  /** Its alerts lie over these. */
  readonly over?: readonly number[];
  /** It sends words of its own, so nobody else may send any. */
  readonly alone?: boolean;
}

export interface Reach extends Required<Need> {
  /** Only programs that agree on this can serve each other. */
  readonly wiring: string;
}

/** A display is known by its wiring, so it has one name whether it is driven alone or in a cascade. */
export function displayKey(setup: Setup, display: number): string {
  const pin = loadPinOf(setup, display);
  const own = setup.kind.memoryKey?.(setup, display);
  if (own !== undefined || pin === undefined) return own ?? `display ${display}`;
  return setup.decoderLines > 0 ? `load ${pin} output ${display}` : `load ${pin}`;
}

export function wiringOf(setup: Setup): string {
  const keys = range(setup.displays).map((display) => displayKey(setup, display));
  return [MESSAGE_VERSION, setup.part.family, keys, setup.data, setup.clock, setup.decoder].join('/');
}

export const noReach = (setup: Setup): Reach => ({ wiring: wiringOf(setup), digits: [], over: [], alone: false });

/** The same object if it already meets the need. */
export function widened(reach: Reach, { digits = [], over = [], alone = false }: Need): Reach {
  const union = (a: readonly number[], b: readonly number[]): number[] => [...new Set([...a, ...b])];
  const wider = { ...reach, digits: union(reach.digits, digits), over: union(reach.over, over), alone };
  const same = wider.digits.length === reach.digits.length && wider.over.length === reach.over.length;
  return same && alone === reach.alone ? reach : wider;
}

export function readReach(value: unknown): Reach | undefined {
  const { wiring, digits, over, alone } = isRecord(value) ? value : {};
  if (typeof wiring !== 'string' || !Array.isArray(digits) || !Array.isArray(over)) return undefined;
  return { wiring, digits: digits.map(Number), over: over.map(Number), alone: alone === true };
}

/** Why two programs cannot run side by side, if they cannot. One with no reach shares nothing. */
export function clashOf(
  earlier: Reach | undefined,
  later: Reach | undefined,
  takes: boolean,
): 'whole' | 'wiring' | 'digits' | undefined {
  if (!earlier || !later || earlier.alone || later.alone) return 'whole';
  if (earlier.wiring !== later.wiring) return 'wiring';
  const used = takes ? [...earlier.digits, ...earlier.over] : earlier.digits;
  return used.some((digit) => later.digits.includes(digit)) ? 'digits' : undefined;
}
