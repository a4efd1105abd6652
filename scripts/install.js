// npm's install script: compiles the addon. It never installs system packages.
const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { writeCodeCache } = require('./code-cache');
const { ROOT, SetupError, main, say } = require('./commands');
const native = require('./native');
const { requirePackages } = require('./system-packages');

const isCheckout = existsSync(join(ROOT, 'lib'));
const byNpm = process.env.npm_lifecycle_event === 'install';
// To install from git, npm first installs in a throwaway clone, only to pack it.
const isThrowaway = isCheckout && process.env._PACOTE_NO_PREPARE_ !== undefined;

main(() => {
  if (isThrowaway || (byNpm && native.isBuilt())) return;
  try {
    requirePackages('build');
    // Run by hand, this is the cure for an addon that does not load, so nothing of it is kept.
    native.build({ fresh: !byNpm || !isCheckout });
    if (!isCheckout) native.removeObjects();
    writeCodeCache();
  } catch (error) {
    // A checkout must still get its npm packages; `npm start` installs the rest.
    if (!(isCheckout && byNpm && error instanceof SetupError)) throw error;
    say(`${error.message}\nOr run npm start, which sets up everything.`);
  }
});
