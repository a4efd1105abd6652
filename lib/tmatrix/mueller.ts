import type { Complex } from '../math/complex';
import { interleave } from '../math/interleaved';

/** Adds `weight` times the Mueller matrix of S1, S2, S3, S4 (interleaved) to 16 sums; Bohren and Huffman 3.16. */
export function addMueller(sums: number[], s: Float64Array, weight: number): void {
  // Real and imaginary parts of Si·conj(Sj), with i and j counted from 1.
  const re = (i: number, j: number): number =>
    weight * (s[2 * i - 2] * s[2 * j - 2] + s[2 * i - 1] * s[2 * j - 1]);
  const im = (i: number, j: number): number =>
    weight * (s[2 * i - 1] * s[2 * j - 2] - s[2 * i - 2] * s[2 * j - 1]);
  const p1 = re(1, 1) / 2;
  const p2 = re(2, 2) / 2;
  const p3 = re(3, 3) / 2;
  const p4 = re(4, 4) / 2;
  sums[0] += p2 + p1 + p4 + p3;
  sums[1] += p2 - p1 + p4 - p3;
  sums[2] += re(2, 3) + re(1, 4);
  sums[3] += im(2, 3) - im(1, 4);
  sums[4] += p2 - p1 - p4 + p3;
  sums[5] += p2 + p1 - p4 - p3;
  sums[6] += re(2, 3) - re(1, 4);
  sums[7] += im(2, 3) + im(1, 4);
  sums[8] += re(2, 4) + re(1, 3);
  sums[9] += re(2, 4) - re(1, 3);
  sums[10] += re(1, 2) + re(3, 4);
  sums[11] += im(2, 1) + im(4, 3);
  sums[12] += im(4, 2) + im(1, 3);
  sums[13] += im(4, 2) - im(1, 3);
  sums[14] += im(1, 2) - im(3, 4);
  sums[15] += re(1, 2) - re(3, 4);
}

export const emptyMueller = (): number[] => new Array<number>(16).fill(0);

export function muellerOf(amplitudes: readonly Complex[]): number[] {
  const mueller = emptyMueller();
  addMueller(mueller, interleave(amplitudes), 1);
  return mueller;
}
