import { type Command, Option } from 'commander';
import { requireSolvable } from '../../dda/dda';
import { estimatePoints } from '../../dda/points';
import type { DdaEstimate, DdaSeriesOptions, Orientation } from '../../dda/types';
import { formatBytes, memoryLimit } from '../../kernels/memory';
import { significant } from '../../math/numbers';
import { addLatticeOptions, type LatticeFlags, latticeJobs } from '../common/lattice';
import { compositionsFrom } from '../common/materials';
import { addExamples, addLightOptions, type LightFlags } from '../common/options';
import { type Layout, printResults } from '../common/output';
import { addOrientationOptions, type OrientationFlags, orientationsFrom } from '../common/orientations';
import { viewJob, viewPath } from '../common/view';
import {
  addApartFromPopulations,
  addShapePopulationOptions,
  isPopulation,
  type ShapePopulationFlags,
} from '../populations/options';
import { NEAR_FIELD_FLAGS } from '../near-field/flags';
import { OPEN_FLAGS } from '../open/flags';
import { PERIODIC_FLAGS } from '../periodic/flags';
import { RESULTS } from './layout';
import { addSolveOptions, solve, type SolveFlags } from './solve';
import { SUBSTRATE_FLAGS } from './substrate';

interface Flags extends LatticeFlags, LightFlags, OrientationFlags, SolveFlags, ShapePopulationFlags {
  readonly average?: boolean;
  readonly polarization?: 'linear' | 'circular';
  readonly dryRun?: boolean;
}

const EXTENSIONS = [OPEN_FLAGS, SUBSTRATE_FLAGS, PERIODIC_FLAGS, NEAR_FIELD_FLAGS];

type Forecast = DdaEstimate & { readonly radius?: number; readonly wavelength: number };

const forecasts = (flags: Flags): Layout<Forecast> => ({
  summary: ({ radius, wavelength, dipoles, box, spacing, mkd, memory, seconds }) => ({
    ...{ radius, wavelength, dipoles, box: box.join(' x '), spacing, mkd },
    ...{ memory: flags.csv ? memory : formatBytes(memory), fits: memory <= memoryLimit() },
    seconds: flags.csv ? seconds : significant(seconds, 2),
  }),
});

async function run(flags: Flags): Promise<void> {
  const { polarization, angles } = flags;
  const orientation: Orientation | undefined =
    orientationsFrom(flags) ?? (flags.average ? 'average' : undefined);
  if (isPopulation(flags))
    return (await import('../populations/dda.js')).runDdaPopulations(flags, { orientation, polarization });
  const light = {
    indices: compositionsFrom(flags),
    orientation,
    polarization,
    angles,
  };
  const jobs = latticeJobs(flags).map((job) =>
    EXTENSIONS.reduce((made: DdaSeriesOptions, extension) => extension.job?.(flags, made) ?? made, {
      ...job,
      ...light,
    }),
  );
  if (flags.dryRun) {
    const rows = estimatePoints(jobs).map((estimate, at) => ({
      ...{ radius: jobs[at].radius ?? jobs[at].particle.radius, wavelength: jobs[at].wavelength },
      ...estimate,
      memory: EXTENSIONS.reduce(
        (sum, each) => sum + (each.bytes?.(flags, jobs[at], estimate) ?? 0),
        estimate.memory,
      ),
    }));
    await printResults(flags, rows, forecasts(flags));
    return viewJob(flags, jobs[0]);
  }
  // A bad point should not wait for the hours that those before it take.
  if (jobs.length > 1) jobs.forEach(requireSolvable);
  const layout = EXTENSIONS.reduce((chosen, extension) => extension.layout?.(flags) ?? chosen, RESULTS);
  for (const extension of EXTENSIONS) {
    const taken = extension.run?.(flags, jobs, layout);
    if (taken) return taken;
  }
  return solve(flags, jobs, layout);
}

export function register(program: Command): void {
  const command = program
    .command('dda')
    .description('Scattering by a particle of any shape, in the discrete dipole approximation')
    .action(run);
  addOrientationOptions(addLightOptions(addLatticeOptions(command)))
    .addOption(
      new Option('--average', 'the exact average over all orientations').conflicts([
        'orientation',
        'orientations',
      ]),
    )
    .addOption(
      new Option('--polarization <kind>', '(default: linear, x and y)').choices(['linear', 'circular']),
    )
    .option('--dry-run', 'print the lattice, the memory and a rough time, and solve nothing');
  addApartFromPopulations(command, () => {
    command.option(
      '--view <file.html>',
      "write a page on which the first result's finest lattice turns in 3D",
      viewPath,
    );
    EXTENSIONS.forEach((extension) => extension.addOptions(command));
  });
  addExamples(
    addSolveOptions(addShapePopulationOptions(command)),
    'dda --shape gre:bc=3,beta=0.2 --radius 0.3 --wavelength 0.55 --index 1.53+0.003i --average',
    'dda --shape shape.dat --radius 0.5 --wavelength 1:10:19:log --index soot.lnk --average --csv',
    'dda --shape ellipsoid:1,1,2 --radius 0.2 --wavelength 0.55 --index 1.5 --orientation 0,45,0 --angles 0:180:19',
    'dda --shape grain.geom --radius 0.4 --wavelength 0.633 --index 1.4,1.5,1.6+0.01i --orientations 100 --json',
    'dda --shape spheroid:0.5 --distribution gamma:300,0.1 --wavelength 94GHz --index 1.78+0.003i --canting 20 --radar',
  );
}
