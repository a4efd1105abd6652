// Divides the incident fields of a job into blocks that suit the product's cost and the memory.

import type { LatticeSize } from '../../geometry/particle';
import {
  type Iteration,
  type Mirrors,
  type Precision,
  type ProductForm,
  type SolverSettings,
  solverNeeds,
} from '../../kernels/lattice';
import { modeCount } from '../../tmatrix/modes';
import { sharesKrylovSpace } from '../equations/permits';
import type { Problem } from '../problem';
import { clearness, contrast, hardest, innerSize, metallicity, phaseShift, sharpness } from './difficulty';
import { imageCount, NO_MIRRORS } from './symmetry';
import { BLOCKS, MEMORY, PRECISION } from './tuning';
import { twoLevelKd } from './two-level';

export interface Workload {
  /** The spherical waves that are solved, if every incident wave is to be made of those. */
  readonly modal: 'outgoing' | 'standing' | 'standing with moments' | undefined;
  readonly preconditioned: boolean;
  /** The residual asked of the native solver. */
  readonly tolerance: number;
  readonly order: number;
  readonly mirrors: Mirrors;
  /** The incident fields, and how many of them could share a Krylov space. With mirrors, their parts. */
  readonly columns: number;
  readonly together: number;
  /** Whether a field can be iterated alone; a circular wave cannot. */
  readonly separable: boolean;
  /** Held whatever the blocks: once, and for each composition that is solved at the same time. */
  readonly fixedBytes: number;
  readonly compositionBytes: number;
  /** Held only once the blocks are done. */
  readonly laterBytes?: number;
}

/** The machine that a plan is made for. */
export interface Means {
  readonly threads: number;
  readonly bytes: number;
}

export interface SolvePlan
  extends
    Pick<Workload, 'modal' | 'preconditioned' | 'order' | 'mirrors'>,
    Pick<SolverSettings, 'tolerance' | 'singleGain' | 'blockSize' | 'workers' | 'window'> {
  readonly product: ProductForm;
  /** Of one product. */
  readonly cycles: number;
  readonly iteration: Iteration;
  readonly precision: Precision;
  readonly singleOnly: boolean;
  readonly compositionsAtOnce: number;
  readonly threads: number;
  /** Peak, in bytes. */
  readonly memory: number;
}

export const isStanding = ({ modal }: Pick<Workload, 'modal'>): boolean =>
  modal !== undefined && modal !== 'outgoing';

const isLoose = ({ tolerance }: Problem): boolean => tolerance >= PRECISION.tightestInSingle;

/**
 * Iterations fall roughly as the fourth root of the block size, while the dense work in each grows with it. The
 * best size is where that work is a third of the product. It is even, as waves and modes come in pairs.
 */
function bestBlock(productCyclesPerCell: number, compositions: number): number {
  const { basis, shift } = BLOCKS.denseCycles;
  const denseCyclesPerCell = basis + shift * (compositions > 1 ? compositions + 2 : 0);
  return Math.min(BLOCKS.widest, 2 * Math.ceil(productCyclesPerCell / (6 * denseCyclesPerCell)));
}

/**
 * The precision, and the widest block that it bears. Rounding costs a block its orthogonality, so single
 * precision suits narrow blocks at mild contrast, and standing waves below their resonances. Elsewhere a wide
 * block in double precision saves more iterations than it costs.
 */
