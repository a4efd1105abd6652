// Chooses whether a job is solved by its own waves or by spherical ones, and refuses what cannot be done.

import { TooLargeError } from '../errors';
import { brief } from '../geometry/bounds';
import type { Lattice, LatticeSize } from '../geometry/particle';
import { memoryLimit, requireMemory } from '../kernels/memory';
import { modeCount } from '../tmatrix/modes';
import { resultBytes } from '../tmatrix/results';
import { absorptionNeedsMoments } from './absorption';
import { BandLimit, HIGHEST_ORDER } from './band-limit';
import { isUniform } from './composition';
import { planeWaveCost, standingWaveCost } from './difficulty';
import { dependsOnWave, wavesSharing } from './polarizability';
import { preconditions } from './preconditioner';
import { type Problem, spacingOf } from './problem';
import { type Plan, schedule } from './schedule';

/** What is asked of a lattice. */
export type Demand =
  | {
      readonly kind: 'waves';
      readonly directions: number;
      readonly wavesPerDirection: number;
      readonly angles: number;
      readonly fields: boolean;
    }
  | { readonly kind: 'average' }
  | { readonly kind: 'tmatrix'; readonly order?: number };

/** A plane wave cut at a modal plan's order is off by at most this share of the tolerance. */
export const TRUNCATION = 0.05;

/** Modal solves set the mean residual of all waves; this keeps nearly every single one below the tolerance. */
const MODAL_MARGIN = 0.75;

/** Standing waves on several materials are not real, and cost this many times more. */
const MIXED_COST = 1.8;

/** The most rows kept of the residual of each mode, from which those of single waves follow. */
const SKETCH_ROWS = 4160;

/** LAPACK counts the entries of a matrix in 32 bits. */
const MOST_MODES = 30_000;

function outputBytes(problem: Problem, demand: Demand): number {
  if (demand.kind !== 'waves') return 0;
  return problem.compositions.length * demand.directions * resultBytes(demand.angles);
}

function directPlan(problem: Problem, size: LatticeSize, band: BandLimit, demand: Demand): Plan {
  const waves = demand.kind === 'waves' ? demand : { directions: 1000, wavesPerDirection: 2, fields: false };
  const columns = waves.directions * waves.wavesPerDirection;
  // Three arrays stay in each result, and the moments are copied twice on their way there.
  const fieldBytes = waves.fields ? 48 * size.count * columns : 0;
  return schedule(problem, size, {
    modal: undefined,
    preconditioned: preconditions(problem, size),
    tolerance: problem.tolerance,
    // The far field is cheap, so it is made far more accurate than the solve.
    order: band.orderFor(1e-3 * Math.min(problem.tolerance, 1e-5)),
    together: Math.min(columns, wavesSharing(problem.polarizability, waves.wavesPerDirection)),
    columns,
    separable: waves.wavesPerDirection === 2,
    fixedBytes: outputBytes(problem, demand) + 3 * fieldBytes * problem.compositions.length,
    fillingBytes: 2 * fieldBytes,
  });
}

function modalPlan(
  problem: Problem,
  size: LatticeSize | Lattice,
  band: BandLimit,
  demand: Demand,
): Plan & { solves: number } {
  const forWaves = demand.kind === 'waves';
  const tolerance = problem.tolerance * (forWaves ? MODAL_MARGIN : 0.99 - TRUNCATION);
  const asked = demand.kind === 'tmatrix' ? (demand.order ?? 1) : 1;
  const order = Math.max(asked, band.orderFor(TRUNCATION * problem.tolerance));
  const effort = band.modalEffort(order, tolerance);
  const solved = Math.max(2, tolerance < 2e-7 ? modeCount(order) : Math.min(effort.modes, 3 * size.count));
  const uniform = problem.compositions.every(isUniform);
  const faint = absorptionNeedsMoments(problem, size, problem.compositions);
  // A T-matrix has its absorption only beside its scattering, so it needs the moments only while that is faint too.
  const keepsMoments = faint && (forWaves || (demand.kind === 'tmatrix' && problem.k * problem.radius < 1));
  const storedBytes =
    (keepsMoments ? 48 * size.count * solved : 0) +
    (forWaves ? 8 * Math.min(SKETCH_ROWS, 3 * size.count) * modeCount(order) : 0);
  const matrixBytes = 16 * modeCount(order) ** 2;
  const workload = {
    ...{ tolerance, order, together: solved, columns: solved, separable: true },
    fixedBytes: outputBytes(problem, demand) + 6 * matrixBytes,
    fillingBytes: storedBytes + (forWaves ? 9 : 3) * matrixBytes,
  };
  const standing = schedule(problem, size, {
    ...workload,
    modal: keepsMoments ? 'standing with moments' : 'standing',
    preconditioned: false,
  });
  const preconditioned = preconditions(problem, size);
  const cost =
    (standingWaveCost(problem, standing.blockSize) * (uniform ? 1 : MIXED_COST)) /
    planeWaveCost(problem, preconditioned);
  const serves = demand.kind !== 'average' || !faint;
  if (forWaves || (serves && (!preconditioned || cost <= 1)))
    return { ...standing, solves: effort.solves * cost };
  return {
    ...schedule(problem, size, { ...workload, modal: 'outgoing', preconditioned }),
    solves: effort.solves,
  };
}

const bandOf = (problem: Problem, size: LatticeSize | Lattice): BandLimit =>
  new BandLimit(size, problem.k * spacingOf(problem, size));

/** The plan that solves the job's own waves, whatever their number. */
export const planDirect = (problem: Problem, size: LatticeSize | Lattice, demand: Demand): Plan =>
  directPlan(problem, size, bandOf(problem, size), demand);

export function choosePlan(problem: Problem, size: LatticeSize | Lattice, demand: Demand): Plan {
  const band = bandOf(problem, size);
  const direct = directPlan(problem, size, band, demand);
  if (dependsOnWave(problem.polarizability)) return direct;
  if (demand.kind === 'waves' && (demand.fields || demand.directions <= 2)) return direct;
  const modal = modalPlan(problem, size, band, demand);
  if (demand.kind === 'tmatrix') return modal;
  const fits = modal.memory <= 0.7 * memoryLimit() && modeCount(modal.order) <= MOST_MODES;
  const quicker = demand.kind === 'average' || modal.solves < demand.directions * demand.wavesPerDirection;
  return fits && quicker ? modal : direct;
}

/** Refuses a plan that cannot be carried out here. */
export function requireFeasible(plan: Plan, size: LatticeSize, demand: Demand): void {
  const lattice = `${brief(size.count)} dipoles in a ${size.box.join(' × ')} box`;
  const what =
    demand.kind === 'tmatrix' ? `The T-matrix of order ${plan.order} for ${lattice}` : `A job of ${lattice}`;
  const fewer = demand.kind === 'waves' && demand.directions > 1 ? ', fewer orientations at a time' : '';
  requireMemory(
    plan.memory,
    what,
    `Use a smaller particle, a lower dpl${fewer} or a machine with more memory.`,
  );
  if (plan.order <= HIGHEST_ORDER && !(plan.modal && modeCount(plan.order) > MOST_MODES)) return;
  throw new TooLargeError(
    `${what} is too many wavelengths across: it needs spherical waves of order ${plan.order}.`,
  );
}

/** Refuses a job by its estimate, before its lattice is drawn. */
export function requireRoom(problem: Problem, demand: Demand): Plan {
  const size = problem.particle.size(problem.resolution);
  const plan = choosePlan(problem, size, demand);
  requireFeasible(plan, size, demand);
  return plan;
}
