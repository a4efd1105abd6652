import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dda, type DdaOptions, latticeParticle, tMatrix } from '../../lib';
import { readShape, writeShape } from '../../lib/formats';
import { shapeIdentity } from '../../lib/sweep/identity';
import { orientationRings } from '../../lib/tmatrix/orientations';
import { printed, recordsIn } from '../cli/printed';
import { scratchFolder } from '../scratch';

const scratch = scratchFolder();
const LUMP = join(__dirname, '../fixtures/substrate/lump.geom');
const stretched = (spacings: string) =>
  readShape(
    scratch(
      'stretched.geom',
      `#lattice spacings: ${spacings}\n${readFileSync(LUMP, 'utf8').replace(/^#.*\n/gm, '')}`,
    ),
  );
const JOB = { radius: 0.1, wavelength: 0.6, index: '1.7+0.05i', tolerance: 1e-10, threads: 1 };
const CUBOIDS = { ...JOB, particle: readShape(LUMP), polarizability: 'igt', cell: [2, 1, 1.5] } as const;
/** Any detector takes a job to the sums over plane waves, which share no code with the spherical waves. */
const DETECTOR: Partial<DdaOptions> = { directions: [[0, 0]] };

test('the spacings of a file are the sides of its cells', async () => {
  const orientation = [20, 50, 70] as const;
  const read = await dda({ ...JOB, particle: stretched('4 2 3'), orientation });
  const asked = await dda({ ...CUBOIDS, ...DETECTOR, orientation });
  expect(read.polarizability).toBe('igt');
  for (const key of ['cExt', 'cAbs', 'cSca', 'g'] as const) expect(read[key] / asked[key]).toBeCloseTo(1, 7);
});

test('the average of cuboid cells, and their T-matrix, equal a rule over orientations', async () => {
  const mean = { cExt: 0, cSca: 0 };
  for (const { orientations, weight } of orientationRings(6)) {
    const ring = await dda({ ...CUBOIDS, ...DETECTOR, orientation: orientations });
    for (const key of ['cExt', 'cSca'] as const) mean[key] += weight * orientations.length * ring[key];
  }
  const average = await dda({ ...CUBOIDS, orientation: 'average' });
  const ofMatrix = await (await tMatrix({ ...JOB, particle: stretched('2 1 1.5') })).average();
  expect(average.solve.route).toBe('outgoing-modes');
  for (const key of ['cExt', 'cSca'] as const) {
    expect(average[key] / mean[key]).toBeCloseTo(1, 6);
    expect(ofMatrix[key] / mean[key]).toBeCloseTo(1, 6);
  }
});

test('the command describes a file of cuboid cells, and sweeps it', async () => {
  const { cExt } = await dda({ ...JOB, particle: stretched('2 1 1.5'), orientation: 'average' });
  expect(printed('shape', scratch('stretched.geom'))).toMatch(/cell +2 : 1 : 1.5/);
  const job = {
    wavelengths: [0.6],
    indices: [JOB.index],
    radii: [0.1],
    shapes: ['stretched.geom'],
    orientation: 'average',
  };
  printed('sweep --out', scratch('table.h5'), scratch('job.json', JSON.stringify(job)));
  printed('sweep export --out', scratch('table.csv'), scratch('table.h5'));
  expect(recordsIn(readFileSync(scratch('table.csv'), 'utf8'))[0].cExt / cExt).toBeCloseTo(1, 4);
});

test('nothing takes cuboids for cubes', async () => {
  const particle = stretched('1 1 2');
  expect(() => writeShape(scratch('cubes.geom'), particle)).toThrow(/spacings 1, 1, 2 differ/);
  await expect(dda({ ...JOB, particle, polarizability: 'fcd' })).rejects.toThrow(/igt/);
  await expect(dda({ ...JOB, particle, cell: [1, 2, 1] })).rejects.toThrow(/asks for others/);
  await expect(dda({ ...JOB, particle, period: [1, 1] })).rejects.toThrow(/cubes/);
  expect(shapeIdentity(particle)).not.toBe(shapeIdentity(stretched('1 2 1')));
});

test("under igt a small particle's extinction is that of the optical theorem", async () => {
  const job = { ...JOB, particle: readShape(LUMP), radius: 0.04, index: 1.3, polarizability: 'igt' } as const;
  const { cExt, cSca, spacing } = await dda(job);
  expect(cExt / (await dda({ ...job, ...DETECTOR })).cExt).toBeCloseTo(1, 7);
  expect((1 - cExt / cSca) / (((2 * Math.PI * spacing) / JOB.wavelength) ** 2 / 24)).toBeCloseTo(1, 1);
  // Where the solver's error swamps the optical theorem, the extinction is still right.
  const tiny = await dda({ ...job, radius: 1e-4, tolerance: 1e-4 });
  expect(tiny.cExt / tiny.cSca).toBeCloseTo(1, 6);
});

test('a cuboid made of two cubes scatters nearly as they do', async () => {
  const sites = Array.from(
    { length: 6 * 6 * 12 },
    (_, i) => [i % 6, Math.floor(i / 6) % 6, Math.floor(i / 36)] as const,
  );
  const job = {
    ...JOB,
    radius: 0.05,
    index: '1.2+0.02i',
    polarizability: 'igt',
    orientation: 'average',
    tolerance: 1e-5,
  } as const;
  const cubes = await dda({ ...job, particle: latticeParticle({ sites }) });
  const cuboids = await dda({
    ...job,
    particle: latticeParticle({ sites: sites.slice(0, 216) }),
    cell: [1, 1, 2],
  });
  expect(cuboids.cExt / cubes.cExt).toBeCloseTo(1, 2);
});

test('a lattice that was solved on cubes gets the spherical waves of its longer cells', async () => {
  const job = { ...CUBOIDS, particle: readShape(LUMP), radius: 0.3, index: 1.2, tolerance: 1e-7 };
  await dda({ ...job, cell: undefined });
  const long = { ...job, cell: [1, 1, 8], orientation: [0, 40, 0] } as const;
  expect((await dda(long)).cSca / (await dda({ ...long, ...DETECTOR })).cSca).toBeCloseTo(1, 6);
});
