import { dda } from '../../lib/dda/dda';
import { POLARIZABILITIES } from '../../lib/dda/types';
import { latticeParticle } from '../../lib/geometry/lattice';
import { sphere } from '../../lib/geometry/primitives';
import { abs, add, complex, conj, entry, mul, neg, polar, sub } from '../../lib/math/complex';
import { gaussLegendre } from '../../lib/math/quadrature';
import { degrees } from '../../lib/math/rotation';
import { randomOrientations } from '../../lib/tmatrix/orientations';
import { cored, expectNear, expectRowNear, expectSectionsNear, grain, present, scattered } from './helpers';

const job = { particle: grain, radius: 0.2, wavelength: 0.55, index: '1.6+0.05i', tolerance: 1e-9 };

// The integrated tensor radiates less than its dipoles do, by up to (kd)²/24.
test.each(POLARIZABILITIES.filter((name) => name !== 'igt'))(
  '%s: extinction by the optical theorem is absorption plus scattering',
  async (polarizability) => {
    const index = ['1.6+0.1i/1.4/1.5+0.01i', '2+1i'];
    const result = await dda({ ...job, particle: cored, index, polarizability, orientation: [20, 70, 130] });
    for (const wave of [present(result.orientations)[0].x, present(result.orientations)[0].y].map(present)) {
      expectNear(wave.cAbs + wave.cSca, wave.cExt, 1e-8);
    }
  },
);

test('reciprocity: reversing the path transposes the amplitude matrix', async () => {
  // Turning by 180° − θ about y lights the particle from the detector's side; a half turn about z follows.
  const theta = 50;
  const orientation = [
    [0, 25, 70],
    [180, 25 + 180 - theta, 70],
  ] as const;
  const [there, back] = present((await dda({ ...job, orientation, angles: [theta] })).orientations);
  const [s1, s2, s3, s4] = present(there.amplitude)[0];
  expect(abs(s3)).toBeGreaterThan(1e-3 * abs(s1));
  expectRowNear(present(back.amplitude)[0], [s1, s2, neg(s4), neg(s3)], 1e-8);
});

test('a staircase sphere converges to Mie theory', async () => {
  const errors = [];
  for (const dpl of [16, 48]) {
    const result = await dda({
      particle: sphere({ radius: 0.2 }),
      wavelength: 0.6,
      index: '1.5+0.05i',
      dpl,
      polarizability: 'fcd',
    });
    const { cas } = present(result.orientations)[0];
    const amplitudes = (['forwardTheta', 'forwardPhi', 'backward'] as const).map(
      (key) => abs(sub(cas[key], result.mie.cas[key])) / abs(result.mie.cas.forwardTheta),
    );
    const figures = (['cExt', 'cAbs', 'cSca', 'g'] as const).map((key) =>
      Math.abs(result[key] / result.mie[key] - 1),
    );
    errors.push(Math.max(...amplitudes, ...figures));
  }
  expect(errors[1]).toBeLessThan(errors[0] / 2);
  expect(errors[1]).toBeLessThan(3e-3);
});

test('cSca and g are integrals of the phase function', async () => {
  const { nodes, weights } = gaussLegendre(12);
  const turns = 24;
  const orientation = Array.from({ length: turns }, (_, i) => [(360 * i) / turns, 40, 110] as const);
  const result = await dda({
    ...job,
    orientation,
    angles: Array.from(nodes, (mu) => degrees(Math.acos(mu))),
  });
  const s11 = (at: number) =>
    present(result.orientations).reduce((sum, each) => sum + present(each.mueller)[at][0], 0);
  const integral = (power: number) =>
    (weights.reduce((sum, w, at) => sum + w * nodes[at] ** power * s11(at), 0) * job.wavelength ** 2) /
    (2 * Math.PI * turns);
  expectNear(result.cSca, integral(0), 1e-7);
  expectNear(result.g, integral(1) / integral(0), 1e-7);
});

test('an angle beyond 180° is its mirror image on a particle turned about the beam', async () => {
  const result = await dda({
    ...job,
    orientation: [
      [10, 30, 50],
      [190, 30, 50],
    ],
    angles: [70, 290],
  });
  const [one, other] = present(result.orientations).map((each) => present(each.amplitude));
  expectRowNear(one[1], other[0], 1e-8);
});

test('one dipole scatters as its polarizability says', async () => {
  const [radius, k, epsilon] = [0.01, 2 * Math.PI, 4];
  const alpha0 = (radius ** 3 * (epsilon - 1)) / (epsilon + 2);
  const cSca = ((8 * Math.PI) / 3) * ((k ** 4 * alpha0 ** 2) / (1 + ((2 / 3) * k ** 3 * alpha0) ** 2));
  const particle = latticeParticle({ sites: [5, 5, 5] });
  for (const orientation of [[0, 0, 0], { count: 40 }, 'average'] as const) {
    const result = await dda({
      particle,
      radius,
      wavelength: 1,
      index: 2,
      polarizability: 'rrc',
      orientation,
    });
    expect(result.converged).toBe(true);
    expectSectionsNear(result, { cExt: cSca, cAbs: 0, cSca, g: 0 }, 1e-5);
  }
});

