// Keeps the finished points of a job in a folder, so that the same job goes on from there.

import type { DdaResult, DdaSeriesOptions, OrientationResult } from '../dda/types';
import { memoryLimit } from '../kernels/memory';
import type { WorkOptions } from '../kernels/work';
import { type PointJob, pointIdentity } from './identity';
import { Shelf } from './shelf';
import { blocks, estimateOf, type Finished, inOrder, type Solver, solveSpectrum } from './spectrum';

/** A kind of point: how it is solved, and how its result is taken apart for the shelf and put together again. */
export interface PointKind<Job extends PointJob, Result> {
  readonly solve: Solver<Job, Result>;
  /** Peak bytes of one point. */
  memory(job: Job, threads: number): number;
  isConverged(result: Result): boolean;
  pack(result: Result): Iterable<unknown>;
  unpack(values: readonly unknown[]): Result;
}

/** A result may hold gigabytes of orientations, of which only these many are copied at a time. */
const ORIENTATIONS_AT_ONCE = 64;

export const DDA_POINTS: PointKind<DdaSeriesOptions, DdaResult[]> = {
  solve: solveSpectrum,
  memory: (job, threads) => estimateOf(job, threads)?.memory ?? 0,
  isConverged: (results) => results.every(({ converged }) => converged),
  *pack(results) {
    for (const result of results) {
      yield result.orientations ? { ...result, orientations: [] } : result;
      yield* blocks(result.orientations ?? [], ORIENTATIONS_AT_ONCE);
    }
  },
  unpack(values) {
    const results: DdaResult[] = [];
    for (const value of values as (DdaResult | OrientationResult[])[]) {
      if (Array.isArray(value)) results.at(-1)?.orientations?.push(...value);
      else results.push(value);
    }
    return results;
  },
};

/** The points of a job and the folder that keeps them. Each is known by its own options, so jobs cannot mix. */
export class Checkpoint<Job extends PointJob, Result> {
  private readonly shelf: Shelf;
  private readonly names: readonly string[];

  constructor(
    private readonly kind: PointKind<Job, Result>,
    private readonly jobs: readonly Job[],
    readonly folder: string,
  ) {
    this.shelf = new Shelf(folder);
    this.names = jobs.map(pointIdentity);
  }

  open(): void {
    this.shelf.open();
  }

  /** The positions of the jobs that have no result yet. */
  missing(): number[] {
    return [...this.jobs.keys()].filter((position) => !this.recall(position));
  }

  /** Every result: from the folder where it has one, and otherwise solved and kept. */
  async *results(work: WorkOptions): AsyncGenerator<Finished<Result>> {
    this.open();
    const unsolved = new Set(this.missing());
    const solved = this.solve([...unsolved], work);
    try {
      // A kept result is read when its turn comes, so that only few are in memory at once.
      for (const position of this.jobs.keys()) {
        const kept = unsolved.has(position) ? undefined : this.recall(position);
        if (kept) yield { position, result: kept };
        else if (unsolved.has(position)) yield (await solved.next()).value;
        // Its file has gone meanwhile.
        else yield* this.solve([position], work);
      }
    } finally {
      await solved.return(undefined);
    }
  }

  peakMemory(positions: readonly number[], threads: number): number {
    return positions.reduce((most, at) => Math.max(most, this.kind.memory(this.jobs[at], threads)), 0);
  }

  /** Into how many shards the job is best divided, and which of them have work on the `missing` points. */
  shardsFor(missing: readonly number[], most: number): { shardCount: number; shards: number[] } {
    const shardCount = Math.min(most, this.jobs.length);
    return { shardCount, shards: [...new Set(missing.map((at) => at % shardCount))].sort((a, b) => a - b) };
  }

  /** Solves and keeps share `index` of `count`, counted from 0. */
  async solveShard(index: number, count: number, work: WorkOptions): Promise<void> {
    this.open();
    const own = [...this.jobs.keys()].filter((at) => at % count === index && !this.recall(at));
    const solved = this.solve(own, work);
    while (!(await solved.next()).done);
  }

  private async *solve(positions: readonly number[], work: WorkOptions): AsyncGenerator<Finished<Result>> {
    const jobs = positions.map((position) => this.jobs[position]);
    for await (const { position: at, result } of this.kind.solve(jobs, work)) {
      this.shelf.put(this.names[positions[at]], this.packed(result));
      yield { position: positions[at], result };
    }
  }

  private *packed(result: Result): Generator<unknown> {
    // A result that fell short may have done so for lack of memory, so a run with more tries again.
    yield { enoughUpTo: this.kind.isConverged(result) ? Infinity : memoryLimit() };
    yield* this.kind.pack(result);
  }

  private recall(position: number): Result | undefined {
    const [head, ...values] = this.shelf.get(this.names[position]) ?? [];
    const holds = head !== undefined && memoryLimit() <= (head as { enoughUpTo: number }).enoughUpTo;
    return holds ? this.kind.unpack(values) : undefined;
  }
}

/** The results of `jobs` as they come, kept in `folder` if there is one. */
export function finishedPoints<Job extends PointJob, Result>(
  kind: PointKind<Job, Result>,
  jobs: readonly Job[],
  work: WorkOptions,
  folder?: string,
): AsyncIterable<Finished<Result>> {
  return folder === undefined ? kind.solve(jobs, work) : new Checkpoint(kind, jobs, folder).results(work);
}

/** As `solvePoints`, but side by side, and with finished work kept in `directory` if one is named. */
export function checkpointedPoints(
  jobs: readonly DdaSeriesOptions[],
  work: WorkOptions,
  directory?: string,
): AsyncGenerator<DdaResult[]> {
  return inOrder(finishedPoints(DDA_POINTS, jobs, work, directory));
}
