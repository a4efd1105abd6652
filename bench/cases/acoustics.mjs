import {
  box,
  circle,
  fieldMap,
  medium,
  particle,
  planeSource,
  pointSource,
  randomParticles,
  simulate,
  sphere,
} from '../../dist/acoustics/index.js';
import { timeBareLapack } from '../../dist/kernels/dense.js';

export const name = 'acoustics';

const ORDER = 5;
const OMEGA = 0.8;

function cluster(dimension, count, side) {
  const shape = (dimension === 2 ? circle : sphere)({ radius: 1 });
  const region = box({ sides: new Array(dimension).fill(side) });
  const particles = randomParticles({
    particles: particle(shape, { density: 3, speed: 0.7 }),
    region,
    count,
    separation: 1.1,
    seed: 1,
  });
  return { host: medium({ dimension, density: 1, speed: 1 }), region, particles };
}

/** The least time, in seconds, of three runs. */
async function best(task) {
  let least = Infinity;
  for (let i = 0; i < 3; i++) {
    const start = performance.now();
    await task();
    least = Math.min(least, (performance.now() - start) / 1000);
  }
  return least;
}

function assertClose(what, a, b, tolerance) {
  if (!(Math.hypot(a.re - b.re, a.im - b.im) <= tolerance * Math.hypot(b.re, b.im))) {
    throw new Error(`${what}: ${JSON.stringify(a)} differs from ${JSON.stringify(b)}`);
  }
}

/** Times one frequency, and checks it by reciprocity: source and receiver may change places. */
async function solveRow(label, { host, particles }, unknowns) {
  const [a, b] = [
    [-70, 5, 3],
    [60, 40, -9],
  ].map((point) => point.slice(0, host.dimension));
  const solve = async (position, receiver) => {
    const source = pointSource({ medium: host, position });
    return (
      await simulate({
        source,
        particles,
        points: [receiver],
        omegas: OMEGA,
        order: ORDER,
        scatteredOnly: true,
      })
    ).field.at(0, 0);
  };
  assertClose(label, await solve(a, b), await solve(b, a), 1e-9);
  const seconds = await best(() => solve(a, b));
  let bare = Infinity;
  for (let i = 0; i < 3; i++) bare = Math.min(bare, await timeBareLapack(unknowns));
  return {
    name: `${label} at order ${ORDER}, ${unknowns} unknowns`,
    measured: `${seconds.toFixed(2)} s, ${(seconds / bare).toFixed(2)}× LAPACK alone`,
    target: 'within 2× of LAPACK alone',
    met: seconds <= 2 * bare,
  };
}

async function mapRow(label, accuracy) {
  const { host, region, particles } = cluster(2, 50, 30);
  const scene = { source: planeSource({ medium: host }), particles, omegas: OMEGA };
  let map;
  const seconds = await best(
    async () => (map = await fieldMap({ ...scene, region, resolution: 199, ...accuracy })),
  );
  const node = 200 * 100 + 199;
  const { field } = await simulate({ ...scene, points: [map.points[node]], tolerance: 1e-6 });
  assertClose(label, map.field.at(node, 0), field.at(0, 0), 1e-2);
  return {
    name: `200×200 field map of 50 circles, ${label}`,
    measured: `${seconds.toFixed(2)} s`,
    target: 'under 2 s',
    met: seconds < 2,
  };
}

export async function run() {
  return [
    await solveRow('200 circles', cluster(2, 200, 60), 2200),
    await solveRow('50 spheres', cluster(3, 50, 14), 1800),
    await mapRow(`order ${ORDER}`, { order: ORDER }),
    await mapRow('order chosen', {}),
  ];
}
