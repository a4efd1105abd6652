import fc from 'fast-check';
import { InputError, TooLargeError } from '../../lib/errors';
import { complex } from '../../lib/math/complex';
import { gaussLegendre } from '../../lib/math/quadrature';
import { mieCoefficients } from '../../lib/mie/coefficients';
import { mie } from '../../lib/mie/mie';
import { angleGrid } from '../../lib/mmf/angle-grid';
import { CUTOFFS, pairDistribution, pairTransform } from '../../lib/mmf/correlation';
import { gamma, upperGamma } from '../../lib/mmf/gamma';
import { meanField } from '../../lib/mmf/mean-field';
import { mmf } from '../../lib/mmf/mmf';
import type { MmfOptions } from '../../lib/mmf/types';
import reference from '../fixtures/mmf.json';

const gap = (value: number, expected: number): number => Math.abs(value / expected - 1);

const soot = {
  monomers: 256,
  monomerRadius: 0.02,
  fractalDimension: 1.8,
  prefactor: 1.3,
  wavelength: 0.55,
  index: '1.95+0.79i',
};

describe.each(reference.cases)('$id', ({ options, optool, tolerance, converged }) => {
  test('agrees with optool and with a converged implementation', async () => {
    const result = await mmf(options as MmfOptions);
    const values = { Cext: result.cExt, Csca: result.cSca, Cabs: result.cAbs, g: result.g };
    for (const name of ['Cext', 'Csca', 'Cabs', 'g'] as const) {
      const allowed = tolerance[name];
      if (allowed === null) {
        expect(values[name]).toBe(0);
      } else {
        expect(gap(values[name], optool[name])).toBeLessThan(allowed);
        expect(gap(values[name], converged[name])).toBeLessThan(1e-5);
      }
    }
    expect(gap(result.mft.cSca, converged.Csca_mft)).toBeLessThan(1e-5);
    expect(gap(result.geometricCrossSection, converged.G)).toBeLessThan(1e-9);
    expect(gap(result.phaseShift, optool.phase_shift)).toBeLessThan(1e-6);
    expect(result.warnings.some((text) => text.includes('phase shift'))).toBe(optool.phase_shift > 1);
  });
});

describe('the pair transform', () => {
  /** Along the real axis, with s = t^(1/(D − 1)) against the singularity. */
  function direct(dimension: number, cutoff: (typeof CUTOFFS)[number], q: number): [number, number] {
    const { rate, power } = pairDistribution(dimension, cutoff);
    const { nodes, weights } = gaussLegendre(12);
    const end = (45 / rate) ** ((dimension - 1) / power);
    const edges = Array.from({ length: 4001 }, (_, i) => end * (i / 4000) ** 3);
    const norm = (power * rate ** (dimension / power)) / (gamma(dimension / power) * (dimension - 1));
    const sum: [number, number] = [0, 0];
    edges.slice(1).forEach((edge, panel) => {
      const half = (edge - edges[panel]) / 2;
      nodes.forEach((node, i) => {
        const s = (edge - half + half * node) ** (1 / (dimension - 1));
        const size = norm * half * weights[i] * Math.exp(-rate * s ** power);
        sum[0] += size * Math.cos(q * s);
        sum[1] += size * Math.sin(q * s);
      });
    });
    return sum;
  }

  test.each(CUTOFFS)('equals a direct quadrature with the %s cut-off', (cutoff) => {
    for (const dimension of [1.2, 1.8, 2.5, 3]) {
      for (const q of [1e-7, 0.049, 0.051, 1, 6, 30]) {
        const { re, im } = pairTransform(pairDistribution(dimension, cutoff))(q);
        const [expectedRe, expectedIm] = direct(dimension, cutoff, q);
        expect(Math.abs(re - expectedRe)).toBeLessThan(1e-11);
        expect(Math.abs(im - expectedIm) / Math.min(1, q)).toBeLessThan(1e-11);
      }
    }
  });

  test('has the power-law tail of a fractal', () => {
    const [dimension, q] = [1.2, 1e9];
    const { im } = pairTransform(pairDistribution(dimension, 'fractal'))(q);
    const tail = (dimension / 2) * gamma(dimension - 1) * Math.sin(((dimension - 1) * Math.PI) / 2);
    expect(gap(im, tail * q ** (1 - dimension))).toBeLessThan(1e-9);
  });
});

