import {
  customField,
  dipoleSystem,
  gaussianBeam,
  incidentField,
  mieDipoles,
  planeWave,
  pointSource,
  poyntingVector,
  radiativePolarizability,
  superpose,
} from '../../lib/dipoles';
import { abs2, add, type Complex, complex, conj, entry, mul, neg } from '../../lib/math/complex';
import type { Random } from '../../lib/math/random';
import { combine, dot, type Vector3 } from '../../lib/math/vector';
import {
  expectNear,
  forSeeds,
  randomCluster,
  randomComplex,
  randomPositions,
  randomTensor,
  randomVector,
  randomWave,
  sphereRule,
  stressOn,
  times,
  unit,
} from './clusters';

const { directions, integrate } = sphereRule(16);
const outside = (random: Random): Vector3 => combine(3.2, unit(randomVector(random)), 0, [0, 0, 0]);
const randomMoment = (random: Random) => times(6, () => randomComplex(random));
const flat = ({ electric, magnetic }: { electric: Float64Array; magnetic: Float64Array }) => [
  ...electric,
  ...magnetic,
];

test('extinction is absorption plus scattering, and follows from the forward amplitude', () =>
  forSeeds(async (random) => {
    const { wave, direction, polarization, strength } = randomWave(random);
    const solution = await (await dipoleSystem(randomCluster(random))).solve(wave);
    const { cExt, cAbs, cSca } = await solution.crossSections();
    const forward = await solution.farAmplitude(direction);
    const overlap = polarization.map((e, c) => mul(conj(e), entry(forward, c))).reduce(add);
    const pattern = await solution.differentialCrossSection(directions);
    expectNear(
      [cAbs + cSca, (4 * Math.PI * overlap.im) / strength, integrate((i) => pattern[i])],
      [cExt, cExt, cSca],
    );
  }));

test('absorption is the Poynting flux into a sphere around the dipoles', () =>
  forSeeds(async (random) => {
    const { wave, strength } = randomWave(random);
    const solution = await (await dipoleSystem(randomCluster(random))).solve(wave);
    const rule = sphereRule(28);
    const flux = poyntingVector(await solution.totalField(rule.directions.map((n) => combine(8, n, 0, n))));
    const outflow =
      64 * rule.integrate((i) => dot(rule.directions[i], [flux[3 * i], flux[3 * i + 1], flux[3 * i + 2]]));
    expectNear([(-2 * outflow) / strength], [(await solution.crossSections()).cAbs], 1e-10);
  }, 4));

test('a Hermitian static polarizability with radiation reaction absorbs nothing', () =>
  forSeeds(async (random) => {
    const lossless = () => {
      const half = randomTensor(random, 3);
      const hermitian = half.map((row, r) =>
        row.map((value, c) => mul(complex(20), add(value, conj(half[c][r])))),
      );
      return radiativePolarizability(hermitian, {});
    };
    const system = await dipoleSystem({
      positions: randomPositions(random, 3),
      electric: times(3, lossless),
      magnetic: lossless(),
    });
    const source = pointSource({ position: outside(random), moment: randomMoment(random) });
    const [lit, excited] = await system.solveEach([randomWave(random).wave, source]);
    const { cAbs, cSca } = await lit.crossSections();
    expect(cSca).toBeGreaterThan(0.01);
    expectNear([cAbs, (await excited.ldos()).nonRadiative], [0, 0], 1e-13);
  }));

test('the density of states is radiative plus non-radiative, and the pattern integrates to the first', () =>
  forSeeds(async (random) => {
    const system = await dipoleSystem(randomCluster(random));
    const [position, moment] = [outside(random), randomMoment(random)];
    const solution = await system.solve(pointSource({ position, moment, amplitude: randomComplex(random) }));
    const { total, radiative, nonRadiative } = await solution.ldos();
    const pattern = await solution.emissionPattern(directions);
    const [direct] = await system.ldos(position, moment);
    expectNear([radiative + nonRadiative, direct, integrate((i) => pattern[i])], [total, total, radiative]);
  }));

