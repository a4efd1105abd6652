import type { CutLattice } from '../../geometry/outline';
import type { Lattice } from '../../geometry/particle';
import type { AxisIndices } from '../../materials/material';
import { abs2, type Complex, complex, div, entry, mul, ONE, setEntry, sub, ZERO } from '../../math/complex';
import { interleave } from '../../math/interleaved';
import type { IncidentWave } from '../../tmatrix/pose';
import { cellResponses, susceptibility } from '../equations/cells';
import type { Target } from '../solving/target';
import type { InternalFields } from '../types';
import { laminateFields } from './laminate';

const quotient = (above: Complex, below: Complex): Complex => (abs2(below) > 0 ? div(above, below) : ZERO);

/** Each cell's vector, from the lattice's axes to those of its material or back. */
function turned(values: Float64Array, axes: Float64Array | undefined, back: boolean): Float64Array {
  if (!axes) return values;
  return values.map((_, at) => {
    const [cell, own] = [Math.floor(at / 6), (at % 6) >> 1];
    let sum = 0;
    for (let other = 0; other < 3; other++)
      sum +=
        axes[9 * cell + (back ? 3 * other + own : 3 * own + other)] * values[6 * cell + 2 * other + (at % 2)];
    return sum;
  });
}

/** The moments times a factor for each constituent, as whole cells need. */
function scaled(
  { count, materials, axes }: Lattice & { readonly axes?: Float64Array },
  moments: Float64Array,
  factors: readonly Complex[],
): Float64Array {
  const perAxis = materials.length > count;
  const own = turned(moments, axes, false);
  const values = new Float64Array(moments.length);
  for (let row = 0; row < 3 * count; row++) {
    const { re, im } = factors[3 * materials[perAxis ? row : Math.floor(row / 3)] + (row % 3)];
    values[2 * row] = re * own[2 * row] - im * own[2 * row + 1];
    values[2 * row + 1] = re * own[2 * row + 1] + im * own[2 * row];
  }
  return turned(values, axes, true);
}

/** Corrects the fields of the cut cells, and returns the field in each of their parts. */
function cutFields(
  { cuts }: CutLattice,
  alphas: readonly Complex[],
  moments: Float64Array,
  { exciting, internal }: Pick<InternalFields, 'exciting' | 'internal'>,
  ownField: Complex,
): Float64Array {
  const inAllParts = new Float64Array(6 * cuts.shares.length);
  cuts.cells.forEach((cell, cut) => {
    const first = cuts.starts[cut];
    const parts = Array.from(cuts.shares.subarray(first, cuts.starts[cut + 1]), (share, at) => ({
      share,
      alphas: [0, 1, 2].map((axis) => alphas[3 * cuts.materials[3 * (first + at) + axis] + axis]),
    }));
    const moment = [0, 1, 2].map((axis) => entry(moments, 3 * cell + axis));
    const { mean, inParts } = laminateFields(cuts.normals.subarray(6 * cut, 6 * cut + 6), parts, moment);
    const largest = parts.reduce((best, { share }, at) => (share > parts[best].share ? at : best), 0);
    inAllParts.set(interleave(inParts.flat()), 6 * first);
    internal.set(interleave(inParts[largest]), 6 * cell);
    mean.forEach((value, axis) =>
      setEntry(exciting, 3 * cell + axis, sub(value, mul(ownField, moment[axis]))),
    );
  });
  return inAllParts;
}

/** `moments` are in units of d³. */
export function internalFields(
  { problem, lattice, spacing }: Target,
  materials: readonly AxisIndices[],
  wave: IncidentWave,
  moments: Float64Array,
): InternalFields {
  const { formulation, ladder, medium } = problem;
  const chis = materials.flat().map((index) => susceptibility(index, medium));
  const alphas = cellResponses(problem, materials, spacing, wave).map(({ polarizability }) => polarizability);
  const ownField = formulation.ownFieldInTensor?.(problem.k * spacing) ?? ZERO;
  const fields = {
    direction: wave.direction,
    polarization: wave.field,
    moments: moments.map((value) => value * spacing ** 3),
    exciting: scaled(
      lattice,
      moments,
      alphas.map((alpha) => quotient(sub(ONE, mul(alpha, ownField)), alpha)),
    ),
    internal: scaled(
      lattice,
      moments,
      chis.map((chi) => quotient(complex(4 * Math.PI), chi)),
    ),
  };
  const smooth = formulation.cutsCells && {
    inParts:
      'cuts' in lattice
        ? cutFields(lattice as CutLattice, alphas, moments, fields, ownField)
        : new Float64Array(0),
    isHost: chis.map((chi) => abs2(chi) === 0),
  };
  return {
    ...fields,
    ...(smooth && { smooth }),
    ...(ladder.first.length > 1 && { on: { lattice, spacing } }),
  };
}
