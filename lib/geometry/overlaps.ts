import { TooLargeError } from '../errors';
import { boundsOf, extentOf, sphereVolume } from './bounds';
import { TripleIndex } from './triple-index';

/** Spheres in the order they are painted: largest first. */
export interface SortedSpheres {
  readonly centres: Float64Array;
  readonly radii: Float64Array;
}

const MOST_COMPARISONS = 2e8;
const MOST_OVERLAPS = 3e6;
/** Ray–sphere tests to spend on places where three or more spheres meet. */
const RAY_BUDGET = 2e7;
/** The same for the volume of each material, whose errors average out over many spheres. */
const FINE_RAY_BUDGET = 1e6;

/** Finds the points near a place, among those added. */
export class PointGrid {
  private readonly cells: TripleIndex;
  /** Per cell, the latest point plus 1; per point, the one before it in its cell plus 1. */
  private readonly latest: Int32Array;
  private readonly before: Int32Array;
  private readonly ids: Int32Array;
  private size = 0;

  constructor(
    private readonly reach: number,
    capacity: number,
  ) {
    this.cells = new TripleIndex(capacity);
    [this.latest, this.before, this.ids] = [0, 1, 2].map(() => new Int32Array(capacity));
  }

  add(id: number, x: number, y: number, z: number): void {
    const cell = this.cells.add(this.cellOf(x), this.cellOf(y), this.cellOf(z));
    this.ids[this.size] = id;
    this.before[this.size] = this.latest[cell];
    this.latest[cell] = ++this.size;
  }

  /** Offers `test` every point within reach, and some beyond, until it returns true. */
  some(x: number, y: number, z: number, test: (id: number) => boolean): boolean {
    const i = this.cellOf(x - this.reach);
    const j = this.cellOf(y - this.reach);
    const k = this.cellOf(z - this.reach);
    for (let corner = 0; corner < 8; corner++) {
      const cell = this.cells.find(
        (i + (corner & 1)) | 0,
        (j + ((corner >> 1) & 1)) | 0,
        (k + (corner >> 2)) | 0,
      );
      for (let point = cell < 0 ? 0 : this.latest[cell]; point > 0; point = this.before[point - 1]) {
        if (test(this.ids[point - 1])) return true;
      }
    }
    return false;
  }

  private cellOf(coordinate: number): number {
    return Math.floor(coordinate / (2 * this.reach)) | 0;
  }
}

export function distanceTo(points: Float64Array, id: number, x: number, y: number, z: number): number {
  return Math.sqrt((points[3 * id] - x) ** 2 + (points[3 * id + 1] - y) ** 2 + (points[3 * id + 2] - z) ** 2);
}

/** For each sphere, the earlier ones that it overlaps. */
function findOverlaps({ centres, radii }: SortedSpheres): number[][] {
  // One grid per class of size, so that a large host does not put all its inclusions in one cell.
  const finest = Math.max(...extentOf(boundsOf(centres))) * 1e-6;
  const grids: PointGrid[] = [];
  let [classEnd, comparisons, found] = [0, 0, 0];
  return Array.from(radii, (radius, id) => {
    if (id === classEnd) {
      while (classEnd < radii.length && (radii[classEnd] > radius / 2 || radius < finest)) classEnd++;
      grids.push(new PointGrid(2 * radius, classEnd - id));
    }
    const [x, y, z] = centres.subarray(3 * id, 3 * id + 3);
    const others: number[] = [];
    for (const grid of grids) {
      grid.some(x, y, z, (other) => {
        comparisons++;
        if (distanceTo(centres, other, x, y, z) < radius + radii[other]) others.push(other);
        return false;
      });
    }
    grids[grids.length - 1].add(id, x, y, z);
    found += others.length;
    if (comparisons > MOST_COMPARISONS || found > MOST_OVERLAPS) {
      throw new TooLargeError(
        'The spheres crowd past the limit of 3 million overlapping pairs. Are centres and radii in one unit?',
      );
    }
    return others;
  });
}

/** The volume common to spheres of radii a and b at distance d, where neither holds the other. */
const lensVolume = (a: number, b: number, d: number): number =>
  (Math.PI * (a + b - d) ** 2 * (d * d + 2 * d * (a + b) - 3 * (a - b) ** 2)) / (12 * d);