test('the averaged density of states is the mean over three axes', () =>
  forSeeds(async (random) => {
    const system = await dipoleSystem(randomCluster(random));
    const position = outside(random);
    const mean = async (axes: readonly ('x' | 'y' | 'z' | 'mx' | 'my' | 'mz')[]) => {
      const solutions = await system.solveEach(axes.map((moment) => pointSource({ position, moment })));
      return (await Promise.all(solutions.map((solution) => solution.ldos()))).reduce(
        (sum, { total }) => sum + total / 3,
        0,
      );
    };
    expectNear(flat(await system.averagedLdos(position)), [
      await mean(['x', 'y', 'z']),
      await mean(['mx', 'my', 'mz']),
    ]);
  }, 4));

test('a map longer than one batch agrees with its single points', async () => {
  const positions = times(90, (i): Vector3 => [i % 10, Math.floor(i / 10), 0]);
  const system = await dipoleSystem({ positions, electric: '0.1+0.05i', magnetic: '0.05+0.02i', threads: 1 });
  const points = times(1000, (i): Vector3 => [i / 100, 1, 0.7]);
  const map = await system.ldos(points, 'x');
  expectNear([map[0], map[999]], await system.ldos([points[0], points[999]], 'x'));
});

test('dipoles that do not respond leave the source alone', async () => {
  const system = await dipoleSystem({ positions: [1, 2, 3], electric: 0 });
  const solution = await system.solve(pointSource({ position: [0, 0, 0], moment: 'z' }));
  expectNear(Object.values(await solution.ldos()), [1, 1, 0], 1e-15);
  expectNear(
    await solution.emissionPattern([
      [1, 0, 0],
      [0, 0, 1],
    ]),
    [3 / (8 * Math.PI), 0],
    1e-15,
  );
});

test('one pair of Mie dipoles scatters as the first terms of the series', () =>
  forSeeds(async (random) => {
    const host = { wavelength: 0.5 + random(), medium: 1 + random() };
    const { electric, magnetic, a, b } = mieDipoles({ radius: 0.1, index: complex(3, random()), ...host });
    const system = await dipoleSystem({ positions: randomVector(random), electric, magnetic, ...host });
    const { cSca } = await (await system.solve(randomWave(random).wave)).crossSections();
    const k = (2 * Math.PI * host.medium) / host.wavelength;
    expectNear([cSca], [((6 * Math.PI) / k ** 2) * (abs2(a[0]) + abs2(b[0]))], 1e-14);
  }));

test('equal electric and magnetic polarizabilities scatter nothing back', () =>
  forSeeds(async (random) => {
    const alpha = randomComplex(random);
    const { wave, direction } = randomWave(random);
    const system = await dipoleSystem({ positions: [0, 0, 0], electric: alpha, magnetic: alpha });
    const pattern = await (
      await system.solve(wave)
    ).differentialCrossSection([direction, combine(-1, direction, 0, direction)]);
    expectNear(pattern, [4 * abs2(alpha), 0]);
  }));

test('the electric model, a pair without magnetism and a block-diagonal 6×6 tensor agree', () =>
  forSeeds(async (random) => {
    const positions = randomPositions(random, 3);
    const electric = randomTensor(random, 3);
    const bianisotropic = times(6, (r) => times(6, (c) => electric[r]?.[c] ?? 0));
    const { wave } = randomWave(random);
    const [first, ...others] = await Promise.all(
      [{ electric }, { electric, magnetic: 0 }, { bianisotropic }].map(async (model) => {
        const solution = await (await dipoleSystem({ positions, ...model })).solve(wave);
        return [...flat(await solution.scatteredField([3, 1, 2])), ...(await solution.forces())];
      }),
    );
    for (const other of others) expectNear(other, first);
  }));

