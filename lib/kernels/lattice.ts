// The lattice solver of the addon. Lengths are in cells, and complex arrays are interleaved.

import type { Complex } from '../math/complex';
import type { Vector3 } from '../math/vector';
import { addon } from './addon';
import { type NativeJob, runJob, type WorkOptions } from './work';

export type ProductForm = 'fft' | 'dense' | 'two-level';
export type GreenName = 'point' | 'filtered' | 'smooth' | 'integrated';
export type Precision = 'single' | 'relaxed' | 'double';
export type Iteration = 'cocg' | 'bicgstab' | 'cgnr';

/** The axes along which a lattice is its own mirror image. */
export type Mirrors = readonly [boolean, boolean, boolean];

/** One way to solve for a correction. */
export interface Attempt {
  /** As results report it. */
  readonly name: string;
  readonly iteration: Iteration;
  readonly precision: Precision;
  readonly preconditioned: boolean;
}

/** The preconditioner local + outer·G′·outer, where G′ carries the wave of the particle's own material. */
export interface BulkInverse {
  readonly green: GreenName;
  readonly product: ProductForm;
  readonly kd: number;
  readonly decay: number;
  readonly local: Float64Array;
  readonly outer: Float64Array;
}

/** What the cells are made of. Each table has an entry for each constituent, 3·material + axis. */
export interface CellTables {
  readonly polarizabilities: Float64Array;
  /** The weights of |P|² in `cAbs` and in `cAbsField`. */
  readonly lossWeights: Float64Array;
  readonly fieldLossWeights: Float64Array;
  readonly bulk?: BulkInverse;
}

/** Spherical waves up to `order`, with the `order + 1` nodes of a Gauss rule in cos θ. */
export interface AngularRule {
  readonly order: number;
  readonly cosines: Float64Array;
  readonly weights: Float64Array;
}

export interface SolverSettings {
  readonly tolerance: number;
  readonly maxIterations: number;
  /** In the order in which they take over from one another. */
  readonly attempts: readonly Attempt[];
  readonly blockSize: number;
  readonly workers: number;
  /** Columns of Lanczos basis that a shared Krylov space may hold; with 0 none is shared. */
  readonly window: number;
  /** The most by which a shared space may reduce a residual in single precision. */
  readonly singleGain: number;
}

/** Plane waves, or any fields of rms amplitude 1 sampled at the sites, one after another. */
export type Light =
  { readonly directions: Float64Array; readonly fields: Float64Array } | { readonly samples: Float64Array };

export interface WaveRequest extends SolverSettings {
  readonly light: Light;
  /** Equal groups of consecutive fields, each with tables of its own. Most jobs have one. */
  readonly groups: readonly { readonly compositions: readonly CellTables[] }[];
  readonly outgoing?: AngularRule;
  readonly keepMoments: boolean;
}

export interface ModeRequest extends SolverSettings {
  readonly compositions: readonly CellTables[];
  readonly outgoing: AngularRule;
  readonly radiation: 'standing' | 'outgoing';
  readonly withForms: boolean;
  readonly keepMoments: boolean;
}

export interface Effort {
  readonly iterations: number;
  /** With mirrors, each is on the part of the lattice that is held. */
  readonly products: number;
  readonly methods: readonly string[];
  readonly fallbacks: readonly string[];
}

/** For one composition; each array runs over the fields. Losses are the two weighted sums of |P|². */
export interface WaveAnswers extends Effort {
  readonly outgoing: Float64Array;
  readonly losses: Float64Array;
  readonly fieldLosses: Float64Array;
  readonly residuals: Float64Array;
  readonly moments: Float64Array;
}

/** For one composition. Matrices are column-major; losses and residual are means over all plane waves. */
export interface ModeAnswers extends Effort {
  readonly tMatrix: Float64Array;
  readonly loss: number;
  readonly fieldLoss: number;
  readonly residual: number;
  /** How much stronger standing waves are than outgoing ones. The relative error of the losses grows with it. */
  readonly resonance: number;
  /** Matrices H such that aᴴHa is the quantity, for incident coefficients a. */
  readonly forms?: Readonly<Record<'loss' | 'fieldLoss' | 'residualSquare', Float64Array>>;
}

type Start<Request, Answer> = (request: Request & { threads: number }) => NativeJob<Answer>;

interface FieldRange {
  readonly first: number;
  readonly count: number;
}

/** The solve of a job's spherical waves. Each field is solved or restored once, one call at a time. */
export interface NativeModes {
  readonly fieldCount: number;
  readonly solve: Start<FieldRange & { stores: boolean }, Float64Array>;
  /** False if the numbers are those of other fields. */
  restore(request: FieldRange & { stored: Float64Array }): boolean;
  readonly finish: Start<object, ModeAnswers[]>;
  release(): void;
}

