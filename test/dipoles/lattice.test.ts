import { dda, type DdaOptions, latticeParticle, mie, sphere } from '../../lib';
import {
  dipoleSystem,
  latticeSolution,
  planeWave,
  radiativePolarizability,
  staticPolarizability,
  type Vector3,
} from '../../lib/dipoles';
import { seededRandom } from '../../lib/math/random';
import { expectNear, stressOn, times } from './clusters';

const HOST = { wavelength: 0.8, medium: 1.2 };
const K = (2 * Math.PI * HOST.medium) / HOST.wavelength;
const INDEX = '1.9+0.2i';

/** About half the cells of a box, with two opposite corners kept so that the box is as given. */
function ragged(box: Vector3) {
  const random = seededRandom(3);
  const cells = times(box[0] * box[1] * box[2], (i) => [
    i % box[0],
    Math.floor(i / box[0]) % box[1],
    Math.floor(i / (box[0] * box[1])),
  ]);
  const kept = cells.filter((_, i) => i === 0 || i === cells.length - 1 || random() < 0.5);
  return latticeParticle({ sites: Int32Array.from(kept.flat()) });
}

const solve = (options: Partial<DdaOptions>) =>
  dda({
    particle: ragged([7, 4, 5]),
    radius: 0.15,
    index: INDEX,
    fields: true,
    tolerance: 1e-12,
    threads: 1,
    ...HOST,
    ...options,
  });

test.each<[Vector3, number]>([
  [[7, 4, 5], 0.15],
  [[1, 1, 13], 0.1],
  [[1, 1, 1], 0.04],
  [[3, 11, 1], 0.1],
])('a %j lattice gives what the same point dipoles give', async (box, radius) => {
  const result = await solve({
    particle: ragged(box),
    radius,
    polarizability: 'rrc',
    polarization: 'circular',
    orientation: [20, 50, 70],
  });
  const lattice = latticeSolution(result);
  const electric = radiativePolarizability(
    staticPolarizability({ edge: result.spacing, index: INDEX, ...HOST }),
    HOST,
  );
  const system = await dipoleSystem({ positions: lattice.positions, electric, ...HOST });
  const { direction, polarization } = result.orientations?.[0].fields ?? {};
  const points = await system.solve(planeWave({ direction, polarization }));
  const [got, want] = await Promise.all(
    [lattice, points].map(async (solution) => [
      ...(await solution.force()),
      ...(await solution.torque()),
      ...(await solution.forces()),
      ...Object.values(await solution.crossSections()),
      ...(await solution.totalField([0.5, -0.2, 0.3])).magnetic,
    ]),
  );
  expectNear(got, want, 1e-10);
});

test('the filtered formulation keeps its cross sections, and obeys the stress tensor', async () => {
  const result = await solve({
    orientation: [
      [0, 0, 0],
      [10, 80, 200],
    ],
  });
  const solution = latticeSolution(result, { orientation: 1, polarization: 'y' });
  const { cExt, cAbs, cSca } = result.orientations?.[1].y ?? result;
  expectNear(Object.values(await solution.crossSections()), [cExt, cAbs, cSca], 1e-9);
  const { force, torque } = await stressOn((points) => solution.totalField(points), [0, 0, 0], 0.8, K);
  expectNear([...(await solution.force()), ...(await solution.torque())], [...force, ...torque], 1e-9);
});

test("a sphere feels Mie's radiation pressure, and the spin of the light that it absorbs", async () => {
  const options = { radius: 0.2, index: '1.6+0.1i', ...HOST };
  const result = await solve({
    particle: sphere(),
    ...options,
    dpl: 45,
    polarization: 'circular',
    tolerance: 1e-6,
  });
  const solution = latticeSolution(result);
  const { cExt, cAbs, cSca, g } = mie(options);
  const perIntensity = (solution.forceFactor({ power: 1 }) * 299792458) / HOST.medium;
  const [force, torque] = [await solution.force(), await solution.torque()];
  expect(result.dipoles).toBeGreaterThan(2 ** 14);
  // The staircase surface of this lattice is good to a few parts in a thousand.
  expectNear(
    [(force[2] * perIntensity) / (cExt - g * cSca), (torque[2] * perIntensity * K) / cAbs],
    [1, 1],
    0.01,
  );
});

test('a small clear particle, whose optical theorem is lost in the residual, feels what it scatters', async () => {
  const result = await solve({ radius: 1e-4, index: 1.5, orientation: [10, 40, 20], tolerance: 1e-5 });
  const solution = latticeSolution(result);
  const { cSca, g, fields } = result.orientations?.[0].x ?? { cSca: NaN, g: NaN };
  const perIntensity = (solution.forceFactor({ power: 1 }) * 299792458) / HOST.medium;
  const pressure = (await solution.force()).reduce(
    (sum, part, i) => sum + part * (fields?.direction[i] ?? NaN),
    0,
  );
  const { cExt } = await solution.crossSections();
  expectNear([cExt / cSca, (pressure * perIntensity) / (cSca * (1 - g))], [1, 1], 1e-5);
});

test('inside a small sphere the field is the uniform one of electrostatics', async () => {
  const result = await solve({ particle: sphere(), radius: 0.001, index: 1.5, tolerance: 1e-8 });
  const { electric, magnetic } = await latticeSolution(result).totalField([
    [0, 0, 0],
    [0.00031, -0.0002, 0.00017],
  ]);
  const inside = 3 / ((1.5 / HOST.medium) ** 2 + 2);
  expectNear([electric[0], electric[6], magnetic[2], magnetic[8]], [inside, inside, 1, 1], 0.01);
});

test('names what a result lacks', async () => {
  const [plain, circular] = [await solve({ fields: false }), await solve({ polarization: 'circular' })];
  expect(() => latticeSolution(plain)).toThrow('fields: true');
  expect(() => latticeSolution(circular, { polarization: 'y' })).toThrow('circular');
  expect(() => latticeSolution(circular, { orientation: 1 })).toThrow('from 0 to 0');
});
