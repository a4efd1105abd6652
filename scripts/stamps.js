// A stamp file holds what a step was last run on, so that the step can be skipped until that changes.
const { createHash } = require('node:crypto');
const { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { ROOT } = require('./commands');

/** Paths, relative to the package, of the files below `folder` that match. */
function filesUnder(folder, pattern) {
  const paths = readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.')) return [];
    return entry.isDirectory() ? filesUnder(path, pattern) : pattern.test(path) ? [path] : [];
  });
  return paths.sort();
}

function fingerprint(files) {
  const hash = createHash('sha256');
  for (const file of files.filter((name) => existsSync(join(ROOT, name)))) {
    hash.update(`${file}\0`).update(readFileSync(join(ROOT, file)));
  }
  return hash.digest('hex');
}

const readStamp = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);

function writeStamp(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

module.exports = { filesUnder, fingerprint, readStamp, writeStamp };
