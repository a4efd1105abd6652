import { join } from 'node:path';
import { dda, type DdaOptions, latticeParticle, sphere } from '../../lib';
import { customField, latticeSolution, pointSource } from '../../lib/dipoles';
import { readShape } from '../../lib/formats';
import { addTo, pick, squaredNorm } from '../../lib/illumination/fields';
import { dipoleFields } from '../../lib/kernels/dipoles';
import { manyDipoleFields, planeWaveField } from '../../lib/kernels/open';
import { abs, type Complex, complex, mul, sub, toComplex } from '../../lib/math/complex';
import { entries } from '../../lib/math/interleaved';
import { gaussLegendre } from '../../lib/math/quadrature';
import { seededRandom } from '../../lib/math/random';
import type { Vector3 } from '../../lib/math/vector';
import { axialField } from './exact';

const LUMP = {
  particle: readShape(join(__dirname, '../fixtures/substrate/lump.geom')),
  ...{ radius: 0.15, wavelength: 0.6, index: '1.7+0.05i', tolerance: 1e-10, threads: 1, fields: true },
};
const K = (2 * Math.PI) / LUMP.wavelength;
const GAP = 0.02;

const misfit = (found: Float64Array, exact: Float64Array) =>
  Math.sqrt(squaredNorm(addTo(found.slice(), exact, -1)) / squaredNorm(exact));

const SOURCE = { position: [0.3, 0.1, 0], moment: [1, '0.5+1i', '0-2i'] } as const;
const LIGHTS: Partial<DdaOptions>[] = [
  { substrate: 1.5, incidence: [130, 25] },
  { substrate: 1.5, incidence: [60, 200], polarization: 'circular' },
  { substrate: '0.2+3i', incidence: [150, 70], beam: { waist: 0.4, focus: [0.1, 0, 0] } },
  { substrate: 2, incidence: [10, 0], beam: { waist: 0.8 } },
  { substrate: '0.1+1.1i', source: SOURCE },
  { substrate: 'perfect', source: SOURCE },
];

describe.each(LIGHTS)('under %j', (light) => {
  const solved = dda({ ...LUMP, gap: GAP, polarizability: 'rrc', ...light });
  const m = light.substrate === 'perfect' ? undefined : toComplex('m', light.substrate as string);
  const surface = async () => {
    const { lattice, spacing } = await solved;
    return -GAP - ((lattice?.box[2] ?? NaN) * spacing) / 2;
  };
  const at = async (points: Vector3[]) => {
    const { electric, magnetic } = await latticeSolution(await solved).totalField(points);
    return points.map((_, i) =>
      [electric, magnetic].flatMap((part) => entries(part.subarray(6 * i, 6 * i + 6))),
    );
  };

  test('the field meets the conditions on the surface', async () => {
    const z = await surface();
    for (const [x, y] of [
      [0.01, -0.02],
      [0.25, 0.3],
      [-1, 0.4],
    ]) {
      const [above, below] = await at([
        [x, y, z + 1e-10],
        [x, y, z - 1e-10],
      ]);
      const size = Math.hypot(...above.map(abs));
      const jumps = m
        ? above.map((value, c) => sub(value, c === 2 ? mul(mul(m, m), below[c]) : below[c]))
        : [above[0], above[1], above[5], ...below];
      expect(Math.hypot(...jumps.map(abs)) / size).toBeLessThan(3e-5);
    }
  });

  test("the field obeys Faraday's law on both sides", async () => {
    const step = 2e-4;
    for (const z of [0.25, ...(m ? [(await surface()) - 0.05] : [])]) {
      const moved = (axis: number, by: number): Vector3 => [
        0.2 + (axis === 0 ? by : 0),
        0.1 + (axis === 1 ? by : 0),
        z + (axis === 2 ? by : 0),
      ];
      const [centre, ...around] = await at([
        moved(0, 0),
        ...[0, 1, 2].flatMap((axis) => [moved(axis, step), moved(axis, -step)]),
      ]);
      const change = (c: number, axis: number): Complex =>
        sub(around[2 * (axis % 3)][c % 3], around[2 * (axis % 3) + 1][c % 3]);
      const wrong = [0, 1, 2].map((c) =>
        abs(
          sub(
            mul(sub(change(c + 2, c + 1), change(c + 1, c + 2)), complex(0, -0.5 / (K * step))),
            centre[3 + c],
          ),
        ),
      );
      expect(Math.hypot(...wrong) / Math.hypot(...centre.map(abs))).toBeLessThan(3e-4);
    }
  });

  test('an empty cell has the field that the solver finds in a faint one', async () => {
    const { sites, count } = LUMP.particle.lattice(1);
    const all = Array.from(
      { length: count },
      (_, i) => [sites[3 * i], sites[3 * i + 1], sites[3 * i + 2]] as const,
    );
    const particle = latticeParticle({ sites: all, materials: all.map((_, i) => (i === 5 ? 1 : 0)) });
    const job = { ...LUMP, gap: GAP, polarizability: 'rrc', ...light, particle } as const;
    const [faint, empty] = await Promise.all(
      [1 + 1e-7, 1].map((probe) => dda({ ...job, index: [LUMP.index, probe] })),
    );
    const solution = latticeSolution(empty);
    const cell = empty.lattice?.materials.indexOf(1) ?? NaN;
    const { electric } = await solution.totalField(solution.positions.slice(3 * cell, 3 * cell + 3));
    expect(
      misfit(electric, latticeSolution(faint).localField.electric.slice(6 * cell, 6 * cell + 6)),
    ).toBeLessThan(1e-5);
  });
});

