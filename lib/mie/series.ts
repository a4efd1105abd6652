import { type Complex, complex } from '../math/complex';
import { radians } from '../math/rotation';
import type { MieSeries } from './coefficients';

/** S1 and S2 at one scattering angle, in degrees. */
export function amplitudesAt({ a, b }: MieSeries, angle: number): { s1: Complex; s2: Complex } {
  const cosine = Math.cos(radians(angle));
  let [re1, im1, re2, im2] = [0, 0, 0, 0];
  for (let n = 1, i = 0, previous = 0, pi = 1; i < a.length; n++, i += 2) {
    // Wiscombe's arrangement, which stays in whole numbers at 0 and 180 degrees.
    const difference = cosine * pi - previous;
    const tau = n * difference - previous;
    const weight = (2 * n + 1) / (n * (n + 1));
    re1 += weight * (a[i] * pi + b[i] * tau);
    im1 += weight * (a[i + 1] * pi + b[i + 1] * tau);
    re2 += weight * (a[i] * tau + b[i] * pi);
    im2 += weight * (a[i + 1] * tau + b[i + 1] * pi);
    previous = pi;
    pi = cosine * pi + difference + difference / n;
  }
  return { s1: complex(re1, im1), s2: complex(re2, im2) };
}

/** Sums over a series. Times 2π/k², the first two are cross sections. */
export function seriesSums({ a, b }: MieSeries): { extinction: number; scattering: number; g: number } {
  const overlap = (u: Float64Array, i: number, v: Float64Array, j: number): number =>
    u[i] * v[j] + u[i + 1] * v[j + 1];
  let [extinction, scattering, forward] = [0, 0, 0];
  for (let n = 1, i = 0; i < a.length; n++, i += 2) {
    extinction += (2 * n + 1) * (a[i] + b[i]);
    scattering += (2 * n + 1) * (overlap(a, i, a, i) + overlap(b, i, b, i));
    forward += ((2 * n + 1) / (n * (n + 1))) * overlap(a, i, b, i);
    if (n > 1) forward += ((n * n - 1) / n) * (overlap(a, i - 2, a, i) + overlap(b, i - 2, b, i));
  }
  return { extinction, scattering, g: scattering > 0 ? (2 * forward) / scattering : 0 };
}
