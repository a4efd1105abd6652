// Rules of thumb for the products that a solve takes; tuning.ts has their constants.

import { abs, type Complex } from '../../math/complex';
import { susceptibility } from '../equations/cells';
import type { Problem } from '../problem';
import { COST } from './tuning';

type Measure = (problem: Problem, index: Complex) => number;

/** The largest value of a measure among all indices of the job. */
export const hardest = (problem: Problem, measure: Measure): number =>
  problem.compositions.flat(2).reduce((most, index) => Math.max(most, measure(problem, index)), 0);

/** |ε − 1| */
export const contrast: Measure = (problem, index) => abs(susceptibility(index, problem.medium));

/** n over k: about how many radians a wave travels inside before it is absorbed. */
export const clearness: Measure = (_, { re, im }) => re / im;

/** k over n, which is above 1 in a metal. */
export const metallicity: Measure = (_, { re, im }) => im / re;

/** k times the way that a wave travels inside before it leaves or is absorbed. */
const path: Measure = (problem, { im }) =>
  Math.min(problem.k * problem.radius, problem.medium / Math.abs(im));

/** The phase along that way; its cube counts the particle's resonances. */
export const innerSize: Measure = (problem, index) => (index.re / problem.medium) * path(problem, index);

/** The same phase, less that of the host. */
export const phaseShift: Measure = (problem, index) =>
  Math.abs(innerSize(problem, index) - path(problem, index));

/** The inverse of the likely distance to the nearest resonance of standing waves, which only absorption damps. */
export const sharpness: Measure = (problem, index) => {
  const chi = susceptibility(index, problem.medium);
  return Math.min(innerSize(problem, index) ** 3, chi.im > 0 ? abs(chi) / chi.im : Infinity);
};

/** How many times fewer products a preconditioned solve takes. */
export const preconditionerGain = (shift: number): number =>
  COST.preconditionerGain.base + COST.preconditionerGain.growth * shift ** 2;

export function planeWaveCost(problem: Problem, preconditioned: boolean): number {
  const shift = hardest(problem, phaseShift);
  return (
    (COST.planeWave.base + COST.planeWave.growth * shift ** 2) *
    (preconditioned ? 1 : preconditionerGain(shift))
  );
}

export const standingWaveCost = (problem: Problem, blockSize: number): number =>
  COST.standingWave.base + (COST.standingWave.growth * hardest(problem, innerSize) ** 3) / blockSize;
