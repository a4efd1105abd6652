// Runs every static check, or those named:  node scripts/lint.js [eslint] [clang-tidy] …
const { execFile } = require('node:child_process');
const { availableParallelism } = require('node:os');
const { dirname } = require('node:path');
const { ROOT, SetupError, main, packageCommand, say, succeeds } = require('./commands');
const { checkNativeLayers } = require('./native-layers');
const { filesUnder } = require('./stamps');
const { SETTINGS } = require('./toolchain');
const { PROJECTS } = require('./typescript');

/** clang-tidy takes seconds a file, so the files are shared among the cores. */
async function clangTidy() {
  const headers = [dirname(require.resolve('node-addon-api')), require('node-api-headers').include_dir];
  const includes = ['-Inative', ...headers.map((folder) => `-isystem${folder}`)];
  const flags = ['-std=c++17', ...includes, ...SETTINGS.compile()];
  const queue = SETTINGS.sources();
  let clean = true;
  const check = (file) =>
    new Promise((resolve) => {
      const options = { cwd: ROOT, maxBuffer: Infinity };
      execFile('clang-tidy', ['--quiet', file, '--', ...flags], options, (error, findings) => {
        if (error) console.error(findings || error.message);
        resolve(!error);
      });
    });
  const drain = async () => {
    while (queue.length > 0) clean = (await check(queue.shift())) && clean;
  };
  await Promise.all(Array.from({ length: availableParallelism() }, drain));
  return clean;
}

const CHECKS = {
  eslint: () => succeeds([...packageCommand('eslint'), '--max-warnings=0', '.']),
  prettier: () => succeeds([...packageCommand('prettier'), '--check', '**/*.{ts,mts,js,mjs,cjs}']),
  tsc: () =>
    PROJECTS.every((project) =>
      succeeds([
        ...packageCommand('typescript', 'tsc'),
        '--project',
        project,
        '--noEmit',
        '--incremental',
        'false',
        '--tsBuildInfoFile',
        'null',
      ]),
    ),
  api: () => succeeds([process.execPath, 'scripts/api-report.js']),
  layers: checkNativeLayers,
  'clang-format': () => succeeds(['clang-format', '--dry-run', '--Werror', ...filesUnder('native', /./)]),
  'clang-tidy': clangTidy,
};

main(async () => {
  const failed = [];
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS)) {
    if (!Object.hasOwn(CHECKS, name))
      throw new SetupError(`the checks are ${Object.keys(CHECKS).join(', ')}.`);
    say(name);
    if (!(await CHECKS[name]())) failed.push(name);
  }
  if (failed.length > 0) throw new SetupError(`failed: ${failed.join(', ')}`);
});
