import { mie, miePopulation, parseDistribution } from '../../lib';
import { complex } from '../../lib/math/complex';
import { seededRandom } from '../../lib/math/random';
import { mieCoefficients } from '../../lib/mie/coefficients';
import { seriesSums } from '../../lib/mie/series';
import { uniformSpheres } from '../../lib/mie/uniform';
import { expectNear, miss, sumOverLog } from './support';

const population = async (text: string, options: Omit<Parameters<typeof miePopulation>[0], 'distribution'>) =>
  (await miePopulation({ ...options, distribution: parseDistribution(text) }))[0];

test('the quick coefficients agree with the careful ones', () => {
  const random = seededRandom(3);
  const logarithmic = (from: number, to: number) => from * (to / from) ** random();
  for (let trial = 0; trial < 200; trial++) {
    const index = complex(logarithmic(0.05, 30), trial % 4 ? logarithmic(1e-9, 300) : 0);
    const x = trial % 25 ? logarithmic(trial % 3 ? 0.1 : 1e-8, 500) : Math.PI * (1 + trial / 25);
    const [quick, careful] = [uniformSpheres(index)(x), mieCoefficients([{ sizeParameter: x, index }])];
    const [got, want] = [quick, careful].map(seriesSums);
    expectNear(got.scattering, want.scattering, 1e-7);
    expectNear(got.backward, want.backward, 1e-5);
    expect(got.g).toBeCloseTo(want.g, 7);
    expect(Math.abs(quick.absorption - careful.absorption)).toBeLessThanOrEqual(1e-6 * careful.absorption);
  }
});

test.each(['lognormal:0.7,1.000001', 'gamma:0.7,1e-12', 'discrete:0.7@1'])(
  '%s equals one radius',
  async (text) => {
    const light = { index: '1.5+0.02i', medium: 1.2, angles: [0, 40, 180] };
    const one = mie({ ...light, radius: 0.7, wavelength: 0.5 });
    const many = await population(text, { ...light, wavelengths: [0.5] });
    for (const key of ['radius', 'cExt', 'cAbs', 'qSca', 'g', 'qBack'] as const)
      expectNear(many[key], one[key], 1e-5);
    for (const key of ['s11', 's12', 's33', 's34'] as const) expectNear(many[key]?.[1], one[key][1], 1e-5);
    expectNear(many.lidar?.ratio, (4 * Math.PI * one.qExt) / one.qBack, 1e-5);
  },
);

test('small spheres have the expansion and the reflectivity of Rayleigh', async () => {
  const factor = Math.abs((8 ** 2 - 1) / (8 ** 2 + 2)) ** 2;
  const options = { wavelengths: [1e7], index: 8, expansion: 3, legendre: true, radar: factor };
  const { expansion, legendre, radar } = await population('gamma:1mm,0.2,number=0.001', options);
  const close = (values: number[]) => values.map((value) => expect.closeTo(value, 3));
  expect(expansion).toEqual({
    alpha1: close([1, 0, 0.5, 0]),
    alpha2: close([0, 0, 3, 0]),
    alpha3: close([0, 0, 0, 0]),
    alpha4: close([0, 1.5, 0, 0]),
    beta1: close([0, 0, Math.sqrt(6) / 2, 0]),
    beta2: close([0, 0, 0, 0]),
  });
  expect(legendre).toMatchObject({ f12: close([-0.5, 0, 0.5, 0]), f33: close([0, 1.5, 0, 0]) });
  // 1000 drops in a m³, with ⟨D⁶⟩ = 0.4⁶·8!/2! mm⁶.
  expectNear(radar?.zh, 1000 * 0.4 ** 6 * 20160, 1e-3);
  expect(radar).toMatchObject({ zdr: 0, ldr: null, rhoHv: expect.closeTo(1, 12), kdp: 0 });
});

