import { dda, ddaSeries, estimateDda } from '../../lib/dda/dda';
import { tMatrix } from '../../lib/dda/t-matrix';
import type { DdaOptions } from '../../lib/dda/types';
import { latticeParticle } from '../../lib/geometry/lattice';
import { box, coatedSphere, ellipsoid, sphere } from '../../lib/geometry/primitives';
import { prepareTarget } from '../../lib/kernels/lattice';
import { abs2 } from '../../lib/math/complex';
import { mie } from '../../lib/mie/mie';
import { wavescatter } from '../wavescatter';
import {
  expectNear,
  expectRowNear,
  expectSectionsNear,
  grain,
  present,
  scattered,
  withMemory,
} from './helpers';

const ball = { radius: 0.15, wavelength: 0.55, index: '1.6+0.05i' };
const job = { ...ball, particle: sphere() };

describe('the static tensor', () => {
  async function staticProduct(sides: number[], moments: (site: number[], axis: number) => number) {
    const lattice = scattered(sides, 1).lattice(1);
    const siteOf = (row: number) => [...lattice.sites.subarray(row - (row % 3), row - (row % 3) + 3)];
    const given = new Float64Array(6 * lattice.count).map((_, at) =>
      at % 2 ? 0 : moments(siteOf(at >> 1), (at >> 1) % 3),
    );
    const target = await prepareTarget(lattice, { kd: 1e-6, green: 'smooth', product: 'fft' }, {});
    const fields = await target.interact({ moments: given, single: false, threads: 1 }).promise;
    target.release();
    return (site: number[], axis: number) =>
      fields[6 * (site[0] + sides[0] * (site[1] + sides[1] * site[2])) + 2 * axis] / (4 * Math.PI);
  }

  test('has the values of a three-dimensional transform of its symbol', async () => {
    const field = await staticProduct([12, 3, 2], (site, axis) =>
      Number(axis === 0 && site.every((place) => place === 0)),
    );
    const known = [
      [[0, 0, 0], -1 / 3, 0],
      [[1, 0, 0], 0.17994, 0],
      [[1, 1, 0], 0.02, 0.08343],
      [[1, 1, 1], 0, 0.02996],
      [[2, 1, 0], 0.02152, -0.01498],
    ] as const;
    for (const [site, xx, xy] of known) {
      expectNear(field([...site], 0), xx, 2e-5, 1);
      expectNear(field([...site], 1), xy, 2e-5, 1);
    }
  });

  test("returns minus the lattice's own gradients, as a projector must", async () => {
    // The gradient of a potential that is 1 at the corner which eight cells share.
    const gradient = (site: number[], axis: number) =>
      site.every((place) => place === 1 || place === 2) ? 3 - 2 * site[axis] : 0;
    const field = await staticProduct([5, 4, 6], gradient);
    for (const site of [
      [1, 1, 1],
      [2, 1, 2],
      [0, 0, 0],
      [4, 2, 5],
    ]) {
      for (const axis of [0, 1, 2]) expectNear(field(site, axis), -gradient(site, axis), 1e-6, 1);
    }
  });
});

test('one lattice converges at second order', async () => {
  const exact = mie(ball).cSca;
  const errors = [];
  for (const resolution of [6, 12, 24]) {
    const result = await dda({ ...job, resolution, singleLattice: true });
    expect(result).toMatchObject({
      spacing: expect.closeTo(0.15 / resolution, 12),
      solve: { lattices: [result.dipoles] },
    });
    expect(result.error).toBeUndefined();
    errors.push(result.cSca / exact - 1);
  }
  for (const at of [0, 1]) expectNear(errors[at] / errors[at + 1], 4, 0.15);
});

