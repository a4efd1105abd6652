import { finite, knownOptions } from '../../checks';
import { InputError } from '../../errors';
import { checkList, checkPoint, inner, minus, norm, plus, type Point, times, zeroPoint } from '../point';
import { alongSides, ROUNDING, Shape } from './shape';

/** A rectangle or a box, with its sides along the axes. */
export class Box extends Shape {
  readonly name: string;

  /** @internal */
  constructor(
    origin: Point,
    /** The length of each side. */
    readonly sides: Point,
  ) {
    super(origin);
    this.name = origin.length === 2 ? 'rectangle' : 'box';
    if (sides.some((side) => side < 0))
      throw new InputError(`sides must not be negative, got ${sides.join(', ')}.`);
  }

  get volume(): number {
    return this.sides.reduce((product, side) => product * side);
  }

  get outerRadius(): number {
    return norm(this.sides) / 2;
  }

  /** The corner with the lowest coordinates. */
  get low(): Point {
    return minus(this.origin, times(this.sides, 0.5));
  }

  /** The corner with the highest coordinates. */
  get high(): Point {
    return plus(this.origin, times(this.sides, 0.5));
  }

  /** Low before high on each axis, the last axis changing fastest. */
  get corners(): Point[] {
    const { low, high, dimension } = this;
    return Array.from({ length: 2 ** dimension }, (_, bits) =>
      low.map((value, axis) => ((bits >> (dimension - 1 - axis)) & 1 ? high[axis] : value)),
    );
  }

  override grown(amount: number): Box {
    return new Box(
      this.origin,
      this.sides.map((side) => side + finite('amount', amount)),
    );
  }

  /** @internal */
  includes(offset: Point): boolean {
    return this.holdsBall(offset, 0);
  }

  /** @internal */
  holdsBall(offset: Point, radius: number): boolean {
    return this.sides.every(
      (side, i) => Math.abs(offset[i]) + radius <= side / 2 + ROUNDING * (side + Math.abs(this.origin[i])),
    );
  }

  /** @internal */
  reach(direction: Point): number {
    return inner(this.sides, direction.map(Math.abs)) / 2;
  }

  /** @internal */
  protected override boundaryOffset(t: number, s: number): Point {
    const [x, y, z] = times(this.sides, 0.5);
    const ring = (share: number): Point =>
      alongSides(
        [
          [-x, -y],
          [x, -y],
          [x, y],
          [-x, y],
        ],
        share,
      );
    if (this.dimension === 2) return ring(t);
    // As on a sphere, t runs from the top to the bottom and s runs round: a third each for lid, walls and floor.
    return [...times(ring(s), Math.min(1, 3 * t, 3 - 3 * t)), z * Math.max(-1, Math.min(1, 3 - 6 * t))];
  }
}

/** A rectangle or box about `origin`. A rectangle's boundary runs anticlockwise from its low corner. */
export function box(options: { readonly origin?: Point; readonly sides: Point }): Box {
  knownOptions('box', options, ['origin', 'sides']);
  const sides = checkPoint('sides', options.sides);
  return new Box(checkPoint('origin', options.origin ?? zeroPoint(sides.length), sides.length), sides);
}

/** The tightest rectangle or box that covers the points, such as two opposite corners. */
export function boxAround(points: readonly Point[]): Box {
  const checked = checkList('points', points).map((point) => checkPoint('A point', point, points[0]?.length));
  const [low, high] = [Math.min, Math.max].map((pick) =>
    checked.reduce((best, point) => best.map((value, i) => pick(value, point[i]))),
  );
  return new Box(times(plus(low, high), 0.5), minus(high, low));
}
