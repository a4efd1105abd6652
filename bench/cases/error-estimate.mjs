import * as library from '../../dist/index.js';
import { seededRandom } from '../../dist/math/random.js';
import { exactCases } from '../support/exact-cases.mjs';
import { median, percent } from '../support/rows.mjs';

export const name = 'error-estimate';

const [SEED, COUNT, MOST_INNER_SIZE] = [9173, 200, 16];
/** A metal can take minutes to be refined or flagged, so these cases are fewer and smaller. */
const [ACCURACY, REFINED_COUNT, MOST_REFINED_SIZE] = [0.005, 12, 4];
const KEYS = ['cExt', 'cAbs', 'cSca'];

const missesOf = (result, exact) => KEYS.map((key) => Math.abs(result[key] / exact[key] - 1));

async function accuracyRow() {
  const jobs = exactCases(library, seededRandom(SEED + 1), REFINED_COUNT, MOST_REFINED_SIZE);
  const met = [];
  for (const { options, exact } of jobs) {
    const result = await library.dda({ ...options, accuracy: ACCURACY });
    if (result.converged) met.push(Math.max(...missesOf(result, exact)));
  }
  return {
    name: `an accuracy of ${percent(ACCURACY)}`,
    measured: `${jobs.length - met.length} of ${jobs.length} flagged; the others are within ${percent(Math.max(...met))}`,
    target: 'met or flagged',
    met: Math.max(...met) <= ACCURACY,
  };
}

export async function run() {
  const cases = [];
  for (const { options, exact } of exactCases(library, seededRandom(SEED), COUNT, MOST_INNER_SIZE)) {
    const result = await library.dda(options);
    const misses = missesOf(result, exact);
    const ratio = Math.max(...KEYS.map((key, i) => misses[i] / result.error[key]));
    cases.push({ ratio, miss: misses[0], stated: result.error.cExt });
  }
  const inside = cases.filter(({ ratio }) => ratio <= 1).length / COUNT;
  const worst = Math.max(...cases.map(({ ratio }) => ratio));
  const typical = (key) => percent(median(cases.map((each) => each[key])));
  return [
    { name: 'cases within the stated error', measured: percent(inside), target: '90%', met: inside >= 0.9 },
    { name: 'worst true error over stated', measured: worst.toFixed(2), target: '2', met: worst <= 2 },
    { name: 'median error of cExt', measured: `${typical('miss')}, stated as ${typical('stated')}` },
    await accuracyRow(),
  ];
}
