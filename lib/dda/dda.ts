import { type Given, knownOptions } from '../checks';
import type { WorkOptions } from '../kernels/work';
import { refine } from './accuracy/refine';
import { fullForecast, requireFit } from './forecast';
import { PLANE_WAVE_OPTIONS, PLANE_WAVES } from './job';
import { OPEN } from './open/scene';
import type { OpenResult, SourceResult } from './open/types';
import { PERIODIC } from './periodic/scene';
import type { Job, JobOptions, Scene } from './scene';
import type { DdaEstimate, DdaOptions, DdaResult, DdaSeriesOptions } from './types';

/** The first that claims a job solves it. */
const SCENES = [PERIODIC, OPEN];

export const sceneOf = (options: JobOptions): Scene =>
  SCENES.find((scene) => scene.claims(options)) ?? PLANE_WAVES;

export function checkedJob(caller: string, options: JobOptions, series: boolean): Job {
  const names = new Set([
    ...PLANE_WAVE_OPTIONS,
    ...SCENES.flatMap((scene) => scene.options),
    series ? 'indices' : 'index',
  ]);
  knownOptions(caller, options, [...names]);
  const indices = series ? (options as DdaSeriesOptions).indices : [(options as DdaOptions).index];
  return sceneOf(options).job(options, indices);
}

async function solveJob(job: Job, work: WorkOptions): Promise<DdaResult[]> {
  return (await refine([job], work)).map((refined) => job.result(refined));
}

/** With a `source` the result has decay rates in place of cross sections. */
export function dda(options: DdaOptions & Given<DdaOptions, 'source'>): Promise<SourceResult>;
/** An `illumination` that is a point source gives decay rates too. */
export function dda(
  options: DdaOptions & Given<DdaOptions, 'illumination'>,
): Promise<OpenResult | SourceResult>;
/** On a substrate or in a beam, a lone particle has no equivalent sphere. */
export function dda(
  options: DdaOptions & { readonly period?: undefined } & (
      Given<DdaOptions, 'substrate'> | Given<DdaOptions, 'beam'>
    ),
): Promise<OpenResult>;
/**
 * Scattering by a particle in the discrete dipole approximation. A solve that runs out of iterations, or misses
 * its accuracy, still returns its results, with `converged` false.
 *
 * @example
 * const particle = gre({ radius: 0.5, bc: 3, beta: 0.2, seed: 1 });
 * const { cExt, g } = await dda({ particle, wavelength: 0.55, index: '1.53+0.003i', orientation: 'average' });
 */
export function dda(options: DdaOptions): Promise<DdaResult>;
export async function dda(options: DdaOptions): Promise<DdaResult | OpenResult | SourceResult> {
  const [result] = await solveJob(checkedJob('dda', options, false), options);
  return result;
}

/** With a source: the emitter's rates, for each index. */
export function ddaSeries(options: DdaSeriesOptions & Given<DdaOptions, 'source'>): Promise<SourceResult[]>;
/** With an illumination of your own, for each index. */
export function ddaSeries(
  options: DdaSeriesOptions & Given<DdaOptions, 'illumination'>,
): Promise<(OpenResult | SourceResult)[]>;
/** On a substrate or in a beam, for each index. */
export function ddaSeries(
  options: DdaSeriesOptions & { readonly period?: undefined } & (
      Given<DdaOptions, 'substrate'> | Given<DdaOptions, 'beam'>
    ),
): Promise<OpenResult[]>;
/** `dda` for a list of indices on the same lattices. Those of one isotropic material cost little more than one. */
export function ddaSeries(options: DdaSeriesOptions): Promise<DdaResult[]>;
export async function ddaSeries(
  options: DdaSeriesOptions,
): Promise<(DdaResult | OpenResult | SourceResult)[]> {
  return solveJob(checkedJob('ddaSeries', options, true), options);
}

/** The finest lattice that `dda` or `ddaSeries` would begin with, and the memory and time, however large. */
export function estimateDda(options: DdaOptions | DdaSeriesOptions): DdaEstimate {
  return fullForecast(checkedJob('estimateDda', options, Object.hasOwn(Object(options), 'indices')));
}

/** Throws what `ddaSeries` would throw before it draws the lattice. */
export function requireSolvable(options: DdaSeriesOptions): void {
  requireFit(checkedJob('ddaSeries', options, true));
}
