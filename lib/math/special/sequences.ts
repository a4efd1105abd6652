import { type Complex, complex, conj, entry, mul, polar, scale, setEntry } from '../complex';
import type { Family } from './hankel-seeds';
import { besselRatios } from './ratios';

/** Orders 0, 1, … of J and of H at one argument, interleaved. What is too large for a double is not finite. */
export interface BesselSequences {
  readonly regular: Float64Array;
  readonly outgoing: Float64Array;
}

const RESCALE_BITS = 200;

/** seed·e^exponent times the running product of `ratios`, with the power of two carried apart. */
function accumulate(seed: Complex, exponent: Complex, ratios: Float64Array): Float64Array {
  let bits = Math.abs(exponent.re) < 300 ? 0 : Math.round(exponent.re / Math.LN2);
  let value = mul(seed, polar(Math.exp(exponent.re - bits * Math.LN2), exponent.im));
  const values = new Float64Array(ratios.length);
  for (let n = 0; 2 * n < values.length; n++) {
    const magnitude = Math.log2(Math.abs(value.re) + Math.abs(value.im));
    if (Math.abs(magnitude) > RESCALE_BITS && Math.abs(magnitude) < 1023) {
      value = scale(value, 2 ** -Math.round(magnitude));
      bits += Math.round(magnitude);
    }
    const half = Math.trunc(bits / 2);
    setEntry(values, n, bits === 0 ? value : scale(scale(value, 2 ** half), 2 ** (bits - half)));
    value = mul(value, entry(ratios, n));
  }
  return values;
}

/** Orders 0 to `order` at any z. The negative real axis belongs to the upper half plane. */
export function besselSequences(family: Family, order: number, z: Complex): BesselSequences {
  if (z.re === 0 && z.im === 0) {
    const regular = new Float64Array(2 * order + 2).fill(1, 0, 1);
    return { regular, outgoing: regular.map((value, i) => (i % 2 ? -Infinity : value)) };
  }
  if (z.im < 0) {
    // H⁽¹⁾ here mirrors H⁽²⁾ = 2J − H⁽¹⁾ above the axis.
    const { regular, outgoing } = besselSequences(family, order, conj(z));
    const mirror = (value: number, i: number): number => (i % 2 ? -value : value);
    return { regular: regular.map(mirror), outgoing: outgoing.map((h, i) => mirror(2 * regular[i] - h, i)) };
  }
  const ratios = besselRatios(family, order, z);
  const regular = accumulate(ratios.regularSeed, complex(z.im, -z.re), ratios.regular);
  const outgoing = accumulate(ratios.outgoingSeed, complex(-z.im, z.re), ratios.outgoing);
  if (z.im === 0) {
    // On the axis J is real, and it is the real part of H, which rounding would bury under Y.
    for (let i = 0; i < regular.length; i += 2) {
      regular[i + 1] = 0;
      if (z.re > 0) outgoing[i] = regular[i];
    }
  }
  return { regular, outgoing };
}
