// Loads dist/command.js, which is the whole command in one file, with V8's compiled form of it where that fits.
const { readFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { Script } = require('node:vm');

const DIST = join(__dirname, '../dist');
const BUNDLE = join(DIST, 'command.js');
const CACHE = join(DIST, 'command.cache');

function readCache(key) {
  try {
    const cache = readFileSync(CACHE);
    return cache.subarray(0, key.length).equals(key) ? cache.subarray(key.length) : undefined;
  } catch {
    // The cache only saves time.
    return undefined;
  }
}

function loadCommand() {
  const source = readFileSync(BUNDLE, 'latin1');
  // V8 knows a source by its length alone, so a cache starts with the bundle's first line, which is its hash.
  const key = Buffer.from(`${source.slice(0, source.indexOf('\n'))} ${process.version} ${process.arch}\n`);
  const cachedData = readCache(key);
  const script = new Script(source, { filename: BUNDLE, cachedData });
  const bundle = { exports: {} };
  // Code that comes from a cache cannot call import() itself.
  script.runInThisContext()(bundle, createRequire(BUNDLE), DIST, (name) => import(name));
  return {
    ...bundle.exports,
    isCached: cachedData !== undefined && !script.cachedDataRejected,
    cache: () => Buffer.concat([key, script.createCachedData()]),
  };
}

module.exports = { CACHE, loadCommand };
