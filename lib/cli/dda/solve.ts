import type { Command } from 'commander';
import type { DdaResult, DdaSeriesOptions } from '../../dda/types';
import { InputError } from '../../errors';
import type { WorkOptions } from '../../kernels/work';
import { DDA_POINTS, finishedPoints } from '../../sweep/checkpoint';
import type { Finished } from '../../sweep/spectrum';
import { addCheckpointOptions, type CheckpointFlags, distributed } from '../common/checkpoint';
import { addOutputOptions, flagUnconverged } from '../common/output';
import { addPlotOptions, type PlotFlags } from '../common/pictures';
import { isOnSlurm } from '../common/slurm';
import { streamResults } from '../common/stream';
import { type ViewFlags, viewJob } from '../common/view';
import { isPopulation, type ShapePopulationFlags } from '../populations/options';
import { indexColumnsOf, RESULTS } from './layout';

export interface SolveFlags extends CheckpointFlags, PlotFlags, ViewFlags {}

export const addSolveOptions = (command: Command): Command =>
  addCheckpointOptions(addPlotOptions(addOutputOptions(command))).hook('preAction', () => {
    const flags = command.opts<SolveFlags & ShapePopulationFlags>();
    if (!isPopulation(flags) || !(isOnSlurm(flags) || flags.shard)) return;
    throw new InputError(
      'A population chooses its sizes as it goes, so --slurm and --shard cannot share them out. Sweep the radii instead.',
    );
  });

interface Finisher {
  /** Makes what is printed out of the results of the job at `position`. */
  finish(position: number, results: DdaResult[], work: WorkOptions): Promise<DdaResult[]>;
  /** The most memory that this takes. */
  readonly bytes: () => number;
}

export async function solve(
  flags: SolveFlags,
  jobs: readonly DdaSeriesOptions[],
  layout = RESULTS,
  finisher?: Finisher,
): Promise<void> {
  if (await distributed(flags, DDA_POINTS, jobs, finisher?.bytes)) return;
  const listing = {
    label: 'dda',
    layout,
    count: jobs.reduce((sum, { indices }) => sum + indices.length, 0),
    laterColumns: () => indexColumnsOf(jobs),
  };
  let firstSpacing: number | undefined;
  async function* points(work: WorkOptions): AsyncGenerator<Finished<DdaResult[]>> {
    for await (const point of finishedPoints(DDA_POINTS, jobs, work, flags.checkpoint)) {
      flagUnconverged(point.result);
      if (point.position === 0) firstSpacing = point.result[0].spacing;
      yield finisher
        ? { ...point, result: await finisher.finish(point.position, point.result, work) }
        : point;
    }
  }
  await streamResults(flags, listing, points);
  await viewJob(flags, jobs[0], firstSpacing);
}
