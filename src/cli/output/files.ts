import { accessSync, constants, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { attempt } from '../../base/errors.js';
import { fileError, rewriteFile, writing } from '../../base/files.js';

/** Finds out before anything is sent that a file can be written. */
export function checkWritable(path: string): void {
  const stats = attempt(() => statSync(path));
  if (stats?.isDirectory()) throw fileError('write', path, { code: 'EISDIR' });
  if (stats) writing(path, () => accessSync(path, constants.W_OK));
  if (stats?.isFile() !== false) writing(path, () => accessSync(`${dirname(path)}/.`, constants.W_OK));
}

/** A failure leaves an earlier file whole. */
export function writeOutput(path: string, content: string | Uint8Array): void {
  const isSpecial = attempt(() => !statSync(path).isFile());
  writing(path, () => (isSpecial ? writeFileSync(path, content) : rewriteFile(path, content)));
}
