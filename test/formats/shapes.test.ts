import fc from 'fast-check';
import {
  type Cluster,
  InputError,
  type Mesh,
  type ShapeFile,
  TooLargeError,
  cluster,
  dda,
  latticeParticle,
  readShape,
  sphere,
  writeShape,
} from '../../lib';
import { parseShape } from '../../lib/formats/shapes/read';
import { materialCounts } from '../../lib/geometry/lattice';
import { blocks } from '../geometry/measure';
import { scratchFolder } from '../scratch';
import { CLUSTERS, DDSCAT_HEADER, LATTICES, MESHES, SAVINGS, binaryPly, binaryStl, mangled } from './samples';

const scratch = scratchFolder();
const parse = (content: string | Buffer): ShapeFile => parseShape(Buffer.from(content), 'shape.txt');

describe.each(Object.entries(SAVINGS))('saved %s', (_, save) => {
  test.each(Object.entries(LATTICES))('the %s lattice reads', (format, text) => {
    const shape = parse(save(text));
    const { sites, materials } = shape.lattice(1);
    expect([shape.format, shape.origin, shape.radius]).toEqual([format, [-1, 5, 0], undefined]);
    expect([[...sites], [...materials]]).toEqual([
      [0, 0, 0, 1, 0, 0, 1, 1, 0, 1, 1, 3],
      [0, 0, 1, 0],
    ]);
  });

  test.each(Object.entries(CLUSTERS))('the %s cluster reads', (_, text) => {
    const { centres, radii } = parse(save(text)) as ShapeFile & Cluster;
    expect([[...centres], [...radii]]).toEqual([
      [0, 0, 0, 1.5, 0, 0, 1.5, -1.25, 0],
      [0.5, 1, 0.25],
    ]);
  });

  test.each(Object.entries(MESHES))('the %s mesh reads', (_, text) => {
    expect(parse(save(text))).toMatchObject({ triangles: 12, vertices: 8, volume: expect.closeTo(3, 12) });
  });
});

test.each([',x,y,z,r\n0,0.5,0,0,1\n1,2.5,0,0,1', '"","x","y","z","r"\n"1",0.5,0,0,1\n"2",2.5,0,0,1'])(
  'the row numbers of %j are not a coordinate',
  (text) => expect([...(parse(text) as ShapeFile & Cluster).centres]).toEqual([0.5, 0, 0, 2.5, 0, 0]),
);

test('binary STL is known by its size, not its first word', () => {
  for (const bytes of [binaryStl(), Buffer.concat([binaryStl(), Buffer.alloc(7)])]) {
    expect(parse(bytes)).toMatchObject({ format: 'stl', triangles: 12, volume: expect.closeTo(3, 12) });
  }
});

test.each([true, false])('binary PLY reads, little-endian: %s', (isLittleEndian) => {
  expect(parse(binaryPly(isLittleEndian))).toMatchObject({
    format: 'ply',
    triangles: 12,
    volume: expect.closeTo(3, 12),
  });
});

test("ModelNet's OFF has its counts in the first word", () => {
  expect(parse(MESHES.off.replace('OFF\n', 'OFF'))).toMatchObject({ format: 'off', triangles: 12 });
});

const warningsOf = (shape: ShapeFile): string => (shape.size(8).warnings ?? []).join('\n');
const DDSCAT_SPHERES = '2 = spheres\ntwo grains\n1 0 0 = a1\n0 1 0 = a2\n';

test.each<[string, number[], RegExp]>([
  [
    `${DDSCAT_SPHERES}x y z a IC1 IC2 IC3 theta_DF phi_DF beta_DF\n0 0 0 0.5 1 1 1 0 0 0\n1 0 0 0.5 2 2 2 1 0 0`,
    [0, 1],
    /^$/,
  ],
  [`${DDSCAT_SPHERES}x y z a p q r2 s t u\n0 0 0 0.5 1 1 1 0 0 0\n1 0 0 0.5 2 2 2 0 0 0`, [0, 1], /^$/],
  [`${DDSCAT_SPHERES}the spheres\n0 0 0 0.5 1 1 1\n1 0 0 0.5 1 2 2`, [0, 0, 0, 0, 1, 1], /^$/],
  ['x y z r type\n0 0 0 1 1\n2 0 0 1 2', [0, 1], /^$/],
  ['x y z r type\n0 0 0 1 1\n2 0 0 1 0', [1, 0], /counted from 0/],
  ['x,y,z,r,material\n0,0,0,1,soot\n2,0,0,1,sea salt', [0, 1], /^$/],
  ['id x y z r charge\n1 0 0 0 1 1\n2 2 0 0 1 2', [0, 0], /under "charge" are not used/],
])('the materials of %j are read, or warned of', (text, materials, warning) => {
  const shape = parse(text) as ShapeFile & Cluster;
  expect([[...shape.materials], warningsOf(shape)]).toEqual([materials, expect.stringMatching(warning)]);
});

