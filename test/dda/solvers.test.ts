import { dda, ddaSeries } from '../../lib/dda/dda';
import { checkedProblem } from '../../lib/dda/problem';
import { batchesOf, withTarget } from '../../lib/dda/solving/target';
import type { DdaOptions } from '../../lib/dda/types';
import { solveModes } from '../../lib/dda/solving/modes';
import { directSolver } from '../../lib/dda/solving/waves';
import { ellipsoid } from '../../lib/geometry/primitives';
import { prepareTarget } from '../../lib/kernels/lattice';
import { abs, complex, entry, mul, polar, sub } from '../../lib/math/complex';
import { runJob } from '../../lib/kernels/work';
import { orientationRings, randomOrientations } from '../../lib/tmatrix/orientations';
import { Pose } from '../../lib/tmatrix/pose';
import { meanCrossSections } from '../../lib/tmatrix/results';
import {
  cored,
  expectMuellerNear,
  expectNear,
  expectRowNear,
  expectSectionsNear,
  grain,
  present,
  scattered,
} from './helpers';

const job = { particle: grain, radius: 0.15, wavelength: 0.55, index: '1.6+0.05i' };

/** One orientation at a time, to a far tighter tolerance. */
const exactly = (options: DdaOptions) => dda({ ...options, tolerance: 1e-10 });

test.each([
  ['one material', { index: '2+0.3i' }, 1e-5],
  ['two materials', { particle: cored, index: [1.1, '3+1i'] }, 1e-5],
  ['a tight tolerance', { index: 2 }, 1e-12],
])('the reported residual is the true one: %s', async (_, change, tolerance) => {
  const result = await dda({ ...job, ...change, tolerance, polarization: 'circular', fields: true });
  const { moments, exciting, polarization } = present(present(result.orientations)[0].fields);
  const lattice = present(result.lattice);
  const kd = (2 * Math.PI * result.spacing) / job.wavelength;
  const target = await prepareTarget(lattice, { kd, green: 'filtered', product: 'dense' }, {});
  const perCell = moments.map((value) => value / result.spacing ** 3);
  const mutual = await runJob((threads) => target.interact({ moments: perCell, single: false, threads }));
  let square = 0;
  for (let row = 0; row < 3 * lattice.count; row++) {
    const z = lattice.sites[row - (row % 3) + 2] - (lattice.box[2] - 1) / 2;
    const incident = mul(polarization[row % 3], polar(1, kd * z));
    square += abs(sub(sub(entry(exciting, row), entry(mutual, row)), incident)) ** 2;
  }
  expect(result.residual).toBeLessThanOrEqual(tolerance);
  expectNear(Math.sqrt(square / lattice.count), result.residual, 0.01);
});

test.each([
  ['cocg', 'single'],
  ['cocg', 'relaxed'],
  ['cocg', 'double'],
  ['bicgstab', 'double'],
  ['cgnr', 'double'],
] as const)(
  '%s in %s precision solves a block with repeated and circular waves by itself',
  async (iteration, precision) => {
    const problem = { ...checkedProblem(job, [job.index]), tolerance: 1e-8 };
    const orientation = [
      [0, 0, 0],
      [0, 0, 0],
      [45, 0, 0],
      [0, 60, 10],
    ] as const;
    const demand = { wants: 'waves', directions: 4, wavesPerDirection: 1, angles: 0, fields: true } as const;
    const [solutions] = await withTarget(problem, demand, {}, async (target) => {
      const waves = orientation.flatMap((euler) => new Pose(euler, target.plan.order, 'circular').waves);
      const [batch] = batchesOf(target);
      const solved = await directSolver(target, { ...target.plan, iteration, precision }, batch)(waves, {});
      expect(batch.tallies[0]).toMatchObject({ methods: new Set([iteration]), fallbacks: new Set() });
      return solved;
    });
    for (const [i, { cAbs, residual }] of solutions.entries()) {
      expect(residual).toBeLessThanOrEqual(1e-8);
      expectNear(
        cAbs,
        (await exactly({ ...job, orientation: orientation[i], polarization: 'circular' })).cAbs,
        1e-7,
      );
    }
  },
);

test.each(['2+1i', '3', '0.2+3.5i', '8+7i'])('m = %s converges', async (index) => {
  const hard = { ...job, radius: 0.05, index, orientation: [20, 50, 80] } as const;
  const result = await dda(hard);
  expect(result.converged).toBe(true);
  expectSectionsNear(result, await exactly(hard), 1e-4);
});

