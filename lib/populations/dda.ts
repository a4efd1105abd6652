import { estimateDda } from '../dda/dda';
import { solvePoints } from '../dda/points';
import type { DdaResult } from '../dda/types';
import { sphereVolume } from '../geometry/bounds';
import { portion, quietly, type WorkOptions } from '../kernels/work';
import { addScaled, AT, type Integral, joined } from './channels';
import { type Band, DdaJob, type Solve } from './dda-job';
import { beyondReach } from './dda-limit';
import type { DdaPopulationOptions, DdaPopulationResult, PopulationNode } from './dda-types';
import { panelEfforts } from './effort';
import { lighting } from './lighting';
import { MOST_ROUNDS } from './nodes';
import { integrateByPanels } from './panels';
import { meanMatrices, percent, populationResult } from './results';

/** `solvePoints`, or something that yields as it does. */
export type PointSolver = typeof solvePoints;

const CURE =
  'Ripples, changes of lattice or a long tail limit it, and its work is capped. ' +
  'For more radii, make a sweep and integrate that.';

const ALIGNMENT_WARNINGS: Partial<Record<string, string>> = {
  unstated:
    'All particles have the one orientation 0,0,0. For random orientation ask for the average (--average).',
  sampled:
    'The error does not count that of sampling the orientations. The exact average (--average) has none.',
};

/** The result without what was only asked for the population's sake. */
function trimmed({ orientations, ...result }: DdaResult, job: DdaJob): DdaResult {
  const { length } = job.request.channels.angles;
  const first = <T>(list?: readonly T[]): T[] | undefined =>
    length > 0 ? list?.slice(0, length) : undefined;
  const kept = job.alignment.kind === 'canted' ? undefined : orientations;
  return {
    ...result,
    ...{ angles: first(result.angles), mueller: first(result.mueller) },
    orientations: kept?.map((own) => ({
      ...own,
      amplitude: first(own.amplitude),
      mueller: first(own.mueller),
    })),
  };
}

/** Solves share work where those of one particle stand together, by rising size parameter. */
function inSharingOrder(solves: readonly Solve[]): Solve[] {
  const ranks = new Map(
    [...new Set(solves.map(({ job }) => job.particle))].map((particle, rank) => [particle, rank]),
  );
  const rankOf = ({ job }: Solve): number => ranks.get(job.particle) ?? 0;
  return solves.toSorted((a, b) => rankOf(a) - rankOf(b) || a.band.k * a.radius - b.band.k * b.radius);
}

async function solveRound(
  job: DdaJob,
  solves: readonly Solve[],
  solver: PointSolver,
  work: WorkOptions,
  record: (band: Band, result: DdaResult) => void,
): Promise<void> {
  const { channels, densities } = job.request;
  const size = solves.reduce((most, solve) => Math.max(most, job.sizeOf(solve)), 0);
  const light = lighting(job.alignment, channels, size);
  const jobs = solves.map((solve) => ({ ...solve.job, ...light.options }));
  let position = 0;
  for await (const [result] of solver(jobs, work)) {
    const { band, radius, share } = solves[position++];
    const values = light.read(result);
    values[AT.volume] = sphereVolume(radius);
    values[AT.mass] = densities ? values[AT.volume] * job.mixture.mean(radius, densities) : 0;
    if (band.nodes) addScaled(band.nodes.valuesAt(radius), values, share);
    record(band, result);
  }
}

async function sphereIntegral(job: DdaJob, band: Band, work: WorkOptions): Promise<Integral | undefined> {
  const { request, spheresAbove } = job;
  const sizes = request.sizes.between(spheresAbove, Infinity);
  if (sizes.isEmpty) return undefined;
  // Spheres are cheap, so they should use up little of the tolerance.
  const effort = panelEfforts({ ...request, tolerance: request.tolerance / 10 }, quietly(work))(0);
  const sampler = job.spheres(band, spheresAbove, request.channels);
  const integral = await integrateByPanels(sizes, sampler, request.channels, effort);
  const { sums } = integral;
  sums[AT.flagged] = sums[AT.cExt];
  sums[AT.volume] = sizes.total(sphereVolume);
  sums[AT.mass] = request.densities ? sums[AT.volume] * job.mixture.mean(spheresAbove, request.densities) : 0;
  return integral;
}

