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

/** S11, S12, S33 and S34 at each cosine of the scattering angle in turn. Quicker than `amplitudesAt` for many. */
export function muellerAt({ a, b }: MieSeries, cosines: ArrayLike<number>): Float64Array {
  // S1 ± S2 = Σ weight·(a ± b)(π ± τ)
  const terms = new Float64Array((5 * a.length) / 2);
  for (let n = 1, i = 0, at = 0; i < a.length; n++, i += 2, at += 5) {
    const weight = (2 * n + 1) / (n * (n + 1));
    terms[at] = weight * (a[i] + b[i]);
    terms[at + 1] = weight * (a[i + 1] + b[i + 1]);
    terms[at + 2] = weight * (a[i] - b[i]);
    terms[at + 3] = weight * (a[i + 1] - b[i + 1]);
    terms[at + 4] = (n + 1) / n;
  }
  const elements = new Float64Array(4 * cosines.length);
  for (let angle = 0; angle < cosines.length; angle++) {
    const cosine = cosines[angle];
    let sumRe = 0;
    let sumIm = 0;
    let differenceRe = 0;
    let differenceIm = 0;
    for (let n = 1, at = 0, previous = 0, pi = 1; at < terms.length; n++, at += 5) {
      const turned = cosine * pi;
      const step = turned - previous;
      const tau = n * step - previous;
      sumRe += terms[at] * (pi + tau);
      sumIm += terms[at + 1] * (pi + tau);
      differenceRe += terms[at + 2] * (pi - tau);
      differenceIm += terms[at + 3] * (pi - tau);
      previous = pi;
      pi = turned + step * terms[at + 4];
    }
    const sum = sumRe * sumRe + sumIm * sumIm;
    const difference = differenceRe * differenceRe + differenceIm * differenceIm;
    elements[4 * angle] = (sum + difference) / 4;
    elements[4 * angle + 1] = -(sumRe * differenceRe + sumIm * differenceIm) / 2;
    elements[4 * angle + 2] = (sum - difference) / 4;
    elements[4 * angle + 3] = (sumIm * differenceRe - sumRe * differenceIm) / 2;
  }
  return elements;
}

/** Sums over a series. Times 2π/k², the first two are cross sections; `backward` is |S1(180°)|². */
export function seriesSums({
  a,
  b,
}: MieSeries): Record<'extinction' | 'scattering' | 'g' | 'backward', number> {
  let extinction = 0;
  let scattering = 0;
  let forward = 0;
  let backRe = 0;
  let backIm = 0;
  for (let n = 1, i = 0; i < a.length; n++, i += 2) {
    const aRe = a[i];
    const aIm = a[i + 1];
    const bRe = b[i];
    const bIm = b[i + 1];
    extinction += (2 * n + 1) * (aRe + bRe);
    scattering += (2 * n + 1) * (aRe * aRe + aIm * aIm + (bRe * bRe + bIm * bIm));
    forward += ((2 * n + 1) / (n * (n + 1))) * (aRe * bRe + aIm * bIm);
    if (n > 1)
      forward += ((n * n - 1) / n) * (a[i - 2] * aRe + a[i - 1] * aIm + (b[i - 2] * bRe + b[i - 1] * bIm));
    backRe = (n + 0.5) * (aRe - bRe) - backRe;
    backIm = (n + 0.5) * (aIm - bIm) - backIm;
  }
  const g = scattering > 0 ? (2 * forward) / scattering : 0;
  return { extinction, scattering, g, backward: backRe * backRe + backIm * backIm };
}

/** What `muellerAt` returns, as a list for each element. */
export function muellerLists(elements: Float64Array): Record<'s11' | 's12' | 's33' | 's34', number[]> {
  const [s11, s12, s33, s34] = [0, 1, 2, 3].map((element) =>
    Array.from({ length: elements.length / 4 }, (_, angle) => elements[4 * angle + element]),
  );
  return { s11, s12, s33, s34 };
}
