import { mie, mmf, mmfPopulation, parseDistribution } from '../../lib';
import { gaussLegendre } from '../../lib/math/quadrature';
import { expectNear } from './support';

const SOOT = { monomerRadius: 0.02, fractalDimension: 1.8, prefactor: 1.3, index: '1.95+0.79i' };
const population = async (text: string, options = {}) =>
  (
    await mmfPopulation({ ...SOOT, wavelengths: [0.55], distribution: parseDistribution(text), ...options })
  )[0];

test('the matrix of an aggregate integrates to its scattering and its g', async () => {
  const { nodes, weights } = gaussLegendre(80);
  const angles = Array.from(nodes, (cosine) => (Math.acos(cosine) * 180) / Math.PI);
  const {
    s11 = [],
    cSca,
    g,
    mft,
  } = await mmf({ ...SOOT, fractalDimension: 2.5, monomers: 2000.5, wavelength: 0.55, angles });
  const integral = (power: number) =>
    s11.reduce((sum, value, i) => sum + value * weights[i] * nodes[i] ** power, 0);
  expect(cSca).toBeLessThan(mft.cSca);
  expectNear((integral(0) * 0.55 ** 2) / (2 * Math.PI), cSca, 1e-7);
  expectNear(integral(1) / integral(0), g, 1e-7);
});

test('a faint aggregate scatters N² times a monomer straight ahead, with its polarisation', async () => {
  const light = { wavelength: 0.5, index: 1.0001, angles: [0, 90] };
  const [all, one] = [await mmf({ ...SOOT, ...light, monomers: 50 }), mie({ ...light, radius: 0.02 })];
  expectNear(all.s11?.[0], 2500 * one.s11[0], 1e-3);
  expectNear(all.s12?.[1], ((all.s11?.[1] ?? 0) * one.s12[1]) / one.s11[1], 1e-6);
});

test.each([1, 1 + 1e-9])('%d monomers are a sphere', async (monomers) => {
  const light = { wavelength: 0.55, index: SOOT.index, angles: [60] };
  const [got, want] = [await mmf({ ...SOOT, ...light, monomers }), mie({ ...light, radius: 0.02 })];
  expectNear(got.cExt, want.cExt, 1e-6);
  expectNear(got.s34?.[0], want.s34[0], 1e-5);
});

test('a very narrow distribution equals one aggregate', async () => {
  const one = await mmf({ ...SOOT, monomers: 125, wavelength: 0.55, angles: [30] });
  const many = await population('lognormal:0.1,1.00001', { angles: [30], expansion: 1 });
  for (const key of ['cExt', 'cAbs', 'g', 'monomers'] as const) expectNear(many[key], one[key], 1e-5);
  expectNear(many.s12?.[0], one.s12?.[0], 1e-5);
  expectNear(many.expansion?.alpha1[1], 3 * one.g, 1e-6);
});

test('sizes below one monomer are refused', async () => {
  await expect(population('lognormal:0.05,1.5')).rejects.toThrow(/min=0.02/);
  await expect(population('lognormal:0.1,1.4,min=0.01')).rejects.toThrow(/min=0.02/);
});

test('a warning says how much of the extinction it concerns', async () => {
  const { warnings } = await population('discrete:0.1@1000,2@1', { fractalDimension: 2.5 });
  expect(warnings).toEqual([expect.stringMatching(/give \d+% of the extinction. At 2 µm: The phase shift/)]);
});
