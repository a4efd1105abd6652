import { add, type Complex, complex, div, entry, mul, ONE, scale, setEntry, sub } from '../complex';
import { type BesselRatios, growth } from './ratios';

/*
 * Waves in concentric layers. The radial function f of order n is described at each radius by its
 * "slope" G = z·f_(n+1)/f_n = n − z·f'/f. Leaving the n out of the logarithmic derivative avoids the
 * cancellation that otherwise ruins small particles.
 */

/** The slope where f vanishes: infinite as far as a double can tell, yet safe in arithmetic. */
export const NODE_SLOPE = complex(1e80);

/** The slope of J or of H at order n. */
export const slopeOf = (wave: 'regular' | 'outgoing', at: BesselRatios, n: number): Complex =>
  mul(at.z, entry(at[wave], n));

/** The slopes of J at every order. */
export function regularSlopes(at: BesselRatios): Float64Array {
  const slopes = new Float64Array(at.regular.length);
  for (let n = 0; 2 * n < slopes.length; n++) setEntry(slopes, n, slopeOf('regular', at, n));
  return slopes;
}

/** The slopes beyond an interface at which n + offset − G is multiplied by `contrast`. */
export function crossInterface(slopes: Float64Array, contrast: Complex, offset: number): Float64Array {
  const beyond = new Float64Array(slopes.length);
  const jump = sub(ONE, contrast);
  for (let n = 0; 2 * n < slopes.length; n++) {
    setEntry(beyond, n, add(scale(jump, n + offset), mul(contrast, entry(slopes, n))));
  }
  return beyond;
}

/** The outgoing part over the regular part of the wave J + τH that has this slope: τH/J. */
export const outgoingShare = (slope: Complex, at: BesselRatios, n: number): Complex =>
  div(sub(slopeOf('regular', at, n), slope), sub(slope, slopeOf('outgoing', at, n)));

/** Carries slopes from the inner face of a uniform shell to its outer face. */
export function crossShell(slopes: Float64Array, inner: BesselRatios, outer: BesselRatios): Float64Array {
  // Both quotients are taken in the direction in which they shrink.
  const regular = growth('regular', outer, inner);
  const outgoing = growth('outgoing', inner, outer);
  const beyond = new Float64Array(slopes.length);
  for (let n = 0; 2 * n < slopes.length; n++) {
    const share = mul(outgoingShare(entry(slopes, n), inner, n), mul(entry(regular, n), entry(outgoing, n)));
    const sum = add(slopeOf('regular', outer, n), mul(share, slopeOf('outgoing', outer, n)));
    setEntry(beyond, n, div(sum, add(ONE, share)));
  }
  return beyond;
}
