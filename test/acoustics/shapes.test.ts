import * as acoustics from '../../lib/acoustics';
import { complex } from '../../lib/math/complex';
import { seededRandom } from '../../lib/math/random';
import { relativeError, round, unitMedium } from './scenes';

const {
  boundaryPoints,
  boundingBox,
  box,
  circle,
  halfspace,
  isSubset,
  plate,
  polygon,
  randomParticles,
  sphere,
} = acoustics;
const ell = polygon([
  [0, 0],
  [4, 0],
  [4, 1],
  [1, 1],
  [1, 4],
  [0, 4],
]);

describe.each([
  circle({ origin: [1, 2], radius: 2 }),
  sphere({ origin: [1, 2, 3], radius: 2 }),
  box({ origin: [1, 2], sides: [1, 3] }),
  box({ sides: [1, 3, 2] }),
  ell,
  polygon([
    [0, 0],
    [2, 2],
    [2, 0],
    [0, 2],
  ]),
  acoustics.planeWaveTimeOfFlight({ listener: [-1, 2], distance: 5, wall: 1 }),
  acoustics.planeWaveTimeOfFlight({ listener: [1, 2, -3], distance: 5 }),
  acoustics.pointWaveTimeOfFlight({ listener: [-1, 2], distance: 3 }),
  acoustics.pointWaveTimeOfFlight({ listener: [1, 2], distance: 3 }),
])('a $name', (shape) => {
  const cover = boundingBox(shape);

  test('has the volume of the points that it contains', () => {
    const random = seededRandom(3);
    const draws = Array.from({ length: 8000 }, () =>
      cover.low.map((low, axis) => low + cover.sides[axis] * random()),
    );
    const share = draws.filter((point) => shape.contains(point)).length / draws.length;
    // Four standard deviations of the count.
    expect(Math.abs(share - shape.volume / cover.volume)).toBeLessThan(0.023);
  });

  test('has a boundary that just fills its box and its outer radius', () => {
    const points = boundaryPoints(shape, 48);
    const outline = acoustics.boxAround(points);
    cover.sides.forEach((side, axis) => expect(outline.sides[axis]).toBeCloseTo(side, 1));
    const reach = Math.max(...points.map((point) => Math.hypot(...point.map((x, i) => x - shape.origin[i]))));
    expect(reach).toBeCloseTo(shape.outerRadius, 9);
    expect([isSubset(shape, cover.grown(1e-9)), isSubset(shape, cover.grown(-0.01))]).toEqual([true, false]);
  });

  test('is congruent with a moved copy', () => {
    const moved = shape.translated(shape.origin.map(() => 0.7));
    expect([acoustics.isCongruent(shape, moved), isSubset(moved, shape)]).toEqual([true, false]);
    expect(acoustics.isCongruent(shape, cover.grown(1))).toBe(false);
  });
});

test('subsets of endless, hollow and empty shapes', () => {
  const [left, wall] = [halfspace({ normal: [2, 0] }), plate({ normal: [1, 0], width: 2, origin: [-1, 5] })];
  expect([isSubset(wall, left), isSubset(left, wall), isSubset(wall.grown(0.1), left)]).toEqual([
    true,
    false,
    false,
  ]);
  expect([isSubset(left, left.grown(1)), isSubset(left.grown(1), left)]).toEqual([true, false]);
  expect([-1, -0.9].map((x) => isSubset(circle({ origin: [x, 0], radius: 1 }), wall))).toEqual([true, false]);
  expect(
    isSubset(
      polygon([
        [0.5, 0.5],
        [3, 0.5],
        [0.5, 3],
      ]),
      ell,
    ),
  ).toBe(false);
  expect(
    isSubset(
      acoustics.boxAround([
        [0, 0],
        [4, 1],
      ]),
      ell,
    ),
  ).toBe(true);
  expect(isSubset(acoustics.emptyShape(2), ell)).toBe(true);
  expect(() => boundingBox(left)).toThrow(/endless/);
});

test('boxes list corners and boundaries in the stated order', () => {
  const unit = acoustics.boxAround([
    [0, 0],
    [2, 1],
  ]);
  expect(unit.corners).toEqual([
    [0, 0],
    [0, 1],
    [2, 0],
    [2, 1],
  ]);
  expect(boundaryPoints(unit)).toEqual([
    [0, 0],
    [2, 0],
    [2, 1],
    [0, 1],
  ]);
  expect(() => unit.boundary(1.1)).toThrow(/0 to 1/);
});

test('a 3D grid is a slice at the y asked for', () => {
  const { points, inside } = acoustics.gridIn(sphere({ radius: 1 }), { resolution: 2, y: 0.5 });
  expect(inside.map((i) => points[i])).toEqual([[0, 0.5, 0]]);
});

test('polar coordinates return to where they began, complex ones too', () => {
  for (const point of [
    [complex(1, 0.5), complex(-2, 0.1), complex(0.3, -1)],
    [complex(-1), complex(2)],
  ]) {
    expect(relativeError(acoustics.fromPolarRadians(acoustics.toPolarRadians(point)), point)).toBeLessThan(
      1e-14,
    );
  }
});

test('symmetries combine', () => {
  const wave = acoustics.planeSource({ medium: unitMedium(3) });
  expect(acoustics.commonSymmetries(wave, sphere({ radius: 1 }))).toEqual(['azimuthal']);
  expect(acoustics.commonSymmetries(wave, sphere({ radius: 1, origin: [1, 0, 0] }))).toEqual([]);
});

describe('randomParticles', () => {
  const region = box({ sides: [30, 20] });
  const kinds = [round([0, 0], 0.5, 'hard'), acoustics.helmholtzResonator({ radius: 1, aperture: 0.1 })];
  const options = { particles: kinds, region, volumeFraction: 0.3, seed: 4 };

  test('fills the fraction without overlap, and repeats with its seed', () => {
    const placed = randomParticles(options);
    expect(placed.reduce((sum, { shape }) => sum + shape.volume, 0) / region.volume).toBeCloseTo(0.3, 2);
    const clearances = placed.flatMap(({ shape: a }, i) =>
      placed
        .slice(0, i)
        .map(
          ({ shape: b }) =>
            Math.hypot(a.origin[0] - b.origin[0], a.origin[1] - b.origin[1]) - a.outerRadius - b.outerRadius,
        ),
    );
    expect(clearances.every((gap) => gap >= 0) && placed.every((item) => isSubset(item, region))).toBe(true);
    expect(randomParticles(options)).toEqual(placed);
    expect(randomParticles({ ...options, seed: 5 })).not.toEqual(placed);
  });

  test('keeps clear of existing particles', () => {
    const existing = [round([0, 0], 8, 'soft')];
    const placed = randomParticles({ particles: kinds, region, count: 25, existing });
    expect([placed.length, acoustics.overlappingPairs(placed)]).toEqual([26, []]);
    expect(acoustics.overlappingPairs([...existing, kinds[0]])).toEqual([[0, 1]]);
  });

  test('gives up on what cannot fit', () => {
    expect(() => randomParticles({ ...options, volumeFraction: 0.9 })).toThrow(/no random packing/);
    expect(() => randomParticles({ ...options, volumeFraction: 0.75 })).toThrow(/no room/);
    expect(() => randomParticles({ particles: kinds[1], region: box({ sides: [99, 1] }), count: 1 })).toThrow(
      /no room/,
    );
  });
});
