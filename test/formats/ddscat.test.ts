// The expected numbers are those that DDSCAT 7.3.3 prints for these files, with GKDLDR.
import fc from 'fast-check';
import { coated, dda, ddscatOrientation, readShape, writeShape } from '../../lib';
import { type TurnedLattice, anglesOf, axesOf } from '../../lib/formats/shapes/turned-axes';
import { laboratoryFrame } from '../../lib/math/rotation';
import { scratchFolder } from '../scratch';
import { wavescatter } from '../wavescatter';

const scratch = scratchFolder();
const closeTo = (values: ArrayLike<number>, digits: number) =>
  Array.from(values, (value) => expect.closeTo(value, digits));

/** A block of 3 × 4 × 6 cells that lacks a corner. */
function notchedBlock(axes: string, composition: (z: number) => string, title = 'block'): string {
  const sites = Array.from({ length: 72 }, (_, at) => [Math.floor(at / 24), Math.floor(at / 6) % 4, at % 6]);
  const kept = sites.filter(([x, y, z]) => x === 0 || y < 2 || z < 3);
  const rows = kept.map((site, at) => `${at + 1} ${site.join(' ')} ${composition(site[2])}\n`);
  return scratch(
    'shape.dat',
    `${title}\n${rows.length} = NAT\n${axes}\n1 1 1\n0 0 0\nJA IX IY IZ ICOMP\n${rows.join('')}`,
  );
}

const turnedBlock = () =>
  readShape(notchedBlock('1 0 0\n0 1 0', (z) => (z < 3 ? '1 2 3 0.7 1.9 0.4' : '3 1 1 2.2 0.3 4.0')));
const axesIn = (path: string) => (readShape(path).lattice(6) as TurnedLattice).axes ?? [];

test("DDSCAT's angles refer to the file's a1 and a2", () => {
  const shape = notchedBlock('0.6 0.8 0\n0 0 1', () => '1 1 1');
  const job = `--radius 0.1 --wavelength 0.55 --index 1.3+0.01i --polarizability cldr --angles 0:180:4 --json`;
  const run = (...words: string[]) => wavescatter('dda', '--shape', shape, ...job.split(' '), ...words);
  const { stdout, stderr } = run('--ddscat-orientation', '25,50,70');
  const mueller: number[][] = JSON.parse(stdout).results[0].orientations[0].mueller;
  expect(mueller.map((row) => row[0])).toEqual(closeTo([9.8528e-2, 4.9262e-2, 2.2617e-2, 1.0195e-2], 5));
  expect(mueller.map((row) => row[1])).toEqual(closeTo([-9.1839e-4, -3.0313e-2, -1.3993e-2, -7.5103e-4], 5));
  expect(mueller.map((row) => row[11])).toEqual(closeTo([-3.371e-4, -4.591e-4, -2.806e-4, -6.09e-4], 6));
  expect(stderr).not.toMatch(/a1/);
  expect(run('--orientation', '0,0,0').stderr).toMatch(/does not use the target axes/);
});

test('light along an axis of the lattice has its frame too', () => {
  expect(ddscatOrientation([0, 0, 0])).toEqual([90, 90, 180]);
  for (const sign of [1, -1]) {
    const { x, z } = laboratoryFrame(
      ddscatOrientation(
        [30, 0, 0],
        [
          [0, 0, sign],
          [1, 0, 0],
        ],
      ),
    );
    expect([...x, ...z]).toEqual(closeTo([Math.sqrt(3) / 2, -sign / 2, 0, 0, 0, sign], 10));
  }
  expect(() =>
    ddscatOrientation(
      [0, 0, 0],
      [
        [1, 0, 0],
        [1, 1, 0],
      ],
    ),
  ).toThrow(/right angles/);
});

test("turned axes give DDSCAT's extinction", async () => {
  const { orientations } = await dda({
    ...{ particle: turnedBlock(), radius: 0.01, wavelength: 0.55, polarizability: 'cldr' },
    index: ['1.3+0.01i', '1.6+0.1i', '2+0.3i'],
    orientation: ddscatOrientation([25, 50, 70]),
  });
  const [{ x, y }] = orientations ?? [];
  expect([x, y].map((light) => (light?.cExt ?? NaN) / (Math.PI * 1e-4))).toEqual(
    closeTo([2.8047e-2, 2.4148e-2], 4),
  );
});

test('angles are found again from their axes', () => {
  const angle = fc.oneof(
    fc.constantFrom(0, Math.PI, Math.PI / 2),
    fc.double({ min: -7, max: 7, noNaN: true }),
  );
  fc.assert(
    fc.property(fc.tuple(angle, angle, angle), (angles) => {
      expect([...axesOf(anglesOf(axesOf(angles), 0))]).toEqual(closeTo(axesOf(angles), 6));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('turned axes and target axes are written, or refused', () => {
  const shape = turnedBlock();
  writeShape(scratch('again.dat'), shape);
  expect([...axesIn(scratch('again.dat'))]).toEqual(closeTo(axesIn(scratch('shape.dat')), 12));
  expect(axesIn(scratch('again.dat'))).toHaveLength(9 * 60);
  expect(() => writeShape(scratch('again.geom'), shape)).toThrow(/turned axes/);
  writeShape(scratch('again.dat'), readShape(notchedBlock('0.6 0.8 0\n0 0 1', () => '1 1 1')));
  expect(readShape(scratch('again.dat')).targetAxes?.flat()).toEqual([0.6, 0.8, 0, 0, 0, 1]);
});

test('a core with turned axes cannot be coated', async () => {
  const particle = coated({ core: turnedBlock(), coreFraction: 0.5 });
  const job = { particle, radius: 0.1, wavelength: 0.55, index: [1.3, 1.4, 1.5, 1.33] };
  await expect(dda(job)).rejects.toThrow(/turned axes cannot be coated/);
});

test("an old cluster's target.out has its angles in reverse", () => {
  const path = notchedBlock('1 0 0\n0 1 0', () => '1 2 3 4.0 0.3 2.2', '>TARNAS multisphere target');
  expect([...axesIn(path).slice(0, 9)]).toEqual([...axesOf([2.2, 0.3, 4])]);
});

test('each cell of a cluster has the materials and the axes of its sphere', () => {
  const rows = '0 0 0 0.5 1 2 3 0.7 1.9 0.4\n1.5 0 0 0.5 3 1 1 2.2 0.3 4.0';
  const shape = readShape(
    scratch('two.targ', `2 = N\ntwo\n0 1 0\n0 0 1\nx y z a IC1 IC2 IC3 th ph be\n${rows}`),
  );
  const { count, sites, box, materials, axes = [] }: TurnedLattice = shape.lattice(6);
  const isFirst = Array.from({ length: count }, (_, cell) => sites[3 * cell] < box[0] / 2);
  expect([...materials]).toEqual(isFirst.flatMap((first) => (first ? [0, 1, 2] : [2, 0, 0])));
  expect([...axes]).toEqual(isFirst.flatMap((first) => [...axesOf(first ? [0.7, 1.9, 0.4] : [2.2, 0.3, 4])]));
  expect([shape.radius, shape.targetAxes?.flat()]).toEqual([
    expect.closeTo(Math.cbrt(0.25), 12),
    [0, 1, 0, 0, 0, 1],
  ]);
  expect(() => writeShape(scratch('two.pos'), shape)).toThrow(/as a lattice/);
});
