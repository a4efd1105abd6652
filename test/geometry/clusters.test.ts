import { TooLargeError, type Vector3, cluster, fractalAggregate } from '../../lib';
import { materialCounts } from '../../lib/geometry/lattice';
import { ball, expectNear, spreads } from './measure';

test('touching spheres have the volume and the radius of gyration of the solid', () => {
  const pair = cluster({
    centres: [
      [0, 0, 0],
      [0, 0, 1.99996],
    ],
    radii: 1,
    radius: Math.cbrt(2) / 10,
  });
  expect(pair.monomers).toBe(2);
  expectNear(pair.monomerRadius, 0.1, 1e-9);
  expectNear(pair.gyrationRadius, Math.sqrt(1 + 3 / 5) / 10, 1e-4);
  expectNear(Math.hypot(...spreads(pair.lattice(16))) * pair.radius, pair.gyrationRadius, 0.005);
});

test('overlaps count once', () => {
  const lens = (5 * Math.PI) / 12;
  expectNear(ball(cluster({ centres: [0, 0, 0, 1, 0, 0], radii: 1 }).radius), 2 * ball(1) - lens, 1e-12);
  // A dense chain tends to a cylinder with round ends.
  const chain = cluster({
    centres: Array.from({ length: 101 }, (_, n): Vector3 => [n / 25, 0, 0]),
    radii: 1,
  });
  expectNear(ball(chain.radius), ball(1) + 4 * Math.PI, 2e-3);
});

test('the smaller sphere decides the material, in either order; of equal ones, the later', () => {
  const nested = [
    cluster({ centres: [0, 0, 0, 0.2, 0, 0], radii: [1, 0.5], materials: [0, 1] }),
    cluster({ centres: [0.2, 0, 0, 0, 0, 0], radii: [0.5, 1], materials: [1, 0] }),
  ];
  expect(nested[0].lattice(16)).toEqual(nested[1].lattice(16));
  expect([nested[0].monomers, nested[0].radius]).toEqual([1, 1]);
  expectNear(materialCounts(nested[0].lattice(16))[1] / nested[0].lattice(16).count, 1 / 8, 0.02);
  const [earlier, later] = materialCounts(
    cluster({ centres: [0, 0, 0, 1, 0, 0], radii: 1, materials: [0, 1] }).lattice(16),
  );
  expectNear(earlier / later, 11 / 16, 0.02);
});

test('spheres far apart, or heaped on each other, are refused', () => {
  expect(() => cluster({ centres: [0, 0, 0, 1e6, 0, 0], radii: 1 }).lattice(8)).toThrow(TooLargeError);
  expect(() => cluster({ centres: new Float64Array(3 * 3000), radii: 1 })).toThrow(TooLargeError);
});

test.each([
  [200, 1.8, 1.3],
  [77, 1.2, 1.5],
  [63, 2.35, 0.95],
  [150, 2.8, 0.9],
  [5, 1.8, 1.3],
])(
  'an aggregate of %d with Df %d and k0 %d obeys the law, and holds together',
  (monomers, fractalDimension, prefactor) => {
    const { centres, radii, gyrationRadius } = fractalAggregate({
      monomers,
      fractalDimension,
      prefactor,
      monomerRadius: 0.02,
    });
    const points = Array.from(radii, (_, id) =>
      [...centres.subarray(3 * id, 3 * id + 3)].map((value) => value / 0.02),
    );
    const gaps = points.map((a) => points.map((b) => Math.hypot(...a.map((value, axis) => value - b[axis]))));
    const measured = Math.sqrt(
      gaps.flat().reduce((sum, gap) => sum + gap ** 2, 0) / (2 * monomers ** 2) + 3 / 5,
    );
    expectNear(prefactor * measured ** fractalDimension, monomers, 1e-6);
    expectNear(gyrationRadius, 0.02 * measured, 1e-9);
    expect(gaps.flat().filter((gap) => gap < 2 - 1e-8)).toHaveLength(monomers);
    const reached = new Set([0]);
    for (const id of reached) gaps[id].forEach((gap, other) => gap < 2 + 1e-8 && reached.add(other));
    expect(reached.size).toBe(monomers);
  },
);

test('a seed names an aggregate, and impossible ones are refused', () => {
  const centres = (seed: number): Float64Array => fractalAggregate({ monomers: 30, seed }).centres;
  expect(centres(1)).toEqual(centres(1));
  expect(centres(1)).not.toEqual(centres(2));
  expect(() => fractalAggregate({ monomers: 40, fractalDimension: 3, prefactor: 3 })).toThrow(/too dense/);
  expect(() => fractalAggregate({ monomers: 40, fractalDimension: 1, prefactor: 0.5 })).toThrow(/too open/);
  expect(() => fractalAggregate({ monomers: 4, radius: 1, monomerRadius: 1 })).toThrow(/not both/);
});
