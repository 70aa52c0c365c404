import {
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { attempt, errorCode, errorText, inputError, type ScdError } from './errors.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of its path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

export const fileError = (verb: 'read' | 'write', path: string, error: unknown, fix?: string): ScdError =>
  inputError(
    `Cannot ${verb} ${path}: ${CAUSES[errorCode(error) ?? ''] ?? errorText(error)}.`,
    fix ?? 'Check the path and its permissions.',
  );

interface WriteOptions {
  readonly mode?: number;
  readonly durable?: boolean;
}

/** Readers see the old content or the new, never a mixture. A link at `path` is replaced, not followed. */
export function replaceFile(path: string, content: string | Uint8Array, options: WriteOptions = {}): void {
  const temporary = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  const fd = openSync(temporary, 'wx', options.mode);
  try {
    try {
      if (options.mode !== undefined) fchmodSync(fd, options.mode);
      writeFileSync(fd, content);
      if (options.durable) fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** `replaceFile` for a user's file: it keeps its mode, and a link, as dotfiles often are, stays one. */
export function rewriteFile(path: string, content: string | Uint8Array, options: WriteOptions = {}): void {
  const stats = attempt(() => statSync(path));
  if (stats) replaceFile(realpathSync(path), content, { ...options, mode: stats.mode & 0o777 });
  else replaceFile(path, content, options);
}

const MAX_OWN_FILE_BYTES = 1024 * 1024;

/** Reads a JSON file of scd's own. A link, a FIFO or anything damaged gives undefined. */
export function readOwnJson(path: string): unknown {
  return attempt((): unknown => {
    const fd = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    try {
      const stats = fstatSync(fd);
      return stats.isFile() && stats.size <= MAX_OWN_FILE_BYTES ? JSON.parse(readFileSync(fd, 'utf8')) : undefined;
    } finally {
      closeSync(fd);
    }
  });
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A small system file's text, or undefined. */
export const readSystemFile = (path: string): string | undefined => attempt(() => readFileSync(path, 'utf8').trim());
