// Compiles lib/ into dist/. npm runs this as `prepare`, before it packs the package or installs it from git.
const { existsSync, rmSync } = require('node:fs');
const { join } = require('node:path');
const { BUNDLES, writeBundles } = require('./bundles');
const { writeCodeCache } = require('./code-cache');
const { ROOT, main, packageCommand, run, say } = require('./commands');
const { widenDeclarations } = require('./declarations');
const { filesUnder, fingerprint, readStamp, writeStamp } = require('./stamps');

const DIST = join(ROOT, 'dist');
/** The viewer's page runs in a browser, and so has types and a module format of its own. */
const PROJECTS = ['.', 'lib/plot/page'];
const STAMP = join(DIST, '.stamp');
const RECIPE = ['tsconfig.json', 'package-lock.json', 'scripts/bundles.js', 'scripts/declarations.js'];

async function compileTypeScript() {
  const sources = filesUnder('lib', /./);
  const wanted = fingerprint([...sources, ...RECIPE]);
  const expected = sources.filter((file) => /(?<!\.d)\.m?ts$/.test(file));
  const compiled = existsSync(DIST) ? filesUnder('dist', /\.(m?js|wasm)$/) : [];
  const outputs = new Set([...BUNDLES, ...expected.map((file) => file.replace(/^lib(.*)ts$/, 'dist$1js'))]);
  const complete = [...outputs].every((file) => compiled.includes(file));
  if (readStamp(STAMP) === wanted && complete) return;
  // tsc neither removes the output of a deleted source nor restores a deleted output.
  if (readStamp(STAMP) === wanted || compiled.some((file) => !outputs.has(file))) {
    rmSync(DIST, { recursive: true });
  }
  rmSync(STAMP, { force: true });
  say('compiling TypeScript');
  for (const project of PROJECTS) run([...packageCommand('typescript', 'tsc'), '--project', project]);
  widenDeclarations();
  await writeBundles();
  writeCodeCache();
  writeStamp(STAMP, wanted);
}

if (require.main === module) main(compileTypeScript);

module.exports = { PROJECTS, compileTypeScript };
