import {
  InputError,
  type Particle,
  type Vector3,
  box,
  capsule,
  cluster,
  coatedSphere,
  cone,
  cylinder,
  dimer,
  ellipsoid,
  join,
  latticeParticle,
  levelSet,
  place,
  prism,
  roundedBox,
  sphere,
  superellipsoid,
  torus,
} from '../../lib';
import { materialCounts } from '../../lib/geometry/lattice';
import { type Truth, disagreements, mismatch, outlineOf, volumesOf } from './cut';
import { ball, expectNear } from './measure';

const { PI, SQRT1_2, abs, hypot, max, sqrt } = Math;

const where =
  (isInside: (...point: Vector3) => boolean): Truth =>
  (...point) =>
    isInside(...point) ? 0 : -1;
const volumeOf = ({ radius }: Particle): number => ball(radius ?? NaN);

const cube = { min: [-1, -1, -1], max: [1, 1, 1] } as const;
const unit = sphere({ radius: 1 });
const rod = capsule({ diameter: 1, length: 3 });
const inRod = (x: number, y: number, z: number): boolean => hypot(x, y, max(0, abs(z) - 1)) < 0.5;

describe.each<[string, Particle, number, Vector3, Truth, Vector3?]>([
  ['capsule', rod, PI / 2 + ball(0.5), [1, 1, 3], where(inRod)],
  [
    'hexagonal prism',
    prism({ corners: 6, side: 1, height: 3 }),
    4.5 * sqrt(3),
    [sqrt(3), 2, 3],
    where((x, y, z) => abs(z) < 1.5 && abs(x) < sqrt(0.75) && abs(x) / sqrt(3) + abs(y) < 1),
  ],
  [
    'triangular prism',
    prism({ corners: 3, side: 2, height: 1 }),
    sqrt(3),
    [sqrt(3), 2, 1],
    where((x, y, z) => abs(z) < 0.5 && x < 1 / sqrt(3) && sqrt(3) * abs(y) < x + 2 / sqrt(3)),
    [-0.5 / sqrt(3), 0, 0],
  ],
  [
    'rounded box',
    roundedBox({ sides: [2, 3, 4], edgeRadius: 0.5 }),
    17 + 1.5 * PI + ball(0.5),
    [2, 3, 4],
    where((x, y, z) => hypot(max(0, abs(x) - 0.5), max(0, abs(y) - 1), max(0, abs(z) - 1.5)) < 0.5),
  ],
  [
    'cone',
    cone({ diameter: 2, height: 3 }),
    PI,
    [2, 2, 3],
    where((x, y, z) => z > -1.5 && 3 * hypot(x, y) < 1.5 - z),
  ],
  [
    'torus',
    torus({ ringRadius: 2, tubeRadius: 0.5 }),
    PI * PI,
    [5, 5, 1],
    where((x, y, z) => hypot(hypot(x, y) - 2, z) < 0.5),
  ],
  [
    'dimer',
    dimer({ monomerRadius: 1, gap: 0.2 }),
    2 * ball(1),
    [2, 2, 4.2],
    where((x, y, z) => hypot(x, y, abs(z) - 1.1) < 1),
  ],
  [
    'octahedron',
    superellipsoid({ semiAxes: [1, 2, 3], exponent: 1 }),
    8,
    [2, 4, 6],
    where((x, y, z) => abs(x) + abs(y) / 2 + abs(z) / 3 < 1),
  ],
  [
    'double cone',
    superellipsoid({ semiAxes: [1, 1, 2], exponent: 2, polarExponent: 1 }),
    (4 * PI) / 3,
    [2, 2, 4],
    where((x, y, z) => hypot(x, y) + abs(z) / 2 < 1),
  ],
  [
    'astroidal star',
    superellipsoid({ semiAxes: [1, 1, 1], exponent: 2 / 3 }),
    (4 * PI) / 35,
    [2, 2, 2],
    where((...point) => point.reduce((sum, x) => sum + abs(x) ** (2 / 3), 0) < 1),
  ],
  [
    'turned and moved capsule',
    place(rod, { scale: 2, turn: [90, 45, 0], move: [1, 2, 3] }),
    4 * PI + ball(1),
    [2, 2 + 4 * SQRT1_2, 2 + 4 * SQRT1_2],
    where((x, y, z) => inRod((x - 1) / 2, ((y - z + 1) * SQRT1_2) / 2, ((y + z - 5) * SQRT1_2) / 2)),
    [1, 2, 3],
  ],
  [
    'hollow level set',
    levelSet({ level: (x, y, z) => 1e6 * (abs(sqrt(x * x + y * y + z * z) - 0.99) - 0.01), bounds: cube }),
    ball(1) - ball(0.98),
    [2, 2, 2],
    where((x, y, z) => abs(hypot(x, y, z) - 0.99) < 0.01),
  ],
  [
    'cylinder joined to a sphere',
    join([place(unit, { move: [0, 0, 2] }), cylinder({ diameter: 2, height: 4 })]),
    4 * PI + ball(1) / 2,
    [2, 2, 5],
    where((x, y, z) => z > -2 && hypot(x, y, max(0, z - 2)) < 1),
    [0, 0, 0.5],
  ],
])('the %s', (...[, particle, volume, sides, truth, centre]) => {
  const outline = outlineOf(particle);

  test('has its true volume, extent and surface', () => {
    expectNear(volumeOf(particle), volume, 1e-4);
    outline.extent.forEach((side, axis) => expectNear(side * (particle.radius ?? NaN), sides[axis], 1e-4));
    // A probe beside an edge may fall on the next face.
    expect(disagreements(particle, truth, centre)).toBeLessThan(0.02);
  });

  test('fills its volume with cut cells, and with a staircase', () => {
    expectNear(volumesOf(outline.cells(outline.fit(5)))[0], ball(1), 1e-9);
    const { count, box: cells } = particle.lattice(8);
    // A staircase loses the points of a shape, and so only bounds its box.
    cells.forEach((across, axis) =>
      expect(across).toBeLessThan(1.1 * outline.extent[axis] * Math.cbrt(count / ball(1))),
    );
    expect(count).toBeGreaterThanOrEqual(ball(8));
  });
});

