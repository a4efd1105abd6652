import { type EulerAngles, radians } from '../math/rotation';
import { modeIndex, orderOf } from './modes';
import { WignerD } from './wigner';

function turnedAboutZ(coefficients: Float64Array, angle: number): Float64Array {
  const order = orderOf(coefficients.length / 2);
  const turned = new Float64Array(coefficients.length);
  for (let m = -order; m <= order; m++) {
    const cosine = Math.cos(m * angle);
    const sine = Math.sin(m * angle);
    for (let l = Math.max(Math.abs(m), 1); l <= order; l++) {
      for (let at = 2 * modeIndex(l, m), end = at + 4; at < end; at += 2) {
        turned[at] = cosine * coefficients[at] + sine * coefficients[at + 1];
        turned[at + 1] = cosine * coefficients[at + 1] - sine * coefficients[at];
      }
    }
  }
  return turned;
}

function turnedAboutY(sets: readonly Float64Array[], angle: number): Float64Array[] {
  const order = orderOf(sets[0].length / 2);
  const reduced = Math.atan2(Math.sin(angle), Math.cos(angle));
  const wigner = new WignerD(order, Math.abs(reduced));
  const turned = sets.map((set) => new Float64Array(set.length));
  for (let m = -order; m <= order; m++) {
    for (let n = -order; n <= order; n++) {
      const series = reduced < 0 ? wigner.series(n, m) : wigner.series(m, n);
      for (let index = 0; index < sets.length; index++) {
        const source = sets[index];
        const target = turned[index];
        for (let l = Math.max(Math.abs(m), Math.abs(n), 1); l <= order; l++) {
          const from = 2 * modeIndex(l, n);
          const to = 2 * modeIndex(l, m);
          for (let part = 0; part < 4; part++) target[to + part] += series[l] * source[from + part];
        }
      }
    }
  }
  return turned;
}

/** Sets of coefficients in a particle's frame, seen from the laboratory. Their orientations share one β. */
export function inLaboratory(
  sets: readonly Float64Array[],
  orientations: readonly EulerAngles[],
): Float64Array[] {
  const spun = sets.map((set, i) => turnedAboutZ(set, radians(orientations[i][2])));
  const tilted = turnedAboutY(spun, radians(orientations[0][1]));
  return tilted.map((set, i) => turnedAboutZ(set, radians(orientations[i][0])));
}