test.each([1, 2, 3, 7])('%i cells exhaust their Krylov space without harm', async (cells) => {
  const tiny = { ...job, particle: scattered([cells, 1, 1], 1), radius: 0.03 };
  for (const orientation of [{ count: 2 }, { count: 30 }, 'average'] as const) {
    const indices = ['1.5', '2+1i', '0.3+3i'];
    const series = await ddaSeries({
      particle: tiny.particle,
      radius: 0.03,
      wavelength: 0.55,
      indices,
      orientation,
    });
    for (const [i, result] of series.entries()) {
      expect(result.converged).toBe(true);
      expectSectionsNear(result, await exactly({ ...tiny, index: indices[i], orientation }), 1e-4);
    }
  }
});

describe('many orientations', () => {
  const orientation = randomOrientations(400, 5);

  test.each<[string, Partial<DdaOptions>]>([
    ['one material', {}],
    ['a clear material', { index: 2 }],
    ['a gain from cm', { index: 1.6, polarizability: 'cm' }],
    [
      'two materials with lak',
      { particle: cored, index: ['1.45/1.5/1.55+0.01i', '1.9+0.7i'], polarizability: 'lak' },
    ],
    ['a tight tolerance', { tolerance: 1e-9, radius: 0.05 }],
  ])('are compressed, and equal single solves: %s', async (_, change) => {
    const options = { ...job, tolerance: 1e-5, ...change, angles: [0, 70, 180] };
    const result = await dda({ ...options, orientation });
    expect(result.converged).toBe(true);
    expect(result.solve.route).toBe('standing-modes');
    expect(result.products).toBeLessThan(5 * 2 * orientation.length);
    for (const i of [0, 199, 399]) {
      const [single] = present(
        (await dda({ ...options, tolerance: 1e-12, orientation: orientation[i] })).orientations,
      );
      const compressed = present(result.orientations)[i];
      const accuracy = 3 * options.tolerance;
      expectSectionsNear(present(compressed.y), present(single.y), accuracy);
      expectNear(compressed.cAbsField, single.cAbsField, accuracy, single.cExt);
      expectRowNear(present(compressed.amplitude).flat(), present(single.amplitude).flat(), accuracy);
      expectRowNear(Object.values(compressed.cas), Object.values(single.cas), accuracy);
    }
  });

  test('ten times as many take hardly more products', async () => {
    const [few, many] = [
      await dda({ ...job, orientation: { count: 100 } }),
      await dda({ ...job, orientation: { count: 1000 } }),
    ];
    expect(many.products).toBeLessThan(1.2 * few.products);
  });

  test('with cldr each keeps its own polarizability', async () => {
    const options = { ...job, polarizability: 'cldr' } as const;
    const all = present((await dda({ ...options, orientation: orientation.slice(0, 7) })).orientations);
    for (const i of [0, 3, 6])
      expectSectionsNear(all[i], await exactly({ ...options, orientation: orientation[i] }), 3e-5);
  });
});

describe('the preconditioner', () => {
  const large = { particle: grain, radius: 0.45, wavelength: 0.55, index: '1.6+0.003i' };

  test.each<Partial<DdaOptions>>([
    {},
    { polarizability: 'ldr', orientation: { count: 2 } },
    { index: '1.6/1.6/1.5', polarization: 'circular', orientation: { count: 5 } },
    { particle: cored, index: [2.6, 1.33], medium: 1.33, radius: 0.3 },
  ])('changes no answer (%#)', async (change) => {
    const options = { ...large, ...change, tolerance: 1e-6 };
    // BiCGSTAB goes without it.
    const [quick, plain] = [await dda(options), await dda({ ...options, solver: 'bicgstab' })];
    expect(quick.converged).toBe(true);
    expect(quick.solve).toMatchObject({
      method: 'cocg',
      fallbacks: [],
      shortcuts: expect.arrayContaining(['preconditioner']),
    });
    expect(plain.solve).toMatchObject({ method: 'bicgstab', fallbacks: [] });
    expectSectionsNear(quick, plain, 1e-5);
  });

  test('saves most of the products on a particle several wavelengths across', async () => {
    const particle = ellipsoid({ semiAxes: [1.2, 1, 0.5] });
    const options = { particle, wavelength: 0.55, dpl: 5, polarizability: 'fcd' as const };
    const alone = await dda({ ...options, index: 1.5 });
    // A long list of indices shares one Krylov space instead.
    const [shared] = await ddaSeries({ ...options, indices: new Array(8).fill(1.5) });
    expectSectionsNear(alone, shared, 3e-5);
    expect(alone.products).toBeLessThan(shared.products / 2);
  });

  test('outgoing spherical waves give the T-matrix of standing ones', async () => {
    const problem = checkedProblem({ ...large, radius: 0.25, tolerance: 1e-4 }, [large.index]);
    const [standing, outgoing] = await withTarget(problem, { wants: 'average' }, {}, (target) =>
      Promise.all(
        [false, true].map(async (preconditioned) => {
          const plan = {
            ...target.plan,
            modal: preconditioned ? 'outgoing' : 'standing',
            preconditioned,
            blockSize: preconditioned ? 3 : 16,
          } as const;
          return (await solveModes({ ...target, plan }, batchesOf(target)[0], {}))[0];
        }),
      ),
    );
    expect(outgoing.residual).toBeLessThanOrEqual(1e-4);
    expect(outgoing.products).not.toBe(standing.products);
    expectNear(outgoing.loss, standing.loss, 1e-4);
    const error = outgoing.tMatrix.reduce(
      (most, value, i) => Math.max(most, Math.abs(value - standing.tMatrix[i])),
      0,
    );
    expect(error).toBeLessThan(1e-4);
  });
});

