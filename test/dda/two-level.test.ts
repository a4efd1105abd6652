import { dda, fractalAggregate } from '../../lib';
import type { Lattice } from '../../lib/geometry/particle';
import { type GreenName, prepareTarget, type ProductForm } from '../../lib/kernels/lattice';
import { runJob } from '../../lib/kernels/work';
import { seededRandom } from '../../lib/math/random';

const aggregate = (monomers: number, fractalDimension: number, seed: number) =>
  fractalAggregate({ monomers, fractalDimension, prefactor: 1.2, monomerRadius: 0.02, seed });

async function product(
  lattice: Lattice,
  form: ProductForm,
  moments: Float64Array,
  green: GreenName = 'point',
  threads = 1,
) {
  const target = await prepareTarget(lattice, { kd: 0.08, green, product: form }, { threads });
  return runJob(() => target.interact({ moments, single: false, threads })).finally(() => target.release());
}

const norm = (values: Float64Array) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
const misfit = (found: Float64Array, exact: Float64Array) =>
  norm(found.map((value, at) => value - exact[at])) / norm(exact);

function randomMoments({ count }: Lattice, columns: number) {
  const random = seededRandom(count);
  return Float64Array.from({ length: 6 * count * columns }, () => random() - 0.5);
}

/** Balls that lie far apart, so that the nodes are sparse too and get nodes of their own. */
function balls(centres: number[][]): Lattice {
  const steps = [0, 1, 2, 3, 4];
  const ball = steps
    .flatMap((x) => steps.flatMap((y) => steps.map((z) => [x, y, z])))
    .filter((site) => Math.hypot(...site.map((value) => value - 2)) < 2.5);
  const sites = Int32Array.from(
    centres.flatMap((centre) => ball.flatMap((site) => site.map((value, axis) => value + centre[axis]))),
  );
  const box = [0, 1, 2].map((axis) => 5 + Math.max(...centres.map((centre) => centre[axis])));
  const count = sites.length / 3;
  return { count, sites, box: [box[0], box[1], box[2]], materials: new Uint16Array(count), materialCount: 1 };
}

describe('the two-level product', () => {
  const sparse = balls([
    [0, 0, 0],
    [5, 1, 2],
    [70, 33, 9],
    [21, 80, 61],
  ]);

  test('is exact between near cells, but for the interpolated radiation', async () => {
    const lattice = balls([[0, 0, 0]]);
    const moments = randomMoments(lattice, 1);
    expect(
      misfit(
        await product(lattice, 'two-level', moments, 'smooth'),
        await product(lattice, 'fft', moments, 'smooth'),
      ),
    ).toBeLessThan(2e-6);
  });

  test.each([1, 2, 7])('follows the FFT for smooth moments in %i columns', async (columns) => {
    const moments = new Float64Array(6 * sparse.count * columns).map((_, at) =>
      Math.cos((at % 6) + Math.floor(at / 6 / sparse.count)),
    );
    const found = await product(sparse, 'two-level', moments, 'point', 2);
    expect(misfit(found, await product(sparse, 'fft', moments))).toBeLessThan(3e-3);
  });

  test('carries the field of distant cells', async () => {
    const each = (6 * sparse.count) / 4;
    const moments = new Float64Array(4 * each).fill(1, 0, each);
    const [found, exact] = [
      await product(sparse, 'two-level', moments),
      await product(sparse, 'fft', moments),
    ];
    expect(misfit(found.subarray(2 * each), exact.subarray(2 * each))).toBeLessThan(3e-3);
  });

  test('is symmetric', async () => {
    const moments = randomMoments(sparse, 2).map((value, at) => (at % 2 ? 0 : value));
    const fields = await product(sparse, 'two-level', moments);
    const half = moments.length / 2;
    const form = (left: number, right: number) =>
      moments.subarray(left, left + half).reduce((sum, value, at) => sum + value * fields[right + at], 0);
    expect(Math.abs(form(0, half) - form(half, 0)) / Math.abs(form(0, 0))).toBeLessThan(1e-6);
  });
});

// A tight tolerance takes the exact product.
test.each([
  [20, 1.8, '1.95+0.79i', 'average'],
  [14, 1.5, '3+1i', [10, 40, 70]],
  [16, 1.6, '1.6+0.001i', [0, 80, 20]],
] as const)(
  '%i monomers of dimension %f and index %s get the exact answer',
  async (monomers, dimension, index, orientation) => {
    const particle = aggregate(monomers, dimension, monomers);
    const job = { particle, wavelength: 0.6, index, orientation, resolution: 9, threads: 1 };
    const [quick, exact] = [await dda({ ...job, tolerance: 1e-4 }), await dda({ ...job, tolerance: 4e-5 })];
    expect(quick.solve.shortcuts).toContain('two-level-product');
    expect(quick.solve.fallbacks).toEqual([]);
    expect(exact.solve.shortcuts).not.toContain('two-level-product');
    for (const key of ['cExt', 'cAbs', 'cSca', 'g'] as const)
      expect(Math.abs(quick[key] / exact[key] - 1)).toBeLessThan(1e-3);
  },
);
