import { checkList, checkPoint, distance, inner, minus, norm, plus, type Point, times } from '../point';
import { boxAround } from './box';
import { alongSides, ROUNDING, Shape } from './shape';

type Side = readonly [Point, Point];

const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];

const sidesOf = (vertices: readonly Point[]): Side[] =>
  vertices.map((vertex, i) => [vertex, vertices[(i + 1) % vertices.length]]);

/** The x at which a side passes height y, if it does; its upper end is left to the next side. */
const crossing = ([a, b]: Side, y: number): number[] =>
  a[1] > y === b[1] > y ? [] : [a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])];

/** The share of the way along `side` at which it meets `other`, if it does. */
function meeting([a, b]: Side, [c, d]: Side): number[] {
  const turn = cross(minus(b, a), minus(d, c));
  const [along, across] = [minus(d, c), minus(b, a)].map((run) => cross(minus(c, a), run) / turn);
  return along >= 0 && along <= 1 && across >= 0 && across <= 1 ? [along] : [];
}

const pointOn = ([a, b]: Side, share: number): Point => plus(a, times(minus(b, a), share));

function distanceTo(side: Side, point: Point): number {
  const run = minus(side[1], side[0]);
  const share = inner(minus(point, side[0]), run) / inner(run, run) || 0;
  return distance(point, pointOn(side, Math.max(0, Math.min(1, share))));
}

/** The midpoints and lengths of the stretches between sorted marks. */
function stretches(marks: number[]): { middle: number; length: number }[] {
  const sorted = marks.toSorted((a, b) => a - b);
  return sorted.slice(1).map((mark, i) => ({ middle: (mark + sorted[i]) / 2, length: mark - sorted[i] }));
}

/** A polygon, filled by the even-odd rule. Its origin is the centre of its bounding box. */
export class Polygon extends Shape {
  readonly name = 'polygon';
  private readonly offsets: readonly Point[];

  /** @internal */
  constructor(vertices: readonly Point[]) {
    super(boxAround(vertices).origin);
    this.offsets = vertices.map((vertex) => minus(vertex, this.origin));
  }

  get vertices(): Point[] {
    return this.offsets.map((offset) => plus(offset, this.origin));
  }

  /** Summed over strips in which no sides meet, since the shoelace formula fails where sides cross. */
  get volume(): number {
    const sides = sidesOf(this.offsets);
    const meetings = sides.flatMap((side, i) =>
      sides.slice(0, i).flatMap((other) => meeting(side, other).map((share) => pointOn(side, share)[1])),
    );
    return stretches([...this.offsets.map(([, y]) => y), ...meetings]).reduce((area, { middle, length }) => {
      const spans = stretches(sides.flatMap((side) => crossing(side, middle)));
      return area + length * spans.reduce((width, span, i) => (i % 2 ? width : width + span.length), 0);
    }, 0);
  }

  get outerRadius(): number {
    return this.offsets.reduce((most, offset) => Math.max(most, norm(offset)), 0);
  }

  /** @internal */
  includes([x, y]: Point): boolean {
    return (
      sidesOf(this.offsets)
        .flatMap((side) => crossing(side, y))
        .filter((at) => at > x).length %
        2 ===
      1
    );
  }

  /** @internal */
  holdsBall(offset: Point, radius: number): boolean {
    const slack = ROUNDING * (this.outerRadius + norm(this.origin));
    const clearance = sidesOf(this.offsets).reduce(
      (least, side) => Math.min(least, distanceTo(side, offset)),
      Infinity,
    );
    return (this.includes(offset) ? clearance : -clearance) >= radius - slack;
  }

  /** @internal Whether a closed chain of offsets stays inside all the way, and not just at its vertices. */
  holdsChain(chain: readonly Point[]): boolean {
    return sidesOf(chain).every((side) => {
      const marks = [0, 1, ...sidesOf(this.offsets).flatMap((own) => meeting(side, own))];
      return stretches(marks).every(({ middle }) => this.holdsBall(pointOn(side, middle), 0));
    });
  }

  /** @internal */
  reach(direction: Point): number {
    return this.offsets.reduce((most, offset) => Math.max(most, inner(offset, direction)), -Infinity);
  }

  /** @internal */
  protected override boundaryOffset(t: number): Point {
    return alongSides(this.offsets, t);
  }
}

/** A polygon in two dimensions. Each side takes an equal share of the boundary coordinate. */
export function polygon(vertices: readonly Point[]): Polygon {
  return new Polygon(checkList('vertices', vertices, 3).map((vertex) => checkPoint('A vertex', vertex, 2)));
}
