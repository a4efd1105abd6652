// The interaction of cells on a substrate and under `igt`, against sums and integrals written out here.

import type { Lattice } from '../../lib/geometry/particle';
import { squaredNorm } from '../../lib/illumination/fields';
import { type Coupling, prepareTarget } from '../../lib/kernels/lattice';
import { reflectionTable } from '../../lib/kernels/open';
import { runJob } from '../../lib/kernels/work';
import {
  abs,
  add,
  type Complex,
  complex,
  div,
  mul,
  neg,
  ONE,
  polar,
  scale,
  sub,
  ZERO,
} from '../../lib/math/complex';
import { entries } from '../../lib/math/interleaved';
import { gaussLegendre } from '../../lib/math/quadrature';
import { seededRandom } from '../../lib/math/random';
import type { Vector3 } from '../../lib/math/vector';

const AXES = [0, 1, 2];
const sum = (terms: Complex[]): Complex => terms.reduce(add, ZERO);
const sitesOf = ({ sites, count }: Lattice) =>
  Array.from({ length: count }, (_, i) => sites.subarray(3 * i, 3 * i + 3));

function boxOf(box: Vector3): Lattice {
  const count = box[0] * box[1] * box[2];
  const strides = [1, box[0], box[0] * box[1]];
  const sites = new Int32Array(3 * count).map((_, at) => Math.floor(at / 3 / strides[at % 3]) % box[at % 3]);
  return { count, sites, box, materials: new Uint16Array(count), materialCount: 1 };
}

function randomMoments({ count }: Lattice, seed: number): Float64Array {
  const random = seededRandom(seed);
  return Float64Array.from({ length: 6 * count }, () => random() - 0.5);
}

async function product(lattice: Lattice, coupling: Omit<Coupling, 'product'>, moments: Float64Array) {
  const target = await prepareTarget(lattice, { ...coupling, product: 'fft' }, { threads: 1 });
  const fields = await runJob(() => target.interact({ moments, single: false, threads: 1 }));
  target.release();
  return entries(fields);
}

/** One entry of the textbook Green tensor. */
function green(k: number, offset: number[], row: number, column: number): Complex {
  const r = Math.hypot(...offset);
  const [delta, dyad] = [Number(row === column), (offset[row] * offset[column]) / r ** 2];
  const near = 3 * dyad - delta;
  return mul(polar(1 / r, k * r), complex(k * k * (delta - dyad) + near / r ** 2, (-k * near) / r));
}

async function reflection(k: number, permittivity: Complex, [x, y, height]: number[]): Promise<Complex[][]> {
  const at = { distances: Float64Array.of(Math.hypot(x, y)), heights: Float64Array.of(height) };
  const [a, b, c, d] = entries(await reflectionTable({ ...at, k, permittivity }, { threads: 1 }));
  const psi = Math.atan2(y, x);
  const [even, odd] = [scale(b, Math.cos(2 * psi)), scale(b, Math.sin(2 * psi))];
  const [xz, yz] = [scale(c, Math.cos(psi)), scale(c, Math.sin(psi))];
  return [
    [add(a, even), odd, xz],
    [odd, sub(a, even), yz],
    [neg(xz), neg(yz), d],
  ];
}

