// The points of a spectrum or a size series, solved side by side.

import { estimateDda } from '../dda/dda';
import { solvePoints } from '../dda/points';
import type { DdaEstimate, DdaResult, DdaSeriesOptions, LatticeOptions } from '../dda/types';
import { InputError } from '../errors';
import { sideBySide, type Task } from '../kernels/side-by-side';
import { threadCount, type WorkOptions } from '../kernels/work';

/** The result of the job at `position` in a list. */
export interface Finished<Result> {
  readonly position: number;
  readonly result: Result;
}

/** Solves any jobs of one kind, and yields each result as soon as it exists. */
export type Solver<Job, Result> = (
  jobs: readonly Job[],
  work: WorkOptions,
) => AsyncIterable<Finished<Result>>;

/** Points that may share their work stay together in runs of at least this many, each with so many threads. */
const SHARED_RUN = { points: 8, threads: 4 };

/** The fewest blocks of at most `most`, as equal as they can be. */
export function blocks<T>(items: readonly T[], most: number): T[][] {
  const count = Math.ceil(items.length / most);
  const edge = (block: number): number => Math.round((block * items.length) / count);
  return Array.from({ length: count }, (_, block) => items.slice(edge(block), edge(block + 1)));
}

/** Undefined for a job that will be refused, which takes neither time nor memory. */
export function estimateOf(job: DdaSeriesOptions, threads: number): DdaEstimate | undefined {
  try {
    return estimateDda({ ...job, threads });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A job that refines until it is accurate may need all the memory, whatever it begins with. */
export const mayOutgrow = ({ accuracy }: LatticeOptions): boolean => accuracy !== undefined;

function runLength(jobs: readonly DdaSeriesOptions[], threads: number): number {
  // A staircase is solved point by point, as that gives the numbers that it always gave.
  const mayShare = jobs.some(({ polarizability = 'smooth' }) => polarizability === 'smooth');
  if (!mayShare || jobs.length <= SHARED_RUN.points / 2) return 1;
  const runs = Math.max(1, Math.floor(threads / SHARED_RUN.threads));
  return Math.max(SHARED_RUN.points, Math.ceil(jobs.length / runs));
}

/** `solvePoints`, with as many runs of points under way as threads and memory allow. */
export const solveSpectrum: Solver<DdaSeriesOptions, DdaResult[]> = (jobs, work) => {
  const threads = threadCount(jobs[0]?.threads ?? work.threads);
  const runs = blocks([...jobs.keys()], threads === 1 ? jobs.length : runLength(jobs, threads));
  const tasks = runs.map((positions): Task<Finished<DdaResult[]>> => {
    const own = positions.map((position) => jobs[position]);
    const cells = (job: DdaSeriesOptions): number => estimateOf(job, 1)?.dipoles ?? 1;
    return {
      cost: runs.length === 1 ? 1 : own.reduce((sum, job) => sum + cells(job), 0),
      memory: (threads) => own.some(mayOutgrow) ? Infinity :
        own.reduce((most, job) => Math.max(most, estimateOf(job, threads)?.memory ?? 0), 0),
      async *run(share) {
        const granted = own.map((job) => ({ ...job, threads: share.threads }));
        let done = 0;
        for await (const result of solvePoints(granted, share)) yield { position: positions[done++], result };
      },
    };
  });
  return sideBySide(tasks, { ...work, threads });
};

/** Puts results in the order of their jobs. If the work fails, `rescue` gets those that waited for an earlier one. */
export async function* inOrder<Result>(
  finished: AsyncIterable<Finished<Result>>,
  rescue?: (result: Result) => Promise<void>,
): AsyncGenerator<Result> {
  const waiting = new Map<number, Result>();
  let due = 0;
  try {
    for await (const { position, result } of finished) {
      for (waiting.set(position, result); waiting.has(due); waiting.delete(due++))
        yield waiting.get(due) as Result;
    }
  } catch (error) {
    for (const [, result] of [...waiting].sort(([a], [b]) => a - b)) await rescue?.(result);
    throw error;
  }
}