function resultOf(
  job: DdaJob,
  band: Band,
  solved: readonly DdaResult[],
  spheres?: Integral,
): DdaPopulationResult {
  const { request, alignment, spheresAbove } = job;
  const integral = joined([band.nodes?.integral() ?? [], spheres ?? []].flat());
  const { sums } = integral;
  const sphereShare = sums[AT.flagged] / sums[AT.cExt];
  const isUnstated = alignment.kind === 'fixed' && alignment.orientation === undefined && solved.length > 1;
  const warnings = [
    ...band.warnings,
    // What one solve says of its own error must not pass for the population's.
    ...solved.flatMap(({ radius, warnings }) =>
      warnings
        .filter((text) => !band.warnings.includes(text))
        .map((text) => (solved.length > 1 ? `At the radius ${radius} µm: ${text}` : text)),
    ),
    ALIGNMENT_WARNINGS[isUnstated ? 'unstated' : alignment.kind] ?? [],
    spheres
      ? `Particles above ${spheresAbove} µm were taken to be spheres. They give ${percent(sphereShare)} of the ` +
        `extinction and do not depolarise; the error does not count that.`
      : [],
  ].flat();
  const density = request.densities && sums[AT.mass] / sums[AT.volume];
  const { error, ...result } = populationResult(request, {
    ...band,
    integral,
    density,
    warnings,
    cure: CURE,
  });
  const most = (key: 'dipoles' | 'mkd' | 'residual'): number => Math.max(0, ...solved.map((own) => own[key]));
  const total = (key: 'iterations' | 'products'): number => solved.reduce((sum, own) => sum + own[key], 0);
  const matrices = meanMatrices(request, sums);
  const isLone = solved.length === 1 && !spheres && request.sizes.edges.length === 0;
  // An error that left the lattice's out would pass for the whole.
  const errors = solved.map((own) => own.error);
  const hasBackscatter = errors.every((own) => own?.backscatter !== undefined);
  return {
    // One particle keeps all that `dda` says of it.
    ...(isLone && solved[0]),
    // The DDA's own mean gave every orientation the same weight.
    ...(isLone && alignment.kind === 'canted' && { cAbsField: undefined }),
    ...result,
    ...(spheres && { distribution: { ...result.distribution, spheresAbove, sphereShare } }),
    ...(error &&
      errors.every(Boolean) && { error: hasBackscatter ? error : { ...error, backscatter: undefined } }),
    ...{ index: band.indices, dipoles: most('dipoles'), mkd: most('mkd'), residual: most('residual') },
    ...{ iterations: total('iterations'), products: total('products') },
    converged: solved.every(({ converged }) => converged),
    mueller: result.angles?.map((_, i) => Array.from(matrices.subarray(16 * i, 16 * i + 16))),
  };
}

/** Checks a population, and refuses one that is too large. The function that it returns does the work. */
export async function prepareDdaPopulation(
  options: DdaPopulationOptions,
): Promise<(solver: PointSolver, work: WorkOptions) => Promise<DdaPopulationResult[]>> {
  const job = new DdaJob(options);
  const refusal = await beyondReach(job);
  if (refusal) throw refusal;
  return async (solver, work) => {
    const solved = new Map(job.bands.map((band): [Band, DdaResult[]] => [band, []]));
    const record = (band: Band, result: DdaResult): void => {
      const list = solved.get(band) ?? [];
      list.push(
        list.length === 0 ? trimmed(result, job) : { ...result, orientations: undefined, mueller: undefined },
      );
    };
    // How many rounds it takes is not known ahead, so each gets half of what is left.
    const left = (round: number): number =>
      round > 0 && job.request.sizes.edges.length === 0 ? 0 : 0.5 ** round;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (round > 0) for (const band of job.bands) band.nodes?.refine();
      const solves = inSharingOrder(job.wanted());
      if (solves.length === 0) break;
      await solveRound(job, solves, solver, portion(work, 1 - left(round), 1 - left(round + 1)), record);
    }
    const results: DdaPopulationResult[] = [];
    for (const [band, list] of solved)
      results.push(resultOf(job, band, list, await sphereIntegral(job, band, work)));
    work.onProgress?.(1);
    return results;
  };
}

/**
 * Particles of any shapes with a size distribution, by the DDA, at each wavelength.
 *
 * @example
 * const [{ lidar }] = await ddaPopulation({
 *   particle: ellipsoid({ semiAxes: [2, 2, 1] }),
 *   distribution: { kind: 'lognormal', medianRadius: 0.1, width: 1.4 },
 *   wavelengths: [0.532],
 *   index: '1.53+0.003i',
 *   orientation: 'average',
 * });
 */
export async function ddaPopulation(options: DdaPopulationOptions): Promise<DdaPopulationResult[]> {
  const solve = await prepareDdaPopulation(options);
  return solve(solvePoints, options);
}

/** The solves with which `ddaPopulation` would start, however large. It may add more between them. */
export function estimateDdaPopulation(options: DdaPopulationOptions): PopulationNode[] {
  const job = new DdaJob(options);
  return job.wanted().map((solve) => ({
    ...{ radius: solve.radius, wavelength: solve.band.wavelength, shape: solve.job.particle.description },
    ...estimateDda(job.planned(solve)),
  }));
}
