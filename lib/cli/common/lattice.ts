import { type Command, Option } from 'commander';
import { type LatticeOptions, POLARIZABILITIES, type SolveEvidence } from '../../dda/types';
import { parseParticle } from '../../formats/shapes/spec';
import type { Complex } from '../../math/complex';
import { addIndexOptions, type IndexFlags } from './materials';
import { VALUES_HELP } from './options';
import { addShapeHelp } from './shapes';
import type { Row } from './tables';
import { asNumber, asValues } from './values';

type Settings = Pick<
  LatticeOptions,
  | 'medium'
  | 'polarizability'
  | 'tolerance'
  | 'maxIterations'
  | 'dpl'
  | 'resolution'
  | 'accuracy'
  | 'singleLattice'
  | 'solver'
  | 'threads'
>;

export interface LatticeFlags extends IndexFlags, Settings {
  readonly shape: string;
  readonly radius?: number[];
  readonly wavelength: number[];
}

/** The particle, its materials and the solver's settings. */
export function addLatticeOptions(command: Command): Command {
  command
    .requiredOption('--shape <file|spec>', 'a shape file, or a named shape (see below)')
    .option('--radius <µm>', `equal-volume radius; ${VALUES_HELP}`, asValues('--radius'));
  addIndexOptions(command, '; mx/my/mz is birefringent. Repeat it for materials 2, 3, …')
    .addOption(
      new Option('--polarizability <name>', '(default: smooth; fcd for a lattice file)').choices(
        POLARIZABILITIES,
      ),
    )
    .option(
      '--accuracy <error>',
      'refine until the relative error is below this, such as 0.005',
      asNumber('--accuracy'),
    )
    .option('--single-lattice', 'solve one lattice, with no extrapolation and no estimate of the error')
    .option(
      '--tolerance <residual>',
      'relative residual (default: as the accuracy needs; 1e-5 on a staircase)',
      asNumber('--tolerance'),
    )
    .option('--max-iterations <n>', 'per solve (default: 10000)', asNumber('--max-iterations'))
    .option(
      '--dpl <n>',
      'cells per wavelength inside the particle (default: 8.5; 17 for one lattice)',
      asNumber('--dpl'),
    )
    .option('--resolution <n>', 'cells per equal-volume radius, in place of --dpl', asNumber('--resolution'))
    .addOption(
      new Option('--solver <name>', 'the iteration tried first (default: cocg)').choices([
        'cocg',
        'bicgstab',
      ]),
    )
    .option('--threads <n>', '(default: all)', asNumber('--threads'));
  return addShapeHelp(command);
}

/** One set of options for each radius and wavelength, nested in that order. */
export function latticeJobs(flags: LatticeFlags): LatticeOptions[] {
  const { medium, polarizability, tolerance, maxIterations, dpl, solver, threads } = flags;
  const { resolution, accuracy, singleLattice } = flags;
  const common = { particle: parseParticle(flags.shape), medium, polarizability, tolerance, maxIterations };
  return (flags.radius ?? [undefined]).flatMap((radius) =>
    flags.wavelength.map((wavelength) => ({
      ...common,
      dpl,
      resolution,
      accuracy,
      singleLattice,
      solver,
      threads,
      radius,
      wavelength,
    })),
  );
}

/** Table columns for the indices of a result: one for each material, or three if it is birefringent. */
export function indexColumns({ index }: SolveEvidence): Row {
  const columns = index.flatMap((axes, material): [string, Complex][] => {
    const name = material === 0 ? 'index' : `index${material + 1}`;
    const isotropic = axes.every(({ re, im }) => re === axes[0].re && im === axes[0].im);
    return isotropic ? [[name, axes[0]]] : axes.map((value, axis) => [name + 'XYZ'[axis], value]);
  });
  return Object.fromEntries(columns);
}
