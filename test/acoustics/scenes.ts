import {
  box,
  capsule,
  circle,
  type Dimension,
  medium,
  particle,
  type Particle,
  randomParticles,
  sphere,
  type SubstanceInput,
} from '../../lib/acoustics';
import { abs, type Complex, sub } from '../../lib/math/complex';
import { seededRandom } from '../../lib/math/random';

export const unitMedium = (dimension: Dimension) => medium({ dimension, density: 1, speed: 1 });

export const round = (origin: readonly number[], radius: number, substance: SubstanceInput) =>
  particle((origin.length === 2 ? circle : sphere)({ origin, radius }), substance);

/** A fluid particle, a hard one and a capsule with a soft core, of random sizes, places and media. */
export function randomScene(dimension: Dimension, seed: number, loss = 0): Particle[] {
  const random = seededRandom(seed);
  const origin = new Array<number>(dimension).fill(0);
  const fluid = () => ({ density: 0.3 + 4 * random(), speed: { re: 0.4 + 2 * random(), im: -loss } });
  const size = () => 0.5 + 0.4 * random();
  const kinds = [
    round(origin, size(), fluid()),
    round(origin, size(), 'hard'),
    capsule(round(origin, size(), fluid()), round(origin, 0.2, 'soft'), round(origin, 0.35, fluid())),
  ];
  return randomParticles({
    particles: kinds,
    region: box({ sides: origin.map(() => 10) }),
    count: 3,
    separation: dimension,
    seed,
  });
}

/** The largest difference between two lists, over the largest entry of the second. */
export function relativeError(got: Complex[], want: Complex[]): number {
  expect(got).toHaveLength(want.length);
  return Math.max(...got.map((value, i) => abs(sub(value, want[i])))) / Math.max(...want.map(abs));
}
