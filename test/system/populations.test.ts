import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  ddaPopulation,
  latticeParticle,
  miePopulation,
  parseDistribution,
  readSweep,
  sweep,
  sweepPopulation,
  type SweepPopulationResult,
} from '../../lib';
import { range } from '../../lib/math/range';
import { plotBulk, plotPhaseMatrix } from '../../lib/plot/populations';
import { scratchFolder } from '../scratch';
import { expectNear, miss, resultsOf, run } from '../populations/support';

const file = scratchFolder();

test.each([
  'mie --radius 0.1,0.2 --wavelength 0.5,0.6 --index 1.5,2+1i --angles 30',
  'mmf --monomers 30 --monomer-radius 0.02 --fractal-dimension 1.8 --prefactor 1.3 --wavelength 0.5 --index 2+1i --angles 30',
  'dda --shape cube --radius 0.02 --wavelength 0.5 --index 1.5 --orientation 0,30,0 --angles 30',
])('a flag of populations only adds keys to %s', (line) => {
  const rounded = (results: object[]) =>
    JSON.parse(JSON.stringify(results), (key, value) => {
      if (key === 'error') return undefined;
      return typeof value === 'number' ? Number(value.toPrecision(8)) : value;
    });
  const [plain, more] = [line, `${line} --density 2 --radar`].map((words) => resultsOf(words));
  expect(rounded(more)).toMatchObject(rounded(plain));
  const [{ bulk, cExt, radius, distribution }] = more;
  expectNear(bulk.massExtinction, cExt / (2 * (4 / 3) * Math.PI * radius ** 3), 1e-7);
  expect(distribution).toMatchObject({ number: 1, nodes: 1, error: 0 });
});

test('CSV has a line for each angle and for each degree', () => {
  const { stdout } = run(
    'mie --distribution gamma:0.2,0.1 --wavelength 0.5 --index 1.5 --angles 0,90 --expansion 2 --csv',
  );
  const [header, ...lines] = stdout
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const column = (name: string) => lines.map((line) => line[header.indexOf(name)]);
  expect([column('angle'), column('l'), column('albedo')[4]]).toEqual([
    ['0', '90', '', '', ''],
    ['', '', '0', '1', '2'],
    '1',
  ]);
});

test('a dry run lists the nodes of each shape', () => {
  const line =
    'dda --mix cube@1 --mix spheroid:2@3 --distribution gamma:0.1,0.1 --wavelength 0.5 --index 1.5 --average --dry-run';
  const nodes = resultsOf<{ shape: string; memory: number }>(line);
  expect(new Set(nodes.map(({ shape }) => shape)).size).toBe(2);
  expect(nodes.length).toBeGreaterThanOrEqual(10);
  expect(nodes.every(({ memory }) => memory > 0)).toBe(true);
});

test('spheres by the DDA are within their stated error of Mie theory', () => {
  const job = '--distribution lognormal:0.05,1.1 --wavelength 0.5 --index 1.5+0.05i';
  const [[got], [want]] = [`dda --shape sphere --average ${job}`, `mie ${job}`].map((line) =>
    resultsOf(line),
  );
  expect(got.error?.cExt).toBeLessThan(0.02);
  expect(miss(got.cExt, want.cExt)).toBeLessThan(got.error?.cExt ?? 0);
  expect(miss(got.lidar?.backscatter, want.lidar?.backscatter)).toBeLessThan(got.error?.backscatter ?? 0);
});

test('a checkpoint keeps the solves of a population, and gives the same results again', () => {
  const folder = file('kept');
  const job = `dda --shape cube --distribution discrete:0.02@1,0.03@1 --wavelength 0.5 --index 1.5 --canting 0 --radar --checkpoint ${folder}`;
  const stamps = () => readdirSync(folder).map((name) => [name, statSync(join(folder, name)).mtimeMs]);
  const first = resultsOf(job);
  const kept = stamps();
  expect(kept.length).toBeGreaterThanOrEqual(2);
  expect(resultsOf(job)).toEqual(first);
  expect(stamps()).toEqual(kept);
  expect(run(`${job} --shard 1/2`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Sweep the radii/),
  });
});

test('bulk spectra and phase matrices are drawn', async () => {
  const options = {
    distribution: parseDistribution('gamma:0.2,0.1'),
    index: '1.5+0.1i',
    density: 2,
    angles: 7,
  };
  const results = await miePopulation({ ...options, wavelengths: [0.5, 1] });
  expect(await plotBulk(results)).toMatch(/Mass extinction \(m²\/g\).*Single-scattering albedo/s);
  expect(await plotPhaseMatrix(results)).toMatch(/−F12\/F11.*F44\/F11/s);
  const saved = file('saved.json', JSON.stringify({ results }));
  expect(run(`plot ${saved} --y lidarRatio --out ${file('lidar.svg')}`).stderr).toBe('');
  expect(readFileSync(file('lidar.svg'), 'utf8')).toContain('Lidar ratio (sr)');
});

describe('a finished sweep', () => {
  const shapes = [2, 3].map((count) =>
    latticeParticle({ sites: Array.from({ length: count }, (_, i) => [i, 0, 0] as const) }),
  );
  const light = { wavelengths: [1, 2], orientation: 'average' } as const;
  const text = 'lognormal:0.02,1.3';
  const distribution = parseDistribution(text);
  const out = file('table.h5');
  beforeAll(() =>
    sweep({ ...light, shapes, indices: ['1.5+0.1i'], radii: range(0.08, 0.008, 7, true) }, { out }),
  );

  test('gives what solving the population gives', async () => {
    const results = resultsOf<SweepPopulationResult>(
      `sweep integrate ${out} --distribution ${text} --density 2`,
    );
    const [, solved] = await ddaPopulation({
      ...light,
      particle: shapes[0],
      index: '1.5+0.1i',
      distribution,
      density: 2,
    });
    expect(results.map(({ wavelength }) => wavelength)).toEqual([1, 1, 2, 2]);
    expect(miss(results[2].bulk.massScattering, solved.bulk.massScattering)).toBeLessThan(
      solved.distribution.error,
    );
    expectNear(results[2].cAbs, solved.cAbs, 1e-3);
  });

  test('mixes its shapes, and is exact at its own radii', async () => {
    const table = await readSweep(out);
    const [mixed] = sweepPopulation(table, {
      distribution: parseDistribution('discrete:0.08@4'),
      shares: [1, 3],
    });
    expectNear(mixed.cExt, 0.25 * table.columns.cExt[0] + 0.75 * table.columns.cExt[1], 1e-12);
    expect(mixed.distribution.error).toBe(0);
  });

  test('refuses sizes that it does not cover, and points that are not done', async () => {
    const table = await readSweep(out);
    expect(() => sweepPopulation(table, { distribution: parseDistribution('lognormal:0.06,1.3') })).toThrow(
      /max=0.08/,
    );
    table.status[3] = 0;
    expect(() => sweepPopulation(table, { distribution })).toThrow(/not finished/);
  });
});
