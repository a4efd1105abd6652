import { finite, knownOptions, positive } from '../../checks';
import {
  checkDimension,
  checkDirection,
  checkPoint,
  type Dimension,
  distance,
  inner,
  type Point,
  times,
  zeroPoint,
} from '../point';
import { ALL_SYMMETRIES, flatSymmetries, type Symmetry } from '../symmetry';
import { ROUNDING, Shape } from './shape';

const parallel = (a: Point, b: Point): boolean => distance(a, b) <= ROUNDING;

/** A shape that is endless in every direction across its normal. */
export abstract class Slab extends Shape {
  /** @internal */
  constructor(
    origin: Point,
    /** A unit vector. */
    readonly normal: Point,
  ) {
    super(origin);
  }

  get volume(): number {
    return Infinity;
  }

  get outerRadius(): number {
    return Infinity;
  }

  override get symmetries(): Symmetry[] {
    return flatSymmetries(this.normal);
  }
}

/** Everything behind a plane; the normal points out. */
export class Halfspace extends Slab {
  readonly name = 'halfspace';

  override grown(amount: number): Halfspace {
    return this.translated(times(this.normal, finite('amount', amount)));
  }

  /** @internal */
  includes(offset: Point): boolean {
    return inner(offset, this.normal) < 0;
  }

  /** @internal */
  holdsBall(offset: Point, radius: number): boolean {
    return inner(offset, this.normal) + radius <= 0;
  }

  /** @internal */
  reach(direction: Point): number {
    return parallel(direction, this.normal) ? 0 : Infinity;
  }
}

/** Everything between two parallel planes. */
export class Plate extends Slab {
  readonly name = 'plate';
  readonly width: number;

  /** @internal */
  constructor(origin: Point, normal: Point, width: number) {
    super(origin, normal);
    this.width = positive('width', width);
  }

  override grown(amount: number): Plate {
    return new Plate(this.origin, this.normal, this.width + finite('amount', amount));
  }

  /** @internal */
  includes(offset: Point): boolean {
    return Math.abs(inner(offset, this.normal)) < this.width / 2;
  }

  /** @internal */
  holdsBall(offset: Point, radius: number): boolean {
    return Math.abs(inner(offset, this.normal)) + radius <= this.width / 2;
  }

  /** @internal */
  reach(direction: Point): number {
    return parallel(direction, this.normal) || parallel(direction, times(this.normal, -1))
      ? this.width / 2
      : Infinity;
  }
}

export class EmptyShape extends Shape {
  readonly name = 'empty shape';

  constructor(dimension: Dimension) {
    super(zeroPoint(dimension));
  }

  get volume(): number {
    return 0;
  }

  get outerRadius(): number {
    return 0;
  }

  override get symmetries(): Symmetry[] {
    return [...ALL_SYMMETRIES];
  }

  override grown(): Shape {
    return this;
  }

  includes(): boolean {
    return false;
  }

  holdsBall(): boolean {
    return false;
  }

  reach(): number {
    return -Infinity;
  }
}

function placement(options: { readonly normal: Point; readonly origin?: Point }): [Point, Point] {
  const normal = checkDirection('normal', options.normal);
  return [checkPoint('origin', options.origin ?? zeroPoint(normal.length), normal.length), normal];
}

/** The points x with (x − origin)·normal < 0. */
export function halfspace(options: { readonly normal: Point; readonly origin?: Point }): Halfspace {
  knownOptions('halfspace', options, ['normal', 'origin']);
  return new Halfspace(...placement(options));
}

/** The points within half of `width` of the plane through `origin`. */
export function plate(options: {
  readonly normal: Point;
  readonly width: number;
  readonly origin?: Point;
}): Plate {
  knownOptions('plate', options, ['normal', 'width', 'origin']);
  return new Plate(...placement(options), options.width);
}

/** The shape with no points. */
export function emptyShape(dimension: Dimension): Shape {
  return new EmptyShape(checkDimension(dimension));
}
