import { latticeParticle } from '../../lib/geometry/lattice';
import { box, cylinder, sphere } from '../../lib/geometry/primitives';
import { abs, type Complex, complex, div, mul, ONE, polar, scale, sqrt, sub } from '../../lib/math/complex';
import { radians } from '../../lib/math/rotation';
import { besselJ, hankelH1 } from '../../lib/math/special';
import { expectNear, expectRowNear } from '../dda/helpers';
import { airy, balance, column, lump, type Options, solve, specular, WAVES } from './helpers';

const LUMPS: Options = {
  ...{ particle: lump, spacing: 0.03, wavelength: 0.5, index: '1.9+0.1i', tolerance: 1e-12 },
  ...{ period: [0.61, 0.43], rowShift: 0.13, incidence: [33, 70] },
};
const CHAIN: Options = { ...LUMPS, period: 0.61, rowShift: 0 };

describe.each(['fcd', 'cm', 'ldr', 'smooth'] as const)('%s', (polarizability) => {
  test.each([LUMPS, CHAIN])('conserves energy (%#)', async (options) => {
    const { cExt, cAbs, cSca, periodic } = await solve({ ...options, polarizability });
    expectNear(cAbs + cSca, cExt, 1e-10);
    if (options === LUMPS) for (const wave of WAVES) expectNear(balance(periodic[wave]), 1, 1e-11);
  });

  test.each([33, 70, 147])('conserves energy on a substrate, with light at %d°', async (theta) => {
    const options: Options = { ...LUMPS, polarizability, substrate: 1.7, gap: 0.004, incidence: [theta, 70] };
    const { cExt, cAbs, cSca, periodic } = await solve(options);
    expectNear(cAbs + cSca, cExt, 1e-10);
    for (const wave of WAVES) expectNear(balance(periodic[wave]), 1, 1e-11);
    expect(periodic.p.orders.some(({ reflected, transmitted }) => !reflected || !transmitted)).toBe(true);
  });

  test('a doubled cell with a doubled period is the same array', async () => {
    const { sites } = lump.lattice(1);
    const particle = latticeParticle({ sites: [...sites, ...sites.map((x, at) => (at % 3 ? x : x + 9))] });
    const one = await solve({ ...LUMPS, polarizability, period: [0.27, 0.43] });
    const two = await solve({ ...LUMPS, polarizability, particle, period: [0.54, 0.43] });
    for (const wave of WAVES)
      expectNear(two.periodic[wave].reflectance ?? NaN, one.periodic[wave].reflectance ?? NaN, 1e-9);
  });
});

test('a shift of a whole period more changes nothing, and specular reflection is reciprocal', async () => {
  const { periodic } = await solve(LUMPS);
  const shifted = await solve({ ...LUMPS, rowShift: 0.74 });
  const reversed = await solve({ ...LUMPS, incidence: [33, 250] });
  for (const wave of WAVES) {
    const reflected = [shifted, reversed].map((other) => specular(other.periodic[wave]).reflected[wave]);
    expectRowNear(reflected, new Array(2).fill(specular(periodic[wave]).reflected[wave]), 1e-10);
  }
});

test.each([33, 147])('a substrate equal to the host changes nothing, with light at %d°', async (theta) => {
  const free: Options = { ...LUMPS, medium: 1.2, incidence: [theta, 70] };
  const amplitudes = async (options: Options) =>
    (await solve(options)).periodic.p.orders
      .flatMap(({ reflected, transmitted }) => [reflected, transmitted])
      .flatMap((wave) => (wave ? [wave.p, wave.s, complex(wave.power)] : []));
  expectRowNear(await amplitudes({ ...free, substrate: 1.2 }), await amplitudes(free), 1e-10);
});

