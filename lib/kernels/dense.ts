import { addon } from './addon';
import { requireMemory } from './memory';
import { type NativeJob, runJob, translate, type WorkOptions } from './work';

export interface NativeFactors {
  readonly size: number;
  readonly condition: number;
  solve(input: { columns: Float64Array; threads: number }): NativeJob<Float64Array>;
  release(): void;
}

interface NativeMatrix {
  append(input: { columns: Float64Array }): void;
  factorise(input: { balance: boolean; threads: number }): NativeJob<NativeFactors>;
  release(): void;
}

interface DenseKernels {
  startMatrix(input: { size: number }): NativeMatrix;
  timeBareLapack(input: { size: number; threads: number }): NativeJob<number>;
}

/** The LU factors of a complex matrix, kept in native memory. */
export class Factorisation {
  constructor(private readonly factors: NativeFactors) {}

  /** An order-of-magnitude estimate of the condition number. */
  get condition(): number {
    return this.factors.condition;
  }

  /** Solves any number of right-hand sides, laid one after another; the solutions come back alike. */
  solve(columns: Float64Array, work?: WorkOptions): Promise<Float64Array> {
    return runJob((threads) => this.factors.solve({ columns, threads }), work);
  }

  /** Frees the factors without waiting for the garbage collector. Solves under way still finish. */
  release(): void {
    this.factors.release();
  }
}

/** Bytes of one complex matrix with `size` rows and columns. */
export const matrixBytes = (size: number): number => 16 * size * size;

/**
 * Factorises a matrix that `fill` hands over in runs of whole columns, each copied at once. `balance` scales rows
 * and columns first, for a system that is not scaled already. A singular one rejects with `SINGULAR_SYSTEM`.
 */
export async function factoriseColumns(
  { size, balance }: { size: number; balance: boolean },
  fill: (append: (columns: Float64Array) => void) => unknown,
  work?: WorkOptions,
): Promise<Factorisation> {
  requireMemory(matrixBytes(size), `A dense system of ${size} unknowns`, 'Use fewer unknowns.');
  let matrix: NativeMatrix | undefined;
  try {
    const started = (matrix = addon<DenseKernels>().startMatrix({ size }));
    await fill((columns) => started.append({ columns }));
    return new Factorisation(await runJob((threads) => started.factorise({ balance, threads }), work));
  } catch (error) {
    throw translate(error);
  } finally {
    matrix?.release();
  }
}

/** Factorises a column-major matrix: entry (row, column) is complex number `row + size·column`. */
export const factorise = (size: number, matrix: Float64Array, work?: WorkOptions): Promise<Factorisation> =>
  factoriseColumns({ size, balance: true }, (append) => append(matrix), work);

/** Seconds that LAPACK alone takes to factorise and solve `size` unknowns, for benchmarks to compare with. */
export function timeBareLapack(size: number, work?: WorkOptions): Promise<number> {
  return runJob((threads) => addon<DenseKernels>().timeBareLapack({ size, threads }), work);
}