/** The union of the lenses that `others` cut from a sphere, over their sum: exactly 1 unless lenses meet. */
function unionOfLenses(
  { centres, radii }: SortedSpheres,
  id: number,
  others: number[],
  rays: number,
): number {
  const radius = radii[id];
  const [starts, ends] = [0, 1].map(() => new Float64Array(others.length));
  let [union, sum] = [0, 0];
  for (let ray = 0; ray < rays; ray++) {
    // Rays along z on a sunflower spiral.
    const offset = radius * Math.sqrt((ray + 0.5) / rays);
    const angle = (ray + id) * Math.PI * (3 - Math.sqrt(5));
    const x = centres[3 * id] + offset * Math.cos(angle);
    const y = centres[3 * id + 1] + offset * Math.sin(angle);
    const half = Math.sqrt(radius ** 2 - offset ** 2);
    let count = 0;
    for (const other of others) {
      const reach = Math.sqrt(
        radii[other] ** 2 - (centres[3 * other] - x) ** 2 - (centres[3 * other + 1] - y) ** 2,
      );
      const z = centres[3 * other + 2] - centres[3 * id + 2];
      if (!(z - reach < half && z + reach > -half)) continue;
      const from = Math.max(-half, z - reach);
      let place = count++;
      for (; place > 0 && starts[place - 1] > from; place--) {
        starts[place] = starts[place - 1];
        ends[place] = ends[place - 1];
      }
      starts[place] = from;
      ends[place] = Math.min(half, z + reach);
    }
    let reached = -half;
    for (let span = 0; span < count; span++) {
      const from = starts[span];
      const to = ends[span];
      sum += to - from;
      union += Math.max(0, to - Math.max(from, reached));
      reached = Math.max(reached, to);
    }
  }
  return sum > 0 ? union / sum : 1;
}

/** The volume that each sphere adds to those before it; 0 for one that lies wholly inside another. */
export function addedVolumes(spheres: SortedSpheres): Float64Array {
  const { centres, radii } = spheres;
  const overlaps = findOverlaps(spheres);
  const pairs = overlaps.reduce((sum, others) => sum + others.length, 0);
  const rays = Math.max(8, Math.min(4096, Math.floor(RAY_BUDGET / pairs)));
  return radii.map((radius, id) => {
    const whole = sphereVolume(radius);
    const others = overlaps[id];
    const [x, y, z] = centres.subarray(3 * id, 3 * id + 3);
    let lenses = 0;
    for (const other of others) {
      const distance = distanceTo(centres, other, x, y, z);
      if (distance + radius <= radii[other] * (1 + 1e-12)) return 0;
      lenses += lensVolume(radius, radii[other], distance);
    }
    // Touching spheres overlap a little through rounding, and their lenses never meet.
    if (others.length > 1 && lenses > 1e-4 * whole) lenses *= unionOfLenses(spheres, id, others, rays);
    return Math.max(whole * Number.EPSILON, whole - lenses);
  });
}

/** Spheres this near, in the smaller one's radii, count as touching. */
const CONTACT_GAP = 1e-3;

/** What each sphere keeps when the later ones are painted over it, and whether any two surfaces meet. */
export function visibleParts(spheres: SortedSpheres): {
  volumes: Float64Array;
  area: number;
  touch: boolean;
} {
  const { centres, radii } = spheres;
  const later = Array.from(radii, (): number[] => []);
  const lenses = new Float64Array(radii.length);
  const exposed = new Float64Array(radii.length).fill(1);
  const isHidden = new Uint8Array(radii.length);
  let touch = false;
  findOverlaps({ centres, radii: radii.map((radius) => radius * (1 + CONTACT_GAP)) }).forEach(
    (earlier, id) => {
      const small = radii[id];
      for (const other of earlier) {
        const large = radii[other];
        const distance = distanceTo(
          centres,
          other,
          centres[3 * id],
          centres[3 * id + 1],
          centres[3 * id + 2],
        );
        touch ||= distance > CONTACT_GAP * small && distance + small * (1 + CONTACT_GAP) > large;
        if (distance > (large + small) * (1 - 1e-9)) continue;
        later[other].push(id);
        if (distance + large <= small * (1 + 1e-12)) isHidden[other] = 1;
        if (distance + small <= large * (1 + 1e-12)) lenses[other] += sphereVolume(small);
        else {
          lenses[other] += lensVolume(large, small, distance);
          // Each loses a cap of its surface; the caps are taken to fall at random.
          const plane = (distance ** 2 + large ** 2 - small ** 2) / (2 * distance);
          exposed[other] *= (1 + plane / large) / 2;
          exposed[id] *= (1 + (distance - plane) / small) / 2;
        }
      }
    },
  );
  const isCrowded = (id: number): boolean =>
    !isHidden[id] && later[id].length > 1 && lenses[id] > 1e-5 * sphereVolume(radii[id]);
  const pairs = later.reduce((sum, others, id) => sum + (isCrowded(id) ? others.length : 0), 0);
  const rays = Math.max(16, Math.min(32_768, Math.floor(FINE_RAY_BUDGET / pairs)));
  const volumes = radii.map((radius, id) => {
    const covered = lenses[id] * (isCrowded(id) ? unionOfLenses(spheres, id, later[id], rays) : 1);
    return isHidden[id] ? 0 : Math.max(0, sphereVolume(radius) - covered);
  });
  const area = radii.reduce((sum, radius, id) => sum + 4 * Math.PI * radius ** 2 * exposed[id], 0);
  return { volumes, area, touch };
}