test('amplitudes and backscatter are extrapolated too', async () => {
  const angles = [0, 45, 90, 135, 180];
  const [result, exact] = [await dda({ ...job, angles }), mie({ ...ball, angles })];
  const { amplitude, mueller } = present(result.orientations)[0];
  expectRowNear(
    present(amplitude).map((row) => row[0]),
    exact.s1,
    1e-3,
  );
  expectRowNear(
    present(amplitude).map((row) => row[1]),
    exact.s2,
    1e-3,
  );
  const stated = present(present(result.error).backscatter);
  expect(stated).toBeLessThan(0.05);
  expectNear(present(mueller)[4][0], abs2(exact.s1[4]), stated);
  const average = await dda({ ...job, angles, orientation: 'average' });
  expectNear(present(average.mueller)[4][0], abs2(exact.s1[4]), present(present(average.error).backscatter));
  expect((await dda(job)).error).not.toHaveProperty('backscatter');
});

test.each(['1.6+0.05i', '1.5+0.0001i', '1.7'])(
  'the T-matrix keeps the absorption of m = %s',
  async (index) => {
    const matrix = await tMatrix({ ...job, index });
    const [average, exact] = [await matrix.average(), mie({ ...ball, index })];
    expectSectionsNear(average, exact, present(matrix.evidence.error).cExt);
    expectNear(average.cAbs, exact.cAbs, 5e-3, exact.cAbs + 1e-3 * exact.cExt);
  },
);

test('a birefringent ellipsoid has its electrostatic absorption', async () => {
  const epsilons = [
    [3, 2],
    [2, 0.5],
    [6, 1],
  ];
  const index = epsilons
    .map(
      ([re, im]) =>
        `${Math.sqrt((Math.hypot(re, im) + re) / 2)}+${Math.sqrt((Math.hypot(re, im) - re) / 2)}i`,
    )
    .join('/');
  const result = await dda({
    particle: ellipsoid({ semiAxes: [1, 1, 2] }),
    radius: 0.01,
    wavelength: 2 * Math.PI,
    index,
    orientation: 'average',
  });
  const factors = [0.413218, 0.413218, 0.173564];
  const exact = epsilons.reduce(
    (sum, [re, im], axis) => sum + im / ((1 + factors[axis] * (re - 1)) ** 2 + (factors[axis] * im) ** 2),
    0,
  );
  expectNear(result.cAbs, (4 / 9) * Math.PI * 1e-6 * exact, 3e-3);
});

test('a core of the host is a cavity, and a small core keeps its volume', async () => {
  for (const [coreRadius, core] of [
    [0.1, 1],
    [0.02, '1.9+0.8i'],
  ] as const) {
    const light = { wavelength: 0.55 };
    const result = await dda({
      ...light,
      particle: coatedSphere({ radius: 0.15, coreRadius }),
      index: [core, 1.4],
    });
    const exact = mie({
      ...light,
      layers: [
        { radius: coreRadius, index: core },
        { radius: 0.15, index: 1.4 },
      ],
    });
    expectSectionsNear(result, exact, 3e-3);
    expectNear(result.cAbs, exact.cAbs, 0.01, exact.cAbs + 1e-9);
  }
});

test('blocks, modes, shared indices and the preconditioner solve the same equations', async () => {
  const lattice = {
    particle: ellipsoid({ semiAxes: [1, 1.4, 2] }),
    radius: 0.3,
    wavelength: 0.55,
    resolution: 6,
    singleLattice: true,
    tolerance: 1e-6,
  };
  const [index, orientation] = ['1.6+0.01i', [10, 50, 30]] as const;
  const plain = await dda({ ...lattice, index, orientation, solver: 'bicgstab' });
  const preconditioned = await dda({ ...lattice, index, orientation });
  const [shared] = await ddaSeries({ ...lattice, indices: [index, 1.2, 1.3, 1.4, 1.5], orientation });
  const modal = await dda({ ...lattice, index, orientation: new Array(300).fill(orientation) });
  expect(preconditioned.solve).toMatchObject({ shortcuts: ['preconditioner', 'mirrors'], fallbacks: [] });
  expect(shared.solve).toMatchObject({ method: 'lanczos', fallbacks: [] });
  expect(modal.solve.route).toBe('standing-modes');
  for (const result of [preconditioned, shared, modal]) expectSectionsNear(result, plain, 1e-5);
});

