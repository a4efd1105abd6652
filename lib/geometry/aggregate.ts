import { integer, knownOptions, within } from '../checks';
import { InputError } from '../errors';
import { type Random, normal, seededRandom } from '../math/random';
import { type Vector3, combine, cross, dot } from '../math/vector';
import { brief, optionalLength, perAxis } from './bounds';
import { type Cluster, cluster } from './cluster';
import { PointGrid } from './overlaps';

/** Options of `fractalAggregate`. Give `monomerRadius` or `radius`; with neither, monomers have radius 1. */
export interface FractalAggregateOptions {
  /** N, up to 20,000. */
  readonly monomers: number;
  /** Df, from 1 to 3. Default 1.8, as for fresh soot. */
  readonly fractalDimension?: number;
  /** k0 of N = k0 (Rg/a)^Df. Default 1.3. */
  readonly prefactor?: number;
  readonly monomerRadius?: number;
  /** Equal-volume radius of the whole. */
  readonly radius?: number;
  /** Default 1. */
  readonly seed?: number;
}

const MOST_MONOMERS = 20_000;
/** Parts up to this size grow one monomer at a time. */
const SEED_SIZE = 8;
/** Once halves of a whole this large fail to join, larger ones are not tried. */
const TELLING_SIZE = 200;
const MERGE_ATTEMPTS = { perMonomer: 200, most: 20_000 };
const STICK_ATTEMPTS = { perHost: 20, most: 400 };
/** Rg² of one monomer. All lengths here are in monomer radii. */
const OWN_GYRATION = 3 / 5;
const ORIGIN: Vector3 = [0, 0, 0];

const norm = (a: Vector3): number => Math.sqrt(dot(a, a));
const minus = (a: Vector3, b: Vector3): Vector3 => combine(1, a, -1, b);
const distance = (a: Vector3, b: Vector3): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
const unit = (a: Vector3): Vector3 => combine(1 / norm(a), a, 0, a);

