import { distance, norm, type Point } from '../point';
import { ROUNDING } from '../shapes/shape';
import { checkParticles, type Particle } from './particle';

interface Ball {
  readonly centre: Point;
  readonly radius: number;
  readonly index: number;
}

/** Balls sorted into cells, so that finding those that overlap another does not visit them all. */
export class BallGrid {
  private readonly cells = new Map<number, Ball[]>();
  private count = 0;

  /** No ball may be larger than `largestRadius`. */
  constructor(private readonly largestRadius: number) {}

  add(centre: Point, radius: number): void {
    const key = this.keyOf(centre, 0, 0, 0);
    const cell = this.cells.get(key) ?? [];
    cell.push({ centre, radius, index: this.count++ });
    this.cells.set(key, cell);
  }

  /** The indices, in order of addition, of the balls that overlap this one. Touching is no overlap. */
  overlapping(centre: Point, radius: number): number[] {
    const found = new Set<number>();
    const slack = ROUNDING * (norm(centre) + this.largestRadius);
    for (let i = 0; i < 3 ** centre.length; i++) {
      const key = this.keyOf(centre, (i % 3) - 1, (Math.floor(i / 3) % 3) - 1, Math.floor(i / 9) - 1);
      for (const ball of this.cells.get(key) ?? []) {
        if (distance(centre, ball.centre) < radius + ball.radius - slack) found.add(ball.index);
      }
    }
    return [...found].sort((a, b) => a - b);
  }

  /** Distant cells may share a key, which costs time but loses nothing. */
  private keyOf(point: Point, dx: number, dy: number, dz: number): number {
    const cell = (axis: number): number => Math.floor(point[axis] / (2 * this.largestRadius));
    const depth = point.length === 3 ? cell(2) + dz : 0;
    return (
      (Math.imul(cell(0) + dx, 73856093) ^ Math.imul(cell(1) + dy, 19349663) ^ Math.imul(depth, 83492791)) >>
      1
    );
  }
}

export const largestRadius = (particles: readonly Particle[]): number =>
  particles.reduce((most, { shape }) => Math.max(most, shape.outerRadius), 0);

export function* overlaps(particles: readonly Particle[]): Generator<[number, number]> {
  const grid = new BallGrid(largestRadius(particles));
  for (const [i, { shape }] of particles.entries()) {
    for (const earlier of grid.overlapping(shape.origin, shape.outerRadius)) yield [earlier, i];
    grid.add(shape.origin, shape.outerRadius);
  }
}

/** The pairs of indices of particles whose outer circles or spheres overlap. */
export function overlappingPairs(particles: readonly Particle[]): [number, number][] {
  return [...overlaps(checkParticles(particles))];
}
