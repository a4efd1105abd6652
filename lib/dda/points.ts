import { portion, type WorkOptions } from '../kernels/work';
import { ddaSeries } from './dda';
import type { DdaResult, DdaSeriesOptions } from './types';

/** Solves the points of a spectrum or a size series, and yields the results of each in the order of `jobs`. */
export async function* solvePoints(
  jobs: readonly DdaSeriesOptions[],
  work: WorkOptions,
): AsyncGenerator<DdaResult[]> {
  for (const [i, job] of jobs.entries()) {
    yield await ddaSeries({ ...portion(work, i / jobs.length, (i + 1) / jobs.length), ...job });
  }
}
