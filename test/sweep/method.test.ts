import { join } from 'node:path';
import { csvChunks } from '../../lib/cli/sweep/views';
import { dda } from '../../lib/dda/dda';
import { readHdf5 } from '../../lib/formats/hdf5/read';
import { sphere } from '../../lib/geometry/primitives';
import { mie } from '../../lib/mie/mie';
import type { SweepJob } from '../../lib/sweep/job';
import { readSweepJob } from '../../lib/sweep/job-file';
import { sweepPoint } from '../../lib/sweep/points';
import { readSweep, sweep } from '../../lib/sweep/run';
import { expectNear, present, scattered } from '../dda/helpers';
import { scratch, writeJob } from './support';

const newFolder = scratch();
const soot = { radius: 0.03, wavelength: 0.55, index: '1.95+0.79i' };
const job = {
  wavelengths: [soot.wavelength],
  indices: [soot.index],
  radii: [soot.radius],
  shapes: [sphere()],
};

async function solved(changes: Partial<SweepJob> = {}) {
  const out = join(newFolder(), 'table.h5');
  await sweep({ ...job, ...changes }, { out });
  const table = await readSweep(out);
  const version = await readHdf5(out, (file) => file.attribute('/', 'format_version'));
  return { out, table, version, points: Array.from(table.status, (_, point) => sweepPoint(table, point)) };
}

test('a new sweep solves the true shape, and stores and exports its error', async () => {
  const { table, version, points } = await solved();
  const error = present(points[0].error);
  expectNear(points[0].cAbs, mie(soot).cAbs, 2 * error.cAbs);
  expect(error.cAbs).toBeLessThan(0.02);
  expect([version, JSON.parse(table.job).polarizability]).toEqual([2, 'smooth']);
  const [header, row] = [...csvChunks(table, true)][0].split('\n').map((line) => line.split(','));
  expect(Number(row[header.indexOf('cAbsError')])).toBe(error.cAbs);
});

test('a named staircase is that of dda, with no error and no warning about dpl, in version 1', async () => {
  const { version, points } = await solved({ polarizability: 'fcd', wavelengths: [0.55] });
  const direct = await dda({ ...soot, particle: sphere(), polarizability: 'fcd', polarization: 'circular' });
  expectNear(points[0].cAbs, direct.cAbs, 1e-4);
  expect([version, points[0].error, points[0].dipoles]).toEqual([1, undefined, direct.dipoles]);
  expect(points[0].message ?? '').not.toMatch(/dpl/);
});

test('beside a shape with a surface, a lattice keeps its staircase', async () => {
  const particle = scattered([3, 3, 3], 0.6);
  const [mixed, alone] = [
    await solved({ shapes: [sphere(), particle] }),
    await solved({ shapes: [particle] }),
  ];
  expect(mixed.points.map(({ error }) => error !== undefined)).toEqual([true, false]);
  expectNear(mixed.points[1].cExt, alone.points[0].cExt, 1e-6);
});

test('the new keys are read from a job file, act, and belong to the job', async () => {
  const read = await readSweepJob(
    writeJob(newFolder(), { accuracy: 0.01, resolution: 4, singleLattice: false }),
  );
  expect(read).toMatchObject({ accuracy: 0.01, resolution: 4, singleLattice: false });
  const { out, points } = await solved({ resolution: 4, singleLattice: true });
  expect(points[0].error).toBeUndefined();
  expect(points[0].dipoles).toBeLessThan(600);
  await expect(sweep({ ...job, resolution: 4 }, { out })).rejects.toThrow(/changed: singleLattice\./);
  await expect(solved({ singleLattice: true, accuracy: 0.01 })).rejects.toThrow(/not both/);
});
