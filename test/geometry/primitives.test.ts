import {
  InputError,
  TooLargeError,
  box,
  coated,
  coatedSphere,
  cylinder,
  ellipsoid,
  gre,
  latticeParticle,
  sphere,
} from '../../lib';
import { gaussianField } from '../../lib/geometry/gre';
import { materialCounts } from '../../lib/geometry/lattice';
import { seededRandom } from '../../lib/math/random';
import { ball, expectNear, moments, spreads } from './measure';

const SHAPES = [
  ['sphere', sphere({ radius: 2 }), ball(2), [2, 2, 2].map((a) => a / Math.sqrt(5))],
  ['ellipsoid', ellipsoid({ semiAxes: [1, 2, 3] }), ball(1) * 6, [1, 2, 3].map((a) => a / Math.sqrt(5))],
  ['box', box({ sides: [1, 1.37, 0.21] }), 1.37 * 0.21, [1, 1.37, 0.21].map((a) => a / Math.sqrt(12))],
  ['rod', cylinder({ diameter: 1, height: 7 }), (7 * Math.PI) / 4, [1 / 4, 1 / 4, 7 / Math.sqrt(12)]],
  ['disc', cylinder({ diameter: 9, height: 1 }), (81 * Math.PI) / 4, [9 / 4, 9 / 4, 1 / Math.sqrt(12)]],
  [
    'smooth GRE',
    gre({ radius: Math.cbrt(18), bc: 3, ab: 2 }),
    ball(1) * 18,
    [6, 3, 1].map((a) => a / Math.sqrt(5)),
  ],
] as const;

describe.each(SHAPES)('%s', (name, particle, volume, rms) => {
  const flatAxes = name === 'box' ? [0, 1, 2] : name === 'rod' || name === 'disc' ? [2] : [];
  const radius = Math.cbrt(volume / ball(1));

  test('has its volume, and its proportions even when hardly any resolution is asked for', () => {
    expectNear(particle.radius, radius, 1e-12);
    for (const [resolution, tolerance] of [
      [0.01, 0.025],
      [16, 0.01],
    ]) {
      spreads(particle.lattice(resolution), flatAxes).forEach((spread, axis) =>
        expectNear(spread * radius, rms[axis], tolerance),
      );
    }
  });

  test('is never coarser than asked, and knows its size beforehand', () => {
    for (const resolution of [8.3, 9.7, 12.2]) {
      const { count, box } = particle.lattice(resolution);
      expect(count).toBeGreaterThanOrEqual(ball(resolution));
      expect(particle.size(resolution)).toEqual({ count, box, warnings: [] });
    }
  });
});

test('a large lattice is estimated without being drawn, and one past the limits is refused', () => {
  expectNear(sphere().size(60).count, sphere().lattice(60).count, 2e-3);
  expect(box({ sides: [1, 1, 1] }).size(1500 / Math.cbrt(ball(1))).box).toEqual([1500, 1500, 1500]);
  expect(() => sphere().lattice(750)).toThrow(TooLargeError);
  expect(() => sphere().lattice(1e200)).toThrow(TooLargeError);
});

test('a thin shape refines itself, then warns, then is refused', () => {
  expect(box({ sides: [1, 1, 0.03] }).size(1).box[2]).toBe(4);
  expect(box({ sides: [1, 1, 0.003] }).size(1).warnings?.[0]).toMatch(/thin parts/);
  for (const thin of [box({ sides: [1, 1, 1e-4] }), ellipsoid({ semiAxes: [1, 1, 1e-5] })]) {
    expect(() => thin.size(10)).toThrow(/thinner than a cell/);
    expect(() => thin.lattice(10)).toThrow(InputError);
  }
});

test.each([
  [() => sphere({ radius: -1 }), /radius/],
  [() => sphere({ radius: 1e200 }), /1e30/],
  [() => sphere({ r: 1 } as never), /no option 'r'/],
  [() => sphere().size(NaN), /resolution/],
  [() => ellipsoid({ semiAxes: [1, 2] as never }), /three lengths/],
  [() => box({ sides: [1, 0, 1] }), /sides/],
  [() => gre({ bc: 0.5 }), /bc/],
  [() => gre({ beta: -0.1 }), /beta/],
  [() => gre({ seed: 0.5 }), /seed/],
  [() => coatedSphere({ radius: 1, coreRadius: 1 }), /coreRadius/],
  [() => coated({ core: sphere(), coreFraction: 1 }), /coreFraction/],
  [() => latticeParticle({ sites: [] }), /sites/],
  [() => latticeParticle({ sites: [0, 0, 0.5] }), /whole numbers/],
  [() => latticeParticle({ sites: [0, 0, 0], materials: [0, 0] }), /materials/],
  [() => latticeParticle({ sites: [1, 2, 3, 0, 0, 0, 1, 2, 3] }), /0 and 2 are both \(1, 2, 3\)/],
  [() => latticeParticle({ sites: [0, 0, 0, 9000, 9000, 9000, 0, 0, 0] }), /0 and 2/],
  [() => latticeParticle({ sites: [0, 0, 0, 1e6, 0, 0] }), /limit/],
])('refuses bad input %#', (make, message) => {
  expect(make).toThrow(InputError);
  expect(make).toThrow(message);
});

