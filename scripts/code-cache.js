// Saves what V8 compiles during a small job, so that the command need not compile it at each start.
const { renameSync, rmSync, writeFileSync } = require('node:fs');
const { CACHE, loadCommand } = require('../bin/command');
const { succeeds } = require('./commands');

const JOB = 'dda --shape sphere --radius 0.02 --wavelength 0.55 --index 1.5 --threads 1'.split(' ');

/** A failure is ignored: without its cache the command only starts more slowly. */
function writeCodeCache() {
  succeeds([process.execPath, __filename], { stdio: 'ignore', timeout: 60_000 });
}

async function record() {
  rmSync(CACHE, { force: true });
  const command = loadCommand();
  await command.main(JOB);
  const partial = `${CACHE}.${process.pid}`;
  writeFileSync(partial, command.cache());
  renameSync(partial, CACHE);
}

if (require.main === module) record();

module.exports = { writeCodeCache };