test('far inside glass the scattered field has the intensity of the pattern', async () => {
  const result = await dda({ ...LUMP, substrate: 1.5, directions: [[160, 0]] });
  const [distance, angle] = [60, (160 * Math.PI) / 180];
  const { electric } = await latticeSolution(result).scatteredField([
    distance * Math.sin(angle),
    0,
    distance * Math.cos(angle),
  ]);
  expect(
    (1.5 * squaredNorm(electric) * distance ** 2) / (result.orientations[0].x?.pattern?.[0] ?? NaN),
  ).toBeCloseTo(1, 2);
});

test('on a perfect conductor a particle is one of a mirrored pair, lit by both waves', async () => {
  const cells = [
    [0, 0, 0],
    [1, 0, 0],
    [1, 1, 0],
    [1, 1, 1],
    [2, 1, 1],
  ] as const;
  const common = {
    wavelength: 0.6,
    index: '2+0.3i',
    polarizability: 'rrc',
    tolerance: 1e-12,
    fields: true,
  } as const;
  const spacing = 0.03 * Math.cbrt((4 * Math.PI) / 15);
  const alone = await dda({
    ...common,
    particle: latticeParticle({ sites: cells }),
    radius: 0.03,
    substrate: 'perfect',
    gap: spacing,
    incidence: [140, 30],
  });
  const lift = 2 * spacing;
  const [sin, cos] = [Math.sin((140 * Math.PI) / 180), Math.cos((140 * Math.PI) / 180)];
  const [u, s] = [
    [sin * Math.sqrt(0.75), sin / 2],
    [-0.5, Math.sqrt(0.75)],
  ];
  // The s wave and its reflection, with the phase of the first taken at the particle's centre.
  const illumination = customField(
    (points) => {
      const electric = new Float64Array(2 * points.length);
      for (let i = 0; i < points.length; i += 3) {
        const phase = K * (u[0] * points[i] + u[1] * points[i + 1] - cos * lift);
        const size = 2 * Math.sin(K * cos * points[i + 2]);
        electric.set(
          s.flatMap((part) => [-size * part * Math.sin(phase), size * part * Math.cos(phase)]),
          2 * i,
        );
      }
      return { electric, magnetic: new Float64Array(electric.length) };
    },
    { amplitude: 1 },
  );
  const sites = cells.flatMap(
    ([x, y, z]) =>
      [
        [x, y, z + 1],
        [x, y, -2 - z],
      ] as const,
  );
  const pair = await dda({
    ...common,
    particle: latticeParticle({ sites }),
    radius: 0.03 * Math.cbrt(2),
    illumination,
  });
  expect(('cAbs' in pair ? pair.cAbs : NaN) / (alone.orientations[0].y?.cAbs ?? NaN)).toBeCloseTo(2, 8);
  const mine = await latticeSolution(alone, { polarization: 'y' }).totalField([0.05, -0.02, 0.01]);
  const both = await latticeSolution(pair).totalField([0.05, -0.02, 0.01 + lift]);
  expect(misfit(mine.electric, both.electric)).toBeLessThan(1e-5);
});

