import {
  coatedSphere,
  dda,
  ddaPopulation,
  type DdaPopulationOptions,
  type DdaResult,
  type DdaSeriesOptions,
  ellipsoid,
  estimateDdaPopulation,
  latticeParticle,
  mie,
  miePopulation,
  parseDistribution,
  sphere,
} from '../../lib';
import { gaussLegendre } from '../../lib/math/quadrature';
import { laboratoryFrame, radians } from '../../lib/math/rotation';
import { cantedOrientations } from '../../lib/populations/canting';
import { prepareDdaPopulation } from '../../lib/populations/dda';
import { expectNear, miss } from './support';

const DUST = { wavelengths: [0.532], index: '1.53+0.01i', orientation: 'average' } as const;
const one = (radius: number) => parseDistribution(`discrete:${radius}@1`);
/** Few cells, and no symmetry. */
const HOOK = latticeParticle({
  sites: [
    [0, 0, 0],
    [1, 0, 0],
    [2, 0, 0],
    [2, 1, 0],
    [2, 1, 1],
  ],
});

/** Solves a population with Mie theory in the place of the DDA, so that the size integral can be judged alone. */
async function byMie(options: DdaPopulationOptions, latticeError = 0) {
  const rounds: (readonly DdaSeriesOptions[])[] = [];
  async function* solver(jobs: readonly DdaSeriesOptions[]) {
    rounds.push(jobs);
    for (const { radius, wavelength, angles } of jobs) {
      const own = mie({ radius, wavelength, angles, index: DUST.index });
      const mueller = own.s11.map((s11, i) => {
        const [s12, s33, s34] = [own.s12[i], own.s33[i], own.s34[i]];
        return [s11, s12, 0, 0, s12, s11, 0, 0, 0, 0, s33, s34, 0, 0, -s34, s33];
      });
      const error = { cExt: latticeError, cAbs: 0, cSca: 0, g: 0, backscatter: 0 };
      yield [{ ...own, mueller, error } as unknown as DdaResult];
    }
  }
  return { results: await (await prepareDdaPopulation(options))(solver, {}), rounds };
}