describe('the orientation average', () => {
  const small = {
    ...job,
    particle: scattered([6, 4, 3], 0.6),
    radius: 0.08,
    angles: [0, 45, 120, 180],
    tolerance: 1e-7,
  };

  test.each(['fcd', 'cldr'] as const)(
    '%s: equals a quadrature over single orientations',
    async (polarizability) => {
      const rings = orientationRings(8);
      const turns = 12;
      const spun = ([, beta, gamma]: readonly number[]) =>
        Array.from({ length: turns }, (_, i) => [(360 * i) / turns, beta, gamma] as const);
      const orientation = rings.flatMap((ring) => ring.orientations.flatMap(spun));
      const weights = rings.flatMap((ring) => ring.orientations.flatMap(spun).map(() => ring.weight / turns));
      const all = present((await dda({ ...small, polarizability, orientation })).orientations);
      const mueller = small.angles.map((_, angle) =>
        Array.from({ length: 16 }, (_, i) =>
          all.reduce((sum, each, at) => sum + weights[at] * present(each.mueller)[angle][i], 0),
        ),
      );
      const average = await dda({ ...small, polarizability, orientation: 'average' });
      expectSectionsNear(average, meanCrossSections(all, weights), 1e-6);
      expectMuellerNear(average.mueller, mueller, 1e-5);
    },
  );
});

describe('a list of indices', () => {
  const indices = Array.from({ length: 16 }, (_, i) =>
    complex(1.3 + 0.1 * (i >> 2), [0, 0.001, 0.01, 0.1][i % 4]),
  );
  const { index, ...common } = job;

  test.each([1e-5, 1e-10])('shares its products at a tolerance of %f', async (tolerance) => {
    const series = await ddaSeries({ ...common, indices, tolerance });
    const singles = await Promise.all(indices.map((each) => dda({ ...common, index: each, tolerance })));
    series.forEach((result, i) => {
      expect(result.converged).toBe(true);
      expect(result.solve).toMatchObject({ route: 'direct', method: 'lanczos', fallbacks: [] });
      expectSectionsNear(result, singles[i], 3 * tolerance);
    });
    const most = (results: typeof series) => Math.max(...results.map(({ products }) => products));
    expect(most(series)).toBeLessThan(1.3 * most(singles));
  });

  test('one that runs out of iterations does not hold back the others', async () => {
    const [easy, hard] = await ddaSeries({ ...common, indices: [index, '0.1+4i'], maxIterations: 60 });
    expect([easy.converged, hard.converged, hard.iterations]).toEqual([true, false, 60]);
    expect(easy.iterations).toBeLessThan(40);
  });

  test.each([{ count: 3 }, { count: 200 }, 'average'] as const)(
    'may mix any materials (%j)',
    async (orientation) => {
      const mixed = [index, '1', '1.5/1.6/1.7', '0.4+2.5i'];
      const series = await ddaSeries({ ...common, radius: 0.05, indices: mixed, orientation });
      for (const [i, result] of series.entries()) {
        expect(result.converged).toBe(true);
        expectSectionsNear(
          result,
          await dda({ ...common, radius: 0.05, index: mixed[i], orientation }),
          5e-5,
        );
      }
    },
  );
});

test('little memory narrows the blocks and changes no answer', async () => {
  const { index, ...common } = job;
  const options = { ...common, indices: [index, 1.4, 1.5], orientation: { count: 12 } };
  const roomy = await ddaSeries(options);
  process.env.WAVESCATTER_MEMORY_MB = '94';
  try {
    const tight = await ddaSeries(options);
    tight.forEach((result, i) => expectSectionsNear(result, roomy[i], 3e-5));
    expect(tight[0].products).toBeGreaterThan(roomy[0].products);
  } finally {
    delete process.env.WAVESCATTER_MEMORY_MB;
  }
});

test('any number of threads gives the same answer', async () => {
  const one = await dda({ ...job, orientation: { count: 9 }, threads: 1 });
  for (const threads of [2, 5, 12])
    expectSectionsNear(await dda({ ...job, orientation: { count: 9 }, threads }), one, 3e-5);
});
