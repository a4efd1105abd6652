import type { Refined } from './accuracy/refine';
import type { LatticeTask } from './accuracy/task';
import type { Composition, DdaOptions, DdaResult, DdaSeriesOptions } from './types';

export type JobOptions = DdaOptions | DdaSeriesOptions;

/** A checked call of `dda`. */
export interface Job<Figures = unknown> extends LatticeTask<Figures> {
  result(refined: Refined<Figures>): DdaResult;
}

/** An arrangement of particle and light, with options and results of its own. */
export interface Scene {
  /** Those that it adds to the options of a lone particle under plane waves. */
  readonly options: readonly string[];
  claims(options: JobOptions): boolean;
  job(options: JobOptions, indices: readonly Composition[]): Job;
}
