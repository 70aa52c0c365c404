import type { Settings } from '../../settings/definitions.js';
import { loadSettings, type LoadedSettings } from '../../settings/load.js';
import type { Flags } from '../command.js';
import { note, print, printJson } from '../output/io.js';

/** `loadSettings` parses and checks each value. */
export const settingFlags = (flags: Flags): Settings => flags;

/** Call it once a run: it prints what is odd about them. */
export async function settingsOfRun(flags: Flags): Promise<LoadedSettings> {
  const loaded = await loadSettings(settingFlags(flags));
  loaded.notes.forEach(note);
  return loaded;
}

/** For a command that sends nothing: prints its answer as JSON or as lines, by the format in force. */
export async function answer<T>(
  flags: Flags,
  find: (settings: Settings) => T | Promise<T>,
  lines: (found: T) => string[],
): Promise<T> {
  const { settings } = await settingsOfRun(flags);
  const found = await find(settings);
  if (settings.format === 'json') printJson(found);
  else print(lines(found));
  return found;
}
