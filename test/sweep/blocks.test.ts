import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ddaSeries } from '../../lib/dda/dda';
import { stretchesOf } from '../../lib/dda/points';
import { AbortError } from '../../lib/errors';
import { ellipsoid } from '../../lib/geometry/primitives';
import * as work from '../../lib/kernels/work';
import { KeptBlocks } from '../../lib/sweep/blocks';
import { Checkpoint, checkpointedPoints, DDA_POINTS } from '../../lib/sweep/checkpoint';
import { sweepPoint } from '../../lib/sweep/points';
import { readSweep, sweep } from '../../lib/sweep/run';
import { shardingFor, shareOf } from '../../lib/sweep/shards';
import { expectSectionsNear, scattered } from '../dda/helpers';
import { scratch } from './support';

const newFolder = scratch();
const particle = scattered([5, 5, 6], 0.7);
const job = { particle, radius: 0.15, wavelength: 0.55, indices: [1.4], orientation: 'average' } as const;
const keep = jest.spyOn(KeptBlocks.prototype, 'keep');
beforeEach(() => keep.mockClear());

test('a long average that is stopped solves only the blocks that it lacks', async () => {
  const [folder, controller] = [newFolder(), new AbortController()];
  const first = async (signal?: AbortSignal) =>
    (await checkpointedPoints([job], { signal }, folder, 0).next()).value[0];
  const onProgress = () => keep.mock.calls.length > 0 && controller.abort();
  const stopped = checkpointedPoints([job], { signal: controller.signal, onProgress }, folder, 0).next();
  await expect(stopped).rejects.toThrow(AbortError);
  const before = keep.mock.calls.map(([key]) => key);
  keep.mockClear();
  expectSectionsNear(await first(), (await ddaSeries(job))[0], 3e-5);
  const after = keep.mock.calls.map(([key]) => key);
  expect(Math.min(before.length, after.length)).toBeGreaterThan(0);
  expect(after.filter((key) => before.includes(key))).toEqual([]);
  expect(readdirSync(folder)).toHaveLength(1);
});

test('shards divide the blocks of one point, and the merge solves none', async () => {
  const checkpoint = new Checkpoint(DDA_POINTS, [job], newFolder());
  for (const index of [2, 0, 1]) await checkpoint.solveShard(index, 3, {});
  expect(keep.mock.calls.length).toBeGreaterThan(1);
  expect(checkpoint.missing()).toEqual([0]);
  keep.mockClear();
  const { value } = await checkpoint.results({}).next();
  expect(keep).not.toHaveBeenCalled();
  expectSectionsNear(value.result[0], (await ddaSeries(job))[0], 3e-5);
});

test("so do the shards of a sweep's piece", async () => {
  const out = join(newFolder(), 'table.h5');
  const grid = {
    wavelengths: [0.55],
    indices: [1.4],
    radii: [0.15],
    shapes: [particle],
    orientation: 'average' as const,
  };
  for (const i of [1, 2]) await sweep(grid, { out, shard: [i, 2], divide: true });
  expect(keep.mock.calls.length).toBeGreaterThan(1);
  keep.mockClear();
  await sweep(grid, { out });
  expect(keep).not.toHaveBeenCalled();
  expectSectionsNear(sweepPoint(await readSweep(out), 0), (await ddaSeries(job))[0], 3e-5);
  expect(existsSync(`${out}.parts`)).toBe(false);
});

test('whatever the numbers, every block of every missing item falls to exactly one listed shard', () => {
  for (const items of [1, 2, 5]) {
    for (const most of [1, 3, 4, 11, 1000]) {
      const missing = [...new Set([0, items - 1])];
      const { shardCount, shards } = shardingFor(items, missing, most, (item) => 32 * (item + 3));
      expect(shardCount).toBeLessThanOrEqual(most);
      const shares = shards.map((shard) => shareOf(shard, shardCount, items));
      for (const item of missing) {
        for (let block = 0; block < item + 3; block++) {
          const owners = shares.filter(
            ({ isOwn, blocks }) => isOwn(item) && block % (blocks?.count ?? 1) === (blocks?.index ?? 0),
          );
          expect(owners).toHaveLength(1);
        }
      }
    }
  }
});

test('with many threads, the blocks of an average are solved side by side', async () => {
  const started: number[] = [];
  const solve = jest.spyOn(work, 'runJob');
  const ledger = {
    recall: async () => undefined,
    keep: async () => void started.push(solve.mock.calls.length),
  };
  const [divided] = await ddaSeries({ ...job, threads: 16, ledger });
  solve.mockRestore();
  // Every block had been started by the time that the first was kept.
  expect([started.length > 1, new Set(started).size]).toEqual([true, 1]);
  expectSectionsNear(divided, (await ddaSeries(job))[0], 3e-5);
});

describe('a spectrum that shares its solves', () => {
  const spectrum = (radius: number, count: number, more = {}) => {
    const shared = {
      particle: ellipsoid({ semiAxes: [1, 1.2, 1.5] }),
      radius,
      indices: ['1.5+0.01i'],
      threads: 1,
    };
    return Array.from({ length: count }, (_, at) => ({
      ...shared,
      wavelength: 0.5 + (0.3 * at) / count,
      ...more,
    }));
  };
  const jobs = spectrum(0.05, 30);
  // Each point is brief, and only all of them together are long.
  const leastSeconds = 5 * DDA_POINTS.forecast(jobs[0], 1).seconds;

  test('keeps them when it is stopped, and keeps every point before it gives the first', async () => {
    const [folder, controller] = [newFolder(), new AbortController()];
    const onProgress = () => keep.mock.calls.length > 6 && controller.abort();
    const stopped = checkpointedPoints(jobs, { signal: controller.signal, onProgress }, folder, leastSeconds);
    await expect(stopped.next()).rejects.toThrow(AbortError);
    const before = keep.mock.calls.map(([key]) => key);
    keep.mockClear();
    const resumed = checkpointedPoints(jobs, {}, folder, leastSeconds);
    const [first] = (await resumed.next()).value;
    await resumed.return(undefined);
    expect(keep.mock.calls.filter(([key]) => before.includes(key))).toEqual([]);
    expect(readdirSync(folder).map((name) => name.includes('block'))).toEqual(jobs.map(() => false));
    expectSectionsNear(first, (await ddaSeries(jobs[0]))[0], 1e-3);
    const between = new Checkpoint(DDA_POINTS, jobs.slice(10, 11), folder).results({});
    expect((await between.next()).value.result[0].solve.shortcuts).toContain('interpolation');
  });

  test('is finished in parts if it is long and takes many of them, whatever the threads', () => {
    const counts = (resolution: number, threads: number) =>
      [...stretchesOf(spectrum(0.8, 200, { resolution, threads, indices: ['1.5+0.003i'] }))].map(
        ({ count }) => count,
      );
    expect(counts(12, 1)).toEqual([200]);
    expect(counts(64, 1).length).toBeGreaterThan(1);
    expect(Math.min(...counts(64, 1))).toBeGreaterThan(5);
    expect(counts(64, 64)).toEqual(counts(64, 1));
  });
});
