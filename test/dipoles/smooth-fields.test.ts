import { coatedSphere, dda, mie, sphere } from '../../lib';
import { latticeSolution } from '../../lib/dipoles';
import { seededRandom } from '../../lib/math/random';
import { sphereField } from '../../lib/mie/near-field';

function onSphere(radius: number, count = 120) {
  const random = seededRandom(5);
  return Float64Array.from(
    Array.from({ length: count }, () => {
      const [z, turn] = [2 * random() - 1, 2 * Math.PI * random()];
      const across = Math.sqrt(1 - z * z);
      return [across * Math.cos(turn), across * Math.sin(turn), z].map((value) => radius * value);
    }).flat(),
  );
}

const norm = (values: Float64Array) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
const misfit = (found: Float64Array, exact: Float64Array) =>
  norm(found.map((value, at) => value - exact[at])) / norm(exact);

const SPHERES = {
  glass: { radius: 0.15, wavelength: 0.55, index: '1.5+0.01i' },
  gold: { radius: 0.02, wavelength: 0.53, medium: 1.33, index: '0.55+2.2i' },
};

describe.each(Object.entries(SPHERES))('a %s sphere at the defaults', (_, options) => {
  const solved = dda({ particle: sphere(), fields: true, threads: 1, ...options });
  const exact = sphereField(options);

  // E jumps at the surface and H has a kink there, so both are of first order within a cell of it.
  test.each([
    [0.3, 0.015],
    [0.8, 0.015],
    [0.95, 0.025],
    [0.999, 0.05],
    [1.001, 0.05],
    [1.05, 0.025],
    [1.15, 0.015],
    [1.25, 0.01],
    [2, 0.005],
  ])("has Mie's E and H at %f radii", async (distance, tolerance) => {
    const result = await solved;
    expect(result.polarizability).toBe('smooth');
    expect(result.warnings).toEqual([]);
    const points = onSphere(distance * options.radius);
    const field = await latticeSolution(result).totalField(points);
    expect(misfit(field.electric, exact(points).electric)).toBeLessThan(tolerance);
    expect(misfit(field.magnetic, exact(points).magnetic)).toBeLessThan(tolerance);
  });

  test('has the internal field in its cells, with no checkerboard', async () => {
    const { lattice, orientations, spacing } = await solved;
    const centres = Float64Array.from(
      lattice.sites,
      (site, at) => (site - (lattice.box[at % 3] - 1) / 2) * spacing,
    );
    const pulledIn = centres.map((value, at) => {
      const distance = norm(centres.subarray(at - (at % 3), at - (at % 3) + 3));
      return value * Math.min(1, (0.9999 * options.radius) / distance);
    });
    expect(misfit(orientations[0].x.fields.internal, exact(pulledIn).electric)).toBeLessThan(0.05);
  });

  test("has Mie's cross sections and radiation pressure", async () => {
    const solution = latticeSolution(await solved);
    const { cExt, cAbs, cSca, g } = mie(options);
    const k = (2 * Math.PI * (options.medium ?? 1)) / options.wavelength;
    const found = await solution.crossSections();
    expect(found.cAbs / cAbs).toBeCloseTo(1, 2);
    expect(found.cSca / cSca).toBeCloseTo(1, 2);
    expect(((await solution.force())[2] * 8 * Math.PI) / k ** 2 / (cExt - g * cSca)).toBeCloseTo(1, 2);
  });
});

test('circular light turns a sphere by the spin of what it absorbs', async () => {
  const options = { radius: 0.15, wavelength: 0.55, index: '1.7+0.1i' };
  const result = await dda({
    particle: sphere(),
    fields: true,
    polarization: 'circular',
    threads: 1,
    ...options,
  });
  const k = (2 * Math.PI) / options.wavelength;
  const torque = await latticeSolution(result).torque();
  expect((torque[2] * 8 * Math.PI) / k / mie(options).cAbs).toBeCloseTo(1, 2);
});

test('each layer of a coated sphere has its own field', async () => {
  const [radius, wavelength, index] = [0.1, 0.55, ['1.95+0.79i', '1.4']];
  const particle = coatedSphere({ radius, coreRadius: radius / 2 });
  const solution = latticeSolution(
    await dda({ particle, radius, wavelength, index, fields: true, threads: 1 }),
  );
  const exact = sphereField({
    wavelength,
    layers: index.map((each, at) => ({ radius: (radius * (at + 1)) / 2, index: each })),
  });
  for (const distance of [0.2, 0.45, 0.55, 0.75, 0.95, 1.05]) {
    const points = onSphere(distance * radius);
    expect(misfit((await solution.totalField(points)).electric, exact(points).electric)).toBeLessThan(0.025);
  }
});

test('a copied result gives the same field away from the surface', async () => {
  const result = await dda({ particle: sphere(), ...SPHERES.glass, resolution: 6, fields: true, threads: 1 });
  const points = Float64Array.of(0.01, 0.02, 0.03, 0.2, 0, 0.02);
  expect(await latticeSolution(structuredClone(result)).totalField(points)).toEqual(
    await latticeSolution(result).totalField(points),
  );
});
