// Chooses whether a job is solved by its own waves or by spherical ones, and refuses what cannot be done.

import { TooLargeError } from '../../errors';
import { brief, product } from '../../geometry/bounds';
import { requireAxesFit } from '../../geometry/lattice';
import type { Lattice, LatticeSize, Particle } from '../../geometry/particle';
import { QUICK_CELLS } from '../../geometry/solid';
import { type Mirrors, solverNeeds } from '../../kernels/lattice';
import { memoryLimit, requireMemory } from '../../kernels/memory';
import { modeCount } from '../../tmatrix/modes';
import { resultBytes } from '../../tmatrix/results';
import { isUniform } from '../equations/composition';
import { wavesSharing } from '../equations/permits';
import { type Problem, spacingOf } from '../problem';
import { absorptionNeedsMoments } from './absorption';
import { BandLimit, HIGHEST_ORDER } from './band-limit';
import { planeWaveCost, standingWaveCost } from './difficulty';
import { quickestFitting } from './fit';
import { preconditions } from './preconditioner';
import { type Means, schedule, type SolvePlan } from './schedule';
import { imageCount, NO_MIRRORS, symmetryOf } from './symmetry';
import { COST, MEMORY, MODES } from './tuning';

/** What is asked of a lattice. */
export type Demand =
  | {
      readonly wants: 'waves';
      readonly directions: number;
      readonly wavesPerDirection: number;
      readonly angles: number;
      readonly fields: boolean;
      /** Whether the one direction is the particle's z axis. */
      readonly alongZ?: boolean;
      /** What the scene itself takes to make results of the moments. */
      readonly sceneBytes?: number;
    }
  | { readonly wants: 'average' }
  | { readonly wants: 'tmatrix'; readonly order?: number };

/** LAPACK counts the entries of a matrix in 32 bits. */
const MOST_MODES = 30_000;

/** What a plan is made for. */
interface Task {
  readonly problem: Problem;
  readonly size: LatticeSize | Lattice;
  readonly demand: Demand;
  readonly band: BandLimit;
  readonly mirrors: Mirrors;
}

/** Those of the lattice or, until it is drawn, of a sketch of it. */
export function mirrorsFor(problem: Problem, size: LatticeSize | Lattice, demand: Demand): Mirrors {
  // Moments are not unfolded, so a job that asks for them solves the whole lattice.
  if (!problem.permits.latticeSymmetry || (demand.wants === 'waves' && demand.fields)) return NO_MIRRORS;
  const lattice = 'sites' in size ? size : problem.drawing.sketch();
  return lattice ? symmetryOf(lattice).mirrors : NO_MIRRORS;
}

function taskOf(problem: Problem, size: LatticeSize | Lattice, demand: Demand): Task {
  const band = new BandLimit(size, problem.k * spacingOf(problem, size), problem.sides, problem.threads);
  return { problem, size, demand, band, mirrors: mirrorsFor(problem, size, demand) };
}

/** The results, and what JavaScript has finished with but not yet collected. */
function outputBytes({ problem, demand }: Task): number {
  const { perLiveByte, earlyPerLiveByte, mostEarlyBytes, ladderBytes } = MEMORY.garbage;
  const lattices = problem.ladder.first.length;
  // Each lattice keeps its results, and extrapolating makes two more sets.
  const sets = problem.compositions.length * (lattices > 1 ? lattices + 2 : 1);
  const live = demand.wants === 'waves' ? sets * demand.directions * resultBytes(demand.angles) : 0;
  const garbage = perLiveByte * live + Math.min(earlyPerLiveByte * live, mostEarlyBytes);
  const ofScene = demand.wants === 'waves' ? (demand.sceneBytes ?? 0) : 0;
  return live + garbage + ofScene + (lattices > 1 ? ladderBytes : 0);
}

/** The spherical waves of the job's own waves, on their way through JavaScript. */
function coefficientBytes({ demand }: Task, order: number): number {
  const waves = demand.wants === 'waves' ? demand.directions * demand.wavesPerDirection : 0;
  return Math.min(MEMORY.garbage.perCoefficient * waves * modeCount(order), MEMORY.garbage.mostWaveBytes);
}