test.each<[string, number[], RegExp]>([
  ['10 0 0 100 1.5 0\n10 20 0 100 1.5 0\n10 20 0 120 2 0.1', [10, 10, 10], /radius first/],
  ['0.5 0 0 -1\n0.5 0 0 0', [0.5, 0.5], /radius first/],
  ['0.5 1 1 4\n0.5 1 1 5', [4, 5], /if the radius came first/],
  ['1 1 1 5 (1.3,0)\n1 3 1 1 (2,1)\n1 -1 1 1 (2,1)', [5, 1, 1], /^$/],
  ['0.5 0 0 1 1.5 0\n2.5 0 0 1 1.5 0\n4.5 0 0 1 1.5 0', [1, 1, 1], /^$/],
])('the radii in %j are found', (text, radii, warning) => {
  const shape = parse(text) as ShapeFile & Cluster;
  expect([[...shape.radii], warningsOf(shape)]).toEqual([radii, expect.stringMatching(warning)]);
});

test.each(['smooth', 'fcd'] as const)(
  "a file's warnings reach the results of %s cells",
  async (polarizability) => {
    const particle = parse('x y z r charge\n0 0 0 0.02 1');
    const { warnings } = await dda({ particle, wavelength: 1, index: 1.2, polarizability, dpl: 200 });
    expect(warnings.filter((warning) => warning.includes('"charge"'))).toHaveLength(1);
  },
);

test('numbers that a lattice or a mesh has no use for are warned of', () => {
  expect(warningsOf(parse(LATTICES.ddscat7.replace('2 2 2', '2 2 2 0.5')))).toMatch(/line 10: .*not used/);
  expect(warningsOf(parse(MESHES.ply))).toBe('');
  expect(warningsOf(parse(MESHES.ply.replace('red', 'domain')))).toMatch(/"vertex domain" are not used/);
});

test("DDSCAT's touching fields, bounds after the count, and anisotropy", () => {
  const header = DDSCAT_HEADER.replace(' 4 = NAT', ' 2 -101 -100 -100 -100 5 5 = NAT, bounds');
  const shape = parse(`${header} JA IX IY IZ\n      1-100-100   5101010\n      2-101-100   5 1 2 3\n`);
  expect([shape.origin, shape.materialCount]).toEqual([[-101, -100, 5], 10]);
  expect([...shape.lattice(1).materials]).toEqual([9, 9, 9, 0, 1, 2]);
});

test('three columns are sites if whole and adjacent, and otherwise unit spheres', () => {
  const formats = [
    '0 0 0\n2 0 0',
    '0.0 0.0 0.0\n1.0e0 0.0 0.0',
    '0.0 0.0 0.0\n2.0 0.0 0.0',
    '0 0 0\n1.2 1.6 0',
    '0 0 0 1\n2 0 0 1',
  ];
  expect(formats.map((text) => parse(text).format)).toEqual([
    'adda',
    'adda',
    'spheres',
    'spheres',
    'spheres',
  ]);
  expect(parse('z,y,x\n0,0,0\n0,0,1').lattice(1).box).toEqual([2, 1, 1]);
});

test("MSTM's indices and OBJ's closed materials become materials", () => {
  const nested = parse('0.d0,0.d0,0.d0,2.d0,(1.33d0,0.d0)\n0.5 0 0 1 (1.8,0.7)\n0 0 3 1 (1.33,0)');
  expect(nested).toMatchObject({
    monomers: 2,
    materialLabels: [
      { re: 1.33, im: 0 },
      { re: 1.8, im: 0.7 },
    ],
  });
  const { vertices, quads } = blocks(
    [
      [0, 0, 0],
      [1, 1, 1],
    ],
    [
      [1, 0, 0],
      [2, 1, 1],
    ],
  );
  const obj = (materialOf: (face: number) => number): string =>
    [
      ...vertices.map((vertex) => `v ${vertex.join(' ')}`),
      ...quads.map((quad, face) => `usemtl m${materialOf(face)}\nf ${quad.map((n) => n + 1).join(' ')}`),
    ].join('\n');
  const halves = parse(obj((face) => Math.floor(face / 6)));
  const [first, second] = materialCounts(halves.lattice(8));
  expect([halves.materialLabels, first]).toEqual([['m0', 'm1'], second]);
  expect((parse(obj((face) => face % 2)) as ShapeFile & Mesh).materialCount).toBe(1);
});

