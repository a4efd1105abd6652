import { finite, knownOptions, positive } from '../../checks';
import { checkPoint, norm, type Point, times, zeroPoint } from '../point';
import { roundSymmetries, type Symmetry } from '../symmetry';
import { ROUNDING, Shape } from './shape';

/** A circle in two dimensions, a sphere in three. */
export class Sphere extends Shape {
  readonly name: string;
  readonly radius: number;

  /** @internal */
  constructor(origin: Point, radius: number) {
    super(origin);
    this.name = origin.length === 2 ? 'circle' : 'sphere';
    this.radius = positive('radius', radius);
  }

  get volume(): number {
    return (this.dimension === 2 ? Math.PI : (4 * Math.PI) / 3) * this.radius ** this.dimension;
  }

  get outerRadius(): number {
    return this.radius;
  }

  override get symmetries(): Symmetry[] {
    return roundSymmetries(this.origin);
  }

  override grown(amount: number): Sphere {
    return new Sphere(this.origin, this.radius + finite('amount', amount));
  }

  /** @internal */
  includes(offset: Point): boolean {
    return this.holdsBall(offset, 0);
  }

  /** @internal */
  holdsBall(offset: Point, radius: number): boolean {
    return norm(offset) + radius <= this.radius + ROUNDING * (this.radius + norm(this.origin));
  }

  /** @internal */
  reach(): number {
    return this.radius;
  }

  /** @internal */
  protected override boundaryOffset(t: number, s: number): Point {
    const turn = (share: number): Point => [Math.cos(2 * Math.PI * share), Math.sin(2 * Math.PI * share)];
    if (this.dimension === 2) return times(turn(t), this.radius);
    return times([...times(turn(s), Math.sin(Math.PI * t)), Math.cos(Math.PI * t)], this.radius);
  }
}

/** A radius, and a centre that defaults to the origin of coordinates. */
export interface RoundOptions {
  readonly origin?: Point;
  readonly radius: number;
}

function round(dimension: number, options: RoundOptions): Sphere {
  knownOptions('A circle or sphere', options, ['origin', 'radius']);
  return new Sphere(checkPoint('origin', options.origin ?? zeroPoint(dimension), dimension), options.radius);
}

/** A disc. Its boundary is at the angle 2πt. */
export function circle(options: RoundOptions): Sphere {
  return round(2, options);
}

/** A ball. Its boundary is at θ = πt and φ = 2πs. */
export function sphere(options: RoundOptions): Sphere {
  return round(3, options);
}
