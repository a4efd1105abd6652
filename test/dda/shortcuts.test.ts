import { jest } from '@jest/globals';
import { SAMPLING } from '../../lib/dda/accuracy/tuning';
import { dda, ddaSeries } from '../../lib/dda/dda';
import { solvePoints } from '../../lib/dda/points';
import type { DdaResult, DdaSeriesOptions } from '../../lib/dda/types';
import { fractalAggregate } from '../../lib/geometry/aggregate';
import { ellipsoid, sphere } from '../../lib/geometry/primitives';
import { seededRandom } from '../../lib/math/random';
import { range } from '../../lib/math/range';
import { mie } from '../../lib/mie/mie';
import { expectNear, expectRowNear, expectSectionsNear, present } from './helpers';

async function spectrum(jobs: DdaSeriesOptions[]): Promise<DdaResult[]> {
  const results = [];
  for await (const series of solvePoints(jobs, {})) results.push(...series);
  return results;
}

const isInterpolated = ({ solve }: DdaResult) => solve.shortcuts.includes('interpolation');

test.each([1, 2, 3, 4])('an interpolated series equals single solves (seed %i)', async (seed) => {
  const random = seededRandom(seed);
  const common = {
    particle: ellipsoid({ semiAxes: [1, 1 + random(), 1 + random()] }),
    resolution: 6,
    ...(seed % 2
      ? { orientation: 'average' as const }
      : { orientation: [40, 180 * random(), 10] as const, angles: [0, 60, 180] }),
  };
  const [n, k] = [1.3 + 0.6 * random(), 0.3 * random()];
  const jobs = range(0.5, 0.9, 31, false).map((value) =>
    seed > 2
      ? { ...common, radius: 0.1 * value, wavelength: 0.5, indices: [{ re: n, im: k }, 1.4] }
      : {
          ...common,
          radius: 0.06,
          wavelength: value,
          indices: [{ re: n + 0.02 / value ** 2, im: k / value }],
        },
  );
  const results = await spectrum(jobs);
  const each = jobs[0].indices.length;
  expect(results.filter(isInterpolated).length).toBeGreaterThan(results.length / 2);
  for (const at of [2, 9, 20, 28]) {
    (await ddaSeries(jobs[at])).forEach((single, i) => {
      const shared = results[each * at + i];
      expect(shared).toMatchObject({
        radius: single.radius,
        wavelength: single.wavelength,
        index: single.index,
        mie: single.mie,
      });
      for (const key of ['cExt', 'cAbs', 'cSca'] as const) expectNear(shared[key], single[key], 2e-3);
      if (!single.orientations) return;
      const [a, b] = [shared, single].map((result) =>
        present(present(result.orientations)[0].amplitude).flat(),
      );
      expectRowNear(a, b, 2e-3);
    });
  }
});

test('a gold sphere in water follows Mie theory, with one peak', async () => {
  const ball = { radius: 0.02, medium: 1.33 };
  const particle = sphere();
  const results = await spectrum(
    range(0.4, 0.8, 81, false).map((wavelength) => ({ ...ball, particle, wavelength, indices: ['gold'] })),
  );
  const exact = results.map(({ wavelength }) => mie({ ...ball, wavelength, index: 'gold' }).cExt);
  expect(results.filter(isInterpolated).length).toBeGreaterThan(20);
  results.forEach(({ cExt, error }, at) => expectNear(cExt, exact[at], Math.min(0.05, present(error).cExt)));
  const peaks = (values: number[]) =>
    [...values.keys()].filter((at) => values[at] > values[at - 1] && values[at] > values[at + 1]);
  expect(peaks(results.map(({ cExt }) => cExt))).toEqual(peaks(exact));
});

test.each<[string, (at: number) => object]>([
  [
    'a narrow line of the material',
    (at) => ({ radius: 0.05, indices: [at === 12 ? '1.5+0.03i' : '1.5+0.01i'] }),
  ],
  ['a resonance of a clear particle', () => ({ radius: 0.075, indices: [4] })],
])('%s is not missed', async (_, change) => {
  const particle = sphere();
  const jobs = range(0.5, 0.8, 31, false).map(
    (wavelength, at) => ({ particle, wavelength, resolution: 6, ...change(at) }) as DdaSeriesOptions,
  );
  const results = await spectrum(jobs);
  for (const at of [9, 10, 11, 12, 13]) {
    const [single] = await ddaSeries(jobs[at]);
    for (const key of ['cExt', 'cAbs'] as const) expectNear(results[at][key], single[key], 5e-3);
  }
});

test('a staircase is never interpolated', async () => {
  const common = { particle: sphere(), radius: 0.02, indices: [1.5], polarizability: 'fcd' } as const;
  const results = await spectrum(range(0.5, 0.6, 9, false).map((wavelength) => ({ ...common, wavelength })));
  expect(results.some(isInterpolated)).toBe(false);
});

test.each([1, 2])(
  'an average that is carried by a few waves equals the exact one (seed %i)',
  async (seed) => {
    const particle = fractalAggregate({ monomers: 12, monomerRadius: 0.03 * seed, seed });
    const job = {
      particle,
      wavelength: 0.4,
      index: ['1.9+0.7i', '1.6+0.05i'][seed - 1],
      orientation: 'average',
      resolution: 7,
    } as const;
    const withLeastWork = async (cycles: number) => {
      const replaced = jest.replaceProperty(SAMPLING as { leastWork: number }, 'leastWork', cycles);
      return dda(job).finally(() => replaced.restore());
    };
    const [sampled, exact] = [await withLeastWork(0), await withLeastWork(Infinity)];
    expect(sampled.solve).toMatchObject({
      shortcuts: expect.arrayContaining(['sampled-ratio']),
      fallbacks: [],
    });
    expect(exact.solve.shortcuts).not.toContain('sampled-ratio');
    expectSectionsNear(sampled, exact, 3e-3);
    expectNear(sampled.cAbs, exact.cAbs, 3e-3);
  },
);

test.each([1, 2, 3, 4, 5, 6])(
  'the residual that follows from the accuracy costs none of it (seed %i)',
  async (seed) => {
    const random = seededRandom(seed);
    const job = {
      particle: ellipsoid({ semiAxes: [1, 1 + random(), 1 + 2 * random()] }),
      ...{ radius: [0.2, 0.05, 0.02][seed % 3] * (0.5 + random()), wavelength: 0.55, resolution: 7 },
      index: ['1.5+0.001i', '3.5+0.05i', '0.4+2.5i'][seed % 3],
      orientation: seed % 2 ? ('average' as const) : ([0, 180 * random(), 360 * random()] as const),
    };
    const [loose, tight] = [await dda(job), await dda({ ...job, tolerance: 1e-6 })];
    expect(loose.products).toBeLessThan(tight.products);
    for (const key of ['cExt', 'cAbs', 'cSca'] as const) expectNear(loose[key], tight[key], 2e-3);
  },
);
