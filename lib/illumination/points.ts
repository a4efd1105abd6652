import { isFloat64Array } from 'node:util/types';
import { finite, show } from '../checks';
import { InputError } from '../errors';
import { abs, type Complex, type ComplexInput, toComplex } from '../math/complex';
import type { Vector3 } from '../math/vector';

/** One point `[x, y, z]`, a list of them, or a Float64Array of x, y, z, x, y, z, … */
export type Points = Vector3 | readonly Vector3[] | Float64Array;

/** Farther than this many radians, a double holds little of a wave's phase. */
const FARTHEST = 1e13;

export function readVector(name: string, vector: unknown): Vector3 {
  if (!(Array.isArray(vector) || isFloat64Array(vector)) || vector.length !== 3) {
    throw new InputError(`${name} must be three numbers [x, y, z], got ${show(vector)}.`);
  }
  return [finite(`${name}[0]`, vector[0]), finite(`${name}[1]`, vector[1]), finite(`${name}[2]`, vector[2])];
}

function readCoordinates(name: string, points: Points): Float64Array {
  if (isFloat64Array(points) && points.length % 3 === 0) {
    const bad = points.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) finite(`${name}[${bad}]`, points[bad]);
    return new Float64Array(points);
  }
  if (!Array.isArray(points)) {
    throw new InputError(
      `${name} must be [x, y, z], a list of those, or a Float64Array with three numbers for each; ` +
        `got ${show(points)}.`,
    );
  }
  if (typeof points[0] === 'number') return Float64Array.from(readVector(name, points));
  const coordinates = new Float64Array(3 * points.length);
  for (let i = 0; i < points.length; i++) coordinates.set(readVector(`${name}[${i}]`, points[i]), 3 * i);
  return coordinates;
}

/** A checked copy, in units of 1/k. */
export function readPoints(name: string, points: Points, wavenumber: number): Float64Array {
  const coordinates = readCoordinates(name, points);
  for (let i = 0; i < coordinates.length; i++) {
    coordinates[i] *= wavenumber;
    if (Math.abs(coordinates[i]) <= FARTHEST) continue;
    throw new InputError(
      `${name}: point ${Math.floor(i / 3)} is too many wavelengths from the origin for its phase to be known. ` +
        `Give all lengths in the unit of the wavelength.`,
    );
  }
  return coordinates;
}

export const vectorAt = (values: Float64Array, i: number): Vector3 => [
  values[3 * i],
  values[3 * i + 1],
  values[3 * i + 2],
];

/** x, y, z of the points with these indices. */
export function pointsAt(points: Float64Array, indices: readonly number[]): Float64Array {
  const chosen = new Float64Array(3 * indices.length);
  for (let at = 0; at < indices.length; at++)
    for (let axis = 0; axis < 3; axis++) chosen[3 * at + axis] = points[3 * indices[at] + axis];
  return chosen;
}

/** A copy that is moved along one axis. */
export function shifted(points: Float64Array, axis: number, by: number): Float64Array {
  const moved = points.slice();
  for (let at = axis; at < moved.length; at += 3) moved[at] += by;
  return moved;
}

/** A checked copy, scaled to unit vectors. */
export function readDirections(name: string, directions: Points): Float64Array {
  const units = readCoordinates(name, directions);
  for (let i = 0; 3 * i < units.length; i++) {
    const vector = vectorAt(units, i);
    const length = Math.hypot(...vector);
    if (length === 0) throw new InputError(`${name}: vector ${i} is [0, 0, 0], which has no direction.`);
    units.set(
      vector.map((component) => component / length),
      3 * i,
    );
  }
  return units;
}

/** A complex vector of one of the given lengths that is not zero, and its norm. */
export function readComplexVector(
  name: string,
  vector: readonly ComplexInput[],
  lengths: readonly number[],
): { components: Complex[]; norm: number } {
  if (!Array.isArray(vector) || !lengths.includes(vector.length)) {
    throw new InputError(
      `${name} must be a list of ${lengths.join(' or ')} complex numbers, got ${show(vector)}.`,
    );
  }
  const components = Array.from(vector, (component, i) => toComplex(`${name}[${i}]`, component));
  const norm = Math.hypot(...components.map(abs));
  if (norm === 0) throw new InputError(`${name} is zero. Give at least one component that is not.`);
  return { components, norm };
}