function centroid(points: Vector3[]): Vector3 {
  return perAxis((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
}

function centred(points: Vector3[]): Vector3[] {
  const centre = centroid(points);
  return points.map((point) => minus(point, centre));
}

/** N·Rg² of monomers about the origin. */
const inertia = (points: Vector3[]): number =>
  points.reduce((sum, point) => sum + dot(point, point) + OWN_GYRATION, 0);

/** Monomers that new ones may touch but not overlap. */
class Obstacles {
  private readonly grid: PointGrid;
  readonly points: Vector3[] = [];

  constructor(points: Vector3[], capacity: number) {
    this.grid = new PointGrid(2, capacity);
    for (const point of points) this.add(point);
  }

  add(point: Vector3): void {
    this.grid.add(this.points.push(point) - 1, ...point);
  }

  blocks(point: Vector3): boolean {
    return this.grid.some(point[0], point[1], point[2], (id) => distance(this.points[id], point) < 2 - 1e-9);
  }
}

/**
 * Tunable aggregation: two parts join, touching, with their centroids at the one distance that gives the whole
 * the radius of gyration of the fractal law.
 */
class Builder {
  private isDense = false;

  constructor(
    private readonly random: Random,
    private readonly dimension: number,
    private readonly prefactor: number,
  ) {}

  /** Joins halves where they fit together. Dense aggregates leave no room for that, and grow by monomers. */
  build(count: number): Vector3[] {
    if (count <= SEED_SIZE) return this.grow([ORIGIN], count);
    const half = this.build(Math.ceil(count / 2));
    const whole = this.isDense ? undefined : this.merge(half, this.build(count - half.length));
    this.isDense ||= !whole && count >= TELLING_SIZE;
    return whole ?? this.grow(half, count);
  }

  /** Refuses an aggregate whose radius of gyration misses the law by more than `tolerance`. */
  check(count: number, inertia: number, tolerance: number): void {
    const ratio = Math.sqrt(inertia / this.lawfulInertia(count));
    if (Math.abs(ratio - 1) <= tolerance) return;
    throw new InputError(
      `Touching spheres could not be arranged with fractalDimension ${this.dimension} and prefactor ` +
        `${this.prefactor}: at ${count} monomers that is too ${ratio > 1 ? 'dense. Lower' : 'open. Raise'} ` +
        `either; a prefactor near ${brief(this.prefactor / ratio ** this.dimension)} would fit there.`,
    );
  }

  private lawfulInertia(count: number): number {
    return count * (count / this.prefactor) ** (2 / this.dimension);
  }

  /** The distance between the centroids of parts of m and n monomers whose inertias sum to `inertias`. */
  private separation(m: number, n: number, inertias: number): number {
    return Math.sqrt(Math.max(0, ((m + n) * (this.lawfulInertia(m + n) - inertias)) / (m * n)));
  }

  private direction(): Vector3 {
    return unit(perAxis(() => normal(this.random)));
  }

  private pick(points: Vector3[]): Vector3 {
    return points[Math.floor(this.random() * points.length)];
  }

  /** Three axes, the first along `first` and the others turned about it at random. */
  private frame(first: Vector3): Vector3[] {
    const along = norm(first) > 1e-9 ? unit(first) : this.direction();
    const across = unit(cross(along, this.direction()));
    return [along, across, cross(along, across)];
  }

  /** A random point at `fromOrigin` from the origin and at `fromPoint` from `point`. */
  private meeting(fromOrigin: number, point: Vector3, fromPoint: number): Vector3 | undefined {
    const apart = norm(point);
    const along = (fromOrigin ** 2 - fromPoint ** 2 + apart ** 2) / (2 * apart);
    if (!(Math.abs(along) <= fromOrigin * (1 + 1e-12))) return undefined;
    const [axis, across] = this.frame(point);
    return combine(along, axis, Math.sqrt(Math.max(0, fromOrigin ** 2 - along ** 2)), across);
  }

  private merge(fixed: Vector3[], moving: Vector3[]): Vector3[] | undefined {
    const separation = this.separation(fixed.length, moving.length, inertia(fixed) + inertia(moving));
    const obstacles = new Obstacles(fixed, fixed.length);
    const attempts = Math.min(
      MERGE_ATTEMPTS.most,
      MERGE_ATTEMPTS.perMonomer * (fixed.length + moving.length),
    );
    for (let attempt = 0; attempt < attempts; attempt++) {
      const contact = combine(1, this.pick(fixed), 2, this.direction());
      const toucher = this.pick(moving);
      const centre = this.meeting(separation, contact, norm(toucher));
      if (!centre || obstacles.blocks(contact)) continue;
      const from = this.frame(toucher);
      const to = this.frame(minus(contact, centre));
      const place = (point: Vector3): Vector3 =>
        from.reduce((sum, axis, n) => combine(1, sum, dot(point, axis), to[n]), centre);
      if (!moving.some((point) => obstacles.blocks(place(point))))
        return centred([...fixed, ...moving.map(place)]);
    }
    return undefined;
  }

  /** A free place that touches a monomer, at `wanted` from `centre` or as near to that as there is room. */
  private stick(obstacles: Obstacles, centre: Vector3, wanted: number): Vector3 {
    const { points } = obstacles;
    if (points.length === 1) return combine(1, points[0], 2, this.direction());
    const ranges = points.map((point) => distance(point, centre));
    const farthest = ranges.reduce((most, range) => Math.max(most, range)) + 2;
    for (let range = Math.min(wanted, farthest); ; range = Math.min(range + 0.1, farthest)) {
      const hosts = points.filter((_, id) => Math.abs(ranges[id] - range) <= 2 + 1e-12);
      const attempts = Math.min(STICK_ATTEMPTS.most, STICK_ATTEMPTS.perHost * hosts.length);
      for (let attempt = 0; attempt < attempts; attempt++) {
        const offset = this.meeting(range, minus(this.pick(hosts), centre), 2);
        const point = offset && combine(1, centre, 1, offset);
        if (point && !obstacles.blocks(point)) return point;
      }
    }
  }

  /** The law cannot hold for the first few monomers; each later one makes up for what went before. */
  private grow(start: Vector3[], count: number): Vector3[] {
    const obstacles = new Obstacles(start, count);
    let centre = ORIGIN;
    let total = inertia(start);
    // Within this distance of the centre, no room is left.
    let filled = 0;
    for (let n = start.length; n < count; n++) {
      const wanted = Math.max(filled, this.separation(n, 1, total + OWN_GYRATION));
      const point = this.stick(obstacles, centre, wanted);
      const range = distance(point, centre);
      filled = range > wanted + 0.05 ? range - 0.3 : Math.max(0, filled - 0.3);
      obstacles.add(point);
      total += OWN_GYRATION + (n / (n + 1)) * range ** 2;
      centre = combine(n / (n + 1), centre, 1 / (n + 1), point);
      if (n >= TELLING_SIZE) this.check(n + 1, total, 0.1);
    }
    return centred(obstacles.points);
  }
}

/** A random fractal aggregate of equal, touching spheres that obeys N = k0 (Rg/a)^Df. One seed gives one shape. */
export function fractalAggregate(options: FractalAggregateOptions): Cluster {
  knownOptions('fractalAggregate', options, [
    'monomers',
    'fractalDimension',
    'prefactor',
    'monomerRadius',
    'radius',
    'seed',
  ]);
  const count = integer('monomers', options.monomers, 1, MOST_MONOMERS);
  const dimension = within('fractalDimension', options.fractalDimension ?? 1.8, 1, 3);
  const prefactor = within('prefactor', options.prefactor ?? 1.3, 0.01, 100);
  const monomerRadius = optionalLength('monomerRadius', options.monomerRadius);
  const radius = optionalLength('radius', options.radius);
  if (monomerRadius && radius)
    throw new InputError('Give monomerRadius or radius, not both: one fixes the other.');
  const seed = options.seed ?? 1;
  const builder = new Builder(seededRandom(seed), dimension, prefactor);
  const centres = builder.build(count);
  // One monomer, or two, can be arranged in one way only.
  if (count > 2) builder.check(count, inertia(centres), 0.02);
  const spheres = cluster({
    centres,
    radii: 1,
    radius: radius ?? (monomerRadius ?? 1) * Math.cbrt(count),
    description: `fractal aggregate (N ${count}, Df ${brief(dimension)}, k0 ${brief(prefactor)}, seed ${seed})`,
  });
  return { ...spheres, fractalDimension: dimension };
}