test.each<Partial<DdaOptions>>([
  { substrate: 1.5, gap: 0.12, incidence: [55, 20] },
  { substrate: '0.2+3i', gap: 0.12, source: { position: [0.6, 0, 0] } },
  {
    beam: { waist: 0.3, focus: [0.1, 0, 0] },
    incidence: [40, 10],
    orientation: [20, 50, 70],
    polarization: 'circular',
  },
  { cell: [1, 1.2, 0.8], polarizability: 'igt' },
])('force and torque under %j are the flux of the stress tensor', async (light) => {
  const solution = latticeSolution(await dda({ ...LUMP, radius: 0.06, ...light }));
  const rule = gaussLegendre(16);
  const [radius, turns] = [0.16, 32];
  const normals = Array.from(rule.nodes).flatMap((z) =>
    Array.from({ length: turns }, (_, j): Vector3 => [
      Math.sqrt(1 - z * z) * Math.cos((2 * Math.PI * j) / turns),
      Math.sqrt(1 - z * z) * Math.sin((2 * Math.PI * j) / turns),
      z,
    ]),
  );
  const field = await solution.totalField(Float64Array.from(normals.flat(), (part) => part * radius));
  const [force, torque] = [new Float64Array(3), new Float64Array(3)];
  normals.forEach((n, i) => {
    const area = (rule.weights[Math.floor(i / turns)] * 2 * Math.PI * (K * radius) ** 2) / turns;
    for (const part of [field.electric, field.magnetic].flatMap((all) =>
      [0, 1].map((o) => pick(all.subarray(6 * i, 6 * i + 6), 2, o, 1)),
    )) {
      const along = n[0] * part[0] + n[1] * part[1] + n[2] * part[2];
      const pull = part.map(
        (value, c) => (area / (8 * Math.PI)) * (value * along - (n[c] * squaredNorm(part)) / 2),
      );
      addTo(force, pull);
      addTo(
        torque,
        pull.map((_, c) => n[(c + 1) % 3] * pull[(c + 2) % 3] - n[(c + 2) % 3] * pull[(c + 1) % 3]),
        radius,
      );
    }
  });
  expect(misfit(Float64Array.from(await solution.force()), force)).toBeLessThan(2e-4);
  expect(misfit(Float64Array.from(await solution.torque()), torque)).toBeLessThan(2e-4);
});

test('a source has the field of pointSource, and the rates of the result', async () => {
  const result = await dda({
    ...LUMP,
    illumination: pointSource(SOURCE),
    orientation: [10, 20, 30],
    polarizability: 'rrc',
  });
  expect((await latticeSolution(result).ldos()).total).toBeCloseTo(
    'ldos' in result ? result.ldos.total : NaN,
    7,
  );
});

test.each([0, 0.15])(
  'smooth cells at a gap of %d radii have the static field, in the substrate too',
  async (gap) => {
    const radius = 2e-4;
    const result = await dda({
      ...{ particle: sphere(), radius, wavelength: 1, index: 1.7, substrate: 2, gap: gap * radius },
      ...{ incidence: [120, 0], resolution: 12.3, singleLattice: true, fields: true, threads: 1 },
    });
    const heights = [-1.6, -1.1 - gap, -1.01 - gap, ...(gap ? [-1.1] : []), -0.8, 0, 0.99, 1.01, 1.5];
    const solution = latticeSolution(result);
    const { electric } = await solution.totalField([...heights, 20].map((z): Vector3 => [0, 0, z * radius]));
    const found = entries(electric)
      .filter((_, at) => at % 3 === 2)
      .map(abs);
    const exact = axialField(1.7 ** 2, 4, 1 + gap);
    const errors = heights.map((z, at) => Math.abs(found[at] / found[heights.length] / exact(z) - 1));
    // E is of first order within a cell of a surface.
    expect(Math.max(...errors)).toBeLessThan(0.08);
    expect(Math.max(errors[0], errors[errors.length - 1])).toBeLessThan(0.015);
    await expect(solution.crossSections()).rejects.toThrow(/substrate/);
  },
);

describe('large sums are interpolated', () => {
  const random = seededRandom(3);
  const positions = new Float64Array(3 * 24 ** 3).map(
    (_, at) => 0.1 * ((Math.floor(at / 3 / 24 ** (at % 3)) % 24) + 0.5),
  );
  const moments = new Float64Array(2 * positions.length).map(
    (_, at) => (at % 6) + Math.cos(positions[at >> 1]) + random(),
  );
  const points = new Float64Array(3 * 90 * 90).map(
    (_, at) => [-2 + (Math.floor(at / 3) % 90) / 15, 1.03, -2.01 + Math.floor(at / 270) / 15][at % 3],
  );
  const few = pick(points, 3 * 162, 3 * 37, 3);
  const work = { threads: 1 };
  const expectClose = (many: Float64Array, exact: Float64Array) => {
    const error = misfit(pick(many, 12 * 162, 12 * 37, 12), exact);
    // An error of rounding alone would mean that nothing was interpolated.
    expect(error).toBeGreaterThan(1e-13);
    expect(error).toBeLessThan(3e-5);
  };

  test('in the host', async () => {
    const { field } = await dipoleFields(
      { positions, moments, width: 3 },
      { points: few, fieldWidth: 6 },
      work,
    );
    expectClose(await manyDipoleFields({ positions, moments, points }, work), field);
  });

  test('by way of a substrate', async () => {
    const request = { positions, moments, substrate: { permittivity: complex(2.25) } };
    expectClose(
      await manyDipoleFields({ ...request, points }, work),
      await manyDipoleFields({ ...request, points: few }, work),
    );
  });

  test('for plane waves', async () => {
    const waves = new Float64Array(16 * 500).map((_, at) => (at % 16 === 3 ? 0 : 2 * random() - 1));
    expectClose(
      await planeWaveField({ waves, points }, work),
      await planeWaveField({ waves, points: few }, work),
    );
  });
});
