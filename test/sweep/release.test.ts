import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTMatrices } from '../../lib/formats/tmatrix/read';
import { readSweepJob } from '../../lib/sweep/job-file';
import { sweepPoint } from '../../lib/sweep/points';
import { readSweep, sweep } from '../../lib/sweep/run';
import { scratch } from './support';

/** Version 0.1.0 wrote every file there, and `expected.json` is what it read from them. Never write them anew. */
const STORED = join(__dirname, '../fixtures/release-0.1');
const expected = JSON.parse(readFileSync(join(STORED, 'expected.json'), 'utf8'));
const newFolder = scratch();

function copyOfStored(): (name: string) => string {
  const folder = newFolder();
  cpSync(STORED, folder, { recursive: true });
  return (name) => join(folder, name);
}

async function pointsOf(path: string) {
  const table = await readSweep(path);
  return Array.from(table.status, (_, point) => sweepPoint(table, point));
}

/** Matches the same structure with each number within `tolerance` of itself, or of the largest of its object. */
function near(value: unknown, tolerance: number, scale = 0): unknown {
  if (typeof value === 'number') {
    return expect.closeTo(value, -Math.log10(2 * tolerance * (Math.max(Math.abs(value), scale) || 1)));
  }
  if (Array.isArray(value)) return value.map((each) => near(each, tolerance));
  if (typeof value !== 'object' || value === null) return value;
  const modulus = 're' in value && 'im' in value ? Math.hypot(Number(value.re), Number(value.im)) : 0;
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [key, near(each, tolerance, modulus)]),
  );
}

describe('what version 0.1.0 stored', () => {
  test('a sweep opens whole, and its job finds nothing left to do', async () => {
    const path = copyOfStored();
    const before = readFileSync(path('finished.h5'));
    expect(await pointsOf(path('finished.h5'))).toMatchObject(expected.finished);
    const report = await sweep(await readSweepJob(path('finished.yaml')), { out: path('finished.h5') });
    expect(report).toMatchObject({ points: { done: 4 }, computed: 0 });
    expect(readFileSync(path('finished.h5')).equals(before)).toBe(true);
  });

  test('an unfinished sweep goes on with the method that it began with', async () => {
    const path = copyOfStored();
    const report = await sweep(await readSweepJob(path('unfinished.yaml')), { out: path('unfinished.h5') });
    expect(report).toMatchObject({ points: { done: 3 }, computed: 1 });
    const [merged, waiting, solved] = await pointsOf(path('unfinished.h5'));
    expect([merged, waiting]).toMatchObject(expected.unfinished.slice(0, 2));
    const { residual, ...figures } = expected.unfinished[2];
    // Two solves to 1e-5 differ by about that much, and two methods by a percent.
    expect(solved).toMatchObject(near(figures, 1e-4) as object);
    expect(Math.max(residual, solved.residual)).toBeLessThanOrEqual(1e-5);
    const { job } = await readSweep(path('unfinished.h5'));
    expect(JSON.parse(job)).toMatchObject({ polarizability: 'fcd', tolerance: 1e-5, dpl: 17 });
  });

  test('a T-matrix gives the same scattering', async () => {
    const [matrix] = await readTMatrices(join(STORED, 'cylinder.tmat.h5'));
    const { order, wavelength } = matrix;
    const [average, tilted] = [await matrix.average(), await matrix.scatter({ orientation: [10, 20, 30] })];
    expect({ order, wavelength, average, tilted }).toMatchObject(near(expected.tMatrix, 1e-10) as object);
  });
});
