import { knownOptions, positive } from '../checks';
import { equalVolumeRadius } from '../geometry/bounds';
import { type Cluster, distinctShare, isCluster, ownRadius } from '../geometry/cluster';
import { distanceTo } from '../geometry/overlaps';
import { checkParticle, DEFAULT_RESOLUTION, type Lattice, type Particle } from '../geometry/particle';
import type { CharacteristicRadii } from './types';

/** Past this many distances, their mean comes from an even sample of the spheres. */
const MOST_SPHERE_PAIRS = 1e8;

/** The rms and the greatest distance of the cells from their centroid, in cells. */
function spread({ count, sites }: Lattice): { rms: number; farthest: number } {
  const total = [0, 0, 0];
  for (let i = 0; i < sites.length; i++) total[i % 3] += sites[i];
  const [x, y, z] = total.map((sum) => sum / count);
  let [sum, largest] = [0, 0];
  for (let i = 0; i < sites.length; i += 3) {
    const square = (sites[i] - x) ** 2 + (sites[i + 1] - y) ** 2 + (sites[i + 2] - z) ** 2;
    sum += square;
    largest = Math.max(largest, square);
  }
  return { rms: Math.sqrt(sum / count), farthest: Math.sqrt(largest) };
}

/** Unbroken lines of cells along z, each as x, y, its first z and its length. */
function runsOf({ count, sites }: Lattice): Int32Array {
  const order = Array.from({ length: count }, (_, cell) => 3 * cell).sort(
    (a, b) => sites[a] - sites[b] || sites[a + 1] - sites[b + 1] || sites[a + 2] - sites[b + 2],
  );
  const runs: number[] = [];
  for (const i of order) {
    const last = runs.length - 4;
    const sameLine = runs[last] === sites[i] && runs[last + 1] === sites[i + 1];
    if (sameLine && runs[last + 2] + runs[last + 3] === sites[i + 2]) runs[last + 3]++;
    else runs.push(sites[i], sites[i + 1], sites[i + 2], 1);
  }
  return Int32Array.from(runs);
}

/** Σ 1/distance over ordered pairs of cells. Two runs of m and n cells have only m + n − 1 distances. */
function inverseDistanceSum(lattice: Lattice): number {
  const runs = runsOf(lattice);
  let sum = 0;
  for (let a = 0; a < runs.length; a += 4) {
    const length = runs[a + 3];
    for (let gap = 1; gap < length; gap++) sum += (length - gap) / gap;
    for (let b = 0; b < a; b += 4) {
      const dx = runs[a] - runs[b];
      const dy = runs[a + 1] - runs[b + 1];
      const other = runs[b + 3];
      for (let shift = 1 - other; shift < length; shift++) {
        const dz = runs[a + 2] - runs[b + 2] + shift;
        const pairs = Math.min(length, other + shift) - Math.max(0, shift);
        sum += pairs / Math.sqrt(dx * dx + dy * dy + dz * dz);
      }
    }
  }
  return 2 * sum;
}

type OuterRadii = Omit<CharacteristicRadii, 'gyrationRadius'>;

/** In equal-volume radii. */
function latticeRadii(lattice: Lattice): OuterRadii {
  const radius = equalVolumeRadius(lattice.count);
  return {
    hydrodynamicRadius: lattice.count === 1 ? 1 : lattice.count ** 2 / inverseDistanceSum(lattice) / radius,
    rotationRadius: spread(lattice).farthest / radius,
  };
}

/** In equal-volume radii. The mean inverse distance is 1/d between spheres d apart, and 6/5r within one. */
function separateSphereRadii(spheres: Cluster): OuterRadii {
  const { centres, radii } = spheres;
  const radius = ownRadius(spheres);
  const weights = radii.map((own) => (own / radius) ** 3);
  const total = weights.reduce((sum, weight) => sum + weight);
  const stride = Math.ceil(radii.length ** 2 / MOST_SPHERE_PAIRS);
  let [inverse, sampled] = [0, 0];
  for (let a = 0; a < radii.length; a += stride) {
    const [x, y, z] = centres.subarray(3 * a, 3 * a + 3);
    let potential = 0;
    for (let b = 0; b < radii.length; b++) {
      potential += weights[b] / Math.max(distanceTo(centres, b, x, y, z), Math.max(radii[a], radii[b]) / 1.2);
    }
    inverse += weights[a] * potential;
    sampled += weights[a];
  }
  const [x, y, z] = [0, 1, 2].map(
    (axis) => weights.reduce((sum, weight, id) => sum + weight * centres[3 * id + axis], 0) / total,
  );
  return {
    hydrodynamicRadius: (sampled * total) / inverse / radius,
    rotationRadius:
      radii.reduce((most, own, id) => Math.max(most, distanceTo(centres, id, x, y, z) + own), 0) / radius,
  };
}

/** The gyration radius over the equal-volume radius. */
export function relativeGyrationRadius(particle: Particle): number {
  if (isCluster(particle)) return particle.gyrationRadius / ownRadius(particle);
  const lattice = particle.lattice(DEFAULT_RESOLUTION);
  // A lone cell has no spread about its centre; it takes that of a solid sphere.
  return lattice.count === 1 ? Math.sqrt(0.6) : spread(lattice).rms / equalVolumeRadius(lattice.count);
}

/**
 * The radii of gyration, of drag and of rotation of a shape whose equal-volume radius is `radius` (by default
 * the particle's own).
 */
export function characteristicRadii(options: { particle: Particle; radius?: number }): CharacteristicRadii {
  knownOptions('characteristicRadii', options, ['particle', 'radius']);
  const particle = checkParticle('particle', options.particle);
  const radius = positive('radius', options.radius ?? particle.radius);
  const { hydrodynamicRadius, rotationRadius } =
    isCluster(particle) && distinctShare(particle) > 0.99
      ? separateSphereRadii(particle)
      : latticeRadii(particle.lattice(DEFAULT_RESOLUTION));
  return {
    gyrationRadius: relativeGyrationRadius(particle) * radius,
    hydrodynamicRadius: hydrodynamicRadius * radius,
    rotationRadius: rotationRadius * radius,
  };
}