test('latticeParticle shifts its sites to 0, keeps their order and takes a lattice back', () => {
  const lattice = latticeParticle({
    sites: [
      [5, -1, 2],
      [3, 0, 2],
    ],
    materials: [2, 0],
  }).lattice(1);
  expect({ ...lattice, sites: [...lattice.sites], materials: [...lattice.materials] }).toEqual({
    count: 2,
    sites: [2, 0, 0, 0, 1, 0],
    box: [3, 2, 1],
    materials: [2, 0],
    materialCount: 3,
  });
  expect(latticeParticle(lattice).lattice(99)).toEqual(lattice);
});

describe('Gaussian random ellipsoid', () => {
  const fieldOf = (random: () => number) => {
    const field = gaussianField(random);
    return (...point: number[]): number => field(Float64Array.from(point))[0];
  };

  test('its field has unit variance and the Gaussian covariance', () => {
    const random = seededRandom(3);
    const fields = Array.from({ length: 40 }, () => fieldOf(random));
    for (const distance of [0, 0.3, 0.6]) {
      const products = fields.flatMap((field) =>
        Array.from(
          { length: 100 },
          (_, x) => field(2 * x, 0, 0) * field(2 * x, 0.6 * distance, 0.8 * distance),
        ),
      );
      const mean = products.reduce((sum, value) => sum + value) / products.length;
      // Three standard errors of 4000 samples.
      expect(Math.abs(mean - Math.exp(-(distance ** 2) / (2 * 0.3 ** 2)))).toBeLessThan(0.07);
    }
  });

  test('a rough sphere is the set r < exp(βs) − β²/2', () => {
    const field = fieldOf(seededRandom(5));
    const surface = (x: number, y: number, z: number): number => {
      const r = Math.hypot(x, y, z);
      return Math.exp(0.25 * field(x / r, y / r, z / r)) - 0.25 ** 2 / 2;
    };
    const sites: number[] = [];
    const steps = Array.from({ length: 44 }, (_, n) => n - 21.5);
    for (const x of steps)
      for (const y of steps)
        for (const z of steps) {
          if (Math.hypot(x, y, z) < 22 && Math.hypot(x, y, z) < 9 * surface(x, y, z))
            sites.push(x + 0.5, y + 0.5, z + 0.5);
        }
    const expected = spreads(latticeParticle({ sites }).lattice(1));
    spreads(gre({ beta: 0.25, seed: 5 }).lattice(14)).forEach((spread, axis) =>
      expectNear(spread, expected[axis], 0.01),
    );
  });

  test('one seed is one particle at every resolution', () => {
    const skew = (seed: number, resolution: number): number[] =>
      moments(gre({ bc: 1.2, beta: 0.3, seed }).lattice(resolution), 3);
    const gap = (a: number[], b: number[]): number => Math.hypot(...a.map((value, axis) => value - b[axis]));
    const [coarse, fine, other] = [skew(1, 12), skew(1, 24), skew(2, 12)];
    expect(gap(coarse, fine)).toBeLessThan(gap(coarse, other) / 10);
  });
});

describe('coats', () => {
  test('a coated sphere has its core first', () => {
    const lattice = coatedSphere({ radius: 2, coreRadius: 1.2 }).lattice(16);
    expectNear(materialCounts(lattice)[0] / lattice.count, 0.6 ** 3, 0.025);
  });

  test('a coat on a sphere makes a larger sphere, in the stated proportion', () => {
    const particle = coated({ core: sphere({ radius: 1 }), coreFraction: 1 / 8 });
    const lattice = particle.lattice(16);
    expectNear(particle.radius, 2, 1e-12);
    expect(materialCounts(lattice)).toEqual([lattice.count / 8, (lattice.count * 7) / 8]);
    expect(particle.size(16)).toMatchObject({ count: lattice.count, box: lattice.box });
    spreads(lattice).forEach((spread) => expectNear(spread, 1 / Math.sqrt(5), 0.005));
  });

  test('the coat is the nearest cells, by a direct search, and the core keeps its materials', () => {
    const core = latticeParticle({
      sites: [0, 0, 0, 7, 1, 0, 3, 9, 4],
      materials: [0, 0, 1, 1, 1, 1, 0, 0, 0],
    });
    const { count, sites, materials } = coated({ core, coreFraction: 3 / 900 }).lattice(1);
    const cells = Array.from({ length: count }, (_, cell) => [...sites.subarray(3 * cell, 3 * cell + 3)]);
    const inner = cells.filter((_, cell) => materials[3 * cell] < 2);
    expect([count, [...materials].filter((material) => material < 2)]).toEqual([
      900,
      [0, 0, 1, 1, 1, 1, 0, 0, 0],
    ]);
    const distance = (cell: number[]): number =>
      Math.min(...inner.map((site) => site.reduce((sum, value, axis) => sum + (value - cell[axis]) ** 2, 0)));
    const rim = Math.max(...cells.map(distance));
    let nearer = 0;
    for (let at = 0; at < 30 ** 3; at++) {
      if (distance([(at % 30) - 5, (Math.floor(at / 30) % 30) - 5, Math.floor(at / 900) - 5]) < rim) nearer++;
    }
    expect(cells.filter((cell) => distance(cell) < rim)).toHaveLength(nearer);
  });
});
