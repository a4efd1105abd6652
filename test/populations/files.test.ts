import { existsSync, readFileSync } from 'node:fs';
import { miePopulation, parseDistribution, writePopulation } from '../../lib';
import { scratchFolder } from '../scratch';
import { expectNear, resultsOf, run } from './support';

const file = scratchFolder();
const GRAINS = 'mie --distribution power:3.5,0.005,30 --index 1.7+0.03i --size-tolerance 0.01';
const HAZE = { distribution: parseDistribution('gamma:0.2,0.1,number=50'), index: '1.44+0.01i' };

/** The rows of numbers that follow the comments at the top. */
function rowsOf(path: string): number[][] {
  const lines = readFileSync(path, 'utf8').trimEnd().split('\n');
  return lines
    .slice(lines.findIndex((line) => !/^[#C]/.test(line)))
    .map((line) => line.trim().split(/\s+/).map(Number));
}

test('an opacity file holds cm²/g by rising wavelength, and its name gives its format', () => {
  const path = file('dustkappa_grains.inp');
  const [long] = resultsOf(`${GRAINS} --wavelength 10,1 --density 3.3 --out ${path}`);
  const rows = rowsOf(path);
  expect(rows.map(([first]) => first)).toEqual([3, 2, 1, 10]);
  expectNear(rows[3][1], 1e4 * (long.bulk.massAbsorption ?? NaN), 1e-9);
  expectNear(rows[3][2], 1e4 * (long.bulk.massScattering ?? NaN), 1e-9);
  expectNear(rows[3][3], long.g, 1e-9);
});

test.each(['', '--angles 0:180:37'])("a scattering matrix file passes RADMC-3D's check with %j", (angles) => {
  const path = file('dustkapscatmat_grains.inp');
  const { stdout, stderr } = run(
    `${GRAINS} --wavelength 0.55,5 --density 3.3 ${angles} --out ${path} --format radmc-scatmat --json`,
  );
  const [[format], [wavelengths], [count], ...rest] = rowsOf(path);
  const heads = rest.splice(0, wavelengths);
  const grid = rest.splice(0, count).flat();
  expect([format, wavelengths, grid[0], grid.at(-1), rest.length]).toEqual([1, 2, 0, 180, 2 * count]);
  expect(rowsOf(file('scattering_angular_grid.inp')).flat()).toEqual([1, count, ...grid]);
  const mu = grid.map((angle) => Math.cos((angle * Math.PI) / 180));
  heads.forEach(([, , scattering, g], at) => {
    const z = rest.slice(at * count).map(([z11]) => z11);
    const parts = mu.slice(1).map((_, i) => Math.PI * (mu[i] - mu[i + 1]) * (z[i] + z[i + 1]));
    expectNear(
      parts.reduce((sum, part) => sum + part),
      scattering,
      1e-6,
    );
    expectNear(
      parts.reduce((sum, part, i) => sum + (part * (mu[i] + mu[i + 1])) / 2, 0) / scattering,
      g,
      1e-6,
    );
  });
  expect(/too coarse/.test(stderr)).toBe(angles !== '');
  if (angles) return;
  const [{ phaseMatrix, g }] = JSON.parse(stdout).results;
  expectNear(heads[0][3], g, 1e-3);
  ['f11', 'f12', 'f22', 'f33', 'f34', 'f44'].forEach((key, column) =>
    expectNear(rest[200][column], (heads[0][2] * phaseMatrix[key][200]) / (4 * Math.PI), 2e-3),
  );
});

test('a layer of libRadtran holds nm, 1/km, the albedo and the moments', async () => {
  const results = await miePopulation({ ...HAZE, wavelengths: [0.7, 0.5], expansion: 20 });
  expect(writePopulation(file('layer.dat'), results, { format: 'libradtran' })).toEqual([]);
  const [first] = rowsOf(file('layer.dat'));
  expect(first).toHaveLength(24);
  const { cExt, cSca, g } = results[1];
  [500, 0.05 * cExt, cSca / cExt, 1, g].forEach((truth, i) => expectNear(first[i], truth, 1e-8));
});

test("an rt3 file of small spheres holds Rayleigh's Legendre series", () => {
  const [{ bulk }] = resultsOf(
    `mie --radius 1e-4 --wavelength 1 --index 1.5 --expansion 2 --format rt3 --out ${file('r.sca')}`,
  );
  const [[extinction], , [albedo], [degree], ...rows] = rowsOf(file('r.sca'));
  expectNear(extinction, bulk.extinction, 1e-9);
  expect([albedo, degree, rows[0][1]]).toEqual([1, 2, 1]);
  const want = [
    [0, 1, -0.5, 0, 0, 1, 0],
    [1, 0, 0, 1.5, 0, 0, 1.5],
    [2, 0.5, 0.5, 0, 0, 0.5, 0],
  ];
  expect(rows).toEqual(want.map((row) => row.map((value) => expect.closeTo(value, 5))));
});

test.each([
  [`${GRAINS} --wavelength 1,2 --format radmc-kappa`, /--density/],
  [`${GRAINS} --wavelength 1 --density 3 --format radmc-kappa`, /two wavelengths/],
  [`${GRAINS} --wavelength 1,2 --density 3 --format radmc-scatmat --angles 0:90:10`, /0 to 180/],
  [`${GRAINS} --wavelength 1,1 --format libradtran`, /twice/],
  [`${GRAINS} --wavelength 1,2 --format rt3`, /one wavelength/],
  ['mie --radius 1,2 --index 1.5 --wavelength 1 --format rt3', /one population/],
  ['dda --shape sphere --radius 1 --index 1.5 --wavelength 1 --canting 5 --format rt3', /--average/],
])('%s writes nothing', (line, message) => {
  expect(run(`${line} --out ${file('none')}`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(file('none'))).toBe(false);
});

test('an input is never overwritten', () => {
  const path = file('sizes.txt', 'r N\n1 1\n');
  expect(run(`mie --distribution ${path} --wavelength 1 --index 1.5 --format rt3 --out ${path}`).status).toBe(
    2,
  );
  expect(readFileSync(path, 'utf8')).toBe('r N\n1 1\n');
});
