import { integer, knownOptions, show } from '../checks';
import { InputError, TooLargeError } from '../errors';
import type { Vector3 } from '../math/vector';
import { type Triples, flattenCoordinates } from './arrays';
import { type Bounds, equalVolumeRadius, length, optionalLength, perAxis } from './bounds';
import { MOST_MATERIALS } from './lattice';
import { type SortedSpheres, addedVolumes } from './overlaps';
import type { Particle } from './particle';
import { ballThickness } from './primitives';
import { solidParticle } from './solid';
import { sphereBody } from './sphere-body';

export const MOST_SPHERES = 1e6;

/** Options of `cluster`. */
export interface ClusterOptions {
  /** A list of [x, y, z], or one flat array. */
  readonly centres: Triples;
  /** One for all spheres, or one each. */
  readonly radii: number | ArrayLike<number>;
  /** Counted from 0: one per sphere, or three (for x, y, z). Default: all 0. */
  readonly materials?: ArrayLike<number>;
  /** Rescales the cluster to this equal-volume radius. */
  readonly radius?: number;
  readonly description?: string;
}

/** A particle made of spheres, with the measures that mean-field theory needs. */
export interface Cluster extends Particle {
  /** Equal-volume radius of the union of the spheres. */
  readonly radius: number;
  /** x, y, z of each sphere. */
  readonly centres: Float64Array;
  readonly radii: Float64Array;
  /** Counted from 0: one per sphere, or three (for x, y, z). */
  readonly materials: Uint16Array;
  readonly bounds: Bounds;
  /** The spheres that do not lie wholly inside another. */
  readonly monomers: number;
  /** The radius at which that many equal spheres have the cluster's volume. */
  readonly monomerRadius: number;
  /** The rms distance of the solid from its centroid, so √(3/5) radii for one sphere. */
  readonly gyrationRadius: number;
  /** Only where the cluster was built to a fractal law. */
  readonly fractalDimension?: number;
}

/** Whether a particle, such as one read from a file, is made of spheres. */
export const isCluster = (particle: Particle): particle is Cluster => 'centres' in particle;

/** The equal-volume radius in the unit of the centres. A cluster given by ratios alone has no `radius`. */
export const ownRadius = ({ monomers, monomerRadius }: Cluster): number =>
  monomerRadius * Math.cbrt(monomers);

/** The share of the spheres' summed volume that their union has: 1 if none overlap. */
export const distinctShare = (spheres: Cluster): number =>
  ownRadius(spheres) ** 3 / spheres.radii.reduce((sum, radius) => sum + radius ** 3, 0);

function checkSpheres(options: ClusterOptions): Pick<Cluster, 'centres' | 'radii' | 'materials'> {
  const centres = flattenCoordinates('centres', options.centres);
  const count = centres.length / 3;
  if (count > MOST_SPHERES)
    throw new TooLargeError(`${count} spheres are past the limit of ${MOST_SPHERES}.`);
  const radii = typeof options.radii === 'number' ? new Array(count).fill(options.radii) : options.radii;
  if (radii?.length !== count) {
    throw new InputError(
      `radii must be one number, or one for each of ${count} spheres; got ${show(radii)}.`,
    );
  }
  const materials = options.materials ?? new Uint16Array(count);
  if (materials.length !== count && materials.length !== 3 * count) {
    throw new InputError(
      `materials needs one or three entries for each of ${count} spheres, got ${show(materials)}.`,
    );
  }
  return {
    centres,
    radii: Float64Array.from(radii, (radius) => length('radii', radius)),
    materials: Uint16Array.from(materials, (material) =>
      integer('materials', material, 0, MOST_MATERIALS - 1),
    ),
  };
}

