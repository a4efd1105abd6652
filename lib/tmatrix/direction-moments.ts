// ∫n|F|² over all directions n, in closed form: a factor n couples a mode only to its neighbours in l and m.

import type { Vector3 } from '../math/vector';
import { modeCount, modeIndex, orderOf } from './modes';

/** A sparse matrix whose entries are each real or imaginary. */
interface Coupling {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

let latest: { order: number; couplings: Coupling[] } | undefined;

const step = (l: number): number => Math.sqrt((l * (l + 2)) / ((2 * l + 1) * (2 * l + 3))) / (l + 1);

/** The element of n_z from (l, m) to degree `toL`. */
function axial(l: number, m: number, toL: number): number {
  if (toL === l) return m / (l * (l + 1));
  return toL > l ? Math.sqrt((l + 1) ** 2 - m * m) * step(l) : Math.sqrt(l * l - m * m) * step(l - 1);
}

/** That of n_x + i·n_y, which raises m by 1. */
function raising(l: number, m: number, toL: number): number {
  if (toL === l) return Math.sqrt((l - m) * (l + m + 1)) / (l * (l + 1));
  return toL > l
    ? -Math.sqrt((l + m + 1) * (l + m + 2)) * step(l)
    : Math.sqrt((l - m) * (l - m - 1)) * step(l - 1);
}

function couplingOf(order: number, raise: number): Coupling {
  const most = 3 * modeCount(order);
  const [rows, columns] = [new Int32Array(most), new Int32Array(most)];
  const [re, im] = [new Float64Array(most), new Float64Array(most)];
  let count = 0;
  const link = (l: number, m: number, toL: number): void => {
    const value = raise === 0 ? axial(l, m, toL) : raising(l, m, toL);
    for (let magnetic = 0; magnetic < 2; magnetic++, count++) {
      // Within a degree, electric and magnetic modes exchange.
      rows[count] = modeIndex(toL, m + raise) + (toL === l ? 1 - magnetic : magnetic);
      columns[count] = modeIndex(l, m) + magnetic;
      if (toL === l) re[count] = value;
      else im[count] = (toL - l) * value;
    }
  };
  for (let l = 1; l <= order; l++) {
    for (let m = -l; m <= l; m++) {
      const highest = Math.min(order, l + 1);
      for (let toL = Math.max(1, l - 1, Math.abs(m + raise)); toL <= highest; toL++) link(l, m, toL);
    }
  }
  return { rows: rows.subarray(0, count), columns, re, im };
}

/** The matrices of n_z and of n_x + i·n_y between the far-field patterns of the modes. */
function couplingsOf(order: number): Coupling[] {
  if (latest?.order !== order) latest = { order, couplings: [0, 1].map((raise) => couplingOf(order, raise)) };
  return latest.couplings;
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
  const [along, across] = couplingsOf(orderOf(outgoing.length / 2));
  return [...sandwich(across, outgoing, 0, 0), sandwich(along, outgoing, 0, 0)[0]];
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
