// In an unbounded material the equations have a known inverse: χ + (χ²/ε)·G at the material's own wavenumber.

import type { BulkInverse, ProductForm } from '../../kernels/lattice';
import type { AxisIndices } from '../../materials/material';
import { add, type Complex, div, mul, scale } from '../../math/complex';
import { interleave } from '../../math/interleaved';
import type { Problem } from '../problem';
import { susceptibility } from './cells';

/** `bulk` is the index that stands for the whole particle. */
export function bulkInverse(
  { medium, formulation, k }: Problem,
  materials: readonly AxisIndices[],
  bulk: Complex,
  spacing: number,
  product: ProductForm,
): BulkInverse {
  const { re: kd, im: decay } = scale(bulk, (k * spacing) / medium);
  const own = formulation.bulkOwnField(kd);
  const chis = materials.flat().map((index) => scale(susceptibility(index, medium), 1 / (4 * Math.PI)));
  const outer = materials.flat().map((index, at) => div(chis[at], scale(index, 1 / medium)));
  const local = chis.map((chi, at) => add(chi, mul(mul(outer[at], outer[at]), own)));
  const tables = { local: interleave(local), outer: interleave(outer) };
  return { green: formulation.green, product, kd, decay: Math.max(0, decay), ...tables };
}