test('a perfect conductor acts as the mirror image of the array', async () => {
  const { sites, box: cells } = lump.lattice(1);
  const above = sites.map((z, at) => (at % 3 === 2 ? z + cells[2] : z));
  const below = sites.map((z, at) => (at % 3 === 2 ? cells[2] - 1 - z : z));
  const options: Options = { ...LUMPS, polarizability: 'rrc', incidence: [147, 70] };
  const pair = await solve({ ...options, particle: latticeParticle({ sites: [...above, ...below] }) });
  const { periodic } = await solve({ ...options, substrate: 'perfect' });
  const { reflected, transmitted } = specular(pair.periodic.s);
  expectNear(abs(specular(periodic.s).reflected.s), abs(sub(reflected.s, transmitted.s)), 1e-10);
  expectNear(balance(periodic.s), 1, 1e-11);
});

describe("Fresnel's film", () => {
  const index = complex(1.5, 0.02);
  const phase = (2 * Math.PI) / 5;
  const film = { particle: box({ sides: [0.05, 0.05, 0.2] }), period: [0.05, 0.05], wavelength: 1, index };

  test.each([
    ['fcd', 20, 4e-4],
    ['fcd', 80, 3e-5],
    ['cldr', 20, 8e-4],
    ['cldr', 80, 3e-4],
    ['smooth', 80, 6e-5],
  ] as const)('%s in %d layers has its complex r and t', async (polarizability, layers, tolerance) => {
    const spacing = 0.2 / layers;
    const cells = { particle: column(layers), spacing, period: [spacing, spacing], tolerance: 1e-9 };
    const { periodic } = await solve({ ...film, ...cells, polarizability, incidence: [40, 0] });
    const toMiddle = polar(1, -phase * Math.cos(radians(40)));
    for (const wave of WAVES) {
      const { r, t } = airy([ONE, index, ONE], Math.sin(radians(40)), phase, wave);
      const { reflected, transmitted } = specular(periodic[wave]);
      expectNear(abs(sub(reflected[wave], mul(r, toMiddle))), 0, tolerance, 1);
      expectNear(abs(sub(transmitted[wave], mul(t, toMiddle))), 0, tolerance, 1);
    }
  });

  test.each([
    [ONE, 140],
    [complex(2), 180],
    [complex(2), 125],
    [complex(2), 20],
    [complex(2), 40],
    [complex(0.3, 3), 130],
  ])('a box that touches its images is that film on %j, with light at %d°', async (substrate, theta) => {
    const { periodic, solve: record } = await solve({ ...film, substrate, incidence: [theta, 25] });
    const media = theta > 90 ? [ONE, index, substrate] : [substrate, index, ONE];
    for (const wave of WAVES) {
      const exact = airy(media, media[0].re * Math.sin(radians(theta)), phase, wave);
      const { reflectance = NaN, transmittance = NaN, substrateAbsorptance } = periodic[wave];
      expectNear(reflectance, exact.reflectance, 1e-4, 1);
      expectNear(substrateAbsorptance ?? transmittance, exact.transmittance, 1e-4, 1);
      expectNear(reflectance, exact.reflectance, periodic.error.reflectance ?? 0, 1);
    }
    expect(record.shortcuts).toContain('unpadded-fft');
  });
});

/** Extinction per length of a cylinder lit across its axis, with the electric field along it or across it. */
function cylinderSeries(k: number, radius: number, m: Complex, field: 'along' | 'across'): number {
  const x = k * radius;
  let sum = 0;
  for (let n = 0; n < 12; n++) {
    const inner = div(besselJ(n, scale(m, x), 1), besselJ(n, scale(m, x)));
    const ratio = field === 'along' ? mul(inner, m) : div(inner, m);
    const [regular, outgoing] = [besselJ, hankelH1].map((f) => sub(f(n, x, 1), mul(ratio, f(n, x))));
    sum += (n === 0 ? 1 : 2) * div(regular, outgoing).re;
  }
  return (4 / k) * sum;
}

