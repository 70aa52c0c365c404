// The library's `bridgeInfo` and `flashBridge`. Each takes scd's lock on the port before it opens it.

import { oneOf } from '../base/wording.js';
import { withLock } from '../sharing/state/location.js';
import type { LockOptions } from '../sharing/lock/lock.js';
import { readBridgeInfo } from '../transports/bridge/driver.js';
import { flash, TARGETS, targetsFor, type Target } from '../transports/bridge/flash.js';
import type { BridgeInfo } from '../transports/bridge/identity.js';
import { boardOnPort, locatePort } from '../transports/bridge/ports.js';
import { DEFAULT_WAIT_SECONDS } from '../sharing/lock/waiting.js';

export const BOARDS = Object.keys(TARGETS) as Target[];

export interface BridgeOptions extends LockOptions {
  /** Defaults to "auto". */
  readonly port?: string | undefined;
  /** Called with a message when it has to wait for the port. */
  readonly onNote?: ((note: string) => void) | undefined;
}

export interface FlashOptions extends BridgeOptions {
  /** If it is not given, each bootloader that the port's board may have is tried. */
  readonly board?: Target | undefined;
  /** Called with avrdude's output as it comes. */
  readonly onProgress?: ((text: string) => void) | undefined;
}

async function withPort<T>(options: BridgeOptions, action: (port: string, wait: number) => Promise<T>): Promise<T> {
  const location = await locatePort(options.port ?? 'auto');
  return withLock(location, options, () => action(location.address, options.wait ?? DEFAULT_WAIT_SECONDS));
}

/** Asks a bridge for its firmware version, limits and pins. The display does not change. */
export const bridgeInfo = (options: BridgeOptions = {}): Promise<BridgeInfo> =>
  withPort(options, (port, wait) => readBridgeInfo(port, { ...options, wait }));

/** Writes the shipped firmware to an Uno, Nano or Mega with avrdude. Returns the port that it used. */
export async function flashBridge(options: FlashOptions = {}): Promise<string> {
  const named = options.board && [oneOf('board', options.board, BOARDS)];
  return withPort(options, async (port, wait) =>
    flash(port, named ?? targetsFor(await boardOnPort(port)), { ...options, wait }),
  );
}
