import type { Vector3 } from '../math/vector';
import { addon } from './addon';
import { type NativeJob, runJob, type WorkOptions } from './work';

export type ProductKind = 'fft' | 'dense';

/** The quicker way to apply the interaction matrix, and its price. */
interface ProductPlan {
  readonly product: ProductKind;
  /** For one column, roughly. */
  readonly cycles: number;
  readonly sharedBytes: number;
  /** For each block that is solved at the same time. */
  readonly workerBytes: number;
}

/** The iterations, in the order in which they take over from one another. */
export const METHODS = ['cocg-single', 'cocg-relaxed', 'cocg-double', 'bicgstab', 'cgnr'] as const;

export type Method = (typeof METHODS)[number];

/** What the solves of plane waves and of spherical waves have in common. Lengths are in cells. */
export interface SolveRequest {
  /** For each run of waves, filling and kind (3·material + axis): Re α, Im α, and two weights of |P|². */
  readonly fillings: Float64Array;
  readonly fillingCount: number;
  readonly kinds: number;
  /** The preconditioner of a lone filling: kd, decay and filter flag, then two complex numbers for each kind. */
  readonly bulk?: Float64Array;
  /** Of the spherical waves, with their angular functions on the `order + 1` nodes of a Gauss rule. */
  readonly order: number;
  readonly cosines: Float64Array;
  readonly weights: Float64Array;
  readonly functions: Float64Array;
  readonly tolerance: number;
  readonly maxIterations: number;
  /** An index into `METHODS`. */
  readonly method: number;
  readonly blockSize: number;
  readonly workers: number;
  /** Columns of Lanczos basis that a shifted solve may hold. */
  readonly window: number;
  readonly singleGain: number;
}

interface Effort {
  readonly iterations: number;
  readonly products: number;
}

/** For one filling; each array runs over the waves. */
export interface WaveAnswers extends Effort {
  readonly outgoing: Float64Array;
  /** The two weighted sums of |P|². */
  readonly losses: Float64Array;
  readonly residuals: Float64Array;
  readonly moments: Float64Array;
}

/** For one filling. Matrices are column-major; losses and residual are means over all plane waves. */
export interface ModeAnswers extends Effort {
  readonly tMatrix: Float64Array;
  readonly losses: Float64Array;
  readonly residual: number;
  /** How much stronger standing waves are than outgoing ones. The relative error of the losses grows with it. */
  readonly resonance: number;
  /** H such that aᴴHa is each loss, and the squared residual, for incident coefficients a. */
  readonly forms: Float64Array[];
}

type Start<Request, Answer> = (request: Request & { threads: number }) => NativeJob<Answer>;

/** A lattice with its interaction matrix, held by the addon until it is released. */
export interface NativeTarget {
  /** G·P for columns of moments. */
  readonly interact: Start<{ moments: Float64Array; single: boolean }, Float64Array>;
  /** The seconds of each of several such products, for the benchmark. */
  readonly timeProducts: Start<{ columns: number; repeats: number }, Float64Array>;
  /** A wave is its direction and its complex field: nine numbers. */
  readonly scatterWaves: Start<SolveRequest & { waves: Float64Array; keepMoments: boolean }, WaveAnswers[]>;
  readonly scatterModes: Start<
    SolveRequest & { standing: boolean; withForms: boolean; keepMoments: boolean },
    ModeAnswers[]
  >;
  release(): void;
}

interface Cells {
  readonly sites: Int32Array;
  readonly materials: Uint16Array;
  readonly box: Vector3;
}

interface Physics {
  readonly kd: number;
  readonly filtered: boolean;
  readonly product: ProductKind;
}

interface Face {
  describeProduct(request: {
    box: Float64Array;
    count: number;
    columns: number;
    threads: number;
  }): ProductPlan;
  prepareTarget: Start<Omit<Cells, 'box'> & Physics & { box: Float64Array }, NativeTarget>;
  multiplyMatrices: Start<
    { left: Float64Array; right: Float64Array; rows: number; depth: number; columns: number },
    Float64Array
  >;
}

export function planProduct(box: Vector3, count: number, columns: number, threads: number): ProductPlan {
  // An absurd job is planned only to be refused.
  const cells = Float64Array.from(box, (length) => Math.min(length, 1e9));
  return addon<Face>().describeProduct({ box: cells, count, columns, threads });
}

export function prepareTarget(cells: Cells, physics: Physics, work: WorkOptions): Promise<NativeTarget> {
  const request = {
    ...physics,
    sites: cells.sites,
    materials: cells.materials,
    box: Float64Array.from(cells.box),
  };
  return runJob((threads) => addon<Face>().prepareTarget({ ...request, threads }), work);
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