test.each<[string, Particle, Particle]>([
  [
    'an ellipsoid',
    levelSet({ level: (x, y, z) => (2 * x) ** 2 + (1.5 * y) ** 2 + (z - 0.1) ** 2 / 0.64 - 1, bounds: cube }),
    ellipsoid({ semiAxes: [0.5, 2 / 3, 0.8] }),
  ],
  [
    'a cylinder',
    levelSet({ level: (x, y, z) => max(hypot(x, y) - 1, abs(z) - 0.6), bounds: cube }),
    cylinder({ diameter: 2, height: 1.2 }),
  ],
])('a level set gives the cells of %s', (_, particle, exact) => {
  const [found, known] = [particle, exact].map(outlineOf);
  expect(found.hasEdges).toBe(known.hasEdges);
  expectNear(found.fit(6.3), known.fit(6.3), 1e-4);
  expect(mismatch(found.cells(found.fit(6.3)), known.cells(known.fit(6.3)))).toBeLessThan(0.005);
});

test.each<[(x: number, y: number, z: number) => number, RegExp]>([
  [(x, y, z) => 0.5 - hypot(x, y, z), /outside the bounds/],
  [(x, y, z) => hypot(x, y, z) - 1.2, /outside the bounds/],
  [() => 1, /nowhere found negative/],
  [(x) => sqrt(x), /finite number.*got NaN/],
  [(x, y, z) => (hypot(x, y, z) < 0.9 ? -1 : 1), /jumps at the surface/],
])('a level function that defines no particle is refused (%#)', (level, message) => {
  expect(() => levelSet({ level, bounds: cube })).toThrow(message);
});

test('a quarter turn keeps a box flush, and carries the axes of its materials', () => {
  const turned = outlineOf(place(box({ sides: [1, 2, 3] }), { turn: [0, 90, 0] }));
  const exact = outlineOf(box({ sides: [3, 2, 1] }));
  expect(mismatch(turned.cells(turned.fit(6)), exact.cells(exact.fit(6)))).toBe(0);
  const crystal = cluster({ centres: [0, 0, 0], radii: 1, materials: [0, 0, 1] });
  const axes = (turn: Vector3): Vector3 => outlineOf(place(crystal, { turn })).spans(0, 0, 0)[0].materials;
  expect([axes([0, 90, 0]), axes([30, 0, 0]), axes([90, 90, 20])]).toEqual([
    [1, 0, 0],
    [0, 0, 1],
    [0, 1, 0],
  ]);
  expect(() => axes([0, 30, 0])).toThrow(/birefringent/);
});

test('joined spheres are the cluster of them, and the smaller decides the material in any order', () => {
  const small = place(unit, { scale: 0.5, move: [0.3, 0.2, 0.7], material: 1 });
  const exact = outlineOf(cluster({ centres: [0, 0, 0, 0.3, 0.2, 0.7], radii: [1, 0.5], materials: [0, 1] }));
  for (const parts of [
    [unit, small],
    [small, unit],
  ]) {
    const joined = outlineOf(join(parts));
    expectNear(joined.volumeShares[1], exact.volumeShares[1], 1e-4);
    expect([joined.hasEdges, mismatch(joined.cells(5.3), exact.cells(5.3)) < 0.002]).toEqual([true, true]);
  }
});

test('placing renumbers materials, on the staircase too', () => {
  const layered = coatedSphere({ radius: 1, coreRadius: 0.5 });
  const swapped = place(layered, { material: [1, 0] });
  expect(materialCounts(swapped.lattice(8))).toEqual(materialCounts(layered.lattice(8)).reverse());
  const embedded = outlineOf(join([unit, place(rod, { scale: 0.5, material: 1 })]));
  expectNear(embedded.volumeShares[1], volumeOf(rod) / 8 / ball(1), 1e-4);
  expect(embedded.hasEdges).toBe(false);
});

test.each<[() => Particle, RegExp]>([
  [() => place(sphere(), { move: [1, 0, 0] }), /has no size/],
  [() => join([unit, sphere()]), /Particle 2, the sphere, has no size/],
  [() => join([]), /list of particles/],
  [() => place(unit, { scale: 2, radius: 1 }), /not both/],
  [() => place(unit, { material: [0, 1] }), /one for each of 1 materials/],
  [() => place(unit, { move: [0, NaN, 0] }), /move must be/],
  [() => place(latticeParticle({ sites: [0, 0, 0] }), {}), /only a lattice/],
])('what cannot be placed or joined is refused (%#)', (make, message) => {
  expect(make).toThrow(InputError);
  expect(make).toThrow(message);
});
