import {
  type Particle,
  TooLargeError,
  type Vector3,
  box,
  cluster,
  coated,
  coatedSphere,
  cylinder,
  ellipsoid,
  fractalAggregate,
  gre,
  latticeParticle,
  mesh,
  sphere,
} from '../../lib';
import { perAxis } from '../../lib/geometry/bounds';
import type { Outline } from '../../lib/geometry/outline';
import { cellsOf, disagreements, mismatch, outlineOf, volumesOf } from './cut';
import { ball, blocks, expectNear } from './measure';

const meshOf = (corners: [Vector3, Vector3][], materials?: number[]): Particle => {
  const { vertices, triangles } = blocks(...corners);
  return mesh({
    vertices,
    triangles,
    materials: materials?.flatMap((material) => new Array<number>(12).fill(material)),
  });
};

/** A prism on the L of three unit squares, as one surface. */
function ell(): Particle {
  const outline = [
    [1, 1],
    [1, 2],
    [0, 2],
    [0, 0],
    [2, 0],
    [2, 1],
  ];
  const walls = outline.flatMap((_, a) => [
    [a, (a + 1) % 6, a + 6],
    [(a + 1) % 6, ((a + 1) % 6) + 6, a + 6],
  ]);
  const lids = [1, 2, 3, 4].flatMap((a) => [
    [0, a + 1, a],
    [6, a + 6, a + 7],
  ]);
  const vertices = [0, 1].flatMap((z) =>
    outline.map(([x, y]) => [x, y, z].map((side) => Math.fround(0.1 * side + 0.3))),
  );
  return mesh({ vertices, triangles: [...walls, ...lids] });
}

const octahedron = mesh({
  vertices: [1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1],
  triangles: [0, 1].flatMap((a) => [2, 3].flatMap((b) => [4, 5].map((c) => [a, b, c]))),
});
const hollow = meshOf(
  [
    [
      [0, 0, 0],
      [4, 4, 4],
    ],
    [
      [1, 1, 1],
      [3, 3, 2],
    ],
    [
      [1, 1, 2.5],
      [1.1, 1.1, 2.6],
    ],
  ],
  [0, 0, 1],
);
const crossed = meshOf(
  [
    [
      [0, 0, 0],
      [3, 2, 2],
    ],
    [
      [2, 0.7, 0.4],
      [4, 1.7, 1.5],
    ],
  ],
  [0, 1],
);
const pair = cluster({ centres: [0, 0, -0.5, 0, 0, 0.5], radii: 1, materials: [0, 1] });
const touching = cluster({ centres: [0, 0, -1, 0, 0, 1], radii: 1 });
const speck = cluster({ centres: [0, 0, 0, 0.31, 0.2, 0.44], radii: [1, 0.03], materials: [0, 1] });

describe.each<[string, Particle, number[]]>([
  ['sphere', sphere(), [1]],
  ['ellipsoid', ellipsoid({ semiAxes: [1, 2, 3] }), [1]],
  ['cylinder', cylinder({ diameter: 1, height: 0.7 }), [1]],
  ['box', box({ sides: [1, 1.37, 2.11] }), [1]],
  ['thin shell', coatedSphere({ radius: 1, coreRadius: 0.99 }), [0.99 ** 3, 1 - 0.99 ** 3]],
  ['inclusion smaller than a cell', speck, [1 - 0.03 ** 3, 0.03 ** 3]],
  ['overlapping pair', pair, [11 / 27, 16 / 27]],
  ['aggregate', fractalAggregate({ monomers: 5 }), [1]],
  ['GRE', gre({ bc: 2, beta: 0.2 }), [1]],
  ['mesh with a cavity and an inclusion', hollow, [59.999 / 60, 0.001 / 60]],
  ['mesh of crossing bodies', crossed, [10.9 / 13.1, 2.2 / 13.1]],
  ['coated pair', coated({ core: pair, coreFraction: 0.54 }), [0.22, 0.32, 0.46]],
])('the %s', (_, particle, shares) => {
  const outline = outlineOf(particle);

  test('gives each material its true volume', () => {
    const volumes = volumesOf(outline.cells(7.3, [0.13, -0.21, 0.37]));
    shares.forEach((share, material) => {
      expectNear(outline.volumeShares[material], share, 1e-4);
      expectNear(volumes[material], ball(1) * outline.volumeShares[material], 1e-9);
    });
  });

  test('has well-formed cells, as many as it foretold', () => {
    const lattice = outline.cells(7.3);
    const { cells, shares: parts } = lattice.cuts;
    expect(outline.size(7.3).box).toEqual(lattice.box);
    expectNear(outline.size(7.3).count, lattice.count, 0.45);
    expect(
      cells.every((cell, at) => at === 0 || cell > cells[at - 1]) && parts.every((part) => part > 0),
    ).toBe(true);
    const faulty = cellsOf(lattice).filter(
      ({ site, shares: own, normal = [1, 0, 0, 0, 0, 0] }) =>
        site.some((index, axis) => index < 0 || index >= lattice.box[axis]) ||
        !(own.reduce((a, b) => a + b) <= 1 && Math.abs(normal[0] + normal[3] + normal[5] - 1) < 1e-12),
    );
    expect(faulty).toEqual([]);
  });
});

