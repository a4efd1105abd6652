import type { AxisIndices } from '../../materials/material';
import { abs2, type Complex, complex, div, ONE, ZERO } from '../../math/complex';
import type { IncidentWave } from '../../tmatrix/pose';
import { cellResponses, susceptibility } from '../equations/cells';
import type { Target } from '../solving/target';
import type { InternalFields } from '../types';

const quotient = (above: Complex, below: Complex): Complex => (abs2(below) > 0 ? div(above, below) : ZERO);

/** `moments` are in units of d³. */
export function internalFields(
  { problem, lattice, spacing }: Target,
  materials: readonly AxisIndices[],
  wave: IncidentWave,
  moments: Float64Array,
): InternalFields {
  const perAxis = lattice.materials.length > lattice.count;
  const scaled = (factors: readonly Complex[]): Float64Array => {
    const values = new Float64Array(moments.length);
    for (let row = 0; row < 3 * lattice.count; row++) {
      const { re, im } = factors[3 * lattice.materials[perAxis ? row : Math.floor(row / 3)] + (row % 3)];
      values[2 * row] = re * moments[2 * row] - im * moments[2 * row + 1];
      values[2 * row + 1] = re * moments[2 * row + 1] + im * moments[2 * row];
    }
    return values;
  };
  const indices = materials.flat();
  const alphas = cellResponses(problem, materials, spacing, wave).map(({ polarizability }) => polarizability);
  return {
    direction: wave.direction,
    polarization: wave.field,
    moments: scaled(indices.map(() => complex(spacing ** 3))),
    exciting: scaled(alphas.map((alpha) => quotient(ONE, alpha))),
    internal: scaled(
      indices.map((index) => quotient(complex(4 * Math.PI), susceptibility(index, problem.medium))),
    ),
  };
}
