import { addon } from './addon';
import { requireMemory } from './memory';
import { type NativeJob, runJob, type WorkOptions } from './work';

export interface NativeFactors {
  readonly size: number;
  readonly condition: number;
  solve(input: { columns: Float64Array; threads: number }): NativeJob<Float64Array>;
  release(): void;
}

interface DenseKernels {
  factorise(input: { size: number; matrix: Float64Array; threads: number }): NativeJob<NativeFactors>;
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
 * Factorises a column-major matrix: entry (row, column) is complex number `row + size·column`. Rows and
 * columns are balanced first. A singular matrix rejects with the code `SINGULAR_SYSTEM`.
 */
export async function factorise(
  size: number,
  matrix: Float64Array,
  work?: WorkOptions,
): Promise<Factorisation> {
  // The caller's matrix, the copy that the job owns, and the factors.
  requireMemory(3 * matrixBytes(size), `A dense system of ${size} unknowns`, 'Use fewer unknowns.');
  return new Factorisation(
    await runJob((threads) => addon<DenseKernels>().factorise({ size, matrix, threads }), work),
  );
}

/** Seconds that LAPACK alone takes to factorise and solve `size` unknowns, for benchmarks to compare with. */
export function timeBareLapack(size: number, work?: WorkOptions): Promise<number> {
  return runJob((threads) => addon<DenseKernels>().timeBareLapack({ size, threads }), work);
}