/** The rule of the twelve edges for one cell, from the spans alone. */
function slowCell(
  outline: Outline,
  corner: Vector3,
  side: number,
  materialCount: number,
): { shares: number[]; normal: Vector3 } {
  const lengths = [0, 1, 2].map(() => new Array<number>(materialCount).fill(0));
  const normals = new Map<string, Vector3>();
  for (let edge = 0; edge < 12; edge++) {
    const axis = edge >> 2;
    const [low, high] = [corner[axis], corner[axis] + side];
    const [u, v] = [
      corner[(axis + 1) % 3] + (edge & 1) * side,
      corner[(axis + 2) % 3] + ((edge >> 1) & 1) * side,
    ];
    for (const { from, to, materials, fromNormal, toNormal } of outline.spans(axis, u, v)) {
      lengths[axis][materials[0]] += Math.max(0, Math.min(to, high) - Math.max(from, low)) / side / 4;
      if (from > low && from < high) normals.set(`${edge} ${from}`, fromNormal);
      if (to > low && to < high) normals.set(`${edge} ${to}`, toNormal);
    }
  }
  let normal: Vector3 = [...normals.values()][0] ?? [1, 0, 0];
  for (let pass = 0; pass < 30 && normals.size > 0; pass++) {
    const pulled = perAxis((axis) =>
      [...normals.values()].reduce(
        (sum, n) => sum + n[axis] * (n[0] * normal[0] + n[1] * normal[1] + n[2] * normal[2]),
        0,
      ),
    );
    normal = perAxis((axis) => pulled[axis] / Math.hypot(...pulled));
  }
  const shares = lengths[0].map((_, material) =>
    normal.reduce((sum, n, axis) => sum + n * n * lengths[axis][material], 0),
  );
  return { shares, normal };
}

test.each<[string, Particle, Vector3]>([
  ['an ellipsoid', ellipsoid({ semiAxes: [1, 1.2, 1.5] }), [0, 0, 0]],
  [
    'a shell thinner than a cell',
    cluster({ centres: [0, 0, 0, 0.02, 0, 0], radii: [1, 0.93], materials: [0, 1] }),
    [0.3, -0.1, 0.45],
  ],
])('the cells of %s follow the rule of the twelve edges', (_, particle, offset) => {
  const outline = outlineOf(particle);
  const lattice = outline.cells(5.2, offset);
  // The correction of the volumes multiplies all odds of a material against the host by one factor.
  const factors: number[] = [];
  for (const { site, shares, normal } of cellsOf(lattice)) {
    const corner = perAxis((axis) => (site[axis] - lattice.box[axis] / 2 - offset[axis]) / 5.2);
    const slow = slowCell(outline, corner, 1 / 5.2, particle.materialCount);
    shares.forEach((share, material) =>
      expect(Math.abs(share - slow.shares[material])).toBeLessThan(normal ? 0.02 : 1e-4),
    );
    if (!normal) continue;
    const [x, y, z] = slow.normal;
    expect(
      Math.hypot(...[x * x, x * y, x * z, y * y, y * z, z * z].map((entry, at) => entry - normal[at])),
    ).toBeLessThan(1e-9);
    if (shares.length === 1) factors.push((1 / shares[0] - 1) / (1 / slow.shares[0] - 1));
  }
  expect(factors.every((factor) => Math.abs(factor - factors[0]) < 1e-9)).toBe(true);
  expect(lattice.cuts.cells.length).toBeGreaterThan(400);
});

