import { knownOptions, positive, show } from '../checks';
import { InputError } from '../errors';
import type { Lattice, Particle } from '../geometry/particle';
import type { CharacteristicRadii } from './types';

/** Cells per equal-volume radius for measuring a shape that is not yet a lattice: about 17,000 cells. */
const RESOLUTION = 16;

export function measuredLattice(particle: Particle): Lattice {
  if (typeof particle?.lattice === 'function') return particle.lattice(RESOLUTION);
  throw new InputError(`particle must be a particle, such as readShape(file) gives; got ${show(particle)}.`);
}

/** The equal-volume radius in cells. */
export const radiusInCells = ({ count }: Lattice): number => Math.cbrt((3 * count) / (4 * Math.PI));

/** The rms and the greatest distance of the cells from their centroid, in cells. */
export function spread({ count, sites }: Lattice): { rms: number; farthest: number } {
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

/**
 * The radii of gyration, of drag and of rotation of a shape whose equal-volume radius is `radius` (by default
 * the particle's own).
 */
export function characteristicRadii(options: { particle: Particle; radius?: number }): CharacteristicRadii {
  knownOptions('characteristicRadii', options, ['particle', 'radius']);
  const lattice = measuredLattice(options.particle);
  const radius = positive('radius', options.radius ?? options.particle.radius);
  const spacing = radius / radiusInCells(lattice);
  const { rms, farthest } = spread(lattice);
  return {
    gyrationRadius: rms * spacing,
    hydrodynamicRadius:
      lattice.count === 1 ? radius : (spacing * lattice.count ** 2) / inverseDistanceSum(lattice),
    rotationRadius: farthest * spacing,
  };
}
