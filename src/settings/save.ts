import { chmodSync, mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { asUser, sudoOwnerOf } from '../base/accounts.js';
import { attempt, errorCode, inputError, isDenied } from '../base/errors.js';
import { fileError, rewriteFile } from '../base/files.js';
import { dashed, quote } from '../base/wording.js';
import { Lock } from '../sharing/lock/lock.js';
import { KIND_SETTINGS } from '../transports/kinds.js';
import { CONFIG_VERSION, entriesOf, readConfigFile, readUserFile, systemConfigPath } from './config-file.js';
import { parseSetting, settingKey } from './definitions.js';

export interface SaveOptions {
  /** Change the file that every user, cron and systemd read. */
  readonly system?: boolean | undefined;
  readonly profile?: string | undefined;
}

export async function configPathFor({ system }: SaveOptions): Promise<string> {
  const path = system ? systemConfigPath(process.env) : (await readUserFile(process.env))?.path;
  if (path === undefined) throw inputError('This user has no home folder.', 'Use --system, or set XDG_CONFIG_HOME.');
  return path;
}

/** Validates a value, and gives it as it is written to the file: digits as a JSON number, and a font as an absolute path. */
function storedValue(name: string, value: string | readonly string[]): unknown {
  const key = settingKey(name);
  const parsed = parseSetting(key, value);
  const asNumber = (text: unknown): unknown =>
    typeof text === 'string' && /^\d+$/.test(text) && !(key in KIND_SETTINGS) ? Number(text) : text;
  if (key === 'font') return [value].flat().map((file) => resolve(file));
  return Array.isArray(parsed) ? parsed.map(asNumber) : asNumber(parsed);
}

async function editFile(path: string, name: string, stored: unknown, profile: string | undefined): Promise<void> {
  const file = await readConfigFile(path);
  const key = attempt(() => settingKey(name));
  // The file may spell the key another way, such as clockRate, or hold a misspelt key that the user wants to unset.
  const spellings = entriesOf(file, profile)
    .map(([written]) => written)
    .filter((written) => written === name || (key !== undefined && attempt(() => settingKey(written)) === key));
  if (stored === undefined && spellings.length === 0) {
    // There is nothing to remove, but a name that is no setting is still an error.
    settingKey(name);
    return;
  }
  const { applyEdits, modify } = await import('jsonc-parser');
  const formattingOptions = { insertSpaces: true, tabSize: 2, eol: '\n' };
  let text = file.text;
  const change = (location: string[], value: unknown): void => {
    text = applyEdits(text, modify(text, location, value, { formattingOptions }));
  };
  const [spelling = dashed(key ?? name), ...duplicates] = spellings;
  const within = profile === undefined ? [] : ['profiles', profile];
  if (file.content.version === undefined) change(['version'], CONFIG_VERSION);
  for (const duplicate of duplicates) change([...within, duplicate], undefined);
  change([...within, spelling], stored);
  rewriteFile(path, `${text.trimEnd()}\n`, { mode: 0o644, durable: true });
}

/** Saves one setting, or removes it if `value` is undefined. Comments in the file stay. Gives the file's path. */
export async function saveSetting(
  name: string,
  value: string | readonly string[] | undefined,
  options: SaveOptions = {},
): Promise<string> {
  const { profile, system } = options;
  if (profile !== undefined && !/^[\p{L}\p{N}][\p{L}\p{N}_. -]{0,39}$/u.test(profile)) {
    throw inputError(
      `${quote(profile)} cannot name a profile.`,
      'Use up to 40 letters, digits, hyphens and underscores.',
    );
  }
  const stored = value === undefined ? undefined : storedValue(name, value);
  const path = await configPathFor(options);
  const owner = sudoOwnerOf(path, process.env);
  let lock: Lock | undefined;
  try {
    const made = asUser(owner, () => mkdirSync(dirname(path), { recursive: true }));
    // Every user must be able to read the system's settings, whatever root's umask is.
    if (system && made !== undefined) chmodSync(dirname(path), 0o755);
    lock = await asUser(owner, () => Lock.acquire(dirname(path), 'config', { name: 'scd config', brief: true }));
    await editFile(path, name, stored, profile);
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    const needsRoot = system && isDenied(error) && errorCode(error) !== 'EROFS';
    const fix = `Run it ${process.platform === 'win32' ? 'as an administrator' : 'with sudo'}.`;
    throw fileError('write', path, error, needsRoot ? fix : undefined);
  } finally {
    lock?.release();
  }
  return path;
}
