// Jobs that between them reach every kind of native work. Each resolves to one number.
const { dda, ddaSeries, latticeParticle, sphere } = require('wavescatter');
const { dipoleSystem, discretizeCube, gaussianBeam, latticeSolution } = require('wavescatter/dipoles');

const light = { wavelength: 0.55, dpl: 10 };
const cells = Array.from({ length: 210 }, (_, i) => [i % 5, i % 6, i % 7]).filter((_, i) => i % 11 > 0);
const grain = { ...light, radius: 0.1, particle: latticeParticle({ sites: Int32Array.from(cells.flat()) }) };

const SHORT_JOBS = [
  async (work) => (await dda({ ...grain, index: '1.5+0.01i', ...work })).cExt,
  async (work) =>
    (await dda({ ...grain, index: '1.5+0.01i', orientation: 'average', tolerance: 1e-3, ...work })).cExt,
  async (work) => (await ddaSeries({ ...grain, indices: [1.3, '1.6+0.1i', 1.7], ...work }))[1].cExt,
  async (work) => {
    const solution = latticeSolution(await dda({ ...grain, index: '1.4+0.1i', fields: true, ...work }));
    return (await solution.forces(work))[2] + (await solution.force(work))[2];
  },
  async (work) => {
    const { positions } = discretizeCube({ edge: 3, cells: 4 });
    const system = await dipoleSystem({ positions, electric: '0.01+0.001i', ...work });
    return (await (await system.solve(gaussianBeam({ waist: 4 }), work)).force(work))[2];
  },
];

/** Each takes many seconds, and is there to be interrupted. */
const LONG_JOBS = [
  (work) =>
    dda({
      ...light,
      particle: sphere(),
      radius: 0.5,
      index: 2.5,
      tolerance: 1e-12,
      orientation: { count: 50 },
      ...work,
    }),
  (work) =>
    dipoleSystem({ positions: discretizeCube({ edge: 9, cells: 13 }).positions, electric: 0.01, ...work }),
];

/** Resolves once `job` has reported its progress a few times, and so is in mid-solve. */
function underWay(job, work = {}) {
  return new Promise((resolve, reject) => {
    let reports = 0;
    const finished = job({ ...work, onProgress: () => ++reports === 4 && resolve({ finished }) });
    finished.then(() => reject(new Error('the job ended before it could be interrupted')), reject);
  });
}

module.exports = { LONG_JOBS, SHORT_JOBS, underWay };
