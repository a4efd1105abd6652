import { dda } from '../../lib/dda/dda';
import { MODES } from '../../lib/dda/planning/tuning';
import { checkedProblem } from '../../lib/dda/problem';
import { tMatrix } from '../../lib/dda/t-matrix';
import { batchesOf, withTarget } from '../../lib/dda/solving/target';
import type { DdaOptions } from '../../lib/dda/types';
import { solveModes } from '../../lib/dda/solving/modes';
import { modeCount } from '../../lib/tmatrix/modes';
import { orientationRings, randomOrientations } from '../../lib/tmatrix/orientations';
import { meanCrossSections } from '../../lib/tmatrix/results';
import { cored, expectNear, expectSectionsNear, grain, present, scattered } from './helpers';

describe('a resonance of standing waves', () => {
  const job = { particle: grain, radius: 0.3, wavelength: 0.55, polarizability: 'rrc' } as const;
  // Here Re(1/α) is an eigenvalue of Re G, by a dense eigensolver.
  const RESONANT = 1.5276354929324756;
  const orientation = randomOrientations(400, 5);

  test.each([
    ['clear', { re: RESONANT + 1e-8, im: 0 }],
    ['hardly absorbing', { re: RESONANT + 1e-6, im: 1e-9 }],
  ])('costs neither digits nor many products: %s', async (_, index) => {
    const many = await dda({ ...job, index, orientation });
    const single = await dda({ ...job, index, orientation: orientation[0], tolerance: 1e-10 });
    const [first] = present(many.orientations);
    expect(many.converged).toBe(true);
    expect(many.products).toBeLessThan(15_000);
    expectSectionsNear(first, single, 1e-5);
    expectNear(first.cAbs, single.cAbs, 1e-3);
  });

  test('leaves the average smooth in the index', async () => {
    const average = (offset: number) =>
      dda({ ...job, index: { re: RESONANT + offset, im: 1e-8 }, orientation: 'average' });
    const [below, at, above] = [await average(-1e-3), await average(0), await average(1e-3)];
    expect(at.converged).toBe(true);
    expectNear(at.cExt, (below.cExt + above.cExt) / 2, 2e-5);
    expectNear(at.cAbs, (below.cAbs + above.cAbs) / 2, 1e-4);
  });
});

test.each<[string, Partial<DdaOptions>]>([
  ['two materials', { particle: cored, index: ['1.31+1e-9i', 1.5] }],
  [
    'two materials, far smaller than the wavelength',
    { particle: cored, index: ['1.31+1e-9i', 1.5], radius: 0.001 },
  ],
  ['a birefringent one', { index: '1.54+1e-7i/1.54+1e-7i/1.55+1e-7i' }],
  ['ice at its clearest', { index: '1.32+2e-11i', radius: 0.001 }],
  ['the gain of cm', { index: 1.5, polarizability: 'cm', radius: 0.002 }],
  ['none, in a small particle', { index: 1.5, radius: 0.005 }],
])('faint absorption keeps its digits through the modes: %s', async (_, change) => {
  const options = { particle: grain, radius: 0.1, wavelength: 0.55, index: 1, ...change };
  const orientation = randomOrientations(300, 5);
  const exact = await dda({ ...options, orientation: orientation[0], tolerance: 1e-12 });
  const [many] = present((await dda({ ...options, orientation })).orientations);
  for (const key of ['cExt', 'cAbs', 'cAbsField'] as const) expectNear(many[key], exact[key], 2e-5);

  const [fromMatrix] = await (await tMatrix(options)).scatter({ orientation: orientation[0] });
  expectNear(fromMatrix.cExt, exact.cExt, 5e-5);

  // The rule is ample for so small a particle, and asking for fields has each wave solved directly.
  const rings = orientationRings(5);
  const all = await dda({
    ...options,
    orientation: rings.flatMap((ring) => ring.orientations),
    fields: true,
  });
  const weights = rings.flatMap((ring) => ring.orientations.map(() => ring.weight));
  const average = await dda({ ...options, orientation: 'average' });
  expectNear(average.cAbs, meanCrossSections(present(all.orientations), weights).cAbs, 2e-5);
});

// A faint particle hardly mixes its modes, so the mean over waves is the sum of the modes' own exact residuals.
test.each([
  ['kept whole', [10, 9, 8], '1.02+0.001i', 1],
  ['sketched', [20, 18, 16], '1.02+0.001i', 1.05],
  ['sketched, with scaled equations', [20, 18, 16], '1.02/1.01/1.03+0.001i', 1.05],
])('the residuals of single waves have the true mean: %s', async (_, box, index, margin) => {
  const options = { particle: scattered(box, 0.9), radius: 0.15, wavelength: 0.55 };
  const problem = checkedProblem(options, [index]);
  const demand = { wants: 'waves', directions: 1e4, wavesPerDirection: 2, angles: 0, fields: false } as const;
  await withTarget(problem, demand, {}, async (target) => {
    const [{ forms, residual }] = await solveModes(target, batchesOf(target)[0], {});
    const modes = modeCount(target.plan.order);
    let trace = 0;
    for (let i = 0; i < modes; i++) trace += present(forms).residualSquare[2 * i * (modes + 1)];
    expectNear(
      Math.sqrt(2 * Math.PI * trace),
      margin * (residual - MODES.truncation * problem.tolerance),
      0.02,
    );
  });
});
