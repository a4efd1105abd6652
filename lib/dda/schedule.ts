// Divides the incident fields of a job into blocks that suit the product's cost and the memory.

import type { LatticeSize } from '../geometry/particle';
import { type Method, planProduct, type ProductKind } from '../kernels/lattice';
import { memoryLimit } from '../kernels/memory';

import { modeCount } from '../tmatrix/modes';
import { contrast, hardest, innerSize, phaseShift, sharpness } from './difficulty';
import type { Problem } from './problem';

export interface Workload {
  /** The kind of spherical waves that are solved, if every incident wave is to be made of those. */
  readonly modal: 'outgoing' | 'standing' | 'standing with moments' | undefined;
  readonly preconditioned: boolean;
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

export interface Plan extends Pick<Workload, 'modal' | 'preconditioned' | 'tolerance' | 'order'> {
  readonly product: ProductKind;
  readonly method: Method;
  /** The most by which a shared Krylov space may reduce a residual in single precision. */
  readonly singleGain: number;
  readonly blockSize: number;
  readonly workers: number;
  readonly window: number;
  readonly fillingsAtOnce: number;
  /** Peak, in bytes. */
  readonly memory: number;
}

export const isStanding = ({ modal }: Pick<Workload, 'modal'>): boolean =>
  modal !== undefined && modal !== 'outgoing';

const PROCESS_BYTES = 90e6;
const BYTES_PER_SITE = 130;
/** Blocks may take this much for each thread; wider ones gain little. */
const BLOCK_BYTES_PER_THREAD = 500e6;
// Per row and column: right-hand side, solution and four Krylov vectors; one shift's solution and direction.
const COLUMN_BYTES = 104;
const SHIFT_BYTES = 16;
const WINDOW_BYTES = 8;

const WIDEST_BLOCK = 48;
const MILD_BLOCK = { standing: 16, outgoing: 8 };
const WIDEST_WINDOW = 192;
const MOST_FILLINGS_AT_ONCE = 64;

/** Of |ε − 1|. */
const MOST_CONTRAST = { single: 2, relaxed: 1.5, preconditioned: 10 };
/** In radians of phase. */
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
 * The precision, and the widest block that it bears. Rounding costs a block its orthogonality, so single
 * precision suits narrow blocks at mild contrast, and standing waves below their resonances. Elsewhere a wide
 * block in double precision saves more iterations than it costs.
 */
function methodFor(problem: Problem, workload: Workload, widest: number): [Method, number] {
  const { preconditioned, separable, together } = workload;
  if (problem.solver === 'bicgstab') return ['bicgstab', widest];
  const level = hardest(problem, contrast);
  if (isStanding(workload)) {
    const mild = level <= MOST_CONTRAST.single && hardest(problem, innerSize) <= RESONANT_SIZE;
    return mild ? ['cocg-single', Math.min(widest, MILD_BLOCK.standing)] : ['cocg-relaxed', widest];
  }
  const alone = separable ? 1 : Math.min(widest, 2);
  if (preconditioned && level <= MOST_CONTRAST.single) {
    const shares = together > 2 && hardest(problem, phaseShift) <= RESONANT_SIZE;
    return ['cocg-single', shares ? Math.min(widest, MILD_BLOCK.outgoing) : alone];
  }
  if (widest < 4 && level <= (preconditioned ? MOST_CONTRAST.preconditioned : MOST_CONTRAST.single))
    return ['cocg-single', alone];
  return [level <= MOST_CONTRAST.relaxed ? 'cocg-relaxed' : 'cocg-double', widest];
}

/**
 * A miss costs a second solve, so single precision serves only where it will hardly miss. The real basis of
 * standing waves bears it even in a hard problem, until a resonance magnifies the rounding.
 */
function singleGainFor(problem: Problem, workload: Workload, method: Method): number {
  if (method === 'cocg-single') return 5e5;
  return isStanding(workload) ? Math.min(1.2e5, 5e6 / hardest(problem, sharpness)) : 0;
}

function fixedBytes(size: LatticeSize, order: number): number {
  const farField = 16 * (order + 1) * (2 * modeCount(order) + (2 * order + 10) * (size.box[0] + size.box[1]));
  return PROCESS_BYTES + BYTES_PER_SITE * size.count + farField;
}

export function schedule(problem: Problem, size: LatticeSize, workload: Workload): Plan {
  const { modal, preconditioned, tolerance, order, together, columns, fillingBytes } = workload;
  const { threads, compositions } = problem;
  const rows = 3 * size.count;
  const { product, cycles, ...bytes } = planProduct(size.box, size.count, Math.min(together, 12), threads);
  const fixed = fixedBytes(size, order) + (preconditioned ? 2 : 1) * bytes.sharedBytes + workload.fixedBytes;
  const room = Math.max(0, 0.7 * (memoryLimit() - fixed - bytes.workerBytes - fillingBytes));
  const budget = Math.min(room, BLOCK_BYTES_PER_THREAD * threads);

  // Sharing a Krylov space among indices saves more than a wide block does, so it comes first.
  const shiftBytes = rows * SHIFT_BYTES * (tolerance < 2e-6 ? 2 : 1);
  const affordable = Math.floor(Math.min(room / 2, 4 * budget) / (2 * shiftBytes + fillingBytes));
  const batches = Math.ceil(
    compositions.length / Math.max(1, Math.min(preconditioned ? 1 : MOST_FILLINGS_AT_ONCE, affordable)),
  );
  const fillingsAtOnce = Math.ceil(compositions.length / batches);

  const shifted = !preconditioned && (isStanding(workload) || fillingsAtOnce > 1);
  const columnBytes = rows * COLUMN_BYTES + (shifted ? fillingsAtOnce * shiftBytes : 0);

  const fitting = Math.max(modal || room >= 2 * columnBytes ? 2 : 1, Math.floor(budget / columnBytes));
  const widest = Math.min(together, fitting, bestBlock(cycles / size.count, fillingsAtOnce));
  const [method, blockSize] = methodFor(problem, workload, widest);
  const wanted = shifted ? Math.min(WIDEST_WINDOW, 32 + 8 * blockSize) : 0;
  const window = Math.min(wanted, Math.floor(budget / 4 / (WINDOW_BYTES * rows)));
  const workerBytes = bytes.workerBytes + blockSize * columnBytes + WINDOW_BYTES * rows * window;
  const useful = Math.ceil(columns / blockSize);
  const workers = Math.max(1, Math.min(threads, useful, Math.floor(budget / workerBytes)));
  const memory = fixed + workers * workerBytes + fillingsAtOnce * fillingBytes;
  return {
    modal,
    preconditioned,
    tolerance,
    order,
    product,
    method,
    singleGain: singleGainFor(problem, workload, method),
    blockSize,
    workers,
    window,
    fillingsAtOnce,
    memory,
  };
}
