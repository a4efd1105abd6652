import type { Lattice } from '../geometry/particle';
import { METHODS, type NativeTarget, prepareTarget, type SolveRequest } from '../kernels/lattice';
import { throwIfAborted, type WorkOptions } from '../kernels/work';
import type { AxisIndices } from '../materials/material';
import { abs2 } from '../math/complex';
import { gaussLegendre } from '../math/quadrature';
import { angularFunctions, modeCount } from '../tmatrix/modes';
import type { IncidentWave } from '../tmatrix/pose';
import { materialShares, type Shares } from './composition';
import { choosePlan, type Demand, requireFeasible, requireRoom } from './plan';
import { filling, susceptibility } from './polarizability';
import { bulkInverse } from './preconditioner';
import { type Problem, spacingOf } from './problem';
import type { Plan } from './schedule';

/** A drawn lattice with its interaction matrix. */
export interface Target {
  readonly problem: Problem;
  readonly demand: Demand;
  readonly lattice: Lattice;
  readonly spacing: number;
  readonly plan: Plan;
  readonly native: NativeTarget;
  /** What the particle had to say about being drawn. */
  readonly warnings: readonly string[];
  readonly shares: Shares;
}

/** Compositions that are solved together. */
export type Batch = readonly (readonly AxisIndices[])[];

/** Checks that the job fits, draws its lattice, and lends both to `use`. */
export async function withTarget<T>(
  problem: Problem,
  demand: Demand,
  work: WorkOptions,
  use: (target: Target) => Promise<T>,
): Promise<T> {
  throwIfAborted(work.signal);
  requireRoom(problem, demand);
  const lattice = problem.particle.lattice(problem.resolution);
  const plan = choosePlan(problem, lattice, demand);
  requireFeasible(plan, lattice, demand);
  const spacing = spacingOf(problem, lattice);
  const physics = {
    kd: problem.k * spacing,
    filtered: problem.polarizability === 'fcd',
    product: plan.product,
  };
  const native = await prepareTarget(lattice, physics, { signal: work.signal, threads: work.threads });
  try {
    const shares = materialShares(lattice, problem.particle.materialCount);
    const { warnings = [] } = problem.particle.size(problem.resolution);
    return await use({ problem, demand, lattice, spacing, plan, native, warnings, shares });
  } finally {
    native.release();
  }
}

export function batchesOf({ problem: { compositions }, plan: { fillingsAtOnce } }: Target): Batch[] {
  return Array.from({ length: Math.ceil(compositions.length / fillingsAtOnce) }, (_, i) =>
    compositions.slice(i * fillingsAtOnce, (i + 1) * fillingsAtOnce),
  );
}

/**
 * The incident field's norm on the cells that differ from the host, over its norm on all cells. The addon
 * relates residuals to the second, and results relate them to the first.
 */
export function occupiedNorm({ shares, problem }: Target, materials: readonly AxisIndices[]): number {
  const differs = (index: AxisIndices[number]): boolean => abs2(susceptibility(index, problem.medium)) > 0;
  const hostShare = (axis: number): number =>
    materials.reduce((sum, axes, i) => sum + (differs(axes[axis]) ? 0 : shares[i][axis]), 0);
  const occupied = 1 - (hostShare(0) + hostShare(1) + hostShare(2)) / 3;
  return occupied > 1e-12 ? Math.sqrt(occupied) : 1;
}

/** `representatives` holds one wave of each run that has polarizabilities of its own. */
export function solveRequest(
  target: Target,
  plan: Plan,
  batch: Batch,
  representatives: readonly (IncidentWave | undefined)[] = [undefined],
): SolveRequest {
  const { problem, spacing } = target;
  const { order, singleGain, blockSize, workers, window } = plan;
  const { nodes: cosines, weights } = gaussLegendre(order + 1);
  const functions = new Float64Array(cosines.length * modeCount(order));
  cosines.forEach((cosine, ring) =>
    functions.set(angularFunctions(order, Math.acos(cosine)), ring * modeCount(order)),
  );
  const fillings = representatives.flatMap((wave) =>
    batch.flatMap((materials) => filling(problem, materials, spacing, wave)),
  );
  return {
    fillings: Float64Array.from(fillings),
    fillingCount: batch.length,
    kinds: 3 * batch[0].length,
    bulk: plan.preconditioned ? bulkInverse(problem, batch[0], target.shares, spacing) : undefined,
    ...{ order, cosines, weights, functions, singleGain, blockSize, workers, window },
    tolerance: plan.tolerance * Math.min(...batch.map((materials) => occupiedNorm(target, materials))),
    maxIterations: problem.maxIterations,
    method: METHODS.indexOf(plan.method),
  };
}

/** What the solves behind one result took. */
export class Tally {
  iterations = 0;
  products = 0;

  add(effort: { readonly iterations: number; readonly products: number }): void {
    this.iterations = Math.max(this.iterations, effort.iterations);
    this.products += effort.products;
  }
}

/** Turns the addon's weighted sums of |P/d³|² into cross sections. */
export const lossArea = ({ problem, spacing }: Target): number => 4 * Math.PI * problem.k * spacing ** 3;
