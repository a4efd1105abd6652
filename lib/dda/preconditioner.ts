// In an unbounded material the equations have a known inverse: χ + (χ²/ε)·G at the material's own wavenumber.

import { product } from '../geometry/bounds';
import type { LatticeSize } from '../geometry/particle';
import type { AxisIndices } from '../materials/material';
import { abs2, add, complex, div, mul, scale, sub } from '../math/complex';
import { isUniform, meanIndex } from './composition';
import { hardest, phaseShift, preconditionerGain } from './difficulty';
import { selfField, susceptibility } from './polarizability';
import type { Problem } from './problem';

/** The lattice must resolve the wave inside the material. */
const LARGEST_INNER_KD = 2.5;

/** A preconditioner that saves less does not pay for its tensor. */
const LEAST_GAIN = 1.1;

/** The share of its box below which a particle is too porous to act like its bulk material. */
const LEAST_FILL = 0.2;

/**
 * Whether to precondition. A list of indices on one isotropic material would give up its shared Krylov space,
 * which costs only as much as its hardest index.
 */
export function preconditions(problem: Problem, { count, box }: LatticeSize): boolean {
  const shareable = problem.compositions.filter(isUniform).length;
  const gain = preconditionerGain(hardest(problem, phaseShift));
  return count >= LEAST_FILL * product(box) && gain > LEAST_GAIN * Math.max(1, 0.7 * shareable);
}

/** The numbers of `SolveRequest.bulk`; undefined where no one material stands for the particle, or it gains nothing. */
export function bulkInverse(
  problem: Problem,
  materials: readonly AxisIndices[],
  shares: readonly (readonly number[])[],
  spacing: number,
): Float64Array | undefined {
  const { medium, polarizability } = problem;
  const mean = meanIndex(materials, shares);
  const weights = shares.flat();
  const variance = materials
    .flat()
    .reduce((sum, index, kind) => sum + (abs2(sub(index, mean)) * weights[kind]) / 3, 0);
  const { re: kd, im: decay } = scale(mean, (problem.k * spacing) / medium);
  const representative = variance <= 0.25 * abs2(sub(mean, complex(medium)));
  if (
    !representative ||
    !(preconditionerGain(phaseShift(problem, mean)) > 1) ||
    !(kd > decay && kd < LARGEST_INNER_KD)
  )
    return undefined;
  const self = selfField(polarizability, kd);
  const kinds = materials.flat().flatMap((index) => {
    const chi = scale(susceptibility(index, medium), 1 / (4 * Math.PI));
    const outer = div(chi, scale(index, 1 / medium));
    const local = add(chi, mul(mul(outer, outer), self));
    return [local.re, local.im, outer.re, outer.im];
  });
  return Float64Array.from([kd, Math.max(0, decay), Number(polarizability === 'fcd'), ...kinds]);
}
