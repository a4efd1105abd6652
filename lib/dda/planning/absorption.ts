// Standing waves give the absorption as the imaginary part of their reactance. Where that part is faint, the
// solver's error in the real one swamps it, and it must be summed over the moments themselves.

import type { Lattice, LatticeSize } from '../../geometry/particle';
import type { AxisIndices } from '../../materials/material';
import { abs, abs2 } from '../../math/complex';
import { cellResponses } from '../equations/cells';
import { isUniform, materialShares } from '../equations/composition';
import { type Problem, spacingOf } from '../problem';
import { MODES } from './tuning';

/** Whether the absorption of one of these compositions takes the moments to come within the tolerance. */
export function absorptionNeedsMoments(
  problem: Problem,
  size: LatticeSize | Lattice,
  compositions: readonly (readonly AxisIndices[])[],
): boolean {
  const shares = materialShares(problem, size).flat();
  const spacing = spacingOf(problem, size);
  return compositions.some((materials) => {
    const cells = cellResponses(problem, materials, spacing).map((cell, at) => ({
      ...cell,
      share: shares[at],
    }));
    const lossy = cells.filter(({ share, loss, fieldLoss }) => share > 0 && (loss !== 0 || fieldLoss !== 0));
    if (lossy.length === 0) return false;
    // The reactance gives `cAbsField` only as a multiple of `cAbs`.
    if (
      lossy.some(
        ({ loss, fieldLoss }) => loss === 0 || fieldLoss / loss !== lossy[0].fieldLoss / lossy[0].loss,
      )
    )
      return true;
    const lost = lossy.reduce(
      (sum, cell) => sum + cell.share * Math.abs(cell.loss) * abs2(cell.polarizability),
      0,
    );
    const whole = cells.reduce((sum, cell) => sum + cell.share * abs(cell.polarizability), 0);
    return (
      lost <
      whole *
        (isUniform(materials) ? Math.min(MODES.mixing, MODES.rounding / problem.tolerance) : MODES.mixing)
    );
  });
}
