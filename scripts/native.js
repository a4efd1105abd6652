// Builds build/Release/wavescatter.node.
const { existsSync, rmSync } = require('node:fs');
const { availableParallelism } = require('node:os');
const { join } = require('node:path');
const { ROOT, SetupError, output, packageCommand, run, say } = require('./commands');
const { filesUnder, fingerprint, readStamp, writeStamp } = require('./stamps');
const { hasCmake } = require('./system-packages');

const BUILD = join(ROOT, 'build');
const ADDON = join(BUILD, 'Release', 'wavescatter.node');
const SOURCES_STAMP = join(BUILD, 'sources.stamp');
const SETTINGS_STAMP = join(BUILD, 'settings.stamp');
// Login nodes of clusters have many cores and little memory for each user.
const JOBS = String(Math.min(availableParallelism(), 8));

/** Node's own headers, where they were installed with it, spare node-gyp a download. */
function localHeaders() {
  const prefix = join(process.execPath, '../..');
  return existsSync(join(prefix, 'include/node/common.gypi')) ? [`--nodedir=${prefix}`] : [];
}

/** npm brings node-gyp, and tells the scripts that it runs where it is. */
function nodeGyp() {
  const askNpm = () => output(['npm', 'exec', '--offline', '--call', 'echo "$npm_config_node_gyp"']);
  const script = process.env.npm_config_node_gyp || askNpm();
  if (script) return script;
  throw new SetupError('there is neither CMake nor the node-gyp that comes with npm. Install CMake or npm.');
}

const BUILDERS = {
  cmake: () => [...packageCommand('cmake-js'), 'build', '--log-level', 'error', '--parallel', JOBS],
  gyp: () => [process.execPath, nodeGyp(), 'configure', 'build', '--silent', '-j', JOBS, ...localHeaders()],
};

/** What a build folder remembers for good, so that a change to it needs a fresh one. */
function settings() {
  const { CXX, CXXFLAGS, LDFLAGS, WAVESCATTER_BUILDER } = process.env;
  const toolchain = fingerprint(['scripts/toolchain.js']);
  const machine = [process.platform, process.arch];
  return JSON.stringify({ ROOT, machine, toolchain, CXX, CXXFLAGS, LDFLAGS, WAVESCATTER_BUILDER });
}

const sources = () => fingerprint([...filesUnder('native', /./), 'CMakeLists.txt', 'binding.gyp']);

function isBuilt() {
  return (
    existsSync(ADDON) && readStamp(SETTINGS_STAMP) === settings() && readStamp(SOURCES_STAMP) === sources()
  );
}

function build({ fresh = false } = {}) {
  const builder = process.env.WAVESCATTER_BUILDER || (hasCmake() ? 'cmake' : 'gyp');
  if (!Object.hasOwn(BUILDERS, builder)) throw new SetupError('WAVESCATTER_BUILDER must be cmake or gyp.');
  // node-gyp keeps config.gypi there, and CMake does not.
  const otherBuilder = existsSync(join(BUILD, 'config.gypi')) !== (builder === 'gyp');
  if (fresh || otherBuilder || readStamp(SETTINGS_STAMP) !== settings())
    rmSync(BUILD, { recursive: true, force: true });
  rmSync(SOURCES_STAMP, { force: true });
  say(`compiling the native kernels with ${builder}`);
  const compiled = sources();
  writeStamp(SETTINGS_STAMP, settings());
  run(BUILDERS[builder]());
  writeStamp(SOURCES_STAMP, compiled);
}

/** The object files are larger than the addon, and only a checkout compiles with them again. */
function removeObjects() {
  for (const folder of ['CMakeFiles', 'Release/obj.target', 'Release/.deps'])
    rmSync(join(BUILD, folder), { recursive: true, force: true });
}

module.exports = { ADDON, build, isBuilt, removeObjects };
