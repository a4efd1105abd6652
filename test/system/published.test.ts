import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import manifest from '../../package.json';

const ROOT = join(__dirname, '../..');
const project = mkdtempSync(join(tmpdir(), 'wavescatter-published-'));
const run = (cwd: string, command: string, ...words: string[]): string =>
  execFileSync(command, words, { cwd, encoding: 'utf8' });

beforeAll(() => {
  const tarball = run(
    ROOT,
    'npm',
    'pack',
    '--silent',
    '--ignore-scripts',
    '--pack-destination',
    project,
  ).trim();
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  const quietly = ['--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline'];
  run(project, 'npm', 'install', '--prefix', project, ...quietly, join(project, tarball));
});
afterAll(() => rmSync(project, { recursive: true }));

test('installed, it leaves room for the addon within 40 MB', () => {
  const sizes = run(project, 'find', 'node_modules', '-type', 'f', '-exec', 'wc', '-c', '{}', '+');
  const bytes = [...sizes.matchAll(/(\d+) node_modules/g)].reduce((sum, [, size]) => sum + Number(size), 0);
  expect(bytes).toBeGreaterThan(1e6);
  expect(bytes).toBeLessThan(25e6);
});

test('it draws without Vega and three.js installed', () => {
  const words = 'mie --radius 1 --wavelength 0.4:0.8:5 --index 1.5 --plot a.svg'.split(' ');
  for (const job of [words, ['shape', 'sphere', '--view', 'a.html']])
    run(project, process.execPath, 'node_modules/.bin/wavescatter', ...job);
  expect(readFileSync(join(project, 'a.svg'), 'utf8')).toContain('Extinction efficiency');
  expect(readFileSync(join(project, 'a.html'), 'utf8')).toContain('three.js authors');
  expect(['vega', 'three'].filter((name) => existsSync(join(project, 'node_modules', name)))).toEqual([]);
});

test('it reads a job file and an HDF5 file without zod and h5wasm installed', () => {
  writeFileSync(
    join(project, 'job.yaml'),
    'wavelengths: [0.5]\nindices: [1.5]\nradii: [0.1]\nshapes: sphere\n',
  );
  const program = `require('wavescatter').readSweepJob('job.yaml').then(({ radii }) => console.log(radii[0]))`;
  expect(run(project, process.execPath, '--eval', program).trim()).toBe('0.1');
  const table = join(ROOT, 'test/fixtures/release-0.1/finished.h5');
  expect(run(project, process.execPath, 'node_modules/.bin/wavescatter', 'sweep', 'summary', table)).toMatch(
    /^done +[1-9]/m,
  );
  expect(['zod', 'h5wasm'].filter((name) => existsSync(join(project, 'node_modules', name)))).toEqual([]);
});

test('engines are those of the most demanding dependency', () => {
  const { engines } = JSON.parse(readFileSync(join(project, 'node_modules/cmake-js/package.json'), 'utf8'));
  expect(manifest.engines).toEqual(engines);
});

test('types resolve under --module commonjs, and options take undefined', () => {
  const entries = Object.keys(manifest.exports).filter((path) => !path.endsWith('.json'));
  const code = `${entries.map((path, i) => `export * as entry${i} from 'wavescatter${path.slice(1)}';`).join('\n')}
    import { dda, sphere } from 'wavescatter';
    import { plotSweep } from 'wavescatter/plot';
    dda({ particle: sphere(), radius: 1, wavelength: 1, index: 2, medium: undefined, signal: undefined });
    const job = { particle: sphere(), radius: 1, wavelength: 1, index: 2 };
    dda({ ...job, source: undefined, substrate: undefined, beam: undefined }).then(({ mie }) => mie.qExt);
    declare const map: Awaited<ReturnType<typeof import('wavescatter/acoustics').fieldMap>>;
    map.grid.toString();
    plotSweep([], { title: undefined, y: undefined });`;
  writeFileSync(join(project, 'typed.ts'), code);
  const options = '--strict --exactOptionalPropertyTypes --module commonjs --target es2022 --noEmit'.split(
    ' ',
  );
  expect(run(project, process.execPath, require.resolve('typescript/bin/tsc'), ...options, 'typed.ts')).toBe(
    '',
  );
});

test('the API reference builds, covers the subpaths, and finds a doc comment on every export', () => {
  const out = join(project, 'reference');
  run(ROOT, process.execPath, 'node_modules/typedoc/bin/typedoc', '--out', out, '--treatWarningsAsErrors');
  expect(readFileSync(join(out, 'functions/acoustics.fieldMap.html'), 'utf8')).toContain('region');
});
