import { existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dda } from '../../lib/dda/dda';
import { AbortError } from '../../lib/errors';
import { readHdf5 } from '../../lib/formats/hdf5/read';
import { writeHdf5 } from '../../lib/formats/hdf5/write';
import { sphere } from '../../lib/geometry/primitives';
import { radians } from '../../lib/math/rotation';
import type { SweepJob } from '../../lib/sweep/job';
import { readSweepJob } from '../../lib/sweep/job-file';
import { Parts } from '../../lib/sweep/parts';
import { sweepPoint } from '../../lib/sweep/points';
import { mergeSweep, readSweep, sweep } from '../../lib/sweep/run';
import type { SweepTable } from '../../lib/sweep/table';
import { expectSameTable, scratch, writeJob } from './support';

const newFolder = scratch();
const newOutput = (): string => join(newFolder(), 'table.h5');
const jobWith = (changes?: object): Promise<SweepJob> => readSweepJob(writeJob(newFolder(), changes));

let job: SweepJob;
let whole: SweepTable;
beforeAll(async () => {
  const out = newOutput();
  job = await jobWith();
  await sweep(job, { out });
  whole = await readSweep(out);
});

test('each point holds what dda gives for it', async () => {
  expect(whole.status).toHaveLength(12);
  for (let number = 0; number < 12; number++) {
    const point = sweepPoint(whole, number);
    const { radius, wavelength, medium, index } = point;
    expect([wavelength, medium, radius]).toEqual([
      ...(number < 6 ? [0.5, 1] : [0.8, 1.33]),
      number % 2 ? 0.04 : 0.02,
    ]);
    const lit = { orientation: { count: 3, seed: 5 }, polarization: 'circular', tolerance: 1e-9 } as const;
    const alone = await dda({
      particle: job.shapes?.[0] ?? sphere(),
      radius,
      wavelength,
      medium,
      index,
      ...lit,
    });
    const near = (value: number, scale: number): unknown => expect.closeTo(value, 6 - Math.log10(scale));
    expect(point).toMatchObject({
      status: 'done',
      cExt: near(alone.cExt, alone.cExt),
      cAbs: near(alone.cAbs, alone.cExt),
      cSca: near(alone.cSca, alone.cSca),
      g: near(alone.g, 1),
      mie: { cExt: alone.mie.cExt, cas: { backward: alone.mie.cas.backward } },
      orientations: alone.orientations?.map(({ euler, cas: { forwardPhi, backward } }) => ({
        euler: euler.map((angle) => near(angle, 1)),
        cas: {
          forwardPhi: { re: near(forwardPhi.re, forwardPhi.re) },
          backward: { im: near(backward.im, forwardPhi.re) },
        },
      })),
    });
    expect(point.residual).toBeLessThanOrEqual(1e-8);
  }
});

test('GRE axes are laid out as bc, ab, beta, and a sphere meets its Mie reference', async () => {
  const out = newOutput();
  const grid = {
    wavelengths: [1],
    indices: ['1.2+0.05i'],
    radii: [0.05],
    gre: { bc: [1, 2], beta: [0, 0.1] },
  };
  await sweep({ ...grid, orientation: 'average', tolerance: 1e-3 }, { out });
  expect(await readHdf5(out, (file) => file.numbers('target/simulated_data/C_ext').shape)).toEqual([
    1, 1, 1, 2, 1, 2, 1,
  ]);
  const table = await readSweep(out);
  expect(sweepPoint(table, 2).shape).toEqual({ bc: 2, ab: 1, beta: 0 });
  const { cExt, mie, orientations } = sweepPoint(table, 0);
  expect(cExt / mie.cExt).toBeCloseTo(1, 1);
  expect(orientations[0].euler).toEqual([NaN, NaN, NaN]);
});

