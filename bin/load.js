// Loads the bundled command line with V8's compiled code for it, which halves scd's share of the start-up time.
const fs = require('node:fs');
const vm = require('node:vm');

const folder = `${__dirname}/../dist/cli`;
const bundle = `${folder}/main.wrapped.js`;
// V8 refuses another version's cache by itself, but not another processor's.
const cache = `${folder}/main.${process.platform}-${process.arch}.cache`;

function load(useCache = true) {
  const cachedData = useCache && fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  const script = new vm.Script(fs.readFileSync(bundle, 'utf8'), { filename: bundle, cachedData });
  const requireChunk = (id) => require(id.startsWith('./') ? `${folder}/${id}` : id);
  script.runInThisContext()(module.exports.bundled, requireChunk, bundle);
  return script;
}

// `bundled` gets the bundle's exports, which the other chunks share through dist/cli/main.cjs.
module.exports = { bundle, cache, load, bundled: {} };
