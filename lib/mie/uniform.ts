import type { Complex } from '../math/complex';
import { type MieCoefficients, mieCoefficients, seriesLength } from './coefficients';

/** Below this the unscaled Riccati–Bessel functions could overflow. */
const SMALLEST_SIZE = 1e-7;
/** Keeps a slope finite should ψ land exactly on a zero. */
const TINY = 1e-300;

/** Where the downward recurrence inside the sphere may start from 0. Absorption makes it forget sooner. */
function innerStart(order: number, modulus: number, imaginary: number): number {
  const beyondTurning = seriesLength(Math.max(order, modulus));
  return Math.min(beyondTurning, Math.ceil(Math.sqrt(order ** 2 + (32 * modulus ** 2) / imaginary)) + 8);
}

/**
 * The coefficients of many uniform spheres of one relative index, to about seven digits. This is the quick twin of
 * `mieCoefficients`, for integrals over size. Each call overwrites the arrays that the last one returned.
 */
export function uniformSpheres(index: Complex): (x: number) => MieCoefficients {
  const [squareRe, squareIm] = [index.re ** 2 - index.im ** 2, 2 * index.re * index.im];
  const modulus = Math.hypot(index.re, index.im);
  const [inverseRe, inverseIm] = [squareRe / modulus ** 4, -squareIm / modulus ** 4];
  let store = [0, 1, 2, 3].map(() => new Float64Array(0));

  return (x) => {
    if (x < SMALLEST_SIZE) return mieCoefficients([{ sizeParameter: x, index }]);
    const order = Math.ceil(x + 4.5 * Math.cbrt(x) + 2);
    const top = seriesLength(x);
    if (store[0].length < 2 * top + 4) store = store.map(() => new Float64Array(4 * top + 8));
    const a = store[0];
    const b = store[1];
    const slopes = store[2];
    const psi = store[3];
    fillSlopes(
      slopes,
      innerStart(order, modulus * x, index.im * x),
      order,
      squareRe * x * x,
      squareIm * x * x,
    );

    // Miller's recurrence gives ψ up to a factor, which the Wronskian with χ then fixes.
    const overX = 1 / x;
    for (let n = top, above = 0, value = 1; n >= 0; n--) {
      psi[n] = value;
      const below = (2 * n + 1) * overX * value - above;
      above = value;
      value = below;
    }
    let chi = Math.cos(x);
    let chiNext = chi * overX + Math.sin(x);
    const norm = 1 / (psi[0] * chiNext - psi[1] * chi);

    let absorption = 0;
    for (let n = 1; n <= order; n++) {
      const following = (2 * n + 1) * overX * chiNext - chi;
      chi = chiNext;
      chiNext = following;
      const regular = norm * psi[n];
      const regularNext = x * norm * psi[n + 1];
      const magneticRe = slopes[2 * n];
      const magneticIm = slopes[2 * n + 1];
      const electricRe = (n + 1) * (1 - inverseRe) + magneticRe * inverseRe - magneticIm * inverseIm;
      const electricIm = (magneticRe - n - 1) * inverseIm + magneticIm * inverseRe;
      const absorbed =
        place(a, n, x, electricRe, electricIm, regular, regularNext, chi, x * chiNext) +
        place(b, n, x, magneticRe, magneticIm, regular, regularNext, chi, x * chiNext);
      absorption += (2 * n + 1) * absorbed;
    }
    return { a: a.subarray(0, 2 * order), b: b.subarray(0, 2 * order), absorption };
  };
}

/**
 * The slopes z·ψ_(n+1)/ψ_n of `special/layers.ts` up to `order`, from z² = re + i·im. The recurrence is that of
 * ψ_n/(unit·z)^n, which has no division to wait for.
 */
function fillSlopes(slopes: Float64Array, start: number, order: number, re: number, im: number): void {
  const unit = 1 / Math.sqrt(1 + Math.abs(re) + Math.abs(im));
  const squareRe = re * unit * unit;
  const squareIm = im * unit * unit;
  let valueRe = 1;
  let valueIm = 0;
  let aboveRe = 0;
  let aboveIm = 0;
  for (let n = start; n >= 1; n--) {
    const factor = (2 * n + 1) * unit;
    const turnedRe = squareRe * aboveRe - squareIm * aboveIm;
    const turnedIm = squareRe * aboveIm + squareIm * aboveRe;
    const square = valueRe * valueRe + valueIm * valueIm;
    if (n <= order) {
      const inverse = 1 / (unit * square + TINY);
      slopes[2 * n] = (turnedRe * valueRe + turnedIm * valueIm) * inverse;
      slopes[2 * n + 1] = (turnedIm * valueRe - turnedRe * valueIm) * inverse;
    }
    aboveRe = valueRe;
    aboveIm = valueIm;
    valueRe = factor * valueRe - turnedRe;
    valueIm = factor * valueIm - turnedIm;
    if (square > 1e100 || square < 1e-100) {
      const rescale = 1 / (Math.abs(valueRe) + Math.abs(valueIm) + Math.abs(aboveRe) + Math.abs(aboveIm));
      valueRe *= rescale;
      valueIm *= rescale;
      aboveRe *= rescale;
      aboveIm *= rescale;
    }
  }
}

/** Stores P/(P − iC), with P = slope·ψ_n − x·ψ_(n+1) and C the same of χ, and returns its absorption. */
function place(
  series: Float64Array,
  n: number,
  x: number,
  slopeRe: number,
  slopeIm: number,
  psi: number,
  xPsiNext: number,
  chi: number,
  xChiNext: number,
): number {
  const pRe = slopeRe * psi - xPsiNext;
  const pIm = slopeIm * psi;
  const cRe = slopeRe * chi - xChiNext;
  const cIm = slopeIm * chi;
  const inverse = 1 / ((pRe + cIm) * (pRe + cIm) + (pIm - cRe) * (pIm - cRe));
  const absorbed = x * slopeIm * inverse;
  series[2 * n - 2] = (pRe * pRe + pIm * pIm) * inverse + absorbed;
  series[2 * n - 1] = (pRe * cRe + pIm * cIm) * inverse;
  return absorbed;
}
