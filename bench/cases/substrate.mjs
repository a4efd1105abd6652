import assert from 'node:assert/strict';
import { latticeSolution } from '../../dist/dipoles/index.js';
import { dda as solve, readShape } from '../../dist/index.js';
import { prepareTarget } from '../../dist/kernels/lattice.js';
import { grainFile } from '../support/grain.mjs';
import { adda } from '../support/peers.mjs';
import { dda, THREADS } from '../support/process.mjs';
import { agree, median, ratioRow, seconds } from '../support/rows.mjs';

export const name = 'substrate';

const GLASS = 1.52;
const ROUNDS = 5;
const MAP_SIDE = 400;

async function againstAdda(job) {
  const ours = await dda(job, ['--substrate', GLASS]);
  const [{ spacing, orientations }] = ours.results;
  const [{ box }] = (await dda(job, ['--dry-run'], { repeats: 1 })).results;
  const more = ['-surf', (box[2] * spacing) / 2, GLASS, 0, '-prop', 0, 0, -1].map(String);
  const theirs = await adda(job, { mpi: true, more });
  for (const axis of theirs ? ['x', 'y'] : []) {
    for (const [key, value] of Object.entries(theirs[axis]))
      agree(key, orientations[0][axis][key], value, 1e-4);
  }
  return ratioRow('ADDA, 2 MPI ranks', ours, theirs, 8);
}

/** The machine's speed drifts, so the two products take turns. */
async function productRow(lattice) {
  const targets = [];
  for (const substrate of [undefined, { permittivity: { re: GLASS ** 2, im: 0 }, gap: 0 }])
    targets.push(
      await prepareTarget(lattice, { kd: 0.16, green: 'filtered', product: 'fft', substrate }, {}),
    );
  const time = async (target) =>
    median(await target.timeProducts({ columns: 2, repeats: 9, threads: THREADS }).promise);
  const ratios = [];
  for (let round = 0; round < ROUNDS; round++)
    ratios.push((await time(targets[1])) / (await time(targets[0])));
  targets.forEach((target) => target.release());
  const ratio = median(ratios);
  return {
    name: 'a product with a substrate, over one without',
    measured: `${ratio.toPrecision(3)}×`,
    target: '1.6×',
    met: ratio <= 1.6,
  };
}

/** The plane xz through the particle and into the glass, twice as wide as the particle. */
async function mapRow(job) {
  const solution = latticeSolution(await solve({ ...job, substrate: GLASS, fields: true, threads: THREADS }));
  const along = (node) => 4 * job.radius * ((node + 0.5) / MAP_SIDE - 0.5);
  const points = new Float64Array(3 * MAP_SIDE ** 2);
  for (let at = 0; at < MAP_SIDE ** 2; at++)
    points.set([along(at % MAP_SIDE), 0, along(Math.floor(at / MAP_SIDE))], 3 * at);
  const start = performance.now();
  const { electric } = await solution.totalField(points, { threads: THREADS });
  const run = { seconds: (performance.now() - start) / 1000 };
  assert.ok(electric.every(Number.isFinite), 'the map has no gaps');
  // So few points are summed directly.
  for (const at of [50 * MAP_SIDE + 210, 200 * MAP_SIDE + 30, 330 * MAP_SIDE + 190]) {
    const alone = await solution.totalField(points.slice(3 * at, 3 * at + 3));
    alone.electric.forEach((value, part) => agree('the field', electric[6 * at + part], value, 1e-3, 1));
  }
  return {
    name: `a ${MAP_SIDE}×${MAP_SIDE} map of the field`,
    measured: seconds(run),
    target: '2 s',
    met: run.seconds <= 2,
  };
}

export async function run() {
  const shape = grainFile(72);
  const light = { radius: 0.4, wavelength: 0.55, index: '1.5+0.01i' };
  const particle = readShape(shape);
  return [
    await againstAdda({ shape, ...light }),
    await productRow(particle.lattice(1)),
    await mapRow({ particle, ...light }),
  ];
}