const grid = Array.from({ length: 30 }, (_, n) => `${n} 0 0\n`).join('');

test.each<[string, string | Buffer, RegExp]>([
  ['a count too high', LATTICES.ddscat7.replace('4 = NAT', '5 = NAT'), /line 2: states 5 dipoles, but 4/],
  ['a count too low', LATTICES.ddscat6.replace('4 = NAT', '3 = NAT'), /line 2: states 3 dipoles, but 4/],
  ['a header alone', DDSCAT_HEADER, /line 2: states 4 dipoles, but 0/],
  [
    'a negative spacing',
    LATTICES.ddscat6.replace('1.0 1.0 1.0', '1.0 -2.0 1.0'),
    /line 5: the lattice spacings/,
  ],
  ['a cut row', LATTICES.ddscat7.slice(0, -5), /line 11: .*cut short/],
  [
    'lost angles',
    LATTICES.ddscat6.replace('2 2 2', '1 1 2 0.5 0 0').replace('3 1 1 1', '3 1 2 1'),
    /line 10: .*angles/,
  ],
  ["ADDA's spacing of 0", '#lattice spacings: 1 1 0\n0 0 0\n', /spacings 1, 1, 0 must be above 0/],
  ['an overflowed first row', '******** 0.0 0.0 0.1\n0.2 0 0 0.1\n', /line 1: expected 4 numbers/],
  ['cut PLY', MESHES.ply.replace(/.*\n$/, ''), /less than its PLY header counts/],
  ['cut binary PLY', binaryPly(true).subarray(0, -9), /less than its PLY header counts/],
  ['a cloud of points', MESHES.ply.replace('face 6', 'face 0'), /no faces/],
  ['cut OFF', MESHES.off.replace(/.*\n$/, ''), /8 vertices and 6 faces, but only 13/],
  ['a missing OFF vertex', MESHES.off.replace('\n4 0 ', '\n4 8 '), /a face uses vertex 8/],
  ['material 0', LATTICES.adda.replace('0 6 3 1', '0 6 3 0'), /line 6: material 0/],
  [
    'a repeated site',
    LATTICES.adda.replace('0 6 3', '-1 5 0'),
    /line 6: the site \(-1, 5, 0\) is repeated from line 3/,
  ],
  ['materials without Nmat', LATTICES.adda.replace('Nmat=2\n', ''), /line 2: .*Nmat=K/],
  ['Nmat without materials', 'Nmat=2\n0 0 0\n', /line 2: expected the 4 numbers/],
  ['a fractional site', `${grid}3 0.5 0\n`, /line 31: a site needs three whole numbers/],
  ['a damaged first row', `0 O 1\n${grid}`, /line 1: expected 3 numbers/],
  ['a failed spreadsheet cell', `${grid}#N/A 1 0\n`, /line 31: expected the 3 numbers/],
  ['sites in µm', '0.1 0 0\n0.2 0 0\n', /line 1: .*column of radii/],
  ['a lost column', 'x y z r\n0.5 0 0\n', /line 2: the header names 4 columns/],
  ['an untitled column', 'x y z r\n1 0.5 0 0 1\n', /line 2: the header names 4 columns/],
  ['a lost sphere', CLUSTERS.ddscat.replace(/.*\n$/, ''), /line 1: states 3 spheres, but 2/],
  ['a negative radius', '0.5 0 0 -1\n', /line 1: the radius/],
  ['optical activity', '0.5 0 0 1 (1.5,0) (1.6,0)\n', /line 1: .*optically active/],
  ['an open mesh', MESHES.obj.replace(/f .*\n$/, ''), /line \d+: The mesh is open: 4 edges/],
  ['a missing vertex', MESHES.obj.replace('f 1//1', 'f 9//1'), /line 11: a face uses vertex 9/],
  ['cut text STL', MESHES.stl.slice(0, 400), /line \d+: .*(cut short|three finite)/],
  ['cut binary STL', binaryStl().subarray(0, 500), /states 12 triangles, and holds 8/],
  ['nothing', '# only this\n', /empty/],
  ['prose', 'Dear colleague,\n', /no shape was recognised/],
])('reports %s with the file and the line', (_, content, message) => {
  expect(() => parse(content)).toThrow(message);
  expect(() => parse(content)).toThrow(/^shape\.txt[,:]/);
});

