import type { Command } from 'commander';
import { solvePoints } from '../../dda/points';
import type { DdaResult, DdaSeriesOptions } from '../../dda/types';
import {
  addOutputOptions,
  flagUnconverged,
  type OutputFlags,
  printResults,
  printWarnings,
} from '../common/output';
import { addPlotOptions, type PlotFlags, plotResults } from '../common/pictures';
import { withProgress } from '../common/progress';
import { RESULTS } from './layout';

export interface SolveFlags extends OutputFlags, PlotFlags {}

export const addSolveOptions = (command: Command): Command => addPlotOptions(addOutputOptions(command));

export async function solve(flags: SolveFlags, jobs: readonly DdaSeriesOptions[]): Promise<void> {
  const results: DdaResult[] = [];
  try {
    await withProgress('dda', async (work) => {
      for await (const series of solvePoints(jobs, work)) results.push(...series);
    });
  } catch (error) {
    if (results.length === 0) throw error;
    await printResults(flags, results, RESULTS);
    printWarnings([`Only the first ${results.length} results were finished.`]);
    throw error;
  }
  flagUnconverged(results);
  await printResults(flags, results, RESULTS);
  await plotResults(flags, results);
}
