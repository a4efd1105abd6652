import type { Particle } from '../acoustics/particles/particle';
import { distance, type Point } from '../acoustics/point';
import { Box } from '../acoustics/shapes/box';
import { boundaryPoints, type Shaped, shapeOf } from '../acoustics/shapes/operations';
import { Polygon } from '../acoustics/shapes/polygon';
import { Sphere } from '../acoustics/shapes/sphere';
import { EmptyShape, Plate, Slab } from '../acoustics/shapes/unbounded';
import { radians } from '../math/rotation';

/** A chain of points in the plane of the picture: x and y in 2D, x and z in 3D. */
type Path = Point[];

const STEPS = 48;

export const flattened = (point: Point): Point => [point[0], point[point.length - 1]];

const closed = (points: readonly Point[]): Path => [...points, points[0]];

const arc = ([x, y]: Point, radius: number, from = 0, to = 2 * Math.PI): Path =>
  Array.from({ length: STEPS + 1 }, (_, i) => from + ((to - from) * i) / STEPS).map((angle) => [
    x + radius * Math.cos(angle),
    y + radius * Math.sin(angle),
  ]);

/** The faces of an endless shape, drawn for `length` either way from its origin. */
function faces(slab: Slab, length: number): Path[] {
  const [[x, y], [nx, ny]] = [flattened(slab.origin), flattened(slab.normal)];
  const squared = nx * nx + ny * ny;
  if (squared === 0) return [];
  const offsets = slab instanceof Plate ? [-slab.width / 2, slab.width / 2] : [0];
  return offsets.map((offset) =>
    [-length, length].map((run) => [
      x + (nx * offset - ny * run) / squared,
      y + (ny * offset + nx * run) / squared,
    ]),
  );
}

/** The outline of a shape or particle. In 3D it is cut at `slice`, or else through its own origin. */
export function outlineOf(thing: Shaped, length: number, slice?: number): Path[] {
  const shape = shapeOf(thing);
  const { kind } = thing as Partial<Particle>;
  const particle = kind && (thing as Particle);
  const centre = flattened(shape.origin);
  const depth = shape.dimension === 3 ? Math.abs((slice ?? shape.origin[1]) - shape.origin[1]) : 0;
  if (particle?.kind === 'resonator' && !particle.isotropic) {
    const [gap, half] = [radians(particle.orientation), Math.asin(particle.aperture / particle.shape.radius)];
    const [outer, inner] = [particle.shape.radius, particle.innerRadius].map((radius) =>
      arc(centre, radius, gap + half, gap + 2 * Math.PI - half),
    );
    return [closed([...outer, ...inner.reverse()])];
  }
  if (shape instanceof Sphere) {
    const layers = particle?.kind === 'round' ? particle.layers : [shape];
    return layers
      .filter(({ radius }) => radius > depth)
      .map(({ radius }) => arc(centre, Math.sqrt(radius ** 2 - depth ** 2)));
  }
  if (shape instanceof Slab) return faces(shape, length);
  if (shape instanceof EmptyShape) return [];
  if (shape instanceof Polygon) return [closed(shape.vertices)];
  if (shape instanceof Box)
    return depth > shape.sides[1] / 2
      ? []
      : [closed(boundaryPoints(new Box(centre, flattened(shape.sides))))];
  if (shape.dimension === 2) return [closed(boundaryPoints(shape, 4 * STEPS))];
  // What is left is round about the x axis.
  return [0.25, 0.75].map((s) =>
    Array.from({ length: STEPS + 1 }, (_, i) => flattened(shape.boundary(i / STEPS, s))),
  );
}

/** Whether a path is closed and the point lies within it. */
export function encloses(path: Path, [x, y]: Point): boolean {
  const [first, last] = [path[0], path[path.length - 1]];
  if (distance(first, last) > 1e-6 * distance(first, path[1])) return false;
  const crossings = path.slice(1).filter(([toX, toY], i) => {
    const [fromX, fromY] = path[i];
    return fromY > y !== toY > y && x < fromX + ((y - fromY) * (toX - fromX)) / (toY - fromY);
  });
  return crossings.length % 2 === 1;
}
