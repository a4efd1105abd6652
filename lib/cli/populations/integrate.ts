import type { Command } from 'commander';
import { InputError } from '../../errors';
import type { SweepPopulationResult } from '../../sweep/population';
import { addExamples } from '../common/options';
import { addOutputOptions, flagUnconverged, type OutputFlags } from '../common/output';
import { addPlotOptions, type PlotFlags } from '../common/pictures';
import type { Row } from '../common/tables';
import { asValues } from '../common/values';
import { addDistributionOptions, type PopulationFlags } from './options';

interface Flags extends PopulationFlags, OutputFlags, PlotFlags {
  readonly shares?: number[];
}

const names = ({ index, shape }: SweepPopulationResult): Row => ({
  index,
  ...(typeof shape === 'string' ? { shape } : shape),
});

async function run(path: string, flags: Flags): Promise<void> {
  const { density, sizeTolerance, shares, distribution } = flags;
  if (!distribution) throw new InputError('Give the sizes, such as --distribution lognormal:0.1,1.5.');
  const { destinationOf, requireWritable } = await import('./destination.js');
  const { deliver, distributionOf } = await import('./run.js');
  const { sweepPopulation } = await import('../../sweep/population.js');
  const { readSweep } = await import('../../sweep/run.js');
  const destination = destinationOf(flags, [path, ...distribution]);
  if (destination && destination.format !== 'radmc-kappa')
    throw new InputError(
      `A sweep stores no phase matrix, which ${destination.format} needs. Use dda --distribution.`,
    );
  const table = await readSweep(path);
  const results = sweepPopulation(table, {
    distribution: distributionOf(flags),
    density,
    sizeTolerance,
    shares,
  });
  const { wavelengths } = table.axes;
  if (destination)
    requireWritable(destination, results.length / wavelengths.length, {
      wavelengths,
      hasDensity: density !== undefined,
    });
  flagUnconverged(results);
  await deliver(flags, results, { names }, destination);
}

/** Adds `integrate` to the command `sweep`. */
export function register(program: Command): void {
  const command = program.commands
    .find((each) => each.name() === 'sweep')
    ?.command('integrate')
    .description('Integrate a finished result over a size distribution, with no new solve')
    .argument('<result>')
    .option(
      '--shares <list>',
      "mix the sweep's shapes by number, in the order of the table",
      asValues('--shares'),
    )
    .action(run);
  if (!command) return;
  addExamples(
    addPlotOptions(addOutputOptions(addDistributionOptions(command, '1e-2'))),
    'sweep integrate table.h5 --distribution lognormal:0.1,1.4 --density 2.6 --csv',
  );
}
