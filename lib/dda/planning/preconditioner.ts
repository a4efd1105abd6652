// Where the bulk inverse is worth its product.

import { product } from '../../geometry/bounds';
import type { Lattice, LatticeSize } from '../../geometry/particle';
import type { AxisIndices } from '../../materials/material';
import { abs2, type Complex, complex, sub } from '../../math/complex';
import { materialShares, meanIndex, type Shares } from '../equations/composition';
import { sharesKrylovSpace } from '../equations/permits';
import { type Problem, spacingOf } from '../problem';
import { phaseShift, preconditionerGain } from './difficulty';
import { COST, PRECONDITIONER } from './tuning';

/** The index that stands for the whole particle, if there is one and its inverse gains more than `least`. */
export function bulkIndex(
  problem: Problem,
  materials: readonly AxisIndices[],
  shares: Shares,
  spacing: number,
  least = 1,
): Complex | undefined {
  const mean = meanIndex(materials, shares);
  const weights = shares.flat();
  const variance = materials
    .flat()
    .reduce((sum, index, at) => sum + (abs2(sub(index, mean)) * weights[at]) / 3, 0);
  const representative = variance <= PRECONDITIONER.mostVariance * abs2(sub(mean, complex(problem.medium)));
  const resolved = (mean.re / problem.medium) * problem.k * spacing < PRECONDITIONER.largestInnerKd;
  const gains = preconditionerGain(phaseShift(problem, mean)) > least;
  return representative && resolved && mean.re > mean.im && gains ? mean : undefined;
}

/** Indices that could share a Krylov space would give it up, and it costs only as much as its hardest index. */
export function preconditions(problem: Problem, size: LatticeSize | Lattice): boolean {
  const { compositions, permits } = problem;
  if (
    !permits.bulkInverse ||
    problem.solver !== 'cocg' ||
    size.count < PRECONDITIONER.leastFill * product(size.box)
  )
    return false;
  const shares = materialShares(problem, size);
  const spacing = spacingOf(problem, size);
  const sharing = compositions.filter((materials) => sharesKrylovSpace(permits, materials)).length;
  const least = PRECONDITIONER.leastGain * Math.max(1, COST.sharedIndex * sharing);
  return compositions.some((materials) => bulkIndex(problem, materials, shares, spacing, least));
}
