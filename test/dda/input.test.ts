import { dda, estimateDda } from '../../lib/dda/dda';
import type { DdaOptions } from '../../lib/dda/types';
import { AbortError, InputError, TooLargeError } from '../../lib/errors';
import { box, sphere } from '../../lib/geometry/primitives';
import { cored, grain, present } from './helpers';

const job = { particle: grain, radius: 0.2, wavelength: 0.55, index: '1.5+0.01i' };

test.each<[object, RegExp]>([
  [{ radius: undefined }, /No size given/],
  [{ particle: 'sphere' }, /particle must be a particle/],
  [{ index: '1.5-0.1i' }, /negative imaginary part/],
  [{ index: undefined }, /index must be/],
  [{ index: { re: NaN, im: 0 } }, /finite/],
  [{ index: 1e200 }, /beyond the DDA/],
  [{ particle: cored }, /2 materials, but got 1 index/],
  [{ wavelength: Infinity }, /wavelength must be/],
  [{ radius: -1 }, /radius must be/],
  [{ medium: 0 }, /medium must be/],
  [{ radius: 3 }, /kd = [\d.]+, and it must be below π/],
  [{ wavelength: 1e20 }, /one unit/],
  [{ particle: box({ sides: [1, 1, 1e-7] }), polarizability: 'fcd' }, /thin/],
  [{ tolerance: 0 }, /tolerance must be/],
  [{ tolerance: 1e-18 }, /tolerance must be/],
  [{ maxIterations: 2.5 }, /maxIterations must be/],
  [{ dpl: -3 }, /dpl must be/],
  [{ threads: 0 }, /threads must be/],
  [{ polarizability: 'rigid' }, /one of smooth, fcd/],
  [{ orientation: [0, 0] }, /three angles/],
  [{ orientation: [0, NaN, 0] }, /finite/],
  [{ orientation: [] }, /empty/],
  [{ orientation: 'random' }, /'average'/],
  [{ orientation: { count: 0 } }, /count of orientations/],
  [{ angles: [-5] }, /0 to 360/],
  [{ angles: [5], polarization: 'circular' }, /both polarisations/],
  [{ orientation: 'average', fields: true }, /an average has none/],
  [{ wavelenght: 1 }, /no option 'wavelenght'/],
])('bad input %# is named', async (change, message) => {
  const attempt = dda({ ...job, ...change } as DdaOptions);
  await expect(attempt).rejects.toThrow(InputError);
  await expect(attempt).rejects.toThrow(message);
});

test.each<Partial<DdaOptions>>([
  { particle: box({ sides: [1, 1, 1] }), radius: 40 },
  { particle: sphere(), radius: 1e4, orientation: 'average' },
  { orientation: { count: 1e12 } },
])('a job too large is refused with its estimate (%#)', async (change) => {
  const { memory } = estimateDda({ ...job, ...change });
  expect(memory).toBeGreaterThan(1e12);
  const attempt = dda({ ...job, ...change });
  await expect(attempt).rejects.toThrow(TooLargeError);
  await expect(attempt).rejects.toThrow(/needs about [\d.]+ [TP]B/);
});

test.each([{ count: 1 }, { count: 300 }, 'average'] as const)(
  'too few iterations give flagged results (%j)',
  async (orientation) => {
    const result = await dda({ ...job, orientation, maxIterations: 2 });
    expect(result).toMatchObject({ converged: false, iterations: 2 });
    expect(result.residual).toBeGreaterThan(1e-5);
    expect(result.warnings.join()).toMatch(/Not converged/);
    expect([result.cExt, result.cAbs, result.cSca, result.g].every(Number.isFinite)).toBe(true);
  },
);

test('a coarse lattice is warned of', async () => {
  expect((await dda({ ...job, radius: 0.4 })).warnings.join()).toMatch(/\|m\|kd is 1\.\d+/);
  expect((await dda(job)).warnings).toEqual([]);
});

test.each([{ count: 1 }, 'average'] as const)(
  'a signal stops a solve that would take minutes (%j)',
  async (orientation) => {
    const slow = {
      particle: sphere(),
      radius: 0.3,
      wavelength: 0.55,
      index: '0.05+4i',
      tolerance: 1e-13,
      orientation,
    };
    await expect(dda({ ...slow, signal: AbortSignal.timeout(300) })).rejects.toThrow(AbortError);
    await expect(dda({ ...slow, signal: AbortSignal.abort() })).rejects.toThrow(AbortError);
  },
);

test('progress rises to 1', async () => {
  const heard: number[] = [];
  const result = await dda({
    ...job,
    orientation: { count: 300 },
    angles: [30],
    onProgress: (share) => heard.push(share),
  });
  expect(present(result.orientations)).toHaveLength(300);
  expect(heard).toEqual([...heard].sort((a, b) => a - b));
  expect(heard.at(-1)).toBe(1);
});
