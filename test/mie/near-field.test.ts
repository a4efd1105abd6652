import { abs, add, type Complex, complex, mul, polar, scale, sub, toComplex } from '../../lib/math/complex';
import { entries } from '../../lib/math/interleaved';
import { combine, cross, type Vector3 } from '../../lib/math/vector';
import { mie } from '../../lib/mie/mie';
import { sphereField } from '../../lib/mie/near-field';

type Layer = readonly [size: number, index: string];

// Maxwell's equations in each layer, the conditions on each interface and the far field fix the solution.
const SPHERES: Record<string, readonly Layer[]> = {
  glass: [[3, '1.5']],
  'small gold': [[0.05, '0.4+2.5i']],
  'large and opaque': [[200, '2+4i']],
  gain: [[2, '1.4-0.02i']],
  nanoshell: [
    [0.5, '1.45'],
    [0.6, '0.2+4i'],
  ],
  'three layers': [
    [1, '2+1i'],
    [4, '1.1'],
    [9, '1.6+0.01i'],
  ],
  'coated conductor': [
    [1, 'pec'],
    [2, '1.5+0.1i'],
  ],
};

const sphereOf = (layers: readonly Layer[]) => ({
  layers: layers.map(([sizeParameter, index]) => ({ sizeParameter, index })),
  allowGain: true,
});

function sampler(layers: readonly Layer[]) {
  const field = sphereField(sphereOf(layers));
  return (point: Vector3) => {
    const { electric, magnetic } = field(Float64Array.from(point));
    return { e: entries(electric), h: entries(magnetic) };
  };
}

const NORMAL: Vector3 = [0.48, 0.64, -0.6];
const TANGENTS: Vector3[] = [[0.8, -0.6, 0], cross(NORMAL, [0.8, -0.6, 0])];
const onRay = (radius: number): Vector3 => combine(radius, NORMAL, 0, NORMAL);
const along = (vector: Complex[], unit: Vector3) => vector.map((part, i) => scale(part, unit[i])).reduce(add);

describe.each(Object.entries(SPHERES))('%s', (_, layers) => {
  const at = sampler(layers);
  const outer = layers[layers.length - 1][0];

  test('the field obeys Maxwell’s equations in each layer and outside', () => {
    for (const [size, index] of [...layers, [1.2 * outer, '1'] as const]) {
      if (index === 'pec') continue;
      const centre = onRay(size - Math.min(0.1 * size, 0.2));
      const step = 1e-5 * Math.min(size, 1);
      const slope = (key: 'e' | 'h', part: number, axis: number) => {
        const unit: Vector3 = [+(axis === 0), +(axis === 1), +(axis === 2)];
        const [after, before] = [step, -step].map((by) => at(combine(1, centre, by, unit))[key][part % 3]);
        return scale(sub(after, before), 0.5 / step);
      };
      const curl = (key: 'e' | 'h', i: number) =>
        sub(slope(key, i + 2, (i + 1) % 3), slope(key, i + 1, (i + 2) % 3));
      const m = toComplex('index', index);
      const { e, h } = at(centre);
      expect(Math.hypot(...e.map(abs))).toBeGreaterThan(0.01);
      for (const i of [0, 1, 2]) {
        expect(abs(sub(curl('e', i), mul(complex(0, 1), h[i])))).toBeLessThan(1e-6);
        expect(abs(add(curl('h', i), mul(complex(0, 1), mul(mul(m, m), e[i]))))).toBeLessThan(1e-6);
      }
    }
  });

  test('tangential fields are continuous', () => {
    for (const [size, index] of layers) {
      const [inside, outside] = [1 - 1e-13, 1].map((share) => at(onRay(share * size)));
      for (const key of index === 'pec' ? (['e'] as const) : (['e', 'h'] as const)) {
        for (const tangent of TANGENTS) {
          expect(abs(sub(along(inside[key], tangent), along(outside[key], tangent)))).toBeLessThan(1e-9);
        }
      }
    }
  });

  test('far away it is the wave and the amplitude S1', () => {
    const distance = 1e8;
    const [s1] = mie({ ...sphereOf(layers), angles: [90] }).s1;
    const scattered = sub(at([0, distance, 0]).e[0], complex(1));
    const expected = mul(s1, mul(complex(0, 1), polar(1 / distance, distance)));
    expect(abs(sub(scattered, expected)) / abs(expected)).toBeLessThan(1e-3);
  });
});

test('the centre of a small sphere has the electrostatic field', () => {
  const { e, h } = sampler([[1e-5, '2']])([0, 0, 0]);
  expect(abs(sub(e[0], complex(3 / (4 + 2))))).toBeLessThan(1e-9);
  expect(abs(sub(h[1], complex(1)))).toBeLessThan(1e-9);
});

test('lengths are in the unit of the wavelength, and a host scales them', () => {
  const inWater = sphereField({ radius: 0.2, wavelength: 0.5, medium: 1.25, index: 2.5 });
  const k = (2 * Math.PI * 1.25) / 0.5;
  const { e } = sampler([[0.2 * k, '2']])(onRay(0.1 * k));
  entries(inWater(Float64Array.from(onRay(0.1))).electric).forEach((part, i) =>
    expect(abs(sub(part, e[i]))).toBeLessThan(1e-12),
  );
});
