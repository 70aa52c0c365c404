// Loads the bundled command line as require() would, but with V8's compiled code from an earlier run.
// That halves scd's share of the start-up time. Node's own module.enableCompileCache() is not in Node 20.
//
// A cache file holds a line of JSON, then the code of each chunk, and then a second copy of all that. V8 may crash on damaged
// code, so the two copies are compared before use. That is quicker than loading node:crypto or node:zlib for a checksum.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');

const MAX_FLAG_SETS = 32;
const MAX_FILE_BYTES = 16 * 1024 * 1024;
/** One for each command. */
const MAX_FILES = 32;
const PIECE_BYTES = 32 * 1024;
const ALIGNMENT = 8;

/** Gives undefined if the action throws. scd works without its cache, so no failure here may stop a run. */
function ignoreErrors(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/**
 * Each command has its own file, because V8 saves only the functions that were called.
 * V8 compares only the length of the source, and accepts code from some other builds of Node. So the file's name must
 * identify both the build of scd and the build of Node.
 */
function cachePath(buildFolder, command = '') {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const parent = XDG_CACHE_HOME || LOCALAPPDATA || path.join(HOME || require('node:os').homedir(), '.cache');
  const build = fs.readFileSync(path.join(buildFolder, 'build-id'), 'utf8');
  const node = `${process.version}-${process.arch}-${Math.trunc(fs.statSync(process.execPath).mtimeMs)}`;
  const name = /^[a-z][a-z-]{0,15}$/.test(command) ? command : 'other';
  return path.isAbsolute(parent) ? path.join(parent, 'scd', `${name}-${build}-${node}.v8`) : undefined;
}

/** The cache is run as code, so no other user may be able to write it. Windows has no uids, and keeps the folder private. */
const isPrivate = ({ uid, mode }) => !process.geteuid || (uid === process.geteuid() && (mode & 0o022) === 0);

/** Gives the first half of a file, if the second half is the same. A small buffer is reused, because new memory is slow. */
function readFirstCopy(fd, size) {
  const content = Buffer.allocUnsafeSlow(Math.ceil(size / 2));
  const piece = Buffer.allocUnsafeSlow(PIECE_BYTES);
  if (fs.readSync(fd, content) !== content.length) return undefined;
  let at = 0;
  while (at < content.length) {
    const count = fs.readSync(fd, piece);
    if (count === 0 || !piece.subarray(0, count).equals(content.subarray(at, at + count))) return undefined;
    at += count;
  }
  return content;
}

function readPrivateFile(file) {
  if (!isPrivate(fs.lstatSync(path.dirname(file)))) return undefined;
  const fd = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK);
  try {
    const stats = fs.fstatSync(fd);
    return isPrivate(stats) && stats.size <= MAX_FILE_BYTES ? readFirstCopy(fd, stats.size) : undefined;
  } finally {
    fs.closeSync(fd);
  }
}

/** Gives the combinations of flags that the file has been saved for, and V8's code by the chunk's name. */
function readCache(file) {
  const content = readPrivateFile(file);
  if (!content) return undefined;
  const lineEnd = content.indexOf('\n');
  const { flagSets, sizes } = JSON.parse(content.toString('utf8', 0, lineEnd));
  const codes = new Map();
  let at = lineEnd + 1;
  for (const [name, size] of sizes) {
    codes.set(name, content.subarray(at, at + size));
    at += size;
  }
  return { flagSets, codes };
}

function serialize({ flagSets, codes }) {
  const sizes = [...codes].map(([name, code]) => [name, code.length]);
  const json = JSON.stringify({ flagSets, sizes });
  // The line is padded, because V8 has to copy code that is not aligned.
  const lineLength = Math.ceil((json.length + 1) / ALIGNMENT) * ALIGNMENT;
  const line = `${json.padEnd(lineLength - 1)}\n`;
  const content = [Buffer.from(line), ...codes.values()];
  return Buffer.concat([...content, ...content]);
}

/** Whether a user other than root owns this path or any folder above it. */
function isUnderNonRootFolder(place) {
  const owner = ignoreErrors(() => fs.statSync(place).uid);
  if (owner > 0) return true;
  const parent = path.dirname(place);
  return parent !== place && isUnderNonRootFolder(parent);
}

function deleteOldest(folder) {
  const files = fs
    .readdirSync(folder)
    .filter((name) => /\.v8(\.\d+)?$/.test(name))
    .map((name) => path.join(folder, name));
  const modified = new Map(files.map((file) => [file, fs.lstatSync(file).mtimeMs]));
  const newestFirst = files.sort((a, b) => modified.get(b) - modified.get(a));
  for (const file of newestFirst.slice(MAX_FILES)) fs.unlinkSync(file);
}

/** `makeCache` gives what `readCache` will give. It is slow, so it is called only once the file has been created. */
function saveCache(file, makeCache) {
  const folder = path.dirname(file);
  // sudo may leave HOME as it was, and root must not leave its files in a user's home folder.
  if (process.geteuid?.() === 0 && isUnderNonRootFolder(folder)) return;
  // Not recursive, so that a home folder that does not exist is not created.
  for (const each of [path.dirname(folder), folder]) ignoreErrors(() => fs.mkdirSync(each, 0o700));
  if (!isPrivate(fs.lstatSync(folder))) return;
  const temporary = `${file}.${process.pid}`;
  try {
    fs.writeFileSync(temporary, '', { flag: 'wx', mode: 0o600 });
    fs.appendFileSync(temporary, serialize(makeCache()));
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
  deleteOldest(folder);
}

/** Runs the bundle's first chunk, `entry`, and gives its exports. `argv` is scd's arguments. */
module.exports = function loadWithCache(entry, argv) {
  const folder = path.dirname(entry);
  const file = ignoreErrors(() => cachePath(folder, argv[0]));
  const cache = file ? ignoreErrors(() => readCache(file)) : undefined;
  const flagSets = cache?.flagSets ?? [];
  const codes = cache?.codes ?? new Map();

  // Other flags call other functions, so the cache is saved again after the first run with each combination of them.
  const flagSet = argv.flatMap((arg) => /^-h$|^--[a-z-]{2,20}/.exec(arg) ?? []).join(' ');
  let outdated = flagSets.length < MAX_FLAG_SETS && !flagSets.includes(flagSet);
  if (outdated) flagSets.push(flagSet);

  const chunks = new Map();

  function runChunk(id) {
    const filename = path.join(folder, id);
    const source = `(function (exports, require, __filename) {${fs.readFileSync(filename, 'utf8')}\n})`;
    const script = new vm.Script(source, { filename, cachedData: codes.get(id) });
    if (!codes.has(id) || script.cachedDataRejected) outdated = true;
    // V8 keeps an object with no prototype as a hash table, to which hundreds of names are added faster.
    const exports = Object.create(null);
    chunks.set(id, { script, exports });
    const moduleFunction = script.runInThisContext();
    moduleFunction(exports, requireChunk, filename);
  }

  function requireChunk(id) {
    if (!id.startsWith('./')) return require(id);
    if (!chunks.has(id)) runChunk(id);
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
