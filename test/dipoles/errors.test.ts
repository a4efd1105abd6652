import {
  customField,
  dipoleSystem,
  type DipoleSystemOptions,
  discretizeCube,
  discretizeSphere,
  gaussianBeam,
  greenTensor,
  incidentField,
  cellPolarizabilities,
  mieDipoles,
  planeWave,
  pointSource,
  staticPolarizability,
  type Vector3,
} from '../../lib/dipoles';
import { InputError } from '../../lib/errors';
import { div, ONE } from '../../lib/math/complex';
import { forSeeds, randomCluster, randomTensor, times } from './clusters';

const PAIR: Vector3[] = [
  [0, 0, 0],
  [0.3, 0, 1],
];
const build = (options: object) =>
  dipoleSystem({ positions: PAIR, electric: 0.1, ...options } as DipoleSystemOptions);
const lit = async (light = planeWave()) => (await build({})).solve(light);
const ZERO_FIELD = { electric: new Float64Array(12), magnetic: new Float64Array(12) };

test.each<[string, () => unknown, RegExp]>([
  [
    'coincident dipoles',
    () => build({ positions: [...PAIR, [0.1 + 0.2, 0, 1]] }),
    /Dipoles 1 and 2 .* same position/,
  ],
  ['no dipoles', () => build({ positions: [] }), /empty/],
  ['a point of two numbers', () => build({ positions: [[0, 1]] }), /positions\[0\] must be three/],
  ['a broken flat array', () => build({ positions: new Float64Array(4) }), /three numbers for each/],
  ['NaN', () => build({ positions: [[0, NaN, 1]] }), /positions\[0\]\[1\] must be a finite/],
  [
    'a diagonal as a list',
    () => build({ electric: [1, 2, 3] }),
    /3 polarizabilities for 2 dipoles.*three rows/,
  ],
  [
    'a ragged tensor',
    () =>
      build({
        electric: [
          [1, 0, 0],
          [0, 1],
          [0, 0, 1],
        ],
      }),
    /3×3/,
  ],
  [
    '[re, im] pairs',
    () =>
      build({
        electric: [
          [1, 0],
          [0, 1],
        ],
      }),
    /3×3/,
  ],
  ['a scalar 6×6', () => build({ electric: undefined, bianisotropic: 1 }), /6×6/],
  ['two models', () => build({ bianisotropic: [] }), /or else as bianisotropic/],
  ['a misspelt option', () => build({ wavelenght: 1 }), /no option 'wavelenght'/],
  [
    'a point on a dipole',
    async () => (await lit()).scatteredField([[1, 1, 1], PAIR[1]]),
    /Point 1 lies on dipole 1/,
  ],
  [
    'a source on a dipole',
    () => lit(pointSource({ position: PAIR[1], moment: 'x' })),
    /lies on dipole or field point 1/,
  ],
  [
    'a map across a dipole',
    async () => (await build({})).ldos([[1, 1, 1], PAIR[0]], 'x'),
    /Point 1 lies on dipole 0/,
  ],
  ['the Green tensor at its source', () => greenTensor(PAIR[1], PAIR[1]), /infinite/],
  ['a far field at the origin', async () => (await lit()).farField([0, 0, 0]), /no direction/],
  ['a zero moment', () => pointSource({ position: [0, 0, 0], moment: [0, 0, 0] }), /moment is zero/],
  ['a longitudinal wave', () => planeWave({ direction: [1, 0, 0] }), /right angles/],
  ['LDOS under a wave', async () => (await lit()).ldos(), /Solve for a pointSource/],
  [
    'cross sections of an emitter',
    async () => (await lit(pointSource({ position: [1, 1, 1], moment: 'z' }))).crossSections(),
    /Ask for ldos/,
  ],
  ['a force with no gradient', async () => (await lit(customField(() => ZERO_FIELD))).force(), /gradient/],
  [
    'a short custom field',
    async () => (await lit(customField(() => ZERO_FIELD))).totalField([1, 1, 1]),
    /each of 1 points/,
  ],
  ['a point far from a focus', () => incidentField(gaussianBeam({ waist: 2 }), [1e9, 0, 0]), /too far/],
  ['the Fröhlich pole', () => staticPolarizability({ radius: 1, permittivity: -2 }), /infinite/],
  ['the other sign convention', () => mieDipoles({ radius: 1, permittivity: '2-1i' }), /negative imaginary/],
  ['a huge grid', () => discretizeSphere({ radius: 1, cells: 1e5 }), /memory/],
  [
    'a huge matrix',
    () => build({ positions: new Float64Array(3e6) }),
    /1000000 dipoles needs about 144 TB.*latticeSolution/,
  ],
])('refuses %s', async (_, action, message) => {
  const attempt = (async () => action())();
  await expect(attempt).rejects.toBeInstanceOf(InputError);
  await expect(attempt).rejects.toThrow(message);
});

test.each([0.01, 0.7, 1.3, 25])('reports two dipoles %d apart that sustain each other', async (gap) => {
  const positions: Vector3[] = [
    [0, 0, 0],
    [0, 0, gap],
  ];
  const resonant = div(ONE, (await greenTensor(positions[0], positions[1])).value[2][2]);
  await expect(build({ positions, electric: resonant })).rejects.toMatchObject({ code: 'SINGULAR_SYSTEM' });
  const nearly = await build({
    positions,
    electric: { re: resonant.re * (1 + 1e-12), im: resonant.im * (1 + 1e-12) },
  });
  expect(nearly.warnings).toEqual([expect.stringContaining('nearly singular')]);
});

test('neither changes its inputs nor depends on them afterwards', () =>
  forSeeds(async (random) => {
    const cluster = randomCluster(random);
    const positions = Float64Array.from(cluster.positions.flat());
    const directions = Float64Array.of(0, 0, 5);
    const before = JSON.stringify([cluster, positions, directions]);
    const system = await dipoleSystem({ ...cluster, positions, wavelength: 2 });
    const solution = await system.solve(planeWave());
    const pattern = await solution.differentialCrossSection(directions);
    expect(JSON.stringify([cluster, positions, directions])).toBe(before);
    for (const array of [positions, solution.moments.electric, solution.positions]) array.fill(0);
    expect(await solution.differentialCrossSection(directions)).toEqual(pattern);
    expect(await (await system.solve(planeWave())).differentialCrossSection(directions)).toEqual(pattern);
  }, 3));

test('a grid takes a tensor permittivity', () =>
  forSeeds(async (random) => {
    const options = { permittivity: randomTensor(random, 3), allowGain: true, wavelength: 1e4 };
    const [cell] = cellPolarizabilities(discretizeCube({ edge: 1, cells: 1 }), options);
    const volume = staticPolarizability({ edge: 1, ...options });
    expect((cell[0][1].re * 4 * Math.PI) / ((2 * Math.PI) / 1e4) ** 3).toBeCloseTo(volume[0][1].re, 8);
  }, 1));

test('counts the published cells of a sphere', () => {
  const counts = times(5, (i) => discretizeSphere({ radius: 1, cells: 5 * (i + 1) }).count);
  expect(counts).toEqual([117, 720, 2295, 5040, 9549]);
});

test('an abort stops a factorisation, and no points give empty results', async () => {
  const controller = new AbortController();
  const pending = build({
    positions: discretizeCube({ edge: 9, cells: 9 }).positions,
    signal: controller.signal,
  });
  controller.abort();
  await expect(pending).rejects.toMatchObject({ code: 'ABORTED' });
  expect((await (await lit(gaussianBeam({ waist: 3 }))).totalField([])).electric).toHaveLength(0);
});
