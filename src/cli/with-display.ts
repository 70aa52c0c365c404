import { inputError, rethrowAfter } from '../base/errors.js';
import type { Display } from '../display/display.js';
import { openDisplay } from '../display/open.js';
import type { Settings } from '../settings/definitions.js';
import { chosenKind } from '../transports/choose.js';
import { KINDS } from '../transports/kinds.js';
import { settingsOfRun, textFlag, type Invocation } from './command.js';
import { glyphFileOptions } from './input/glyph-file-flags.js';
import { artist, LiveArt } from './output/art.js';
import { isScreen, isTerminal, note, STDERR, STDOUT, write } from './output/io.js';
import { catchStops } from './stopping.js';

export interface RunOptions {
  /** Others do not queue behind it. `--clear-on-exit` applies also when it ends by itself, or fails. */
  readonly longRunning?: boolean;
  /** The terminal echoes what is typed, so a picture cannot be redrawn in place. */
  readonly echoes?: boolean;
  /** The command prints a report of its own, in place of the JSON result. Its pictures are drawn on hardware too. */
  readonly printsReport?: boolean;
  /** Files that a snapshot must not replace. */
  readonly reads?: readonly string[];
}

export interface DisplayContext {
  readonly display: Display;
  readonly settings: Settings;
  readonly art: LiveArt | undefined;
}

/**
 * The hint for a command that names no transport. On a machine that has one, it is printed even in a pipe, because sudo
 * or cron may be running without the user's settings.
 */
function emulatorHint({ dryRun }: Settings, onScreen: boolean): string | undefined {
  for (const kind of dryRun ? [] : KINDS) {
    const device = kind.nearby?.();
    if (device === undefined) continue;
    const fix = `For ${device}, add --transport ${kind.name}, or save it for every user: sudo scd config set transport ${kind.name} --system`;
    return `scd: No transport is named, so this is the emulator and no pin moves.\n${fix}\n`;
  }
  return onScreen ? 'This is the emulator. For hardware, add --transport spi or --port auto.\n' : undefined;
}

export function tracePath({ flags }: Invocation): string | undefined {
  const path = textFlag(flags, 'trace');
  if (path === undefined || /\.vcd$/i.test(path)) return path;
  throw inputError(`--trace writes a VCD file, and ${path} is not named as one.`, 'End its name in .vcd.');
}

/** Runs an action on the configured display, with the output, snapshot and stopping that every such command has. */
export async function withDisplay(
  invocation: Invocation,
  action: (context: DisplayContext) => Promise<unknown>,
  runOptions: RunOptions = {},
): Promise<void> {
  const { flags, name } = invocation;
  const { settings } = await settingsOfRun(flags);
  const kind = chosenKind(settings);
  const emulated = !kind || kind.emulated === true || settings.dryRun;
  const format = settings.format ?? (emulated || runOptions.printsReport ? 'art' : undefined);
  const art =
    format === 'art'
      ? new LiveArt(await artist(), isScreen(STDOUT) && !runOptions.echoes, !runOptions.printsReport)
      : undefined;
  const logsWords = format === 'hex' || (format === 'json' && !runOptions.printsReport);
  const log = logsWords ? new (await import('./output/word-log.js')).WordLog(format) : undefined;
  const snapshotPath = textFlag(flags, 'snapshot');
  const { font = [] } = settings;
  const inputs = [...font, ...(runOptions.reads ?? [])];
  const snapshots =
    snapshotPath === undefined
      ? undefined
      : new (await import('./output/snapshots.js')).Snapshots(snapshotPath, inputs);
  let hint = kind ? undefined : emulatorHint(settings, format === 'art' && isTerminal(STDOUT) && isTerminal(STDERR));
  const isAlert = flags.for !== undefined;
  // For an alert, it is its length that decides whether it counts as long-running.
  const longRunning = runOptions.longRunning === true && !isAlert;

  const display = await openDisplay({
    ...settings,
    font:
      font.length > 0
        ? await (await import('../formats/glyphs/index.js')).loadFont(font, glyphFileOptions(flags))
        : undefined,
    name,
    // Null tells the holder that no brightness is saved, where undefined would leave the last one in force.
    defaultBrightness: settings.defaultBrightness ?? null,
    signal: catchStops(),
    // Opening lazily means that bad input is refused before any wait for the lock or the device.
    lazy: true,
    brief: !longRunning,
    take: flags.take === true,
    trace: tracePath(invocation),
    onNote: (text) => (art ? art.interrupt(() => note(text)) : note(text)),
    onSent: (batches) => {
      // The hint comes first, because the picture of a vertical display fills the screen.
      if (hint) write(STDERR, hint);
      hint = undefined;
      art?.show(display.scene());
      snapshots?.add(display.scene());
      log?.add(batches, () => display.state());
    },
  });
  const { session } = display;
  const clearOnExit = async (): Promise<void> => {
    if (settings.clearOnExit && !isAlert && session.wasOpened && (longRunning || display.signal.aborted))
      await session.clearOwn(flags.width === undefined);
  };
  let succeeded = false;
  try {
    await action({ display, settings, art }).catch(rethrowAfter(() => clearOnExit().catch(() => undefined)));
    await clearOnExit();
    succeeded = true;
  } finally {
    await display.close().finally(() => art?.settle());
    // The words that were sent before a failure are printed too.
    if (session.wasOpened && (succeeded || log?.hasWords)) log?.flush(display.state());
  }
  if (!session.wasOpened) return;
  snapshots?.add(display.scene());
  await snapshots?.save();
}
