import { oneOf } from '../base/wording.js';
import { withLock } from '../sharing/state/location.js';
import { DEFAULT_WAIT_SECONDS, type LockOptions } from '../sharing/lock/lock.js';
import { greetBridge } from '../transports/bridge/driver.js';
import { flash, TARGETS, targetsFor, type Target } from '../transports/bridge/flash.js';
import type { BridgeInfo } from '../transports/bridge/identity.js';
import { boardOnPort, locatePort } from '../transports/bridge/ports.js';

export const BOARDS = Object.keys(TARGETS) as Target[];

export interface BridgeOptions extends LockOptions {
  /** Defaults to "auto". */
  readonly port?: string | undefined;
  /** Hears what it is waiting for. */
  readonly onNote?: ((note: string) => void) | undefined;
}

export interface FlashOptions extends BridgeOptions {
  /** Without it, each bootloader that the port's board may have is tried. */
  readonly board?: Target | undefined;
  /** Gets avrdude's output as it comes. */
  readonly onProgress?: ((text: string) => void) | undefined;
}

async function withPort<O extends BridgeOptions, T>(
  options: O,
  action: (port: string, options: O) => Promise<T>,
): Promise<T> {
  const location = await locatePort(options.port ?? 'auto');
  return withLock(location, options, () =>
    action(location.address, { ...options, wait: options.wait ?? DEFAULT_WAIT_SECONDS }),
  );
}

/** What a bridge says of itself. The display does not change. */
export const bridgeInfo = (options: BridgeOptions = {}): Promise<BridgeInfo> => withPort(options, greetBridge);

/** Writes the shipped firmware to an Uno, Nano or Mega with avrdude. Gives the port that it used. */
export async function flashBridge(options: FlashOptions = {}): Promise<string> {
  const named = options.board && [oneOf('board', options.board, BOARDS)];
  return withPort(options, async (port, patient) => flash(port, named ?? targetsFor(await boardOnPort(port)), patient));
}
