import { inner, mainAxis, norm, type Point } from './point';

/**
 * A symmetry about the main axis, which is x in 2D and z in 3D. `'planar'`: unchanged by any shift across the
 * axis. `'azimuthal'`: by turning about it, or in 2D by mirroring in it. `'radial'`: by turning about the
 * origin.
 */
export type Symmetry = 'planar' | 'azimuthal' | 'radial';

export const ALL_SYMMETRIES: readonly Symmetry[] = ['planar', 'azimuthal', 'radial'];

const onMainAxis = (point: Point): boolean => Math.abs(inner(point, mainAxis(point.length))) === norm(point);

/** Of something round about `centre`. */
export const roundSymmetries = (centre: Point): Symmetry[] =>
  norm(centre) === 0 ? ['azimuthal', 'radial'] : onMainAxis(centre) ? ['azimuthal'] : [];

/** Of something that varies along `normal` alone. */
export const flatSymmetries = (normal: Point): Symmetry[] =>
  onMainAxis(normal) ? ['planar', 'azimuthal'] : [];

/** The symmetries that all the given shapes and sources declare. */
export function commonSymmetries(...things: { readonly symmetries?: readonly Symmetry[] }[]): Symmetry[] {
  return ALL_SYMMETRIES.filter((tag) => things.every(({ symmetries }) => symmetries?.includes(tag)));
}