/** The grid label of each sphere and, if any is anisotropic, the materials that each label stands for. */
function labelSpheres(materials: Uint16Array, count: number): { labels: number[]; palette?: Vector3[] } {
  if (materials.length === count) return { labels: Array.from(materials, (material) => material + 1) };
  const palette: Vector3[] = [];
  const known = new Map<string, number>();
  const labels = Array.from({ length: count }, (_, id) => {
    const axes = perAxis((axis) => materials[3 * id + axis]);
    const label = known.get(axes.join()) ?? palette.push(axes);
    known.set(axes.join(), label);
    return label;
  });
  if (palette.length > MOST_MATERIALS) throw new TooLargeError(`More than ${MOST_MATERIALS} materials.`);
  return { labels, palette };
}

/** The smallest radius that matters: for every material, nine tenths of the volume is in spheres this large. */
function governingRadius(order: number[], radii: Float64Array, labels: number[]): number {
  const remaining = new Map<number, number>();
  for (const id of order) remaining.set(labels[id], (remaining.get(labels[id]) ?? 0) + 0.9 * radii[id] ** 3);
  let smallest = Infinity;
  for (const id of order) {
    const volume = remaining.get(labels[id]) ?? 0;
    if (volume > 0) smallest = radii[id];
    remaining.set(labels[id], volume - radii[id] ** 3);
  }
  return smallest;
}

/**
 * The union of spheres. Where two overlap, the smaller decides the material, so an inclusion survives in any
 * order; of equal spheres, the later.
 */
export function cluster(options: ClusterOptions): Cluster {
  knownOptions('cluster', options, ['centres', 'radii', 'materials', 'radius', 'description']);
  const { centres, radii, materials } = checkSpheres(options);
  const order = Array.from(radii.keys()).sort((a, b) => radii[b] - radii[a]);
  const sorted = (): SortedSpheres => ({
    centres: centres.map((_, at) => centres[3 * order[Math.floor(at / 3)] + (at % 3)]),
    radii: radii.map((_, rank) => radii[order[rank]]),
  });
  const volumes = addedVolumes(sorted());
  const unscaled = volumes.reduce((sum, added) => sum + added);
  const radius = optionalLength('radius', options.radius) ?? equalVolumeRadius(unscaled);
  const factor = radius / equalVolumeRadius(unscaled);
  for (const array of [centres, radii]) array.forEach((value, at) => (array[at] = value * factor));

  const mean = (value: (id: number) => number): number =>
    order.reduce((sum, id, rank) => sum + volumes[rank] * value(id), 0) / unscaled;
  const variances = perAxis((axis) => {
    const centroid = mean((id) => centres[3 * id + axis]);
    return mean((id) => (centres[3 * id + axis] - centroid) ** 2 + radii[id] ** 2 / 5);
  });
  const bounds = {
    min: perAxis((axis) => radii.reduce((low, r, id) => Math.min(low, centres[3 * id + axis] - r), Infinity)),
    max: perAxis((axis) =>
      radii.reduce((high, r, id) => Math.max(high, centres[3 * id + axis] + r), -Infinity),
    ),
  };
  const monomers = volumes.filter((added) => added > 0).length;
  const { labels, palette } = labelSpheres(materials, radii.length);
  const identity = {
    description: options.description ?? `cluster of ${radii.length} spheres`,
    materialCount: materials.reduce((highest, material) => Math.max(highest, material)) + 1,
  };
  const particle = solidParticle(identity, () => ({
    ...bounds,
    volume: unscaled * factor ** 3,
    thickness: ballThickness(governingRadius(order, radii, labels)),
    palette,
    body() {
      return sphereBody(
        sorted(),
        order.map((id) => labels[id]),
        this,
      );
    },
    paint(grid) {
      for (const id of order) {
        const centre = perAxis((axis) => centres[3 * id + axis]);
        grid.paintEllipsoid(centre, [radii[id], radii[id], radii[id]], labels[id]);
      }
    },
  }));
  return {
    ...particle,
    radius,
    centres,
    radii,
    materials,
    bounds,
    monomers,
    monomerRadius: radius / Math.cbrt(monomers),
    gyrationRadius: Math.sqrt(variances[0] + variances[1] + variances[2]),
  };
}
