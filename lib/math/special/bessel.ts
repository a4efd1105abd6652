import { integer } from '../../checks';
import { InputError } from '../../errors';
import {
  type Complex,
  type ComplexInput,
  entry,
  formatComplex,
  scale,
  sub,
  toComplex,
  ZERO,
} from '../complex';
import type { Family } from './hankel-seeds';
import { type BesselSequences, besselSequences } from './sequences';

const HIGHEST_ORDER = 1_000_000;
const HIGHEST_DERIVATIVE = 100;

/** The derivative of order `times` of f_n, from the neighbouring orders; nothing is divided by z. */
export function differentiate(family: Family, values: Float64Array, n: number, times: number): Complex {
  const valueAt = (order: number): Complex => {
    if (order >= 0) return entry(values, order);
    return family === 'spherical' ? ZERO : scale(entry(values, -order), order % 2 ? -1 : 1);
  };
  let row = Array.from({ length: 2 * times + 1 }, (_, i) => valueAt(n - times + i));
  for (let lowest = n - times + 1; lowest <= n; lowest++) {
    const above = row;
    row = above.slice(2).map((higher, i) => {
      const share = family === 'spherical' ? (lowest + i) / (2 * (lowest + i) + 1) : 0.5;
      return sub(scale(above[i], share), scale(higher, 1 - share));
    });
  }
  return row[0];
}

function evaluate(
  family: Family,
  wave: keyof BesselSequences,
  n: number,
  input: ComplexInput,
  times: number,
): Complex {
  integer('The order n', n, family === 'spherical' ? 0 : -HIGHEST_ORDER, HIGHEST_ORDER);
  integer('derivative', times, 0, HIGHEST_DERIVATIVE);
  const z = toComplex('z', input);
  const value = differentiate(family, besselSequences(family, Math.abs(n) + times, z)[wave], n, times);
  if (Number.isFinite(value.re) && Number.isFinite(value.im)) return value;
  throw new InputError(
    `The ${wave === 'regular' ? 'Bessel' : 'Hankel'} function of order ${n} at z = ${formatComplex(z)} ` +
      `is beyond the range of a double. Use a lower order, or a z further from 0 and nearer the real axis.`,
  );
}

/** The Bessel function J_n(z) of any whole order, or its `derivative`-th derivative. */
export function besselJ(n: number, z: ComplexInput, derivative = 0): Complex {
  return evaluate('cylindrical', 'regular', n, z, derivative);
}

/** The Hankel function H_n(z) = J_n + iY_n, or its `derivative`-th derivative. The cut is along z < 0. */
export function hankelH1(n: number, z: ComplexInput, derivative = 0): Complex {
  return evaluate('cylindrical', 'outgoing', n, z, derivative);
}

/** The spherical Bessel function j_n(z), n ≥ 0, or its `derivative`-th derivative. */
export function sphericalBesselJ(n: number, z: ComplexInput, derivative = 0): Complex {
  return evaluate('spherical', 'regular', n, z, derivative);
}

/** The spherical Hankel function h_n(z) = j_n + iy_n, n ≥ 0, or its `derivative`-th derivative. */
export function sphericalHankelH1(n: number, z: ComplexInput, derivative = 0): Complex {
  return evaluate('spherical', 'outgoing', n, z, derivative);
}
