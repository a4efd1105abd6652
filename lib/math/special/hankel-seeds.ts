import { abs, add, complex, div, entry, exp, log, mul, ONE, scale, setEntry, sub, ZERO } from '../complex';

/** J_n and H_n of a circle, or j_n and h_n of a sphere. Hankel functions are of the first kind. */
export type Family = 'cylindrical' | 'spherical';

export const EULER_GAMMA = 0.5772156649015329;

const SERIES_BELOW = 2;
const COARSE_RULE_FROM = 6;
/** The smallest term of the asymptotic series is about exp(−2|z|). */
const ASYMPTOTIC_FROM = 19;

/** Pairs (t², weight) of the trapezoidal rule for the mean of an even function under exp(−t²). */
function gaussianRule(step: number): Float64Array {
  const nodes = Array.from({ length: Math.ceil(6.5 / step) }, (_, i) => (i * step) ** 2);
  const weight = (square: number): number =>
    ((square ? 2 : 1) * step * Math.exp(-square)) / Math.sqrt(Math.PI);
  return Float64Array.from(nodes.flatMap((square) => [square, weight(square)]));
}
const FINE_RULE = gaussianRule(0.235);
const COARSE_RULE = gaussianRule(0.4);

/** The power series of J and Y, combined. */
function powerSeries(re: number, im: number, out: Float64Array): void {
  const half = complex(re / 2, im / 2);
  const step = scale(mul(half, half), -1);
  let [term, j0, y0, j1, y1] = [ONE, ONE, ZERO, ONE, ONE];
  for (let k = 1, harmonic = 1; Math.abs(term.re) + Math.abs(term.im) > 1e-18; harmonic += 1 / ++k) {
    term = scale(mul(term, step), 1 / (k * k));
    j0 = add(j0, term);
    y0 = add(y0, scale(term, harmonic));
    j1 = add(j1, scale(term, 1 / (k + 1)));
    y1 = add(y1, scale(term, (2 * harmonic + 1 / (k + 1)) / (k + 1)));
  }
  const overPi = complex(0, 1 / Math.PI);
  const lead = add(ONE, mul(overPi, scale(add(log(half), complex(EULER_GAMMA)), 2)));
  const h0 = sub(mul(lead, j0), mul(overPi, scale(y0, 2)));
  const h1 = sub(mul(half, sub(mul(lead, j1), mul(overPi, y1))), div(overPi, half));
  const unwind = exp(complex(im, -re));
  setEntry(out, 0, mul(h0, unwind));
  setEntry(out, 1, mul(h1, unwind));
}

/** Hankel's integrals, the means of (1 + u t²)^(−1/2) and 2t²(1 + u t²)^(1/2) under exp(−t²), u = i/2z. */
function integrals(uRe: number, uIm: number, rule: Float64Array, out: Float64Array): void {
  let re0 = 0;
  let im0 = 0;
  let re1 = 0;
  let im1 = 0;
  for (let i = 0; i < rule.length; i += 2) {
    const re = 1 + uRe * rule[i];
    const im = uIm * rule[i];
    const modulus = Math.sqrt(re * re + im * im);
    const rootRe = Math.sqrt((modulus + re) / 2);
    const rootIm = im / (2 * rootRe);
    const weight0 = rule[i + 1] / modulus;
    const weight1 = 2 * rule[i] * rule[i + 1];
    re0 += weight0 * rootRe;
    im0 -= weight0 * rootIm;
    re1 += weight1 * rootRe;
    im1 += weight1 * rootIm;
  }
  out[0] = re0;
  out[1] = im0;
  out[2] = re1;
  out[3] = im1;
}

/** The same two integrals, expanded in powers of u. */
function asymptoticSeries(uRe: number, uIm: number, out: Float64Array): void {
  let re = 1;
  let im = 0;
  out[0] = out[2] = 1;
  out[1] = out[3] = 0;
  for (let k = 1; k < 2 * ASYMPTOTIC_FROM && Math.abs(re) + Math.abs(im) > 2e-17; k++) {
    const odd = 2 * k - 1;
    const factor = (-odd * odd) / (4 * k);
    const next = factor * (re * uRe - im * uIm);
    im = factor * (re * uIm + im * uRe);
    re = next;
    const toOrderOne = -(odd + 2) / odd;
    out[0] += re;
    out[1] += im;
    out[2] += toOrderOne * re;
    out[3] += toOrderOne * im;
  }
}

/**
 * Writes H_0(z)e^(−iz) and H_1(z)e^(−iz) to the first two entries of `out`. It holds for z ≠ 0 with Im z ≥ 0,
 * and for large z with Re z ≥ 0. Field maps call it millions of times, hence the plain numbers.
 */
export function hankelSeeds(family: Family, re: number, im: number, out: Float64Array): void {
  const modulus = im === 0 ? Math.abs(re) : abs(complex(re, im));
  const inverseRe = re / modulus / modulus;
  const inverseIm = -im / modulus / modulus;
  if (family === 'spherical') {
    out[0] = inverseIm;
    out[1] = -inverseRe;
    setEntry(out, 1, mul(entry(out, 0), complex(inverseRe, inverseIm - 1)));
    return;
  }
  if (modulus < SERIES_BELOW) return powerSeries(re, im, out);
  if (modulus >= ASYMPTOTIC_FROM) asymptoticSeries(-inverseIm / 2, inverseRe / 2, out);
  else integrals(-inverseIm / 2, inverseRe / 2, modulus < COARSE_RULE_FROM ? FINE_RULE : COARSE_RULE, out);

  // The common factor √(2/πz)·e^(−iπ/4) is (1 − i)·conj(√z)/(|z|√π); order 1 has another −i.
  const larger = Math.sqrt((modulus + Math.abs(re)) / 2);
  const rootRe = re >= 0 ? larger : im / (2 * larger);
  const rootIm = re >= 0 ? im / (2 * larger) : larger;
  const size = 1 / (modulus * Math.sqrt(Math.PI));
  const factor = complex((rootRe - rootIm) * size, -(rootRe + rootIm) * size);
  setEntry(out, 0, mul(entry(out, 0), factor));
  setEntry(out, 1, mul(entry(out, 1), complex(factor.im, -factor.re)));
}
