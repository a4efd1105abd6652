import { finite, knownOptions, positive } from '../../checks';
import { InputError } from '../../errors';
import { checkPoint, norm, type Point } from '../point';
import { Shape } from './shape';

/* Both shapes lie beyond a wall of constant x. Their origin is on it, level with the listener. */

const toListener = (offset: Point, depth: number): number => norm(offset.with(0, offset[0] - depth));

/** A paraboloid cut off by the wall. */
class PlaneWaveReach extends Shape {
  readonly name = 'plane-wave time of flight';

  constructor(
    origin: Point,
    private readonly depth: number,
    private readonly path: number,
  ) {
    super(origin);
  }

  private get tip(): number {
    return (this.path + this.depth) / 2;
  }

  /** The radius of the base. */
  private get rim(): number {
    return Math.sqrt(this.path ** 2 - this.depth ** 2);
  }

  get volume(): number {
    return this.tip * (this.dimension === 2 ? (4 / 3) * this.rim : (Math.PI / 2) * this.rim ** 2);
  }

  get outerRadius(): number {
    return Math.max(this.tip, this.rim);
  }

  includes(offset: Point): boolean {
    return offset[0] > 0 && offset[0] + toListener(offset, this.depth) < this.path;
  }

  holdsBall(offset: Point, radius: number): boolean {
    return offset[0] >= radius && offset[0] + toListener(offset, this.depth) + 2 * radius <= this.path;
  }

  reach([forward, ...rest]: Point): number {
    const sideways = norm(rest);
    const share = forward > 0 ? Math.min(1, (sideways * this.rim) / (2 * forward * this.tip)) : 1;
    return forward * this.tip * (1 - share ** 2) + sideways * this.rim * share;
  }

  protected override boundaryOffset(t: number, s: number): Point {
    const share = this.dimension === 2 ? Math.min(4 * t - 1, 3 - 4 * t) : Math.min(2 * t, 2 - 2 * t);
    const [x, across] = [t < 0.5 ? this.tip * (1 - share ** 2) : 0, this.rim * share];
    if (this.dimension === 2) return [x, across];
    return [x, across * Math.cos(2 * Math.PI * s), across * Math.sin(2 * Math.PI * s)];
  }
}

/** A disc cut off by the wall. */
class PointWaveReach extends Shape {
  readonly name = 'point-wave time of flight';

  constructor(
    origin: Point,
    private readonly depth: number,
    private readonly radius: number,
  ) {
    super(origin);
  }

  /** Half the angle of the arc. */
  private get opening(): number {
    return Math.acos(Math.max(-1, -this.depth / this.radius));
  }

  private get halfChord(): number {
    return this.radius * Math.sin(this.opening);
  }

  get volume(): number {
    return (this.radius ** 2 * (2 * this.opening - Math.sin(2 * this.opening))) / 2;
  }

  get outerRadius(): number {
    return Math.max(this.depth + this.radius, this.halfChord);
  }

  includes(offset: Point): boolean {
    return offset[0] > 0 && toListener(offset, this.depth) < this.radius;
  }

  holdsBall(offset: Point, radius: number): boolean {
    return offset[0] >= radius && toListener(offset, this.depth) + 2 * radius <= this.radius;
  }

  reach([x, y]: Point): number {
    return this.depth + this.radius * x >= 0 ? this.depth * x + this.radius : this.halfChord * Math.abs(y);
  }

  protected override boundaryOffset(t: number): Point {
    if (t > 0.5) return [Math.max(0, this.depth - this.radius), this.halfChord * (3 - 4 * t)];
    const angle = this.opening * (4 * t - 1);
    return [this.depth + this.radius * Math.cos(angle), this.radius * Math.sin(angle)];
  }
}

/**
 * The points beyond x = `wall` (default 0) by way of which a plane wave, leaving the wall along +x, reaches
 * `listener` within a path of `distance`.
 */
export function planeWaveTimeOfFlight(options: {
  readonly listener: Point;
  readonly distance: number;
  readonly wall?: number;
}): Shape {
  knownOptions('planeWaveTimeOfFlight', options, ['listener', 'distance', 'wall']);
  const listener = checkPoint('listener', options.listener);
  const wall = finite('wall', options.wall ?? 0);
  const depth = listener[0] - wall;
  if (positive('distance', options.distance) <= Math.abs(depth)) {
    throw new InputError(`distance must exceed the listener's distance from the wall, ${Math.abs(depth)}.`);
  }
  return new PlaneWaveReach(listener.with(0, wall), depth, options.distance);
}

/** The points with x > 0 that lie within `distance` of `listener`, in two dimensions. */
export function pointWaveTimeOfFlight(options: {
  readonly listener: Point;
  readonly distance: number;
}): Shape {
  knownOptions('pointWaveTimeOfFlight', options, ['listener', 'distance']);
  const [x, y] = checkPoint('listener', options.listener, 2);
  if (positive('distance', options.distance) <= -x) {
    throw new InputError(`distance must exceed the listener's distance from x = 0, ${-x}.`);
  }
  return new PointWaveReach([0, y], x, options.distance);
}
