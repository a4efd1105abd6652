import { integer, knownOptions } from '../checks';
import { InputError } from '../errors';
import type { Lattice } from '../geometry/particle';
import { sufficientOrder, withOrder } from '../tmatrix/averages';
import { TMatrix, transposed } from '../tmatrix/t-matrix';
import { HIGHEST_ORDER } from './planning/band-limit';
import { evidenceOf } from './results/evidence';
import { type Demand, requireRoom } from './planning/plan';
import { checkedProblem, LATTICE_OPTIONS, type Problem } from './problem';
import { batchesOf, withTarget } from './solving/target';
import type { Composition, LatticeOptions, SolveEvidence } from './types';
import { solveModes } from './solving/modes';

/** Options of `tMatrix`. */
export interface TMatrixOptions extends LatticeOptions {
  readonly index: Composition;
  /** The highest degree l. Default: the least that leaves out no more than `tolerance` of the matrix's norm. */
  readonly order?: number;
}

/** A T-matrix with the record of its solve. */
export class SolvedTMatrix extends TMatrix {
  constructor(
    values: Float64Array,
    readonly evidence: SolveEvidence,
    /** The particle in a few words. */
    readonly description: string,
    /** Its box is centred on the origin of the spherical waves. */
    readonly lattice: Lattice,
  ) {
    super({ values, wavelength: evidence.wavelength, medium: evidence.medium });
  }
}

function checkedJob(options: TMatrixOptions): [Problem, Demand] {
  knownOptions('tMatrix', options, [...LATTICE_OPTIONS, 'index', 'order']);
  const problem = checkedProblem(options, [options.index]);
  if (!problem.permits.sphericalFarField) {
    throw new InputError(
      `The polarizability ${problem.polarizability} depends on the direction of the incident wave, so it has ` +
        `no T-matrix. Use fcd, lak, rrc or cm.`,
    );
  }
  const order = options.order === undefined ? undefined : integer('order', options.order, 1, HIGHEST_ORDER);
  return [problem, { wants: 'tmatrix', order }];
}

/** Throws what `tMatrix` would throw before it draws the lattice, and returns the order that it expects. */
export const expectedOrder = (options: TMatrixOptions): number => requireRoom(...checkedJob(options)).order;

/**
 * A particle's T-matrix by the DDA. Its entries are accurate relative to the largest, not each to itself.
 *
 * @example
 * const matrix = await tMatrix({ particle: sphere({ radius: 0.1 }), wavelength: 0.55, index: 1.5 });
 * const { cExt } = await matrix.average();
 */
export async function tMatrix(options: TMatrixOptions): Promise<SolvedTMatrix> {
  const [problem, demand] = checkedJob(options);
  return withTarget(problem, demand, options, async (target) => {
    const [batch] = batchesOf(target);
    const [{ tMatrix: full, residual }] = await solveModes(target, batch, options);
    const evidence = evidenceOf(target, 0, residual, batch.tallies[0]);
    const needed = sufficientOrder(full, problem.tolerance);
    const order = options.order ?? needed;
    if (order < needed)
      evidence.warnings.push(`Order ${order} cuts the T-matrix short; the tolerance needs ${needed}.`);
    return new SolvedTMatrix(
      transposed(withOrder(full, order)),
      evidence,
      problem.particle.description,
      target.lattice,
    );
  });
}
