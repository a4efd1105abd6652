import { checkedJob } from '../../lib/dda/dda';
import { speedOf } from '../../lib/dda/planning/fit';
import { choosePlan } from '../../lib/dda/planning/plan';
import type { DdaSeriesOptions } from '../../lib/dda/types';
import { gre } from '../../lib/geometry/gre';
import { sphere } from '../../lib/geometry/primitives';
import { withMemory } from './helpers';

const THREADS = [1, 3, 16, 64];
const MEGABYTES = [150, 250, 440, 1000, 8000];
const dust = gre({ bc: 2, beta: 0.1 });
const LIST = [1.3, 1.35, 1.4, 1.45, 1.5, 1.55, 1.6, 1.65];
const fcd = { polarizability: 'fcd' } as const;

test.each<[string, Partial<DdaSeriesOptions>]>([
  ['one orientation', { radius: 1.2 }],
  ['one orientation on a staircase', { ...fcd }],
  ['forty orientations of an absorber', { ...fcd, indices: ['2+1i'], orientation: { count: 40 } }],
  ['a thousand orientations', { ...fcd, orientation: { count: 1000 } }],
  [
    'a thousand orientations at eight indices',
    { ...fcd, radius: 0.2, indices: LIST, orientation: { count: 1000 } },
  ],
  ['an average', { orientation: 'average' }],
  ['an average at eight indices', { indices: LIST, orientation: 'average' }],
  ['the same on a staircase', { ...fcd, indices: LIST, orientation: 'average' }],
  ['a sphere in forty orientations', { particle: sphere(), radius: 1.2, orientation: { count: 40 } }],
])('more threads or memory never give a slower plan, or a refusal, for %s', (_, change) => {
  const job = { particle: dust, radius: 0.5, wavelength: 0.55, indices: ['1.5+0.01i'], ...change };
  const { problem, demand } = checkedJob('ddaSeries', job, true);
  const plans = MEGABYTES.map((megabytes) =>
    THREADS.map((threads) => {
      const plan = withMemory(megabytes, () =>
        choosePlan({ ...problem, threads }, problem.drawing.size(), demand),
      );
      return plan.memory <= 1e6 * megabytes ? plan : undefined;
    }),
  );
  expect(plans.at(-1)?.at(-1)?.threads).toBe(64);
  plans.forEach((row, m) =>
    row.forEach((plan, t) => {
      for (const poorer of [row[t - 1], plans[m - 1]?.[t]].filter((each) => each !== undefined)) {
        expect(plan).toBeDefined();
        if (poorer.modal) expect(plan?.modal).toBeDefined();
        if (plan && plan.modal === poorer.modal)
          expect(speedOf(plan)).toBeGreaterThanOrEqual(speedOf(poorer));
      }
    }),
  );
});