test('one lattice, fine enough for all, serves every wavelength and index of a radius', async () => {
  const hook = job.shapes?.[0] ?? sphere();
  const resolutions: number[] = [];
  const lattice: typeof hook.lattice = (resolution) => (
    resolutions.push(resolution),
    hook.lattice(resolution)
  );
  await sweep({ ...job, indices: [1.5, 2], shapes: [{ ...hook, lattice }] }, { out: newOutput() });
  // The first is drawn to identify the shape.
  expect(resolutions.slice(1)).toEqual([0.02, 0.04].map((radius) => expect.closeTo((17 * 2 * radius) / 0.5)));
});

test('an aborted sweep keeps its points, marks the rest, and resumes', async () => {
  const out = newOutput();
  const controller = new AbortController();
  const onProgress = (done: number): void => void (done > 0.6 && controller.abort());
  await expect(sweep(job, { out, signal: controller.signal, onProgress })).rejects.toThrow(AbortError);
  const partial = await readSweep(out);
  const pending = partial.status.filter((status) => status === 0).length;
  expect(pending).toBeGreaterThan(0);
  expect(pending).toBeLessThan(12);
  expect(sweepPoint(partial, 11)).toMatchObject({ status: 'pending', cExt: NaN, mie: { cExt: NaN } });
  expect(await sweep(job, { out })).toMatchObject({ computed: pending, points: { done: 12 } });
  expectSameTable(await readSweep(out), whole);
  expect(existsSync(`${out}.parts`)).toBe(false);
  expect((await sweep(job, { out })).computed).toBe(0);
});

test('shards, merged at any time, make the whole; a damaged piece is computed again', async () => {
  const out = newOutput();
  const first = await sweep(job, { out, shard: [1, 3] });
  expect(existsSync(out)).toBe(false);
  expect((await readSweep(out)).status.filter(Boolean)).toHaveLength(first.computed);
  expect((await mergeSweep(out)).points).toMatchObject({
    done: first.computed,
    pending: 12 - first.computed,
  });
  await sweep(job, { out, shard: [2, 3] });
  const [piece] = readdirSync(`${out}.parts`).filter((name) => !name.endsWith('job.json'));
  truncateSync(join(`${out}.parts`, piece), 100);
  await sweep(job, { out, shard: [3, 3] });
  expect((await sweep(job, { out, shard: [2, 3] })).computed).toBeGreaterThan(0);
  await mergeSweep(out);
  expectSameTable(await readSweep(out), whole);
});

test('runs and merges that overlap lose nothing', async () => {
  const out = newOutput();
  await sweep(job, { out, shard: [1, 4] });
  await Promise.all([
    mergeSweep(out),
    sweep(job, { out }),
    mergeSweep(out),
    sweep(job, { out }),
    mergeSweep(out),
  ]);
  expectSameTable(await readSweep(out), whole);
});

test('a later merge takes away the folder from which an earlier one would publish', () => {
  const parts = new Parts(newOutput());
  const claims = [parts.claim(), parts.claim()];
  expect(claims.map((claim) => existsSync(claim))).toEqual([false, true]);
});

test('a point that fails is recorded, spares the others, and is tried again', async () => {
  const out = newOutput();
  const tooCoarse = await jobWith({ radii: [0.02, 5] });
  expect((await sweep(tooCoarse, { out })).points).toMatchObject({ done: 6, failed: 6 });
  expect(sweepPoint(await readSweep(out), 1)).toMatchObject({
    status: 'failed',
    cExt: NaN,
    message: expect.stringMatching(/kd/),
  });
  expect((await sweep(tooCoarse, { out })).computed).toBe(6);
});

test('unconverged points are flagged, and finished with more iterations', async () => {
  const out = newOutput();
  const hard = { wavelengths: [1], indices: [2], radii: [0.1], shapes: [sphere()] };
  await sweep({ ...hard, maxIterations: 2 }, { out });
  expect(sweepPoint(await readSweep(out), 0)).toMatchObject({ status: 'not converged', mie: { cExt: NaN } });
  await sweep(hard, { out });
  expect(sweepPoint(await readSweep(out), 0)).toMatchObject({ status: 'done', message: undefined });
});

