import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Lattice } from '../../lib/geometry/particle';
import { prepareTarget, type ProductForm } from '../../lib/kernels/lattice';
import { runJob } from '../../lib/kernels/work';
import { seededRandom } from '../../lib/math/random';
import { scattered } from './helpers';

const KD = 0.7;

/** The slow twin: the textbook Green tensor, summed over all pairs. */
function directSum({ count, sites }: Lattice, moments: Float64Array): Float64Array {
  const fields = new Float64Array(moments.length);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < count; j++) {
      if (i === j) continue;
      const offset = [0, 1, 2].map((c) => sites[3 * i + c] - sites[3 * j + c]);
      const r = Math.hypot(...offset);
      const [cos, sin] = [Math.cos(KD * r) / r, Math.sin(KD * r) / r];
      for (let a = 0; a < 3; a++) {
        for (let b = 0; b < 3; b++) {
          const [delta, dyad] = [a === b ? 1 : 0, (offset[a] * offset[b]) / r ** 2];
          const [re, im] = [
            KD ** 2 * (delta - dyad) + (3 * dyad - delta) / r ** 2,
            (-KD * (3 * dyad - delta)) / r,
          ];
          const [gRe, gIm] = [cos * re - sin * im, cos * im + sin * re];
          for (let base = 0; base < moments.length; base += 6 * count) {
            const [from, to] = [base + 6 * j + 2 * b, base + 6 * i + 2 * a];
            fields[to] += gRe * moments[from] - gIm * moments[from + 1];
            fields[to + 1] += gRe * moments[from + 1] + gIm * moments[from];
          }
        }
      }
    }
  }
  return fields;
}

function randomMoments({ count }: Lattice, columns: number): Float64Array {
  const random = seededRandom(count);
  return Float64Array.from({ length: 6 * count * columns }, () => random() - 0.5);
}

async function product(
  lattice: Lattice,
  moments: Float64Array,
  kind: ProductForm,
  threads: number,
  filtered = false,
) {
  const target = await prepareTarget(
    lattice,
    { kd: KD, green: filtered ? 'filtered' : 'point', product: kind },
    { threads },
  );
  const apply = (single: boolean) => runJob(() => target.interact({ moments, single, threads }));
  const results = { full: await apply(false), single: await apply(true) };
  target.release();
  return results;
}

function expectMatch({ full, single }: Record<string, ArrayLike<number>>, expected: Float64Array) {
  // Fields are of order 1, so these are a few hundred roundings in double and a few dozen in single precision.
  const error = (actual: ArrayLike<number>) =>
    expected.reduce((most, value, i) => Math.max(most, Math.abs(actual[i] - value)), 0);
  expect(error(full)).toBeLessThan(1e-13);
  expect(error(single)).toBeLessThan(5e-6);
}

const BOXES = [
  [1, 1, 1],
  [2, 1, 1],
  [1, 1, 37],
  [1, 13, 1],
  [3, 5, 7],
  [17, 2, 11],
  [1, 19, 23],
  [31, 29, 37],
];

describe.each(['fft', 'dense'] as const)('the %s product', (kind) => {
  test.each(BOXES)('equals the direct sum in a %i × %i × %i box', async (...box) => {
    const lattice = scattered(box, Math.min(0.7, 150 / (box[0] * box[1] * box[2]))).lattice(1);
    const moments = randomMoments(lattice, 4);
    const expected = directSum(lattice, moments);
    // Three threads on four columns take a column each and then share one.
    for (const threads of [1, 3]) expectMatch(await product(lattice, moments, kind, threads), expected);
  });
});

test('every transform length up to 70, and some beyond, is right', async () => {
  for (const length of [...Array.from({ length: 70 }, (_, i) => i + 1), 121, 144, 257, 1000]) {
    const box = [length, (length % 17) + 1, length < 50 ? length : 3];
    const lattice = scattered(box, 30 / (box[0] * box[1] * box[2]), length).lattice(1);
    const moments = randomMoments(lattice, 1);
    expectMatch(await product(lattice, moments, 'fft', 1), directSum(lattice, moments));
  }
});

test('two axes that are long enough for FFTW to transform the tensor are right', async () => {
  const lattice = scattered([210, 2, 231], 5e-4).lattice(1);
  const moments = randomMoments(lattice, 1);
  expectMatch(await product(lattice, moments, 'fft', 3), directSum(lattice, moments));
});

test('the two products agree on the filtered tensor', async () => {
  const lattice = scattered([9, 11, 7], 0.5).lattice(1);
  const moments = randomMoments(lattice, 35);
  const { full } = await product(lattice, moments, 'dense', 2, true);
  expectMatch(await product(lattice, moments, 'fft', 2, true), full);
});

test.each(['baseline', 'avx2'])('the kernels of the %s level equal the direct sum', (level) => {
  const lattice = scattered([21, 10, 13], 0.05).lattice(1);
  const moments = randomMoments(lattice, 2);
  const program = `
    const { prepareTarget } = require(${JSON.stringify(join(__dirname, '../../dist/kernels/lattice'))});
    const { sites, box, moments } = JSON.parse(require('node:fs').readFileSync(0, 'utf8'));
    const cells = { sites: Int32Array.from(sites), materials: new Uint16Array(sites.length / 3), box };
    Promise.all(['fft', 'dense'].map(async (product) => {
      const target = await prepareTarget(cells, { kd: ${KD}, green: 'point', product }, {});
      const request = { moments: Float64Array.from(moments), threads: 1 };
      const apply = async (single) => [...(await target.interact({ ...request, single }).promise)];
      return { full: await apply(false), single: await apply(true) };
    })).then((results) => console.log(JSON.stringify(results)));`;
  const printed = execFileSync(process.execPath, ['-e', program], {
    input: JSON.stringify({ sites: [...lattice.sites], box: lattice.box, moments: [...moments] }),
    env: { ...process.env, WAVESCATTER_VECTOR_LEVEL: level },
  });
  for (const results of JSON.parse(printed.toString())) expectMatch(results, directSum(lattice, moments));
});

test('the addon checks its arrays itself', async () => {
  const lattice = scattered([3, 3, 3], 1).lattice(1);
  const physics = { kd: KD, green: 'point', product: 'fft' } as const;
  const prepare = (change: object) => prepareTarget({ ...lattice, ...change }, physics, {});
  await expect(prepare({ box: [3, 3, 2] })).rejects.toThrow(/outside/);
  await expect(prepare({ sites: lattice.sites.subarray(1) })).rejects.toThrow(/x, y and z/);
  await expect(prepare({ materials: new Uint16Array(5) })).rejects.toThrow(/one or three/);
  await expect(prepare({ sites: new Int32Array(81) })).rejects.toThrow(/repeated/);
  const target = await prepare({});
  const apply = (length: number) =>
    runJob((threads) => target.interact({ moments: new Float64Array(length), single: true, threads }));
  await expect(apply(160)).rejects.toThrow(/whole columns/);
  target.release();
  await expect(apply(162)).rejects.toThrow(/released/);
});
