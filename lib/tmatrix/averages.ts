// Exact orientation averages of a column-major T-matrix.

import { applyMatrix } from '../kernels/lattice';
import { pacer } from '../kernels/pace';
import type { WorkOptions } from '../kernels/work';
import { complex } from '../math/complex';
import { meanForwardMoment } from './direction-moments';
import { column, modeCount, orderOf, overlap } from './modes';
import { emptyMueller } from './mueller';
import { orientationRings, type Ring } from './orientations';
import { type IncidentWave, Pose } from './pose';
import type { FarSums } from './results';
import { inLaboratory } from './rotation';
import { ScatteringPlane } from './scattering-plane';

export const sizeOf = (matrix: Float64Array): number => Math.sqrt(matrix.length / 2);

/** The coefficients of the waves as the columns of one matrix. */
export function stackWaves(waves: readonly IncidentWave[]): Float64Array {
  const length = waves[0].coefficients.length;
  const stacked = new Float64Array(length * waves.length);
  waves.forEach(({ coefficients }, i) => stacked.set(coefficients, length * i));
  return stacked;
}

/** The matrix cut, or padded with zeros, to another order. */
export function withOrder(matrix: Float64Array, order: number): Float64Array {
  const [from, to] = [sizeOf(matrix), modeCount(order)];
  if (from === to) return matrix;
  const resized = new Float64Array(2 * to * to);
  const shared = Math.min(from, to);
  for (let j = 0; j < shared; j++) resized.set(column(matrix, from, j).subarray(0, 2 * shared), 2 * to * j);
  return resized;
}

/** The least order that leaves out no more than `tolerance` of the matrix's Frobenius norm. */
export function sufficientOrder(matrix: Float64Array, tolerance: number): number {
  const modes = sizeOf(matrix);
  const shells = new Float64Array(modes);
  for (let j = 0, at = 0; j < modes; j++) {
    for (let i = 0; i < modes; i++, at += 2) shells[Math.max(i, j)] += matrix[at] ** 2 + matrix[at + 1] ** 2;
  }
  const from = (mode: number): number => shells.subarray(mode).reduce((sum, shell) => sum + shell, 0);
  let order = orderOf(modes);
  while (order > 1 && from(modeCount(order - 1)) <= tolerance ** 2 * from(0)) order--;
  return order;
}

export async function meanFarSums(matrix: Float64Array, work: WorkOptions): Promise<FarSums> {
  const modes = sizeOf(matrix);
  let [re, im] = [0, 0];
  for (let at = 0; at < matrix.length; at += 2 * (modes + 1))
    [re, im] = [re + matrix[at], im + matrix[at + 1]];
  const pace = pacer({ signal: work.signal });
  return {
    forward: complex(-2 * Math.PI * re, -2 * Math.PI * im),
    scattered: 2 * Math.PI * overlap(matrix, matrix).re,
    moment: await meanForwardMoment(matrix, () => pace(0)),
  };
}

/** Sums Mueller matrices over rings of orientations, each also averaged over turns about the beam. */
export class MuellerAverage {
  readonly mueller: number[][];
  private readonly plane: ScatteringPlane;

  constructor(order: number, angles: readonly number[]) {
    this.mueller = angles.map(emptyMueller);
    this.plane = new ScatteringPlane(order, angles);
  }

  /** `outgoing` holds the waves of x and y light for each orientation in turn. */
  async add(ring: Ring, outgoing: readonly Float64Array[], pause: () => Promise<void>): Promise<void> {
    const turned = inLaboratory(
      outgoing,
      ring.orientations.flatMap((euler) => [euler, euler]),
    );
    for (let i = 0; i < turned.length; i += 2) {
      this.plane.addSpinAverage(this.mueller, turned[i], turned[i + 1], ring.weight);
      await pause();
    }
  }
}

export async function meanMueller(
  matrix: Float64Array,
  angles: readonly number[],
  work: WorkOptions,
): Promise<number[][]> {
  const modes = sizeOf(matrix);
  const order = orderOf(modes);
  const average = new MuellerAverage(order, angles);
  const pace = pacer(work);
  // A rotated T-matrix has degree 2·order in the rotation, and a Mueller matrix twice that.
  const rings = orientationRings(2 * order + 1);
  for (const [index, ring] of rings.entries()) {
    const waves = ring.orientations.flatMap((euler) => new Pose(euler, order, 'linear').waves);
    const outgoing = await applyMatrix(matrix, stackWaves(waves), work);
    const sets = waves.map((_, i) => column(outgoing, modes, i));
    await average.add(ring, sets, () => pace(index / rings.length));
  }
  return average.mueller;
}
