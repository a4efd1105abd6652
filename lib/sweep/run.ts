import { integer, knownOptions } from '../checks';
import { AbortError } from '../errors';
import { sideBySide } from '../kernels/side-by-side';
import { threadCount, throwIfAborted, WORK_OPTIONS, type WorkOptions } from '../kernels/work';
import { Crew, type JobSource } from './crew';
import type { SweepJob } from './job';
import { resumed } from './method';
import { type Piece, SweepPlan } from './plan';
import { shareOf } from './shards';
import { PieceSolver } from './solve';
import { Store } from './store';
import { DONE, SWEEP_STATUSES, type SweepStatus, type SweepTable } from './table';

/** Options of `sweep`. */
export interface SweepOptions extends WorkOptions {
  /** The HDF5 result. If it, or its folder of pieces, holds part of this job, only the rest is computed. */
  readonly out: string;
  /** `[i, n]` computes only the i-th of n equal shares, counted from 1, and leaves the merging to `mergeSweep`. */
  readonly shard?: readonly [number, number];
  /** @internal Has shards beyond the number of pieces divide the blocks of each. Only a whole run then merges them. */
  readonly divide?: boolean;
  /** @internal */
  readonly source?: JobSource;
}

/** How a sweep, or a shard of one, stands. */
export interface SweepReport {
  /** How many points have each status. */
  readonly points: Record<SweepStatus, number>;
  /** How many of them this call worked on. */
  readonly computed: number;
  /** The errors and warnings of the points, each once. */
  readonly messages: string[];
}

function report(statuses: Iterable<number>, computed: number, messages: Iterable<string>): SweepReport {
  const points = { done: 0, 'not converged': 0, failed: 0, pending: 0 };
  for (const status of statuses) points[SWEEP_STATUSES[status]]++;
  return { points, computed, messages: [...new Set(messages)] };
}

export const reportOn = (table: SweepTable, computed = 0): SweepReport =>
  report(table.status, computed, table.messages.values());

/** The plan by which a job goes on in a store. */
export const planFor = async (job: SweepJob, store: Store): Promise<SweepPlan> =>
  new SweepPlan(resumed(job, await store.identity()));

/** The pieces that still have work, each cut down to that work. */
export function unfinished(plan: SweepPlan, pieces: readonly Piece[], status: Uint8Array): Piece[] {
  return pieces
    .map((piece) => ({
      ...piece,
      indices: piece.indices.filter((index) => status[plan.point(piece, index)] !== DONE),
    }))
    .filter(({ indices }) => indices.length > 0);
}

/** Counted from 0. */
function checkedShard(shard: SweepOptions['shard'] = [1, 1]): [index: number, count: number] {
  const count = integer('n in the shard i/n', shard?.[1], 1);
  return [integer('i in the shard i/n', shard[0], 1, count) - 1, count];
}

/**
 * Computes a job into an HDF5 file. Each finished piece is saved at once, so the same call resumes after a
 * crash or an abort. A point that fails is recorded, and tried again by the next call.
 *
 * @example
 * const job = { wavelengths: [0.55], indices: [1.4, 1.5], radii: [0.1, 0.2], gre: { bc: [1, 3] } };
 * await sweep({ ...job, orientation: { count: 100, seed: 1 } }, { out: 'table.h5' });
 */
export async function sweep(job: SweepJob, options: SweepOptions): Promise<SweepReport> {
  knownOptions('sweep', options, ['out', 'shard', 'divide', 'source', ...WORK_OPTIONS]);
  const threads = threadCount(options.threads);
  const [index, count] = checkedShard(options.shard);
  const store = new Store(options.out);
  const plan = await planFor(job, store);
  const { layout } = plan;
  throwIfAborted(options.signal);
  await store.open(layout);
  const all = plan.pieces();
  const { isOwn, blocks } = shareOf(index, count, options.divide ? all.length : count);
  const status = await store.status(layout, isOwn);
  const own = all.filter(({ number }) => isOwn(number));
  const pieces = unfinished(plan, own, status);
  const solver = new PieceSolver(plan, store.parts, blocks);
  const briefing = { job: options.source ?? job, identity: layout.identity, out: options.out };
  const crew = new Crew(briefing, solver, threads);
  const messages = new Set<string>();
  let computed = 0;
  try {
    const needs = await crew.needs(pieces, options);
    const tasks = pieces.map((piece, at) => ({
      ...plan.task(piece, needs[at]),
      run: (work: WorkOptions) => crew.solve(piece, work),
    }));
    for await (const records of sideBySide(tasks, options)) {
      for (const record of records) {
        status[record.point] = record.status;
        if (record.message) messages.add(record.message);
      }
      computed += records.length;
    }
  } catch (error) {
    if (error instanceof AbortError && !options.shard) await store.merge(layout);
    throw error;
  } finally {
    await crew.dismiss();
  }
  if (!options.shard) return reportOn(await store.merge(layout), computed);
  const statuses = own.flatMap((piece) => piece.indices.map((index) => status[plan.point(piece, index)]));
  return report(statuses, computed, messages);
}

/** Moves the pieces that shards have finished into the result file. It is safe at any time. */
export async function mergeSweep(path: string): Promise<SweepReport> {
  const store = new Store(path);
  const layout = store.parts.layouts().at(0);
  return reportOn(layout ? await store.merge(layout) : await store.read());
}

/** Reads a sweep, with any finished pieces that are not yet merged, or a file of block-DDA_Py. */
export async function readSweep(path: string): Promise<SweepTable> {
  return new Store(path).read();
}
