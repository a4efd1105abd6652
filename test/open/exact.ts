// Answers that owe nothing to a lattice.

import { abs2, add, type Complex, complex, div, mul, ONE, scale, sub, ZERO } from '../../lib/math/complex';
import { sphericalBesselJ, sphericalHankelH1 } from '../../lib/math/special/bessel';

/** The static polarizability of a unit sphere along a plane `height` below its centre, by multipoles and their images. */
export function sphereAbovePlane(epsilon: Complex, substrate: number, height: number, orders = 100): Complex {
  const logFactorials = [0];
  for (let n = 1; n <= 2 * orders; n++) logFactorials.push(logFactorials[n - 1] + Math.log(n));
  const norm = (l: number): number => (logFactorials[l + 1] + logFactorials[l - 1]) / 2;
  const strength = (substrate - 1) / (substrate + 1);
  const degrees = Array.from({ length: orders }, (_, at) => at + 1);
  const matrix = degrees.map((l) =>
    degrees.map((j) => {
      const image = Math.exp(logFactorials[l + j] - norm(l) - norm(j) - (l + j + 1) * Math.log(2 * height));
      const own = div(add(scale(epsilon, l), complex(l + 1)), scale(sub(epsilon, ONE), l));
      return sub(l === j ? own : ZERO, complex(strength * image));
    }),
  );
  // Eliminating from the highest order down leaves the dipole's own equation.
  for (let last = orders - 1; last > 0; last--) {
    for (const row of matrix.slice(0, last)) {
      const factor = div(row[last], matrix[last][last]);
      for (let j = 0; j < last; j++) row[j] = sub(row[j], mul(factor, matrix[last][j]));
    }
  }
  return div(ONE, matrix[0][0]);
}

/** The rates of a radial dipole at kr = y beside a sphere of size x, from Mie's coefficients. */
export function radialRates(m: Complex, x: number, y: number): { total: number; radiative: number } {
  let [total, radiative] = [1, 0];
  for (let n = 1; n <= 45; n++) {
    const riccati = (f: typeof sphericalBesselJ, z: Complex): Complex[] => [
      mul(z, f(n, z)),
      add(f(n, z), mul(z, f(n, z, 1))),
    ];
    const [inner, innerSlope] = riccati(sphericalBesselJ, scale(m, x));
    const match = ([value, slope]: Complex[]): Complex =>
      sub(mul(m, slope), mul(value, div(innerSlope, inner)));
    const a = div(
      match(riccati(sphericalBesselJ, complex(x))),
      match(riccati(sphericalHankelH1, complex(x))),
    );
    const scattered = mul(a, sphericalHankelH1(n, y));
    const weight = (1.5 * n * (n + 1) * (2 * n + 1)) / y ** 2;
    total -= weight * mul(scattered, sphericalHankelH1(n, y)).re;
    radiative += weight * abs2(sub(sphericalBesselJ(n, y), scattered));
  }
  return { total, radiative };
}

/** Ez on the axis of a unit sphere `height` above a plane, in a static vertical field that is 1 in the host. */
export function axialField(
  epsilon: number,
  substrate: number,
  height: number,
  orders = 80,
): (z: number) => number {
  const strength = (substrate - 1) / (substrate + 1);
  const degrees = Array.from({ length: orders }, (_, at) => at + 1);
  const sum = (term: (l: number) => number): number => degrees.reduce((total, l) => total + term(l), 0);
  // The potential is Σ (regular·r^l + own/r^(l + 1))·P_l, and the images are expanded about the centre.
  const [regular, own] = [0, 1].map(() => new Float64Array(orders + 1));
  for (let pass = 0; pass < 60; pass++) {
    for (const l of degrees) {
      let coupling = -((-2 * height) ** -(l + 1));
      regular[l] =
        -Number(l === 1) - strength * sum((j) => own[j] * (coupling *= (l + j) / (j * -2 * height)));
      own[l] = (-l * (epsilon - 1) * regular[l]) / (l * epsilon + l + 1);
    }
  }
  const outside = (z: number): number => sum((l) => ((l + 1) * own[l] * Math.sign(z)) / z ** (l + 2));
  return (z) => {
    if (Math.abs(z) < 1) return -sum((l) => l * (regular[l] + own[l]) * z ** (l - 1));
    if (z < -height) return 1 / substrate + (1 - strength) * outside(z);
    return 1 + outside(z) + strength * outside(-2 * height - z);
  };
}
