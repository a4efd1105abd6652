// The field of one medium around a corner of the cells, as a quadratic fitted to the cells nearby. The fit evens out
// the lattice's ripple, and keeps the jump at a surface because it takes nothing from the other side.

import { type Halo, HALO } from './halo';

export type FitCells = Pick<Halo, 'place' | 'share'>;

const TERMS = 10;
/** Cells on each side of the corner, and the distance at which their weight ends. */
const REACH = 3;
const RADIUS = 3.5;
/** Beyond this layer of empty cells the sum over the dipoles is right. */
export const NEAR_LAYERS = HALO - REACH - 1;
/** Damps the slopes and curvatures that a thin layer of cells leaves open. */
const RIDGE = [0, 1e-3, 1e-3, 1e-3, 1e-2, 1e-2, 1e-2, 1e-2, 1e-2, 1e-2];

const termsAt = (x: number, y: number, z: number): number[] => [
  ...[1, x, y, z],
  ...[x * x, y * y, z * z, x * y, x * z, y * z],
];

const STEPS = Array.from({ length: 2 * REACH }, (_, at) => at - REACH);
/** From the nearest outward. A cell's offset is that of its lowest corner. */
const WINDOW = STEPS.flatMap((x) => STEPS.flatMap((y) => STEPS.map((z) => [x, y, z])))
  .map((offset) => {
    const [x, y, z] = offset.map((step) => step + 0.5);
    const weight = (1 - (x * x + y * y + z * z) / RADIUS ** 2) ** 3;
    return { offset, weight, terms: Float64Array.from(termsAt(x, y, z)) };
  })
  .filter(({ weight }) => weight > 0)
  .sort((a, b) => b.weight - a.weight);
const NEIGHBOURS = WINDOW.map(({ offset }) =>
  [...WINDOW.keys()].filter(
    (other) => offset.reduce((sum, step, axis) => sum + Math.abs(step - WINDOW[other].offset[axis]), 0) === 1,
  ),
);
const AT_CORNER = 8;

/** Drops the cells beyond a gap or a wall, whose field is another. */
function keepConnected(shares: Float64Array): void {
  const bridge = Math.min(0.5, 0.8 * Math.max(...shares.subarray(0, AT_CORNER)));
  if (bridge === 0) return;
  const reached = new Uint8Array(shares.length).fill(1, 0, AT_CORNER);
  const queue = Array.from({ length: AT_CORNER }, (_, at) => at);
  for (const at of queue) {
    if (shares[at] < bridge) continue;
    for (const next of NEIGHBOURS[at]) if (!reached[next]) reached[queue[queue.push(next) - 1]] = 1;
  }
  reached.forEach((isReached, at) => (shares[at] *= isReached));
}

/** Solves for six right-hand sides in place, from the upper triangle of a positive matrix. */
function eliminate(matrix: Float64Array, sides: Float64Array): void {
  for (let pivot = 0; pivot < TERMS; pivot++) {
    for (let row = pivot + 1; row < TERMS; row++) {
      const factor = matrix[pivot * TERMS + row] / matrix[pivot * TERMS + pivot];
      for (let at = row; at < TERMS; at++) matrix[row * TERMS + at] -= factor * matrix[pivot * TERMS + at];
      for (let i = 0; i < 6; i++) sides[6 * row + i] -= factor * sides[6 * pivot + i];
    }
  }
  for (let row = TERMS - 1; row >= 0; row--) {
    for (let i = 0; i < 6; i++) {
      for (let at = row + 1; at < TERMS; at++)
        sides[6 * row + i] -= matrix[row * TERMS + at] * sides[6 * at + i];
      sides[6 * row + i] /= matrix[row * TERMS + row];
    }
  }
}

/** Six numbers for each term, or nothing if no cell near the corner holds the medium. */
function fitAround(halo: FitCells, corner: number, medium: number): Float64Array | undefined {
  const places = WINDOW.map(({ offset }) => corner + halo.place(offset[0], offset[1], offset[2]));
  const shares = new Float64Array(places.map((place) => halo.share(place, medium)));
  if (shares.some((share) => share < 1)) keepConnected(shares);
  const matrix = new Float64Array(TERMS * TERMS);
  const sides = new Float64Array(6 * TERMS);
  const value = new Float64Array(6);
  for (let at = 0; at < shares.length; at++) {
    if (shares[at] === 0) continue;
    const { weight, terms } = WINDOW[at];
    halo.share(places[at], medium, value);
    for (let row = 0; row < TERMS; row++) {
      const factor = weight * shares[at] * terms[row];
      for (let column = row; column < TERMS; column++) matrix[row * TERMS + column] += factor * terms[column];
      for (let i = 0; i < 6; i++) sides[6 * row + i] += factor * value[i];
    }
  }
  if (matrix[0] === 0) return undefined;
  RIDGE.forEach((ridge, row) => (matrix[row * TERMS + row] += ridge * matrix[0]));
  eliminate(matrix, sides);
  return sides;
}

/** Adds `weight` times the fit at an offset from its corner to six numbers. */
function addFit(fit: Float64Array, weight: number, x: number, y: number, z: number, to: Float64Array): void {
  for (let i = 0; i < 6; i++) {
    to[i] +=
      weight *
      (fit[i] +
        x * (fit[6 + i] + x * fit[24 + i] + y * fit[42 + i] + z * fit[48 + i]) +
        y * (fit[12 + i] + y * fit[30 + i] + z * fit[54 + i]) +
        z * (fit[18 + i] + z * fit[36 + i]));
  }
}

/** Calls `visit` for the eight whole coordinates around a point, with their trilinear weights. */
export function forCorners(
  [x, y, z]: Float64Array | readonly number[],
  visit: (weight: number, i: number, j: number, k: number) => void,
): void {
  for (let corner = 0; corner < 8; corner++) {
    const i = Math.floor(x) + (corner >> 2);
    const j = Math.floor(y) + ((corner >> 1) & 1);
    const k = Math.floor(z) + (corner & 1);
    const weight = (1 - Math.abs(x - i)) * (1 - Math.abs(y - j)) * (1 - Math.abs(z - k));
    if (weight > 1e-9) visit(weight, i, j, k);
  }
}

/** The fits at the corners that have been asked for. */
export class Fits {
  private readonly byMedium = new Map<number, Map<number, Float64Array | undefined>>();

  constructor(private readonly halo: FitCells) {}

  /** Puts the field of a medium at a point of the halo's box into six numbers that are 0. */
  put(point: Float64Array | readonly number[], medium: number, to: Float64Array): void {
    const fits = this.byMedium.get(medium) ?? new Map<number, Float64Array | undefined>();
    this.byMedium.set(medium, fits);
    let total = 0;
    forCorners(point, (weight, i, j, k) => {
      const corner = this.halo.place(i, j, k);
      if (!fits.has(corner)) fits.set(corner, fitAround(this.halo, corner, medium));
      const fit = fits.get(corner);
      if (!fit) return;
      addFit(fit, weight, point[0] - i, point[1] - j, point[2] - k, to);
      total += weight;
    });
    for (let i = 0; i < 6; i++) to[i] /= total;
  }
}
