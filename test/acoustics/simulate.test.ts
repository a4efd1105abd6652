import * as acoustics from '../../lib/acoustics';
import { AbortError, InputError } from '../../lib/errors';
import { add, complex, scale } from '../../lib/math/complex';
import { randomScene, relativeError, round, unitMedium } from './scenes';

const { box, circle, customParticle, fieldMap, planeSource, pointSource, simulate, tMatrix } = acoustics;
const host = unitMedium(2);
const source = planeSource({ medium: host });
const base = { source, particles: [round([0, 0], 1, 'hard')], points: [[-4, 1]], omegas: [1] };

test.each([
  ['a large circle', 25, [round([0, 0], 1, 'hard')]],
  ['a slow circle', 3, [round([0, 0], 1, { density: 5, speed: 0.2 })]],
  ['a narrow gap', 0.05, [round([0, -1.02], 1, 'soft'), round([0, 0.52], 0.5, 'hard')]],
  [
    'a monopole that hides a slow tail',
    0.024,
    [round([0.9, -1.4], 0.84, 'soft'), round([-1.2, -1.7], 0.42, 'hard')],
  ],
  ['a random scene', 2, randomScene(2, 5)],
])('the order chosen for %s meets the tolerance', async (_, omegas, particles) => {
  const job = {
    source,
    particles,
    omegas,
    points: [
      [-6, 1],
      [0, 0],
      [1.05, 0.1],
    ],
  };
  const [chosen, exact] = [
    await simulate({ ...job, tolerance: 1e-5 }),
    await simulate({ ...job, order: 90 }),
  ];
  expect(chosen).toMatchObject({ converged: true, warnings: [] });
  expect(relativeError(chosen.field.column(0), exact.field.column(0))).toBeLessThan(1e-5);
});

test('an order that is too low, or cannot be raised, is flagged', async () => {
  const low = await simulate({ ...base, omegas: 10, order: 5 });
  const touching = [round([0, -1], 1, 'hard'), round([0, 1], 1, 'hard')];
  const stuck = await simulate({ ...base, particles: touching, points: [[0.01, 0]], maxUnknowns: 60 });
  expect([low.converged, stuck.converged]).toEqual([false, false]);
  expect([low.warnings[0], stuck.warnings[0]]).toEqual([
    expect.stringMatching(/order 5/),
    expect.stringMatching(/maxUnknowns/),
  ]);
});

test('a high order at a low frequency does not overflow', async () => {
  const job = { ...base, particles: randomScene(2, 1), points: [[9, 9]], omegas: 1e-6 };
  const [high, low] = [await simulate({ ...job, order: 150 }), await simulate({ ...job, order: 15 })];
  expect(relativeError(high.field.row(0), low.field.row(0))).toBeLessThan(1e-8);
});

test('the ramp of orders follows the frequencies, whatever their order in the list', async () => {
  expect((await simulate({ ...base, omegas: [3, 1, 2], minOrder: 2, order: 8 })).orders).toEqual([8, 2, 5]);
});

test('a custom particle acts as the one whose T-matrix it has, of whatever order', async () => {
  const particles = [
    acoustics.helmholtzResonator({ radius: 1, aperture: 0.1, orientation: 30 }),
    round([3, 0], 1, 'soft'),
  ];
  const custom = particles.map((original) =>
    customParticle({
      shape: original.shape,
      tMatrix: (options) => tMatrix(original, { ...options, order: 6 }),
    }),
  );
  const want = (await simulate({ ...base, particles, order: 6 })).field.row(0);
  expect(
    relativeError((await simulate({ ...base, particles: custom, order: 9 })).field.row(0), want),
  ).toBeLessThan(1e-12);
  await expect(simulate({ ...base, particles: custom, points: [[0, 0]] })).rejects.toThrow(/interior/);
});

test('congruent particles share a T-matrix', () => {
  const particles = [round([0, 0], 1, 'hard'), round([5, 0], 1, 'soft'), round([9, 0], 1, 'hard')];
  const [a, b, c] = acoustics.tMatrices(particles, { medium: host, omega: 1, order: 2 });
  expect([a === b, a === c]).toEqual([false, true]);
});

test('the scattered field is the total less the incident one, inside particles too', async () => {
  const job = {
    ...base,
    points: [
      [0.2, 0],
      [3, 0],
    ],
    order: 8,
  };
  const [total, scattered] = [await simulate(job), await simulate({ ...job, scatteredOnly: true })];
  const sums = job.points.map((point, i) => add(scattered.field.at(i, 0), source.field(point, 1)));
  expect(relativeError(sums, total.field.column(0))).toBeLessThan(1e-14);
  expect((await simulate({ ...job, particles: [], scatteredOnly: true })).field.at(0, 0)).toEqual(complex(0));
});

