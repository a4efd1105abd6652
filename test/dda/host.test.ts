import { dda, estimateDda } from '../../lib/dda/dda';
import { tMatrix } from '../../lib/dda/t-matrix';
import { sphere } from '../../lib/geometry/primitives';
import { abs, add, complex, div, entry, mul, scale, sub } from '../../lib/math/complex';
import { mie } from '../../lib/mie/mie';
import {
  expectMuellerNear,
  expectNear,
  expectRowNear,
  expectSectionsNear,
  present,
  scattered,
} from './helpers';

const WATER = 1.33;
const INDEX = complex(1.9, 0.2);
const RELATIVE = scale(INDEX, 1 / WATER);
const SOLVER = { polarizability: 'fcd', tolerance: 1e-10 } as const;

/** Maxwell's equations know only the relative index and the wavelength in the host, so these two are one. */
const inWater = { ...SOLVER, wavelength: 0.6, medium: WATER, index: INDEX };
const inVacuum = { ...SOLVER, wavelength: 0.6 / WATER, index: RELATIVE };
const body = { particle: scattered([4, 3, 5], 0.7), radius: 0.06 };

/** The outputs that repeat the input, or describe the iteration. */
const NOT_PHYSICS = ['wavelength', 'medium', 'index', 'residual', 'iterations', 'products', 'solve'];

/** Every number of a result, by its path. */
function numbersOf(value: unknown, path = ''): [string, number][] {
  if (typeof value === 'number') return [[path, value]];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value)
    .filter(([key]) => !NOT_PHYSICS.includes(key))
    .flatMap(([key, each]) => numbersOf(each, `${path}.${key}`));
}

/** Each number within 1e-7 of the largest that has its name. */
function expectSameNumbers(actual: object, expected: object) {
  const [got, wanted] = [new Map(numbersOf(actual)), numbersOf(expected)];
  const nameOf = (path: string) => path.replace(/\.(\d+|re|im)\b/g, '');
  const scales = new Map<string, number>();
  for (const [path, value] of wanted)
    scales.set(nameOf(path), Math.max(scales.get(nameOf(path)) ?? 0, Math.abs(value)));
  const misses = wanted.filter(
    ([path, value]) =>
      !(Math.abs(present(got.get(path)) - value) <= 1e-7 * present(scales.get(nameOf(path)))),
  );
  expect(misses.slice(0, 5)).toEqual([]);
  expect(got.size).toBe(wanted.length);
}

describe('in a host medium', () => {
  test.each([
    ['linear light', { orientation: [20, 50, 70], angles: [0, 60, 180], fields: true }],
    ['circular light', { orientation: { count: 3 }, polarization: 'circular', fields: true }],
    ['an average', { orientation: 'average', angles: [0, 60, 180] }],
  ] as const)('every output for %s is that of the scaled problem in vacuum', async (_, light) => {
    const result = await dda({ ...body, ...light, ...inWater });
    expectSameNumbers(result, await dda({ ...body, ...light, ...inVacuum }));
    expect(result).toMatchObject({ wavelength: 0.6, medium: WATER, index: [[INDEX, INDEX, INDEX]] });
    expect(result.mie.index).toEqual(INDEX);
  });

  test('so are the T-matrix, and the lattice that is chosen for a shape', async () => {
    const [wet, dry] = [await tMatrix({ ...body, ...inWater }), await tMatrix({ ...body, ...inVacuum })];
    expectSameNumbers([wet.toArray(), await wet.average()], [dry.toArray(), await dry.average()]);
    const large = { particle: sphere({ radius: 0.5 }) };
    expectSameNumbers(estimateDda({ ...large, ...inWater }), estimateDda({ ...large, ...inVacuum }));
  });

  test('a sphere follows Mie theory', async () => {
    const [radius, angles] = [0.08, [0, 40, 180]];
    const result = await dda({ particle: sphere({ radius }), ...inWater, tolerance: 1e-6, angles });
    const exact = mie({ radius, wavelength: inVacuum.wavelength, index: RELATIVE, angles });
    expectSectionsNear(result.mie, exact, 1e-12);
    const k = (2 * Math.PI * WATER) / 0.6;
    const forward = mul(exact.s1[0], complex(0, 1 / k));
    expectRowNear([result.mie.cas.forwardTheta], [forward], 1e-12);
    expectNear(result.mkd, ((2 * Math.PI) / 0.6) * abs(INDEX) * result.spacing, 1e-12);

    // The staircase of some 2,000 cells is right to about a percent.
    expectSectionsNear(result, exact, 0.02);
    expectNear(result.cAbsField, exact.cAbs, 0.02);
    const [{ cas, mueller }] = present(result.orientations);
    expectRowNear([cas.forwardTheta], [forward], 0.02);
    const rows = angles.map((_, i) => [exact.s11[i], exact.s12[i]]);
    expectMuellerNear(mueller, rows, 0.03);
  });

  test('the field inside a small sphere is 3/(ε + 2), with ε relative to the host', async () => {
    const radius = 1e-3;
    const result = await dda({ particle: sphere({ radius }), ...inWater, tolerance: 1e-6, fields: true });
    const { internal, moments } = present(present(result.orientations)[0].x?.fields);
    const sumAlongX = (values: Float64Array) =>
      Array.from({ length: result.dipoles }, (_, cell) => entry(values, 3 * cell)).reduce(add);
    const epsilon = mul(RELATIVE, RELATIVE);
    const inside = div(complex(3), add(epsilon, complex(2)));
    expectRowNear([scale(sumAlongX(internal), 1 / result.dipoles)], [inside], 0.02);
    expectRowNear(
      [sumAlongX(moments)],
      [scale(mul(sub(epsilon, complex(1)), inside), radius ** 3 / 3)],
      0.02,
    );
  });
});
