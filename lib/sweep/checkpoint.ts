// Keeps the finished points of a job in a folder, so that the same job goes on from there.

import { checkedJob } from '../dda/dda';
import { ShardFinished } from '../dda/ledger';
import { expectedPlan } from '../dda/planning/plan';
import type { DdaResult, DdaSeriesOptions, OrientationResult } from '../dda/types';
import { memoryLimit } from '../kernels/memory';
import { portion, threadCount, type WorkOptions } from '../kernels/work';
import { modeCount } from '../tmatrix/modes';
import { blocksOn, KeptBlocks } from './blocks';
import { type PointJob, pointIdentity } from './identity';
import { type Sharding, shardingFor, shareOf } from './shards';
import { Shelf } from './shelf';
import { blocks, estimateOf, type Finished, inOrder, runsOf, type Solver, solveSpectrum } from './spectrum';

/** What one point will take. */
export interface Forecast {
  readonly memory: number;
  readonly seconds: number;
  /** About how many incident fields are solved. */
  fields(): number;
}

/** A kind of point: how it is solved, and how its result is taken apart for the shelf and put together again. */
export interface PointKind<Job extends PointJob, Result> {
  readonly solve: Solver<Job, Result>;
  /** The positions of the jobs in order, with those that are finished together in one list. Default: each alone. */
  runsOf?(jobs: readonly Job[], threads: number): number[][];
  forecast(job: Job, threads: number): Forecast;
  isConverged(result: Result): boolean;
  pack(result: Result): Iterable<unknown>;
  unpack(values: readonly unknown[]): Result;
}

/** A result may hold gigabytes of orientations, of which only these many are copied at a time. */
const ORIENTATIONS_AT_ONCE = 64;
/** A point that is expected to take less is kept only once it is whole. */
const BRIEF_SECONDS = 0.2;

export const DDA_POINTS: PointKind<DdaSeriesOptions, DdaResult[]> = {
  solve: solveSpectrum,
  runsOf,
  forecast(job, threads) {
    const { memory = 0, seconds = 0 } = estimateOf(job, threads) ?? {};
    const fields = (): number => {
      const { problem, demand } = checkedJob('ddaSeries', job, true);
      const { modal, order } = expectedPlan(problem, demand);
      return modal || demand.wants !== 'waves'
        ? modeCount(order)
        : demand.directions * demand.wavesPerDirection;
    };
    return { memory, seconds, fields };
  },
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
    private readonly leastSeconds = BRIEF_SECONDS,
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
    return positions.reduce(
      (most, at) => Math.max(most, this.kind.forecast(this.jobs[at], threads).memory),
      0,
    );
  }

  /** Into how many shards the job is best divided, and which of them have work on the `missing` points. */
  shardsFor(missing: readonly number[], most: number): Sharding {
    return shardingFor(this.jobs.length, missing, most, (at) =>
      this.kind.forecast(this.jobs[at], 1).fields(),
    );
  }

  /** Solves and keeps share `index` of `count`, counted from 0. With more shares than points, several divide a point's blocks. */
  async solveShard(index: number, count: number, work: WorkOptions): Promise<void> {
    this.open();
    const { isOwn, blocks: share } = shareOf(index, count, this.jobs.length);
    const own = [...this.jobs.keys()].filter((at) => isOwn(at) && !this.recall(at));
    if (share) for (const at of own) this.shelf.put(this.dividedMark(at), []);
    try {
      const solved = this.solveTogether(own, work, share);
      while (!(await solved.next()).done);
    } catch (error) {
      if (!(error instanceof ShardFinished)) throw error;
    }
  }

  /** Says that shards hold blocks of a point, which is then never interpolated from its neighbours. */
  private dividedMark(position: number): string {
    return `${this.names[position]}-block-divided`;
  }

  private async *solve(positions: readonly number[], work: WorkOptions): AsyncGenerator<Finished<Result>> {
    const kept = new Set(this.shelf.names());
    const divided = positions.filter((at) => kept.has(this.dividedMark(at)));
    const share = (done: number): number => done / positions.length;
    for (const [i, at] of divided.entries())
      yield* this.solveTogether([at], portion(work, share(i), share(i + 1)));
    const others = positions.filter((at) => !kept.has(this.dividedMark(at)));
    if (others.length > 0) yield* this.solveTogether(others, portion(work, share(divided.length), 1));
  }

  private async *solveTogether(
    positions: readonly number[],
    work: WorkOptions,
    shard?: KeptBlocks['shard'],
  ): AsyncGenerator<Finished<Result>> {
    const begun = blocksOn(this.shelf);
    const given = positions.map((at): Job => this.jobs[at]);
    const threads = threadCount(given[0]?.threads ?? work.threads);
    const runs = (!shard && this.kind.runsOf?.(given, threads)) || given.map((_, i) => [i]);
    const runOf = runs.flatMap((members) => {
      const ledgers = members.map((i) => new KeptBlocks(this.shelf, this.names[positions[i]], shard));
      const isKept =
        ledgers.some((ledger) => ledger.among(begun).length > 0) ||
        members.length * this.kind.forecast(given[members[0]], threads).seconds >= this.leastSeconds;
      const run = { members, ledgers: isKept ? ledgers : [], finished: [] as Finished<Result>[] };
      return members.map(() => run);
    });
    const jobs = given.map((job, i) => ({ ...job, ledger: runOf[i].ledgers.at(i - runOf[i].members[0]) }));
    for await (const { position: i, result } of this.kind.solve(jobs, work)) {
      const { members, ledgers, finished } = runOf[i];
      this.shelf.put(this.names[positions[i]], this.packed(result));
      // The points of a run rest on the same blocks, so all are kept before any block goes or a reader can stop us.
      if (finished.push({ position: positions[i], result }) < members.length) continue;
      const kept = ledgers.length > 0 ? this.shelf.names() : [];
      this.shelf.remove(ledgers.flatMap((ledger) => ledger.among(kept)));
      yield* finished.splice(0);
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
  leastSeconds?: number,
): AsyncIterable<Finished<Result>> {
  return folder === undefined
    ? kind.solve(jobs, work)
    : new Checkpoint(kind, jobs, folder, leastSeconds).results(work);
}

/**
 * As `solvePoints`, but side by side, and with finished work kept in `directory` if one is named. A point that takes
 * `leastSeconds` keeps its blocks too.
 */
export function checkpointedPoints(
  jobs: readonly DdaSeriesOptions[],
  work: WorkOptions,
  directory?: string,
  leastSeconds?: number,
): AsyncGenerator<DdaResult[]> {
  return inOrder(finishedPoints(DDA_POINTS, jobs, work, directory, leastSeconds));
}