describe('an accuracy', () => {
  const silicon = { radius: 0.075, wavelength: 0.6, index: '3.94+0.02i' };

  test('is met by finer lattices', async () => {
    const options = { ...silicon, particle: sphere(), resolution: 8 };
    const [first, fine] = [await dda(options), await dda({ ...options, accuracy: 0.01 })];
    expect(first.warnings.join()).toMatch(/estimated error of c\w+ is .*--accuracy/);
    expect(fine).toMatchObject({ converged: true, warnings: [] });
    expect(fine.solve.lattices.length).toBeGreaterThan(3);
    expectNear(fine.cAbs, mie(silicon).cAbs, present(fine.error).cAbs);
    expect(present(fine.error).cAbs).toBeLessThan(0.01);
  });

  test('that memory stops is flagged, with the best result', async () => {
    const result = await withMemory(130, () => dda({ ...silicon, particle: sphere(), accuracy: 1e-5 }));
    expect(result.converged).toBe(false);
    expect(result.warnings.join()).toMatch(/not reached: a finer lattice would not fit/);
    expectNear(result.cExt, mie(silicon).cExt, present(result.error).cExt);
    const flags = '--shape sphere --radius 0.075 --wavelength 0.6 --index 3.94+0.02i --accuracy 1e-5'.split(
      ' ',
    );
    expect(withMemory(130, () => wavescatter('dda', ...flags)).status).toBe(3);
  });

  test("splits a lattice's cells, and finds the cube that they make", async () => {
    const light = { radius: 0.1, wavelength: 0.55, index: '1.8+0.3i' };
    const cubes = await dda({
      ...light,
      particle: latticeParticle(scattered([5, 5, 5], 1).lattice(1)),
      accuracy: 0.01,
    });
    const cube = await dda({ ...light, particle: box({ sides: [1, 1, 1] }), accuracy: 0.003 });
    expect(cubes).toMatchObject({ polarizability: 'fcd', converged: true });
    expect(cubes.solve.lattices.slice(0, 3)).toEqual([125, 1000, 3375]);
    expectNear(cubes.cAbs, cube.cAbs, present(cubes.error).cAbs + present(cube.error).cAbs);
  });
});

test.each<[string, Partial<DdaOptions>, RegExp]>([
  ['a dpl below what the form needs', { radius: 0.01, dpl: 30 }, /dpl of 30 changes nothing/],
  ['the same on a staircase', { radius: 0.01, dpl: 30, polarizability: 'fcd' }, /dpl of 30 changes nothing/],
  ['a dpl on a lattice', { particle: grain, dpl: 30 }, /dpl changes nothing/],
  [
    'a golden staircase',
    { radius: 0.02, index: '0.2+3.3i', polarizability: 'fcd' },
    /staircase.*about \d00%/,
  ],
  ['a lattice of silicon', { particle: grain, radius: 0.05, index: '3.9+0.02i' }, /staircase.*about [2-5]0%/],
])('%s is warned of', async (_, change, warning) => {
  expect((await dda({ ...job, ...change })).warnings.join()).toMatch(warning);
});

test('a dpl sets the finest lattice', () => {
  expectNear(estimateDda({ ...job, index: 2, dpl: 30 }).spacing, 0.55 / 60, 1e-12);
  expect(estimateDda({ ...job, index: 2, dpl: 30 }).warnings).toEqual([]);
});

test.each<[Partial<DdaOptions>, RegExp]>([
  [{ accuracy: 5 }, /For 1%, give 0.01/],
  [{ accuracy: 0 }, /accuracy must be/],
  [{ accuracy: 0.01, singleLattice: true }, /single lattice/],
  [{ dpl: 10, resolution: 10 }, /not both/],
  [{ resolution: -1 }, /resolution must be/],
  [{ resolution: 0.2 }, /too large for the wavelength/],
])('%j is refused', async (change, message) => {
  await expect(dda({ ...job, ...change })).rejects.toThrow(message);
});
