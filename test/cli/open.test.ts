// Tables and pictures of results with a substrate, a beam or a source.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dda, ellipsoid, sphere } from '../../lib';
import { parseParticle, readShape } from '../../lib/formats';
import { plotPhaseFunction } from '../../lib/plot';
import { scratchFolder } from '../scratch';
import { printed, recordsIn, textsIn } from './printed';

const scratch = scratchFolder();
const LUMP = join(__dirname, '../fixtures/substrate/lump.geom');
const JOB = { particle: readShape(LUMP), radius: 0.1, wavelength: 0.6, index: '1.7+0.05i', threads: 1 };
const run = (flags: string, ...more: string[]): string =>
  printed(`dda --radius 0.1 --index 1.7+0.05i --threads 1 ${flags} --shape`, LUMP, ...more);
const labelsOf = (name: string): string[] => textsIn(readFileSync(scratch(name), 'utf8'));
const near = (value: number | undefined) => expect.closeTo(value ?? NaN, 8);

test('a spectrum under a beam on glass has a column and a panel for each objective', async () => {
  const flags = '--wavelength 0.5,0.6 --substrate 1.5 --beam gaussian:400nm --collect 0.8 --collect 1.3,down';
  const [, row] = recordsIn(run(`${flags} --csv`, '--plot', scratch('beam.svg')));
  const collect = [{ numericalAperture: 0.8 }, { numericalAperture: 1.3, side: 'down' }] as const;
  const { cScaUp, cScaDown, cCollected } = await dda({
    ...JOB,
    substrate: 1.5,
    beam: { waist: 0.4 },
    collect,
  });
  expect(row).toMatchObject({ cScaUp: near(cScaUp), cScaDown: near(cScaDown) });
  expect(row).toMatchObject({ cCollected0: near(cCollected?.[0]), cCollected1: near(cCollected?.[1]) });
  expect(row).not.toHaveProperty('g');
  expect(labelsOf('beam.svg')).toEqual(
    expect.arrayContaining(['Collected by objective 0 (µm²)', 'Collected by objective 1 (µm²)']),
  );
});

test('the rates of a source are tabulated, and drawn from their JSON', async () => {
  const flags = '--wavelength 0.5,0.6 --source dipole:0,0,0.3 --moment 1,0,1i';
  const [, row] = recordsIn(run(`${flags} --csv`));
  const { ldos } = await dda({ ...JOB, source: { position: [0, 0, 0.3], moment: [1, 0, '1i'] } });
  expect(row).toMatchObject({ total: near(ldos.total), absorbed: near(ldos.absorbed), bare: 1 });
  printed('plot --y total,up --out', scratch('rates.svg'), scratch('rates.json', run(`${flags} --json`)));
  expect(labelsOf('rates.svg')).toEqual(
    expect.arrayContaining(['Total decay rate', 'Rate of emission upwards']),
  );
});

test('a source beside a speck has the pattern of a dipole, in its rows and in a curve for each φ', () => {
  const job =
    'dda --radius 1nm --index 1.5 --wavelength 0.6 --source dipole:0,0,0.2 --directions 0,30,90/0,45';
  const rows = recordsIn(printed(`${job} --csv --shape`, LUMP, '--plot', scratch('pattern.svg')));
  expect(rows.map(({ theta, phi, pattern }) => [theta, phi, (8 * Math.PI * pattern) / 3])).toEqual(
    [0, 30, 90].flatMap((theta) =>
      [0, 45].map((phi) => [theta, phi, expect.closeTo(Math.sin((theta * Math.PI) / 180) ** 2, 4)]),
    ),
  );
  expect(labelsOf('pattern.svg')).toEqual(
    expect.arrayContaining(['Rate per steradian', 'φ = 0°', 'φ = 45°']),
  );
});

test("under tilted light, a sphere's phase function is drawn on top of Mie's", async () => {
  const angles = [0, 40, 130, 220, 330];
  const svg = await plotPhaseFunction(
    await dda({ ...JOB, particle: sphere(), resolution: 6, incidence: [40, 0], angles }),
  );
  const [own, exact] = [...svg.matchAll(/class="mark-line[^>]*><path d="M([^"]+)"/g)].map(([, path]) =>
    path.split('L').map((pair) => Number(pair.split(',')[1])),
  );
  // In pixels, on a panel of some hundreds.
  expect(Math.max(...own.map((height, at) => Math.abs(height - exact[at])))).toBeLessThan(5);
  expect(textsIn(svg)).toContain('Angle from +z (degrees)');
});

test('a shape is turned by its text, so that it can lie on a substrate', async () => {
  const job = { ...JOB, substrate: 1.5, resolution: 4, singleLattice: true };
  const turned = await dda({ ...job, particle: parseParticle('turned:0,90,0,of=spheroid:2') });
  const lying = await dda({ ...job, particle: ellipsoid({ semiAxes: [2, 1, 1] }) });
  expect((turned.orientations[0].x?.cExt ?? NaN) / (lying.orientations[0].x?.cExt ?? NaN)).toBeCloseTo(1, 3);
  expect(() => parseParticle('turned:90,of=spheroid:2')).toThrow(/three angles/);
  expect(() => parseParticle('turned:0,90,0')).toThrow(/of=SHAPE/);
});
