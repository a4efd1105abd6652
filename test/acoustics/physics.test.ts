import fc from 'fast-check';
import {
  basisCoefficients,
  basisFunctions,
  boundaryData,
  helmholtzResonator,
  medium,
  planeSource,
  pointSource,
  simulate,
  translationMatrix,
} from '../../lib/acoustics';
import { abs, abs2, add, complex, conj, mul, scale, ZERO } from '../../lib/math/complex';
import { besselJ, gaunt, hankelH1, harmonicAt, harmonicIndex } from '../../lib/math/special';
import { randomScene, relativeError, round, unitMedium } from './scenes';

const forRandomScenes = (check: (seed: number, omega: number) => Promise<void>) =>
  fc.assert(
    fc.asyncProperty(fc.nat(), fc.integer({ min: 10, max: 200 }), (seed, rate) => check(seed, rate / 100)),
    { seed: 7, numRuns: 4 },
  );

describe.each([2, 3] as const)('in %iD', (dimension) => {
  const host = unitMedium(dimension);
  const direction = [1, -2, 0.5].slice(0, dimension);

  test('field and flux are continuous across every interface', () =>
    forRandomScenes(async (seed, omegas) => {
      const particles = randomScene(dimension, seed, 0.05);
      const scene = {
        source: planeSource({ medium: host, direction }),
        particles,
        omegas,
        order: dimension === 2 ? 24 : 12,
      };
      const bound = dimension === 2 ? 1e-9 : 1e-6;
      for (const particle of particles) {
        if (particle.kind !== 'round') throw new Error('expected round particles');
        for (const [layer, { medium: substance }] of particle.layers.entries()) {
          const { inside, outside } = await boundaryData({ ...scene, particle, layer, count: 3 });
          if (typeof substance === 'string') {
            const vanishing = substance === 'hard' ? outside.flux : outside.field;
            expect(Math.max(...vanishing.column(0).map(abs))).toBeLessThan(bound);
          } else {
            expect(relativeError(inside.field.column(0), outside.field.column(0))).toBeLessThan(bound);
            expect(relativeError(inside.flux.column(0), outside.flux.column(0))).toBeLessThan(bound);
          }
        }
      }
    }));

  test('lossless particles scatter all that they take from the incident wave', () =>
    forRandomScenes(async (seed, omega) => {
      const [source, particles, order] = [
        planeSource({ medium: host, direction }),
        randomScene(dimension, seed),
        4,
      ];
      const { scattered } = await basisCoefficients({ source, particles, omega, order });
      let [taken, radiated] = [0, 0];
      particles.forEach(({ shape }, j) => {
        const f = scattered.column(j);
        source.coefficients(order, shape.origin, omega).forEach((g, n) => (taken -= mul(conj(g), f[n]).re));
        particles.forEach((other, l) => {
          const d = shape.origin.map((x, axis) => x - other.shape.origin[axis]);
          translationMatrix('regular', { medium: host, omega, order }, d)
            .toArray()
            .forEach((row, p) =>
              row.forEach((v, n) => (radiated += mul(conj(f[n]), mul(v, scattered.at(p, l))).re)),
            );
        });
      });
      expect(radiated / taken).toBeCloseTo(1, 10);
    }));

  test('source and receiver may change places', () =>
    forRandomScenes(async (seed, omegas) => {
      const lossy = medium({ dimension, density: 2, speed: '1.2-0.02i' });
      const [a, b] = [
        [-7, 1, 2],
        [3, 8, -1],
      ].map((point) => point.slice(0, dimension));
      const particles = randomScene(dimension, seed, 0.1);
      const heard = async (position: number[], point: number[]) =>
        (
          await simulate({
            source: pointSource({ medium: lossy, position }),
            particles,
            omegas,
            points: [point],
            order: 4,
            scatteredOnly: true,
          })
        ).field.row(0);
      expect(relativeError(await heard(a, b), await heard(b, a))).toBeLessThan(1e-11);
    }));

  test('a particle of the host medium changes nothing, even with a node on its surface', async () => {
    const source = planeSource({ medium: host, direction });
    const origin = direction.map(() => 0);
    const points = [origin, origin.with(0, 0.4), origin.with(1, 3)];
    const omegas = [dimension === 2 ? 2.404825557695773 : Math.PI];
    const { field } = await simulate({
      source,
      particles: [round(origin, 1, host)],
      points,
      omegas,
      tolerance: 1e-11,
    });
    expect(
      relativeError(
        field.column(0),
        points.map((point) => source.field(point, omegas[0])),
      ),
    ).toBeLessThan(1e-10);
  });
});

test.each([
  [3, 7],
  [7, 3],
])('3D translations of orders %i and %i are the Gaunt sums', (order, columnOrder) => {
  const options = { medium: medium({ dimension: 3, speed: '1-0.1i' }), omega: 1.3, order, columnOrder };
  const d = [1, -2, 0.7];
  const waves = basisFunctions('outgoing', { ...options, order: 10 }, d);
  translationMatrix('outgoing', options, d)
    .toArray()
    .forEach((row, i) => {
      const sums = row.map((_, j) => {
        const [a, b] = [harmonicAt(i), harmonicAt(j)];
        let sum = ZERO;
        for (let q = Math.abs(a.m - b.m); q <= a.l + b.l; q++) {
          sum = add(sum, scale(waves[harmonicIndex(q, a.m - b.m)], gaunt(a.l, a.m, b.l, b.m, q, a.m - b.m)));
        }
        return sum;
      });
      expect(relativeError(row, sums)).toBeLessThan(1e-13);
    });
});

test('the tabulated 2D waves are the Hankel functions', () => {
  for (let r = 0.3; r < 400; r *= 1.013) {
    const waves = basisFunctions('outgoing', { medium: unitMedium(2), omega: 1, order: 1 }, [r, 0]);
    expect(relativeError(waves.slice(1), [hankelH1(0, r), hankelH1(1, r)])).toBeLessThan(1e-14);
  }
});

test('a resonator conserves energy, and its cavity rings with the flux through its gap', async () => {
  const particle = helmholtzResonator({ radius: 1, aperture: 0.05, orientation: 40 });
  const scene = { source: planeSource({ medium: unitMedium(2) }), particles: [particle], order: 20 };
  const { scattered, exciting } = await basisCoefficients({ ...scene, omega: 0.4 });
  const balance = scattered
    .column(0)
    .reduce((sum, f, n) => sum + abs2(f) + mul(conj(exciting.at(n, 0)), f).re, 0);
  expect(Math.abs(balance)).toBeLessThan(1e-8);

  const { inside, outside } = await boundaryData({ ...scene, particle, omegas: 0.4, count: 41 });
  expect(relativeError(inside.flux.column(0), outside.flux.column(0))).toBeLessThan(1e-10);
  // The mean flux over the ring drives the uniform mode, J_0(kr).
  const mean = scale(outside.flux.column(0).reduce(add), 1 / 41);
  const { field } = await simulate({ ...scene, omegas: 0.4, points: [[0, 0]] });
  expect(relativeError([mul(field.at(0, 0), complex(0.4 * besselJ(0, 0.4, 1).re))], [mean])).toBeLessThan(
    1e-10,
  );
  expect(abs(field.at(0, 0))).toBeGreaterThan(2);
});