describe.each<{ box: Vector3; permittivity?: Complex; gap: number }>([
  { box: [3, 2, 5], permittivity: complex(2.25), gap: 0 },
  { box: [5, 3, 1], permittivity: complex(-9, 1.2), gap: 0.7 },
  { box: [1, 1, 7], permittivity: complex(-1.2, 0.22), gap: 0 },
  { box: [2, 7, 3], gap: 0.3 },
])('the reflection for %j', ({ box, ...substrate }) => {
  const [kd, lattice] = [0.4, boxOf(box)];
  async function reflected(moments: Float64Array, coupling: Partial<Coupling> = {}): Promise<Complex[]> {
    const free = await product(lattice, { kd, green: 'point', ...coupling, substrate: undefined }, moments);
    const both = await product(lattice, { kd, green: 'point', substrate, ...coupling }, moments);
    return both.map((value, at) => sub(value, free[at]));
  }

  test('by FFT equals the sum over all pairs', async () => {
    const moments = randomMoments(lattice, 1);
    const [found, p] = [await reflected(moments), entries(moments)];
    for (const [i, to] of sitesOf(lattice).entries()) {
      const terms: Complex[][] = [[], [], []];
      for (const [j, from] of sitesOf(lattice).entries()) {
        const offset = [to[0] - from[0], to[1] - from[1], to[2] + from[2] + 1 + 2 * substrate.gap];
        const tensor = substrate.permittivity
          ? await reflection(kd, substrate.permittivity, offset)
          : AXES.map((a) => AXES.map((b) => scale(green(kd, offset, a, b), b === 2 ? 1 : -1)));
        for (const a of AXES) terms[a].push(...AXES.map((b) => mul(tensor[a][b], p[3 * j + b])));
      }
      for (const a of AXES) expect(abs(sub(found[3 * i + a], sum(terms[a])))).toBeLessThan(1e-9);
    }
  });

  test.each<Partial<Coupling>>([
    {},
    { green: 'integrated', sides: [2, 0.4, 1.25] },
    { green: 'smooth', substrate: { ...substrate, gap: 0, mirrorsKernel: true } },
  ])('is symmetric with %j', async (coupling) => {
    const [a, b] = [randomMoments(lattice, 2), randomMoments(lattice, 3)];
    const form = async (left: Float64Array, right: Float64Array) => {
      const field = await reflected(right, coupling);
      return sum(entries(left).map((value, at) => mul(value, field[at])));
    };
    const [there, back] = [await form(a, b), await form(b, a)];
    expect(abs(sub(there, back))).toBeLessThan(1e-11 * abs(there));
  });
});

describe("the reflection tends to a perfect conductor's", () => {
  const at = { distances: Float64Array.of(0, 0.8), heights: Float64Array.of(0.5, 2) };
  async function misfit(k: number, permittivity: Complex, strength = ONE): Promise<number> {
    const mirror = await reflectionTable({ ...at, k }, {});
    const found = entries(await reflectionTable({ ...at, k, permittivity }, {}));
    const wrong = entries(mirror).map((value, i) => abs(sub(found[i], mul(strength, value))));
    return Math.hypot(...wrong) / Math.sqrt(squaredNorm(mirror));
  }

  test('as 1/|m|', async () => {
    // m = 100 + 100i, and ten times that.
    expect((await misfit(1, complex(0, 2e4))) / (await misfit(1, complex(0, 2e6)))).toBeCloseTo(10, 0);
  });

  test.each([complex(2.25), complex(-9, 1.2)])('times (ε − 1)/(ε + 1) for %j as k → 0', async (epsilon) => {
    const strength = div(sub(epsilon, ONE), add(epsilon, ONE));
    // What is left is of second order in k.
    expect(await misfit(1e-2, epsilon, strength)).toBeLessThan(1e-3);
    expect(await misfit(1e-4, epsilon, strength)).toBeLessThan(1e-7);
  });
});

test.each<[number, Vector3, number]>([
  [0.3, [1, 1, 1], 1e-5],
  [0.6, [1, 1, 1], 1e-4],
  [0.2, [1.25, 1, 0.8], 1e-5],
])("igt at kd = %d on sides %j is within %d of G's mean over a cell", async (kd, sides, tolerance) => {
  // The row reaches beyond kR = 5, where the tensor changes its form.
  const lattice = boxOf([24, 2, 2]);
  const { nodes, weights } = gaussLegendre(12);
  const rule = Array.from(nodes, (node, i) => ({ node: node / 2, weight: weights[i] / 2 }));
  const cell = rule.flatMap((x) => rule.flatMap((y) => rule.map((z) => [x, y, z])));
  for (const column of AXES) {
    const moments = new Float64Array(6 * lattice.count).map((_, at) => Number(at === 2 * column));
    const found = await product(lattice, { kd, green: 'integrated', sides }, moments);
    for (const [i, site] of sitesOf(lattice).entries()) {
      if (i === 0 || ![0, 1, 2, 7, 9, 16, 23].includes(site[0])) continue;
      const mean = (row: number, of: number): Complex =>
        sum(
          cell.map((point) => {
            const offset = point.map(({ node }, axis) => (site[axis] + node) * sides[axis]);
            return scale(green(kd, offset, row, of), point[0].weight * point[1].weight * point[2].weight);
          }),
        );
      const centre = AXES.map((axis) => site[axis] * sides[axis]);
      const size = Math.hypot(...AXES.flatMap((a) => AXES.map((b) => abs(green(kd, centre, a, b)))));
      for (const row of AXES)
        expect(abs(sub(found[3 * i + row], mean(row, column))) / size).toBeLessThan(tolerance);
    }
  }
});
