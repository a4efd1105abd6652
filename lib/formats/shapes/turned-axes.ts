// DDSCAT turns the axes of an anisotropic material by three angles in radians, θ, φ and β, in each cell or sphere.
import { TooLargeError } from '../../errors';
import { type ClusterOptions, cluster } from '../../geometry/cluster';
import { MOST_MATERIALS } from '../../geometry/lattice';
import type { Lattice, Particle } from '../../geometry/particle';
import { ddscatRotation } from '../../tmatrix/orientations';

/** Nine numbers for each cell: the material's x, y and z axes in the lattice's frame. */
export type TurnedLattice = Lattice & { readonly axes?: Float64Array };

export const TURNED_AS_DDSCAT =
  "the material's axes are turned as DDSCAT 7.3 computes it, which is the inverse of the rotation in its user guide.";

/** The axes of each triple of angles: the columns of the rotation, where the guide has its rows. */
export function axesOf(angles: ArrayLike<number>): Float64Array {
  const axes = new Float64Array(3 * angles.length);
  for (let at = 0; at < angles.length; at += 3) {
    const rows = ddscatRotation(angles[at], angles[at + 1], angles[at + 2]);
    for (let entry = 0; entry < 9; entry++) axes[3 * at + entry] = rows[entry % 3][Math.floor(entry / 3)];
  }
  return axes;
}

/** θ, φ and β of one cell. An axis is a line, so the sign of the third does not matter. */
export function anglesOf(axes: Float64Array, cell: number): number[] {
  const [xx, xy, xz, yx, yy, yz] = axes.subarray(9 * cell, 9 * cell + 6);
  const [zx, zy] = [xy * yz - xz * yy, xz * yx - xx * yz];
  const sine = Math.hypot(xy, xz);
  if (sine < 1e-9) return [xx > 0 ? 0 : Math.PI, Math.atan2(zy * Math.sign(xx), yy * Math.sign(xx)), 0];
  return [Math.atan2(sine, xx), Math.atan2(zx, yx), Math.atan2(xz, -xy)];
}

/** Whether the angles matter anywhere. Both arrays have three numbers for each cell or sphere. */
export function isTurned(materials: ArrayLike<number>, angles: ArrayLike<number>): boolean {
  for (let at = 0; at < angles.length; at++) {
    const first = at - (at % 3);
    const isIsotropic =
      materials[first] === materials[first + 1] && materials[first] === materials[first + 2];
    if (angles[at] !== 0 && !isIsotropic) return true;
  }
  return false;
}

/**
 * Spheres that each have axes of their own. They are drawn with a label for each kind of sphere, which then gives
 * a cell its materials and axes. It is no `Cluster`, so that nothing can rebuild it from the spheres alone.
 */
export function turnedSpheres(
  spheres: ClusterOptions & { readonly materials: number[] },
  angles: number[],
): Particle {
  const { materials } = spheres;
  const kinds = new Map<string, number>();
  const examples: number[] = [];
  const labels = Array.from({ length: angles.length / 3 }, (_, id) => {
    const key = [materials, angles].map((list) => list.slice(3 * id, 3 * id + 3)).join();
    const label = kinds.get(key) ?? examples.push(id) - 1;
    kinds.set(key, label);
    return label;
  });
  if (examples.length > MOST_MATERIALS)
    throw new TooLargeError(`More than ${MOST_MATERIALS} spheres with axes of their own.`);
  const labelled = cluster({ ...spheres, materials: labels });
  const axes = axesOf(angles);
  const materialCount = materials.reduce((highest, material) => Math.max(highest, material)) + 1;
  return {
    description: `${labelled.description}, ${labels.length} spheres with turned axes`,
    radius: labelled.radius,
    materialCount,
    size: (resolution) => labelled.size(resolution),
    lattice(resolution): TurnedLattice {
      const { count, sites, box, materials: drawn } = labelled.lattice(resolution);
      const own = (width: number, at: number): number =>
        width * examples[drawn[Math.floor(at / width)]] + (at % width);
      return {
        ...{ count, sites, box, materialCount },
        materials: new Uint16Array(3 * count).map((_, at) => materials[own(3, at)]),
        axes: new Float64Array(9 * count).map((_, at) => axes[own(9, at)]),
      };
    },
  };
}
