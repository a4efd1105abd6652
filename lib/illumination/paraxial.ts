import type { Samples } from '../kernels/dipoles';
import { abs2, add, complex, div, exp, mul, ONE, scale, setEntry, sub } from '../math/complex';
import { vectorAt } from './points';
import type { Profile } from './spectrum';

/** ∬Re(E×H*)·dS over a plane across the beam. */
export const paraxialFlux = ({ mode, waist, amplitude }: Profile): number =>
  (abs2(amplitude) * mode.norm * Math.PI * waist ** 2) / 2;

/** The closed form, in which Ex = Hy and all else is zero. Points are taken from the focus. */
export function paraxialField({ mode, waist, amplitude }: Profile, points: Float64Array): Samples {
  const field = new Float64Array(4 * points.length);
  const gradient = new Float64Array(3 * field.length);
  const perRayleigh = 2 / waist ** 2;
  for (let i = 0; 3 * i < points.length; i++) {
    const [x, y, z] = vectorAt(points, i);
    const range = perRayleigh * z;
    const spread = 1 + range * range;
    const inverse = div(ONE, complex(1, range));
    const stretch = Math.sqrt(perRayleigh / spread);
    const decay = scale(inverse, -(x * x + y * y) / waist ** 2);
    const envelope = mul(
      mul(amplitude, inverse),
      exp(add(decay, complex(0, z - mode.order * Math.atan(range)))),
    );
    // So far out that the Gaussian has underflowed, the polynomial may overflow.
    if (envelope.re === 0 && envelope.im === 0) continue;
    const [profile, alongX, alongY] = mode.at(stretch * x, stretch * y);
    const across = scale(mul(profile, inverse), -perRayleigh);
    const growth = sub(
      complex(0, 1 - (mode.order * perRayleigh) / spread),
      mul(complex(0, perRayleigh), mul(inverse, add(decay, ONE))),
    );
    const widening = scale(
      add(scale(alongX, x), scale(alongY, y)),
      (-stretch * range * perRayleigh) / spread,
    );
    const slopes = [
      add(scale(alongX, stretch), scale(across, x)),
      add(scale(alongY, stretch), scale(across, y)),
      add(widening, mul(profile, growth)),
    ];
    for (const component of [0, 4]) {
      setEntry(field, 6 * i + component, mul(envelope, profile));
      slopes.forEach((slope, axis) =>
        setEntry(gradient, 18 * i + 6 * axis + component, mul(envelope, slope)),
      );
    }
  }
  return { field, gradient };
}
