import fc from 'fast-check';
import { InputError } from '../../lib/errors';
import { abs, add, type Complex, complex, div, mul, scale, sub, ZERO } from '../../lib/math/complex';
import {
  besselJ,
  hankelH1,
  harmonicAt,
  harmonicIndex,
  sphericalBesselJ,
  sphericalHankelH1,
  sphericalHarmonics,
} from '../../lib/math/special';
import { conformsTo } from '../conformance';

conformsTo('special-functions.json');

const real = (min: number, max: number) => fc.double({ min, max, noNaN: true });

test.each([
  ['cylindrical', besselJ, hankelH1, (z: Complex) => div(complex(0, 2 / Math.PI), z)],
  ['spherical', sphericalBesselJ, sphericalHankelH1, (z: Complex) => div(complex(0, 1), mul(z, z))],
])('the %s Wronskian holds from small to huge arguments', (_, j, h, wronskian) => {
  const property = fc.property(fc.nat(40), real(-2, 12), real(0, 50), fc.boolean(), (n, power, im, left) => {
    const z = complex((left ? -1 : 1) * 10 ** power, im);
    const got = sub(mul(j(n, z), h(n, z, 1)), mul(j(n, z, 1), h(n, z)));
    expect(abs(sub(got, wronskian(z)))).toBeLessThan(1e-12 * abs(wronskian(z)));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('j_0 is sin z / z far along the axis', () => {
  for (const z of [1234.5, -98765.4, 3e11])
    expect(sphericalBesselJ(0, z).re * z).toBeCloseTo(Math.sin(z), 14);
});

test('harmonics obey the addition theorem at complex angles', () => {
  const [l, theta, phi] = [7, '0.8+0.5i', '0.3-0.2i'];
  const all = sphericalHarmonics(l, theta, phi);
  let sum = ZERO;
  for (let m = -l; m <= l; m++) {
    sum = add(sum, scale(mul(all[harmonicIndex(l, m)], all[harmonicIndex(l, -m)]), (-1) ** m));
  }
  expect(abs(sub(sum, complex((2 * l + 1) / (4 * Math.PI))))).toBeLessThan(1e-11);
  expect(harmonicAt(harmonicIndex(l, -3))).toEqual({ l, m: -3 });
});

test('a value beyond the range of a double is an error, not NaN', () => {
  expect(() => hankelH1(0, 0)).toThrow(InputError);
  expect(() => hankelH1(500, 0.001)).toThrow(/range of a double/);
  expect(() => besselJ(0, '900i')).toThrow(/range of a double/);
  expect(() => sphericalBesselJ(-1, 1)).toThrow(/order/);
  expect(besselJ(500, 0.001)).toEqual({ re: 0, im: 0 });
});
