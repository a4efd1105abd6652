// Standing waves give the absorption as the imaginary part of their reactance. Where that part is faint, the
// solver's error in the real one swamps it, and it must be summed over the moments themselves.

import type { Lattice, LatticeSize } from '../geometry/particle';
import type { AxisIndices } from '../materials/material';
import { isUniform, materialShares } from './composition';
import { filling, FILLING_WIDTH } from './polarizability';
import { type Problem, spacingOf } from './problem';

/** On one material the iteration is real, and only rounding mixes the two parts. */
const ROUNDING = 1e-14;

/** On several, they mix by this share of the residual. */
const MIXING = 0.05;

/** Whether the absorption of one of these compositions takes the moments to come within the tolerance. */
export function absorptionNeedsMoments(
  problem: Problem,
  size: LatticeSize | Lattice,
  compositions: readonly (readonly AxisIndices[])[],
): boolean {
  const shares = materialShares(size, problem.particle.materialCount).flat();
  const spacing = spacingOf(problem, size);
  return compositions.some((materials) => {
    const uniform = isUniform(materials);
    // With these, `cAbsField` is no multiple of `cAbs`.
    if (!uniform && ['cm', 'lak'].includes(problem.polarizability)) return true;
    const numbers = filling(problem, materials, spacing);
    let [lost, whole, absorbs] = [0, 0, false];
    shares.forEach((share, kind) => {
      const [re, im, loss, fieldLoss] = numbers.slice(FILLING_WIDTH * kind, FILLING_WIDTH * (kind + 1));
      lost += share * Math.abs(loss) * (re ** 2 + im ** 2);
      absorbs ||= share > 0 && (loss !== 0 || fieldLoss !== 0);
      whole += share * Math.hypot(re, im);
    });
    return absorbs && lost < whole * (uniform ? Math.min(MIXING, ROUNDING / problem.tolerance) : MIXING);
  });
}
