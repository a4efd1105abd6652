// In an unbounded material the equations have a known inverse: χ + (χ²/ε)·G at the material's own wavenumber.

import { product } from '../geometry/bounds';
import type { Lattice, LatticeSize } from '../geometry/particle';
import type { AxisIndices } from '../materials/material';
import { abs2, add, type Complex, complex, div, mul, scale, sub } from '../math/complex';
import { isUniform, materialShares, meanIndex, type Shares } from './composition';
import { phaseShift, preconditionerGain } from './difficulty';
import { selfField, susceptibility } from './polarizability';
import { type Problem, spacingOf } from './problem';

/** The lattice must resolve the wave inside the material. */
const LARGEST_INNER_KD = 2.5;

/** A preconditioner that saves less does not pay for its tensor. */
const LEAST_GAIN = 1.1;

/** The share of its box below which a particle is too porous to act like its bulk material. */
const LEAST_FILL = 0.2;

/** The index that stands for the whole particle, if there is one and waves travel in it. */
function bulkIndex(
  problem: Problem,
  materials: readonly AxisIndices[],
  shares: Shares,
  spacing: number,
): Complex | undefined {
  const mean = meanIndex(materials, shares);
  const weights = shares.flat();
  const variance = materials
    .flat()
    .reduce((sum, index, kind) => sum + (abs2(sub(index, mean)) * weights[kind]) / 3, 0);
  const representative = variance <= 0.25 * abs2(sub(mean, complex(problem.medium)));
  const resolved = (mean.re / problem.medium) * problem.k * spacing < LARGEST_INNER_KD;
  return representative && resolved && mean.re > mean.im ? mean : undefined;
}

const gainOf = (problem: Problem, index?: Complex): number =>
  index ? preconditionerGain(phaseShift(problem, index)) : 0;

/**
 * Whether to precondition. A list of indices on one isotropic material would give up its shared Krylov space,
 * which costs only as much as its hardest index.
 */
export function preconditions(problem: Problem, size: LatticeSize | Lattice): boolean {
  if (size.count < LEAST_FILL * product(size.box)) return false;
  const { compositions, particle } = problem;
  const shares = materialShares(size, particle.materialCount);
  const spacing = spacingOf(problem, size);
  const least = LEAST_GAIN * Math.max(1, 0.7 * compositions.filter(isUniform).length);
  return compositions.some(
    (materials) => gainOf(problem, bulkIndex(problem, materials, shares, spacing)) > least,
  );
}

/** The numbers of `SolveRequest.bulk`, unless this composition gains nothing from them. */
export function bulkInverse(
  problem: Problem,
  materials: readonly AxisIndices[],
  shares: Shares,
  spacing: number,
): Float64Array | undefined {
  const { medium, polarizability } = problem;
  const bulk = bulkIndex(problem, materials, shares, spacing);
  if (!bulk || gainOf(problem, bulk) <= 1) return undefined;
  const { re: kd, im: decay } = scale(bulk, (problem.k * spacing) / medium);
  const self = selfField(polarizability, kd);
  const kinds = materials.flat().flatMap((index) => {
    const chi = scale(susceptibility(index, medium), 1 / (4 * Math.PI));
    const outer = div(chi, scale(index, 1 / medium));
    const local = add(chi, mul(mul(outer, outer), self));
    return [local.re, local.im, outer.re, outer.im];
  });
  return Float64Array.from([kd, Math.max(0, decay), Number(polarizability === 'fcd'), ...kinds]);
}
