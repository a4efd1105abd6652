import { readFileSync } from 'node:fs';
import { periodicField } from '../../lib/dipoles/periodic/solution';
import { box, cylinder, sphere } from '../../lib/geometry/primitives';
import {
  abs,
  abs2,
  add,
  type Complex,
  complex,
  div,
  exp,
  I,
  mul,
  ONE,
  polar,
  scale,
  sqrt,
  sub,
  ZERO,
} from '../../lib/math/complex';
import { entries } from '../../lib/math/interleaved';
import { radians } from '../../lib/math/rotation';
import { besselJ, hankelH1 } from '../../lib/math/special';
import { scratchFolder } from '../scratch';
import { wavescatter } from '../wavescatter';
import { airy, type Options, solve, WAVES } from './helpers';

const path = scratchFolder();

const worst = (values: Float64Array, exact: readonly Complex[]): number =>
  Math.max(...entries(values).map((value, at) => abs(sub(value, exact[at]))));

const FILM = { index: complex(2.2, 0.1), thickness: 0.2, theta: 130 };

/** E and H of light of wavelength 1 that falls from the host on the film, in the xz plane. */
function filmField(substrate: Complex, wave: 'p' | 's', [x, , z]: readonly number[]): Complex[][] {
  const [k, along, half] = [2 * Math.PI, Math.sin(radians(FILM.theta)), FILM.thickness / 2];
  const media = [ONE, FILM.index, substrate];
  const across = media.map((m) => sqrt(sub(mul(m, m), complex(along ** 2))));
  const loads = across.map((w, at) => (wave === 's' ? w : div(w, mul(media[at], media[at]))));
  const { r, t } = airy(media, along, k * FILM.thickness, wave);
  const ratio = div(loads[2], loads[1]);
  const inFilm = [add(ONE, ratio), sub(ONE, ratio)].map((part) => scale(mul(t, part), 0.5));
  const [medium, face, amplitudes] =
    z >= half ? [0, half, [ONE, r]] : z >= -half ? [1, -half, inFilm] : [2, -half, [t, ZERO]];
  const [down, up] = amplitudes.map((amplitude, way) =>
    [
      polar(1, k * (along * x - across[0].re * half)),
      exp(mul(I, scale(across[medium], (2 * way - 1) * k * (z - face)))),
    ].reduce(mul, amplitude),
  );
  const [sum, slope] = [add(down, up), mul(loads[medium], sub(down, up))];
  const normal = scale(div(sum, wave === 's' ? ONE : mul(media[medium], media[medium])), along);
  const [alongY, inPlane] = [
    [ZERO, sum, ZERO],
    [slope, ZERO, normal],
  ];
  return wave === 's' ? [alongY, inPlane] : [inPlane.map((part) => scale(part, -1)), alongY];
}

test.each([[undefined], [complex(1.5)], [complex(0.3, 3)]])(
  "E and H across a film on %j are Fresnel's, up to its faces and on its joints",
  async (substrate) => {
    const period = 0.002;
    const result = await solve({
      ...{
        particle: box({ sides: [period, period, FILM.thickness] }),
        period: [period, period],
        index: FILM.index,
      },
      ...{
        wavelength: 1,
        substrate,
        incidence: [FILM.theta, 0],
        fields: true,
        resolution: 2.8,
        singleLattice: true,
      },
    });
    const heights = [0.4, 0.112, 0.1001, 0.1, 0.0999, 0.093, 0, -0.0999, -0.1001, -0.104, -0.3];
    const points = heights.flatMap((z) => [
      [0.123, -4.5, z],
      [period / 2, period / 2, z],
    ]);
    for (const polarization of WAVES) {
      const { electric, magnetic, warnings } = await periodicField(result, { points, polarization });
      const exact = points.map((point) => filmField(substrate ?? ONE, polarization, point));
      const [e, h] = [0, 1].map((field) => exact.flatMap((both) => both[field]));
      expect(worst(electric, e)).toBeLessThan(1e-3);
      // H has a kink at each face, which interpolation rounds off by kd·Δε·E/4.
      expect(worst(magnetic, h)).toBeLessThan(0.02);
      expect(warnings).toEqual([]);
    }
  },
);

