import assert from 'node:assert/strict';
import {
  dipoleSystem,
  discretizeSphere,
  forceFactor,
  gaussianBeam,
  cellPolarizabilities,
  planeWave,
} from 'wavescatter/dipoles';
import { timeBareLapack } from '../../dist/kernels/dense.js';

export const name = 'point-dipoles';

const HOST = { wavelength: 1, medium: 1.33 };
const ROUNDS = 7;
const grid = discretizeSphere({ radius: 0.25, cells: 10 });
const electric = cellPolarizabilities(grid, { index: 1.59, ...HOST });
const bead = () => dipoleSystem({ positions: grid.positions, electric, ...HOST });

function assertClose(what, got, want, tolerance) {
  assert(Math.abs(got - want) <= tolerance, `${what} is ${got}, expected ${want}`);
}

/** The best of several rounds for each, taken in turns so that both meet the same machine. */
async function againstLapack() {
  let [ours, bare] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    bare = Math.min(bare, await timeBareLapack(3 * grid.count));
    const start = performance.now();
    const system = await bead();
    const solution = await system.solve(planeWave());
    ours = Math.min(ours, (performance.now() - start) / 1000);
    system.release();
    assertClose('Csca', (await solution.crossSections()).cSca, 0.05004200684959, 1e-12);
  }
  return {
    name: '720 dipoles assembled and solved',
    measured: `${(ours / bare).toFixed(2)}× LAPACK (${ours.toFixed(3)} s, ${bare.toFixed(3)} s)`,
    target: 'at most 1.3×',
    met: ours <= 1.3 * bare,
  };
}

async function trap() {
  const start = performance.now();
  const waist = HOST.wavelength / HOST.medium / 2;
  const system = await bead();
  const piconewtons = 1e12 * forceFactor(gaussianBeam({ waist }), { power: 0.01, paraxial: true, ...HOST });
  for (const [axis, peak] of [4.301, 4.693, 3.165].entries()) {
    const foci = Array.from({ length: 51 }, (_, i) => [0, 0, 0].with(axis, (4 * waist * (25 - i)) / 25));
    const forces = [];
    for (const solution of await system.solveEach(foci.map((focus) => gaussianBeam({ waist, focus })))) {
      forces.push(piconewtons * (await solution.force())[axis]);
    }
    assertClose(`The peak force along axis ${axis}`, Math.max(...forces), peak, 5e-4);
  }
  const seconds = (performance.now() - start) / 1000;
  return {
    name: '153 positions in an optical trap',
    measured: `${seconds.toFixed(2)} s`,
    target: 'under 5 s',
    met: seconds < 5,
  };
}

export async function run() {
  return [await againstLapack(), await trap()];
}