test.each([
  [1.2, 200],
  [1.2, 1e5],
  [3, 20],
])('a far finer grid of angles changes nothing at Df = %d and kRg = %d', async (dimension, size) => {
  const monomer = mieCoefficients([{ sizeParameter: 1, index: complex(1.6, 0.4) }], 7);
  const pairs = pairDistribution(dimension, 'fractal');
  const monomers = Math.round(0.3 * size ** dimension);
  const usual = await meanField(monomer, monomers, angleGrid(pairs, size, 7), {});
  const fine = await meanField(monomer, monomers, angleGrid(pairs, size, 150), {});
  for (const name of ['cExt', 'cSca', 'g'] as const) expect(gap(usual[name], fine[name])).toBeLessThan(1e-9);
});

test('the gamma functions meet known values', () => {
  expect(gap(gamma(0.5), Math.sqrt(Math.PI))).toBeLessThan(1e-13);
  expect(gap(gamma(18), 355687428096000)).toBeLessThan(1e-13);
  expect(gap(upperGamma(0, 1), 0.21938393439552029)).toBeLessThan(1e-13);
  expect(gap(upperGamma(1, 30), Math.exp(-30))).toBeLessThan(1e-13);
  const x = 1e-6;
  expect(gap(upperGamma(0.5, x), -0.5 * upperGamma(-0.5, x) + Math.exp(-x) / Math.sqrt(x))).toBeLessThan(
    1e-10,
  );
});

test('one monomer is a Mie sphere', async () => {
  const light = { wavelength: 0.5, index: '1.6+0.5i' };
  const result = await mmf({ ...soot, ...light, monomers: 1, monomerRadius: 24 });
  const { cExt, cAbs, g } = mie({ radius: 24, ...light });
  expect(result).toMatchObject({ cExt, cAbs, g, warnings: [] });
});

test('a tiny aggregate scatters as N² monomers and absorbs as N', async () => {
  for (const index of ['1.5', '1.5+1e-12i', '3+2i']) {
    const light = { wavelength: 1e6, index };
    const [result, monomer] = [await mmf({ ...soot, ...light }), mie({ radius: 0.02, ...light })];
    expect(gap(result.cSca, 256 ** 2 * monomer.cSca)).toBeLessThan(1e-8);
    expect(Math.abs(result.cAbs - 256 * monomer.cAbs)).toBeLessThanOrEqual(1e-8 * result.cAbs);
  }
});

test('a host medium scales the wavelength and the index', async () => {
  const inWater = await mmf({ ...soot, medium: 1.25, index: '2+0.5i' });
  const scaled = await mmf({ ...soot, wavelength: 0.55 / 1.25, index: '1.6+0.4i' });
  for (const name of ['cExt', 'cAbs', 'g', 'phaseShift'] as const) {
    expect(gap(inWater[name], scaled[name])).toBeLessThan(1e-12);
  }
});

test('every aggregate gives finite, non-negative parts that add up', async () => {
  const between = (min: number, max: number): fc.Arbitrary<number> =>
    fc.integer({ min: 0, max: 1000 }).map((step) => min * (max / min) ** (step / 1000));
  const options = fc.record({
    monomers: between(2, 1e9).map(Math.round),
    monomerRadius: between(1e-5, 3),
    fractalDimension: between(1.001, 2.9999),
    prefactor: between(0.3, 3),
    cutoff: fc.constantFrom(...CUTOFFS),
    index: fc.constantFrom('1', '1.33', '1.7+0.03i', '0.1+3i', '30+30i'),
  });
  const property = fc.asyncProperty(options, async (aggregate) => {
    const result = await mmf({ ...aggregate, wavelength: 1 });
    for (const { cExt, cAbs, cSca, g } of [result, result.mft]) {
      expect(Math.min(cAbs, cSca)).toBeGreaterThanOrEqual(0);
      expect(Math.abs(cExt - cAbs - cSca)).toBeLessThanOrEqual(1e-12 * cExt);
      expect(Math.abs(g)).toBeLessThanOrEqual(1);
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 100 });
});

test.each([
  [{ fractalDimension: 1 }, /mean field is infinite/],
  [{ fractalDimension: 3.2 }, /at most 3/],
  [{ prefactor: undefined }, /or a shape/],
  [{ monomers: 0.5 }, /at least 1/],
  [{ radius: 1 }, /size once/],
  [{ cutoff: 'exponential' }, /fractal, gaussian/],
  [{ index: 'pec' }, /finite index/],
  [{ df: 2 }, /no option 'df'/],
])('refuses %j', async (change, message) => {
  const attempt = mmf({ ...soot, ...change } as MmfOptions);
  await expect(attempt).rejects.toThrow(InputError);
  await expect(attempt).rejects.toThrow(message);
});

test('refuses monomers that would take minutes', async () => {
  await expect(mmf({ ...soot, monomerRadius: 100 })).rejects.toThrow(TooLargeError);
});
