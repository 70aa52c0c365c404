// Builds the library into dist/lib with tsc, and the command line into dist/cli as CommonJS chunks, which start fastest.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { dependencies, optionalDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
// These are needed at start-up or nearly so, and a bundle loads faster than a package.
const BUNDLED = { commander: 'LICENSE', chalk: 'license', 'fastest-levenshtein': 'LICENSE.md' };

rmSync('dist', { recursive: true, force: true });
execFileSync(
  process.execPath,
  [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', 'tsconfig.lib.json', '--noCheck'],
  { stdio: 'inherit' },
);

// Commander loads child_process, and with it the network stack, for a feature that scd does not use.
const lazyChildProcess = {
  name: 'lazy-child-process',
  resolveId: (id, importer) =>
    id === 'node:child_process' && importer?.includes('commander') ? '\0lazy-child-process' : null,
  load: (id) =>
    id === '\0lazy-child-process'
      ? 'module.exports = { get spawn() { return process.getBuiltinModule("node:child_process").spawn; } };'
      : null,
};

const { output } = await build({
  input: { main: 'src/cli/main.ts' },
  platform: 'node',
  external: Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => !(name in BUNDLED)),
  plugins: [lazyChildProcess],
  preserveEntrySignatures: 'allow-extension',
  output: {
    dir: 'dist/cli',
    format: 'cjs',
    entryFileNames: '[name].js',
    chunkFileNames: '[name].js',
    exports: 'named',
    dynamicImportInCjs: false,
    minify: { mangle: { toplevel: false } },
  },
});

// bin/load.js runs each chunk as a function, from its code cache. As ASCII, it is half the size in memory.
const escaped = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
const hash = createHash('sha256');
for (const { fileName, code } of output) {
  const wrapped = `(function (exports, require, __filename) {${code.replace(/[\x80-\uffff]/g, escaped)}\n})`;
  writeFileSync(`dist/cli/${fileName}`, wrapped);
  hash.update(wrapped);
}
writeFileSync('dist/cli/build-id', hash.digest('hex').slice(0, 16));

const licences = Object.entries(BUNDLED).map(
  ([name, file]) => `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`,
);
writeFileSync('dist/cli/LICENSES.txt', `The command line bundles these packages.\n\n${licences.join('\n\n')}`);
