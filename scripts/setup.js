// Makes a checkout ready to run, skipping each step whose inputs have not changed.
//   node scripts/setup.js [lint] [variants] [system]     also installs the system packages of those checks
const { join } = require('node:path');
const { ROOT, main, run, say } = require('./commands');
const native = require('./native');
const { fingerprint, readStamp, writeStamp } = require('./stamps');
const { installPackages } = require('./system-packages');
const { compileTypeScript } = require('./typescript');

function installNpmPackages() {
  const stamp = join(ROOT, 'node_modules', '.wavescatter.stamp');
  const wanted = fingerprint(['package.json', 'package-lock.json']);
  if (readStamp(stamp) === wanted) return;
  say('installing npm packages');
  run(['npm', 'install', '--no-save', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
  writeStamp(stamp, wanted);
}

main(async () => {
  const built = native.isBuilt();
  for (const group of [...(built ? [] : ['build']), ...process.argv.slice(2)]) installPackages(group);
  installNpmPackages();
  if (!built) native.build();
  await compileTypeScript();
});
