// Loads the bundled command line as require() would, but with V8's compiled code from an earlier run.
// That halves scd's share of the start-up time. Node's own module.enableCompileCache() is not in Node 20.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const { cachePath, ignoreErrors, readCache, saveCache } = require('./code-cache.js');

const MAX_FLAG_SETS = 32;

/** Runs the bundle's first chunk, `entry`, and gives its exports. `argv` is scd's arguments. */
module.exports = function loadWithCache(entry, argv) {
  const folder = path.dirname(entry);
  const file = ignoreErrors(() => cachePath(folder, argv[0]));
  const { flagSets, codes } = (file && ignoreErrors(() => readCache(file))) || { flagSets: [], codes: new Map() };

  // Other flags call other functions, so the cache is saved again after the first run with each combination of them.
  const flagSet = argv.flatMap((arg) => /^-h$|^--[a-z-]{2,20}/.exec(arg) ?? []).join(' ');
  let outdated = flagSets.length < MAX_FLAG_SETS && !flagSets.includes(flagSet);
  if (outdated) flagSets.push(flagSet);

  const chunks = new Map();
  function requireChunk(id) {
    if (!id.startsWith('./')) return require(id);
    if (!chunks.has(id)) {
      const filename = path.join(folder, id);
      const source = `(function (exports, require, __filename) {${fs.readFileSync(filename, 'utf8')}\n})`;
      const script = new vm.Script(source, { filename, cachedData: codes.get(id) });
      outdated ||= script.cachedDataRejected !== false;
      // V8 keeps an object with no prototype as a hash table, to which hundreds of names are added faster.
      const exports = Object.create(null);
      chunks.set(id, { script, exports });
      script.runInThisContext()(exports, requireChunk, filename);
    }
    return chunks.get(id).exports;
  }

  function updatedCache() {
    for (const [id, { script }] of chunks) codes.set(id, script.createCachedData());
    return { flagSets, codes };
  }

  process.on('exit', (status) => {
    // A run that failed has not called the functions that the command usually needs.
    if (file && outdated && status === 0) ignoreErrors(() => saveCache(file, updatedCache));
  });
  return requireChunk(`./${path.basename(entry)}`);
};