test.each([
  ['smooth', complex(1.33, 0.01), undefined, 1e-3],
  ['smooth', complex(2.5, 0.2), undefined, 3e-3],
  ['fcd', complex(1.33, 0.01), 16, 2e-2],
] as const)(
  'a %s cylinder of index %j that touches its images is an endless one',
  async (polarizability, index, resolution, tolerance) => {
    const particle = cylinder({ diameter: 2, height: 0.25 });
    const options = { particle, orientation: [0, 90, 0], period: 0.25, wavelength: Math.PI, index } as const;
    const { periodic } = await solve({ ...options, polarizability, resolution });
    for (const [wave, field] of [
      ['p', 'along'],
      ['s', 'across'],
    ] as const) {
      const exact = cylinderSeries(2, 1, index, field);
      expectNear(periodic[wave].cExtPerLength ?? NaN, exact, tolerance);
      if (polarizability === 'smooth')
        expectNear(periodic[wave].cExtPerLength ?? NaN, exact, periodic.error.cExtPerLength ?? 0, 1);
    }
  },
);

/** The same for k = 1 at an angle from the axis, with E in the plane of the axis and across it. */
function obliqueSeries(x: number, m: Complex, angle: number): number[] {
  const [cos, xi, square] = [Math.cos(angle), x * Math.sin(angle), mul(m, m)];
  const eta = scale(sqrt(sub(square, complex(cos ** 2))), x);
  const sums = [0, 0];
  for (let n = 0; n < 12; n++) {
    const mixed = (weight: Complex, f: typeof besselJ): Complex =>
      scale(
        sub(
          scale(mul(weight, mul(besselJ(n, eta, 1), f(n, xi))), xi),
          mul(eta, mul(besselJ(n, eta), f(n, xi, 1))),
        ),
        xi,
      );
    const coupling = (f: typeof besselJ): Complex =>
      [besselJ(n, eta), f(n, xi), sub(div(complex(xi ** 2), mul(eta, eta)), ONE)].reduce(
        mul,
        scale(eta, n * cos),
      );
    const [a, b, v, w] = [
      mixed(ONE, besselJ),
      mixed(square, besselJ),
      mixed(square, hankelH1),
      mixed(ONE, hankelH1),
    ];
    const [c, d] = [coupling(besselJ), coupling(hankelH1)];
    const [cd, dd] = [mul(c, d), mul(d, d)];
    [mul(w, b), mul(a, v)].forEach((term, at) => {
      sums[at] += (n === 0 ? 1 : 2) * div(sub(term, cd), sub(mul(w, v), dd)).re;
    });
  }
  return sums.map((sum) => 4 * sum);
}

test.each([
  ['fcd', 2e-3],
  ['cldr', 5e-3],
] as const)(
  'a disc of %s cells, lit at 60° from its axis, is an endless cylinder',
  async (polarizability, tolerance) => {
    const sites = Array.from({ length: 32 * 32 }, (_, at) => [0, at % 32, at >> 5]).filter(
      ([, y, z]) => Math.hypot(y - 15.5, z - 15.5) < 16,
    );
    const spacing = 2 / Math.sqrt(sites.length / Math.PI);
    const index = complex(1.33, 0.01);
    const { periodic } = await solve({
      ...{
        particle: latticeParticle({ sites: sites.flat() }),
        spacing,
        period: spacing,
        index,
        polarizability,
      },
      ...{ wavelength: 2 * Math.PI, incidence: [30, 0] },
    });
    const exact = obliqueSeries(2, index, radians(60));
    WAVES.forEach((wave, at) => expectNear(periodic[wave].cExtPerLength ?? NaN, exact[at], tolerance));
  },
);

test('a hexagonal layer of touching spheres treats both polarisations alike, within its error', async () => {
  const options = { particle: sphere({ radius: 0.1 }), wavelength: 0.6, index: 1.6 };
  const { periodic } = await solve({ ...options, period: [0.2, 0.173205], rowShift: 0.1 });
  expectNear(
    periodic.p.reflectance ?? NaN,
    periodic.s.reflectance ?? NaN,
    periodic.error.reflectance ?? 0,
    1,
  );
  expect(periodic.error.reflectance).toBeLessThan(3e-3);
});

