import { abs, entry } from '../../math/complex';
import { distance } from '../point';
import { degreeOf } from '../waves';
import type { Scene } from './scene';
import type { Solution } from './system';

const SLOWEST_DECAY = 0.97;
/** The error of one particle also reaches the others. */
const MARGIN = 2;

/**
 * The factor by which each particle's series shrinks per degree in the end: its radius over the distance to
 * the nearest singularity. Two balls mirror each other's sources ever closer to a point inside each.
 */
export function limitingDecays({ particles, source }: Scene): number[] {
  const balls = [
    ...particles.map(({ shape }) => ({ origin: shape.origin, radius: shape.outerRadius })),
    ...source.singularities.map((origin) => ({ origin, radius: 0 })),
  ];
  return balls.slice(0, particles.length).map(({ origin, radius }, j) =>
    balls.reduce((slowest, other, l) => {
      if (l === j) return slowest;
      const d = distance(origin, other.origin);
      const middle = (d * d + radius * radius - other.radius * other.radius) / (2 * d);
      return Math.max(slowest, radius / (middle + Math.sqrt(Math.max(0, middle * middle - radius * radius))));
    }, 0),
  );
}

/**
 * What a series of these sizes leaves out, relative to its largest term. A steep start may hide a slow tail,
 * so it is not taken to decay faster than `limit`.
 */
function remainder(sizes: number[], limit: number): number {
  const largest = sizes.reduce((a, b) => Math.max(a, b));
  const [last, second = largest, third, fourth] = sizes.slice(-4).reverse();
  // Symmetry may silence every other degree, so degrees are taken in pairs.
  const end = Math.max(last, second);
  if (end === 0) return 0;
  const seen = sizes.length < 4 ? Math.sqrt(end / largest) : Math.sqrt(end / Math.max(third, fourth));
  const decay = Math.min(SLOWEST_DECAY, Math.max(seen, limit));
  return Math.min(1, (MARGIN * (Math.max(last, second * decay) / largest) * decay) / (1 - decay));
}

/** The relative error on each particle's surface, where it is largest. */
export function surfaceErrors(
  { scene: { dimension }, blocks, exciting, scattered }: Solution,
  decays: readonly number[],
): number[] {
  return blocks.map(({ response: { order, penetrable }, regularSizes, outgoingSizes }, j) => {
    const errorOf = (modes: Float64Array, sizes: Float64Array): number => {
      const squares = new Array<number>(order + 1).fill(0);
      sizes.forEach(
        (size, n) => (squares[degreeOf(dimension, order, n)] += (size * abs(entry(modes, n))) ** 2),
      );
      return remainder(
        squares.map((square, l) => Math.sqrt(square * (dimension === 3 ? 2 * l + 1 : 2))),
        decays[j],
      );
    };
    return Math.max(
      errorOf(scattered[j], outgoingSizes),
      penetrable ? errorOf(exciting[j], regularSizes) : 0,
    );
  });
}
