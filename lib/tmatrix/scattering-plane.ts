import type { Complex } from '../math/complex';
import { entries } from '../math/interleaved';
import { radians } from '../math/rotation';
import { angularFunctions, modeIndex } from './modes';
import { addMueller, emptyMueller } from './mueller';

/**
 * Amplitude and Mueller matrices at fixed angles in the laboratory's xz plane, from the outgoing waves of x and
 * y polarised light in the laboratory's frame.
 */
export class ScatteringPlane {
  private readonly functions: Float64Array[];
  /** For each m, the θ and φ components of the far field of x light and then of y light. */
  private readonly terms: Float64Array;
  private readonly amplitudes = new Float64Array(8);

  constructor(
    private readonly order: number,
    private readonly angles: readonly number[],
  ) {
    this.functions = angles.map((angle) => angularFunctions(order, radians(Math.min(angle, 360 - angle))));
    // Two orders of padding on either side stay zero.
    this.terms = new Float64Array(8 * (2 * order + 5));
  }

  matrices(x: Float64Array, y: Float64Array): { amplitude: Complex[][]; mueller: number[][] } {
    const mueller = this.angles.map(emptyMueller);
    const amplitude = this.angles.map((_, angle) => {
      this.expand(angle, x, y);
      const sums = new Float64Array(8);
      this.terms.forEach((term, at) => (sums[at % 8] += term));
      const s = this.toAmplitudes(sums);
      addMueller(mueller[angle], s, 1);
      return entries(s);
    });
    return { amplitude, mueller };
  }

  /**
   * Adds the Mueller matrices averaged over turns of the particle about the beam. Such a turn multiplies order m
   * of the field scattered from helicity h by a phase in m − h, so the mean is a sum over that difference.
   */
  addSpinAverage(mueller: number[][], x: Float64Array, y: Float64Array, weight: number): void {
    const { terms } = this;
    const fields = new Float64Array(8);
    for (let angle = 0; angle < mueller.length; angle++) {
      this.expand(angle, x, y);
      for (let below = 0, above = 16; above < terms.length; below += 8, above += 8) {
        for (let part = 0; part < 4; part += 2) {
          // (x + iy)/2 at order q + 1, and (x − iy)/2 at order q − 1.
          const plusRe = (terms[above + part] - terms[above + part + 5]) / 2;
          const plusIm = (terms[above + part + 1] + terms[above + part + 4]) / 2;
          const minusRe = (terms[below + part] + terms[below + part + 5]) / 2;
          const minusIm = (terms[below + part + 1] - terms[below + part + 4]) / 2;
          fields[part] = plusRe + minusRe;
          fields[part + 1] = plusIm + minusIm;
          fields[part + 4] = plusIm - minusIm;
          fields[part + 5] = minusRe - plusRe;
        }
        addMueller(mueller[angle], this.toAmplitudes(fields), weight);
      }
    }
  }

  /** Fills `terms` with Σ i^−l f (u θ̂ + i v φ̂) over l, which is −ik times the far amplitude. */
  private expand(angle: number, x: Float64Array, y: Float64Array): void {
    const { order, terms } = this;
    const functions = this.functions[angle];
    // Angles beyond 180° lie at φ = π, where θ̂ and φ̂ point the other way.
    const mirrored = this.angles[angle] > 180;
    for (let m = -order; m <= order; m++) {
      const sign = mirrored && m % 2 === 0 ? -1 : 1;
      for (let light = 0; light < 2; light++) {
        const f = light === 0 ? x : y;
        let thetaRe = 0;
        let thetaIm = 0;
        let phiRe = 0;
        let phiIm = 0;
        // Horner's rule in −i.
        for (let l = order; l >= 1; l--) {
          if (l >= Math.abs(m)) {
            const mode = modeIndex(l, m);
            const tau = functions[mode];
            const pi = functions[mode + 1];
            thetaRe += tau * f[2 * mode] + pi * f[2 * mode + 2];
            thetaIm += tau * f[2 * mode + 1] + pi * f[2 * mode + 3];
            phiRe -= pi * f[2 * mode + 1] + tau * f[2 * mode + 3];
            phiIm += pi * f[2 * mode] + tau * f[2 * mode + 2];
          }
          const thetaOld = thetaRe;
          const phiOld = phiRe;
          thetaRe = thetaIm;
          thetaIm = -thetaOld;
          phiRe = phiIm;
          phiIm = -phiOld;
        }
        const at = 8 * (m + order + 2) + 4 * light;
        terms[at] = sign * thetaRe;
        terms[at + 1] = sign * thetaIm;
        terms[at + 2] = sign * phiRe;
        terms[at + 3] = sign * phiIm;
      }
    }
  }

  /** With e∥ = θ̂ and e⊥ = −φ̂: S1 is φ of y light, S2 θ of x light, S3 −θ of y light and S4 −φ of x light. */
  private toAmplitudes(fields: Float64Array): Float64Array {
    const s = this.amplitudes;
    for (let part = 0; part < 2; part++) {
      s[part] = fields[6 + part];
      s[2 + part] = fields[part];
      s[4 + part] = -fields[4 + part];
      s[6 + part] = -fields[2 + part];
    }
    return s;
  }
}
