import { jest } from '@jest/globals';
import { dda, ddaSeries } from '../../lib/dda/dda';
import { FREE_SPACE } from '../../lib/dda/equations/surroundings';
import { symmetryOf } from '../../lib/dda/planning/symmetry';
import { tMatrix } from '../../lib/dda/t-matrix';
import type { DdaOptions } from '../../lib/dda/types';
import { latticeParticle } from '../../lib/geometry/lattice';
import { box, coatedSphere, cylinder, ellipsoid, sphere } from '../../lib/geometry/primitives';
import { seededRandom } from '../../lib/math/random';
import { expectMuellerNear, expectNear, expectRowNear, expectSectionsNear, grain, present } from './helpers';

async function plainly<T>(run: () => Promise<T>): Promise<T> {
  const fastPaths = FREE_SPACE.fastPaths.filter((path) => path !== 'latticeSymmetry');
  const replaced = jest.replaceProperty(FREE_SPACE, 'fastPaths', fastPaths);
  return run().finally(() => replaced.restore());
}

/** Random cells of two materials, with the given mirrors and no others. */
function mirrored(sides: readonly number[], mirrors: readonly boolean[], seed: number, materialCount = 1) {
  const random = seededRandom(seed);
  const contents = new Map<string, number>();
  const [sites, materials]: number[][] = [[], []];
  for (let at = 0; at < sides[0] * sides[1] * sides[2]; at++) {
    const site = [at % sides[0], Math.floor(at / sides[0]) % sides[1], Math.floor(at / sides[0] / sides[1])];
    const key = site
      .map((place, axis) => (mirrors[axis] ? Math.min(place, sides[axis] - 1 - place) : place))
      .join();
    if (!contents.has(key)) contents.set(key, random() < 0.15 ? -1 : Math.floor(random() * materialCount));
    if (present(contents.get(key)) < 0) continue;
    sites.push(...site);
    materials.push(present(contents.get(key)));
  }
  return latticeParticle({ sites, materials });
}

const MIRRORS = [1, 2, 3, 4, 5, 6, 7].map((bits) => [0, 1, 2].map((axis) => (bits >> axis) % 2 === 1));

test.each(MIRRORS)('mirrors %j %j %j are found, and change no answer', async (...mirrors) => {
  const seed = mirrors.reduce((sum, on) => 2 * sum + Number(on), 0);
  const random = seededRandom(seed);
  // Odd sides have cells on the mirror itself.
  const sides = [0, 1, 2].map(() => 11 + Math.floor(6 * random()));
  const materialCount = 1 + (seed % 2);
  const particle = mirrored(sides, mirrors, seed, materialCount);
  expect(symmetryOf(particle.lattice(1))).toEqual({ mirrors, quarterTurn: false });
  const index = ['1.6+0.02i', '1.3/1.4+0.1i/1.5'].slice(0, materialCount);
  const job = {
    particle,
    radius: 0.12 + 0.04 * seed,
    wavelength: 0.55,
    index,
    tolerance: 1e-7,
    angles: [0, 50, 180],
  };
  const orientation = [
    [0, 0, 0],
    [360 * random(), 180 * random(), 360 * random()],
  ] as const;
  const [quick, plain] = [
    await dda({ ...job, orientation }),
    await plainly(() => dda({ ...job, orientation })),
  ];
  expect(quick.solve).toMatchObject({ shortcuts: expect.arrayContaining(['mirrors']), fallbacks: [] });
  expect(plain.solve.shortcuts).not.toContain('mirrors');
  expect(quick.converged).toBe(true);
  present(quick.orientations).forEach((each, at) => {
    const other = present(plain.orientations)[at];
    expectSectionsNear(present(each.y), present(other.y), 1e-6);
    expectRowNear(present(each.amplitude).flat(), present(other.amplitude).flat(), 1e-6);
  });
});

const light = { radius: 0.1, wavelength: 0.55, index: '1.6+0.05i', tolerance: 1e-6 };
const one = { singleLattice: true, resolution: 6 };

