import { knownOptions, oneOf } from '../checks';
import { InputError } from '../errors';
import { portion, type WorkOptions } from '../kernels/work';
import { checkedOrientations, checkedScatteringAngles, type OrientationList } from '../tmatrix/orientations';
import type { Polarization } from '../tmatrix/pose';
import { type Average, solveAverage } from './solving/average';
import { equivalentSphere } from './results/equivalent-sphere';
import { evidenceOf } from './results/evidence';
import { meanOfWaves, solveOrientations } from './solving/fixed';
import { choosePlan, type Demand, requireRoom } from './planning/plan';
import {
  checkedProblem,
  coarseness,
  LATTICE_OPTIONS,
  type Problem,
  resolutionWarnings,
  spacingOf,
} from './problem';
import type { Tally } from './solving/tally';
import { type Batch, batchesOf, type Target, withTarget } from './solving/target';
import type { DdaEstimate, DdaOptions, DdaResult, DdaSeriesOptions, OrientationResult } from './types';

const OPTIONS = [...LATTICE_OPTIONS, 'orientation', 'polarization', 'angles', 'fields'];

interface Job {
  readonly problem: Problem;
  readonly demand: Demand;
  /** Absent for an average. */
  readonly orientations?: OrientationList;
  readonly polarization: Polarization;
  readonly angles?: readonly number[];
}

function checkedJob(caller: string, options: DdaOptions | DdaSeriesOptions, series: boolean): Job {
  knownOptions(caller, options, [...OPTIONS, series ? 'indices' : 'index']);
  const indices = series ? (options as DdaSeriesOptions).indices : [(options as DdaOptions).index];
  const problem = checkedProblem(options, indices);
  const polarization = oneOf('polarization', options.polarization ?? 'linear', [
    'linear',
    'circular',
  ] as const);
  const angles = checkedScatteringAngles(options.angles);
  const fields = Boolean(options.fields);
  if (options.orientation === 'average') {
    if (fields) throw new InputError('fields belong to one orientation at a time; an average has none.');
    if (polarization === 'circular') {
      throw new InputError("An average is over all polarisations too; leave polarization at 'linear'.");
    }
    return { problem, demand: { wants: 'average' }, polarization, angles };
  }
  if (angles && polarization === 'circular') {
    throw new InputError("Amplitude and Mueller matrices at angles need both polarisations; use 'linear'.");
  }
  const orientations = checkedOrientations(options.orientation);
  const waves = { directions: orientations.count, wavesPerDirection: polarization === 'linear' ? 2 : 1 };
  const demand: Demand = { wants: 'waves', ...waves, angles: angles?.length ?? 0, fields };
  return { problem, demand, orientations, polarization, angles };
}

type Solved = Average & { readonly orientations?: OrientationResult[] };

async function solveBatch(job: Job, target: Target, batch: Batch, work: WorkOptions): Promise<Solved[]> {
  if (!job.orientations) return solveAverage(target, batch, job.angles, work);
  const light = { ...job, orientations: job.orientations.list() };
  const all = await solveOrientations(target, batch, light, work);
  return all.map((orientations) => ({ ...meanOfWaves(orientations), orientations }));
}

function resultOf(job: Job, target: Target, position: number, solved: Solved, tally: Tally): DdaResult {
  const { cExt, cAbs, cSca, g, cAbsField, residual, orientations, mueller, warning } = solved;
  const evidence = evidenceOf(target, position, residual, tally);
  if (warning) evidence.warnings.push(warning);
  const area = Math.PI * evidence.radius ** 2;
  return {
    ...evidence,
    ...{ cExt, cAbs, cSca, qExt: cExt / area, qAbs: cAbs / area, qSca: cSca / area, g, cAbsField },
    mie: equivalentSphere(target, evidence.index),
    ...(job.angles && { angles: job.angles }),
    ...(orientations && { orientations }),
    ...(mueller && { mueller }),
    ...(job.demand.wants === 'waves' && job.demand.fields && { lattice: target.lattice }),
  };
}

function solveJob(job: Job, work: WorkOptions): Promise<DdaResult[]> {
  return withTarget(job.problem, job.demand, work, async (target) => {
    const results: DdaResult[] = [];
    const total = job.problem.compositions.length;
    for (const batch of batchesOf(target)) {
      const share = portion(
        work,
        results.length / total,
        (results.length + batch.compositions.length) / total,
      );
      const all = await solveBatch(job, target, batch, share);
      all.forEach((solved, i) =>
        results.push(resultOf(job, target, results.length, solved, batch.tallies[i])),
      );
    }
    work.onProgress?.(1);
    return results;
  });
}

/**
 * Scattering by a particle in the discrete dipole approximation. A solve that runs out of iterations still
 * returns its results, with `converged` false.
 *
 * @example
 * const particle = gre({ radius: 0.5, bc: 3, beta: 0.2, seed: 1 });
 * const { cExt, g } = await dda({ particle, wavelength: 0.55, index: '1.53+0.003i', orientation: 'average' });
 */
export async function dda(options: DdaOptions): Promise<DdaResult> {
  const [result] = await solveJob(checkedJob('dda', options, false), options);
  return result;
}

/** `dda` for a list of indices on one lattice. Those of one isotropic material cost little more than one. */
export async function ddaSeries(options: DdaSeriesOptions): Promise<DdaResult[]> {
  return solveJob(checkedJob('ddaSeries', options, true), options);
}

/** The lattice and the memory that `dda` or `ddaSeries` would take, however large. It checks the options too. */
export function estimateDda(options: DdaOptions | DdaSeriesOptions): DdaEstimate {
  const { problem, demand } = checkedJob('estimateDda', options, Object.hasOwn(Object(options), 'indices'));
  const size = problem.drawing.size();
  const spacing = spacingOf(problem, size);
  const mkd = problem.compositions.reduce(
    (most, each) => Math.max(most, coarseness(problem, each, spacing)),
    0,
  );
  const warnings = [
    ...new Set([...(size.warnings ?? []), ...problem.warnings.flat(), ...resolutionWarnings(mkd)]),
  ];
  const memory = Math.round(choosePlan(problem, size, demand).memory);
  return { dipoles: size.count, box: size.box, spacing, mkd, memory, warnings };
}

/** Throws what `ddaSeries` would throw before it draws the lattice. */
export function requireSolvable(options: DdaSeriesOptions): void {
  const { problem, demand } = checkedJob('ddaSeries', options, true);
  requireRoom(problem, demand);
}