function precisionFor(problem: Problem, workload: Workload, widest: number): [Precision, number] {
  const { preconditioned, separable, together } = workload;
  const { mostContrast, resonantSize } = PRECISION;
  const level = hardest(problem, contrast);
  // A loose tolerance is met before rounding can do harm, unless the particle rings or is a metal.
  const isBrief =
    isLoose(problem) &&
    hardest(problem, clearness) <= PRECISION.mostClearness &&
    hardest(problem, metallicity) <= 1;
  if (isStanding(workload)) {
    const mild = isBrief || (level <= mostContrast.single && hardest(problem, innerSize) <= resonantSize);
    return mild ? ['single', Math.min(widest, BLOCKS.widestInSingle.standing)] : ['relaxed', widest];
  }
  const alone = separable ? 1 : Math.min(widest, 2);
  // Few waves gain little from a block unless the particle rings, so each is iterated alone and in single precision.
  const rings =
    hardest(problem, clearness) > PRECISION.mostClearness &&
    (!isLoose(problem) || hardest(problem, innerSize) > resonantSize);
  if (together <= PRECISION.fewWaves && !rings) return ['single', alone];
  if (isBrief) return ['single', Math.min(widest, BLOCKS.widestInSingle.brief)];
  if (preconditioned && level <= mostContrast.single) {
    const shares = together > 2 && hardest(problem, phaseShift) <= resonantSize;
    return ['single', shares ? Math.min(widest, BLOCKS.widestInSingle.outgoing) : alone];
  }
  if (
    widest < BLOCKS.narrowestInDouble &&
    level <= (preconditioned ? mostContrast.preconditioned : mostContrast.single)
  )
    return ['single', alone];
  return [level <= mostContrast.relaxed ? 'relaxed' : 'double', widest];
}

/**
 * A miss costs a second solve, so single precision serves only where it will hardly miss. The real basis of
 * standing waves bears it even in a hard problem, until a resonance magnifies the rounding.
 */
function singleGainFor(problem: Problem, workload: Workload, precision: Precision): number {
  const { mild, standing, overSharpness } = PRECISION.singleGain;
  if (precision === 'single') return mild;
  return isStanding(workload) ? Math.min(standing, overSharpness / hardest(problem, sharpness)) : 0;
}

/** The real numbers in each cell's matrices: those that all compositions share, and those of each. */
function cellNumbers(problem: Problem, preconditioned: boolean): [shared: number, each: number] {
  const cut = problem.drawing.cutsCells;
  const uniform = problem.compositions.every((materials) => sharesKrylovSpace(problem.permits, materials));
  const scaled = uniform ? 0 : cut ? 40 : 26;
  return [cut ? 7 : 0, scaled + (preconditioned && (cut || !uniform) ? (cut ? 32 : 12) : 0)];
}

function drawnBytes(problem: Problem, size: LatticeSize, held: number, order: number): number {
  const farField = 16 * (order + 1) * (2 * modeCount(order) + (2 * order + 10) * (size.box[0] + size.box[1]));
  const cuts = problem.drawing.cutsCells ? Math.min(size.count, 12 * size.count ** (2 / 3)) : 0;
  return (
    MEMORY.drawnCellBytes * size.count + MEMORY.heldCellBytes * held + MEMORY.cutCellBytes * cuts + farField
  );
}

