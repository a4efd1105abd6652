// ∫n|F|² over all directions n, in closed form: a factor n couples a mode only to its neighbours in l and m.

import type { Vector3 } from '../math/vector';
import { modeIndex, orderOf } from './modes';

/** A sparse matrix whose entries are each real or imaginary. */
interface Coupling {
  readonly rows: number[];
  readonly columns: number[];
  readonly re: number[];
  readonly im: number[];
}

let latest: { order: number; couplings: Coupling[] } | undefined;

/** The matrices of n_z and of n_x + i·n_y between the far-field patterns of the modes. */
function couplingsOf(order: number): Coupling[] {
  if (latest?.order === order) return latest.couplings;
  const couplings = [0, 1].map((): Coupling => ({ rows: [], columns: [], re: [], im: [] }));
  const step = (l: number): number => Math.sqrt((l * (l + 2)) / ((2 * l + 1) * (2 * l + 3))) / (l + 1);
  for (let l = 1; l <= order; l++) {
    for (let m = -l; m <= l; m++) {
      const link = (raise: number, toL: number, value: number): void => {
        if (toL < 1 || toL > order || Math.abs(m + raise) > toL) return;
        const { rows, columns, re, im } = couplings[raise];
        for (const magnetic of [0, 1]) {
          // Within a degree, electric and magnetic modes exchange.
          rows.push(modeIndex(toL, m + raise) + (toL === l ? 1 - magnetic : magnetic));
          columns.push(modeIndex(l, m) + magnetic);
          re.push(toL === l ? value : 0);
          im.push((toL - l) * value);
        }
      };
      link(0, l, m / (l * (l + 1)));
      link(0, l + 1, Math.sqrt((l + 1) ** 2 - m * m) * step(l));
      link(0, l - 1, Math.sqrt(l * l - m * m) * step(l - 1));
      link(1, l, Math.sqrt((l - m) * (l + m + 1)) / (l * (l + 1)));
      link(1, l + 1, -Math.sqrt((l + m + 1) * (l + m + 2)) * step(l));
      link(1, l - 1, Math.sqrt((l - m) * (l - m - 1)) * step(l - 1));
    }
  }
  latest = { order, couplings };
  return couplings;
}

/** aᴴ·coupling·b, for coefficients that start at `aStart` and `bStart` of one array. */
function sandwich(
  coupling: Coupling,
  values: Float64Array,
  aStart: number,
  bStart: number,
): [number, number] {
  const { rows, columns, re, im } = coupling;
  let sumRe = 0;
  let sumIm = 0;
  for (let i = 0; i < rows.length; i++) {
    const a = aStart + 2 * rows[i];
    const b = bStart + 2 * columns[i];
    const pairRe = values[a] * values[b] + values[a + 1] * values[b + 1];
    const pairIm = values[a] * values[b + 1] - values[a + 1] * values[b];
    sumRe += re[i] * pairRe - im[i] * pairIm;
    sumIm += re[i] * pairIm + im[i] * pairRe;
  }
  return [sumRe, sumIm];
}

/** k²∫n|F|² for these outgoing waves. */
export function directionMoment(outgoing: Float64Array): Vector3 {
  const [axial, raising] = couplingsOf(orderOf(outgoing.length / 2));
  return [...sandwich(raising, outgoing, 0, 0), sandwich(axial, outgoing, 0, 0)[0]];
}

/** The angular momentum that these outgoing waves carry away, in the units in which their power is Σ|c|². */
export function angularMoment(outgoing: Float64Array): Vector3 {
  let [x, y, z] = [0, 0, 0];
  for (let l = 1; l <= orderOf(outgoing.length / 2); l++) {
    for (let m = -l; m <= l; m++) {
      const ladder = Math.sqrt((l - m) * (l + m + 1));
      for (const at of [2 * modeIndex(l, m), 2 * modeIndex(l, m) + 2]) {
        z += m * (outgoing[at] ** 2 + outgoing[at + 1] ** 2);
        if (m === l) continue;
        x += ladder * (outgoing[at + 4] * outgoing[at] + outgoing[at + 5] * outgoing[at + 1]);
        y += ladder * (outgoing[at + 4] * outgoing[at + 1] - outgoing[at + 5] * outgoing[at]);
      }
    }
  }
  return [x, y, z];
}

/** The mean of k²·g·Csca over all orientations, for a column-major T-matrix: 2π Σ tr(Tᴴ N T Nᴴ). */
export async function meanForwardMoment(matrix: Float64Array, pause: () => Promise<void>): Promise<number> {
  const modes = Math.sqrt(matrix.length / 2);
  let sum = 0;
  for (const coupling of couplingsOf(orderOf(modes))) {
    const { rows, columns, re, im } = coupling;
    for (let i = 0; i < rows.length; i++) {
      const [partRe, partIm] = sandwich(coupling, matrix, 2 * modes * rows[i], 2 * modes * columns[i]);
      sum += re[i] * partRe + im[i] * partIm;
      if (i % 256 === 0) await pause();
    }
  }
  return 2 * Math.PI * sum;
}
