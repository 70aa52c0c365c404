import { closeSync, constants, existsSync, lstatSync, openSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { os } from '../../base/accounts.js';
import { attempt, deviceError, errorCode, explained, succeeds, type ScdError } from '../../base/errors.js';
import { fileError, isRecord, mayWrite, readOwnJson, removeFile, replaceFile } from '../../base/files.js';
import { range, repeat } from '../../base/lists.js';
import { ROWS } from '../../chip/glyph.js';
import type { KnownState } from '../../driver/driver.js';
import type { Setup } from '../../transports/kind.js';
import { isBelow, isLevel, isLevelOrNull, isMode, isPatches, isRam } from '../ipc/messages.js';
import type { Overlay } from '../layers.js';
import { displayKey, wiringOf } from '../lock/claims.js';
import { keepFresh } from '../lock/upkeep.js';
import { nearestLevel } from '../../chip/instructions.js';

const FORMAT_VERSION = 1;

/** What is remembered of the displays of one bus. */
export interface StoredState {
  /** The base picture, beneath any alerts. */
  readonly displays: readonly KnownState[];
  readonly overlays: readonly Overlay[];
  /** The saved brightness that the last program had, if any. */
  readonly defaultLevel: number | undefined;
}

/** The level for a saved brightness. Null and undefined stay as they are, since `read` tells them apart. */
export const defaultLevelOf = (percent: number | null | undefined): number | null | undefined =>
  percent === undefined || percent === null ? percent : nearestLevel(percent);

/** An entry that is damaged in any way, or is for another family of parts, gives a display of which nothing is known. */
function parseDisplay(entry: unknown, setup: Setup, defaultLevel: number | null | undefined): KnownState {
  const { part } = setup;
  if (isRecord(entry) && entry.family === part.family) {
    const { rows, address, brightness, mode, asked } = entry;
    // If the user has saved another brightness since, that is newer than the one that they asked for.
    const outdated = typeof defaultLevel === 'number' && entry.defaultLevel !== defaultLevel;
    const addressed = address === null || isBelow(address, part.digits);
    if (isRam(rows, setup) && isMode(mode) && addressed && isLevelOrNull(brightness) && isLevelOrNull(asked))
      return { rows, address, brightness, mode, asked: outdated ? null : asked };
  }
  return { rows: repeat(null, part.digits * ROWS), address: null, brightness: null, mode: 'on', asked: null };
}

/** Format version 1 stores `suppressed` under the key "hushed". */
function parseOverlay(entry: unknown, setup: Setup): Overlay[] {
  const { owner, id, rows, level, until, dims, hushed } = isRecord(entry) ? entry : {};
  if (typeof owner !== 'string' || typeof id !== 'number' || !isLevelOrNull(level)) return [];
  const flags = { until: typeof until === 'number' ? until : null, dims: dims === true, suppressed: hushed === true };
  return [{ owner, id, rows: isPatches(rows, setup) ? rows : [], level, ...flags }];
}

/** The path of a marker which says that this version of a file is out of date. */
function staleMarker(path: string): string {
  const { dev, ino, mtimeMs } = lstatSync(path);
  return join(process.platform === 'win32' ? os().tmpdir() : '/tmp', `scd-stale-${dev}-${ino}-${mtimeMs}`);
}

/** Keeps later runs from trusting a file that could not be updated: by deleting it, emptying it, or leaving a marker. */
function invalidate(path: string): void {
  const { O_WRONLY, O_TRUNC, O_NOFOLLOW, O_NONBLOCK } = constants;
  if (removeFile(path) || succeeds(() => closeSync(openSync(path, O_WRONLY | O_TRUNC | O_NOFOLLOW | O_NONBLOCK))))
    return;
  attempt(() => closeSync(openSync(staleMarker(path), 'wx')));
}

/** A file in a folder that cannot be written is ignored, because the display may have changed since it was saved. */
const readIfCurrent = (folder: string, path: string): unknown =>
  mayWrite(folder) && attempt(() => existsSync(staleMarker(path))) === false ? readOwnJson(path) : undefined;

function cannotSave(folder: string | undefined, error?: unknown): ScdError {
  const cause = folder === undefined ? 'This user has no home.' : fileError('write', folder, error).message;
  const fix = errorCode(error) === 'ENOSPC' ? 'Free some space there, or set' : 'Set';
  return deviceError(
    `${cause} So the next command will not know the picture or the brightness.`,
    `${fix} SCD_STATE_DIR to a folder that can be written.`,
  );
}

/** The file that remembers what was last sent to the displays of one bus. The `Holder` writes it, and anyone reads it. */
export class StateStore {
  private readonly path: string | undefined;
  private readonly stored: Record<string, unknown>;
  /** The stored displays, by their `displayKey`. */
  private readonly entries: Record<string, unknown>;
  /** The file's content as this program last read or wrote it. */
  private json: string;

  constructor(
    private readonly folder: string | undefined,
    bus: string,
    private readonly setup: Setup,
  ) {
    this.path = folder && join(folder, `${bus}.json`);
    const stored = folder && this.path && readIfCurrent(folder, this.path);
    this.stored = isRecord(stored) && stored.version === FORMAT_VERSION ? stored : {};
    this.entries = isRecord(this.stored.displays) ? this.stored.displays : {};
    this.json = JSON.stringify(this.stored);
  }

  get savedAt(): number {
    return attempt(() => lstatSync(this.path ?? '').mtimeMs) ?? 0;
  }

  /** `defaultLevel` is the reader's saved brightness: null if it has none, and undefined to keep the stored one. */
  read(defaultLevel?: number | null): StoredState {
    const { setup } = this;
    const { wiring, overlays } = this.stored;
    const entries = range(setup.displays).map((display) => this.entries[displayKey(setup, display)]);
    const storedDefault = entries.map((entry) => isRecord(entry) && entry.defaultLevel).find(isLevel);
    const hasOverlays = Array.isArray(overlays) && wiring === wiringOf(setup);
    return {
      displays: entries.map((entry) => parseDisplay(entry, setup, defaultLevel)),
      overlays: hasOverlays ? overlays.flatMap((entry) => parseOverlay(entry, setup)) : [],
      defaultLevel: defaultLevel === undefined ? storedDefault : (defaultLevel ?? undefined),
    };
  }

  /** Returns a failure instead of throwing it, because the picture has been shown all the same. */
  save({ displays, overlays, defaultLevel }: StoredState): ScdError | undefined {
    const { path, setup } = this;
    if (path === undefined) return cannotSave(undefined);
    const entries = { ...this.entries };
    displays.forEach((known, display) => {
      entries[displayKey(setup, display)] = { family: setup.part.family, ...known, defaultLevel };
    });
    const alerts = overlays.length > 0 && {
      wiring: wiringOf(setup),
      overlays: overlays.map(({ suppressed, ...overlay }) => ({ ...overlay, hushed: suppressed })),
    };
    const json = JSON.stringify({ version: FORMAT_VERSION, displays: entries, ...alerts });
    try {
      // Everyone may read the file, so that the folder's permissions decide who can.
      if (json !== this.json || !keepFresh(path)) replaceFile(path, `${json}\n`, { mode: 0o644 });
      this.json = json;
      return undefined;
    } catch (error) {
      this.json = '';
      invalidate(path);
      return cannotSave(this.folder, error);
    }
  }

  /** Renews the file's age, and returns whether it still exists. */
  keepFile(): boolean {
    return this.path === undefined || keepFresh(this.path);
  }

  wasWrittenByAnother(): boolean {
    const stored = this.path && readOwnJson(this.path);
    return isRecord(stored) && JSON.stringify(stored) !== this.json;
  }
}

/** Throws the error that `save` would return. It leaves no file behind. */
export function checkWritableFolder(folder: string | undefined): string {
  if (folder === undefined) throw cannotSave(folder);
  const probe = join(folder, `probe-${process.pid}`);
  explained(cannotSave.bind(null, folder), () => {
    replaceFile(probe, 'probe');
    unlinkSync(probe);
  });
  return folder;
}
