import type { Settings } from '../../settings/definitions.js';
import type { Flags } from '../command.js';
import { print, printJson } from './io.js';
import { settingsOfRun } from '../input/settings.js';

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