test.each([1, 2])(
  'smooth images that begin to act as point dipoles make no jump, with %d periods',
  async (count) => {
    const options = { particle: sphere({ radius: 0.1 }), wavelength: 0.6, index: '2+0.05i', resolution: 13 };
    const extinction = async (period: number) =>
      (await solve({ ...options, period: new Array(count).fill(period), incidence: [20, 0] })).cExt;
    // Below, the images are summed over the orders of the smooth tensor; above, by Ewald's split.
    expectNear(await extinction(0.4 - 1e-7), await extinction(0.4 + 1e-7), 3e-4);
  },
);

// Reflectance and the transmitted orders −1 and 0, from a Fourier modal solver with 161 orders (401 for the metal).
test.each([
  [2, 0.15, { p: [0.039455, 0.12708, 0.833466], s: [0.093507, 0.11841, 0.788082] }, 1e-4],
  ['0.2+3.3i', 0.05, { p: [0.55885, 0.18239, 0.15857], s: [0.41546, 0.13705, 0.40501] }, 1e-3],
])(
  'a grating of index %s on glass has the orders of a modal solver',
  async (index, height, exact, tolerance) => {
    const { periodic, solve: record } = await solve({
      ...{ particle: box({ sides: [0.25, 0.025, height] }), period: [0.5, 0.025] },
      ...{ index, substrate: 1.5, wavelength: 0.633, incidence: [155, 0] },
    });
    for (const wave of WAVES) {
      const { reflectance, orders } = periodic[wave];
      const powers = [reflectance, ...orders.map(({ transmitted }) => transmitted?.power)];
      exact[wave].forEach((power, at) => expectNear(powers[at] ?? NaN, power, tolerance, 1));
    }
    expect(record).toMatchObject({ method: 'bicgstab', fallbacks: [] });
  },
);

test.each([0.4, 0.6])(
  'an order that grazes the host or the substrate at %d is warned of',
  async (wavelength) => {
    const options: Options = {
      ...LUMPS,
      period: [0.4, 0.21],
      rowShift: 0,
      incidence: [180, 0],
      tolerance: 1e-8,
    };
    const { warnings, periodic } = await solve({ ...options, substrate: 1.5, wavelength });
    expect(warnings.join()).toMatch(/Wood anomaly.*\(-1, 0\), \(1, 0\)/);
    expectNear(balance(periodic.s), 1, 1e-5);
  },
);

test('on a Wood anomaly an array has the limit of its spectrum, and a chain a finite result', async () => {
  const options: Options = { ...LUMPS, period: [0.5, 0.37], rowShift: 0, incidence: [0, 0], tolerance: 1e-9 };
  const [on, near, nearer] = await Promise.all(
    [0, 4e-10, 1e-10].map((off) => solve({ ...options, wavelength: 0.5 + off })),
  );
  // The cusp is a square root, so its last step is as large as the one before.
  expectNear(on.cExt, 2 * nearer.cExt - near.cExt, 2e-4);
  const chain = await solve({ ...options, period: 0.5 });
  for (const { warnings, cExt, cAbs, cSca } of [on, chain]) {
    expect(warnings.join()).toMatch(/Wood anomaly/);
    expectNear(cAbs + cSca, cExt, 1e-6);
  }
});

test('a film that is a hair thicker than whole cells still lies on its substrate', async () => {
  const [thickness, index, substrate] = [0.200004, complex(1.5, 0.02), complex(3)];
  const particle = box({ sides: [0.01, 0.01, thickness] });
  const { periodic } = await solve({
    particle,
    period: [0.01, 0.01],
    wavelength: 1,
    index,
    substrate,
    resolution: 3,
    singleLattice: true,
  });
  expectNear(
    periodic.s.reflectance ?? NaN,
    airy([ONE, index, substrate], 0, 2 * Math.PI * thickness, 's').reflectance,
    3e-4,
    1,
  );
});
