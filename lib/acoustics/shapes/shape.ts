import { finite } from '../../checks';
import { InputError } from '../../errors';
import { checkPoint, type Dimension, minus, plus, type Point } from '../point';
import type { Symmetry } from '../symmetry';

/** Points on a closed boundary belong to the shape, whichever way they were rounded. */
export const ROUNDING = 8 * Number.EPSILON;

/**
 * A region of the plane or of space. Subclasses describe it relative to its origin, so that moving it
 * changes nothing else.
 */
export abstract class Shape {
  abstract readonly name: string;

  protected constructor(readonly origin: Point) {}

  get dimension(): Dimension {
    return this.origin.length as Dimension;
  }

  /** The area in two dimensions. */
  abstract get volume(): number;

  /** The radius of the smallest circle or sphere about the origin that covers the shape. */
  abstract get outerRadius(): number;

  get symmetries(): Symmetry[] {
    return [];
  }

  /** Whether the point lies in the shape. */
  contains(point: Point): boolean {
    return this.includes(minus(checkPoint('point', point, this.dimension), this.origin));
  }

  /** A point of the boundary for `t` from 0 to 1; a surface in three dimensions also takes `s`. */
  boundary(t: number, s = 0): Point {
    for (const value of [t, s]) {
      if (finite('A boundary coordinate', value) < 0 || value > 1) {
        throw new InputError(`Boundary coordinates run from 0 to 1, got ${value}.`);
      }
    }
    return plus(this.origin, this.boundaryOffset(t, s));
  }

  /** @internal The function `movedTo` does this for particles too. */
  movedTo(origin: Point): this {
    const copy: this = Object.create(Object.getPrototypeOf(this));
    return Object.assign(copy, this, { origin: checkPoint('origin', origin, this.dimension) });
  }

  /** A copy moved by `shift`. */
  translated(shift: Point): this {
    return this.movedTo(plus(this.origin, checkPoint('shift', shift, this.dimension)));
  }

  /** A copy with `amount` added to the radius, each side or the width; a halfspace advances by it. */
  grown(amount: number): Shape {
    throw new InputError(`A ${this.name} has no radius, sides or width to add ${amount} to.`);
  }

  /** @internal Whether the point at this offset from the origin is inside. */
  abstract includes(offset: Point): boolean;

  /** @internal Whether the ball about this offset from the origin is inside; touching counts. */
  abstract holdsBall(offset: Point, radius: number): boolean;

  /** @internal How far the shape reaches from its origin along a unit vector. */
  abstract reach(direction: Point): number;

  /** @internal */
  protected boundaryOffset(t: number, s: number): Point {
    throw new InputError(`A ${this.name} has no finite boundary to place (${t}, ${s}) on.`);
  }
}

/** The point a share `t` of the way round a closed chain of vertices, each side taking an equal share. */
export function alongSides(vertices: readonly Point[], t: number): Point {
  const side = Math.min(Math.floor(t * vertices.length), vertices.length - 1);
  const [from, to] = [vertices[side], vertices[(side + 1) % vertices.length]];
  return from.map((value, i) => value + (to[i] - value) * (t * vertices.length - side));
}
