import { readFileSync } from 'node:fs';
import { readPointList } from '../../lib/formats/point-list';
import { scratchFolder } from '../scratch';
import { wavescatter } from '../wavescatter';
import { printed, recordsIn, textsIn } from './printed';

const scratch = scratchFolder();
const SPHERE = '--radius 0.1 --wavelength 0.55 --index 1.5+0.1i';
const DDA = `dda --shape sphere ${SPHERE} --resolution 8 --threads 1`;
const textOf = (name: string): string => readFileSync(scratch(name), 'utf8');
const E = ['Ex', 'Ey', 'Ez'].flatMap((name) => [`${name}Re`, `${name}Im`]);

test('a tiny sphere has the static field, inside and outside', () => {
  const rows = recordsIn(
    printed('mie --radius 1nm --wavelength 10 --index 2 --csv --field line:0,0,0/2nm,0,0/2'),
  );
  // For ε = 4 these are 3/(ε + 2), and 1 + 2(ε − 1)/(ε + 2)/2³.
  expect(rows).toMatchObject([
    { x: 0, material: 1, ExRe: expect.closeTo(0.5, 5), intensity: expect.closeTo(0.25, 5) },
    { x: 0.002, material: 0, ExRe: expect.closeTo(1.125, 5) },
  ]);
});

test('the field and the loads of a turned lattice are those of Mie theory, in the laboratory frame', () => {
  const list = scratch('points.txt', 'x y z\n0.02 0.03 -0.04\n0.15 0 0.05\n-0.1 0.2 0.1\n');
  const flags = '--field-polarization circular --force --csv --field';
  const exact = recordsIn(printed(`mie ${SPHERE} ${flags}`, `points:${list}`));
  const found = recordsIn(printed(`${DDA} --orientation 20,50,70 ${flags}`, `points:${list}`));
  expect(found.map(({ material }) => material)).toEqual([1, 0, 0]);
  // The field is of order 1, and the lattice's error in it about a hundredth.
  for (const [at, row] of exact.entries())
    for (const name of E) expect(Math.abs(found[at][name] - row[name])).toBeLessThan(0.02);
  for (const name of ['forceZ', 'torqueZ']) expect(found[0][name] / exact[0][name]).toBeCloseTo(1, 2);
  expect(Math.abs(found[0].forceX / found[0].forceZ)).toBeLessThan(1e-3);
});

test("around a particle like the host, the field on glass is Fresnel's", () => {
  const job =
    'dda --shape cube --radius 0.01 --wavelength 0.6 --index 1.000001 --resolution 3 --substrate 1.5';
  const plane = -0.005 * Math.cbrt((4 * Math.PI) / 3);
  const rows = recordsIn(printed(`${job} --csv --field grid:0.1/0/-0.2,${plane + 0.15},${plane + 0.3}`));
  // r = −0.2 and t = 0.8, with a crest of the standing wave a quarter wavelength up.
  expect(rows).toMatchObject(
    [
      [-1, 0.64],
      [0, 1.44],
      [0, 0.64],
    ].map(([material, square]) => ({ material, intensity: expect.closeTo(square, 4) })),
  );
});

test('a plane goes to CSV, VTK and a map, and its CSV is a list of points', () => {
  const outputs = ['csv', 'vtk', 'svg'].flatMap((kind) => ['--field-out', scratch(`plane.${kind}`)]);
  printed(`mie ${SPHERE} --field yz:at=20nm,width=0.4,height=0.2,count=9`, ...outputs);
  const rows = recordsIn(textOf('plane.csv'));
  expect(rows).toHaveLength(9 * 5);
  expect([rows[0], rows[44]]).toMatchObject([
    { x: 0.02, y: -0.2, z: -0.1 },
    { x: 0.02, y: 0.2, z: 0.1 },
  ]);
  const vtk = readFileSync(scratch('plane.vtk'));
  const numbersAfter = (heading: string, count: number): number[] => {
    expect(vtk.includes(heading)).toBe(true);
    return Array.from({ length: count }, (_, at) =>
      vtk.readDoubleBE(vtk.indexOf(heading) + heading.length + 8 * at),
    );
  };
  expect(vtk.includes('DIMENSIONS 1 9 5\n')).toBe(true);
  expect(numbersAfter('Y_COORDINATES 9 double\n', 9)).toEqual(rows.slice(0, 9).map(({ y }) => y));
  expect(numbersAfter('LOOKUP_TABLE default\n', 45)).toEqual(rows.map(({ intensity }) => intensity));
  expect(numbersAfter('EIm 3 45 double\n', 3)).toEqual(
    [rows[0].ExIm, rows[0].EyIm, rows[0].EzIm].map((value) => expect.closeTo(value, 14)),
  );
  expect(textsIn(textOf('plane.svg'))).toEqual(expect.arrayContaining(['y (µm)', 'z (µm)', '|E|²']));
  expect(textOf('plane.svg')).toMatch(/<path[^>]*stroke="#7fe5ff"/);
  expect(recordsIn(printed(`mie ${SPHERE} --csv --field`, `points:${scratch('plane.csv')}`))).toMatchObject(
    rows,
  );
});

test('each result of a spectrum gets a numbered file', () => {
  printed(
    'mie --radius 0.1 --wavelength 0.5,0.6 --index 2 --field line:0,0,0/0,0,1/5 --field-out',
    scratch('line.svg'),
  );
  expect(textOf('line-1.svg')).toContain('wavelength 0.5 µm');
  expect(textOf('line-2.svg')).toContain('wavelength 0.6 µm');
});

test.each([
  ['--field xz --average', /no --average/],
  ['--field xw', /--field takes a plane/],
  ['--field xz:width=0', /width/],
  ['--field line:0,0/1,1', /X,Y,Z/],
  ['--field xz --field-out map.png', /\.csv, \.vtk or \.svg/],
  ['--field-polarization y', /Say where/],
  ['--field xz --angles 0,90', /One table/],
  ['--field xz --source dipole:0,0,1 --field-polarization y', /--moment/],
])('%s is refused', (flags, message) => {
  const { status, stderr } = wavescatter(...`${DDA} ${flags}`.split(' '));
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each([
  ['x (nm), y (nm), z (nm)\n1,2,3\n', /in nm/],
  ['z y x\n1 2 3\n', /order x, y, z/],
  ['1 0.1 0.2 0.3\n', /line 1: .*heading/],
  ['0 0 0\n0.1 0.2\n', /line 2/],
  ['x,y,z\nNaN,0,0.1\n0,0,1\n', /line 2/],
  ['n/a 0 0.1\n0 0 1\n', /line 1/],
  ['x,y,z\n', /no points/],
])('the list of points %j is refused', (text, message) => {
  expect(() => readPointList(scratch('bad.csv', text))).toThrow(message);
});

test('a field replaces neither its points nor a table of indices', () => {
  const [list, table] = [
    scratch('mine.csv', 'x,y,z,note\n0,0,1,a\n'),
    scratch('glass.csv', 'wl,n,k\n0.4,1.5,0\n0.7,1.5,0\n'),
  ];
  const job = [
    'mie',
    '--radius',
    '0.1',
    '--wavelength',
    '0.5',
    '--index',
    table,
    '--field',
    `points:${list}`,
  ];
  for (const path of [list, table])
    expect(wavescatter(...job, '--field-out', path).stderr).toMatch(/is an input/);
  expect(textOf('mine.csv')).toContain('note');
});