test('the expansion sums to the phase matrix', async () => {
  const options = { wavelengths: [0.5], index: '1.5+0.01i', angles: [70], expansion: 50, legendre: true };
  const { legendre, phaseMatrix, expansion, g } = await population('lognormal:0.3,1.4,max=1', options);
  const cosine = Math.cos((70 * Math.PI) / 180);
  const polynomials = [1, cosine];
  for (let l = 1; l < 50; l++)
    polynomials.push(((2 * l + 1) * cosine * polynomials[l] - l * polynomials[l - 1]) / (l + 1));
  for (const key of ['f11', 'f12', 'f22', 'f33', 'f34', 'f44'] as const)
    expectNear(
      legendre?.[key].reduce((sum, c, l) => sum + c * polynomials[l], 0),
      phaseMatrix?.[key][0],
      1e-8,
    );
  expectNear(expansion?.alpha1[1], 3 * g, 1e-10);
});

test('the reported error covers the true one, through ripples', async () => {
  const index = '1.6+0.002i';
  const [cExt, cAbs, back, number] = sumOverLog(0.3, 1.2, 3000, (radius) => {
    const one = mie({ radius, wavelength: 0.5, index });
    return [one.cExt, one.cAbs, (one.qBack * radius ** 2) / 4, 1].map((value) => value / radius);
  });
  let nodes = 0;
  for (const sizeTolerance of [1e-2, 1e-4]) {
    const got = await population('power:2,0.3,1.2', { wavelengths: [0.5], index, sizeTolerance });
    expect(got.distribution.error).toBeLessThanOrEqual(sizeTolerance);
    expect(got.distribution.nodes).toBeGreaterThan(nodes);
    nodes = got.distribution.nodes;
    // The midpoint rule itself is good to 1e-6.
    expect(miss(got.cExt, cExt / number)).toBeLessThan((got.error?.cExt ?? 0) + 1e-6);
    expect(miss(got.cAbs, cAbs / number)).toBeLessThan((got.error?.cAbs ?? 0) + 1e-6);
    expect(miss(got.lidar?.ratio, cExt / back)).toBeLessThan((got.error?.backscatter ?? 0) + 1e-6);
  }
});

test('open tails reach as far as r⁶ needs', async () => {
  const { cSca } = await population('lognormal:0.001,2', { wavelengths: [1000], index: 1.5 });
  const effective = 0.001 * Math.exp(3 * Math.log(2) ** 2);
  expectNear(cSca, mie({ radius: effective, wavelength: 1000, index: 1.5 }).cSca, 1e-4);
});

test('a cloud without loss warns of its backscatter and does not fail', async () => {
  const [cloud] = await miePopulation({
    distribution: parseDistribution('gamma:10,0.1'),
    wavelengths: [0.55, ...new Array(30).fill(1000)],
    index: 1.33,
  });
  expect(cloud.warnings).toContainEqual(expect.stringMatching(/backscatter may be off/));
  expect(cloud.bulk).toMatchObject({ albedo: 1, absorption: 0 });
  expect(cloud.error?.cExt).toBeLessThan(1e-3);
});

test('a coat of density 0 quotes results per mass of core', async () => {
  const coated = { wavelengths: [0.55], index: ['1.95+0.79i', 1.44], core: 0.5, density: [1.8, 0] };
  const { bulk, cAbs } = await population('discrete:0.2@5', coated);
  expectNear(bulk.massAbsorption, cAbs / (1.8 * (4 / 3) * Math.PI * 0.1 ** 3), 1e-12);
  await expect(population('discrete:0.2@5', { ...coated, density: 1.8 })).rejects.toThrow(
    /one density for each/,
  );
});

test('the work can be aborted, and reports rising progress', async () => {
  const options = { wavelengths: [0.5, 0.6], index: '1.5+0.1i' };
  await expect(population('gamma:1,0.1', { ...options, signal: AbortSignal.abort() })).rejects.toThrow(
    /aborted/,
  );
  const heard: number[] = [];
  await population('gamma:1,0.1', { ...options, onProgress: (fraction) => heard.push(fraction) });
  expect(heard).toEqual(heard.toSorted());
  expect(heard.at(-1)).toBe(1);
});