describe('the size integral over few nodes', () => {
  test.each(['lognormal:0.1,1.5', 'power:3.5,0.005,0.3', 'lognormal:0.002,2', 'lognormal:0.2,1.02'])(
    'is within its reported error for %s',
    async (text) => {
      const common = {
        wavelengths: [0.532],
        index: DUST.index,
        distribution: parseDistribution(text),
        expansion: 2,
        density: 2,
      };
      const [got] = (await byMie({ ...common, ...DUST, particle: sphere() })).results;
      const [want] = await miePopulation(common);
      expect(got.distribution.error).toBeLessThanOrEqual(1e-2);
      expect(got.distribution.nodes).toBeLessThan(45);
      expect(miss(got.bulk.massExtinction, want.bulk.massExtinction)).toBeLessThan(got.error?.cExt ?? 0);
      expect(miss(got.cAbs, want.cAbs)).toBeLessThan(got.error?.cAbs ?? 0);
      expect(miss(got.lidar?.backscatter, want.lidar?.backscatter)).toBeLessThan(got.error?.backscatter ?? 0);
      expectNear(got.expansion?.alpha2[2], want.expansion?.alpha2[2], got.distribution.error);
    },
  );

  test("hands the solver all wavelengths and sizes at once, and adds the lattice's error to its own", async () => {
    const options = {
      ...DUST,
      wavelengths: [0.8, 1],
      particle: sphere(),
      distribution: parseDistribution('gamma:0.1,0.1'),
    };
    const [exact, rough] = [await byMie(options), await byMie(options, 0.05)];
    const listed = estimateDdaPopulation(options).map(({ radius, wavelength }) => ({ radius, wavelength }));
    expect(exact.rounds[0]).toMatchObject(
      listed.toSorted((a, b) => a.radius / a.wavelength - b.radius / b.wavelength),
    );
    expect(exact.rounds.flat().every(({ particle }) => particle === options.particle)).toBe(true);
    expectNear(rough.results[0].error?.cExt, (exact.results[0].error?.cExt ?? 0) + 0.05, 1e-9);
  });

  test('takes spheres above a radius only if asked, and says so', async () => {
    const distribution = parseDistribution('lognormal:0.39,2');
    const options = { ...DUST, particle: sphere(), distribution, angles: [60], density: 2.6 };
    process.env.WAVESCATTER_MEMORY_MB = '1000';
    const refusal = await byMie(options).then(
      () => '',
      (error: Error) => error.message,
    );
    delete process.env.WAVESCATTER_MEMORY_MB;
    const [, largest, share] =
      /largest radius that fits is ([\d.]+) µm, and about ([\d.]+)%/.exec(refusal) ?? [];
    const { results, rounds } = await byMie({ ...options, spheresAbove: Number(largest) });
    const [got] = results;
    const [want] = await miePopulation({
      distribution,
      wavelengths: [0.532],
      index: DUST.index,
      angles: [60],
      density: 2.6,
    });
    expect(Math.max(...rounds.flat().map(({ radius }) => radius ?? NaN))).toBe(Number(largest));
    // The largest radius moves with the memory estimate, so the join is judged at a fixed one.
    const [joined] = (await byMie({ ...options, spheresAbove: 1.5, sizeTolerance: 2e-3 })).results;
    expectNear(joined.bulk.massExtinction, want.bulk.massExtinction, 2e-3);
    expectNear(joined.phaseMatrix?.f33[0], want.phaseMatrix?.f33[0], 1e-2);
    expectNear(got.distribution.sphereShare, Number(share) / 100, 0.05);
    expect(got.warnings).toContainEqual(expect.stringMatching(/taken to be spheres/));
  });

  test('refuses a tail that would take days, however much memory there is', async () => {
    process.env.WAVESCATTER_MEMORY_MB = '1e9';
    const work = byMie({ ...DUST, particle: sphere(), distribution: parseDistribution('power:3,1,20') });
    await expect(work.finally(() => delete process.env.WAVESCATTER_MEMORY_MB)).rejects.toThrow(
      /limit for one radius is a day/,
    );
  });

  test('weighs the materials of a shape by their volume', async () => {
    const particle = coatedSphere({ radius: 1, coreRadius: 0.5 });
    const options = { ...DUST, index: [1.5, 1.4], particle, distribution: one(0.1), density: [8, 0] };
    const [{ bulk, cExt }] = (await byMie(options)).results;
    expectNear(bulk.massExtinction, cExt / ((4 / 3) * Math.PI * 0.1 ** 3), 1e-6);
  });
});

