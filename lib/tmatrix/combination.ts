import { applyMatrix } from '../kernels/lattice';
import type { WorkOptions } from '../kernels/work';
import { sizeOf, withOrder } from './averages';
import { orderOf } from './modes';
import { transposed } from './t-matrix';

const adjoint = (matrix: Float64Array): Float64Array =>
  transposed(matrix).map((value, at) => (at % 2 ? -value : value));

/**
 * Σ weights·matrices, column-major, for weights that sum to 1. Absorption is quadratic in a T-matrix, so the plain
 * sum would give a clear particle some. With S = 1 + 2T and each matrix's difference D from that sum, adding
 * S·Σ weights·DᴴD makes the absorption the same sum of the matrices' own.
 */
export async function combineMatrices(
  matrices: readonly Float64Array[],
  weights: readonly number[],
  work: WorkOptions,
): Promise<Float64Array> {
  const order = Math.max(...matrices.map((matrix) => orderOf(sizeOf(matrix))));
  const padded = matrices.map((matrix) => withOrder(matrix, order));
  const sum = padded[0].map((_, at) =>
    weights.reduce((total, weight, i) => total + weight * padded[i][at], 0),
  );
  const defect = new Float64Array(sum.length);
  for (const [i, matrix] of padded.entries()) {
    const difference = matrix.map((value, at) => value - sum[at]);
    (await applyMatrix(adjoint(difference), difference, work)).forEach(
      (value, at) => (defect[at] += weights[i] * value),
    );
  }
  const scattered = await applyMatrix(sum, defect, work);
  return sum.map((value, at) => value + defect[at] + 2 * scattered[at]);
}
