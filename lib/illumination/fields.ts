import { isFloat64Array } from 'node:util/types';
import { show } from '../checks';
import { InputError } from '../errors';
import type { Width } from '../kernels/dipoles';
import { requireMemory } from '../kernels/memory';

/**
 * E and Z·H, where Z is the host's impedance, or the moments p and m. Each array holds x, y, z as (re, im) for
 * each point: six numbers a point.
 */
export interface Field {
  readonly electric: Float64Array;
  readonly magnetic: Float64Array;
}

/** A field and its derivatives with respect to kx, ky and kz. */
export interface FieldWithGradient extends Field {
  readonly gradient: readonly [Field, Field, Field];
}

/** Out of each record of `stride` numbers, the `length` that begin at `offset`. */
export function pick(records: Float64Array, stride: number, offset: number, length: number): Float64Array {
  const picked = new Float64Array((records.length / stride) * length);
  for (let from = offset, to = 0; to < picked.length; from += stride) {
    for (let i = 0; i < length; i++) picked[to++] = records[from + i];
  }
  return picked;
}

/** Puts `field` into records of `stride` numbers, as the twelve that begin at `offset`. */
export function placeField(field: Field, records: Float64Array, stride: number, offset: number): void {
  for (let from = 0, to = offset; to < records.length; from += 6, to += stride) {
    records.set(field.electric.subarray(from, from + 6), to);
    records.set(field.magnetic.subarray(from, from + 6), to + 6);
  }
}

/** Splits the kernels' [point][component] layout. Where the width is 3, the magnetic part is zero. */
export function toField(values: Float64Array, width: Width = 6): Field {
  return {
    electric: pick(values, 2 * width, 0, 6),
    magnetic: width === 6 ? pick(values, 12, 6, 6) : new Float64Array(values.length),
  };
}

/** The leading `width` of every six components. */
export const narrow = (values: Float64Array, width: Width): Float64Array =>
  width === 6 ? values : pick(values, 12, 0, 6);

export function addTo(sum: Float64Array, term: Float64Array, factor = 1): Float64Array {
  for (let i = 0; i < sum.length; i++) sum[i] += factor * term[i];
  return sum;
}

/** Checks a user's field, at `count` points if that is given. */
export function checkField(name: string, field: Field, count?: number): void {
  for (const part of ['electric', 'magnetic'] as const) {
    const values = field?.[part];
    const length = count === undefined ? field?.electric?.length : 6 * count;
    if (
      isFloat64Array(values) &&
      values.length === length &&
      length % 6 === 0 &&
      values.every(Number.isFinite)
    )
      continue;
    throw new InputError(
      `${name}.${part} must be a Float64Array of six finite numbers for each ` +
        `${count === undefined ? 'point' : `of ${count} points`}, got ${show(values)}.`,
    );
  }
}

/** Refuses more points than there is memory for, given their values, gradients and the copies made of them. */
export function requireRoomFor(points: Float64Array, gradient: boolean): void {
  const count = points.length / 3;
  requireMemory(count * (gradient ? 1200 : 400), `The field at ${count} points`, 'Ask for fewer at a time.');
}

/** Im(a†b) of two complex vectors. */
export function imaginaryOverlap(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i += 2) sum += a[i] * b[i + 1] - a[i + 1] * b[i];
  return sum;
}

export function squaredNorm(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum;
}

/** Adds to `sum[to]` onward ½Re(a×b*) of the complex 3-vectors that begin at `a[i]` and `b[j]`. */
export function addMeanCross(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  sum: Float64Array,
  to: number,
): void {
  const product = (p: number, q: number): number =>
    a[i + 2 * p] * b[j + 2 * q] + a[i + 2 * p + 1] * b[j + 2 * q + 1];
  sum[to] += (product(1, 2) - product(2, 1)) / 2;
  sum[to + 1] += (product(2, 0) - product(0, 2)) / 2;
  sum[to + 2] += (product(0, 1) - product(1, 0)) / 2;
}

/** The time-averaged Poynting vector ½Re(E×H*), three numbers a point. Divided by Z it is power per area. */
export function poyntingVector(field: Field): Float64Array {
  checkField('field', field);
  const flux = new Float64Array(field.electric.length / 2);
  for (let i = 0; i < flux.length; i += 3)
    addMeanCross(field.electric, 2 * i, field.magnetic, 2 * i, flux, i);
  return flux;
}

/** |v|² for each complex 3-vector of an array such as `field.electric`. */
export function intensity(vectors: Float64Array): Float64Array {
  if (!isFloat64Array(vectors) || vectors.length % 6 !== 0) {
    throw new InputError(`intensity takes a Float64Array of six numbers a point, got ${show(vectors)}.`);
  }
  const squares = new Float64Array(vectors.length / 6);
  vectors.forEach((value, i) => (squares[Math.floor(i / 6)] += value * value));
  return squares;
}