test.each<[string, Partial<DdaOptions>]>([
  [
    'an average',
    { particle: mirrored([12, 13, 11], [true, true, true], 1), orientation: 'average', angles: [0, 90, 180] },
  ],
  [
    'many orientations',
    { particle: mirrored([13, 12, 11], [true, false, true], 2), orientation: { count: 200 } },
  ],
  [
    'faint absorption',
    {
      particle: mirrored([12, 12, 13], [false, true, true], 3, 2),
      index: ['1.3+1e-8i', 1.5],
      orientation: { count: 200 },
    },
  ],
  [
    'ldr',
    {
      particle: mirrored([12, 13, 11], [true, true, true], 4),
      polarizability: 'ldr',
      orientation: { count: 2 },
    },
  ],
  ['circular light', { particle: mirrored([12, 13, 11], [true, true, false], 5), polarization: 'circular' }],
  ['smooth cells', { ...one, particle: ellipsoid({ semiAxes: [1, 1.3, 2] }), orientation: 'average' }],
  [
    'a smooth coat',
    {
      ...one,
      particle: coatedSphere({ radius: 1, coreRadius: 0.6 }),
      index: ['2+1i', 1.4],
      orientation: [10, 20, 30],
    },
  ],
  [
    'a smooth cylinder',
    { ...one, particle: cylinder({ diameter: 1, height: 1.3 }), orientation: [0, 70, 20] },
  ],
])('mirrors serve %s', async (_, change) => {
  const job = { particle: grain, ...light, ...change };
  const [quick, plain] = [await dda(job), await plainly(() => dda(job))];
  expect(quick.solve).toMatchObject({
    route: plain.solve.route,
    shortcuts: expect.arrayContaining(['mirrors']),
    fallbacks: [],
  });
  expect(quick.converged).toBe(true);
  expectSectionsNear(quick, plain, 1e-5);
  expectNear(quick.cAbs, plain.cAbs, 1e-4);
  if (plain.mueller) expectMuellerNear(quick.mueller, plain.mueller, 1e-4);
  if (plain.orientations)
    expectRowNear(
      Object.values(present(quick.orientations)[0].cas),
      Object.values(plain.orientations[0].cas),
      1e-5,
    );
});

test('mirrors serve a T-matrix and a list of indices', async () => {
  const { index, ...job } = { ...light, ...one, particle: ellipsoid({ semiAxes: [1, 1.3, 2] }) };
  const solve = async () => ({
    matrix: (await tMatrix({ ...job, index, order: 4 })).toArray(),
    series: await ddaSeries({ ...job, indices: [index, 1.3, '0.5+2i'], orientation: [5, 40, 70] }),
  });
  const [quick, plain] = [await solve(), await plainly(solve)];
  quick.matrix.forEach((value, at) => expectNear(value, plain.matrix[at], 1e-5, 0.1));
  quick.series.forEach((result, at) => expectSectionsNear(result, plain.series[at], 1e-5));
});

test.each([
  [[0, 0, 0], true],
  [[25, 180, 10], true],
  [[0, 30, 0], false],
] as const)('a quarter turn gives y from x at %j: %s', async (orientation, isUsed) => {
  const job = {
    ...light,
    particle: box({ sides: [1, 1, 1.5] }),
    polarizability: 'fcd',
    orientation,
    angles: [0, 40, 130],
  } as const;
  const [quick, plain] = [await dda(job), await plainly(() => dda(job))];
  expect(quick.solve.shortcuts.includes('quarter-turn')).toBe(isUsed);
  const [a, b] = [quick, plain].map((result) => present(present(result.orientations)[0].amplitude).flat());
  expectRowNear(a, b, 1e-5);
});

test('a material that differs along x and y has no quarter turn', async () => {
  const { solve, orientations } = await dda({ ...light, ...one, particle: sphere(), index: '1.5/1.7/1.6' });
  expect(solve.shortcuts).toEqual(['mirrors']);
  expect(present(present(orientations)[0].y).cExt).toBeGreaterThan(
    1.5 * present(present(orientations)[0].x).cExt,
  );
});

test('one cell of another material breaks a mirror', () => {
  const lattice = mirrored([6, 6, 6], [true, true, true], 1).lattice(1);
  const materials = lattice.materials.map((_, at) => Number(at === 0));
  expect(symmetryOf({ ...lattice, materials }).mirrors).toEqual([false, false, false]);
});
