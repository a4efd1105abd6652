// The points of a spectrum or a size series, solved side by side.

import { checkedJob } from '../dda/dda';
import { forecast } from '../dda/forecast';
import { solvePoints, stretchesOf } from '../dda/points';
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

/** The fewest blocks of at most `most`, as equal as they can be. */
export function blocks<T>(items: readonly T[], most: number): T[][] {
  const count = Math.ceil(items.length / most);
  const edge = (block: number): number => Math.round((block * items.length) / count);
  return Array.from({ length: count }, (_, block) => items.slice(edge(block), edge(block + 1)));
}

/**
 * Of the first lattices. Jobs side by side each count a whole process, which leaves room for one that is added unasked.
 * Undefined for a job that will be refused, which takes neither time nor memory.
 */
export function estimateOf(job: DdaSeriesOptions, threads: number): DdaEstimate | undefined {
  try {
    return forecast(checkedJob('ddaSeries', { ...job, threads }, true));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A job that refines until it is accurate may need all the memory, whatever it begins with. */
export const mayOutgrow = ({ accuracy }: Pick<LatticeOptions, 'accuracy'>): boolean => accuracy !== undefined;

/** The positions of the points, with those that share their work together. */
export const runsOf = (jobs: readonly DdaSeriesOptions[], threads: number): number[][] =>
  [...stretchesOf(jobs, threads)].map(({ first, count }) =>
    Array.from({ length: count }, (_, i) => first + i),
  );

/** `solvePoints`, with as many runs of points under way as threads and memory allow. */
export const solveSpectrum: Solver<DdaSeriesOptions, DdaResult[]> = (jobs, work) => {
  const threads = threadCount(jobs[0]?.threads ?? work.threads);
  const runs = runsOf(jobs, threads);
  const tasks = runs.map((positions): Task<Finished<DdaResult[]>> => {
    const own = positions.map((position) => jobs[position]);
    // Points that share their work share their lattices too, so the two ends stand for all.
    const ends = [...new Set([own[0], own[own.length - 1]])];
    const seconds = (job: DdaSeriesOptions): number => estimateOf(job, 1)?.seconds || 1e-3;
    return {
      cost:
        runs.length === 1 ? 1 : (own.length / ends.length) * ends.reduce((sum, job) => sum + seconds(job), 0),
      memory: (threads) =>
        own.some(mayOutgrow)
          ? Infinity
          : ends.reduce((most, job) => Math.max(most, estimateOf(job, threads)?.memory ?? 0), 0),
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
