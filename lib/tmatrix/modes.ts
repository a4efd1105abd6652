// Vector spherical waves, as docs/conventions.md defines them. A set of coefficients is an interleaved array.

import type { AngularRule } from '../kernels/lattice';
import { add, type Complex, complex, conj, mul, polar, powerOfI, scale } from '../math/complex';
import { gaussLegendre } from '../math/quadrature';
import type { Vector3 } from '../math/vector';
import { WignerD } from './wigner';

export type ComplexVector = readonly [Complex, Complex, Complex];

export const modeCount = (order: number): number => 2 * order * (order + 2);

/** The order of a set with so many modes. */
export const orderOf = (modes: number): number => Math.sqrt(modes / 2 + 1) - 1;

/** The electric mode of degree l and order m; the magnetic one follows it. */
export const modeIndex = (l: number, m: number): number => 2 * (l * (l + 1) + m - 1);

/** Column `index` of a column-major complex matrix with `modes` rows, as a view. */
export const column = (matrix: Float64Array, modes: number, index: number): Float64Array =>
  matrix.subarray(2 * modes * index, 2 * modes * (index + 1));

/** aᴴb */
export function overlap(a: Float64Array, b: Float64Array): Complex {
  let re = 0;
  let im = 0;
  for (let i = 0; i < a.length; i += 2) {
    re += a[i] * b[i] + a[i + 1] * b[i + 1];
    im += a[i] * b[i + 1] - a[i + 1] * b[i];
  }
  return complex(re, im);
}

/** ∂Y/∂θ at each electric mode and mY/sin θ at each magnetic one, without e^(imφ) and over √(l(l + 1)). */
export function angularFunctions(order: number, theta: number): Float64Array {
  const functions = new Float64Array(modeCount(order));
  const wigner = new WignerD(order, theta);
  for (let m = 0; m <= order; m++) {
    const parity = m % 2 === 0 ? 1 : -1;
    for (let helicity = -1; helicity <= 1; helicity += 2) {
      const series = wigner.series(m, helicity);
      for (let l = Math.max(m, 1); l <= order; l++) {
        const term = -Math.sqrt((2 * l + 1) / (16 * Math.PI)) * series[l];
        const mode = modeIndex(l, m);
        functions[mode] += helicity * term;
        functions[mode + 1] += term;
        if (m === 0) continue;
        functions[mode - 4 * m] += parity * helicity * term;
        functions[mode - 4 * m + 1] -= parity * term;
      }
    }
  }
  return functions;
}

let latestRule: AngularRule | undefined;

/** What the addon needs to turn moments into spherical waves, and those into fields. */
export function angularRule(order: number): AngularRule {
  if (latestRule?.order === order) return latestRule;
  const { nodes: cosines, weights } = gaussLegendre(order + 1);
  return (latestRule = { order, cosines, weights });
}

/** The plane waves that travel in one direction. */
export class Direction {
  private readonly functions: Float64Array;
  private readonly phi: number;
  private readonly thetaAxis: Vector3;
  private readonly phiAxis: Vector3;

  constructor(
    private readonly order: number,
    [x, y, z]: Vector3,
  ) {
    const sine = Math.hypot(x, y);
    this.phi = Math.atan2(y, x);
    this.functions = angularFunctions(order, Math.atan2(sine, z));
    this.thetaAxis = [z * Math.cos(this.phi), z * Math.sin(this.phi), -sine];
    this.phiAxis = [-Math.sin(this.phi), Math.cos(this.phi), 0];
  }

  /** The coefficients of regular waves that make up the plane wave with this field at the origin. */
  planeWave(field: ComplexVector): Float64Array {
    const { order, functions } = this;
    const along = (axis: Vector3): Complex =>
      add(add(scale(field[0], axis[0]), scale(field[1], axis[1])), scale(field[2], axis[2]));
    const thetaPart = scale(along(this.thetaAxis), -4 * Math.PI);
    const phiPart = mul(along(this.phiAxis), complex(0, 4 * Math.PI));
    const coefficients = new Float64Array(2 * modeCount(order));
    for (let m = -order; m <= order; m++) {
      const lowest = Math.max(Math.abs(m), 1);
      const phase = mul(conj(polar(1, m * this.phi)), powerOfI(lowest));
      let { re: uRe, im: uIm } = mul(phase, thetaPart);
      let { re: vRe, im: vIm } = mul(phase, phiPart);
      for (let l = lowest; l <= order; l++) {
        const mode = modeIndex(l, m);
        const tau = functions[mode];
        const pi = functions[mode + 1];
        coefficients[2 * mode] = tau * uRe + pi * vRe;
        coefficients[2 * mode + 1] = tau * uIm + pi * vIm;
        coefficients[2 * mode + 2] = pi * uRe + tau * vRe;
        coefficients[2 * mode + 3] = pi * uIm + tau * vIm;
        // The next degree has one more factor i.
        const uOld = uRe;
        const vOld = vRe;
        uRe = -uIm;
        uIm = uOld;
        vRe = -vIm;
        vIm = vOld;
      }
    }
    return coefficients;
  }
}

/** k·conj(e)·F(n): the far amplitude of `outgoing` in the direction and polarisation of `planeWave`. */
export const farAmplitude = (planeWave: Float64Array, outgoing: Float64Array): Complex =>
  mul(complex(0, -1 / (4 * Math.PI)), overlap(planeWave, outgoing));
