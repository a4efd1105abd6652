import { finite, integer, knownOptions, show } from '../checks';
import { InputError } from '../errors';
import { type ScatteringAngles, scatteringAngles } from '../math/angles';
import { gaussLegendre } from '../math/quadrature';
import { seededRandom } from '../math/random';
import { degrees, type EulerAngles, radians } from '../math/rotation';
import { type Vector3, cross, dot } from '../math/vector';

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

/** DDSCAT's target axes a1 and a2, in the particle's frame. */
export type TargetAxes = readonly [a1: Vector3, a2: Vector3];

/** Where DDSCAT's angles, in radians, take the x, y and z axes. */
export function ddscatRotation(theta: number, phi: number, beta: number): Vector3[] {
  const [ct, cp, cb] = [theta, phi, beta].map(Math.cos);
  const [st, sp, sb] = [theta, phi, beta].map(Math.sin);
  return [
    [ct, st * cp, st * sp],
    [-st * cb, ct * cb * cp - sb * sp, ct * cb * sp + sb * cp],
    [st * sb, -ct * sb * cp - cb * sp, -ct * sb * sp + cb * cp],
  ];
}

/** a1, a2 and a3. Files round their axes, so these are made exactly orthonormal. */
function targetFrame([a1, a2]: TargetAxes): Vector3[] {
  const length = (vector: Vector3): number => Math.hypot(...vector);
  if (!(Math.abs(dot(a1, a2)) < 0.01 * length(a1) * length(a2))) {
    throw new InputError(
      `The target axes a1 and a2 must be at right angles; got ${show(a1)} and ${show(a2)}.`,
    );
  }
  const a3 = cross(a1, a2);
  return [a1, cross(a3, a1), a3].map((axis) => [
    axis[0] / length(axis),
    axis[1] / length(axis),
    axis[2] / length(axis),
  ]);
}

/**
 * The Euler angles of DDSCAT's orientation β, Θ, Φ, in degrees. Its scattering plane φ = 0 becomes ours, and its
 * light polarised along y and z becomes x and y light. The axes are by default x and y.
 */
export function ddscatOrientation(
  angles: readonly [beta: number, theta: number, phi: number],
  targetAxes: TargetAxes = [
    [1, 0, 0],
    [0, 1, 0],
  ],
): EulerAngles {
  const [beta, theta, phi] = checkedAngles(angles).map(radians);
  const [turned, frame] = [ddscatRotation(theta, phi, beta), targetFrame(targetAxes)];
  const [z, x, y] = [0, 1, 2].map((laboratory) =>
    [0, 1, 2].map((part) => frame.reduce((sum, axis, i) => sum + turned[i][laboratory] * axis[part], 0)),
  );
  const tilt = Math.hypot(z[0], z[1]);
  const [alpha, gamma] =
    tilt < 1e-9 ? [0, Math.atan2(y[0], y[1])] : [Math.atan2(y[2], x[2]), Math.atan2(z[1], -z[0])];
  const tidy = (angle: number): number => Number(((degrees(angle) + 360 + 1e-12) % 360).toFixed(10));
  return [tidy(alpha), tidy(Math.atan2(tilt, z[2])), tidy(gamma)];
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
