import { type Vector3, box, latticeParticle, mesh } from '../../lib';
import { Grid } from '../../lib/geometry/grid';
import { materialCounts } from '../../lib/geometry/lattice';
import { paintSurface } from '../../lib/geometry/surface';
import { blocks, expectNear, spreads } from './measure';

const solid = (...corners: [Vector3, Vector3][]): { vertices: Vector3[]; triangles: Vector3[] } => {
  const { vertices, triangles } = blocks(...corners);
  return { vertices, triangles };
};
const UNIT: [Vector3, Vector3] = [
  [0, 0, 0],
  [1, 1, 1],
];
const INNER: [Vector3, Vector3] = [
  [0.25, 0.25, 0.25],
  [0.75, 0.75, 0.75],
];

test('a block far from the origin is the box primitive, however its triangles wind', () => {
  const { vertices, triangles } = solid([
    [1e6, 0, 0],
    [1e6 + 1, 2, 3],
  ]);
  for (const flips of [() => false, () => true, (n: number) => n % 3 === 0]) {
    const particle = mesh({
      vertices,
      triangles: triangles.map(([a, b, c], n) => (flips(n) ? [b, a, c] : [a, b, c])),
    });
    expectNear(particle.volume, 6, 1e-12);
    expect(particle.lattice(9)).toEqual(box({ sides: [1, 2, 3] }).lattice(9));
  }
});

test('rays through edges and vertices cross once', () => {
  const vertices = Float64Array.of(4.5, 0, 0, -4.5, 0, 0, 0, 4, 0, 0, -4, 0, 0, 0, 4, 0, 0, -4);
  const triangles = Uint32Array.of(0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4, 2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5);
  const grid = new Grid([11, 11, 11], 1, [-5, -5, -5]);
  paintSurface(grid, { vertices, triangles }, 1);
  const expected = grid.labels.map((_, at) => {
    const [x, y, z] = [at % 11, Math.floor(at / 11) % 11, Math.floor(at / 121)].map((cell) =>
      Math.abs(cell - 5),
    );
    return Number(x / 4.5 + (y + z) / 4 < 1);
  });
  expect(grid.labels).toEqual(expected);
});

test('a surface inside another is a cavity, or with a material of its own an inclusion', () => {
  const hollow = mesh(solid(UNIT, INNER));
  expectNear(hollow.volume, 7 / 8, 1e-12);
  const lattice = hollow.lattice(16.1);
  expectNear(lattice.count / lattice.box[0] ** 3, 7 / 8, 0.025);
  const filled = mesh({
    ...solid(INNER, UNIT),
    materials: Array.from({ length: 24 }, (_, n) => Number(n < 12)),
  });
  const [outer, inner] = materialCounts(filled.lattice(31.9 / Math.cbrt((4 * Math.PI) / 3)));
  expect([filled.volume, outer, inner]).toEqual([expect.closeTo(1, 12), 7 * 16 ** 3, 16 ** 3]);
});

test.each<[string, [Vector3, Vector3], number]>([
  [
    'share a face',
    [
      [1, 0, 0],
      [2, 1, 1],
    ],
    2,
  ],
  [
    'cut through each other',
    [
      [0.5, 0, 0],
      [1.5, 1, 1],
    ],
    1.5,
  ],
])('bodies that %s unite', (_, second, length) => {
  const particle = mesh(solid(UNIT, second));
  expectNear(particle.volume, length, 0.005);
  const { count, box } = particle.lattice(10);
  expect(count).toBe(box[0] * box[1] * box[2]);
  expectNear(box[0] / box[1], length, 0.005);
});

test('a hollow body keeps the shape of its cavity', () => {
  const sites: Vector3[] = [];
  for (let at = 0; at < 64; at++) {
    const site: Vector3 = [at & 3, (at >> 2) & 3, at >> 4];
    if (site.some((cell) => cell === 0 || cell === 3)) sites.push(site);
  }
  expectNear(
    spreads(mesh(solid(UNIT, INNER)).lattice(20), [0])[0],
    spreads(latticeParticle({ sites }).lattice(1), [0])[0],
    0.015,
  );
});

test('open and flat meshes are refused', () => {
  const { vertices, triangles } = solid(UNIT);
  expect(() => mesh({ vertices, triangles: triangles.slice(1) })).toThrow(/open: 3 edges/);
  expect(() => mesh({ vertices, triangles: [0, 1, 2, 2, 1, 0] })).toThrow(/no volume/);
  expect(() => mesh({ vertices, triangles: [0, 1, 8] })).toThrow(/from 0 to 7/);
});
