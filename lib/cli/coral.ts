import { join } from 'node:path';
import type { Command } from 'commander';
import { runCoral } from '../compare/coral/run';
import type { solvePoints } from '../dda/points';
import { LONG_SECONDS } from '../sweep/blocks';
import { checkpointedPoints } from '../sweep/checkpoint';
import { Shelf } from '../sweep/shelf';
import { addExamples } from './common/options';
import {
  addOutputOptions,
  flagUnconverged,
  type OutputFlags,
  printNote,
  printResults,
  printWarnings,
} from './common/output';
import { addPlotOptions, type PlotFlags, plotResults } from './common/pictures';
import { withProgress } from './common/progress';
import { warnOfIdleThreads } from './common/slurm';
import { asNumber } from './common/values';

interface Flags extends OutputFlags, PlotFlags {
  readonly out?: string;
  readonly fractalDimension?: number;
  readonly prefactor?: number;
  readonly maxIterations?: number;
  readonly threads?: number;
}

/** The folder among the outputs in which finished points wait until the files are written. */
const KEPT_POINTS = 'wavescatter.parts';

async function run(
  folder: string,
  { json, csv, plot, plotKind, out = folder, ...settings }: Flags,
): Promise<void> {
  warnOfIdleThreads(settings.threads);
  const kept = join(out, KEPT_POINTS);
  const solve: typeof solvePoints = (jobs, work) => checkpointedPoints(jobs, work, kept, LONG_SECONDS);
  const { points, warnings } = await withProgress('coral', (work) =>
    runCoral({ folder, out, solve, ...work, ...settings }),
  ).catch((error) => {
    if (new Shelf(kept).names().length > 0) printNote('What was finished is kept; the same command resumes.');
    throw error;
  });
  new Shelf(kept).clear();
  printWarnings([...warnings, ...points.flatMap((point) => point.warnings)]);
  const results = points.map(({ radius, wavelength, mie, mmf, dda }) => ({
    radius,
    wavelength,
    mie,
    mmf,
    dda,
  }));
  flagUnconverged(points.map(({ dda }) => dda));
  await printResults({ json, csv }, results, {
    summary: ({ radius, wavelength, mie, mmf, dda }) => ({
      radius,
      wavelength,
      index: mmf.index,
      ...{ qExtMie: mie.qExt, qExtMmf: mmf.qExt, qExtDda: dda.qExt },
      ...{ qScaMie: mie.qSca, qScaMmf: mmf.qSca, qScaDda: dda.qSca },
      ...{ gMie: mie.g, gMmf: mmf.g, gDda: dda.g },
      converged: dda.converged,
    }),
  });
  await plotResults({ plot, plotKind }, results);
}

export function register(program: Command): void {
  const command = program
    .command('coral')
    .description("Compare Mie, MMF and DDA on a CORAL folder, and write CORAL's files")
    .argument('[folder]', 'holds parameters.txt, refractive_index_data.txt and shape.dat', '.')
    .option('--out <folder>', 'where to write (default: beside the inputs)')
    .option(
      '--fractal-dimension <Df>',
      'for MMF (default: fitted to the shape)',
      asNumber('--fractal-dimension'),
    )
    .option('--prefactor <k0>', 'for MMF (default: fitted to the shape)', asNumber('--prefactor'))
    .option('--max-iterations <n>', 'for each DDA solve (default: 10000)', asNumber('--max-iterations'))
    .option('--threads <n>', 'overrides threadnumber', asNumber('--threads'))
    .action(run);
  addExamples(
    addPlotOptions(addOutputOptions(command)),
    'coral',
    'coral my-run --out my-run/results --threads 8',
  );
}
