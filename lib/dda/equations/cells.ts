import { InputError } from '../../errors';
import type { CellTables } from '../../kernels/lattice';
import type { AxisIndices } from '../../materials/material';
import { abs2, add, type Complex, complex, div, mul, ONE, sub, ZERO } from '../../math/complex';
import { interleave } from '../../math/interleaved';
import type { IncidentWave } from '../../tmatrix/pose';
import type { Problem } from '../problem';

/** ε − 1 relative to the host; exactly zero for the host itself. */
export function susceptibility(index: Complex, medium: number): Complex {
  const m = complex(index.re / medium, index.im / medium);
  return mul(sub(m, ONE), add(m, ONE));
}

/** A whole cell of one material along one axis. */
export interface CellResponse {
  /** α/d³ */
  readonly polarizability: Complex;
  /** The weights of |P/d³|² in `cAbs` and in `cAbsField`. */
  readonly loss: number;
  readonly fieldLoss: number;
}

/** For each constituent, 3·material + axis. */
export function cellResponses(
  { formulation, k, medium }: Problem,
  materials: readonly AxisIndices[],
  spacing: number,
  wave?: IncidentWave,
): CellResponse[] {
  return materials.flatMap((axes) =>
    axes.map((index, axis) => {
      const chi = susceptibility(index, medium);
      if (abs2(chi) === 0) return { polarizability: ZERO, loss: 0, fieldLoss: 0 };
      const cell = { kd: k * spacing, epsilon: add(chi, ONE), axis, wave };
      const polarizability = div(chi, sub(complex(4 * Math.PI), mul(formulation.ownField(cell), chi)));
      if (!Number.isFinite(abs2(polarizability))) {
        throw new InputError('This index sits exactly on the resonance of a cell. Give it some absorption.');
      }
      const ohmic = (4 * Math.PI * chi.im) / abs2(chi);
      return { polarizability, loss: ohmic + formulation.spuriousLoss(cell), fieldLoss: ohmic };
    }),
  );
}

export const cellTables = (responses: readonly CellResponse[]): CellTables => ({
  polarizabilities: interleave(responses.map(({ polarizability }) => polarizability)),
  lossWeights: Float64Array.from(responses, ({ loss }) => loss),
  fieldLossWeights: Float64Array.from(responses, ({ fieldLoss }) => fieldLoss),
});
