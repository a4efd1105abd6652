import { integer } from '../../checks';
import { InputError } from '../../errors';
import {
  add,
  type Complex,
  complex,
  type ComplexInput,
  entry,
  exp,
  mul,
  ONE,
  scale,
  setEntry,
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

/** The factor in cos θ·Y_lm = c(l + 1, m)·Y_(l+1)m + c(l, m)·Y_(l−1)m. */
export const axialCoupling = (l: number, m: number): number =>
  l > Math.abs(m) ? Math.sqrt((l * l - m * m) / (4 * l * l - 1)) : 0;

/**
 * Every Y_lm up to `degree`, interleaved, from cos θ, sin θ·e^(iφ) and sin θ·e^(−iφ). For a unit vector these
 * are z, x + iy and x − iy, so no angle is needed.
 */
export function harmonicsTable(
  degree: number,
  cosine: Complex,
  raising: Complex,
  lowering: Complex,
): Float64Array {
  const table = new Float64Array(2 * (degree + 1) ** 2);
  for (const sign of [1, -1]) {
    const turn = sign > 0 ? scale(raising, -1) : lowering;
    let sectoral = complex(0.5 / Math.sqrt(Math.PI));
    for (let m = 0; m <= degree; m++) {
      let previous = ZERO;
      let value = sectoral;
      for (let l = m, coupling = 0; l <= degree; l++) {
        setEntry(table, harmonicIndex(l, sign * m), value);
        const next = sub(mul(cosine, value), scale(previous, coupling));
        coupling = axialCoupling(l + 1, m);
        previous = value;
        value = scale(next, 1 / coupling);
      }
      sectoral = scale(mul(sectoral, turn), Math.sqrt((2 * m + 3) / (2 * m + 2)));
    }
  }
  return table;
}

export const cosine = ({ re, im }: Complex): Complex =>
  complex(Math.cos(re) * Math.cosh(im), -Math.sin(re) * Math.sinh(im));
export const sine = ({ re, im }: Complex): Complex =>
  complex(Math.sin(re) * Math.cosh(im), Math.cos(re) * Math.sinh(im));

function legendreTable(degree: number, cos: Complex, sin: Complex): Float64Array {
  return harmonicsTable(integer('degree', degree, 0, HIGHEST_DEGREE), cos, sin, sin);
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
