import { add, type Complex, complex, mul, polar, powerOfI, scale, setEntry } from '../math/complex';
import { readSphere } from './mie';
import { radialFactors, type RadialFactors, type Region, regionsOf } from './radial';
import type { MieOptions } from './types';

/** The centre is approached to within this share of the core's radius, since the harmonics divide by r. */
const CENTRE = 1e-20;
/** How many numbers the radial factors that are kept may hold. A map meets most radii eight times. */
const KEPT_NUMBERS = 1 << 22;

/**
 * The r, θ and φ parts of Σ iⁿ(2n + 1)/(n(n + 1))·(M − iN), without their factors cos φ, cos φ and −sin φ
 * (Bohren and Huffman, section 4.3). H has the same form, with the two kinds of multipole exchanged.
 */
function harmonicSums(ofM: RadialFactors, ofN: RadialFactors, cosine: number, sine: number): Complex[] {
  const { value } = ofM;
  const { overArgument, derivative } = ofN;
  const sums = [0, 0, 0, 0, 0, 0];
  for (let n = 1, previous = 0, pi = 1; 2 * n < value.length; n++) {
    const step = cosine * pi - previous;
    const tau = n * step - previous;
    const weight = (2 * n + 1) / (n * (n + 1));
    const { re, im } = powerOfI(n);
    const accumulate = (at: number, partRe: number, partIm: number): void => {
      sums[at] += weight * (re * partRe - im * partIm);
      sums[at + 1] += weight * (re * partIm + im * partRe);
    };
    const i = 2 * n;
    const radial = n * (n + 1) * sine * pi;
    accumulate(0, radial * overArgument[i + 1], -radial * overArgument[i]);
    accumulate(2, pi * value[i] + tau * derivative[i + 1], pi * value[i + 1] - tau * derivative[i]);
    accumulate(4, tau * value[i] + pi * derivative[i + 1], tau * value[i + 1] - pi * derivative[i]);
    previous = pi;
    pi = cosine * pi + step + step / n;
  }
  return [complex(sums[0], sums[1]), complex(sums[2], sums[3]), complex(sums[4], sums[5])];
}

/** E, and H times the host's impedance. Each has x, y, z as (re, im) for every point. */
export interface SphereField {
  readonly electric: Float64Array;
  readonly magnetic: Float64Array;
}

/**
 * The total field in and around a sphere at the origin, under the wave x̂·exp(ikz). Points are x, y, z in the
 * unit of the wavelength; one on an interface takes the field just outside it.
 */
export function sphereField(sphere: MieOptions): (points: Float64Array) => SphereField {
  const { layers, wavelength, medium } = readSphere(sphere);
  const wavenumber = (2 * Math.PI * medium) / wavelength;
  const regions = regionsOf(layers);
  const kept = new Map<number, RadialFactors[]>();
  const factorsAt = (region: Region, size: number): RadialFactors[] => {
    const factors = kept.get(size) ?? radialFactors(region, size);
    if (6 * factors[0].value.length * kept.size > KEPT_NUMBERS) kept.clear();
    kept.set(size, factors);
    return factors;
  };

  return (points) => {
    const [electric, magnetic] = [0, 1].map(() => new Float64Array(2 * points.length));
    for (let i = 0; i < points.length; i += 3) {
      const [x, y, z] = [points[i], points[i + 1], points[i + 2]];
      const size = Math.max(wavenumber * Math.hypot(x, y, z), CENTRE * regions[0].outerSize);
      // Rounding must not scatter the points of an interface over both its sides.
      const region = regions.find(({ outerSize }) => size < outerSize * (1 - 1e-14));
      if (!region?.parts.length) continue;
      const [theta, phi] = [Math.atan2(Math.hypot(x, y), z), Math.atan2(y, x)];
      const [cosine, sine, cosPhi, sinPhi] = [Math.cos(theta), Math.sin(theta), Math.cos(phi), Math.sin(phi)];
      const cartesian = ([r, t, p]: Complex[], along: number, around: number): Complex[] => {
        const outward = add(scale(r, along * sine), scale(t, along * cosine));
        return [
          add(scale(outward, cosPhi), scale(p, -around * sinPhi)),
          add(scale(outward, sinPhi), scale(p, around * cosPhi)),
          add(scale(r, along * cosine), scale(t, -along * sine)),
        ];
      };
      const [a, b] = factorsAt(region, size);
      const e = cartesian(harmonicSums(b, a, cosine, sine), cosPhi, -sinPhi);
      const h = cartesian(harmonicSums(a, b, cosine, sine), sinPhi, cosPhi);
      if (region.outerSize === Infinity) {
        const incident = polar(1, wavenumber * z);
        [e[0], h[1]] = [add(e[0], incident), add(h[1], incident)];
      }
      for (let axis = 0; axis < 3; axis++) {
        setEntry(electric, i + axis, e[axis]);
        setEntry(magnetic, i + axis, mul(region.index, h[axis]));
      }
    }
    return { electric, magnetic };
  };
}
