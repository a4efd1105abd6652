import { type Command, Option } from 'commander';
import { ddaSeries, estimateDda, requireSolvable } from '../dda/dda';
import type { DdaEstimate, DdaResult, DdaSeriesOptions, Orientation, OrientationResult } from '../dda/types';
import { InputError } from '../errors';
import { formatBytes, memoryLimit } from '../kernels/memory';
import { portion } from '../kernels/work';
import type { EulerAngles } from '../math/rotation';
import {
  addLatticeOptions,
  flagUnconverged,
  indexColumns,
  type LatticeFlags,
  latticeJobs,
} from './shared/lattice';
import { compositionsFrom } from './shared/materials';
import { addExamples, addLightOptions, type LightFlags } from './shared/options';
import {
  addOutputOptions,
  type Layout,
  type OutputFlags,
  printResults,
  printWarnings,
} from './shared/output';
import { withProgress } from './shared/progress';
import type { Row } from './shared/tables';
import { asNumber, parseNumber } from './shared/values';

interface Flags extends LatticeFlags, LightFlags, OutputFlags {
  readonly orientation?: EulerAngles[];
  readonly orientations?: number;
  readonly seed?: number;
  readonly average?: boolean;
  readonly polarization?: 'linear' | 'circular';
  readonly dryRun?: boolean;
}

const muellerColumns = (elements: readonly number[]): Row =>
  Object.fromEntries(elements.map((value, i) => [`s${(i >> 2) + 1}${(i & 3) + 1}`, value]));

/** In CSV these stand beside the summary, so their names differ from its. */
function orientationRows(result: OrientationResult, angles: readonly number[] = []): Row[] {
  const [alpha, beta, gamma] = result.euler;
  const { x, y, cas, mueller } = result;
  if (mueller)
    return angles.map((angle, i) => ({ alpha, beta, gamma, angle, ...muellerColumns(mueller[i]) }));
  const sections =
    x && y
      ? { cExtX: x.cExt, cAbsX: x.cAbs, cExtY: y.cExt, cAbsY: y.cAbs }
      : { cExtCircular: result.cExt, cAbsCircular: result.cAbs };
  return [{ alpha, beta, gamma, ...sections, ...cas }];
}

const RESULTS: Layout<DdaResult> = {
  summary: (result) => {
    const { radius, wavelength, cExt, cAbs, cSca, qExt, qAbs, qSca, g, mie, dipoles, mkd, residual } = result;
    return {
      ...{ radius, wavelength, ...indexColumns(result), cExt, cAbs, cSca, qExt, qAbs, qSca, g },
      ...{ mieQExt: mie.qExt, mieQAbs: mie.qAbs, mieQSca: mie.qSca, mieG: mie.g },
      ...{ dipoles, mkd, residual, products: result.products, converged: result.converged },
    };
  },
  details: ({ orientations, angles = [], mueller = [] }) =>
    orientations?.flatMap((each) => orientationRows(each, angles)) ??
    mueller.map((elements, i) => ({ angle: angles[i], ...muellerColumns(elements) })),
};

type Forecast = DdaEstimate & { readonly radius?: number; readonly wavelength: number };

const forecasts = (flags: Flags): Layout<Forecast> => ({
  summary: ({ radius, wavelength, dipoles, box, spacing, mkd, memory }) => ({
    ...{ radius, wavelength, dipoles, box: box.join(' x '), spacing, mkd },
    ...{ memory: flags.csv ? memory : formatBytes(memory), fits: memory <= memoryLimit() },
  }),
});

function addOrientation(text: string, earlier: readonly EulerAngles[] = []): EulerAngles[] {
  const angles = text.split(',').map((angle) => parseNumber('--orientation', angle));
  if (angles.length === 3) return [...earlier, [angles[0], angles[1], angles[2]]];
  throw new InputError(`--orientation takes three angles in degrees, such as 0,90,0; got '${text}'.`);
}

function orientationFrom({ orientation, orientations, seed, average }: Flags): Orientation | undefined {
  if (orientations !== undefined) return { count: orientations, seed };
  if (seed !== undefined) {
    throw new InputError(
      "--seed goes with --orientations. A particle's own seed is part of --shape: gre:seed=2.",
    );
  }
  return average ? 'average' : orientation;
}

async function solve(flags: Flags, jobs: readonly DdaSeriesOptions[]): Promise<void> {
  const results: DdaResult[] = [];
  try {
    await withProgress('dda', async (work) => {
      for (const [i, job] of jobs.entries()) {
        const share = portion(work, i / jobs.length, (i + 1) / jobs.length);
        for (const result of await ddaSeries({ ...share, ...job })) results.push(result);
      }
    });
  } catch (error) {
    if (results.length === 0) throw error;
    await printResults(flags, results, RESULTS);
    printWarnings([`Only the first ${results.length} results were finished.`]);
    throw error;
  }
  flagUnconverged(results);
  await printResults(flags, results, RESULTS);
}

async function run(flags: Flags): Promise<void> {
  const { polarization, angles } = flags;
  const light = {
    indices: compositionsFrom(flags),
    orientation: orientationFrom(flags),
    polarization,
    angles,
  };
  const jobs = latticeJobs(flags).map((job) => ({ ...job, ...light }));
  if (flags.dryRun) {
    const rows = jobs.map((job) => ({
      ...{ radius: job.radius ?? job.particle.radius, wavelength: job.wavelength },
      ...estimateDda(job),
    }));
    return printResults(flags, rows, forecasts(flags));
  }
  // A bad point should not wait for the hours that those before it take.
  if (jobs.length > 1) jobs.forEach(requireSolvable);
  return solve(flags, jobs);
}

export function register(program: Command): void {
  const command = program
    .command('dda')
    .description('Scattering by a particle of any shape, in the discrete dipole approximation')
    .action(run);
  const others = ['orientation', 'orientations', 'average'];
  const exclusive = (option: Option): Option =>
    option.conflicts(others.filter((name) => name !== option.name()));
  addLightOptions(addLatticeOptions(command))
    .addOption(
      exclusive(
        new Option('--orientation <a,b,g>', 'Euler angles, repeatable (default: 0,0,0)').argParser(
          addOrientation,
        ),
      ),
    )
    .addOption(
      exclusive(
        new Option('--orientations <n>', 'so many random ones').argParser(asNumber('--orientations')),
      ),
    )
    .option('--seed <s>', 'of the random orientations (default: 1)', asNumber('--seed'))
    .addOption(exclusive(new Option('--average', 'the exact average over all orientations')))
    .addOption(
      new Option('--polarization <kind>', '(default: linear, x and y)').choices(['linear', 'circular']),
    )
    .option('--dry-run', 'print the lattice and the memory needed, and solve nothing');
  addExamples(
    addOutputOptions(command),
    'dda --shape gre:bc=3,beta=0.2 --radius 0.3 --wavelength 0.55 --index 1.53+0.003i --average',
    'dda --shape shape.dat --radius 0.5 --wavelength 1:10:19:log --index soot.lnk --average --csv',
    'dda --shape ellipsoid:1,1,2 --radius 0.2 --wavelength 0.55 --index 1.5 --orientation 0,45,0 --angles 0:180:19',
    'dda --shape grain.geom --radius 0.4 --wavelength 0.633 --index 1.4,1.5,1.6+0.01i --orientations 100 --json',
  );
}
