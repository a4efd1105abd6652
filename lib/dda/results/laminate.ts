// The fields in a cell that a surface cuts, from its moment. native/scattering/composition.cpp has the response.

import { SYMMETRIC_ENTRY } from '../../geometry/outline';
import { abs2, add, type Complex, complex, div, mul, scale, sub, ZERO } from '../../math/complex';

export type Triple = readonly Complex[];
type Tensor = readonly Triple[];

const AXES = [0, 1, 2];
/** As in the solver, an axis like the host responds faintly beside the others. */
const FAINT = 1e-8;

const tensorOf = (entry: (row: number, column: number) => Complex): Tensor =>
  AXES.map((row) => AXES.map((column) => entry(row, column)));

const dot = (a: Triple, b: Triple): Complex => add(add(mul(a[0], b[0]), mul(a[1], b[1])), mul(a[2], b[2]));
const times = (tensor: Tensor, vector: Triple): Triple => tensor.map((row) => dot(row, vector));

function inverse(m: Tensor): Tensor {
  const cofactors = tensorOf((row, column) => {
    const [a, b, c, d] = [(row + 1) % 3, (row + 2) % 3, (column + 1) % 3, (column + 2) % 3];
    return sub(mul(m[a][c], m[b][d]), mul(m[a][d], m[b][c]));
  });
  const determinant = dot(m[0], cofactors[0]);
  return tensorOf((row, column) => (abs2(determinant) > 0 ? div(cofactors[column][row], determinant) : ZERO));
}

function withFaintAxes(alphas: Triple): Triple {
  const least = FAINT * Math.sqrt(Math.max(...alphas.map(abs2)));
  return alphas.map((alpha) => (abs2(alpha) > least * least ? alpha : complex(least)));
}

export interface LaminatePart {
  readonly share: number;
  /** (ε − 1)/4π along x, y and z. */
  readonly alphas: Triple;
}

/** The mean field of the cell, and that in each part. `normal` is nnᵀ, and `moment` is per unit of volume. */
export function laminateFields(
  normal: ArrayLike<number>,
  parts: readonly LaminatePart[],
  moment: Triple,
): { mean: Triple; inParts: Triple[] } {
  const across = tensorOf((row, column) => complex(4 * Math.PI * normal[SYMMETRIC_ENTRY[3 * row + column]]));
  const alphas = parts.map((part) => withFaintAxes(part.alphas));
  const fromHost = alphas.map((own) =>
    inverse(
      tensorOf((row, column) => add(complex(+(row === column)), mul(across[row][column], own[column]))),
    ),
  );
  const response = tensorOf((row, column) =>
    parts.reduce(
      (sum, { share }, at) => add(sum, scale(mul(alphas[at][row], fromHost[at][row][column]), share)),
      ZERO,
    ),
  );
  const inHost = times(inverse(response), moment);
  return {
    mean: times(across, moment).map((jump, axis) => sub(inHost[axis], jump)),
    inParts: fromHost.map((tensor) => times(tensor, inHost)),
  };
}
