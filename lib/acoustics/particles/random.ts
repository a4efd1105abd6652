import { integer, knownOptions, positive } from '../../checks';
import { InputError, TooLargeError } from '../../errors';
import { type Random, seededRandom } from '../../math/random';
import { checkList, minus, type Point } from '../point';
import { boundingBox, isSubset, movedTo, type Shaped, shapeOf } from '../shapes/operations';
import type { Shape } from '../shapes/shape';
import { BallGrid, largestRadius } from './neighbours';
import { checkParticles, type Particle } from './particle';

/** Options of `randomParticles`. Give `count` or `volumeFraction`. */
export interface RandomParticlesOptions {
  /** The particle to copy, or several kinds. Their origins are ignored. */
  readonly particles: Particle | readonly Particle[];
  /** Every new particle lies wholly inside it. */
  readonly region: Shaped;
  /** Shared among the kinds as equally as it can be. */
  readonly count?: number;
  /** The share of the region to fill. Each kind fills an equal part of it. */
  readonly volumeFraction?: number;
  /** Default 1. */
  readonly seed?: number;
  /** Centres stay this many times the sum of the outer radii apart. Default 1. */
  readonly separation?: number;
  /** Particles to keep clear of. They come first in the result and are not counted. */
  readonly existing?: readonly Particle[];
}

const TRIES = 3000;
/** Draws that miss the region are cheap, and a slanted or thin region causes many. */
const DRAWS = 100_000;
const MOST_PARTICLES = 1_000_000;
/** A square lattice of discs, and a random close packing of spheres. */
const DENSEST = { 2: 0.7854, 3: 0.64 };

function countsOf(
  kinds: readonly Particle[],
  region: Shape,
  { count, volumeFraction }: RandomParticlesOptions,
): number[] {
  if ((count === undefined) === (volumeFraction === undefined)) {
    throw new InputError('Give either count or volumeFraction.');
  }
  const counts = kinds.map(({ shape }, i) =>
    count === undefined
      ? Math.round(
          ((volumeFraction === 0 ? 0 : positive('volumeFraction', volumeFraction)) * region.volume) /
            (kinds.length * shape.volume),
        )
      : Math.ceil((integer('count', count, 0) - i) / kinds.length),
  );
  const total = counts.reduce((sum, n) => sum + n);
  const filled =
    volumeFraction ?? counts.reduce((sum, n, i) => sum + n * kinds[i].shape.volume, 0) / region.volume;
  if (filled > DENSEST[region.dimension]) {
    throw new InputError(
      `The particles would fill ${filled.toPrecision(3)} of the region, and no random packing exceeds ` +
        `${DENSEST[region.dimension]}. Use fewer or smaller particles, or a larger region.`,
    );
  }
  if (total > MOST_PARTICLES)
    throw new TooLargeError(`${total} particles are more than the limit of ${MOST_PARTICLES}.`);
  return counts;
}

/** Returns a function that draws a free origin for `kind`, or undefined if it finds none. */
function placer(
  kind: Particle,
  region: Shape,
  random: Random,
  isFree: (origin: Point) => boolean,
): () => Point | undefined {
  const [room, own] = [boundingBox(region), boundingBox(kind)];
  const low = minus(room.low, minus(own.low, kind.shape.origin));
  const span = minus(room.sides, own.sides);
  return () => {
    for (let draws = 0, tries = 0; draws < DRAWS && tries < TRIES; draws++) {
      const origin = low.map((value, axis) => value + span[axis] * random());
      if (!isSubset(kind.shape.movedTo(origin), region)) continue;
      if (isFree(origin)) return origin;
      tries++;
    }
    return undefined;
  };
}

/**
 * Places particles one by one, the largest first, uniformly where they overlap no other. That jams near a
 * volume fraction of 0.5 in 2D and 0.35 in 3D. Resonators get a random orientation.
 */
export function randomParticles(options: RandomParticlesOptions): Particle[] {
  knownOptions('randomParticles', options, [
    'particles',
    'region',
    'count',
    'volumeFraction',
    'seed',
    'separation',
    'existing',
  ]);
  const region = shapeOf(options.region, 'region');
  boundingBox(region);
  const kinds = checkParticles(checkList('particles', [options.particles].flat()), region.dimension);
  const placed = [...checkParticles(options.existing ?? [], region.dimension)];
  const separation = positive('separation', options.separation ?? 1);
  if (separation < 1)
    throw new InputError(`A separation of ${separation} would let particles overlap; give 1 or more.`);
  const counts = countsOf(kinds, region, options);
  const wanted = counts.reduce((sum, n) => sum + n, placed.length);
  const random = seededRandom(options.seed ?? 1);
  const grid = new BallGrid(separation * largestRadius([...kinds, ...placed]));
  for (const { shape } of placed) grid.add(shape.origin, separation * shape.outerRadius);

  for (const i of [...kinds.keys()].sort((a, b) => kinds[b].shape.outerRadius - kinds[a].shape.outerRadius)) {
    const radius = separation * kinds[i].shape.outerRadius;
    const draw = placer(kinds[i], region, random, (origin) => grid.overlapping(origin, radius).length === 0);
    for (let n = 0; n < counts[i]; n++) {
      const origin = draw();
      if (!origin) {
        throw new InputError(
          `There is no room for particle ${placed.length + 1} of ${wanted} in the ${region.name}. ` +
            `Use fewer or smaller particles, less separation, or a larger region.`,
        );
      }
      grid.add(origin, radius);
      const copy = movedTo(kinds[i], origin);
      placed.push(
        copy.kind === 'resonator' && !copy.isotropic ? { ...copy, orientation: 360 * random() } : copy,
      );
    }
  }
  return placed;
}
