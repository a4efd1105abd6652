const { writeFileSync } = require('node:fs');

process.on('exit', () =>
  writeFileSync(process.env.BENCH_PEAK_FILE, String(1024 * process.resourceUsage().maxRSS)),
);
