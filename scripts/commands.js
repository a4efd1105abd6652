// These scripts run before any npm package is installed, so they use Node's own modules alone.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

const ROOT = join(__dirname, '..');

/** A failure whose message says all there is to say. */
class SetupError extends Error {}

/** Standard output belongs to the program that set-up precedes. */
function say(message) {
  console.error(`wavescatter: ${message}`);
}

/** What a command prints, or undefined if it is absent or fails. */
function output([command, ...words], options) {
  const { status, stdout } = spawnSync(command, words, { encoding: 'utf8', ...options });
  return status === 0 ? stdout.trim() : undefined;
}

const isInstalled = (command) => output(['sh', '-c', 'command -v "$0"', command]) !== undefined;

function succeeds([command, ...words], options) {
  return spawnSync(command, words, { cwd: ROOT, stdio: ['inherit', 2, 2], ...options }).status === 0;
}

function run(command, options) {
  if (!succeeds(command, options)) throw new SetupError(`this command failed: ${command.join(' ')}`);
}

/** The command that starts a program of an npm package. */
function packageCommand(name, program = name) {
  const manifest = require.resolve(`${name}/package.json`);
  const { bin } = require(manifest);
  return [process.execPath, join(manifest, '..', typeof bin === 'string' ? bin : bin[program])];
}

async function main(action) {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    say(error.message);
    process.exitCode = 1;
  }
}

module.exports = { ROOT, SetupError, isInstalled, main, output, packageCommand, run, say, succeeds };
