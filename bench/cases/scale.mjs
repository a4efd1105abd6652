import { readShape } from '../../dist/index.js';
import { prepareTarget } from '../../dist/kernels/lattice.js';
import { grainFile } from '../support/grain.mjs';
import { dda } from '../support/process.mjs';
import { agree, memoryRow } from '../support/rows.mjs';

export const name = 'scale';

const NOT_CONVERGED = 3;

/** Seconds per column on one thread and on two, for the two columns of one orientation. */
async function productTimes(lattice) {
  const target = await prepareTarget(lattice, { kd: 0.3, filtered: true, product: 'fft' }, {});
  const moments = new Float64Array(2 * 6 * lattice.count).map((_, i) => Math.sin(i));
  const repeats = Math.ceil(2e7 / lattice.count);
  const time = async (threads, count) => {
    const start = performance.now();
    const fields = await target.interact({ moments, single: true, repeats: count, threads }).promise;
    return { seconds: (performance.now() - start) / 1000, sample: fields[0] };
  };
  const times = [];
  const samples = [];
  for (const threads of [1, 2]) {
    // The difference leaves out the copies to and from JavaScript.
    const [few, many] = [await time(threads, 1), await time(threads, 1 + repeats)];
    times.push((many.seconds - few.seconds) / (2 * repeats));
    samples.push(many.sample);
  }
  target.release();
  agree('the product on two threads', samples[1], samples[0], 1e-6);
  return times;
}

export async function run() {
  const rows = [];
  const unitCosts = [];
  let shape;
  for (const width of [64, 128, 256]) {
    shape = grainFile(width);
    const lattice = readShape(shape).lattice(1);
    const [one, two] = await productTimes(lattice);
    const cells = lattice.box.reduce((product, count) => product * count);
    unitCosts.push(two / (cells * Math.log2(cells)));
    rows.push({
      name: `a product on grain ${width}, 2 threads against 1`,
      measured: `${(one / two).toFixed(2)}× (${(1000 * two).toPrecision(3)} ms against ${(1000 * one).toPrecision(3)} ms)`,
      target: '1.7×',
      met: one / two >= 1.7,
    });
  }
  const job = { shape, radius: 2.5, wavelength: 0.55, index: '1.33+0.01i' };
  const largest = await dda(job, ['--max-iterations', 3], { repeats: 1, accept: [NOT_CONVERGED] });
  const growth = unitCosts.map((cost) => (cost / unitCosts[0]).toFixed(2)).join(', ');
  return [
    ...rows,
    { name: 'time per product over N log N, relative to grain 64', measured: growth, target: 'level' },
    memoryRow('peak memory of grain 256', largest, 6000),
  ];
}
