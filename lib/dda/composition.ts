import type { AxisIndices } from '../materials/material';
import { add, type Complex, scale, sub } from '../math/complex';

export const isUniform = (materials: readonly AxisIndices[]): boolean =>
  materials.flat().every(({ re, im }) => re === materials[0][0].re && im === materials[0][0].im);

/** Weighted by volume. Summing differences from the first index leaves that of a uniform particle exact. */
export function meanIndex(
  materials: readonly AxisIndices[],
  shares: readonly (readonly number[])[],
): Complex {
  const first = materials[0][0];
  return materials
    .flatMap((axes, i) => axes.map((index, axis) => scale(sub(index, first), shares[i][axis] / 3)))
    .reduce(add, first);
}
