import { accessSync, constants, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { attempt } from '../../base/errors.js';
import { fileError, rewriteFile } from '../../base/files.js';

/** Finds out before anything is sent that a file can be written. */
export function checkWritable(path: string): void {
  const stats = attempt(() => statSync(path));
  if (stats?.isDirectory()) throw fileError('write', path, { code: 'EISDIR' });
  try {
    if (stats) accessSync(path, constants.W_OK);
    if (stats?.isFile() !== false) accessSync(`${dirname(path)}/.`, constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** A failure leaves an earlier file whole. */
export function writeOutput(path: string, content: string | Uint8Array): void {
  const isSpecial = attempt(() => !statSync(path).isFile());
  try {
    if (isSpecial) writeFileSync(path, content);
    else rewriteFile(path, content);
  } catch (error) {
    throw fileError('write', path, error);
  }
}