test('E in and around a wire is that of the cylinder series, on both sides of its surface', async () => {
  const [m, k] = [complex(2, 0.1), 1];
  const result = await solve({
    ...{ particle: cylinder({ diameter: 2, height: 0.03125 }), orientation: [0, 90, 0], period: 0.03125 },
    ...{ wavelength: 2 * Math.PI, index: m, fields: true, resolution: 8.5, singleLattice: true },
  });
  // H lies along the wire, and E is its curl.
  const magnetic = (y: number, z: number): Complex => {
    const [rho, angle] = [Math.hypot(y, z), Math.atan2(y, z)];
    const terms = Array.from({ length: 14 }, (_, n) => {
      const inner = div(besselJ(n, scale(m, k), 1), mul(m, besselJ(n, scale(m, k))));
      const [regular, outgoing] = [besselJ, hankelH1].map((f) => sub(f(n, k, 1), mul(inner, f(n, k))));
      const outside = (at: number): Complex =>
        sub(besselJ(n, at), mul(div(regular, outgoing), hankelH1(n, at)));
      const radial =
        rho > 1
          ? outside(k * rho)
          : mul(outside(k), div(besselJ(n, scale(m, k * rho)), besselJ(n, scale(m, k))));
      return mul(radial, polar((n === 0 ? -1 : -2) * Math.cos(n * angle), (n * Math.PI) / 2));
    });
    return terms.reduce(add);
  };
  const points = [0.3, 0.95, 0.999, 1.001, 1.05, 1.2, 1.6].flatMap((rho) =>
    [0.2, 1, 1.57, 2.4, 4].map((angle) => [0.7 * angle, rho * Math.sin(angle), rho * Math.cos(angle)]),
  );
  const exact = points.flatMap(([, y, z]) => {
    const step = 1e-5;
    const factor = div(complex(0, 1 / (2 * step * k)), Math.hypot(y, z) < 1 ? mul(m, m) : ONE);
    const slopes = [
      sub(magnetic(y, z + step), magnetic(y, z - step)),
      sub(magnetic(y - step, z), magnetic(y + step, z)),
    ];
    return [ZERO, ...slopes.map((slope) => mul(factor, slope))];
  });
  const { electric } = await periodicField(result, { points, polarization: 's' });
  const errorAt = (at: number) => worst(electric.subarray(6 * at, 6 * at + 6), exact.slice(3 * at));
  // On the surface the fit has cells on one side only, and the field jumps fourfold.
  points.forEach(([, y, z], at) =>
    expect(errorAt(at)).toBeLessThan(Math.abs(Math.hypot(y, z) - 1) < 0.01 ? 0.05 : 0.015),
  );
});

const BALLS: Options = {
  ...{ particle: sphere({ radius: 0.1 }), wavelength: 0.7, index: 2, incidence: [160, 30], substrate: 1.5 },
  ...{ resolution: 8, singleLattice: true, fields: true },
};

test('images that lie between whole cells give the field of those that lie on them', async () => {
  const points = [0.05, 0.099, 0.101, 0.12, 0.125, 0.14, 0.149, 0.151, 0.45].map((x) => [x, 0.003, 0.01]);
  const fieldAt = async (period: number) =>
    (await periodicField(await solve({ ...BALLS, period: [period, 0.25] }), { points })).electric;
  expect(worst(await fieldAt(0.2501), entries(await fieldAt(0.25)))).toBeLessThan(0.03);
});

test('a gap that the cells cannot show is warned of', async () => {
  const result = await solve({
    ...BALLS,
    particle: box({ sides: [0.2, 0.2, 0.05] }),
    period: [0.3, 0.3],
    gap: 0.002,
  });
  const { electric, warnings } = await periodicField(result, { points: [[0, 0, -0.026]] });
  expect(warnings).toEqual([expect.stringMatching(/gap that is narrower than the cells/)]);
  expect(electric.every(Number.isFinite)).toBe(true);
});

describe('the command', () => {
  const words =
    `dda --shape box:10nm,10nm,200nm --period 10nm,10nm --index 2.2+0.1i --substrate 1.5 --wavelength 1
    --incidence 130,0 --resolution 4 --threads 1`.split(/\s+/);

  test('gives the field of s on a line, and the same again from a checkpoint', () => {
    const line = ['--field', 'line:0.3,0,-0.151/0.3,0,0.149/7', '--field-polarization', 'y', '--json'];
    const [first, second] = [0, 1].map(() => wavescatter(...words, ...line, '--checkpoint', path('kept')));
    expect([first.stderr, second.stdout]).toEqual(['', first.stdout]);
    const [{ material, intensity }] = JSON.parse(first.stdout).results[0].nearField;
    expect(material).toEqual([-1, -1, 1, 1, 1, 1, 0]);
    intensity.forEach((value: number, at: number) =>
      expect(value).toBeCloseTo(abs2(filmField(complex(1.5), 's', [0.3, 0, 0.05 * at - 0.151])[0][1]), 2),
    );
  });

  test('draws a map, and refuses forces', () => {
    expect(wavescatter(...words, '--field', 'xz:count=21', '--field-out', path('map.svg')).status).toBe(0);
    expect(readFileSync(path('map.svg'), 'utf8')).toContain('Near field');
    expect(wavescatter(...words, '--force').stderr).toMatch(/--force is not available/);
  });
});
