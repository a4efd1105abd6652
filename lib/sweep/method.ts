// The options of a sweep that decide how its points are solved, and their defaults.

import { integer, oneOf, positive } from '../checks';
import { FORMULATIONS } from '../dda/equations/formulations';
import { checkedAccuracy, checkedTolerance } from '../dda/problem';
import { POLARIZABILITIES } from '../dda/types';
import { InputError } from '../errors';
import type { Particle } from '../geometry/particle';
import { digest } from './identity';
import type { SweepJob } from './job';
import type { SweepLayout } from './table';

export const METHOD_KEYS = [
  'polarizability',
  'accuracy',
  'singleLattice',
  'tolerance',
  'maxIterations',
  'dpl',
  'resolution',
] as const;

export type Method = Pick<SweepJob, (typeof METHOD_KEYS)[number]>;

/** What sweeps of version 1 took where the job was silent. */
const STAIRCASE = { polarizability: 'fcd', tolerance: 1e-5, dpl: 17 } as const;

/** Whether this is the method of version 1: one staircase for all wavelengths and indices, and no stated error. */
export const holdsLattice = ({ polarizability, accuracy, resolution }: Method): boolean =>
  polarizability !== undefined &&
  !FORMULATIONS[polarizability].cutsCells &&
  (accuracy ?? resolution) === undefined;

/** The method for some shapes. If only some of them have a surface, each takes its own polarizability. */
export function methodFor(job: Method, shapes: readonly Particle[]): Method {
  const { accuracy, singleLattice, tolerance, maxIterations, dpl, resolution } = job;
  const usual = new Set(
    shapes.map(({ outline, cuboids }) => (outline ? 'smooth' : cuboids ? 'igt' : STAIRCASE.polarizability)),
  );
  const polarizability = job.polarizability ?? (usual.size === 1 ? [...usual][0] : undefined);
  const method = {
    polarizability,
    accuracy,
    singleLattice: singleLattice || undefined,
    tolerance,
    dpl,
    resolution,
    maxIterations,
  };
  if (!holdsLattice(method)) return method;
  return {
    polarizability,
    tolerance: tolerance ?? STAIRCASE.tolerance,
    dpl: dpl ?? STAIRCASE.dpl,
    maxIterations,
  };
}

export function checkMethod(method: Method): void {
  const { polarizability, accuracy, singleLattice, tolerance, maxIterations, dpl, resolution } = method;
  if (polarizability !== undefined) oneOf('polarizability', polarizability, POLARIZABILITIES);
  if (accuracy !== undefined) checkedAccuracy(accuracy);
  if (tolerance !== undefined) checkedTolerance(tolerance);
  if (maxIterations !== undefined) integer('maxIterations', maxIterations, 1);
  if (dpl !== undefined) positive('dpl', dpl);
  if (resolution !== undefined) positive('resolution', resolution);
  if (dpl !== undefined && resolution !== undefined)
    throw new InputError('A job takes dpl or resolution, not both.');
  if (singleLattice && accuracy !== undefined)
    throw new InputError('A job takes singleLattice or accuracy, not both.');
}

/** What decides the numbers. maxIterations changes no converged one, so it may be raised for a second try. */
export function methodIdentity(method: Method): Record<string, unknown> {
  const keys = holdsLattice(method) ? (Object.keys(STAIRCASE) as (keyof Method)[]) : METHOD_KEYS;
  return Object.fromEntries(
    keys.filter((key) => key !== 'maxIterations').map((key) => [key, method[key] ?? null]),
  );
}

/** A sweep that needs nothing of version 2 is stored as version 1, which every wavescatter reads. */
export const formatVersion = ({ identity }: SweepLayout): number => ('accuracy' in identity ? 2 : 1);

/** A job that names no polarizability goes on with the staircase, if that is what its stored part began with. */
export const resumed = (job: SweepJob, stored?: SweepLayout['identity']): SweepJob =>
  job?.polarizability === undefined && stored?.polarizability === digest(STAIRCASE.polarizability)
    ? { ...job, polarizability: STAIRCASE.polarizability }
    : job;
