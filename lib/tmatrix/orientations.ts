import { finite, integer, knownOptions, show } from '../checks';
import { InputError } from '../errors';
import { type ScatteringAngles, scatteringAngles } from '../math/angles';
import { gaussLegendre } from '../math/quadrature';
import { seededRandom } from '../math/random';
import { degrees, type EulerAngles } from '../math/rotation';

/** One orientation, a list, or `count` seeded random ones (default seed 1), uniform over all rotations. */
export type FixedOrientations =
  EulerAngles | readonly EulerAngles[] | { readonly count: number; readonly seed?: number };

/** Orientations that are counted at once and listed only when they are needed. */
export interface OrientationList {
  readonly count: number;
  list(): EulerAngles[];
}

/** The first orientations of a seed are the same whatever the count. */
export function randomOrientations(count: number, seed: number): EulerAngles[] {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => [
    360 * random(),
    degrees(Math.acos(1 - 2 * random())),
    360 * random(),
  ]);
}

function checkedAngles(value: unknown): EulerAngles {
  if (!Array.isArray(value) || value.length !== 3) {
    throw new InputError(
      `An orientation is three angles [alpha, beta, gamma] in degrees; got ${show(value)}.`,
    );
  }
  const [alpha, beta, gamma] = Array.from(value, (angle) => finite('An angle of orientation', angle));
  return [alpha, beta, gamma];
}

export function checkedOrientations(input: FixedOrientations = [0, 0, 0]): OrientationList {
  if (Array.isArray(input)) {
    if (input.length === 0) throw new InputError('orientation is an empty list; give at least one.');
    const list = Array.from(Array.isArray(input[0]) ? input : [input], checkedAngles);
    return { count: list.length, list: () => list };
  }
  if (typeof input !== 'object' || input === null || !('count' in input)) {
    throw new InputError(
      `orientation must be [alpha, beta, gamma], a list of those, { count, seed } or 'average'; got ${show(input)}.`,
    );
  }
  knownOptions('orientation', input, ['count', 'seed']);
  const count = integer('The count of orientations', input.count, 1);
  const seed = integer('seed', input.seed ?? 1, 0);
  return { count, list: () => randomOrientations(count, seed) };
}

/** Orientations of one β, each with this weight in the average. */
export interface Ring {
  readonly orientations: EulerAngles[];
  readonly weight: number;
}

/** A rule over β and γ that is exact up to degree 2·count − 1. */
export function orientationRings(count: number): Ring[] {
  const { nodes, weights } = gaussLegendre(count);
  return Array.from(nodes, (cosine, ring) => ({
    orientations: Array.from({ length: 2 * count }, (_, i) => [
      0,
      degrees(Math.acos(cosine)),
      (180 * i) / count,
    ]),
    weight: weights[ring] / (4 * count),
  }));
}

/** A particle without symmetry has a pattern round the whole circle. */
export const checkedScatteringAngles = (angles?: ScatteringAngles): number[] | undefined =>
  angles === undefined ? undefined : scatteringAngles(angles, 360);
