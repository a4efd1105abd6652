import { checkedJob, dda } from '../../lib/dda/dda';
import { FORMULATIONS } from '../../lib/dda/equations/formulations';
import { EVERY_FAST_PATH, permitsOf } from '../../lib/dda/equations/permits';
import { FREE_SPACE } from '../../lib/dda/equations/surroundings';
import { choosePlan } from '../../lib/dda/planning/plan';
import type { DdaSeriesOptions } from '../../lib/dda/types';
import { fractalAggregate } from '../../lib/geometry/aggregate';
import { gre } from '../../lib/geometry/gre';
import { sphere } from '../../lib/geometry/primitives';
import { jest } from '@jest/globals';
import { cored, expectNear, expectSectionsNear, grain, scattered, withMemory } from './helpers';

const job = { particle: grain, radius: 0.15, wavelength: 0.55, indices: ['1.5+0.01i'], threads: 2 };
const dust = { particle: gre({ bc: 2, beta: 0.1 }), polarizability: 'fcd' } as const;

function planOf(change: Partial<DdaSeriesOptions>) {
  const { problem, demand } = checkedJob('ddaSeries', { ...job, ...change }, true);
  return choosePlan(problem, problem.drawing.size(), demand);
}

test.each<[string, Partial<DdaSeriesOptions>, object]>([
  [
    'one small grain',
    {},
    { modal: undefined, preconditioned: false, product: 'fft', iteration: 'cocg', window: 0 },
  ],
  [
    'a large grain',
    { ...dust, radius: 0.8 },
    { modal: undefined, preconditioned: true, precision: 'single', blockSize: 1, workers: 2 },
  ],
  ['a metal', { indices: ['0.2+3.5i'] }, { preconditioned: false, precision: 'single', blockSize: 1 }],
  ['a clear, high index', { indices: [4], radius: 0.03 }, { precision: 'double', blockSize: 2 }],
  [
    'a list of indices',
    { indices: [1.4, 1.5, 1.6] },
    { compositionsAtOnce: 3, preconditioned: false, window: 40 },
  ],
  ['the same with cldr', { indices: [1.4, 1.5, 1.6], polarizability: 'cldr' }, { window: 0 }],
  ['the same by BiCGSTAB', { indices: [1.4, 1.5], solver: 'bicgstab' }, { iteration: 'bicgstab', window: 0 }],
  ['a few orientations', { orientation: { count: 5 } }, { modal: undefined }],
  ['many orientations', { orientation: { count: 500 } }, { modal: 'standing', precision: 'single' }],
  [
    'many with ldr',
    { orientation: { count: 500 }, polarizability: 'ldr' },
    { modal: undefined, blockSize: 1 },
  ],
  ['an average', { orientation: 'average' }, { modal: 'standing' }],
  [
    'the average of a large grain',
    { ...dust, radius: 1, dpl: 6, orientation: 'average' },
    { modal: 'outgoing', preconditioned: true },
  ],
  [
    'faint absorption on two materials',
    { particle: cored, indices: [['1.3+1e-9i', 1.5]], orientation: { count: 500 } },
    { modal: 'standing with moments' },
  ],
  ['a sparse lattice', { particle: scattered([60, 60, 60], 0.002), radius: 0.05 }, { product: 'dense' }],
  ['a sphere', { particle: sphere() }, { mirrors: [true, true, true], singleOnly: true }],
  ['the fields of a sphere', { particle: sphere(), fields: true }, { mirrors: [false, false, false] }],
  [
    'soot',
    { particle: fractalAggregate({ monomers: 20 }), indices: ['1.9+0.8i'], orientation: 'average' },
    { modal: 'standing', product: 'two-level' },
  ],
])('the plan for %s', (_, change, plan) => {
  expect(withMemory(8000, () => planOf(change))).toMatchObject(plan);
});

test.each([150, 250, 440, 2000])(
  'in %i MB, more threads never cost the modal average or the room',
  (megabytes) => {
    const plans = [1, 2, 16, 64].map((threads) =>
      withMemory(megabytes, () => planOf({ ...dust, radius: 0.2, orientation: 'average', threads })),
    );
    for (const plan of plans) {
      expect(plan.modal).toBe(plans[0].modal);
      expect(plan.memory).toBeLessThanOrEqual(Math.max(megabytes * 1e6, plans[0].memory));
    }
  },
);

test('new physics starts with every fast path off', () => {
  const closed = Object.fromEntries(EVERY_FAST_PATH.map((path) => [path, false]));
  expect(permitsOf({ ...FORMULATIONS.fcd, fastPaths: [] }, FREE_SPACE)).toEqual(closed);
  expect(permitsOf(FORMULATIONS.fcd, { ...FREE_SPACE, fastPaths: [] })).toEqual(closed);
  expect(permitsOf(FORMULATIONS.fcd, { ...FREE_SPACE, fastPaths: ['uniformShift', 'bulkInverse'] })).toEqual(
    closed,
  );
});

describe('a formulation under another name', () => {
  afterEach(() => jest.restoreAllMocks());
  const options = {
    particle: cored,
    radius: 0.1,
    wavelength: 0.55,
    index: ['1.5+0.2i', '2+0.5i'],
    orientation: 'average',
  } as const;

  test.each([
    ['with its fast paths', FORMULATIONS.lak],
    ['with none', { ...FORMULATIONS.lak, fastPaths: [] }],
  ])('gives the same numbers %s', async (_, record) => {
    const small = {
      ...options,
      particle: scattered([4, 3, 3], 1),
      radius: 0.04,
      index: '1.5+0.2i/2+0.5i/1.7',
    };
    const chosen = record.fastPaths.length > 0 ? options : small;
    const original = await dda({ ...chosen, polarizability: 'lak' });
    jest.replaceProperty(FORMULATIONS, 'rrc', record);
    const copy = await dda({ ...chosen, polarizability: 'rrc' });
    expectSectionsNear(copy, original, 1e-4);
    expectNear(copy.cAbsField, original.cAbsField, 1e-4);
    const plain = { route: 'quadrature', method: 'bicgstab', fallbacks: [], shortcuts: [] };
    expect(copy.solve).toMatchObject(
      record.fastPaths.length > 0
        ? original.solve
        : { ...plain, shortcuts: copy.solve.shortcuts.filter((name) => name === 'dense-product') },
    );
  });
});