/** A lattice with its interaction matrix, held by the addon until it is released. */
export interface NativeTarget {
  /** G·P for columns of moments. */
  readonly interact: Start<{ moments: Float64Array; single: boolean }, Float64Array>;
  /** The seconds of each of several such products, for the benchmark. */
  readonly timeProducts: Start<{ columns: number; repeats: number }, Float64Array>;
  readonly scatterWaves: Start<WaveRequest, WaveAnswers[]>;
  readonly beginModes: Start<ModeRequest, NativeModes>;
  release(): void;
}

/** As a `Lattice` or a `CutLattice` has them. */
interface Cells {
  readonly sites: Int32Array;
  readonly materials: Uint16Array;
  readonly box: Vector3;
  readonly cuts?: object;
  readonly axes?: Float64Array;
}

/** How the cells act on one another. */
export interface Coupling {
  readonly kd: number;
  readonly green: GreenName;
  readonly product: ProductForm;
  readonly mirrors?: Mirrors;
  /** Saves memory, and multiplies even double columns in single precision. */
  readonly singleOnly?: boolean;
  /** Of the cells of the integrated tensor, with a product of 1. */
  readonly sides?: Vector3;
  /** As native/green/reflected.h has it. With `mirrorsKernel` its quasi-static image has the tensor `green`. */
  readonly substrate?: {
    readonly permittivity?: Complex;
    readonly gap: number;
    readonly mirrorsKernel?: boolean;
  };
}

export interface ProductSize extends Pick<Coupling, 'green' | 'mirrors' | 'singleOnly'> {
  readonly box: Vector3;
  readonly count: number;
  readonly columns: number;
  readonly threads: number;
  /** kd, if the two-level product may be used, which is not exact. */
  readonly twoLevelKd?: number;
}

/** The quicker way to apply the interaction matrix, and its price. */
export interface ProductCost {
  readonly product: ProductForm;
  /** For one column of one parity, roughly. */
  readonly cycles: number;
  readonly tableBytes: number;
  /** Held besides while the tables are made. */
  readonly buildingBytes: number;
  /** For each block that is solved at the same time. */
  readonly scratchBytes: number;
}

/** What the solver needs on a lattice of some size. */
export interface SolverNeeds {
  /** For each column of a block, each shift of such a column, and each column of the Lanczos window. */
  readonly columnBytes: number;
  readonly shiftBytes: number;
  readonly windowBytes: number;
  /** For each mode whose moments, or whose residual, is kept. */
  readonly momentBytes: number;
  readonly sketchBytes: number;
  /** For one real number in each cell's matrix. */
  readonly cellMatrixBytes: number;
  /** Below this tolerance every mode is solved, however weak. */
  readonly tightestForRotation: number;
}

type WithBox<T> = Omit<T, 'box'> & { box: Float64Array };

interface Face {
  describeProduct(request: WithBox<ProductSize>): ProductCost;
  describeSolver(request: { count: number; precision: Precision }): SolverNeeds;
  prepareTarget: Start<WithBox<Cells> & Coupling & { mayHoldGarbage: boolean }, NativeTarget>;
  multiplyMatrices: Start<
    { left: Float64Array; right: Float64Array; rows: number; depth: number; columns: number },
    Float64Array
  >;
}

export function productCost(size: ProductSize): ProductCost {
  // An absurd job is planned only to be refused.
  const box = Float64Array.from(size.box, (length) => Math.min(length, 1e9));
  return addon<Face>().describeProduct({ ...size, box });
}

/** `count` is of the cells that are held. */
export const solverNeeds = (count: number, precision: Precision = 'double'): SolverNeeds =>
  addon<Face>().describeSolver({ count, precision });

/** Collecting takes milliseconds on one thread, which a small heap does not repay. */
function mayHoldGarbage(): boolean {
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external > 50e6;
}

export function prepareTarget(cells: Cells, coupling: Coupling, work: WorkOptions): Promise<NativeTarget> {
  const { sites, materials, cuts, axes } = cells;
  const request = { ...coupling, sites, materials, cuts, axes, box: Float64Array.from(cells.box) };
  return runJob(
    (threads) => addon<Face>().prepareTarget({ ...request, mayHoldGarbage: mayHoldGarbage(), threads }),
    work,
  );
}

/** A square complex matrix times columns, both column-major. */
export function applyMatrix(
  left: Float64Array,
  right: Float64Array,
  work: WorkOptions,
): Promise<Float64Array> {
  const size = Math.sqrt(left.length / 2);
  const request = { left, right, rows: size, depth: size, columns: right.length / 2 / size };
  const { signal, threads: requested } = work;
  return runJob((threads) => addon<Face>().multiplyMatrices({ ...request, threads }), {
    signal,
    threads: requested,
  });
}
