import { type Complex, complex, scale } from '../math/complex';
import type { Family } from '../math/special/hankel-seeds';
import { fillHarmonics } from '../math/special/harmonics';
import { fillHankel } from '../math/special/fast-hankel';
import { besselSequences } from '../math/special/sequences';
import { norm, type Point } from './point';

/** Regular waves are finite at their centre; outgoing ones radiate from it. */
export type WaveKind = 'regular' | 'outgoing';

export const familyOf = (dimension: number): Family => (dimension === 2 ? 'cylindrical' : 'spherical');

export const modeCount = (dimension: number, order: number): number =>
  dimension === 2 ? 2 * order + 1 : (order + 1) ** 2;

/** The radial order of a mode in a basis of this order: |m| in two dimensions, l in three. */
export const degreeOf = (dimension: number, order: number, mode: number): number =>
  dimension === 2 ? Math.abs(mode - order) : Math.floor(Math.sqrt(mode));

/** Where the modes of order `lower` start in a basis of order `higher`. */
export const modeOffset = (dimension: number, lower: number, higher: number): number =>
  dimension === 2 ? higher - lower : 0;

/** Σ a_i·b_i over `count` interleaved entries. */
export function sumOfProducts(a: Float64Array, b: Float64Array, count: number): Complex {
  let re = 0;
  let im = 0;
  for (let i = 0; i < 2 * count; i += 2) {
    re += a[i] * b[i] - a[i + 1] * b[i + 1];
    im += a[i] * b[i + 1] + a[i + 1] * b[i];
  }
  return complex(re, im);
}

/** Evaluates all modes up to some order at a point, again and again, without allocating. */
export class Waves {
  private readonly values: Float64Array;
  private readonly radial: Float64Array;

  constructor(
    private readonly dimension: number,
    highestOrder: number,
  ) {
    this.values = new Float64Array(2 * modeCount(dimension, highestOrder));
    this.radial = new Float64Array(2 * highestOrder + 4);
  }

  /** The modes at `point` about `centre`. The array is overwritten by the next call. */
  at(kind: WaveKind, order: number, k: Complex, point: Point, centre: Point): Float64Array {
    const x = point[0] - centre[0];
    const y = point[1] - centre[1];
    const z = this.dimension === 3 ? point[2] - centre[2] : 0;
    const r = Math.sqrt(x * x + y * y + z * z);
    const family = familyOf(this.dimension);
    if (kind === 'regular')
      return this.fill(order, besselSequences(family, order, scale(k, r)).regular, x, y, z, r);
    fillHankel(this.radial, family, order, k.re * r, k.im * r);
    return this.fill(order, this.radial, x, y, z, r);
  }

  /** Σ c_n·outgoing_n at `point` about `centre`. */
  outgoingSum(order: number, k: Complex, point: Point, centre: Point, c: Float64Array): Complex {
    if (this.dimension === 3)
      return sumOfProducts(this.at('outgoing', order, k, point, centre), c, c.length / 2);
    // Field maps live in this loop. Horner's rule in e^(iθ) and −e^(−iθ) spares it the table of modes.
    const dx = point[0] - centre[0];
    const dy = point[1] - centre[1];
    const r = Math.sqrt(dx * dx + dy * dy);
    const { radial: h } = this;
    fillHankel(h, 'cylindrical', order, k.re * r, k.im * r);
    const x = dx / r;
    const y = dy / r;
    const middle = 2 * order;
    let upRe = 0;
    let upIm = 0;
    let downRe = 0;
    let downIm = 0;
    for (let i = middle; i > 0; i -= 2) {
      const aRe = upRe + (h[i] * c[middle + i] - h[i + 1] * c[middle + i + 1]);
      const aIm = upIm + (h[i] * c[middle + i + 1] + h[i + 1] * c[middle + i]);
      const bRe = downRe + (h[i] * c[middle - i] - h[i + 1] * c[middle - i + 1]);
      const bIm = downIm + (h[i] * c[middle - i + 1] + h[i + 1] * c[middle - i]);
      upRe = aRe * x - aIm * y;
      upIm = aRe * y + aIm * x;
      downRe = -bRe * x - bIm * y;
      downIm = bRe * y - bIm * x;
    }
    return complex(
      upRe + downRe + h[0] * c[middle] - h[1] * c[middle + 1],
      upIm + downIm + h[0] * c[middle + 1] + h[1] * c[middle],
    );
  }

  /** The modes in the direction of `offset`, with the given radial factor for each degree. */
  along(order: number, radial: Float64Array, offset: Point): Float64Array {
    return this.fill(order, radial, offset[0], offset[1], offset[2] ?? 0, norm(offset));
  }

  private fill(
    order: number,
    radial: Float64Array,
    x: number,
    y: number,
    z: number,
    r: number,
  ): Float64Array {
    // At the centre only degree 0 is left, so any direction will do.
    if (r === 0) return this.fill(order, radial, 1, 0, 0, 1);
    if (this.dimension === 2) this.fillCircle(order, radial, x / r, y / r);
    else this.fillSphere(order, radial, x / r, y / r, z / r);
    return this.values;
  }

  private fillCircle(order: number, radial: Float64Array, x: number, y: number): void {
    const { values } = this;
    for (let m = 0, cos = 1, sin = 0, sign = 1; m <= order; m++, sign = -sign) {
      const re = radial[2 * m];
      const im = radial[2 * m + 1];
      values[2 * (order + m)] = re * cos - im * sin;
      values[2 * (order + m) + 1] = im * cos + re * sin;
      values[2 * (order - m)] = sign * (re * cos + im * sin);
      values[2 * (order - m) + 1] = sign * (im * cos - re * sin);
      const next = cos * x - sin * y;
      sin = cos * y + sin * x;
      cos = next;
    }
  }

  private fillSphere(order: number, radial: Float64Array, x: number, y: number, z: number): void {
    const { values } = this;
    fillHarmonics(values, order, complex(z), complex(x, y), complex(x, -y));
    for (let l = 0, i = 0; l <= order; l++) {
      for (const end = 2 * (l + 1) * (l + 1); i < end; i += 2) {
        const re = values[i];
        values[i] = re * radial[2 * l] - values[i + 1] * radial[2 * l + 1];
        values[i + 1] = re * radial[2 * l + 1] + values[i + 1] * radial[2 * l];
      }
    }
  }
}
