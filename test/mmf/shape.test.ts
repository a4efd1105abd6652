import { compareTheories } from '../../lib/compare/compare';
import { cluster } from '../../lib/geometry/cluster';
import { latticeParticle } from '../../lib/geometry/lattice';
import { sphere } from '../../lib/geometry/primitives';
import { seededRandom } from '../../lib/math/random';
import type { Vector3 } from '../../lib/math/vector';
import { fractalLaw } from '../../lib/mmf/fractal-law';
import { characteristicRadii } from '../../lib/mmf/measures';
import { mmf } from '../../lib/mmf/mmf';
import { wavescatter } from '../wavescatter';

const random = seededRandom(7);
const sites = Array.from({ length: 9 ** 3 }, (_, i): Vector3 => [
  i % 9,
  Math.floor(i / 9) % 9,
  Math.floor(i / 81),
]).filter(() => random() < 0.4);
const sponge = latticeParticle({ sites });
const rod = (length: number): ReturnType<typeof latticeParticle> =>
  latticeParticle({ sites: Array.from({ length }, (_, z): Vector3 => [0, 0, z]) });

test('the radii of a solid sphere', () => {
  const radii = characteristicRadii({ particle: sphere({ radius: 2 }) });
  expect(radii.gyrationRadius).toBeCloseTo(2 * Math.sqrt(3 / 5), 2);
  expect(radii.hydrodynamicRadius).toBeCloseTo((2 * 5) / 6, 2);
  expect(radii.rotationRadius).toBeCloseTo(2, 1);
});

test('the sum over runs of cells equals the sum over pairs', () => {
  const distances = sites.flatMap((a) => sites.map((b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2])));
  const inverse = distances.reduce((sum, distance) => sum + (distance ? 1 / distance : 0), 0);
  const squares = distances.reduce((sum, distance) => sum + distance ** 2, 0);
  const radii = characteristicRadii({
    particle: sponge,
    radius: Math.cbrt((3 * sites.length) / (4 * Math.PI)),
  });
  expect(radii.hydrodynamicRadius).toBeCloseTo(sites.length ** 2 / inverse, 10);
  expect(radii.gyrationRadius).toBeCloseTo(Math.sqrt(squares / 2) / sites.length, 10);
});

test('the fitted dimension is the lower root, so it moves smoothly with the number of monomers', () => {
  const laws = Array.from({ length: 30 }, (_, i) => fractalLaw({ particle: rod(20), monomers: 60 + i }));
  laws.forEach(({ fractalDimension, prefactor, warnings }, i) => {
    expect(warnings).toEqual([]);
    expect(prefactor).toBeCloseTo(0.716 * (1 - fractalDimension) + Math.sqrt(3), 2);
    if (i > 0) expect(Math.abs(fractalDimension - laws[i - 1].fractalDimension)).toBeLessThan(0.01);
  });
});

test('a shape that fits no dimension gives a warning, unless the dimension is given', () => {
  expect(fractalLaw({ particle: sphere(), monomers: 500 }).warnings[0]).toMatch(/No fractal dimension/);
  expect(fractalLaw({ particle: sphere(), monomers: 500, fractalDimension: 3 }).warnings).toEqual([]);
});

test.each([{}, { fractalDimension: 2.2 }, { prefactor: 1.1 }])(
  'a shape keeps its gyration radius with %j',
  async (law) => {
    const shape = { particle: sponge, radius: 0.3 };
    const result = await mmf({ ...shape, ...law, monomers: 40, wavelength: 2, index: 1.5 });
    expect(result).toMatchObject(law);
    expect(result.gyrationRadius).toBeCloseTo(characteristicRadii(shape).gyrationRadius, 12);
    expect(40 * result.monomerRadius ** 3).toBeCloseTo(0.3 ** 3, 12);
  },
);