test('two dipoles a million cells apart are refused', () => {
  expect(() => parse('0 0 0\n1000000 0 0\n')).toThrow(TooLargeError);
});

test('lattices survive writing and reading', () => {
  const coordinate = fc.integer({ min: -150, max: 150 });
  const material = fc.nat(12);
  const cells = fc.uniqueArray(fc.tuple(coordinate, coordinate, coordinate, material, material, material), {
    minLength: 1,
    selector: (cell) => cell.slice(0, 3).join(),
  });
  const kinds = fc.constantFrom(['geom', 0], ['geom', 1], ['dat', 1], ['dat', 3]);
  fc.assert(
    fc.property(cells, kinds, fc.string({ unit: 'binary' }), (list, [extension, perCell], text) => {
      const sites = list.flatMap((cell) => cell.slice(0, 3));
      const materials = perCell === 0 ? undefined : list.flatMap((cell) => cell.slice(3, 3 + perCell));
      fc.pre(perCell < 3 || list.some((cell) => cell[3] !== cell[4]));
      const particle = latticeParticle({ sites, materials, description: `${text}\n1 = NAT\n1 2 3` });
      writeShape(scratch(`trip.${extension}`), particle);
      expect(readShape(scratch(`trip.${extension}`)).lattice(1)).toEqual(particle.lattice(1));
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('clusters survive writing and reading', () => {
  const length = fc.oneof(fc.integer({ min: 1, max: 3 }), fc.double({ min: 0.1, max: 9, noNaN: true }));
  const spheres = fc.array(fc.tuple(length, length, length, length, fc.nat(2), fc.nat(2), fc.nat(2)), {
    minLength: 1,
    maxLength: 25,
    size: 'max',
  });
  fc.assert(
    fc.property(spheres, fc.constantFrom(0, 1, 3), (list, perSphere) => {
      fc.pre(perSphere < 3 || list.some((row) => row[4] !== row[5]));
      const { centres, radii, materials, ...rest } = cluster({
        centres: list.flatMap((row) => row.slice(0, 3)),
        radii: list.map((row) => row[3]),
        materials: perSphere === 0 ? undefined : list.flatMap((row) => row.slice(4, 4 + perSphere)),
      });
      writeShape(scratch('trip.pos'), { centres, radii, materials, ...rest } as Cluster);
      expect(readShape(scratch('trip.pos'))).toMatchObject({ centres, radii, materials });
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a written ADDA file shows when it is cut at a line end, and formats that cannot hold a shape say so', () => {
  const anisotropic = latticeParticle({ sites: [0, 0, 0], materials: [0, 0, 1] });
  expect(() => parse('#written by wavescatter, layout 1: 2 dipoles\n0 0 0\n')).toThrow(
    /states 2 dipoles, but 1/,
  );
  expect(() => writeShape(scratch('a.geom'), anisotropic)).toThrow(/DDSCAT/);
  expect(() => writeShape(scratch('a.pos'), sphere())).toThrow(/Only a cluster/);
  expect(() => writeShape(scratch('a.txt'), sphere())).toThrow(/does not tell the format/);
});

test('a mangled file gives a sound particle or a typed error', () => {
  const texts = [LATTICES, CLUSTERS, MESHES].flatMap((samples) => Object.values(samples));
  fc.assert(
    fc.property(
      mangled([...texts.map((text) => Buffer.from(text)), binaryStl(), binaryPly(true)]),
      (bytes) => {
        let shape: ShapeFile;
        let count: number;
        try {
          shape = parse(bytes);
          // At this resolution a drawn shape is estimated, which keeps the test quick.
          count = shape.size(200).count;
        } catch (error) {
          return error instanceof InputError;
        }
        return count >= 1 && Number.isFinite(shape.radius ?? 1);
      },
    ),
    { seed: 1, numRuns: 1500 },
  );
});