test('a sphere has radial normals, and the offset moves it', () => {
  const offset: Vector3 = [0.13, -0.21, 0.37];
  const lattice = outlineOf(sphere()).cells(6, offset);
  const cells = cellsOf(lattice).map((cell) => ({
    ...cell,
    place: perAxis((axis) => cell.site[axis] + 0.5 - lattice.box[axis] / 2 - offset[axis]),
  }));
  for (const {
    place: [x, y, z],
    normal,
  } of cells)
    if (normal) expect(normal[2]).toBeCloseTo((x * z) / (x * x + y * y + z * z), 12);
  const moments = perAxis((axis) =>
    cells.reduce((sum, { place, shares }) => sum + shares[0] * place[axis], 0),
  );
  expect(Math.hypot(...moments) / ball(6)).toBeLessThan(0.01);
});

test('a material that the cells miss gets a warning', () => {
  const dust = cluster({ centres: [0, 0, 0, 0.31, 0.2, 0.44], radii: [1, 1e-4], materials: [0, 1] });
  expect(outlineOf(dust).cells(5).warnings).toEqual([
    expect.stringMatching(/Material 2 .* 0% of its volume/),
  ]);
  expect(outlineOf(speck).cells(7.3).warnings).toEqual([]);
});

test('a gap thinner than a cell shows in the cells that hold it', () => {
  const plates = meshOf([
    [
      [0, 0, 0],
      [4, 4, 1.45],
    ],
    [
      [0, 0, 1.55],
      [4, 4, 4],
    ],
  ]);
  const cut = cellsOf(outlineOf(plates).cells(plates.radius ?? NaN)).filter(({ normal }) => normal);
  expect(cut).toHaveLength(16);
  for (const { site, shares, normal } of cut) {
    expect([site[2], shares[0], normal?.[5]]).toEqual([1, expect.closeTo(0.9, 9), 1]);
  }
});

test('a cell that holds an edge keeps both normals and its true volume', () => {
  const bar = box({ sides: [3.5, 3.5, 6] });
  const corner = cellsOf(outlineOf(bar).cells(bar.radius ?? NaN)).filter(
    ({ site }) => site.join() === '0,0,0',
  )[0];
  expect(corner.shares[0]).toBeCloseTo(0.75 ** 2, 6);
  expect(corner.normal?.map(Math.abs)).toEqual([0.5, 0, 0, 0.5, 0, 0]);
});

test.each<[string, Particle, number]>([
  ['touching spheres', touching, 5 * Math.cbrt(2)],
  ['overlapping spheres', cluster({ centres: [0, 0, -0.6, 0, 0, 0.6], radii: 1 }), 6.1],
  ['an octahedron whose faces pass through corners', octahedron, 6 * octahedron.radius],
  [
    'a block that is not flush',
    meshOf([
      [
        [0, 0, 0],
        [1, 1.37, 2.11],
      ],
    ]),
    5,
  ],
  ['a cylinder with an odd number of layers', cylinder({ diameter: 8, height: 7 }), Math.cbrt(84)],
  ['a coated octahedron', coated({ core: octahedron, coreFraction: 0.7 }), 6],
])('%s give a mirror-symmetric lattice', (_, particle, resolution) => {
  const lattice = outlineOf(particle).cells(resolution);
  expect(lattice.cuts.cells.length).toBeGreaterThan(100);
  for (const axis of [0, 1, 2]) expect(mismatch(lattice, lattice, axis)).toBeLessThan(1e-9);
});