describe('a cluster of spheres', () => {
  const chain = (count: number, step = 2): ReturnType<typeof cluster> =>
    cluster({ centres: Array.from({ length: count }, (_, i): Vector3 => [step * i, 0, 0]), radii: 1 });
  const light = { wavelength: 50, index: 1.5 };

  test('supplies its monomers, their radius and its gyration radius', async () => {
    expect(await mmf({ particle: chain(5), ...light })).toMatchObject({
      monomers: 5,
      monomerRadius: expect.closeTo(1, 12),
      gyrationRadius: expect.closeTo(Math.sqrt(8 + 3 / 5), 12),
    });
    await expect(mmf({ particle: sponge, radius: 1, ...light })).rejects.toThrow(/number of monomers/);
  });

  test('does so in a comparison too', async () => {
    const grid = { radii: [1], wavelengths: [50], index: 1.5, orientation: [0, 0, 0] as const };
    const [point] = await compareTheories({ particle: chain(2), ...grid });
    expect(point.mmf.monomers).toBe(2);
    expect(point.mmf.gyrationRadius).toBeCloseTo(Math.sqrt(1.6) / Math.cbrt(2), 12);
  });

  test('is solved to the accuracy that a comparison is given', async () => {
    const job = {
      particle: chain(2),
      radii: [1],
      wavelengths: [50],
      index: 1.5,
      polarizability: 'smooth',
    } as const;
    const [{ dda }] = await compareTheories({ ...job, accuracy: 0.005 });
    const [single] = await compareTheories({ ...job, singleLattice: true, resolution: 5 });
    expect(dda.error?.cExt).toBeLessThan(0.005);
    expect([single.dda.error, single.dda.spacing]).toEqual([undefined, 0.2]);
  });

  test.each([2, 1])('has the radii of its lattice with centres %d apart', (step) => {
    const particle = chain(3, step);
    const drawn = characteristicRadii({
      particle: latticeParticle(particle.lattice(16)),
      radius: particle.radius,
    });
    const exact = characteristicRadii({ particle });
    expect(exact.hydrodynamicRadius / drawn.hydrodynamicRadius).toBeCloseTo(1, 2);
    expect(exact.rotationRadius / drawn.rotationRadius).toBeCloseTo(1, 1);
  });

  test('of several materials warns that MMF takes one', () => {
    const particle = cluster({ centres: [0, 0, 0, 2, 0, 0], radii: 1, materials: [0, 1] });
    expect(fractalLaw({ particle, fractalDimension: 2 }).warnings).toEqual([
      expect.stringMatching(/2 materials/),
    ]);
  });
});

describe('wavescatter mmf', () => {
  const soot = '--monomers 256 --fractal-dimension 1.8 --prefactor 1.3 --index 1.95+0.79i --json'.split(' ');

  test('nests wavelengths in sizes, and warns of the phase shift', () => {
    const grid = ['--monomer-radius', '0.02,0.1', '--wavelength', '0.55,10', '--cutoff', 'gaussian'];
    const { status, stdout, stderr } = wavescatter('mmf', ...soot, ...grid);
    const { results } = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(results).toMatchObject(
      [0.02, 0.1].flatMap((monomerRadius) => [0.55, 10].map((wavelength) => ({ monomerRadius, wavelength }))),
    );
    // optool's value.
    expect(results[0].cExt).toBeCloseTo(0.113413215, 7);
    expect(stderr).toMatch(/^warning: The phase shift is 2\.82/);
  });

  test('measures a shape', () => {
    const words = 'mmf --shape aggregate:50,1.8,1.3,1 --radius 0.2 --wavelength 3 --index 1.5 --json';
    const [result] = JSON.parse(wavescatter(...words.split(' ')).stdout).results;
    expect(result.gyrationRadius / (result.monomerRadius * (50 / 1.3) ** (1 / 1.8))).toBeCloseTo(1, 1);
    expect(result).toMatchObject({ monomers: 50, fractalDimension: 1.8, prefactor: expect.closeTo(1.3, 1) });
    expect(result.rotationRadius).toBeGreaterThan(result.gyrationRadius);
  });

  test('does not take a second material for a sweep', () => {
    expect(wavescatter('mmf', ...soot, '--index', '2', '--radius', '1', '--wavelength', '1')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/one material/),
    });
  });

  test('asks for a size', () => {
    expect(wavescatter('mmf', ...soot, '--wavelength', '1')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--monomer-radius/),
    });
  });
});
