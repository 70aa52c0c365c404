import type { Settings } from '../../settings/definitions.js';
import { loadSettings, type LoadedSettings } from '../../settings/load.js';
import type { Flags } from '../command.js';
import { note } from '../output/io.js';

/** `loadSettings` parses and checks each value. */
export const settingFlags = (flags: Flags): Settings => flags;

/** Call it once a run: it prints what is odd about them. */
export async function settingsOfRun(flags: Flags): Promise<LoadedSettings> {
  const loaded = await loadSettings(settingFlags(flags));
  loaded.notes.forEach(note);
  return loaded;
}
