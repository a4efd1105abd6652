import {
  dipoleSystem,
  type Field,
  forceFactor,
  gaussianBeam,
  hermiteGaussBeam,
  type Illumination,
  incidentField,
  laguerreGaussBeam,
  planeWave,
  pointSource,
  poyntingVector,
} from '../../lib/dipoles';
import { complex, entry, mul, sub } from '../../lib/math/complex';
import type { Random } from '../../lib/math/random';
import { combine, type Vector3 } from '../../lib/math/vector';
import {
  expectNear,
  forSeeds,
  randomCluster,
  randomComplex,
  randomVector,
  randomWave,
  times,
} from './clusters';

const SPEED_OF_LIGHT = 299792458;
const flat = ({ electric, magnetic }: Field) => [...electric, ...magnetic];
const largest = (values: number[]) => Math.max(...values.map(Math.abs));

function randomBeam(random: Random, more: object = {}): Illumination {
  const [n, m] = times(2, () => Math.floor(4 * random()));
  const options = { waist: 2 + 6 * random(), focus: randomVector(random), n, ...more };
  return random() < 0.5 ? hermiteGaussBeam({ m, ...options }) : laguerreGaussBeam({ m: m - 2, ...options });
}

const exactFields = (random: Random) => [
  randomWave(random).wave,
  pointSource({ position: [4, 4, 4], moment: times(6, () => randomComplex(random)) }),
  randomBeam(random),
  randomBeam(random, { aperture: 0.7 }),
];

test("all but paraxial fields obey Maxwell's equations", () =>
  forSeeds(async (random) => {
    for (const light of exactFields(random)) {
      const { electric, magnetic, gradient } = await incidentField(light, randomVector(random));
      for (const [part, other, sign] of [
        ['electric', magnetic, 1],
        ['magnetic', electric, -1],
      ] as const) {
        const slope = (axis: number, c: number) => entry(gradient[axis % 3][part], c % 3);
        const curl = times(3, (c) => sub(slope(c + 1, c + 2), slope(c + 2, c + 1)));
        const wanted = times(3, (c) => mul(complex(0, sign), entry(other, c)));
        expectNear(curl.flatMap(Object.values), wanted.flatMap(Object.values));
      }
    }
  }));

test('gradients are those of finite differences', () =>
  forSeeds(async (random) => {
    const step = 1e-4;
    for (const light of [...exactFields(random), randomBeam(random, { paraxial: true })]) {
      const [point, way] = times(2, () => randomVector(random));
      const [behind, ahead] = await Promise.all(
        [-step, step].map(async (by) => flat(await incidentField(light, combine(1, point, by, way)))),
      );
      const slopes = (await incidentField(light, point)).gradient.map(flat);
      const along = slopes[0].map(
        (_, i) => way[0] * slopes[0][i] + way[1] * slopes[1][i] + way[2] * slopes[2][i],
      );
      expectNear(
        ahead.map((value, i) => (value - behind[i]) / (2 * step)),
        along,
        1e-7 * (1 + largest(along)),
      );
    }
  }, 4));

test.each([0.5, 3, 40, 1e5])(
  'a Gaussian beam of waist %d has the known field at its focus',
  async (waist) => {
    for (const aperture of [1, 0.4]) {
      const { electric } = await incidentField(gaussianBeam({ waist, aperture }), [0, 0, 0]);
      expectNear(electric, [-Math.expm1(-((waist * aperture) ** 2) / 4), 0, 0, 0, 0, 0], 1e-13);
    }
  },
);

// A distant companion forces a much finer quadrature on the same point.
test.each([
  [0, 0, 3, [20, -30, 80]],
  [3, -4, 5, [100, 0, -200]],
  [12, 9, 30, [60, 20, 300]],
  [1, 1, 200, [150, 100, 3e4]],
] as const)('the quadrature of mode (%i, %i), waist %d, has converged at %j', async (n, m, waist, point) => {
  const beam = laguerreGaussBeam({ n, m, waist });
  const alone = [...(await incidentField(beam, point)).electric];
  const finer = await incidentField(beam, [point, combine(5, point, 8 * waist, [1, 0, 0])]);
  expectNear(finer.electric.subarray(0, 6), alone, 1e-10 * largest(alone));
});

test.each([hermiteGaussBeam, laguerreGaussBeam])(
  'a wide %p of high order meets its paraxial form',
  async (make) => {
    const mode = { n: 25, m: 14, waist: 3e4 };
    const point: Vector3 = [2e4, 5e4, 1e8];
    const [exact, paraxial] = await Promise.all(
      [false, true].map((flag) => incidentField(make({ ...mode, paraxial: flag }), point)),
    );
    const wanted = [...paraxial.electric.subarray(0, 2)];
    expectNear(exact.electric.subarray(0, 2), wanted, 1e-5 * largest(wanted));
  },
);

test("a beam's power is the Poynting flux through its focal plane", async () => {
  const beam = laguerreGaussBeam({ n: 1, m: -1, waist: 12, amplitude: '1+2i' });
  const step = 4;
  const plane = times(31 * 31, (i): Vector3 => [step * ((i % 31) - 15), step * (Math.floor(i / 31) - 15), 0]);
  const flux = poyntingVector(await incidentField(beam, plane)).reduce(
    (sum, value, i) => sum + (i % 3 === 2 ? value : 0),
    0,
  );
  expectNear(
    [(forceFactor(beam, { power: 1 }) * SPEED_OF_LIGHT * 2 * flux * step ** 2) / (8 * Math.PI)],
    [1],
    1e-9,
  );
});

test('forces in newtons do not depend on the amplitude', () =>
  forSeeds(async (random) => {
    const system = await dipoleSystem(randomCluster(random));
    const [one, other] = await Promise.all(
      [1, randomComplex(random, 5)].map(async (amplitude) => {
        const beam = laguerreGaussBeam({ m: 1, waist: 4, amplitude });
        return (await (await system.solve(beam)).force()).map(
          (f) => f * forceFactor(beam, { power: SPEED_OF_LIGHT }),
        );
      }),
    );
    expectNear(other, one, 1e-13);
  }, 3));

test('a plane wave presses on a dipole with medium·intensity·Cext/c', async () => {
  const host = { wavelength: 0.6, medium: 1.4 };
  const wave = planeWave({ polarization: [0, 3, 0] });
  const solution = await (
    await dipoleSystem({ positions: [0, 0, 0], electric: '0.1+0.2i', ...host })
  ).solve(wave);
  const newtons = (await solution.force())[2] * forceFactor(wave, { power: 7, ...host });
  expectNear(
    [(newtons * SPEED_OF_LIGHT) / (host.medium * 7)],
    [(await solution.crossSections()).cExt],
    1e-15,
  );
});
