import { factorise } from '../../lib/kernels/dense';
import { seededRandom } from '../../lib/math/random';

function randomValues(count: number, seed: number): Float64Array {
  const random = seededRandom(seed);
  const values = new Float64Array(2 * count);
  for (let i = 0; i < values.length; i++) values[i] = random() - 0.5;
  return values;
}

function multiply(size: number, matrix: Float64Array, columns: Float64Array): Float64Array {
  const product = new Float64Array(columns.length);
  for (let start = 0; start < columns.length; start += 2 * size) {
    for (let j = 0; j < size; j++) {
      const [re, im] = columns.subarray(start + 2 * j);
      for (let i = 0, at = 2 * size * j; i < size; i++, at += 2) {
        product[start + 2 * i] += matrix[at] * re - matrix[at + 1] * im;
        product[start + 2 * i + 1] += matrix[at] * im + matrix[at + 1] * re;
      }
    }
  }
  return product;
}

const distance = (a: Float64Array, b: Float64Array): number =>
  a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

// On one thread 2,100 unknowns are too many for one call, and go panel by panel.
test.each([
  [1, 1],
  [7, 1],
  [300, 2],
  [2100, 1],
])('recovers three known solutions of %i unknowns on %i threads', async (size, threads) => {
  const matrix = randomValues(size * size, size);
  const solutions = randomValues(3 * size, 1);
  const factors = await factorise(size, matrix, { threads });
  const solved = await factors.solve(multiply(size, matrix, solutions), { threads });
  expect(distance(solved, solutions)).toBeLessThan(1e-10);
});

test('does not mistake wild units for singularity', async () => {
  const size = 12;
  const matrix = randomValues(size * size, 2).map((value, i) => value * 1e20 ** (((i >> 1) % size) - 6));
  const solution = randomValues(size, 3);
  const factors = await factorise(size, matrix);
  expect(distance(await factors.solve(multiply(size, matrix, solution)), solution)).toBeLessThan(1e-12);
});

test.each([2, 9, 150])('reports a dependent column among %i, though rounding hides it', async (size) => {
  const matrix = randomValues(size * size, 4);
  const weights = randomValues(size, 5).fill(0, 0, 2);
  matrix.set(multiply(size, matrix, weights));
  await expect(factorise(size, matrix)).rejects.toMatchObject({ code: 'SINGULAR_SYSTEM' });
});

test('refuses wrong lengths, NaN and released factors', async () => {
  const invalid = { code: 'INVALID_INPUT' };
  await expect(factorise(3, new Float64Array(16))).rejects.toMatchObject(invalid);
  await expect(factorise(1, Float64Array.of(NaN, 0))).rejects.toMatchObject(invalid);
  const factors = await factorise(2, randomValues(4, 6));
  await expect(factors.solve(new Float64Array(6))).rejects.toMatchObject(invalid);
  const underWay = factors.solve(randomValues(2, 7));
  factors.release();
  expect(await underWay).toHaveLength(4);
  await expect(factors.solve(new Float64Array(4))).rejects.toThrow('released');
});

test('stops when aborted', async () => {
  const controller = new AbortController();
  const pending = factorise(500, randomValues(500 * 500, 8), { signal: controller.signal });
  controller.abort();
  await expect(pending).rejects.toMatchObject({ code: 'ABORTED' });
});
