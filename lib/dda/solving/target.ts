import { createHash } from 'node:crypto';
import type { Lattice, LatticeSize } from '../../geometry/particle';
import type { CellTables, NativeTarget, SolverSettings } from '../../kernels/lattice';
import { throwIfAborted, type WorkOptions } from '../../kernels/work';
import type { AxisIndices } from '../../materials/material';
import { abs2 } from '../../math/complex';
import type { IncidentWave } from '../../tmatrix/pose';
import { bulkInverse } from '../equations/bulk';
import { cellResponses, cellTables, susceptibility } from '../equations/cells';
import { materialShares, type Shares } from '../equations/composition';
import { choosePlan, type Demand, requireFeasible, requireRoom } from '../planning/plan';
import { bulkIndex } from '../planning/preconditioner';
import { attemptsOf } from '../planning/retries';
import type { SolvePlan } from '../planning/schedule';
import { type Problem, spacingOf } from '../problem';
import { Tally } from './tally';

/** A drawn lattice with its interaction matrix. */
export interface Target {
  readonly problem: Problem;
  readonly demand: Demand;
  readonly lattice: Lattice;
  readonly spacing: number;
  readonly plan: SolvePlan;
  readonly native: NativeTarget;
  /** What the particle had to say about being drawn. */
  readonly warnings: readonly string[];
  readonly shares: Shares;
}

/** Compositions that are solved together. */
export interface Batch {
  readonly compositions: readonly (readonly AxisIndices[])[];
  readonly tallies: readonly Tally[];
}

/** Checks that the job fits, draws its lattice, and lends both to `use`. */
export async function withTarget<T>(
  problem: Problem,
  demand: Demand,
  { signal }: WorkOptions,
  use: (target: Target) => Promise<T>,
): Promise<T> {
  throwIfAborted(signal);
  requireRoom(problem, demand, 'if large');
  const lattice = problem.drawing.lattice(problem.threads);
  const warnings = [problem.drawing.size(), lattice as LatticeSize].flatMap((size) => size.warnings ?? []);
  const plan = choosePlan(problem, lattice, demand);
  requireFeasible(problem, plan, lattice, demand);
  const spacing = spacingOf(problem, lattice);
  const { product, mirrors, singleOnly, threads } = plan;
  const coupling = {
    kd: problem.k * spacing,
    green: problem.formulation.green,
    sides: problem.sides,
    product,
    mirrors,
    singleOnly,
  };
  const native = await problem.surroundings.prepare(lattice, coupling, spacing, { signal, threads });
  try {
    const shares = materialShares(problem, lattice);
    return await use({ problem, demand, lattice, spacing, plan, native, warnings, shares });
  } finally {
    native.release();
  }
}

export function batchesOf({ problem, plan: { compositionsAtOnce } }: Target): Batch[] {
  return Array.from({ length: Math.ceil(problem.compositions.length / compositionsAtOnce) }, (_, i) => {
    const first = i * compositionsAtOnce;
    const compositions = problem.compositions.slice(first, first + compositionsAtOnce);
    return { compositions, tallies: compositions.map(() => new Tally()) };
  });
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

export function solverSettings(
  target: Target,
  plan: SolvePlan,
  batch: Batch,
  standing = false,
): SolverSettings {
  const { singleGain, blockSize, workers, window } = plan;
  return {
    ...{ singleGain, blockSize, workers, window },
    tolerance:
      plan.tolerance * Math.min(...batch.compositions.map((materials) => occupiedNorm(target, materials))),
    maxIterations: target.problem.maxIterations,
    attempts: attemptsOf(plan, target.problem, standing),
  };
}

/** The tables of each composition, under `wave` if they depend on it. */
export function tablesOf(target: Target, plan: SolvePlan, batch: Batch, wave?: IncidentWave): CellTables[] {
  const { problem, spacing, shares } = target;
  return batch.compositions.map((materials) => {
    const bulk = plan.preconditioned ? bulkIndex(problem, materials, shares, spacing) : undefined;
    return {
      ...cellTables(cellResponses(problem, materials, spacing, wave)),
      bulk: bulk && bulkInverse(problem, materials, bulk, spacing, target.plan.product),
    };
  });
}

/** Names a solve in a ledger. */
export function ledgerKey(
  { lattice, problem, spacing }: Target,
  batch: Batch,
  ...parts: (string | number)[]
): string {
  const numbers = [
    problem.k * spacing,
    problem.tolerance,
    ...batch.compositions.flat(2).flatMap(({ re, im }) => [re, im]),
  ];
  const digest = createHash('sha256')
    .update(numbers.map((value) => value.toPrecision(10)).join())
    .digest('hex');
  return [lattice.count, digest.slice(0, 12), ...parts].join('_');
}

export const imbalanceOf = ({ problem, spacing }: Target): number =>
  problem.formulation.imbalance?.(problem.k * spacing) ?? 0;

/** Turns the addon's weighted sums of |P/d³|² into cross sections. */
export const lossArea = ({ problem, spacing }: Target): number => 4 * Math.PI * problem.k * spacing ** 3;
