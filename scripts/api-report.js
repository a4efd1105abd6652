// Compares the public API of each entry point with its report in api/. With --update, rewrites the reports.
const { mkdirSync, readFileSync } = require('node:fs');
const { join, posix } = require('node:path');
const { CompilerState, Extractor, ExtractorConfig } = require('@microsoft/api-extractor');
const { ROOT, SetupError, main } = require('./commands');

const REPORTS = join(ROOT, 'api');
const FRESH = join(ROOT, 'build', 'api');
const UNDOCUMENTED = /^\/\/ @public \(undocumented\)\n(export .*)/gm;

const entryPoints = Object.entries(require('../package.json').exports)
  .filter(([, target]) => target.types)
  .map(([path, { types }]) => ({
    name: posix.basename(`wavescatter/${path}`.replace('/.', '')),
    types: join(ROOT, types),
  }));

function configure({ name, types }) {
  const compilerOptions = {
    target: 'ES2022',
    module: 'node16',
    strict: true,
    types: ['node'],
    skipLibCheck: true,
  };
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(ROOT, 'package.json'),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: entryPoints.map((entry) => entry.types) } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: REPORTS,
        reportTempFolder: FRESH,
        // A type that an export mentions is part of the contract, whether or not it is exported itself.
        includeForgottenExports: true,
      },
    },
  });
}

main(() => {
  const update = process.argv.includes('--update');
  for (const folder of [REPORTS, FRESH]) mkdirSync(folder, { recursive: true });
  const compilerState = CompilerState.create(configure(entryPoints[0]));
  const problems = entryPoints.flatMap((entry) => {
    const messageCallback = (message) => (message.handled = true);
    const { apiReportChanged } = Extractor.invoke(configure(entry), {
      compilerState,
      localBuild: update,
      messageCallback,
    });
    const file = `${entry.name}.api.md`;
    const undocumented = [...readFileSync(join(FRESH, file), 'utf8').matchAll(UNDOCUMENTED)];
    const changed = `The public API has changed; see diff api/${file} build/api/${file}. If that is meant, run npm run api.`;
    return [
      ...(apiReportChanged && !update ? [changed] : []),
      ...undocumented.map(([, line]) => `${entry.name} has no doc comment on: ${line}`),
    ];
  });
  if (problems.length > 0) throw new SetupError(problems.join('\n'));
});
