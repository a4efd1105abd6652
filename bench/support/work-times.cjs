const { writeFileSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');
const { describeWork } = require('../../dist/kernels/environment.js');

if (isMainThread) {
  describeWork();
  process.on('exit', () => {
    const { user, system } = process.cpuUsage();
    const times = { ...describeWork(), all: (user + system) / 1e6 };
    writeFileSync(process.env.BENCH_TIMES_FILE, JSON.stringify(times));
  });
}