test('cutting an octant and mirroring it gives what cutting the whole does', () => {
  const outline = outlineOf(coatedSphere({ radius: 1, coreRadius: 0.5 }));
  expect(mismatch(outline.cells(6), outline.cells(6, [1e-13, 1e-13, 1e-13]))).toBeLessThan(1e-9);
});

test.each<[string, Particle]>([
  ['box', box({ sides: [1, 2, 3] })],
  ['L in single precision', ell()],
  [
    'mesh with a cavity',
    meshOf([
      [
        [0, 0, 0],
        [4, 4, 4],
      ],
      [
        [1, 1, 1],
        [3, 3, 2],
      ],
    ]),
  ],
])('a flush %s has no cut cells', (_, particle) => {
  const outline = outlineOf(particle);
  for (const asked of [10, 10.9, 12.3]) {
    const resolution = outline.fit(asked);
    expect([resolution >= asked, resolution <= 1.25 * asked, outline.fit(resolution)]).toEqual([
      true,
      true,
      resolution,
    ]);
    const lattice = outline.cells(resolution);
    expect(lattice.cuts.cells).toHaveLength(0);
    expectNear(lattice.count, ball(resolution), 1e-5);
  }
});

test('fitting settles at once, and leaves a round particle alone', () => {
  for (const particle of [
    box({ sides: [1, 1.125, 1.4] }),
    box({ sides: [4, 5, 7] }),
    cylinder({ diameter: 1, height: 0.1 }),
  ]) {
    const outline = outlineOf(particle);
    for (let asked = 2; asked < 60; asked *= 1.07)
      expect(outline.fit(outline.fit(asked))).toBe(outline.fit(asked));
  }
  expect(outlineOf(sphere()).fit(7.3)).toBe(7.3);
});

test('the spans of spheres and meshes agree with the points inside them', () => {
  const inPair = (x: number, y: number, z: number): number =>
    Math.hypot(x, y, z - 0.5) < 1 ? 1 : Math.hypot(x, y, z + 0.5) < 1 ? 0 : -1;
  expect(disagreements(pair, inPair)).toBeLessThan(0.01);
  expect(
    disagreements(octahedron, (...point) => (point.reduce((sum, x) => sum + Math.abs(x), 0) < 1 ? 0 : -1)),
  ).toBeLessThan(0.01);
});

test('three spheres that overlap have the volume that their spans give', () => {
  const three = outlineOf(
    cluster({ centres: [0, 0, 0, 0.9, 0.1, 0, 0.4, 0.7, 0.2], radii: [1, 0.9, 0.8], materials: [0, 1, 2] }),
  );
  const volumes = [0, 0, 0];
  const [, width, height] = three.extent;
  for (let line = 0.5; line < 60_000; line++) {
    const spans = three.spans(0, (line / 60_000 - 0.5) * width, (((line * Math.SQRT2) % 1) - 0.5) * height);
    for (const { from, to, materials } of spans)
      volumes[materials[0]] += ((to - from) * width * height) / 60_000;
  }
  volumes.forEach((volume, material) => expectNear(volume, ball(1) * three.volumeShares[material], 2e-4));
});

test('only edges and contacts count as such', () => {
  const smooth = [sphere(), speck, gre({ beta: 0.1 }), cluster({ centres: [0, 0, 0, 0, 0, 2.1], radii: 1 })];
  const sharp = [touching, pair, octahedron, cylinder({ diameter: 1, height: 1 })];
  expect([...smooth, ...sharp].map((particle) => outlineOf(particle).hasEdges)).toEqual([
    ...smooth.map(() => false),
    ...sharp.map(() => true),
  ]);
});

test('a lattice has no outline, and a lattice too large to draw is refused', () => {
  const core = latticeParticle({ sites: [0, 0, 0] });
  expect([core.outline, coated({ core, coreFraction: 0.5 }).outline]).toEqual([undefined, undefined]);
  const outline = outlineOf({ ...sphere() });
  expectNear(outline.size(2000).count, ball(2000), 0.002);
  expect(() => outline.cells(2000)).toThrow(TooLargeError);
});
