import type { Command } from 'commander';
import { runCoral } from '../compare/coral/run';
import { addExamples } from './common/options';
import {
  addOutputOptions,
  flagUnconverged,
  type OutputFlags,
  printResults,
  printWarnings,
} from './common/output';
import { addPlotOptions, type PlotFlags, plotResults } from './common/pictures';
import { withProgress } from './common/progress';
import { asNumber } from './common/values';

interface Flags extends OutputFlags, PlotFlags {
  readonly out?: string;
  readonly fractalDimension?: number;
  readonly prefactor?: number;
  readonly maxIterations?: number;
  readonly threads?: number;
}

async function run(
  folder: string,
  { json, csv, plot, plotKind, out = folder, ...settings }: Flags,
): Promise<void> {
  const { points, warnings } = await withProgress('coral', (work) =>
    runCoral({ folder, out, ...work, ...settings }),
  );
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
