import fc from 'fast-check';
import { type DipoleSystemOptions, type Field, planeWave, type Illumination } from '../../lib/dipoles';
import { add, type Complex, complex, conj, entry, mul, scale } from '../../lib/math/complex';
import { gaussLegendre } from '../../lib/math/quadrature';
import { normal, type Random, seededRandom } from '../../lib/math/random';
import { combine, cross, type Vector3 } from '../../lib/math/vector';

/** Runs `property` on a fixed sequence of random generators. */
export function forSeeds(property: (random: Random) => Promise<void>, numRuns = 8): Promise<void> {
  const run = (seed: number) => property(seededRandom(seed));
  return fc.assert(fc.asyncProperty(fc.noShrink(fc.nat()), run), { seed: 6, numRuns });
}

export const times = <T>(count: number, make: (i: number) => T): T[] =>
  Array.from({ length: count }, (_, i) => make(i));
export const randomComplex = (random: Random, size = 1): Complex =>
  complex(size * normal(random), size * normal(random));
export const randomVector = (random: Random): Vector3 => [normal(random), normal(random), normal(random)];
export const unit = (v: Vector3): Vector3 => combine(1 / Math.hypot(...v), v, 0, v);
export const randomTensor = (random: Random, size: number): Complex[][] =>
  times(size, () => times(size, () => randomComplex(random, 0.15)));

/** At least 0.8 apart, and within 2.5 of the origin. */
export function randomPositions(random: Random, count: number): Vector3[] {
  const positions: Vector3[] = [];
  while (positions.length < count) {
    const point = randomVector(random);
    const apart = positions.every((other) => Math.hypot(...combine(1, point, -1, other)) > 0.8);
    if (apart && Math.hypot(...point) < 2.5) positions.push(point);
  }
  return positions;
}

/** One to four dipoles of any of the three models. */
export function randomCluster(
  random: Random,
): Omit<DipoleSystemOptions, 'positions'> & { positions: Vector3[] } {
  const count = 1 + Math.floor(4 * random());
  const tensors = (size: number) => times(count, () => randomTensor(random, size));
  const models = [
    { electric: tensors(3) },
    { electric: tensors(3), magnetic: times(count, () => randomComplex(random, 0.3)) },
    { bianisotropic: tensors(6) },
  ];
  return { positions: randomPositions(random, count), ...models[Math.floor(3 * random())], threads: 1 };
}

export function randomWave(random: Random): {
  direction: Vector3;
  polarization: Complex[];
  wave: Illumination;
  strength: number;
} {
  const direction = unit(randomVector(random));
  const [re, im] = times(2, () => cross(direction, randomVector(random)));
  const polarization = times(3, (i) => complex(re[i], im[i]));
  return {
    direction,
    polarization,
    wave: planeWave({ direction, polarization }),
    strength: Math.hypot(...re, ...im) ** 2,
  };
}

/** Directions and solid angles that integrate spherical harmonics up to degree 2·rings − 1. */
export function sphereRule(rings: number): {
  directions: Vector3[];
  integrate(value: (i: number) => number): number;
} {
  const { nodes, weights } = gaussLegendre(rings);
  const directions = [...nodes].flatMap((z) =>
    times(2 * rings, (step): Vector3 => {
      const [sine, azimuth] = [Math.sqrt(1 - z * z), (Math.PI * step) / rings];
      return [sine * Math.cos(azimuth), sine * Math.sin(azimuth), z];
    }),
  );
  const solidAngle = (i: number) => (weights[Math.floor(i / (2 * rings))] * Math.PI) / rings;
  return {
    directions,
    integrate: (value) => directions.reduce((sum, _, i) => sum + solidAngle(i) * value(i), 0),
  };
}

/** The force and the torque about the origin on all that a sphere encloses, from Maxwell's stress tensor. */
export async function stressOn(
  fieldAt: (points: Vector3[]) => Promise<Field>,
  centre: Vector3,
  radius: number,
  wavenumber = 1,
): Promise<{ force: number[]; torque: number[] }> {
  const { directions, integrate } = sphereRule(24);
  const points = directions.map((n) => combine(1, centre, radius, n));
  const field = await fieldAt(points);
  const tractions = directions.map((n, i): Vector3 => {
    const parts = [field.electric, field.magnetic].map((values) => {
      const v = times(3, (c) => entry(values, 3 * i + c));
      const along = conj(v.map((component, c) => scale(component, n[c])).reduce(add));
      const energy = v.reduce((sum, { re, im }) => sum + re * re + im * im, 0);
      return times(3, (c) => mul(v[c], along).re - (energy * n[c]) / 2) as unknown as Vector3;
    });
    const area = (wavenumber * radius) ** 2 / (8 * Math.PI);
    return combine(area, parts[0], area, parts[1]);
  });
  return {
    force: times(3, (c) => integrate((i) => tractions[i][c])),
    torque: times(3, (c) => integrate((i) => cross(points[i], tractions[i])[c])),
  };
}

/** Asserts equal lengths and an absolute difference below `bound`; NaN fails. */
export function expectNear(got: ArrayLike<number>, want: ArrayLike<number>, bound = 1e-11): void {
  expect(got.length).toBe(want.length);
  expect(Math.max(...Array.from(got, (value, i) => Math.abs(value - want[i])))).toBeLessThan(bound);
}
