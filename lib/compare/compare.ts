import { knownOptions, positive, show } from '../checks';
import { requireSolvable } from '../dda/dda';
import { solvePoints } from '../dda/points';
import type { DdaResult, LatticeOptions, Orientation } from '../dda/types';
import { InputError } from '../errors';
import type { Particle } from '../geometry/particle';
import { portion, WORK_OPTIONS } from '../kernels/work';
import { type IndexInput, resolveIndex } from '../materials/material';
import { mie } from '../mie/mie';
import type { MieResult } from '../mie/types';
import { fractalLaw } from '../mmf/fractal-law';
import { AGGREGATE_OPTIONS, mmf } from '../mmf/mmf';
import type { AggregateOptions, MmfResult } from '../mmf/types';

/** Options of `compareTheories`. */
export interface ComparisonOptions extends AggregateOptions, Omit<LatticeOptions, 'radius' | 'wavelength'> {
  readonly particle: Particle;
  /** Equal-volume radii. */
  readonly radii: readonly number[];
  /** In vacuum. */
  readonly wavelengths: readonly number[];
  readonly index: IndexInput;
  /** For DDA. Default `'average'`; `geodesicOrientations` gives CORAL's directions. */
  readonly orientation?: Orientation;
}

/** One radius and wavelength in each theory. All three have the same volume of material. */
export interface Comparison {
  readonly radius: number;
  readonly wavelength: number;
  readonly mie: MieResult;
  readonly mmf: MmfResult;
  readonly dda: DdaResult;
  /** Those of all three. */
  readonly warnings: string[];
}

const SOLVER_OPTIONS = [
  'polarizability',
  'accuracy',
  'singleLattice',
  'tolerance',
  'maxIterations',
  'dpl',
  'resolution',
  'solver',
  'orientation',
];
const OPTIONS = [
  ...AGGREGATE_OPTIONS,
  'radii',
  'wavelengths',
  'index',
  'medium',
  ...SOLVER_OPTIONS,
  ...WORK_OPTIONS,
];

function checkedGrid(name: string, values: readonly number[]): number[] {
  if (Array.isArray(values) && values.length > 0)
    return values.map((value) => positive(`Each of ${name}`, value));
  throw new InputError(`${name} must be a list of at least one number, got ${show(values)}.`);
}

/**
 * Checks the whole grid at once, then yields its points one by one, so that a large grid need not be kept. `solve`
 * stands in for `solvePoints`.
 */
export function comparisons(options: ComparisonOptions, solve = solvePoints): AsyncIterable<Comparison> {
  knownOptions('compareTheories', options, OPTIONS);
  const { particle, index, medium, cutoff, signal, threads } = options;
  // CORAL solves the staircase, and so does a comparison unless it is told otherwise.
  const { polarizability = 'fcd', tolerance, maxIterations, dpl, solver, orientation = 'average' } = options;
  const { accuracy, singleLattice, resolution } = options;
  const lattices = { polarizability, accuracy, singleLattice, dpl, resolution };
  const settings = { particle, ...lattices, tolerance, maxIterations, solver, orientation };
  const radii = checkedGrid('radii', options.radii);
  const wavelengths = checkedGrid('wavelengths', options.wavelengths);
  for (const wavelength of wavelengths) resolveIndex(index, wavelength);
  const hardest = {
    radius: radii.reduce((a, b) => Math.max(a, b)),
    wavelength: wavelengths.reduce((a, b) => Math.min(a, b)),
  };
  requireSolvable({ ...settings, ...hardest, indices: [index], medium });
  const { warnings: fitWarnings, ...law } = fractalLaw(options);

  async function* points(): AsyncGenerator<Comparison> {
    const grid = radii.flatMap((radius) => wavelengths.map((wavelength) => ({ radius, wavelength })));
    const jobs = grid.map((point) => ({ ...point, ...settings, medium, indices: [index], threads }));
    let done = 0;
    for await (const [lattice] of solve(jobs, portion(options, 0, 1))) {
      const place = grid[done++];
      const point = { ...place, index, medium };
      const sphere = mie(point);
      const aggregate = await mmf({ ...point, ...law, cutoff, signal, threads });
      aggregate.warnings.push(...fitWarnings);
      const warnings = [...new Set([sphere, aggregate, lattice].flatMap((result) => result.warnings))];
      yield { ...place, mie: sphere, mmf: aggregate, dda: lattice, warnings };
    }
  }
  return points();
}

/**
 * Mie theory, MMF and DDA for one aggregate, at every radius (outer) and wavelength.
 *
 * @example
 * const grid = { radii: [0.1, 0.2], wavelengths: [0.6, 3], index: '1.7+0.5i' };
 * const points = await compareTheories({ particle: readShape('shape.dat'), monomers: 76, ...grid });
 */
export async function compareTheories(options: ComparisonOptions): Promise<Comparison[]> {
  const points = [];
  for await (const point of comparisons(options)) points.push(point);
  return points;
}
