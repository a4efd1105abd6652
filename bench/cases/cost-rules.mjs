// Fits the planner's cost rules anew. To retune it, copy the fitted values to lib/dda/planning/tuning.ts, or scale
// the cycles of one kind of product in native/runtime/tuning.h until a cycle takes as long in it as in the others.
import { checkedJob } from '../../dist/dda/dda.js';
import { hardest, innerSize, phaseShift } from '../../dist/dda/planning/difficulty.js';
import { expectedPlan } from '../../dist/dda/planning/plan.js';
import { COST, PRECONDITIONER, TIME } from '../../dist/dda/planning/tuning.js';
import { dda, fractalAggregate, readShape, sphere } from '../../dist/index.js';
import { prepareTarget, productCost } from '../../dist/kernels/lattice.js';
import { grainFile } from '../support/grain.mjs';
import { median } from '../support/rows.mjs';

export const name = 'cost-rules';

/** The line through points [x, y] with the least squares of the relative misses. */
function fitLine(points) {
  const sum = (term) => points.reduce((total, [x, y]) => total + term(x, y) / y ** 2, 0);
  const [one, x, xx, y, xy] = [() => 1, (u) => u, (u) => u * u, (_, v) => v, (u, v) => u * v].map(sum);
  const growth = (one * xy - x * y) / (one * xx - x * x);
  return { base: (y - growth * x) / one, growth };
}

function row(name, fitted, used) {
  const text = (values) =>
    Object.keys(fitted)
      .map((key) => `${key} ${Number(values[key].toPrecision(2))}`)
      .join(', ');
  return { name, measured: text(fitted), target: `in use: ${text(used)}` };
}

/** Solves a job with the preconditioner forced on or off. */
async function solved(job, preconditioned) {
  const { leastGain } = PRECONDITIONER;
  PRECONDITIONER.leastGain = preconditioned ? 0 : Infinity;
  const { problem, demand } = checkedJob('dda', job, false);
  const run = { problem, plan: expectedPlan(problem, demand), result: await dda(job) };
  PRECONDITIONER.leastGain = leastGain;
  return run;
}

async function waveRules() {
  const [plane, gain, standing] = [[], [], []];
  const grain = (width, radius, index) => ({
    particle: readShape(grainFile(width)),
    radius,
    index,
    wavelength: 0.55,
  });
  for (const index of ['1.33+0.01i', '1.5+0.01i', '1.7+0.01i']) {
    for (const radius of [0.25, 0.4, 0.55]) {
      const job = grain(48, radius, index);
      const [quick, plain] = [await solved(job, true), await solved(job, false)];
      const shift = hardest(quick.problem, phaseShift) ** 2;
      plane.push([shift, quick.result.products / 2]);
      gain.push([shift, plain.result.products / quick.result.products]);
    }
    for (const radius of [0.15, 0.3]) {
      const { problem, plan, result } = await solved(
        { ...grain(24, radius, index), orientation: 'average' },
        false,
      );
      standing.push([hardest(problem, innerSize) ** 3 / plan.blockSize, result.iterations / 2]);
    }
  }
  return [
    row('COST.planeWave', fitLine(plane), COST.planeWave),
    row('COST.preconditionerGain', fitLine(gain), COST.preconditionerGain),
    row('COST.standingWave', fitLine(standing), COST.standingWave),
  ];
}

async function staticRule() {
  const productsFor = async (re, im) => {
    const job = { particle: sphere(), radius: 0.01, wavelength: 1, resolution: 12, singleLattice: true };
    const { iterations } = await dda({ ...job, index: { re, im } });
    const chi = [re * re - im * im - 1, 2 * re * im];
    return {
      iterations,
      root: Math.sqrt(1 + Math.hypot(...chi)),
      overDamping: (chi[0] ** 2 + chi[1] ** 2) / chi[1],
    };
  };
  const [clear, metal] = [[], []];
  for (const re of [1.5, 2.5, 4]) clear.push(await productsFor(re, 0.05));
  for (const im of [2, 2.8, 3.5]) metal.push(await productsFor(0.2, im));
  const dielectric = median(clear.map(({ iterations, root }) => iterations / root));
  const overDamping = median(
    metal.map((each) => (each.iterations - dielectric * each.root) / each.overDamping),
  );
  return row('COST.staticWave', { dielectric, overDamping }, COST.staticWave);
}

/** The seconds of one column's product on one thread, and the cycles that the native rules expect. */
async function productTime(lattice, green, twoLevelKd) {
  const columns = 4;
  const { box, count } = lattice;
  const { product, cycles } = productCost({ box, count, green, columns, threads: 1, twoLevelKd });
  const target = await prepareTarget(lattice, { kd: 0.1, green, product, singleOnly: true }, {});
  const seconds = median(await target.timeProducts({ columns, repeats: 7, threads: 1 }).promise) / columns;
  target.release();
  return { product, seconds, cycles, cells: box[0] * box[1] * box[2] };
}

async function timeRules() {
  const aggregate = (monomers) => fractalAggregate({ monomers, fractalDimension: 1.6 }).outline;
  const runs = [];
  for (const width of [32, 64, 96])
    runs.push(await productTime(readShape(grainFile(width)).lattice(1), 'filtered'));
  const cyclesPerBoxCell = median(runs.map(({ seconds, cells }) => (seconds * TIME.cyclesPerSecond) / cells));
  runs.push(await productTime(aggregate(60).cells(3), 'filtered'));
  runs.push(await productTime(aggregate(100).cells(16), 'smooth', 0.1));
  const nanoseconds = [...new Set(runs.map(({ product }) => product))].map((form) => {
    const own = runs.filter(({ product }) => product === form);
    return `${form} ${median(own.map(({ seconds, cycles }) => (1e9 * seconds) / cycles)).toPrecision(2)} ns`;
  });
  return [
    row('TIME', { cyclesPerBoxCell }, TIME),
    { name: 'a cycle of the native rules, by product', measured: nanoseconds.join(', '), target: 'alike' },
  ];
}

export const run = async () => [...(await waveRules()), await staticRule(), ...(await timeRules())];
