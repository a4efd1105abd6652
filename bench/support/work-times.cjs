const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { isMainThread } = require('node:worker_threads');

// The command has its own copy of the library, and loading a second would count as its work.
if (isMainThread) {
  const addon = { exports: {} };
  process.dlopen(
    addon,
    process.env.WAVESCATTER_ADDON ?? join(__dirname, '../../build/Release/wavescatter.node'),
  );
  const { describeWork } = addon.exports;
  describeWork();
  process.on('exit', () => {
    const { user, system } = process.cpuUsage();
    const times = { ...describeWork(), all: (user + system) / 1e6 };
    writeFileSync(process.env.BENCH_TIMES_FILE, JSON.stringify(times));
  });
}
