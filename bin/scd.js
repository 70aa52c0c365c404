#!/usr/bin/env node
// CommonJS in old syntax: it starts faster than an ES module, and any Node can say that it is too old.
var version = process.versions.node.split('.').map(Number);
if (version[0] < 20 || (version[0] === 20 && version[1] < 19)) {
  console.error('scd: Node ' + process.versions.node + ' is too old; scd needs 20.19 or later.');
  console.error('Install a newer one from https://nodejs.org, or run "nvm install 22".');
  process.exit(3);
}
var loader = require('./load.js');
if (!require('node:fs').existsSync(loader.bundle)) {
  console.error('scd: It is not built.\nRun "npm ci" in its folder.');
  process.exit(3);
}
loader.load();
loader.bundled.main(process.argv.slice(2));