test('a map leaves out what is excluded and the source itself', async () => {
  const point = pointSource({ medium: host, position: [2, 2] });
  const region = box({ sides: [4, 4] });
  const map = await fieldMap({
    source: point,
    omegas: 1,
    region,
    exclude: circle({ radius: 1 }),
    resolution: 2,
  });
  expect(map.grid).toEqual({ columns: 3, rows: 3, inside: [0, 1, 2, 3, 5, 6, 7] });
  expect([map.field.at(1, 0), map.field.at(4, 0)]).toEqual([point.field([0, -2], 1), complex(0)]);
});

test.each([2, 3] as const)('every %iD source agrees with its own expansion', (dimension) => {
  const medium = acoustics.medium({ dimension, speed: '1.5-0.1i' });
  const [position, centre] = [
    [1, -2, 0.5],
    [-1, 0.3, 2],
  ].map((point) => point.slice(0, dimension));
  const sources = [
    planeSource({ medium, position, direction: centre }),
    pointSource({ medium, position, amplitude: (omega) => complex(0, omega) }),
    acoustics.regularSource({ medium, position, coefficients: [1, '2i', 3, 0, 5, 6, '1-1i', 8, 9] }),
  ];
  const sum = acoustics.scaleSource(acoustics.addSources(...sources), 2);
  const near = centre.map((x) => x + 0.2);
  const want = scale(sources.map((each) => each.field(near, 1.1)).reduce(add), 2);
  expect(relativeError([acoustics.expandSource(sum, centre, 14)(near, 1.1)], [want])).toBeLessThan(1e-11);
  expect(() => acoustics.checkSource(sum, centre, 1.1)).not.toThrow();
  const wrong = acoustics.customSource({ ...sum, field: sources[0].field });
  expect(() => acoustics.checkSource(wrong, centre, 1.1)).toThrow(/miss its field/);
});

test('a cut-off plane wave says that it is no solution', async () => {
  const beam = planeSource({ medium: host, causal: true, beamWidth: 2 });
  expect(
    [
      [-1, 0],
      [1, 1.5],
      [0, 0.5],
    ].map((point) => beam.field(point, 1).re),
  ).toEqual([0, 0, 1]);
  expect((await simulate({ ...base, source: beam })).warnings[0]).toMatch(/wave equation/);
});

test('a signal stops a long sweep', async () => {
  const controller = new AbortController();
  const omegas = Array.from({ length: 100_000 }, (_, i) => 1 + i / 1e5);
  const job = simulate({ ...base, omegas, signal: controller.signal, onProgress: () => controller.abort() });
  await expect(job).rejects.toThrow(AbortError);
});

test.each<[string, () => unknown, RegExp]>([
  [
    'overlap',
    () => simulate({ ...base, particles: [round([0, 0], 1, 'hard'), round([1.9, 0], 1, 'hard')] }),
    /0 and 1 overlap/,
  ],
  [
    'a sphere among circles',
    () => simulate({ ...base, particles: [round([0, 0, 0], 1, 'hard')] }),
    /mix dimensions/,
  ],
  ['a 3D point', () => simulate({ ...base, points: [[1, 2, 3]] }), /mix dimensions/],
  ['gain', () => round([0, 0], 1, { density: 1, speed: '1+0.1i' }), /negative imaginary/],
  ['a negative density', () => round([0, 0], 1, { density: -1, speed: 1 }), /density/],
  ['an infinite speed', () => round([0, 0], 1, { density: 1, speed: Infinity }), /'hard'/],
  ['a still host', () => acoustics.medium({ dimension: 2, density: 1, speed: 0 }), /speed/],
  [
    'a buried source',
    () => simulate({ ...base, source: pointSource({ medium: host }) }),
    /lies in particle 0/,
  ],
  ['too few frequencies', () => simulate({ ...base, omegas: [0, 1] }), /two more/],
  ['absurd units', () => simulate({ ...base, omegas: 1e9 }), /units/],
  [
    'a huge system',
    () =>
      simulate({
        ...base,
        order: 50,
        particles: Array.from({ length: 20_000 }, (_, i) => round([3 * i, 9], 1, 'hard')),
      }),
    /memory/,
  ],
  ['a misspelt option', () => simulate({ ...base, basisOrder: 3 } as typeof base), /no option/],
])('refuses %s', async (_, attempt, message) => {
  const failure = (async () => attempt())();
  await expect(failure).rejects.toThrow(InputError);
  await expect(failure).rejects.toThrow(message);
});