export function schedule(problem: Problem, size: LatticeSize, workload: Workload, means: Means): SolvePlan {
  const { modal, preconditioned, tolerance, order, together, columns, mirrors } = workload;
  const { compositions, formulation, surroundings, permits } = problem;
  const { threads } = means;
  const held = size.count / imageCount(mirrors);
  const shape = {
    box: size.box,
    count: size.count,
    green: formulation.green,
    mirrors,
    twoLevelKd: preconditioned ? undefined : twoLevelKd(problem, size),
  };
  const alone = surroundings.cost({
    ...shape,
    columns: Math.min(together, BLOCKS.typicalColumns),
    threads: 1,
  });
  if (alone.product !== 'fft' && held < size.count) {
    const whole = { mirrors: NO_MIRRORS, together: Math.min(columns, together * imageCount(mirrors)) };
    return schedule(problem, size, { ...workload, ...whole }, means);
  }
  const needs = solverNeeds(held);
  const [sharedNumbers, ownNumbers] = cellNumbers(problem, preconditioned);
  const compositionBytes = workload.compositionBytes + ownNumbers * needs.cellMatrixBytes;
  const fixed =
    MEMORY.processBytes +
    drawnBytes(problem, size, held, order) +
    sharedNumbers * needs.cellMatrixBytes +
    workload.fixedBytes;
  const tables = (preconditioned ? 2 : 1) * alone.tableBytes;
  const room = Math.max(
    0,
    MEMORY.usableShare * (means.bytes - fixed - tables - alone.scratchBytes - compositionBytes),
  );
  const budget = Math.min(room, MEMORY.blockBytesPerThread * threads);

  // Sharing a Krylov space among indices saves more than a wide block does, so it comes first.
  const shiftBytes = needs.shiftBytes * (tolerance < PRECISION.doubleShifts ? 2 : 1);
  const affordable = Math.floor(Math.min(room / 2, 4 * budget) / (2 * shiftBytes + compositionBytes));
  const most = Math.max(1, Math.min(preconditioned ? 1 : BLOCKS.mostCompositions, affordable));
  const compositionsAtOnce = Math.ceil(compositions.length / Math.ceil(compositions.length / most));

  const iteration = permits.symmetric ? problem.solver : 'bicgstab';
  const shares =
    iteration === 'cocg' &&
    !preconditioned &&
    (isStanding(workload) || compositionsAtOnce > 1) &&
    compositions.some((materials) => sharesKrylovSpace(permits, materials));
  const sharedBytes = shares ? compositionsAtOnce * shiftBytes : 0;
  const widthBytes = needs.columnBytes + sharedBytes;
  const fitting = Math.max(modal || room >= 2 * widthBytes ? 2 : 1, Math.floor(budget / widthBytes));
  const widest = Math.min(together, fitting, bestBlock(alone.cycles / held, compositionsAtOnce));
  const [precision, blockSize] =
    iteration === 'cocg' ? precisionFor(problem, workload, widest) : (['double', widest] as const);
  const { base, perColumn } = BLOCKS.window;
  const wanted = Math.min(
    BLOCKS.window.most,
    base + perColumn * blockSize,
    Math.floor(budget / 4 / needs.windowBytes),
  );
  const window = shares ? Math.max(1, wanted) : 0;

  const blockBytes =
    blockSize * (solverNeeds(held, precision).columnBytes + sharedBytes) + window * needs.windowBytes;
  const useful = Math.ceil(columns / blockSize);
  const workers = Math.max(
    1,
    Math.min(threads, useful, Math.floor(budget / (blockBytes + alone.scratchBytes))),
  );
  const singleGain = singleGainFor(problem, workload, precision);
  const singleOnly =
    isLoose(problem) &&
    (precision === 'single' || (shares && singleGain * tolerance > PRECISION.singleHeadroom));
  const costOn = (count: number, inSingle: boolean): ReturnType<typeof surroundings.cost> =>
    alone.product === 'dense'
      ? alone
      : surroundings.cost({ ...shape, columns: blockSize, threads: count, singleOnly: inSingle });
  const { tableBytes, buildingBytes } = costOn(threads, singleOnly);
  // In single precision the preconditioner's tensor keeps half of each number.
  const inBulk = precision === 'single' ? 0.5 : 1;
  const bulkBytes = preconditioned ? inBulk * costOn(1, precision === 'single').tableBytes : 0;
  // A column of standing waves holds only its field, solution and residual beside the shared space. Just the few
  // blocks at a resonance start again in double precision, with Krylov vectors of their own.
  const beginsInSingle =
    isStanding(workload) &&
    shares &&
    singleGain > 0 &&
    compositions.every((materials) => sharesKrylovSpace(permits, materials));
  const spared =
    (beginsInSingle ? Math.max(0, workers - MEMORY.restartingWorkers) : 0) *
    blockSize *
    (solverNeeds(held, precision).columnBytes - 3 * needs.momentBytes);
  const working =
    workers * (blockBytes + costOn(Math.floor(threads / workers), singleOnly).scratchBytes) - spared;
  const memory =
    fixed +
    MEMORY.threadBytes * threads +
    tableBytes +
    bulkBytes +
    Math.max(buildingBytes, working, workload.laterBytes ?? 0) +
    compositionsAtOnce * compositionBytes;
  return {
    ...{ modal, preconditioned, tolerance, order, mirrors, iteration, precision, singleOnly },
    ...{
      product: alone.product,
      cycles: alone.cycles,
      singleGain,
    },
    ...{ blockSize, workers, window, compositionsAtOnce, threads, memory },
  };
}