function directPlan(task: Task, means: Means): SolvePlan {
  const { problem, size, demand, band, mirrors } = task;
  const waves = demand.wants === 'waves' ? demand : { directions: 1000, wavesPerDirection: 2, fields: false };
  const columns = waves.directions * waves.wavesPerDirection;
  // Three arrays stay in each result, and the moments are copied twice on their way there.
  const fieldBytes = waves.fields ? solverNeeds(size.count).momentBytes * columns : 0;
  // The far field is cheap, so it is made far more accurate than the solve.
  const order = band.orderFor(
    1e-3 * (problem.drawing.cutsCells ? problem.tolerance : Math.min(problem.tolerance, 1e-5)),
  );
  const workload = {
    modal: undefined,
    preconditioned: preconditions(problem, size),
    tolerance: problem.tolerance,
    order,
    mirrors,
    together: Math.min(columns, wavesSharing(problem.formulation, waves.wavesPerDirection)),
    columns: columns * imageCount(mirrors),
    separable: waves.wavesPerDirection === 2,
    fixedBytes:
      outputBytes(task) + coefficientBytes(task, order) + 3 * fieldBytes * problem.compositions.length,
    compositionBytes: 2 * fieldBytes,
  };
  return schedule(problem, size, workload, means);
}

/** `solves` is its cost in direct solves of one wave. */
function modalPlan(task: Task, means: Means): SolvePlan & { solves: number } {
  const { problem, size, demand, band, mirrors } = task;
  const forWaves = demand.wants === 'waves';
  const tolerance = problem.tolerance * (forWaves ? MODES.margin : 0.99 - MODES.truncation);
  const asked = demand.wants === 'tmatrix' ? (demand.order ?? 1) : 1;
  const order = Math.max(asked, band.orderFor(MODES.truncation * problem.tolerance));
  const effort = band.modalEffort(order, tolerance);
  const images = imageCount(mirrors);
  const needs = solverNeeds(size.count / images);
  const solved = Math.max(
    2,
    tolerance < needs.tightestForRotation ? modeCount(order) : Math.min(effort.modes, 3 * size.count),
  );
  const faint = absorptionNeedsMoments(problem, size, problem.compositions);
  // A T-matrix has its absorption only beside its scattering, so it needs the moments only while that is faint too.
  const keepsMoments = faint && (forWaves || (demand.wants === 'tmatrix' && problem.k * problem.radius < 1));
  const storedBytes =
    (keepsMoments ? needs.momentBytes * solved : 0) + (forWaves ? needs.sketchBytes * modeCount(order) : 0);
  const matrixBytes = 16 * modeCount(order) ** 2;
  const matrices = MEMORY.modeMatrices;
  // Most matrices come after the blocks. They lie beside blocks only as what an earlier solve has left.
  const isOnlySolve = problem.ladder.first.length === 1 && problem.compositions.length === 1;
  const ownMatrices = forWaves ? matrices.withForms : matrices.composition;
  const afterBytes = isOnlySolve ? (matrices.job + ownMatrices - matrices.composition) * matrixBytes : 0;
  const workload = {
    ...{
      tolerance,
      order,
      mirrors,
      together: Math.max(2, Math.ceil(solved / images)),
      columns: solved,
      separable: true,
    },
    // The coefficients come after the modes' blocks have gone, but linger while the next lattice is solved.
    fixedBytes:
      outputBytes(task) +
      matrices.job * matrixBytes -
      afterBytes +
      (problem.ladder.first.length > 1 ? coefficientBytes(task, order) : 0),
    laterBytes: coefficientBytes(task, order) + afterBytes,
    compositionBytes: storedBytes + ownMatrices * matrixBytes,
  };
  const modal = keepsMoments ? 'standing with moments' : 'standing';
  const standing = schedule(problem, size, { ...workload, modal, preconditioned: false }, means);
  const preconditioned = preconditions(problem, size);
  const mixed = problem.compositions.every(isUniform) ? 1 : COST.mixedStanding;
  const cost =
    (standingWaveCost(problem, standing.blockSize) * mixed) / planeWaveCost(problem, preconditioned);
  const serves = problem.permits.lowRankRadiation && (demand.wants !== 'average' || !faint);
  if (forWaves || (serves && (!preconditioned || cost <= 1)))
    return { ...standing, solves: (effort.solves * cost) / images };
  const outgoing = schedule(problem, size, { ...workload, modal: 'outgoing', preconditioned }, means);
  return { ...outgoing, solves: effort.solves / images };
}

const fitted = <Plan extends SolvePlan>(task: Task, plan: (task: Task, means: Means) => Plan): Plan =>
  quickestFitting(task.problem.threads, (means) => plan(task, means));

