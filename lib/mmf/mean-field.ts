import { factorise } from '../kernels/dense';
import type { WorkOptions } from '../kernels/work';
import { abs2, add, type Complex, complex, entry, mul, ONE, scale, setEntry } from '../math/complex';
import type { CrossSections } from '../math/cross-sections';
import { degrees } from '../math/rotation';
import type { MieCoefficients, MieSeries } from '../mie/coefficients';
import { amplitudesAt } from '../mie/series';
import type { AngleNode } from './angle-grid';

/** π_n and τ_n at every node: one row for each order from 1. */
function angularFunctions(grid: readonly AngleNode[], order: number): Record<'pi' | 'tau', Float64Array[]> {
  const [pi, tau] = [0, 1].map(() => Array.from({ length: order }, () => new Float64Array(grid.length)));
  grid.forEach(({ angle }, node) => {
    const cosine = Math.cos(angle);
    for (let n = 1, previous = 0, value = 1; n <= order; n++) {
      pi[n - 1][node] = value;
      tau[n - 1][node] = n * cosine * value - (n + 1) * previous;
      [previous, value] = [value, ((2 * n + 1) * cosine * value - (n + 1) * previous) / n];
    }
  });
  return { pi, tau };
}

/**
 * The mean-field equations of Botet, Rannou and Cabane (1997) for the waves that excite a monomer, electric
 * multipoles first. By the addition theorem their sums over structure factors S_p are integrals of the pair
 * coupling over angle: of ππ + ττ between like multipoles, and of πτ + τπ between unlike ones.
 */
function meanFieldMatrix(
  monomer: readonly Complex[],
  others: number,
  grid: readonly AngleNode[],
): Float64Array {
  const size = monomer.length;
  const order = size / 2;
  const { pi, tau } = angularFunctions(grid, order);
  const real = Float64Array.from(grid, ({ weight, coupling }) => weight * coupling.re);
  const imaginary = Float64Array.from(grid, ({ weight, coupling }) => weight * coupling.im);
  const matrix = new Float64Array(2 * size * size);
  const place = (row: number, column: number, integral: Complex): void => {
    const [n, source] = [(row % order) + 1, (column % order) + 1];
    const factor = (others * (2 * source + 1)) / (2 * n * (n + 1) * source * (source + 1));
    const value = scale(mul(integral, monomer[column]), factor);
    setEntry(matrix, row + size * column, row === column ? add(ONE, value) : value);
  };
  for (let i = 0; i < order; i++) {
    for (let j = 0; j <= i; j++) {
      const [piI, piJ, tauI, tauJ] = [pi[i], pi[j], tau[i], tau[j]];
      let [likeRe, likeIm, unlikeRe, unlikeIm] = [0, 0, 0, 0];
      for (let node = 0; node < grid.length; node++) {
        const like = piI[node] * piJ[node] + tauI[node] * tauJ[node];
        const unlike = piI[node] * tauJ[node] + tauI[node] * piJ[node];
        likeRe += like * real[node];
        likeIm += like * imaginary[node];
        unlikeRe += unlike * real[node];
        unlikeIm += unlike * imaginary[node];
      }
      for (const first of [0, order]) {
        for (const second of [0, order]) {
          const integral = first === second ? complex(likeRe, likeIm) : complex(unlikeRe, unlikeIm);
          place(first + i, second + j, integral);
          place(first + j, second + i, integral);
        }
      }
    }
  }
  return matrix;
}

/** The amplitude of each multipole that excites a monomer, relative to the incident wave's. */
async function excitation(
  monomer: readonly Complex[],
  others: number,
  grid: readonly AngleNode[],
  work: WorkOptions,
): Promise<Complex[]> {
  if (others === 0) return monomer.map(() => ONE);
  const factors = await factorise(monomer.length, meanFieldMatrix(monomer, others, grid), work);
  try {
    const incident = Float64Array.from({ length: 2 * monomer.length }, (_, i) => (i % 2 ? 0 : 1));
    const solution = await factors.solve(incident, work);
    return monomer.map((_, i) => entry(solution, i));
  } finally {
    factors.release();
  }
}

/** How many times a monomer's intensity the aggregate sends in a direction with this structure factor. */
export const interference = (monomers: number, structure: number): number =>
  monomers * (1 + (monomers - 1) * Math.max(0, structure));

/** The cross sections, and the waves that the mean monomer sends out. */
export interface MeanField extends CrossSections {
  readonly series: MieSeries;
  /** The integral over cos θ of the monomer's S11 times `interference`. */
  readonly intensity: number;
}

/**
 * Mean-field theory, with cross sections in units of 2π/k². Absorption and scattering are each summed from
 * positive terms, so neither loses digits when the other is far larger.
 */
export async function meanField(
  { a, b, absorption }: MieCoefficients,
  monomers: number,
  grid: readonly AngleNode[],
  work: WorkOptions,
): Promise<MeanField> {
  const order = a.length / 2;
  const monomer = [a, b].flatMap((series) => Array.from({ length: order }, (_, n) => entry(series, n)));
  const exciting = await excitation(monomer, monomers - 1, grid, work);
  const scattered = new Float64Array(4 * order);
  let absorbed = 0;
  monomer.forEach((coefficient, i) => {
    setEntry(scattered, i, mul(coefficient, exciting[i]));
    const loss = absorption === 0 ? 0 : coefficient.re - abs2(coefficient);
    absorbed += monomers * (2 * (i % order) + 3) * abs2(exciting[i]) * loss;
  });

  const series = { a: scattered.subarray(0, 2 * order), b: scattered.subarray(2 * order) };
  let [conserving, clipped, forward] = [0, 0, 0];
  for (const { angle, weight, coupling } of grid) {
    const { s1, s2 } = amplitudesAt(series, degrees(angle));
    const alone = (weight * (abs2(s1) + abs2(s2))) / 2;
    const together = alone * interference(monomers, coupling.re);
    conserving += alone * monomers * (1 + (monomers - 1) * coupling.re);
    clipped += together;
    forward += together * Math.cos(angle);
  }
  // Clipping the structure factor adds to the scattering, at the cost of whatever absorption there is.
  const cAbs = Math.max(0, absorbed - (clipped - conserving));
  return {
    cExt: conserving + absorbed,
    cAbs,
    cSca: conserving + (absorbed - cAbs),
    g: clipped > 0 ? forward / clipped : 0,
    series,
    intensity: clipped,
  };
}
