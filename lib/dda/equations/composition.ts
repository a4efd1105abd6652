import type { Lattice, LatticeSize } from '../../geometry/particle';
import type { AxisIndices } from '../../materials/material';
import { add, type Complex, scale, sub } from '../../math/complex';
import type { Problem } from '../problem';

/** For each material, the share of the cells that it fills along each axis. */
export type Shares = readonly (readonly number[])[];

/** Until the lattice is drawn, the materials are taken to share it equally. @internal */
export function materialShares(
  { particle: { materialCount, outline }, drawing }: Problem,
  size: LatticeSize | Lattice,
): Shares {
  if (drawing.cutsCells && outline) return outline.volumeShares.map((share) => [share, share, share]);
  if (!('materials' in size) || materialCount === 1)
    return new Array(materialCount).fill(new Array(3).fill(1 / materialCount));
  const { count, materials } = size;
  const counts = new Float64Array(3 * materialCount);
  const perAxis = materials.length > count;
  for (let at = 0; at < materials.length; at++) counts[3 * materials[at] + (perAxis ? at % 3 : 0)]++;
  return Array.from({ length: materialCount }, (_, material) =>
    [0, 1, 2].map((axis) => counts[3 * material + (perAxis ? axis : 0)] / count),
  );
}

export const isUniform = (materials: readonly AxisIndices[]): boolean =>
  materials.flat().every(({ re, im }) => re === materials[0][0].re && im === materials[0][0].im);

/** Weighted by volume. Summing differences from the first index leaves that of a uniform particle exact. */
export function meanIndex(materials: readonly AxisIndices[], shares: Shares): Complex {
  const first = materials[0][0];
  return materials
    .flatMap((axes, i) => axes.map((index, axis) => scale(sub(index, first), shares[i][axis] / 3)))
    .reduce(add, first);
}
