import { type Complex, entry, mul, setEntry } from '../../math/complex';
import type { BasisOptions } from '../basis';
import type { Point } from '../point';
import { degreeOf, modeCount, sumOfProducts } from '../waves';

/** The pressure u, or (1/ρ)·∂u/∂r, which is continuous too. */
export type Quantity = 'field' | 'flux';

/** The wave at an offset from a particle's origin. `layer` settles the side at an interface. */
export type Interior = (offset: Point, quantity: Quantity, layer?: number) => Complex;

/** How one particle answers waves of one frequency, up to one order. */
export interface Response {
  readonly order: number;
  /** The T-matrix: one entry per degree if `diagonal`, and otherwise all of it, row after row. */
  readonly t: Float64Array;
  readonly diagonal: boolean;
  /** Whether waves enter, so that the interior needs the exciting wave in full even if little is scattered. */
  readonly penetrable: boolean;
  readonly interior?: (exciting: Float64Array, scattered: Float64Array) => Interior;
}

/** `BasisOptions` once checked. */
export type Setting = BasisOptions & { readonly dimension: number; readonly k: Complex };

/** Each mode times the factor of its degree. */
export function scaleByDegree(
  dimension: number,
  order: number,
  factors: Float64Array,
  modes: Float64Array,
): Float64Array {
  const scaled = new Float64Array(modes.length);
  for (let n = 0; 2 * n < modes.length; n++) {
    setEntry(scaled, n, mul(entry(factors, degreeOf(dimension, order, n)), entry(modes, n)));
  }
  return scaled;
}

/** T times the exciting coefficients. */
export function scatter(
  dimension: number,
  { order, t, diagonal }: Response,
  exciting: Float64Array,
): Float64Array {
  if (diagonal) return scaleByDegree(dimension, order, t, exciting);
  const count = modeCount(dimension, order);
  const scattered = new Float64Array(2 * count);
  for (let n = 0; n < count; n++)
    setEntry(scattered, n, sumOfProducts(t.subarray(2 * n * count), exciting, count));
  return scattered;
}
