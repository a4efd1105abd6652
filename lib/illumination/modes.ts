import { type Complex, complex, mul, ONE, scale, add } from '../math/complex';

/** The transverse profile M(X, Y) of a beam, without its Gaussian. */
export interface Mode {
  /** The degree of M, which sets the Gouy phase. */
  readonly order: number;
  /** ∬|M|² exp(−X² − Y²) dX dY / π */
  readonly norm: number;
  /** M and its derivatives along X and Y. */
  at(x: number, y: number): [Complex, Complex, Complex];
}

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** The physicists' Hermite polynomial and its derivative. */
function hermite(n: number, x: number): [number, number] {
  let [previous, value] = [0, 1];
  for (let k = 0; k < n; k++) [previous, value] = [value, 2 * x * value - 2 * k * previous];
  return [value, 2 * n * previous];
}

function laguerre(n: number, alpha: number, x: number): number {
  let [previous, value] = [0, n < 0 ? 0 : 1];
  for (let k = 0; k < n; k++) {
    [previous, value] = [value, ((2 * k + 1 + alpha - x) * value - (k + alpha) * previous) / (k + 1)];
  }
  return value;
}

export function hermiteMode(n: number, m: number): Mode {
  return {
    order: n + m,
    norm: 2 ** (n + m) * factorial(n) * factorial(m),
    at(x, y) {
      const [across, acrossSlope] = hermite(n, x);
      const [up, upSlope] = hermite(m, y);
      return [complex(across * up), complex(acrossSlope * up), complex(across * upSlope)];
    },
  };
}

export function laguerreMode(n: number, m: number): Mode {
  const [charge, sign] = [Math.abs(m), Math.sign(m)];
  return {
    order: 2 * n + charge,
    norm: factorial(n + charge) / factorial(n),
    at(x, y) {
      let [vortex, vortexSlope] = [ONE, complex(0)];
      for (let k = 1; k <= charge; k++)
        [vortex, vortexSlope] = [mul(vortex, complex(x, sign * y)), scale(vortex, k)];
      const radial = laguerre(n, charge, x * x + y * y);
      const radialSlope = -2 * laguerre(n - 1, charge + 1, x * x + y * y);
      return [
        scale(vortex, radial),
        add(scale(vortexSlope, radial), scale(vortex, radialSlope * x)),
        add(mul(vortexSlope, complex(0, sign * radial)), scale(vortex, radialSlope * y)),
      ];
    },
  };
}
