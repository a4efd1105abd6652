import { readShape } from '../../dist/index.js';
import { prepareTarget } from '../../dist/kernels/lattice.js';
import { grainFile } from '../support/grain.mjs';
import { dda } from '../support/process.mjs';
import { agree, median, memoryRow } from '../support/rows.mjs';

export const name = 'scale';

const NOT_CONVERGED = 3;
const ROUNDS = 5;
const COLUMNS = 2;

async function requireSameProduct(target, { count }) {
  const moments = new Float64Array(6 * count).map((_, i) => Math.sin(i));
  const on = (threads) => target.interact({ moments, single: true, threads }).promise;
  const [one, two] = [await on(1), await on(2)];
  const difference = one.reduce((most, value, i) => Math.max(most, Math.abs(value - two[i])), 0);
  agree('the product on two threads', difference, 0, 1e-6, 1);
}

/**
 * Seconds per column for the two columns of one orientation. The machine's speed drifts, so the cases take
 * turns. `apart` is two unrelated jobs at once, which shows what the second core is worth at best;
 * `shared` is one column on two threads.
 */
async function productTimes(lattice) {
  const target = await prepareTarget(lattice, { kd: 0.3, green: 'filtered', product: 'fft' }, {});
  await requireSameProduct(target, lattice);
  const repeats = 1 + Math.ceil(3e6 / lattice.count);
  const time = async (threads, columns = COLUMNS) => {
    const seconds = await target.timeProducts({ columns, repeats, threads }).promise;
    return median(seconds.subarray(1)) / columns;
  };
  const rounds = [];
  for (let i = 0; i < ROUNDS; i++) {
    const [one, two, shared] = [await time(1), await time(2), await time(2, 1)];
    const [left, right] = await Promise.all([time(1), time(1)]);
    rounds.push({ one, two, shared, apart: 1 / (1 / left + 1 / right) });
  }
  target.release();
  return (key) => median(rounds.map((round) => round[key]));
}

export async function run() {
  const rows = [];
  const unitCosts = [];
  const sharedGains = [];
  let shape;
  for (const width of [64, 128, 256]) {
    shape = grainFile(width);
    const lattice = readShape(shape).lattice(1);
    const [one, two, shared, apart] = ['one', 'two', 'shared', 'apart'].map(await productTimes(lattice));
    const cells = lattice.box.reduce((product, count) => product * count);
    unitCosts.push(one / (cells * Math.log2(cells)));
    sharedGains.push(`${(one / shared).toFixed(2)}×`);
    const times = `${(1000 * two).toPrecision(3)} ms against ${(1000 * one).toPrecision(3)} ms`;
    rows.push({
      name: `a product on grain ${width}, 2 threads against 1`,
      measured: `${(one / two).toFixed(2)}× (${times}; two jobs ${(one / apart).toFixed(2)}×)`,
      target: '1.7×',
      met: one / two >= 1.7,
    });
  }
  const job = { shape, radius: 2.5, wavelength: 0.55, index: '1.33+0.01i' };
  const largest = await dda(job, ['--max-iterations', 3], { repeats: 1, accept: [NOT_CONVERGED] });
  const growth = unitCosts.map((cost) => (cost / unitCosts[0]).toFixed(2)).join(', ');
  return [
    ...rows,
    { name: 'the same for a single column', measured: sharedGains.join(', ') },
    {
      name: 'time per product on 1 thread over N log N, relative to grain 64',
      measured: growth,
      target: 'level',
    },
    memoryRow('peak memory of grain 256', largest, 6000),
  ];
}