describe('by the DDA', () => {
  const light = { wavelength: 0.532, index: DUST.index, orientation: 'average', radius: 0.04 } as const;

  test('a very narrow distribution equals one radius', async () => {
    const alone = await dda({ ...light, particle: HOOK, angles: [50, 180] });
    const distribution = parseDistribution('lognormal:0.04,1.0001');
    const [many] = await ddaPopulation({ ...DUST, particle: HOOK, distribution, angles: [50] });
    const [side, back] = alone.mueller ?? [];
    expectNear(many.cExt, alone.cExt, 1e-5);
    expectNear(many.mueller?.[0][14], side[14], 1e-4);
    expectNear(many.lidar?.linearDepolarization, (back[0] - back[5]) / (back[0] + back[5]), 1e-5);
  });

  test('a mixture adds by number, and a shape may follow the size', async () => {
    const bar = latticeParticle({
      sites: [
        [0, 0, 0],
        [0, 0, 1],
      ],
    });
    const [hook, straight] = [
      await dda({ ...light, particle: HOOK }),
      await dda({ ...light, particle: bar }),
    ];
    const mix = [
      { particle: HOOK, share: 3 },
      { particle: (radius: number) => (radius > 0.03 ? bar : HOOK), share: 1 },
    ];
    const [{ cSca, g }] = await ddaPopulation({ ...DUST, mix, distribution: one(0.04) });
    expectNear(cSca, 0.75 * hook.cSca + 0.25 * straight.cSca, 1e-5);
    expectNear(g * cSca, 0.75 * hook.g * hook.cSca + 0.25 * straight.g * straight.cSca, 1e-4);
  });

  test('canting without limit is random orientation', async () => {
    const common = { wavelengths: [0.532], index: 2, particle: HOOK, distribution: one(0.05), radar: true };
    const [random] = await ddaPopulation({ ...common, orientation: 'average' });
    const [canted] = await ddaPopulation({ ...common, canting: 1e5, elevation: 25 });
    for (const key of ['zh', 'zv', 'ldr', 'rhoHv', 'attenuationV'] as const)
      expectNear(canted.radar?.[key], random.radar?.[key], 1e-4);
    expect(canted).not.toHaveProperty('lidar');
  });

  test('a level plate is brighter in h from the side, and alike in both from below', async () => {
    const plate = latticeParticle({
      sites: [
        [0, 0, 0],
        [1, 0, 0],
        [2, 0, 0],
        [0, 1, 0],
      ],
    });
    const common = {
      wavelengths: [1],
      index: 2,
      particle: plate,
      distribution: one(0.01),
      radar: true,
      canting: 0,
    };
    const [[side], [below]] = [
      await ddaPopulation(common),
      await ddaPopulation({ ...common, elevation: 90 }),
    ];
    expect(side.radar?.zdr).toBeGreaterThan(1);
    expect(side.radar?.kdp).toBeGreaterThan(0);
    expectNear(below.radar?.zh, below.radar?.zv, 1e-4);
  });
});

test.each([
  [3, 0],
  [20, 30],
  [80, -60],
])('the rule for a canting of %d° at %d° has the moments of its density', (canting, elevation) => {
  const { nodes, weights } = gaussLegendre(400);
  const [mass, second] = [0, 2].map((power) =>
    nodes.reduce((sum, node, i) => {
      const beta = (Math.PI * (node + 1)) / 2;
      return (
        sum +
        weights[i] *
          Math.exp(-((beta / radians(canting)) ** 2) / 2) *
          Math.sin(beta) *
          Math.cos(beta) ** power
      );
    }, 0),
  );
  const rule = cantedOrientations(0.5, { canting, elevation });
  const alongBeam = rule.orientations.reduce(
    (sum, euler, i) => sum + rule.weights[i] * laboratoryFrame(euler).z[2] ** 2,
    0,
  );
  const [upright, rise] = [second / mass, Math.sin(radians(elevation)) ** 2];
  expectNear(alongBeam, upright * rise + ((1 - upright) * (1 - rise)) / 2, 1e-3);
});

test.each<[Partial<DdaPopulationOptions>, RegExp]>([
  [{ orientation: undefined, canting: 10, expansion: 4 }, /random orientation/],
  [{ elevation: 10 }, /needs canting/],
  [{ canting: 10 }, /not both/],
  [{ particle: undefined, mix: [{ particle: HOOK, share: 0 }] }, /one must be above/],
  [
    {
      particle: undefined,
      mix: [
        { particle: HOOK, share: -1 },
        { particle: HOOK, share: 2 },
      ],
    },
    /below 0/,
  ],
  [{ index: [1.5, 1.6] }, /one index for each/],
  [{ misspelt: 1 } as object, /no option 'misspelt'/],
])('case %# of bad input is refused', async (change, message) => {
  const particle = ellipsoid({ semiAxes: [1, 1, 2] });
  await expect(ddaPopulation({ ...DUST, particle, distribution: one(0.1), ...change })).rejects.toThrow(
    message,
  );
});
