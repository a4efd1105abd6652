import {
  abs,
  abs2,
  add,
  type Complex,
  complex,
  conj,
  div,
  entry,
  exp,
  mul,
  neg,
  ONE,
  scale,
  setEntry,
  sub,
  ZERO,
} from '../complex';
import { type Family, hankelSeeds } from './hankel-seeds';

/**
 * The Bessel and Hankel functions at one argument, as quotients of neighbouring orders. Unlike the functions,
 * these neither overflow nor underflow, whatever the order and the absorption.
 */
export interface BesselRatios {
  readonly z: Complex;
  /** Entry n is J_(n+1)/J_n. */
  readonly regular: Float64Array;
  /** Entry n is H_(n+1)/H_n. */
  readonly outgoing: Float64Array;
  /** J_0 e^(iz) */
  readonly regularSeed: Complex;
  /** H_0 e^(−iz) */
  readonly outgoingSeed: Complex;
}

/** f_(n−1) + f_(n+1) = (2n + shift)·f_n/z */
export const recurrenceShift = (family: Family): number => (family === 'spherical' ? 1 : 0);

/** z times the Wronskian J H' − J' H. */
export const scaledWronskian = (family: Family, z: Complex): Complex =>
  family === 'spherical' ? div(complex(0, 1), z) : complex(0, 2 / Math.PI);

/** A quotient may land exactly on a zero of J; a rounding error away is just as right, and finite. */
const offZero = (value: Complex): Complex =>
  value.re === 0 && value.im === 0 ? complex(Number.EPSILON) : value;

function seeds(family: Family, z: Complex): [Complex, Complex] {
  const out = new Float64Array(4);
  hankelSeeds(family, z.re, z.im, out);
  return [entry(out, 0), entry(out, 1)];
}

function ratiosUpward(shift: number, order: number, z: Complex, first: Complex): Float64Array {
  const ratios = new Float64Array(2 * order + 2);
  setEntry(ratios, 0, offZero(first));
  for (let n = 1; n <= order; n++) {
    setEntry(ratios, n, offZero(sub(div(complex(2 * n + shift), z), div(ONE, entry(ratios, n - 1)))));
  }
  return ratios;
}

/** A wrong start dies away downward as the square of what the dominant solution gains on the way up. */
function startingOrder(shift: number, order: number, z: Complex): number {
  const inverse = div(ONE, z);
  let [n, previous, value] = [order + 1, ZERO, ONE];
  for (; abs2(value) < 1e22; n++) {
    const next = sub(scale(mul(inverse, value), 2 * n + shift), previous);
    previous = value;
    value = next;
  }
  return n;
}

function ratiosDownward(shift: number, order: number, z: Complex): Float64Array {
  const ratios = new Float64Array(2 * order + 2);
  let ratio = ZERO;
  for (let n = startingOrder(shift, order, z); n >= 0; n--) {
    ratio = div(z, offZero(sub(complex(2 * n + 2 + shift), mul(z, ratio))));
    if (n <= order) setEntry(ratios, n, ratio);
  }
  return ratios;
}

/** J_1/J_0 for large z, from 2J = H⁽¹⁾ + H⁽²⁾. */
function firstRatio(family: Family, z: Complex): Complex {
  if (z.re < 0) return neg(conj(firstRatio(family, neg(conj(z)))));
  const [first, second] = [seeds(family, z), seeds(family, conj(z)).map(conj)];
  const turn = exp(complex(-2 * z.im, 2 * z.re));
  const [j0, j1] = [0, 1].map((n) => add(mul(first[n], turn), second[n]));
  const ratio = div(j1, offZero(j0));
  return z.im === 0 ? complex(ratio.re) : ratio;
}

/** Entries 0 to `order`, for z ≠ 0 with Im z ≥ 0. The work grows with the order but not with z. */
export function besselRatios(family: Family, order: number, z: Complex): BesselRatios {
  const shift = recurrenceShift(family);
  const modulus = abs(z);
  // Going up, J loses a factor exp(n² Im z/|z|²) to H while n is well below |z|.
  const upwardIsStable = modulus > Math.max(1000, 2 * order) && (order / modulus) ** 2 * z.im < 1;
  const regular = upwardIsStable
    ? ratiosUpward(shift, order, z, firstRatio(family, z))
    : ratiosDownward(shift, order, z);
  const [h0, h1] = seeds(family, z);
  const first = family === 'spherical' ? sub(div(ONE, z), complex(0, 1)) : div(h1, h0);
  // Taking J_0 from the Wronskian keeps it consistent with the first ratio, even at a zero of J_0.
  const regularSeed = div(div(scaledWronskian(family, z), h0), mul(z, sub(entry(regular, 0), first)));
  return { z, regular, outgoing: ratiosUpward(shift, order, z, first), regularSeed, outgoingSeed: h0 };
}

/** f_n(to)/f_n(from) for every order, where f is J or H. */
export function growth(wave: 'regular' | 'outgoing', from: BesselRatios, to: BesselRatios): Float64Array {
  const phase = mul(sub(to.z, from.z), complex(0, wave === 'regular' ? -1 : 1));
  const seed = `${wave}Seed` as const;
  let quotient = mul(div(to[seed], from[seed]), exp(phase));
  const quotients = new Float64Array(from[wave].length);
  for (let n = 0; 2 * n < quotients.length; n++) {
    setEntry(quotients, n, quotient);
    quotient = mul(quotient, div(entry(to[wave], n), entry(from[wave], n)));
  }
  return quotients;
}