/** The plan that solves the job's own waves, whatever their number, on a target that is already prepared. */
export function planDirect(
  problem: Problem,
  size: Lattice,
  demand: Demand,
  { mirrors }: SolvePlan,
): SolvePlan {
  return fitted({ ...taskOf(problem, size, demand), mirrors }, directPlan);
}

/** In equal-volume radii. Only a sheet or a needle is longer, and it is then its form that takes so many cells. */
const THIN_EXTENT = 30;

/** A sentence for the refusal of a particle that is extremely thin. */
function thinness({ outline, description }: Particle): string | undefined {
  const longest = Math.max(...(outline?.extent ?? []));
  if (!outline || longest < THIN_EXTENT) return undefined;
  return (
    `The ${description} is so thin, ${brief(longest / outline.thickness)} times as long as it is thick, that it ` +
    'spans very many cells. Check its sizes, or make it thicker.'
  );
}

export function choosePlan(problem: Problem, size: LatticeSize | Lattice, demand: Demand): SolvePlan {
  const thin = thinness(problem.particle);
  if (thin) requireAxesFit(size.box, thin);
  const task = taskOf(problem, size, demand);
  const { sphericalFarField, lowRankRadiation } = problem.permits;
  const fewWaves =
    demand.wants === 'waves' &&
    (demand.fields || demand.directions <= MODES.fewDirections || !lowRankRadiation);
  if (!sphericalFarField || fewWaves) return fitted(task, directPlan);
  const modal = fitted(task, modalPlan);
  if (demand.wants === 'tmatrix') return modal;
  // The route is chosen for the least memory that it needs, so neither more threads nor more memory cost it.
  const least = modalPlan(task, { threads: 1, bytes: 0 });
  const fits = least.memory <= MEMORY.usableShare * memoryLimit() && modeCount(modal.order) <= MOST_MODES;
  const quicker = demand.wants === 'average' || modal.solves < demand.directions * demand.wavesPerDirection;
  return fits && quicker ? modal : fitted(task, directPlan);
}

/** Refuses a plan that cannot be carried out here. */
export function requireFeasible(problem: Problem, plan: SolvePlan, size: LatticeSize, demand: Demand): void {
  const lattice = `${brief(size.count)} dipoles in a ${size.box.join(' × ')} box`;
  const what =
    demand.wants === 'tmatrix' ? `The T-matrix of order ${plan.order} for ${lattice}` : `A job of ${lattice}`;
  const fewer = demand.wants === 'waves' && demand.directions > 1 ? ', fewer orientations at a time' : '';
  const cure = `Use a smaller particle, a lower dpl${fewer} or a machine with more memory.`;
  requireMemory(plan.memory, what, [thinness(problem.particle), cure].join(' ').trim());
  if (plan.order <= HIGHEST_ORDER && !(plan.modal && modeCount(plan.order) > MOST_MODES)) return;
  throw new TooLargeError(
    `${what} is too many wavelengths across: it needs spherical waves of order ${plan.order}.`,
  );
}

/** The plan for a lattice that is not yet drawn, unless the job is refused. */
export function expectedPlan(problem: Problem, demand: Demand): SolvePlan {
  const size = problem.drawing.size();
  const plan = choosePlan(problem, size, demand);
  requireFeasible(problem, plan, size, demand);
  return plan;
}

/** Whether a few waves fit even without mirrors, which saves drawing a sketch to find them. */
function fitsWhole(problem: Problem, demand: Demand): boolean {
  if (demand.wants !== 'waves' || demand.directions > MODES.fewDirections) return false;
  const whole = { ...problem, permits: { ...problem.permits, latticeSymmetry: false } };
  const { memory, order } = choosePlan(whole, problem.drawing.size(), demand);
  return memory <= memoryLimit() && order <= HIGHEST_ORDER;
}

/** Refuses a job by its estimate. A small lattice is drawn as quickly as it is planned, and is checked then. */
export function requireRoom(problem: Problem, demand: Demand, when: 'always' | 'if large' = 'always'): void {
  const isSmall = product(problem.drawing.size().box) <= QUICK_CELLS && !thinness(problem.particle);
  // Many waves, or little memory, can make a job too large on any lattice.
  const isSure =
    isSmall &&
    demand.wants === 'waves' &&
    demand.directions <= MODES.fewDirections &&
    memoryLimit() > MEMORY.enoughForSmallBytes;
  if (when === 'always' || !(isSure || fitsWhole(problem, demand))) expectedPlan(problem, demand);
}
