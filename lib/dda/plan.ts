// Chooses how a job is solved: by its own waves or by spherical ones, in what blocks, and in how much memory.

import { TooLargeError } from '../errors';
import { brief } from '../geometry/bounds';
import type { Lattice, LatticeSize } from '../geometry/particle';
import { planProduct, type ProductKind, type ProductPlan } from '../kernels/lattice';
import { memoryLimit, requireMemory } from '../kernels/memory';
import { modeCount } from '../tmatrix/modes';
import { HIGHEST_ORDER, modalEffort, orderFor } from './band-limit';
import { wavesSharing } from './polarizability';
import { type Problem, spacingOf } from './problem';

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

export interface Plan {
  /** Solves spherical waves, and makes every incident wave of those. */
  readonly modal: boolean;
  /** The residual asked of the native solver. */
  readonly tolerance: number;
  readonly order: number;
  readonly product: ProductKind;
  readonly blockSize: number;
  readonly workers: number;
  readonly window: number;
  readonly fillingsAtOnce: number;
  /** Peak, in bytes. */
  readonly memory: number;
}

/** A plane wave cut at the plan's order is off by at most this share of the tolerance. */
export const TRUNCATION = 0.02;

/** Modal solves set the mean residual of all waves; this keeps nearly every single one below the tolerance. */
const MODAL_MARGIN = 0.55;

const PROCESS_BYTES = 90e6;
const BYTES_PER_SITE = 130;
/** Blocks may take this much for each thread; wider ones gain little. */
const BLOCK_BYTES_PER_THREAD = 500e6;
// Per row and column: right-hand side, solution and four Krylov vectors; one shift's solution and direction.
const COLUMN_BYTES = 64;
const SHIFT_BYTES = 16;
const WIDEST_BLOCK = 48;
const WIDEST_WINDOW = 256;
const MOST_FILLINGS_AT_ONCE = 64;
/** The longest typed array of Node 20 holds 2³² numbers; BLAS counts in 32 bits too. */
const MOST_MODES = 30_000;

/** Cells from the centre of the box to the farthest site; a guess until the lattice is drawn. */
function reachOf(size: LatticeSize | Lattice): number {
  const [x0, y0, z0] = size.box.map((cells) => (cells - 1) / 2);
  if (!('sites' in size)) return Math.min(Math.hypot(x0, y0, z0), 1.15 * Math.max(x0, y0, z0));
  const { sites } = size;
  let farthest = 0;
  for (let at = 0; at < sites.length; at += 3) {
    const square = (sites[at] - x0) ** 2 + (sites[at + 1] - y0) ** 2 + (sites[at + 2] - z0) ** 2;
    if (square > farthest) farthest = square;
  }
  return Math.sqrt(farthest);
}

/**
 * Iterations fall roughly as the fourth root of the block size, while the dense work in each grows with it. The
 * best size is where that work is a third of the product.
 */
function bestBlock(product: ProductPlan, count: number, fillings: number): number {
  const denseCyclesPerSite = 2.2 + 0.45 * (fillings > 1 ? fillings + 2 : 0);
  return Math.max(2, Math.min(WIDEST_BLOCK, Math.round(product.cycles / count / (3 * denseCyclesPerSite))));
}

interface Workload {
  readonly modal: boolean;
  readonly tolerance: number;
  readonly order: number;
  /** Incident fields that could share a Krylov space, and all of them. */
  readonly together: number;
  readonly columns: number;
  /** Held whatever the blocks: once, and for each filling solved at once. */
  readonly fixedBytes: number;
  readonly fillingBytes: number;
}

