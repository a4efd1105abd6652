import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import manifest from '../../package.json';

const ROOT = join(__dirname, '../..');
// The space is deliberate.
const scratch = mkdtempSync(join(tmpdir(), 'wavescatter package-'));
const repository = join(scratch, 'repository');
afterAll(() => rmSync(scratch, { recursive: true }));

const JOB = `{ particle: sphere(), radius: 0.2, wavelength: 0.55, index: '1.5+0.01i' }`;
const JOB_WORDS = 'dda --shape sphere --radius 0.2 --wavelength 0.55 --index 1.5+0.01i --json'.split(' ');
const PRINT = 'console.log(result.cExt / result.mie.cExt);';
const ENTRY_POINTS = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => path.replace('.', 'wavescatter'));
const INSTALL = ['install', '--no-audit', '--no-fund', '--prefer-offline'];

function attempt(cwd: string, [command, ...words]: string[], env: object = {}): SpawnSyncReturns<string> {
  // What npm tells a script about this package would mislead the npm of another.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|command|config_(local_prefix|loglevel))|INIT_CWD)/.test(name),
  );
  return spawnSync(command, words, {
    cwd,
    encoding: 'utf8',
    env: { ...Object.fromEntries(inherited), ...env },
  });
}

function run(cwd: string, command: string[], env?: object): string {
  const { status, stdout, stderr } = attempt(cwd, command, env);
  if (status !== 0) throw new Error(`${command.join(' ')} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

function emptyProject(name: string): string {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  return folder;
}

/** A PATH on which the named programs are replaced by shell scripts. */
function pathWith(name: string, scripts: Record<string, string>): string {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const [program, body] of Object.entries(scripts)) {
    writeFileSync(join(folder, program), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  return folder + delimiter + process.env.PATH;
}

/** The lattice of this sphere is within one per cent of Mie theory. */
const expectNearMie = (ratio: string | number) => expect(Math.abs(Number(ratio) - 1)).toBeLessThan(0.01);

let tarball: string;
let packed: string[];

beforeAll(() => {
  const [{ filename, files }] = JSON.parse(
    run(ROOT, ['npm', 'pack', '--json', '--pack-destination', scratch]),
  );
  tarball = join(scratch, filename);
  packed = files.map(({ path }: { path: string }) => path);
  // A repository of the working tree, so that changes not yet committed are tested too.
  const tracked = run(ROOT, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']).split(
    '\0',
  );
  for (const file of tracked.filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(repository, file));
  }
  const identity = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
  ];
  for (const words of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Test']])
    run(repository, ['git', ...words]);
});

test('the tarball holds the product, and no tests, reference data or binaries', () => {
  const folders = new Set(packed.filter((path) => path.includes('/')).map((path) => path.split('/')[0]));
  expect([...folders].sort()).toEqual(['bin', 'dist', 'docs', 'examples', 'native', 'scripts']);
  expect(
    packed.filter((path) => /\.test\.|fixtures|conformance|\.(node|o|geom|h5|tsbuildinfo|stamp)$/.test(path)),
  ).toEqual([]);
  expect(packed).toEqual(expect.arrayContaining(['LICENSE', 'CMakeLists.txt', 'binding.gyp']));
});

describe.each([
  ['the tarball', () => tarball, () => ({})],
  [
    'a git URL, where there is no CMake',
    () => `git+${pathToFileURL(repository)}`,
    () => ({ PATH: pathWith('no-cmake', { cmake: 'exit 127' }) }),
  ],
])('installed from %s', (name, source, environment) => {
  let project: string;
  const runProgram = (file: string, code: string): string => {
    writeFileSync(join(project, file), code);
    return run(project, [process.execPath, file]);
  };

  beforeAll(() => {
    project = emptyProject(name.replace(/,.*/, ''));
    run(project, ['npm', ...INSTALL, source()], environment());
  });

  test('it was built by the tool that the machine has', () => {
    const built = name.includes('no CMake') ? 'config.gypi' : 'CMakeCache.txt';
    expect(existsSync(join(project, 'node_modules/wavescatter/build', built))).toBe(true);
  });

  test('with its addon, it takes less than 40 MB of disk', () => {
    const kibibytes = Number.parseInt(run(project, ['du', '-sk', 'node_modules']));
    expect(1024 * kibibytes).toBeLessThan(40e6);
  });

  test('it runs by import', () => {
    const others = ENTRY_POINTS.map((entry) => `import '${entry}';`).join('\n');
    expectNearMie(
      runProgram(
        'job.mjs',
        `${others} import { dda, sphere } from 'wavescatter'; const result = await dda(${JOB}); ${PRINT}`,
      ),
    );
  });

  test('it runs by require', () => {
    const others = ENTRY_POINTS.map((entry) => `require('${entry}');`).join('\n');
    expectNearMie(
      runProgram(
        'job.cjs',
        `${others} const { dda, sphere } = require('wavescatter'); dda(${JOB}).then((result) => { ${PRINT} });`,
      ),
    );
  });

  test('it runs from strict TypeScript, with its declarations checked and no other types installed', () => {
    const others = ENTRY_POINTS.map((entry, i) => `export * as entry${i} from '${entry}';`).join('\n');
    const code = `${others}
      import { dda, type DdaResult, sphere } from 'wavescatter';
      const result: DdaResult = await dda(${JOB});
      // @ts-expect-error: an untyped package would let this pass.
      result.noSuchKey;
      ${PRINT}`;
    writeFileSync(join(project, 'typed.mts'), code);
    const options = ['--strict', '--module', 'node16', '--target', 'es2022'];
    run(project, [process.execPath, require.resolve('typescript/bin/tsc'), ...options, 'typed.mts']);
    expectNearMie(run(project, [process.execPath, 'typed.mjs']));
  });

  test('it runs by npx', () => {
    const [result] = JSON.parse(run(project, ['npx', '--no', 'wavescatter', ...JOB_WORDS])).results;
    expectNearMie(result.cExt / result.mie.cExt);
    run(project, ['npx', '--no', 'wavescatter', 'shape', 'sphere', '--view', 'sphere.html']);
    expect(readFileSync(join(project, 'sphere.html'), 'utf8')).toContain('<script');
  });
});

describe('on a machine without FFTW', () => {
  const log = join(scratch, 'package-manager.log');
  const installed = join(scratch, 'fftw-is-installed');
  let env: object;

  beforeAll(() => {
    const PATH = pathWith('no-fftw', {
      'c++': `case "$*" in *-lfftw3*) test -e '${installed}' || exit 1;; esac\nPATH='${process.env.PATH}' exec c++ "$@"`,
      'apt-get': `echo "$*" >> '${log}'; case "$*" in install*libfftw3-dev) touch '${installed}';; esac`,
      sudo: 'exec "$@"',
    });
    env = { PATH, CXX: '' };
  });

  test('a dependency installs no system package, and names the command', () => {
    const { status, stderr } = attempt(emptyProject('lacking'), ['npm', ...INSTALL, tarball], env);
    expect(status).not.toBe(0);
    expect(stderr).toMatch(/missing: FFTW 3\. Run this[^]*apt-get install .* libfftw3-dev\n/);
    expect(existsSync(log)).toBe(false);
  });

  test('a checkout installs it, says so, builds, and afterwards redoes only what changed', () => {
    const build = () => {
      const { status, stderr } = attempt(repository, ['npm', 'run', '--silent', 'build'], env);
      if (status !== 0) throw new Error(stderr);
      return stderr.match(/(?<=^wavescatter: ).*/gm) ?? [];
    };
    const [native, typescript] = [expect.stringContaining('native kernels'), 'compiling TypeScript'];
    expect(build()).toEqual(['installing FFTW 3:', 'installing npm packages', native, typescript]);
    expect(run(repository, ['git', 'status', '--porcelain'])).toBe('');
    expect(build()).toEqual([]);
    writeFileSync(join(repository, 'native/binding/addon.cpp'), '// changed\n', { flag: 'a' });
    expect(build()).toEqual([native]);
    rmSync(join(repository, 'dist/index.js'));
    expect(build()).toEqual([typescript]);
    expect(run(repository, [process.execPath, 'bin/wavescatter.js', 'doctor'])).toContain('passed');
  });
});

test('with install scripts withheld, the error gives a command that cures it', () => {
  const project = emptyProject('withheld');
  run(project, ['npm', ...INSTALL, '--ignore-scripts', tarball]);
  const job = ['npx', '--no', 'wavescatter', ...JOB_WORDS];
  const { status, stderr } = attempt(project, job);
  expect([status, stderr]).toEqual([1, expect.stringContaining('not built')]);
  run(project, ['sh', '-c', stderr.trim().split('\n').slice(-1)[0]]);
  expect(JSON.parse(run(project, job)).results[0].converged).toBe(true);
});
