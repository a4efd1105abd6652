import { finite, integer, knownOptions, show } from '../../checks';
import { InputError } from '../../errors';
import { requireMemory } from '../../kernels/memory';
import {
  alike,
  axisPoint,
  checkList,
  inner,
  minus,
  norm,
  plus,
  type Point,
  sameDimension,
  times,
  zeroPoint,
} from '../point';
import { Box, boxAround } from './box';
import { Polygon } from './polygon';
import { ROUNDING, Shape } from './shape';
import { Sphere } from './sphere';
import { EmptyShape, Slab } from './unbounded';

/** A shape, or something that has one, such as a particle. */
export type Shaped = Shape | { readonly shape: Shape };

/** Curved shapes other than spheres are compared by this many points per boundary coordinate. */
const OUTLINE_POINTS = 256;
const BYTES_PER_POINT = 120;

export function shapeOf(thing: Shaped, name = 'The shape'): Shape {
  const shape = thing instanceof Shape ? thing : thing?.shape;
  if (shape instanceof Shape) return shape;
  throw new InputError(`${name} must be a shape such as circle({ radius: 1 }), got ${show(thing)}.`);
}

/** The tightest rectangle or box that covers one shape or particle, or a list of them. */
export function boundingBox(things: Shaped | readonly Shaped[]): Box {
  const shapes = checkList('The shapes', [things].flat()).map((thing) => shapeOf(thing));
  const corners = shapes.flatMap((shape) => {
    if (shape instanceof Slab)
      throw new InputError(`A ${shape.name} is endless. Give a bounded shape, such as a box.`);
    const { origin, dimension } = shape;
    const corner = (sign: number): Point =>
      origin.map((value, axis) => value + sign * shape.reach(times(axisPoint(dimension, axis), sign)));
    return shape instanceof EmptyShape ? [] : [corner(-1), corner(1)];
  });
  return boxAround(corners.length ? corners : [shapes[0].origin]);
}

/**
 * Points at t = 0, 1/count, … of the boundary; `count` by `count` of them in three dimensions. With
 * `stretch`, each moves away from the origin by that share of its distance.
 */
export function boundaryPoints(thing: Shaped, count = 4, stretch = 0): Point[] {
  const shape = shapeOf(thing);
  const total = integer('count', count, 1) ** (shape.dimension - 1);
  requireMemory(total * BYTES_PER_POINT, `A boundary of ${total} points`, 'Lower the count.');
  return Array.from({ length: total }, (_, i) => {
    const point = shape.boundary((i % count) / count, Math.floor(i / count) / count);
    return plus(point, times(minus(point, shape.origin), finite('stretch', stretch)));
  });
}

function outline(shape: Shape): Point[] {
  if (shape instanceof Polygon) return shape.vertices;
  if (shape instanceof Box) return shape.dimension === 2 ? boundaryPoints(shape) : shape.corners;
  return boundaryPoints(shape, OUTLINE_POINTS, -4 * ROUNDING);
}

/** Whether `part` lies wholly in `whole`. Their boundaries may touch. */
export function isSubset(part: Shaped, whole: Shaped): boolean {
  const [small, large] = [shapeOf(part), shapeOf(whole)];
  sameDimension('The second shape', large.dimension, small.dimension);
  if (small instanceof EmptyShape || alike(small, large)) return true;
  const offset = minus(small.origin, large.origin);
  if (small instanceof Sphere) return large.holdsBall(offset, small.radius);
  if (large instanceof Slab) {
    const slack = ROUNDING * (norm(small.origin) + norm(large.origin));
    return [large.normal, times(large.normal, -1)].every(
      (direction) => inner(offset, direction) + small.reach(direction) <= large.reach(direction) + slack,
    );
  }
  if (small instanceof Slab) return false;
  const offsets = outline(small).map((point) => minus(point, large.origin));
  // Every other shape is convex.
  return large instanceof Polygon ? large.holdsChain(offsets) : offsets.every((at) => large.holdsBall(at, 0));
}

/** A copy of a shape or particle with its origin at `origin`. */
export function movedTo<T extends Shaped>(thing: T, origin: Point): T {
  const shape = shapeOf(thing).movedTo(origin);
  return (thing instanceof Shape ? shape : { ...thing, shape }) as T;
}

/** Whether two shapes, or two particles, are the same but for their origins. */
export function isCongruent(a: Shaped, b: Shaped): boolean {
  const [first, second] = [a, b].map((thing) => movedTo(thing, zeroPoint(shapeOf(thing).dimension)));
  return alike(first, second);
}

/** How a region is covered with a grid. */
export interface GridOptions {
  /** Steps along each side, or along the first and the second. Default 20. */
  readonly resolution?: number | readonly [number, number];
  /** A shape whose points are left out. */
  readonly exclude?: Shaped;
  /** In three dimensions the grid is a slice in x and z at this y. Default: through the region's origin. */
  readonly y?: number;
}

export const GRID_OPTIONS = ['resolution', 'exclude', 'y'];

/** Nodes over the bounding box of a region. */
export interface Grid {
  /** Row after row, with x changing fastest. */
  readonly points: Point[];
  readonly columns: number;
  readonly rows: number;
  /** The indices of the nodes in the region. */
  readonly inside: number[];
}

/** A grid over the bounding box of `region`, and which of its nodes lie in the region. */
export function gridIn(region: Shaped, options: GridOptions = {}): Grid {
  knownOptions('gridIn', options, GRID_OPTIONS);
  const shape = shapeOf(region, 'region');
  const exclude = options.exclude && shapeOf(options.exclude, 'exclude');
  const { resolution = 20 } = options;
  const [columns, rows] = [0, 1].map(
    (i) => integer('resolution', Array.isArray(resolution) ? resolution[i] : resolution, 1) + 1,
  );
  requireMemory(columns * rows * BYTES_PER_POINT, `A grid of ${columns} by ${rows}`, 'Lower the resolution.');
  if (shape.dimension === 2 && options.y !== undefined)
    throw new InputError('y places a slice, so it is for 3D only.');
  const slice = shape.dimension === 3 ? [finite('y', options.y ?? shape.origin[1])] : [];
  const { origin, sides } = boundingBox(shape);
  const node = (axis: number, step: number, count: number): number =>
    origin[axis] + sides[axis] * (step / (count - 1) - 0.5);
  const points = Array.from({ length: columns * rows }, (_, i) => [
    node(0, i % columns, columns),
    ...slice,
    node(shape.dimension - 1, Math.floor(i / columns), rows),
  ]);
  const inside = [...points.keys()].filter((i) => shape.contains(points[i]) && !exclude?.contains(points[i]));
  return { points, columns, rows, inside };
}