test('duality: (E, H) → (H, −E) exchanges the two polarizabilities', () =>
  forSeeds(async (random) => {
    const positions = randomPositions(random, 3);
    const [one, other] = times(2, () => times(3, () => randomTensor(random, 3)));
    const [position, moment] = [outside(random), randomMoment(random)];
    const fieldOf = async (electric: Complex[][][], magnetic: Complex[][][], source: Complex[]) => {
      const system = await dipoleSystem({ positions, electric, magnetic });
      return (await system.solve(pointSource({ position, moment: source }))).scatteredField([1, -3, 2]);
    };
    const field = await fieldOf(one, other, moment);
    const dual = await fieldOf(other, one, [...moment.slice(3), ...moment.slice(0, 3).map(neg)]);
    expectNear(flat(dual), [...field.magnetic, ...field.electric.map((value) => -value)]);
  }));

test('a plane wave pushes with the momentum that it loses and is not scattered', () =>
  forSeeds(async (random) => {
    const { wave, direction, strength } = randomWave(random);
    const solution = await (await dipoleSystem(randomCluster(random))).solve(wave);
    const { cExt } = await solution.crossSections();
    const pattern = await solution.differentialCrossSection(directions);
    const pressure = times(
      3,
      (c) =>
        (strength / (8 * Math.PI)) * (cExt * direction[c] - integrate((i) => directions[i][c] * pattern[i])),
    );
    expectNear(await solution.force(), pressure);
  }));

test('forces and the torque are those of the stress tensor, in any field', () =>
  forSeeds(async (random) => {
    const cluster = randomCluster(random);
    const source = pointSource({ position: [0, 30, 5], moment: randomMoment(random), amplitude: 20 });
    const light = superpose(gaussianBeam({ waist: 3, focus: randomVector(random) }), source);
    const solution = await (await dipoleSystem(cluster)).solve(light);
    const fieldAt = (points: Vector3[]) => solution.totalField(points);
    const whole = await stressOn(fieldAt, [0, 0, 0], 6);
    expectNear(
      [...(await solution.force()), ...(await solution.torque())],
      [...whole.force, ...whole.torque],
      1e-10,
    );
    expectNear(
      (await solution.forces()).subarray(0, 3),
      (await stressOn(fieldAt, cluster.positions[0], 0.25)).force,
      1e-10,
    );
  }, 5));

test('circular light turns an absorber with one ħ for each photon, about any pivot', async () => {
  const host = { wavelength: 0.8, medium: 1.2 };
  const k = (2 * Math.PI * host.medium) / host.wavelength;
  const system = await dipoleSystem({ positions: [2, 1, 0], electric: '0.2+0.3i', ...host });
  const solution = await system.solve(planeWave({ polarization: [1, 'i', 0] }));
  const { cAbs } = await solution.crossSections();
  expectNear(await solution.torque({ about: [2, 1, 0] }), [0, 0, (2 * k * cAbs) / (8 * Math.PI)], 1e-14);
});

test('dipoles a millionth of a radian apart still give scattering and force to many digits', async () => {
  const alpha = radiativePolarizability(4 * Math.PI * 1e-20, {});
  const system = await dipoleSystem({
    positions: [
      [0, 0, 0],
      [1e-6, 0, 0],
    ],
    electric: alpha,
  });
  const solution = await system.solve(planeWave());
  // Each is enhanced by its neighbour's static field, and the two radiate as one.
  const cSca = ((8 * Math.PI) / 3) * (2e-20 / (1 - 2e-20 / 1e-18)) ** 2;
  expectNear(
    [(await solution.crossSections()).cSca / cSca, ((await solution.force())[2] * 8 * Math.PI) / cSca],
    [1, 1],
    1e-9,
  );
});

test('a custom field acts as the illumination that it copies', () =>
  forSeeds(async (random) => {
    const host = { wavelength: 3 };
    const { wave, strength } = randomWave(random);
    const copy = customField((points) => incidentField(wave, points, host), {
      amplitude: Math.sqrt(strength),
    });
    const solutions = await (
      await dipoleSystem({ ...randomCluster(random), ...host })
    ).solveEach([wave, copy]);
    const [want, got] = await Promise.all(
      solutions.map(async (solution) => [
        ...(await solution.forces()),
        ...Object.values(await solution.crossSections()),
      ]),
    );
    expectNear(got, want);
  }, 3));
