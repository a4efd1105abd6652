import type { Command, OptionValues } from 'commander';
import type { DdaEstimate, DdaResult, DdaSeriesOptions } from '../../dda/types';
import type { Layout } from '../common/output';

/** A group of flags of the `dda` command. Each method gets all of the command's flags. */
export interface DdaExtension {
  addOptions(command: Command): Command;
  /** One job of the command, with what these flags add to it. */
  job?(flags: OptionValues, job: DdaSeriesOptions): DdaSeriesOptions;
  /** The memory that these flags take beyond the solve. */
  bytes?(flags: OptionValues, job: DdaSeriesOptions, estimate: DdaEstimate): number;
  /** The tables of results, if these flags change them. */
  layout?(flags: OptionValues): Layout<DdaResult> | undefined;
  /** Takes over the solving and the output, if these flags call for that. */
  run?(
    flags: OptionValues,
    jobs: readonly DdaSeriesOptions[],
    layout: Layout<DdaResult>,
  ): Promise<void> | undefined;
}
