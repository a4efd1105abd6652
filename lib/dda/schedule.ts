// Divides the incident fields of a job into blocks that suit the product's cost and the memory.

import type { LatticeSize } from '../geometry/particle';
import { type Method, planProduct, type ProductKind } from '../kernels/lattice';
import { memoryLimit } from '../kernels/memory';
import { abs } from '../math/complex';
import { modeCount } from '../tmatrix/modes';
import { susceptibility } from './polarizability';
import type { Problem } from './problem';

export interface Workload {
  /** Solves spherical waves, and makes every incident wave of those. */
  readonly modal: boolean;
  /** The residual asked of the native solver. */
  readonly tolerance: number;
  readonly order: number;
  /** The incident fields, and how many of them could share a Krylov space. */
  readonly columns: number;
  readonly together: number;
  /** Whether a field can be iterated alone; a circular wave cannot. */
  readonly separable: boolean;
  /** Held whatever the blocks: once, and for each composition that is solved at the same time. */
  readonly fixedBytes: number;
  readonly fillingBytes: number;
}

export interface Plan extends Pick<Workload, 'modal' | 'tolerance' | 'order'> {
  readonly product: ProductKind;
  readonly method: Method;
  readonly blockSize: number;
  readonly workers: number;
  readonly window: number;
  readonly fillingsAtOnce: number;
  /** Peak, in bytes. */
  readonly memory: number;
}

const PROCESS_BYTES = 90e6;
const BYTES_PER_SITE = 130;
/** Blocks may take this much for each thread; wider ones gain little. */
const BLOCK_BYTES_PER_THREAD = 500e6;
// Per row and column: right-hand side, solution and four Krylov vectors; one shift's solution and direction.
const COLUMN_BYTES = 104;
const SHIFT_BYTES = 16;
const WINDOW_BYTES = 8;
const WIDEST_BLOCK = 48;
/** Standing waves below their resonances gain nothing from more company. */
const MILD_MODAL_BLOCK = 16;
const WIDEST_WINDOW = 256;
const MOST_FILLINGS_AT_ONCE = 64;
/** Of |ε − 1|. */
const MOST_CONTRAST = { single: 2, relaxed: 1.5 };
/** Of |m|kr. */
const RESONANT_SIZE = 5;

/**
 * Iterations fall roughly as the fourth root of the block size, while the dense work in each grows with it. The
 * best size is where that work is a third of the product. It is even, as waves and modes come in pairs.
 */
function bestBlock(productCyclesPerSite: number, fillings: number): number {
  const denseCyclesPerSite = 2.2 + 0.45 * (fillings > 1 ? fillings + 2 : 0);
  return Math.min(WIDEST_BLOCK, 2 * Math.ceil(productCyclesPerSite / (6 * denseCyclesPerSite)));
}

/**
 * Single precision suits mild contrast: outgoing waves one at a time, and standing waves below their resonances.
 * Elsewhere double precision saves more iterations than it costs.
 */
function methodFor(problem: Problem, modal: boolean, blockSize: number): Method {
  if (problem.solver === 'bicgstab') return 'bicgstab';

  const contrast = problem.compositions
    .flat(2)
    .reduce((most, index) => Math.max(most, abs(susceptibility(index, problem.medium))), 0);
  if (modal) {
    const inner = problem.k * problem.radius * Math.sqrt(1 + contrast);
    return contrast <= MOST_CONTRAST.single && inner <= RESONANT_SIZE ? 'cocg-single' : 'cocg-relaxed';
  }
  if (blockSize < 4) return contrast <= MOST_CONTRAST.single ? 'cocg-single' : 'cocg-double';
  return contrast <= MOST_CONTRAST.relaxed ? 'cocg-relaxed' : 'cocg-double';
}

function fixedBytes(size: LatticeSize, order: number): number {
  const farField = 16 * (order + 1) * (2 * modeCount(order) + (2 * order + 10) * (size.box[0] + size.box[1]));
  return PROCESS_BYTES + BYTES_PER_SITE * size.count + farField;
}

export function schedule(problem: Problem, size: LatticeSize, workload: Workload): Plan {
  const { modal, tolerance, order, together, columns, fillingBytes } = workload;
  const { threads, compositions } = problem;
  const rows = 3 * size.count;
  const { product, cycles, ...bytes } = planProduct(size.box, size.count, Math.min(together, 12), threads);
  const fixed = fixedBytes(size, order) + bytes.sharedBytes + workload.fixedBytes;
  const room = Math.max(0, 0.7 * (memoryLimit() - fixed - bytes.workerBytes - fillingBytes));
  const budget = Math.min(room, BLOCK_BYTES_PER_THREAD * threads);

  // Sharing a Krylov space among indices saves more than a wide block does, so it comes first.
  const shiftBytes = rows * SHIFT_BYTES * (tolerance < 2e-6 ? 2 : 1);
  const affordable = Math.floor(Math.min(room / 2, 4 * budget) / (2 * shiftBytes + fillingBytes));
  const batches = Math.ceil(compositions.length / Math.max(1, Math.min(MOST_FILLINGS_AT_ONCE, affordable)));
  const fillingsAtOnce = Math.ceil(compositions.length / batches);

  const shifted = modal || fillingsAtOnce > 1;
  const columnBytes = rows * COLUMN_BYTES + (shifted ? fillingsAtOnce * shiftBytes : 0);

  const fitting = Math.max(modal || room >= 2 * columnBytes ? 2 : 1, Math.floor(budget / columnBytes));
  const widest = Math.min(together, fitting, bestBlock(cycles / size.count, fillingsAtOnce));
  const method = methodFor(problem, modal, widest);
  const narrowest = modal ? MILD_MODAL_BLOCK : workload.separable ? 1 : widest;
  const blockSize = method === 'cocg-single' ? Math.min(narrowest, widest) : widest;
  const wanted = shifted ? Math.min(WIDEST_WINDOW, 32 + 8 * blockSize) : 0;
  const window = Math.min(wanted, Math.floor(budget / 4 / (WINDOW_BYTES * rows)));
  const workerBytes = bytes.workerBytes + blockSize * columnBytes + WINDOW_BYTES * rows * window;
  const workers = Math.max(
    1,
    Math.min(threads, Math.ceil(columns / blockSize), Math.floor(budget / workerBytes)),
  );
  const memory = fixed + workers * workerBytes + fillingsAtOnce * fillingBytes;
  return { modal, tolerance, order, product, method, blockSize, workers, window, fillingsAtOnce, memory };
}