function schedule(problem: Problem, size: LatticeSize, workload: Workload): Plan {
  const { modal, tolerance, order, together, columns, fillingBytes } = workload;
  const { threads } = problem;
  const rows = 3 * size.count;
  const product = planProduct(size.box, size.count, Math.min(together, 12), threads);
  const farFieldBytes =
    16 * (order + 1) * (2 * modeCount(order) + (2 * order + 10) * (size.box[0] + size.box[1]));
  const fixed =
    PROCESS_BYTES + BYTES_PER_SITE * size.count + product.sharedBytes + farFieldBytes + workload.fixedBytes;
  const room = Math.max(0, 0.7 * (memoryLimit() - fixed - product.workerBytes - fillingBytes));
  const budget = Math.min(room, BLOCK_BYTES_PER_THREAD * threads);

  // Sharing a Krylov space among indices saves more than a wide block does, so it comes first.
  const shiftBytes = rows * SHIFT_BYTES * (tolerance < 2e-6 ? 2 : 1);
  const affordable = Math.floor(Math.min(room / 2, 4 * budget) / (2 * shiftBytes + fillingBytes));
  const most = Math.max(1, Math.min(MOST_FILLINGS_AT_ONCE, affordable));
  const fillings = Math.ceil(problem.compositions.length / Math.ceil(problem.compositions.length / most));
  const shifted = fillings > 1;
  const columnBytes = rows * COLUMN_BYTES + (shifted ? (fillings + 2) * shiftBytes : 0);
  const least = room >= 2 * columnBytes ? 2 : 1;
  const fitting = Math.max(least, Math.floor(budget / columnBytes));
  const blockSize = Math.min(together, fitting, bestBlock(product, size.count, fillings));
  const window = shifted ? Math.min(WIDEST_WINDOW, Math.floor(budget / 4 / (8 * rows))) : 0;
  const workerBytes = product.workerBytes + blockSize * columnBytes + 8 * rows * window;
  const workers = Math.max(
    1,
    Math.min(threads, Math.ceil(columns / blockSize), Math.floor(budget / workerBytes)),
  );
  const memory = fixed + workers * workerBytes + fillings * fillingBytes;
  return {
    modal,
    tolerance,
    order,
    product: product.product,
    blockSize,
    workers,
    window,
    fillingsAtOnce: fillings,
    memory,
  };
}

function directPlan(problem: Problem, size: LatticeSize, reach: number, demand: Demand): Plan {
  // The far field is cheap, so it is made far more accurate than the solve.
  const order = orderFor(reach, 1e-3 * Math.min(problem.tolerance, 1e-5));
  const waves = demand.kind === 'waves' ? demand : { directions: 1000, wavesPerDirection: 2, fields: false };
  const columns = waves.directions * waves.wavesPerDirection;
  // Three arrays in the result, and the moments on their way there.
  const fieldBytes = waves.fields ? 48 * size.count * columns : 0;
  return schedule(problem, size, {
    modal: false,
    tolerance: problem.tolerance,
    order,
    together: Math.min(columns, wavesSharing(problem.polarizability, waves.wavesPerDirection)),
    columns,
    fixedBytes: resultBytes(problem, demand) + 3 * fieldBytes * problem.compositions.length,
    fillingBytes: 2 * fieldBytes,
  });
}

function resultBytes(problem: Problem, demand: Demand): number {
  if (demand.kind !== 'waves') return 0;
  return problem.compositions.length * demand.directions * (900 + 500 * demand.angles);
}

function modalPlan(
  problem: Problem,
  size: LatticeSize,
  reach: number,
  demand: Demand,
): Plan & { solves: number } {
  const forWaves = demand.kind === 'waves';
  const tolerance = problem.tolerance * (forWaves ? MODAL_MARGIN : 1 - 2 * TRUNCATION);
  const asked = demand.kind === 'tmatrix' ? (demand.order ?? 1) : 1;
  const order = Math.max(asked, orderFor(reach, TRUNCATION * problem.tolerance));
  const effort =
    order > HIGHEST_ORDER ? { modes: Infinity, solves: Infinity } : modalEffort(reach, order, tolerance);
  const matrixBytes = 16 * modeCount(order) ** 2;
  const solved = tolerance < 1e-6 ? modeCount(order) : Math.min(effort.modes, 3 * size.count);
  const storedBytes = 3 * size.count * solved * (tolerance < 1e-6 ? 24 : 16);
  const plan = schedule(problem, size, {
    modal: true,
    tolerance,
    order,
    together: Math.max(1, solved),
    columns: solved,
    fixedBytes: resultBytes(problem, demand) + (forWaves ? 5 : 3) * matrixBytes,
    fillingBytes: forWaves ? storedBytes + 9 * matrixBytes : 3 * matrixBytes,
  });
  return { ...plan, solves: effort.solves };
}

/** The plan that solves the job's own waves, whatever their number. */
export function planDirect(problem: Problem, size: LatticeSize | Lattice, demand: Demand): Plan {
  return directPlan(problem, size, reachOf(size) * problem.k * spacingOf(problem, size), demand);
}

export function choosePlan(problem: Problem, size: LatticeSize | Lattice, demand: Demand): Plan {
  const reach = reachOf(size) * problem.k * spacingOf(problem, size);
  const direct = directPlan(problem, size, reach, demand);
  const linear = wavesSharing(problem.polarizability, 1) === Infinity;
  if (!linear || (demand.kind === 'waves' && (demand.fields || demand.directions <= 2))) return direct;
  const modal = modalPlan(problem, size, reach, demand);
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
export function requireRoom(problem: Problem, demand: Demand): void {
  const size = problem.particle.size(problem.resolution);
  requireFeasible(choosePlan(problem, size, demand), size, demand);
}
