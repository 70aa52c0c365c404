// VmHWM, unlike getrusage, does not count the memory of the process that this one was forked from.
const { readFileSync, writeSync } = require('node:fs');

process.on('exit', () => writeSync(2, `peak ${/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]}\n`));
