import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ddaSeries } from '../../lib/dda/dda';
import * as points from '../../lib/dda/points';
import { tMatrix } from '../../lib/dda/t-matrix';
import type { DdaResult, DdaSeriesOptions } from '../../lib/dda/types';
import { checkpointedPoints, finishedPoints } from '../../lib/sweep/checkpoint';
import { inOrder } from '../../lib/sweep/spectrum';
import { T_MATRIX_POINTS } from '../../lib/sweep/t-matrices';
import { scattered } from '../dda/helpers';
import { scratch } from './support';

jest.mock('../../lib/dda/points', () => ({
  ...jest.requireActual('../../lib/dda/points'),
  solvePoints: jest.fn(jest.requireActual('../../lib/dda/points').solvePoints),
}));

const newFolder = scratch();
const point = { particle: scattered([3, 3, 3], 0.6), radius: 0.04, threads: 1 };
const light = { indices: [1.5, '1.6+0.1i'], orientation: { count: 70 }, angles: [0, 90] };
const jobsAt = (wavelengths: number[], changes = {}): DdaSeriesOptions[] =>
  wavelengths.map((wavelength) => ({ ...point, ...light, wavelength, ...changes }));

/** The results, and the wavelengths that were solved for them. */
async function run(jobs: DdaSeriesOptions[], folder: string) {
  const solver = jest.mocked(points.solvePoints).mockClear();
  const results: DdaResult[][] = [];
  for await (const each of checkpointedPoints(jobs, {}, folder)) results.push(each);
  return { results, solved: solver.mock.calls.flatMap(([own]) => own.map(({ wavelength }) => wavelength)) };
}

test('kept points come back whole, and only the others are solved', async () => {
  const folder = newFolder();
  const first = await run(jobsAt([0.5, 0.7]), folder);
  const second = await run(jobsAt([0.4, 0.5, 0.6, 0.7], { threads: 2 }), folder);
  expect(second.solved).toEqual([0.4, 0.6]);
  expect([second.results[1], second.results[3]]).toEqual(first.results);
  expect(second.results[2][1].cExt).toBeCloseTo((await ddaSeries(jobsAt([0.6])[0]))[1].cExt, 8);
});

test.each([
  { particle: scattered([3, 3, 3], 0.6, 2) },
  { radius: 0.041 },
  { medium: 1.1 },
  { indices: [1.5, '1.6+0.11i'] },
  { orientation: { count: 70, seed: 2 } },
  { tolerance: 1e-6 },
])('a point is not taken for one that differs (%#)', async (change) => {
  const folder = newFolder();
  await run(jobsAt([0.5]), folder);
  expect((await run(jobsAt([0.5], change), folder)).solved).toEqual([0.5]);
});

test('a damaged file is solved again, and one of a later version is refused', async () => {
  const [folder, jobs] = [newFolder(), jobsAt([0.5])];
  await run(jobs, folder);
  const file = join(folder, readdirSync(folder)[0]);
  const flipped = readFileSync(file);
  flipped[flipped.length >> 1] ^= 1;
  for (const damage of [
    () => writeFileSync(file, flipped),
    () => truncateSync(file, 5000),
    () => truncateSync(file),
  ]) {
    damage();
    expect((await run(jobs, folder)).solved).toEqual([0.5]);
  }
  writeFileSync(file, 'wavescatter checkpoint 2\n');
  await expect(run(jobs, folder)).rejects.toThrow(/format version 2/);
});

test('a T-matrix comes back with its record and its lattice', async () => {
  const [folder, job] = [newFolder(), { ...point, wavelength: 0.5, index: 1.5 }];
  const next = async () => (await inOrder(finishedPoints(T_MATRIX_POINTS, [job], {}, folder)).next()).value;
  const [solved, recalled] = [await next(), await next()];
  expect(JSON.stringify(recalled)).toBe(JSON.stringify(solved));
  expect((await recalled.average()).cExt).toBeCloseTo((await (await tMatrix(job)).average()).cExt, 10);
});

test('results that wait for an earlier one are rescued when the work fails', async () => {
  async function* finished() {
    yield* [0, 3, 2].map((position) => ({ position, result: position }));
    throw new Error('stopped');
  }
  const seen: number[] = [];
  const drain = async () => {
    for await (const result of inOrder(finished(), async (late) => void seen.push(late))) seen.push(result);
  };
  await expect(drain()).rejects.toThrow('stopped');
  expect(seen).toEqual([0, 2, 3]);
});
