import { integer } from '../../checks';
import { InputError } from '../../errors';
import {
  add,
  type Complex,
  complex,
  type ComplexInput,
  cosine,
  entry,
  exp,
  mul,
  ONE,
  scale,
  sine,
  sqrt,
  sub,
  toComplex,
  ZERO,
} from '../complex';
import { entries } from '../interleaved';

/** Beyond this, sin^m θ underflows where the function itself is not yet small. */
const HIGHEST_DEGREE = 1500;

/** Where degree l and order m stand in a list of harmonics: l² + l + m. */
export const harmonicIndex = (l: number, m: number): number => l * l + l + m;

/** The degree and order at a place in a list of harmonics. */
export function harmonicAt(index: number): { l: number; m: number } {
  const l = Math.floor(Math.sqrt(integer('index', index, 0)));
  return { l, m: index - l * l - l };
}

/** A function of degree and order, tabulated in the order of `harmonicIndex` as far as it is asked for. */
export function tabulated(valueAt: (l: number, m: number) => number): (degree: number) => Float64Array {
  let table = new Float64Array(0);
  return (degree) => {
    if (table.length < (degree + 1) ** 2) {
      table = new Float64Array((degree + 1) ** 2).map((_, index) => {
        const { l, m } = harmonicAt(index);
        return valueAt(l, m);
      });
    }
    return table;
  };
}

/** The factors in cos θ·Y_lm = c(l + 1, m)·Y_(l+1)m + c(l, m)·Y_(l−1)m. */
export const axialCouplings = tabulated((l, m) => Math.sqrt((l * l - m * m) / Math.abs(4 * l * l - 1)));

/**
 * Writes every Y_lm up to `degree`, interleaved, from cos θ, sin θ·e^(iφ) and sin θ·e^(−iφ). For a unit vector
 * these are z, x + iy and x − iy, so no angle is needed.
 */
export function fillHarmonics(
  table: Float64Array,
  degree: number,
  cos: Complex,
  raising: Complex,
  lowering: Complex,
): void {
  const couplings = axialCouplings(degree);
  for (let sign = -1; sign <= 1; sign += 2) {
    const turnRe = sign > 0 ? -raising.re : lowering.re;
    const turnIm = sign > 0 ? -raising.im : lowering.im;
    table[0] = 0.5 / Math.sqrt(Math.PI);
    table[1] = 0;
    for (let m = sign > 0 ? 0 : 1; m <= degree; m++) {
      let at = harmonicIndex(m, sign * m);
      if (m > 0) {
        const from = 2 * harmonicIndex(m - 1, sign * (m - 1));
        const factor = Math.sqrt(1 + 0.5 / m);
        table[2 * at] = factor * (table[from] * turnRe - table[from + 1] * turnIm);
        table[2 * at + 1] = factor * (table[from] * turnIm + table[from + 1] * turnRe);
      }
      for (let l = m + 1, belowRe = 0, belowIm = 0; l <= degree; l++) {
        const re = table[2 * at];
        const im = table[2 * at + 1];
        const down = couplings[at];
        at += 2 * l;
        table[2 * at] = (cos.re * re - cos.im * im - down * belowRe) / couplings[at];
        table[2 * at + 1] = (cos.re * im + cos.im * re - down * belowIm) / couplings[at];
        belowRe = re;
        belowIm = im;
      }
    }
  }
}

function legendreTable(degree: number, cos: Complex, sin: Complex): Float64Array {
  const table = new Float64Array(2 * (integer('degree', degree, 0, HIGHEST_DEGREE) + 1) ** 2);
  fillHarmonics(table, degree, cos, sin, sin);
  return table;
}

function inRange(values: Complex[]): Complex[] {
  if (values.every(({ re, im }) => Number.isFinite(re) && Number.isFinite(im))) return values;
  throw new InputError(
    'The values are beyond the range of a double. Use a lower degree or a smaller argument.',
  );
}

/** `polarPart` of the Legendre functions at θ, times e^(imφ). */
function withAzimuth(
  degree: number,
  thetaInput: ComplexInput,
  phiInput: ComplexInput,
  polarPart: (at: (m: number) => Complex, l: number, m: number) => Complex,
): Complex[] {
  const [theta, phi] = [toComplex('theta', thetaInput), toComplex('phi', phiInput)];
  const table = legendreTable(degree, cosine(theta), sine(theta));
  const values: Complex[] = [];
  for (let l = 0; l <= degree; l++) {
    const at = (m: number): Complex => (Math.abs(m) > l ? ZERO : entry(table, harmonicIndex(l, m)));
    for (let m = -l; m <= l; m++) values.push(mul(polarPart(at, l, m), exp(mul(phi, complex(0, m)))));
  }
  return inRange(values);
}

/**
 * The normalised Legendre functions, Y_lm without e^(imφ) at cos θ = z, for all l ≤ `degree` and |m| ≤ l in
 * the order of `harmonicIndex`. They carry the Condon-Shortley sign, and m < 0 differs by (−1)^m alone.
 */
export function legendre(degree: number, z: ComplexInput): Complex[] {
  const cos = toComplex('z', z);
  return inRange(entries(legendreTable(degree, cos, sqrt(mul(sub(ONE, cos), add(ONE, cos))))));
}

/** Orthonormal Y_lm for all l ≤ `degree`, in the order of `harmonicIndex`. Angles are complex radians. */
export function sphericalHarmonics(
  degree: number,
  thetaRadians: ComplexInput,
  phiRadians: ComplexInput,
): Complex[] {
  return withAzimuth(degree, thetaRadians, phiRadians, (at, _, m) => at(m));
}

/** ∂Y_lm/∂θ, laid out as `sphericalHarmonics`. It is finite at the poles. */
export function sphericalHarmonicsDTheta(
  degree: number,
  thetaRadians: ComplexInput,
  phiRadians: ComplexInput,
): Complex[] {
  return withAzimuth(degree, thetaRadians, phiRadians, (at, l, m) =>
    sub(
      scale(at(m + 1), Math.sqrt((l - m) * (l + m + 1)) / 2),
      scale(at(m - 1), Math.sqrt((l + m) * (l - m + 1)) / 2),
    ),
  );
}
