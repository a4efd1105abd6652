import type { Command } from 'commander';
import { expectedOrder, SolvedTMatrix, type TMatrixOptions } from '../dda/t-matrix';
import type { SolveEvidence } from '../dda/types';
import { InputError } from '../errors';
import { readTMatrices } from '../formats/tmatrix/read';
import { requireWritable } from '../formats/tmatrix/write';
import type { WorkOptions } from '../kernels/work';
import { finishedPoints } from '../sweep/checkpoint';
import { T_MATRIX_POINTS } from '../sweep/t-matrices';
import { checkedOrientations, checkedScatteringAngles } from '../tmatrix/orientations';
import { meanCrossSections } from '../tmatrix/results';
import type { AverageScattering, FixedScattering, TMatrix } from '../tmatrix/t-matrix';
import { addCheckpointOptions, type CheckpointFlags, distributed } from './common/checkpoint';
import { addLatticeOptions, type LatticeFlags, latticeJobs } from './common/lattice';
import { compositionsFrom } from './common/materials';
import { MatrixFile } from './common/matrix-file';
import { addExamples, addLightOptions, type LightFlags } from './common/options';
import { addOrientationOptions, type OrientationFlags, orientationsFrom } from './common/orientations';
import { addOutputOptions, flagUnconverged, type Layout } from './common/output';
import { addPlotOptions, type PlotFlags } from './common/pictures';
import { streamResults } from './common/stream';
import { errorColumns } from './common/tables';
import { asNumber } from './common/values';
import { detailRows } from './dda/layout';

interface Flags extends LatticeFlags, LightFlags, OrientationFlags, CheckpointFlags, PlotFlags {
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
  ...(['radius', 'medium', 'extrapolate', 'order', 'polarizability', 'dpl', 'interpolation'] as const),
  ...([
    'tolerance',
    'maxIterations',
    'solver',
    'accuracy',
    'resolution',
    'singleLattice',
    'interpolation',
    'checkpoint',
  ] as const),
];

const LAYOUT: Layout<Entry> = {
  summary: ({ wavelength, medium, order, cExt, cAbs, cSca, g, error, dipoles, residual, converged }) => ({
    ...{
      wavelength,
      medium,
      order,
      cExt,
      cAbs,
      cSca,
      g,
      ...errorColumns(error),
      dipoles,
      residual,
      converged,
    },
  }),
  details: detailRows,
};

function jobsFrom(flags: Flags): TMatrixOptions[] {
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
  return jobs;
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

async function solve(flags: Flags): Promise<void> {
  const jobs = jobsFrom(flags);
  const file = new MatrixFile(flags.out, jobs.length);
  await file.check();
  if (await distributed(flags, T_MATRIX_POINTS, jobs)) return;
  const listing = { label: 'tmatrix', layout: LAYOUT, count: jobs.length, isStored: true };
  await streamResults(flags, listing, async function* (work) {
    try {
      for await (const { position, result } of finishedPoints(
        T_MATRIX_POINTS,
        jobs,
        work,
        flags.checkpoint,
      )) {
        await file.add(position, result);
        flagUnconverged([result.evidence]);
        yield { position, result: [await entryOf(result, flags, work)] };
      }
    } finally {
      await file.close();
    }
  });
}

async function read(file: string, flags: Flags): Promise<void> {
  const stray = ONLY_TO_SOLVE.find((name) => flags[name] !== undefined);
  if (stray) {
    const flag = stray.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    throw new InputError(`--${flag} is for computing a T-matrix; ${file} would be read as it is.`);
  }
  const matrices = await readTMatrices(file);
  const listing = { label: 'tmatrix', layout: LAYOUT, count: matrices.length };
  await streamResults(flags, listing, async function* (work) {
    for (const [position, matrix] of matrices.entries())
      yield { position, result: [await entryOf(matrix, flags, work)] };
  });
}

function run(file: string | undefined, flags: Flags): Promise<void> {
  checkedOrientations(orientationsFrom(flags));
  checkedScatteringAngles(flags.angles);
  return file === undefined ? solve(flags) : read(file, flags);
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
    addCheckpointOptions(addPlotOptions(addOutputOptions(command))),
    'tmatrix --shape cylinder:1,2 --radius 0.1 --wavelength 0.5:0.9:5 --index 2.5 --out rod.tmat.h5',
    'tmatrix rod.tmat.h5 --orientation 0,90,0 --angles 0:180:19',
    'tmatrix rod.tmat.h5 --plot spectrum.svg',
  );
}
