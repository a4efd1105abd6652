import { join } from 'node:path';
import { dda, type DdaOptions, ddaSeries, sphere } from '../../lib';
import { readShape } from '../../lib/formats';
import { gaussianBeam } from '../../lib/illumination/beams';
import { reflectionTable } from '../../lib/kernels/open';
import { complex, mul } from '../../lib/math/complex';
import { radialRates, sphereAbovePlane } from './exact';

const lump = async (): Promise<DdaOptions & { period?: undefined }> => ({
  particle: await readShape(join(__dirname, '../fixtures/substrate/lump.geom')),
  ...{ radius: 0.15, wavelength: 0.6, index: '1.7+0.05i', tolerance: 1e-10, threads: 1 },
});
const off = (found: number | undefined, wanted: number): number => Math.abs((found ?? NaN) / wanted - 1);

test('the Sommerfeld integrals meet known values, and tend to the mirror image', async () => {
  const at = { k: 1, distances: Float64Array.of(0.8, 1), heights: Float64Array.of(0.5) };
  const m = complex(0.1, 1.1);
  const table = await reflectionTable({ ...at, permittivity: mul(m, m) }, {});
  [
    -3.57931421, -3.81976379, -1.6189779, -8.52583953, -6.89881213, 9.92373072, -10.49826801, -7.78994533,
  ].forEach((value, i) => expect(table[8 + i]).toBeCloseTo(value, 7));
  const mirror = await reflectionTable(at, {});
  (await reflectionTable({ ...at, permittivity: complex(0, 1e12) }, {})).forEach((value, i) =>
    expect(value).toBeCloseTo(mirror[i], 4),
  );
});

test('a substrate like the host is free space, and detectors change nothing', async () => {
  const job = await lump();
  const free = await dda(job);
  expect(off((await dda({ ...job, substrate: 1, incidence: [0, 0] })).cSca, free.cSca)).toBeLessThan(1e-8);
  const seen = await dda({ ...job, collect: [{ numericalAperture: 0.5 }] });
  expect(seen.g).toBeCloseTo(free.g, 7);
  for (const key of ['forwardTheta', 'forwardPhi', 'backward'] as const) {
    for (const part of ['re', 'im'] as const)
      expect(seen.orientations?.[0].cas[key][part]).toBeCloseTo(
        free.orientations?.[0].cas[key][part] ?? NaN,
        7,
      );
  }
});

test.each<Partial<DdaOptions>>([
  { incidence: [60, 20] },
  { incidence: [150, 70], beam: { waist: 0.3, focus: [0.1, 0, 0] }, polarization: 'circular' },
  { substrate: 'perfect', incidence: [120, 0] },
])('energy balances for %j', async (light) => {
  const { cExt, cAbs, cSca } = await dda({ ...(await lump()), substrate: 1.5, ...light });
  expect(off(cAbs + cSca, cExt)).toBeLessThan(1e-8);
});

test('a source of complex moment on glass loses only what the particle absorbs', async () => {
  const source = { position: [0.3, 0.1, 0], moment: [1, '0.5+1i', '0-2i'] } as const;
  const { ldos } = await dda({ ...(await lump()), substrate: 1.5, source });
  expect(off(ldos.nonRadiative, ldos.absorbed)).toBeLessThan(1e-6);
});

test('the pattern is reciprocal across the interface', async () => {
  const job = { ...(await lump()), substrate: 1.5 };
  const there = await dda({ ...job, incidence: [140, 10], directions: [[115, 80]] });
  const back = await dda({ ...job, incidence: [65, 260], directions: [[40, 190]] });
  expect(
    off(there.orientations[0].pattern?.[0], 1.5 ** 2 * (back.orientations[0].pattern?.[0] ?? NaN)),
  ).toBeLessThan(1e-8);
});

test('a beam is the same by either route, and tends to the plane wave', async () => {
  const job = await lump();
  const beam = { waist: 0.25, focus: [0.1, -0.05, 0.2] } as const;
  const own = await dda({ ...job, illumination: gaussianBeam(beam) });
  const summed = await dda({ ...job, beam, substrate: 1, incidence: [0, 0] });
  expect(off('cExt' in own ? own.cExt : NaN, summed.orientations[0].x?.cExt ?? NaN)).toBeLessThan(1e-7);
  const onGlass = { ...job, substrate: 1.5, incidence: [150, 30] } as const;
  const { cExt } = await dda(onGlass);
  const [narrow, wide] = await Promise.all([5, 10].map((waist) => dda({ ...onGlass, beam: { waist } })));
  expect(off(narrow.cExt, cExt) / off(wide.cExt, cExt)).toBeCloseTo(4, 1);
});

test('a list of indices on a substrate shares a Krylov space', async () => {
  const { index, ...job } = { ...(await lump()), substrate: 1.5, tolerance: 1e-6 };
  const [first] = await ddaSeries({ ...job, indices: [index, 1.5, 1.6, 1.8] });
  expect(first.solve.method).toContain('lanczos');
  expect(off(first.cExt, (await dda({ ...job, index })).cExt)).toBeLessThan(1e-5);
});

test.each([
  [complex(1.6, 0.05), 1.5, 0],
  [complex(0.43, 2.45), 1.5, 0],
  [complex(2, 0.1), 3.5, 0.1],
])(
  'smooth cells of %j on %d at a gap of %d are within their error of the static answer',
  async (index, substrate, gap) => {
    const [radius, k] = [2e-4, 2 * Math.PI];
    const { cAbs, error } = await dda({
      particle: sphere(),
      radius,
      wavelength: 1,
      index,
      substrate,
      gap: gap * radius,
      resolution: 8,
    });
    const alpha = sphereAbovePlane(mul(index, index), substrate ** 2, 1 + gap);
    expect(off(cAbs, 4 * Math.PI * k * radius ** 3 * alpha.im * (2 / (1 + substrate)) ** 2)).toBeLessThan(
      error?.cAbs ?? 0,
    );
  },
);

test('an emitter beside a gold sphere is within its error of Mie theory', async () => {
  const [index, k] = [complex(0.43, 2.45), (2 * Math.PI) / 0.55];
  const { ldos, error } = await dda({
    particle: sphere(),
    radius: 0.03,
    wavelength: 0.55,
    index,
    source: { position: [0, 0, 0.05] },
    resolution: 10,
  });
  const exact = radialRates(index, k * 0.03, k * 0.05);
  for (const key of ['total', 'radiative'] as const)
    expect(off(ldos[key], exact[key])).toBeLessThan(error?.[key] ?? 0);
});

test.each<[Partial<DdaOptions>, RegExp]>([
  [{ substrate: 1.5, orientation: [0, 10, 0] }, /no orientation/],
  [{ substrate: 1.5, beam: { waist: 1, paraxial: true } }, /paraxial/],
  [{ incidence: [10, 0], orientation: 'average' }, /no incidence/],
  [{ substrate: 1.5, incidence: [90, 0] }, /along the substrate/],
  [{ substrate: '0.1+4i', incidence: [10, 0] }, /opaque/],
  [{ substrate: 1.5, gap: -1 }, /negative/],
  [{ collect: [{ numericalAperture: 1.2 }] }, /above the index/],
  [{ source: { position: [0, 0, 0] } }, /in a cell/],
  [{ source: { position: [0, 0, -1] }, substrate: 1.5 }, /in the substrate/],
  [{ source: { position: [0, 0, 1] }, polarizability: 'ldr' }, /ldr/],
  [{ cell: [1, 1, 2] }, /igt/],
])('%j is refused', async (options, message) => {
  await expect(dda({ ...(await lump()), ...options })).rejects.toThrow(message);
});
