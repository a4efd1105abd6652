import { integer, knownOptions } from '../checks';
import { InputError } from '../errors';
import type { Lattice } from '../geometry/particle';
import { meanFarSums, sufficientOrder, withOrder } from '../tmatrix/averages';
import { combineMatrices } from '../tmatrix/combination';
import { type CrossSections, crossSections } from '../tmatrix/results';
import { TMatrix, transposed } from '../tmatrix/t-matrix';
import { refine } from './accuracy/refine';
import { crossSectionMeasures, type LatticeTask } from './accuracy/task';
import { HIGHEST_ORDER } from './planning/band-limit';
import { expectedPlan } from './planning/plan';
import { checkedProblem, LATTICE_OPTIONS } from './problem';
import { factsOf } from './results/evidence';
import { solveModes } from './solving/modes';
import { batchesOf, imbalanceOf, lossArea, withTarget } from './solving/target';
import type { Composition, LatticeOptions, SolveEvidence } from './types';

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

/** The matrix, column-major, and its orientation average, by which its error is judged. */
interface Solved extends CrossSections {
  readonly matrix: Float64Array;
}

function checkedTask(options: TMatrixOptions): LatticeTask<Solved> {
  knownOptions('tMatrix', options, [...LATTICE_OPTIONS, 'index', 'order']);
  const problem = checkedProblem(options, [options.index], 'matrix');
  if (!problem.permits.sphericalFarField) {
    throw new InputError(
      `The polarizability ${problem.polarizability} depends on the direction of the incident wave, so it has ` +
        `no T-matrix. Use smooth, fcd, lak, rrc or cm.`,
    );
  }
  const order = options.order === undefined ? undefined : integer('order', options.order, 1, HIGHEST_ORDER);
  const demand = { wants: 'tmatrix', order } as const;
  return {
    problem,
    demand,
    solve: (onLattice, work) =>
      withTarget(onLattice, demand, work, async (target) => {
        const [batch] = batchesOf(target);
        const [{ tMatrix: matrix, residual, loss }] = await solveModes(target, batch, work);
        const average = crossSections(
          await meanFarSums(matrix, work),
          problem.k,
          loss * lossArea(target),
          imbalanceOf(target),
        );
        return [{ figures: { ...average, matrix }, facts: factsOf(target, residual, batch.tallies[0]) }];
      }),
    measures: crossSectionMeasures,
    extrapolate: async (all, weights, work) => ({
      ...all[all.length - 1],
      matrix: await combineMatrices(
        all.map(({ matrix }) => matrix),
        weights,
        work,
      ),
    }),
  };
}

/** Throws what `tMatrix` would throw before it draws the lattice, and returns the order that it expects. */
export function expectedOrder(options: TMatrixOptions): number {
  const { problem, demand } = checkedTask(options);
  return expectedPlan(problem, demand).order;
}

/**
 * A particle's T-matrix by the DDA. Its entries are accurate relative to the largest, not each to itself.
 *
 * @example
 * const matrix = await tMatrix({ particle: sphere({ radius: 0.1 }), wavelength: 0.55, index: 1.5 });
 * const { cExt } = await matrix.average();
 */
export async function tMatrix(options: TMatrixOptions): Promise<SolvedTMatrix> {
  const task = checkedTask(options);
  const [{ figures, evidence, facts }] = await refine([task], options);
  const needed = sufficientOrder(figures.matrix, task.problem.tolerance);
  const order = options.order ?? needed;
  if (order < needed)
    evidence.warnings.push(`Order ${order} cuts the T-matrix short; the tolerance needs ${needed}.`);
  return new SolvedTMatrix(
    transposed(withOrder(figures.matrix, order)),
    evidence,
    task.problem.particle.description,
    facts.lattice,
  );
}