test.each([{ count: 1 }, 'average'] as const)(
  'a tiny clear particle keeps its digits (%j)',
  async (orientation) => {
    const at = (wavelength: number) =>
      dda({ particle: grain, radius: 0.01, wavelength, index: 1.5, orientation });
    const [near, far] = [await at(100), await at(1e5)];
    expect(far.cAbs).toBe(0);
    expectNear(far.cExt, far.cSca, 1e-12);
    expectNear(far.cSca * 1e12, near.cSca, 1e-4);
  },
);

test('a host scales the wavelength and the index', async () => {
  const inWater = await dda({
    ...job,
    medium: 1.33,
    wavelength: 0.55 * 1.33,
    index: complex(1.6 * 1.33, 0.05 * 1.33),
  });
  expectSectionsNear(inWater, await dda(job), 1e-8);
});

test.each([{ count: 1 }, 'average'] as const)(
  'a material equal to the host is empty space (%j)',
  async (orientation) => {
    const { sites, materials, count } = cored.lattice(1);
    const shell = latticeParticle({ sites: sites.filter((_, at) => materials[Math.floor(at / 3)] === 0) });
    const common = { wavelength: 0.55, medium: 1.33, orientation, tolerance: 1e-6 } as const;
    const hollow = await dda({ ...common, particle: cored, radius: 0.15, index: ['1.7+0.1i', 1.33] });
    const radius = 0.15 * Math.cbrt(shell.lattice(1).count / count);
    expectSectionsNear(hollow, await dda({ ...common, particle: shell, radius, index: '1.7+0.1i' }), 1e-5);
    const nothing = await dda({ ...common, particle: grain, radius: 0.15, index: 1.33 });
    expect(nothing).toMatchObject({ converged: true, cSca: 0, g: 0 });
    expectNear(nothing.cExt, 0, 0, 1);
  },
);

test('a lattice with a material for each axis is a birefringent particle', async () => {
  const { sites } = grain.lattice(1);
  const particle = latticeParticle({ sites, materials: sites.map((_, at) => at % 3) });
  const tilted = { ...job, orientation: [10, 60, 20] } as const;
  const byAxis = await dda({ ...tilted, particle, index: [1.4, '1.6+0.1i', 1.7] });
  expectSectionsNear(byAxis, await dda({ ...tilted, index: '1.4/1.6+0.1i/1.7' }), 1e-8);
});

test("moments and fields, in the order of the caller's sites, give the cross sections", async () => {
  const particle = scattered([5, 4, 6], 0.6);
  const index = complex(1.7, 0.2);
  const result = await dda({
    ...job,
    particle,
    radius: 0.08,
    index,
    orientation: [15, 35, 75],
    polarization: 'circular',
    fields: true,
  });
  const { fields, cExt, cAbsField, cAbs } = present(result.orientations)[0];
  const { moments, internal, exciting, direction, polarization } = present(fields);
  const { sites, box } = particle.lattice(1);
  const k = (2 * Math.PI) / job.wavelength;
  let [extinction, ohmic, absorption] = [complex(0), 0, 0];
  for (let row = 0; row < sites.length; row++) {
    const site = row - (row % 3);
    const phase = direction.reduce((sum, n, c) => sum + n * (sites[site + c] - (box[c] - 1) / 2), 0);
    const incident = mul(polarization[row % 3], polar(1, k * result.spacing * phase));
    const moment = entry(moments, row);
    extinction = add(extinction, mul(conj(incident), moment));
    ohmic += abs(entry(internal, row)) ** 2 * mul(index, index).im * result.spacing ** 3;
    absorption += mul(moment, conj(entry(exciting, row))).im - (2 / 3) * k ** 3 * abs(moment) ** 2;
  }
  expectNear(4 * Math.PI * k * extinction.im, cExt, 1e-9);
  expectNear(k * ohmic, cAbsField, 1e-9);
  expectNear(4 * Math.PI * k * absorption, cAbs, 1e-9);
});

test('random orientations are uniform in cos β, and a seed fixes them', () => {
  const all = randomOrientations(20_000, 3);
  const mean = (value: (cosine: number) => number) =>
    all.reduce((sum, [, beta]) => sum + value(Math.cos((beta * Math.PI) / 180)), 0) / all.length;
  expectNear(
    mean((c) => c),
    0,
    0.015,
    1,
  );
  expectNear(
    mean((c) => c * c),
    1 / 3,
    0.008,
    1,
  );
  expect(randomOrientations(5, 3)).toEqual(all.slice(0, 5));
  expect(randomOrientations(5, 4)).not.toEqual(all.slice(0, 5));
});
