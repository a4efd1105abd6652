import { knownOptions } from '../checks';
import { InputError, TooLargeError } from '../errors';
import type { Vector3 } from '../math/vector';
import { type Triples, flattenTriples, wholeNumbers } from './arrays';
import { boundsOf, optionalLength, perAxis, product } from './bounds';
import type { Lattice, Particle } from './particle';
import { TripleIndex } from './triple-index';

const MOST_CELLS_PER_AXIS = 32_768;
export const MOST_MATERIALS = 65_535;
export const LARGEST_COORDINATE = 1e9;

export function requireAxesFit(box: Vector3, cure: string): void {
  if (Math.max(...box) <= MOST_CELLS_PER_AXIS) return;
  throw new TooLargeError(
    `The lattice spans ${box.join(' × ')} cells, and the limit is ${MOST_CELLS_PER_AXIS} along an axis. ${cure}`,
  );
}

/**
 * Makes a lattice of these arrays, which it takes over. `origin` is the lowest corner before the shift to 0.
 * Repeated sites are left to `findRepeat`.
 */
export function packLattice(
  sites: Int32Array,
  materials: Uint16Array,
): { lattice: Lattice; origin: Vector3 } {
  const { min, max } = boundsOf(sites);
  const box = perAxis((axis) => max[axis] - min[axis] + 1);
  requireAxesFit(box, 'Look for a stray site, or for coordinates that are not counted in cells.');
  min.forEach((low, axis) => {
    if (low !== 0) for (let at = axis; at < sites.length; at += 3) sites[at] -= low;
  });
  let highest = 0;
  for (let at = 0; at < materials.length; at++) if (materials[at] > highest) highest = materials[at];
  return {
    lattice: { count: sites.length / 3, sites, box, materials, materialCount: highest + 1 },
    origin: min,
  };
}

function firstRepeatedCell({ count, sites, box }: Lattice): number {
  // One bit per cell of the box is the fastest, unless the box is nearly empty.
  if (product(box) < Math.min(2 ** 31, 256 * count)) {
    const [nx, ny] = box;
    const seen = new Int32Array((product(box) >>> 5) + 1);
    for (let cell = 0; cell < count; cell++) {
      const bit = (sites[3 * cell + 2] * ny + sites[3 * cell + 1]) * nx + sites[3 * cell];
      if (seen[bit >>> 5] & (1 << bit)) return cell;
      seen[bit >>> 5] |= 1 << bit;
    }
    return -1;
  }
  const seen = new TripleIndex(count);
  for (let cell = 0; cell < count; cell++) {
    if (seen.add(sites[3 * cell], sites[3 * cell + 1], sites[3 * cell + 2]) < cell) return cell;
  }
  return -1;
}

export const siteOf = (lattice: Lattice, cell: number): Vector3 =>
  perAxis((axis) => lattice.sites[3 * cell + axis]);

/** The first two cells that share a site. */
export function findRepeat(lattice: Lattice): [first: number, second: number] | undefined {
  const second = firstRepeatedCell(lattice);
  if (second < 0) return undefined;
  const { sites } = lattice;
  const [x, y, z] = siteOf(lattice, second);
  let first = 0;
  while (sites[3 * first] !== x || sites[3 * first + 1] !== y || sites[3 * first + 2] !== z) first++;
  return [first, second];
}

export const isAnisotropic = (lattice: Lattice): boolean => lattice.materials.length > lattice.count;

/** Cells of each material. An anisotropic cell counts towards the material of its x axis. */
export function materialCounts(lattice: Lattice): number[] {
  const counts = new Array<number>(lattice.materialCount).fill(0);
  const stride = isAnisotropic(lattice) ? 3 : 1;
  for (let at = 0; at < lattice.materials.length; at += stride) counts[lattice.materials[at]]++;
  return counts;
}

/** The particle that is this checked lattice at every resolution. */
export function fixedParticle(lattice: Lattice, description: string): Particle {
  const { count, box, materialCount } = lattice;
  return { description, materialCount, size: () => ({ count, box }), lattice: () => lattice };
}

/** Options of `latticeParticle`. A `Lattice` is accepted as it is. */
export interface LatticeParticleOptions {
  /** Whole-number cell coordinates: a list of [x, y, z], or one flat array. */
  readonly sites: Triples;
  /** Counted from 0: one per cell, or three (for x, y, z). Default: all 0. */
  readonly materials?: ArrayLike<number>;
  /** Equal-volume radius. */
  readonly radius?: number;
  readonly description?: string;
}

/** A particle made of the given cells, in the given order. The arrays are copied. */
export function latticeParticle(options: LatticeParticleOptions | Lattice): Particle {
  const names = ['sites', 'materials', 'radius', 'description', 'count', 'box', 'materialCount'];
  knownOptions('latticeParticle', options, names);
  const { sites, materials, radius, description }: LatticeParticleOptions = options;
  const flat = wholeNumbers('sites', flattenTriples('sites', sites), -LARGEST_COORDINATE, LARGEST_COORDINATE);
  const count = flat.length / 3;
  const kinds = wholeNumbers('materials', materials ?? new Uint16Array(count), 0, MOST_MATERIALS - 1);
  if (kinds.length !== count && kinds.length !== 3 * count) {
    throw new InputError(
      `materials needs one or three entries for each of ${count} sites, got ${kinds.length}.`,
    );
  }
  const { lattice, origin } = packLattice(Int32Array.from(flat), Uint16Array.from(kinds));
  const repeat = findRepeat(lattice);
  if (repeat) {
    const site = siteOf(lattice, repeat[0]).map((value, axis) => value + origin[axis]);
    throw new InputError(`sites ${repeat.join(' and ')} are both (${site.join(', ')}). Remove one.`);
  }
  return {
    ...fixedParticle(lattice, description ?? `lattice of ${count} dipoles`),
    radius: optionalLength('radius', radius),
  };
}
