// The geometry that the addon does, against its twins in TypeScript.
import { spawnSync } from 'node:child_process';
import { InputError, type Particle, fractalAggregate, gre, levelSet, mesh, place, box } from '../../lib';
import { surveyOf, SHELLS } from '../../lib/dda/planning/survey';
import { sumCosinesPlainly } from '../../lib/geometry/gre';
import { Grid } from '../../lib/geometry/grid';
import { BodyOutline } from '../../lib/geometry/outline';
import * as addon from '../../lib/kernels/addon';
import * as kernels from '../../lib/kernels/geometry';
import { seededRandom } from '../../lib/math/random';
import { BIN } from '../wavescatter';
import { mismatch, outlineOf } from './cut';
import { blocks } from './measure';

afterEach(() => jest.restoreAllMocks());

const { vertices, triangles } = blocks(
  [
    [0, 0, 0],
    [3, 2, 2],
  ],
  [
    [2, 0.7, 0.4],
    [4, 1.7, 1.5],
  ],
);
const crossed = mesh({
  vertices,
  triangles,
  materials: Array.from({ length: 24 }, (_, triangle) => Math.floor(triangle / 12)),
});
const octahedron = mesh({
  vertices: [1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1],
  triangles: [0, 1].flatMap((a) => [2, 3].flatMap((b) => [4, 5].map((c) => [a, b, c]))),
});

test.each<[string, Particle]>([
  ['a rough grain', gre({ bc: 2, beta: 0.2 })],
  ['crossing boxes', crossed],
  ['an octahedron whose edges lie on lines of the lattice', octahedron],
])('the addon traces the mesh of %s as TypeScript does', (_, particle) => {
  const outline = outlineOf(particle) as BodyOutline;
  const body = outline.body();
  const twin = new BodyOutline(
    particle.materialCount,
    () => ({ ...body, view: (basis, margin) => body.view(basis, margin) }),
    outline.ownRadius,
  );
  const [native, scripted] = [jest.spyOn(kernels, 'cutMesh'), jest.spyOn(kernels, 'cutByLines')];
  for (const resolution of [2.3, outline.fit(7)]) {
    const cells = outline.cells(resolution);
    expect(scripted).toHaveBeenCalledTimes(native.mock.calls.length - 1);
    expect(mismatch(cells, twin.cells(resolution))).toBeLessThan(1e-10);
  }
  expect([native.mock.calls.length, scripted.mock.calls.length]).toEqual([2, 2]);
});

test.each<[string, Particle, number]>([
  ['a mesh', gre({ bc: 2, beta: 0.2 }), 19],
  ['a tilted box', place(box({ sides: [1, 1, 2] }), { turn: [10, 20, 30] }), 16],
  ['an aggregate', fractalAggregate({ monomers: 30 }), 12],
])('the cells of %s do not depend on the threads', (_, particle, resolution) => {
  const threadsFor = jest.spyOn(kernels, 'threadsFor');
  const arrays = (threads: number): string[] => {
    const { sites, materials, cuts } = outlineOf(particle).cells(resolution, undefined, threads);
    expect(threadsFor).toHaveLastReturnedWith(threads);
    return [sites, materials, ...Object.values(cuts)].map((array) => array.join());
  };
  const alone = arrays(1);
  for (const threads of [3, 16])
    expect(arrays(threads).map((text, at) => text === alone[at])).not.toContain(false);
});

test.each([1, 4])('an error in a level function reaches the caller of a cut on %i threads', (threads) => {
  let calls = -Infinity;
  const outline = outlineOf(
    levelSet({
      level: (x, y, z) => (++calls > 50_000 ? NaN : x * x + y * y + z * z - 1),
      bounds: { min: [-1, -1, -1], max: [1, 1, 1] },
    }),
  );
  const { count } = outline.cells(20, undefined, threads);
  calls = 0;
  expect(() => outline.cells(20, undefined, threads)).toThrow(InputError);
  calls = -Infinity;
  expect(outline.cells(20, undefined, threads).count).toBe(count);
});

test.each([1, 7, 8, 61])('sums of cosines at %i points agree with their slow twin', (count) => {
  const random = seededRandom(count);
  const [waves, points] = [4 * 37, 3 * count].map((length) =>
    Float64Array.from({ length }, () => 20 * random() - 10),
  );
  const plain = sumCosinesPlainly(waves, points);
  const errors = kernels.sumCosines(waves, points).map((sum, at) => Math.abs(sum - plain[at]));
  expect(errors).toHaveLength(count);
  // Each of 37 phases of up to 300 is rounded.
  expect(Math.max(...errors)).toBeLessThan(2e-12);
});

test('a rough grain is drawn with the addon, and is the same without it', () => {
  const sumCosines = jest.spyOn(kernels, 'sumCosines');
  gre({ beta: 0.2 }).lattice(8);
  expect(sumCosines).toHaveBeenCalledTimes(1);
  const [without, within] = [{ WAVESCATTER_ADDON: __filename }, {}].map((env) =>
    spawnSync(process.execPath, [BIN, 'shape', 'gre:bc=2,beta=0.2', '--json'], {
      encoding: 'utf8',
      env: { ...process.env, ...env },
    }),
  );
  expect([without.status, without.stderr]).toEqual([0, '']);
  expect(without.stdout).toBe(within.stdout);
});

test.each([1, 5])('a survey on %i threads counts the sites of each shell', (threads) => {
  const lattice = gre({ bc: 2, beta: 0.2 }).lattice(24);
  const sides = [1, 1.5, 0.5] as const;
  const halves = lattice.box.map((cells) => (cells - 1) / 2);
  const corner = Math.hypot(...halves.map((half, axis) => half * sides[axis]));
  const [shells, sums] = [new Float64Array(SHELLS), new Float64Array(3)];
  for (let at = 0; at < lattice.sites.length; at += 3) {
    const site = [...lattice.sites.subarray(at, at + 3)];
    const distance = Math.hypot(...site.map((place, axis) => (place - halves[axis]) * sides[axis]));
    shells[Math.floor((SHELLS * distance) / (corner + 1e-9))]++;
    site.forEach((place, axis) => (sums[axis] += place));
  }
  const found = surveyOf(lattice, sides, threads);
  expect([[...found.shells], [...found.sums]]).toEqual([[...shells], [...sums]]);
});

test('the addon lists the cells of a large grid as TypeScript does', () => {
  const grid = new Grid([71, 67, 73]);
  const listPainted = jest.spyOn(kernels, 'listPainted');
  expect(grid.toLattice(3)).toBeUndefined();
  grid.paintEllipsoid([30, 40, 35], [20, 9, 14], 1);
  grid.paintEllipsoid([52, 20, 30], [8, 11, 5], 3);
  grid.paintRow(66, 60, 4, 4, 2);
  const native = grid.toLattice(3);
  jest.spyOn(addon, 'hasAddon').mockReturnValue(false);
  const twin = grid.toLattice(3);
  expect(listPainted).toHaveBeenCalledTimes(2);
  expect(native?.box).toEqual([57, 58, 40]);
  expect(JSON.stringify(native) === JSON.stringify(twin)).toBe(true);
});
