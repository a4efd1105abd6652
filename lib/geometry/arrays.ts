import { show } from '../checks';
import { InputError } from '../errors';
import { LENGTH_RANGE } from './bounds';

/** Points or triangles: a list of triples, or one flat array. */
export type Triples = ArrayLike<number> | readonly (readonly number[])[];

export function wholeNumbers(
  name: string,
  values: ArrayLike<unknown>,
  least: number,
  most: number,
): ArrayLike<number> {
  if (!Array.isArray(values) && !ArrayBuffer.isView(values)) {
    throw new InputError(`${name} must be an array, got ${show(values)}.`);
  }
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) continue;
    throw new InputError(`${name} must hold whole numbers from ${least} to ${most}, got ${show(value)}.`);
  }
  return values as ArrayLike<number>;
}

/** Points given as a list of triples or as one flat array, as one flat array. */
export function flattenTriples(name: string, points: Triples): ArrayLike<number> {
  const isList = Array.isArray(points) && points.length > 0 && typeof points[0] !== 'number';
  const isValid = isList
    ? points.every((point) => Array.isArray(point) && point.length === 3)
    : points?.length > 0 && points.length % 3 === 0;
  if (isValid) return isList ? points.flat() : (points as ArrayLike<number>);
  throw new InputError(`${name} must hold three numbers each, and not be empty; got ${show(points)}.`);
}

/** A checked copy of points in space. */
export function flattenCoordinates(name: string, points: Triples): Float64Array {
  const flat = flattenTriples(name, points);
  return new Float64Array(flat.length).map((_, at) => {
    const value = flat[at];
    if (typeof value === 'number' && Math.abs(value) <= LENGTH_RANGE.most) return value;
    throw new InputError(`${name} must hold finite coordinates within ±1e30, got ${show(value)}.`);
  });
}
