import { accessSync, closeSync, constants, existsSync, lstatSync, openSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { os } from '../../base/accounts.js';
import { attempt, deviceError, errorCode, type ScdError } from '../../base/errors.js';
import { fileError, isRecord, readOwnJson, replaceFile } from '../../base/files.js';
import { range, repeat } from '../../base/lists.js';
import { ROWS } from '../../chip/glyph.js';
import type { KnownState } from '../../driver/driver.js';
import type { Setup } from '../../transports/kind.js';
import { isBelow, isLevel, isMode, isPatches, isRam } from '../ipc/messages.js';
import type { Overlay } from '../layers.js';
import { displayKey, wiringOf } from '../lock/claims.js';

const FORMAT_VERSION = 1;

const isLevelOrNull = (value: unknown): value is number | null => value === null || isLevel(value);

/** An entry that is damaged in any way, or is another family's, gives a display of which nothing is known. */
function readEntry(entry: unknown, setup: Setup, defaultLevel: number | undefined): KnownState {
  const { part } = setup;
  if (isRecord(entry) && entry.family === part.family) {
    const { rows, address, brightness, mode, asked } = entry;
    // A saved brightness that has changed since is the newer wish.
    const outdated = defaultLevel !== undefined && entry.defaultLevel !== defaultLevel;
    const addressed = address === null || isBelow(address, part.digits);
    if (isRam(rows, setup) && isMode(mode) && addressed && isLevelOrNull(brightness) && isLevelOrNull(asked)) {
      return { rows, address, brightness, mode, asked: outdated ? null : asked };
    }
  }
  return { rows: repeat(null, part.digits * ROWS), address: null, brightness: null, mode: 'on', asked: null };
}

function readOverlay(entry: unknown, setup: Setup): Overlay[] {
  const { owner, id, rows, level, until, dims, hushed } = isRecord(entry) ? entry : {};
  if (typeof owner !== 'string' || typeof id !== 'number' || !isLevelOrNull(level)) return [];
  const times = { until: typeof until === 'number' ? until : null, dims: dims === true, hushed: hushed === true };
  return [{ owner, id, rows: isPatches(rows, setup) ? rows : [], level, ...times }];
}

/** Marks one version of a file as out of date, where the file itself cannot be touched. */
function staleMark(path: string): string {
  const { dev, ino, mtimeMs } = lstatSync(path);
  return join(process.platform === 'win32' ? os().tmpdir() : '/tmp', `scd-stale-${dev}-${ino}-${mtimeMs}`);
}

function discredit(path: string): void {
  const ways = [
    (): void => {
      unlinkSync(path);
    },
    (): void => {
      closeSync(openSync(path, constants.O_WRONLY | constants.O_TRUNC | constants.O_NOFOLLOW | constants.O_NONBLOCK));
    },
    (): void => {
      closeSync(openSync(staleMark(path), 'wx'));
    },
  ];
  ways.some((way) => attempt(() => (way(), true)));
}

/** What could not be saved may have been shown since, so a file counts only where it can be kept up. */
function readTrusted(folder: string, path: string): unknown {
  return attempt(() => {
    accessSync(folder, constants.W_OK);
    return existsSync(staleMark(path)) ? undefined : readOwnJson(path);
  });
}

function unsaveable(folder: string | undefined, error?: unknown): ScdError {
  const cause = folder === undefined ? 'This user has no home.' : fileError('write', folder, error).message;
  const mend = errorCode(error) === 'ENOSPC' ? 'Free some space there, or set' : 'Set';
  return deviceError(
    `${cause} So the next command will not know the picture or the brightness.`,
    `${mend} SCD_STATE_DIR to a folder that can be written.`,
  );
}

/** What was last sent to the displays of one bus. */
export class Memory {
  private readonly path: string | undefined;
  private readonly stored: Record<string, unknown>;
  private saved = '';

  constructor(
    private readonly folder: string | undefined,
    bus: string,
    private readonly setup: Setup,
    private readonly defaultLevel: number | undefined,
  ) {
    this.path = folder && join(folder, `${bus}.json`);
    const stored = folder && this.path && readTrusted(folder, this.path);
    this.stored = isRecord(stored) && stored.version === FORMAT_VERSION ? stored : {};
  }

  get savedAt(): number {
    const { path } = this;
    return (path === undefined ? undefined : attempt(() => lstatSync(path).mtimeMs)) ?? 0;
  }

  private get entries(): Record<string, unknown> {
    return isRecord(this.stored.displays) ? this.stored.displays : {};
  }

  /** What lies beneath any alerts. */
  recall(): KnownState[] {
    const { setup, defaultLevel } = this;
    return range(setup.displays).map((display) =>
      readEntry(this.entries[displayKey(setup, display)], setup, defaultLevel),
    );
  }

  overlays(): Overlay[] {
    const { wiring, overlays } = this.stored;
    if (!Array.isArray(overlays) || wiring !== wiringOf(this.setup)) return [];
    return overlays.flatMap((entry) => readOverlay(entry, this.setup));
  }

  /** Gives what went wrong. The picture is shown all the same, so that is no reason to fail. */
  save(known: readonly KnownState[], overlays: readonly Overlay[]): ScdError | undefined {
    const { path, setup, defaultLevel } = this;
    if (path === undefined) return unsaveable(undefined);
    const displays = { ...this.entries };
    known.forEach((knowledge, display) => {
      displays[displayKey(setup, display)] = { family: setup.part.family, ...knowledge, defaultLevel };
    });
    const lying = overlays.length > 0 && { wiring: wiringOf(setup), overlays };
    const text = `${JSON.stringify({ version: FORMAT_VERSION, displays, ...lying })}\n`;
    try {
      // The folder, not the file, decides who may read it.
      if (text !== this.saved) replaceFile(path, text, { mode: 0o644 });
      this.saved = text;
      return undefined;
    } catch (error) {
      this.saved = '';
      discredit(path);
      return unsaveable(this.folder, error);
    }
  }
}

/** Throws what `save` would give. It leaves no file. */
export function checkMemoryFolder(folder: string | undefined): string {
  if (folder === undefined) throw unsaveable(folder);
  const probe = join(folder, `probe-${process.pid}`);
  try {
    replaceFile(probe, 'probe');
    unlinkSync(probe);
  } catch (error) {
    throw unsaveable(folder, error);
  }
  return folder;
}
