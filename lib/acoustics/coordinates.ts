import { show } from '../checks';
import { InputError } from '../errors';
import {
  abs,
  add,
  type Complex,
  complex,
  type ComplexInput,
  cosine,
  div,
  I,
  log,
  mul,
  sine,
  sqrt,
  toComplex,
  ZERO,
} from '../math/complex';

function checkCoordinates(values: readonly ComplexInput[]): Complex[] {
  if (!Array.isArray(values) || (values.length !== 2 && values.length !== 3)) {
    throw new InputError(`Give two or three coordinates, got ${show(values)}.`);
  }
  return values.map((value) => toComplex('A coordinate', value));
}

/** r and θ with x = r cos θ and y = r sin θ. */
function radiusAndAngle(x: Complex, y: Complex): [Complex, Complex] {
  if (x.im === 0 && y.im === 0) return [complex(Math.hypot(x.re, y.re)), complex(Math.atan2(y.re, x.re))];
  const radius = sqrt(add(mul(x, x), mul(y, y)));
  if (abs(radius) === 0) throw new InputError('A complex vector of length 0 has no angles.');
  return [radius, div(log(div(add(x, mul(I, y)), radius)), I)];
}

/** (x, y) as (r, θ), or (x, y, z) as (r, θ, φ) with θ from +z. Angles are radians, and all may be complex. */
export function toPolarRadians(cartesian: readonly ComplexInput[]): Complex[] {
  const [x, y, z] = checkCoordinates(cartesian);
  const [axial, azimuth] = radiusAndAngle(x, y);
  return z ? [...radiusAndAngle(z, axial), azimuth] : [axial, azimuth];
}

/** The inverse of `toPolarRadians`. */
export function fromPolarRadians(polar: readonly ComplexInput[]): Complex[] {
  const [radius, theta, phi = ZERO] = checkCoordinates(polar);
  const [along, across] = [mul(radius, cosine(theta)), mul(radius, sine(theta))];
  return polar.length === 2 ? [along, across] : [mul(across, cosine(phi)), mul(across, sine(phi)), along];
}
