import fc from 'fast-check';
import { InputError } from '../../lib/errors';
import { abs, complex, entry, sqrt, sub } from '../../lib/math/complex';
import { gaussLegendre } from '../../lib/math/quadrature';
import { degrees } from '../../lib/math/rotation';
import { mieCoefficients } from '../../lib/mie/coefficients';
import { mie, sizeParameter } from '../../lib/mie/mie';
import type { MieOptions } from '../../lib/mie/types';
import { conformsTo } from '../conformance';

conformsTo('mie.json');

const real = (min: number, max: number) => fc.double({ min, max, noNaN: true });

test('a host scales the wavelength and the index', () => {
  const inWater = mie({ radius: 0.4, wavelength: 0.5, medium: 1.33, index: complex(1.5 * 1.33, 0.133) });
  const relative = mie({ sizeParameter: sizeParameter(0.4, 0.5, 1.33), index: '1.5+0.1i' });
  expect(inWater.qExt).toBeCloseTo(relative.qExt, 12);
  expect(inWater.cSca).toBeCloseTo(relative.qSca * Math.PI * 0.16, 12);
});

test('S11 integrates to the scattering cross section and to g', () => {
  const { nodes, weights } = gaussLegendre(60);
  const angles = Array.from(nodes, (cosine) => degrees(Math.acos(cosine)));
  const { s11, qSca, g } = mie({ sizeParameter: 12, index: '1.6+0.02i', angles });
  const moment = (power: number) =>
    s11.reduce((sum, value, i) => sum + value * weights[i] * nodes[i] ** power, 0);
  expect((2 * moment(0)) / 144).toBeCloseTo(qSca, 11);
  expect(moment(1) / moment(0)).toBeCloseTo(g, 11);
});

test('splitting a sphere into equal layers changes nothing', () => {
  const property = fc.property(real(-5, 3), real(0.01, 1), real(0.1, 4), real(0, 3), (power, share, n, k) => {
    const [x, index] = [10 ** power, complex(n, k)];
    fc.pre(abs(sub(index, complex(1))) > 0.01);
    const whole = mie({ sizeParameter: x, index });
    const split = mie({ layers: [x * share, x].map((size) => ({ sizeParameter: size, index })) });
    expect(split.qExt / whole.qExt).toBeCloseTo(1, 9);
    expect(split.g).toBeCloseTo(whole.g, 9);
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});

test('a coated conductor is the limit of a coated metal', () => {
  const coated = (index: string) =>
    mie({
      layers: [
        { sizeParameter: 2, index },
        { sizeParameter: 3, index: '1.5+0.05i' },
      ],
    });
  expect(coated('pec').qExt).toBeCloseTo(coated('1e9+1e9i').qExt, 7);
  expect(coated('pec').qAbs).toBeCloseTo(coated('1e9+1e9i').qAbs, 7);
});

test('exchanging ε and μ exchanges a and b', () => {
  const sphere = (permeability: number) =>
    mieCoefficients(
      [{ sizeParameter: 1.7, index: sqrt(complex(6)), permeability: complex(permeability) }],
      400,
    );
  for (const n of [0, 1, 4, 399]) {
    expect(abs(sub(entry(sphere(2).a, n), entry(sphere(3).b, n)))).toBeLessThan(1e-14);
  }
});

test('the extremes of size and contrast keep their limits', () => {
  expect(mie({ sizeParameter: 3, index: 1 })).toMatchObject({ qExt: 0, qBack: 0, g: 0 });
  expect(mie({ sizeParameter: 1e-25, index: 2 }).qSca / 1e-100).toBeCloseTo(2 / 3, 12);
  expect(mie({ sizeParameter: 1e-25, index: 'pec' }).g).toBeCloseTo(-0.4, 12);
  // A large absorbing sphere reflects straight back as a flat surface does.
  expect(mie({ sizeParameter: 1e5, index: '1.5+0.1i' }).qBack).toBeCloseTo(0.26 / 6.26, 6);
});

test('a count of angles includes both ends, and gain must be asked for', () => {
  expect(mie({ sizeParameter: 1, index: 1.5, angles: 3 }).angles).toEqual([0, 90, 180]);
  expect(mie({ sizeParameter: 1, index: '1.5-1i', allowGain: true }).qExt).toBeCloseTo(-3.35, 2);
});

test.each<[object, RegExp]>([
  [{ sizeParameter: 1, index: '1.5-1i' }, /negative imaginary/],
  [{ index: 1.5 }, /size of the sphere/],
  [{ radius: 1, index: 1.5 }, /wavelength/],
  [{ sizeParameter: NaN, index: 1.5 }, /sizeParameter/],
  [{ sizeParameter: 1e9, index: 1.5 }, /same unit/],
  [{ sizeParameter: 1, index: 1.5, angles: 1 }, /count/],
  [{ sizeParameter: 1, index: 1.5, angles: [200] }, /0 to 180/],
  [{ sizeParameter: 1, index: '1.5/1.5/1.6' }, /isotropic/],
  [{ sizeParameter: 1, index: 1.5, angle: 3 }, /no option/],
  [{ layers: [2, 1].map((x) => ({ sizeParameter: x, index: 1.5 })) }, /centre outward/],
])('refuses %j', (options, message) => {
  expect(() => mie(options as MieOptions)).toThrow(InputError);
  expect(() => mie(options as MieOptions)).toThrow(message);
});