describe.each([undefined, [1, 2] as const])('after shard %j, a changed job is refused', (shard) => {
  const out = newOutput();
  beforeAll(() => sweep(job, { out, shard }));

  test.each(
    Object.entries({
      radii: [0.02, 0.05],
      tolerance: 1e-6,
      orientation: { count: 3, seed: 6 },
      indices: [1.5, 1.6, 1.7],
    }),
  )('%s', async (key, value) => {
    await expect(sweep(await jobWith({ [key]: value }), { out })).rejects.toThrow(`changed: ${key}.`);
  });

  test('a shape file under the same name', async () => {
    const folder = newFolder();
    const path = writeJob(folder);
    writeFileSync(join(folder, 'hook.geom'), '0 0 0\n1 0 0\n2 0 0\n2 1 0\n2 2 0\n');
    await expect(sweep(await readSweepJob(path), { out })).rejects.toThrow('changed: shapes.');
  });
});

test('an unrelated file is left alone', async () => {
  const [notes, data] = [newOutput(), newOutput()];
  writeFileSync(notes, 'notes');
  await writeHdf5(data, { x: { data: 1 } });
  for (const out of [notes, data]) {
    const before = readFileSync(out);
    await expect(sweep(job, { out })).rejects.toThrow(/left alone/);
    expect([readFileSync(out), existsSync(`${out}.parts`)]).toEqual([before, false]);
  }
});

test('a result of a later version is refused', async () => {
  const out = newOutput();
  await writeHdf5(out, { '/': { attributes: { format: 'wavescatter sweep', format_version: 3n } } });
  await expect(sweep(job, { out })).rejects.toThrow(/version 3/);
});

test("a block-DDA_Py file is a job, with each point's own angles", async () => {
  const [path, out] = [newOutput(), newOutput()];
  const angles = [10, 20, 30, 40, 50, 60, 0, 0, 0];
  await writeHdf5(path, {
    target: { attributes: { num_orientations: 1n } },
    'target/wl_m_m_pairs': { data: Float64Array.of(1, 1.33), shape: [1, 2] },
    'target/m_p_xyz_list': {
      data: Float64Array.of(1.4, 0, 1.4, 0, 1.4, 0, 1.5, 0, 1.5, 0, 1.5, 0, 1.4, 0, 1.5, 0, 1.6, 0.1),
      shape: [3, 3],
      complex: true,
    },
    'target/r_v_base_list': { data: Float64Array.of(0.05) },
    'target/bc_ratio_list': { data: Int32Array.of(2) },
    'target/ab_ratio_list': { data: Float64Array.of(1) },
    'target/gre_beta_list': { data: Float64Array.of(0) },
    'target/simulated_data/Euler_angles': {
      data: Float64Array.from(angles, radians),
      shape: [1, 3, 1, 1, 1, 1, 1, 3],
    },
    'target/simulated_data/C_ext': { data: Float64Array.of(1, NaN, 0), shape: [1, 3, 1, 1, 1, 1, 1] },
  });
  const before = readFileSync(path);
  await sweep(await readSweepJob(path), { out });
  const table = await readSweep(out);
  expect(table.axes).toMatchObject({
    media: [1.33],
    bc: [2],
    indices: ['1.4+0i', '1.5+0i', '1.4+0i/1.5+0i/1.6+0.1i'],
  });
  expect(Array.from(table.columns.eulerRadians)).toEqual(
    [...angles.slice(0, 6), 10, 20, 30].map((angle) => expect.closeTo(radians(angle), 12)),
  );
  expect(Array.from((await readSweep(path)).status)).toEqual([1, 3, 0]);
  await expect(sweep(await readSweepJob(path), { out: path })).rejects.toThrow(/left alone/);
  expect(readFileSync(path)).toEqual(before);
});
