import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { expectedOrder, SolvedTMatrix, tMatrix } from '../dda/t-matrix';
import type { SolveEvidence } from '../dda/types';
import { FileError, InputError } from '../errors';
import { isHdf5, readHdf5 } from '../formats/hdf5/read';
import { systemCause } from '../formats/text';
import { readTMatrices } from '../formats/tmatrix/read';
import { requireWritable, writeTMatrices } from '../formats/tmatrix/write';
import { portion, type WorkOptions } from '../kernels/work';
import { checkedOrientations, checkedScatteringAngles } from '../tmatrix/orientations';
import { meanCrossSections } from '../tmatrix/results';
import type { AverageScattering, FixedScattering, TMatrix } from '../tmatrix/t-matrix';
import { addLatticeOptions, type LatticeFlags, latticeJobs } from './common/lattice';
import { compositionsFrom } from './common/materials';
import { addExamples, addLightOptions, type LightFlags } from './common/options';
import {
  addOrientationOptions,
  type OrientationFlags,
  orientationsFrom,
  scatteringRows,
} from './common/orientations';
import {
  addOutputOptions,
  flagUnconverged,
  type Layout,
  type OutputFlags,
  printResults,
  printWarnings,
} from './common/output';
import { addPlotOptions, type PlotFlags, plotResults } from './common/pictures';
import { withProgress } from './common/progress';
import { asNumber } from './common/values';

interface Flags extends LatticeFlags, LightFlags, OrientationFlags, OutputFlags, PlotFlags {
  readonly out: string;
  readonly order?: number;
}

interface Entry extends AverageScattering, Partial<SolveEvidence> {
  readonly order: number;
  readonly angles?: number[];
  readonly orientations?: FixedScattering[];
}

const NEEDED_TO_SOLVE = ['shape', 'wavelength', 'index', 'out'] as const;
const ONLY_TO_SOLVE = [
  ...NEEDED_TO_SOLVE,
  ...(['radius', 'medium', 'extrapolate', 'order', 'polarizability', 'dpl'] as const),
  ...(['tolerance', 'maxIterations', 'solver'] as const),
];

const LAYOUT: Layout<Entry> = {
  summary: ({ wavelength, medium, order, cExt, cAbs, cSca, g, dipoles, residual, converged }) => ({
    ...{ wavelength, medium, order, cExt, cAbs, cSca, g, dipoles, residual, converged },
  }),
  details: scatteringRows,
};

/** Fails now, and not after the solves. */
async function checkDestination(path: string): Promise<void> {
  const holdsMatrices = async (): Promise<boolean> =>
    isHdf5(path) && readHdf5(path, (file) => file.has('tmatrix'));
  if (existsSync(path) && statSync(path).size > 0 && !(await holdsMatrices())) {
    throw new FileError(path, 'exists and holds no T-matrix, so it is left alone. Choose another --out.');
  }
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw new FileError(path, `cannot be written: ${systemCause(error)}.`);
  }
}

async function solve(flags: Flags, work: WorkOptions): Promise<TMatrix[]> {
  const missing = NEEDED_TO_SOLVE.find((name) => flags[name] === undefined);
  if (missing)
    throw new InputError(`Give --${missing} to compute a T-matrix, or the name of a file to read.`);
  const [index, ...others] = compositionsFrom(flags);
  if (others.length > 0 || (flags.radius?.length ?? 1) > 1) {
    throw new InputError('A T-matrix file describes one particle: only --wavelength may be a list.');
  }
  const jobs = latticeJobs(flags).map((job) => ({ ...job, index, order: flags.order }));
  const highest = jobs.reduce((most, job) => Math.max(most, expectedOrder(job)), 1);
  requireWritable(flags.order ?? highest, jobs.length);
  await checkDestination(flags.out);
  const matrices: SolvedTMatrix[] = [];
  try {
    for (const [i, job] of jobs.entries()) {
      matrices.push(await tMatrix({ ...portion(work, i / jobs.length, (i + 1) / jobs.length), ...job }));
    }
  } catch (error) {
    if (matrices.length === 0 || existsSync(flags.out)) throw error;
    await writeTMatrices(flags.out, matrices);
    printWarnings([`${flags.out} holds only the first ${matrices.length} of ${jobs.length} wavelengths.`]);
    throw error;
  }
  await writeTMatrices(flags.out, matrices);
  flagUnconverged(matrices.map(({ evidence }) => evidence));
  return matrices;
}

function read(file: string, flags: Flags): Promise<TMatrix[]> {
  const stray = ONLY_TO_SOLVE.find((name) => flags[name] !== undefined);
  if (!stray) return readTMatrices(file);
  const flag = stray.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  throw new InputError(`--${flag} is for computing a T-matrix; ${file} would be read as it is.`);
}

async function entryOf(matrix: TMatrix, flags: Flags, { signal }: WorkOptions): Promise<Entry> {
  const { wavelength, medium, order } = matrix;
  const { angles, threads } = flags;
  const common = {
    wavelength,
    medium,
    order,
    ...(matrix instanceof SolvedTMatrix && matrix.evidence),
    angles,
  };
  const orientation = orientationsFrom(flags);
  if (!orientation) return { ...common, ...(await matrix.average({ angles, threads, signal })) };
  const orientations = await matrix.scatter({ orientation, angles, threads, signal });
  return { ...common, ...meanCrossSections(orientations), orientations };
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  checkedOrientations(orientationsFrom(flags));
  checkedScatteringAngles(flags.angles);
  const entries: Entry[] = [];
  await withProgress('tmatrix', async (work) => {
    for (const matrix of await (file === undefined ? solve(flags, work) : read(file, flags))) {
      entries.push(await entryOf(matrix, flags, work));
    }
  });
  await printResults(flags, entries, LAYOUT);
  await plotResults(flags, entries);
}

export function register(program: Command): void {
  const command = program
    .command('tmatrix')
    .description(
      "Write a particle's T-matrix, or read one; prints its orientation average or given orientations",
    )
    .argument('[file]', 'a .tmat.h5 file to read, in place of a particle')
    .action(run);
  addOrientationOptions(addLightOptions(addLatticeOptions(command)))
    .option('--out <file.tmat.h5>', 'where to write the T-matrices')
    .option('--order <l>', 'the highest degree (default: as the tolerance needs)', asNumber('--order'));
  for (const option of command.options) option.makeOptionMandatory(false);
  addExamples(
    addPlotOptions(addOutputOptions(command)),
    'tmatrix --shape cylinder:1,2 --radius 0.1 --wavelength 0.5:0.9:5 --index 2.5 --out rod.tmat.h5',
    'tmatrix rod.tmat.h5 --orientation 0,90,0 --angles 0:180:19',
    'tmatrix rod.tmat.h5 --plot spectrum.svg',
  );
}
