import { portion, type WorkOptions } from '../kernels/work';
import { refine } from './accuracy/refine';
import { firstSolves } from './accuracy/task';
import { SPECTRUM } from './accuracy/tuning';
import { checkedJob, ddaSeries, estimateDda, sceneOf } from './dda';
import { PLANE_WAVES } from './job';
import { TIME } from './planning/tuning';
import { workOf } from './planning/effort';
import type { Figures } from './results/figures';
import type { Job } from './scene';
import { sharedSolver } from './spectrum/interpolate';
import { type NodePlan, planNodes, sizeParameter } from './spectrum/nodes';
import type { DdaEstimate, DdaResult, DdaSeriesOptions } from './types';

/** What may differ between the points that share work. */
const OWN = new Set(['radius', 'wavelength', 'indices', 'ledger', 'onProgress']);

function areAlike(one: DdaSeriesOptions, other: DdaSeriesOptions): boolean {
  const keys = Object.keys({ ...one, ...other }) as (keyof DdaSeriesOptions)[];
  const isSame = (key: keyof DdaSeriesOptions): boolean =>
    one[key] === other[key] ||
    (['orientation', 'angles'].includes(key) && JSON.stringify(one[key]) === JSON.stringify(other[key]));
  return one.indices.length === other.indices.length && keys.every((key) => OWN.has(key) || isSame(key));
}

/** Only results that carry an estimate of their error may be interpolated. */
function sharingJob(options: DdaSeriesOptions): Job<Figures> | undefined {
  if (sceneOf(options) !== PLANE_WAVES || options.fields || options.ledger?.shard) return undefined;
  const job = checkedJob('ddaSeries', options, true) as Job<Figures>;
  return job.problem.drawing.cutsCells && job.problem.ladder.first.length > 1 ? job : undefined;
}

/** The jobs from `first` on that run one way in size and want much the same lattices. */
function stretchFrom(all: readonly DdaSeriesOptions[], first: number, threads?: number): Job<Figures>[] {
  const jobs: Job<Figures>[] = [];
  for (
    let at = first;
    at < all.length && jobs.length < SPECTRUM.mostPoints && areAlike(all[first], all[at]);
    at++
  ) {
    const job = sharingJob({ threads, ...all[at] });
    if (!job) break;
    const problems = [...jobs, job].map(({ problem }) => problem);
    const finest = problems.map(({ ladder }) => Math.max(...ladder.first));
    const steps = problems
      .slice(1)
      .map((problem, i) => Math.log(sizeParameter(problem) / sizeParameter(problems[i])));
    const runsOneWay = steps.every((step) => step > 1e-9) || steps.every((step) => step < -1e-9);
    if (!runsOneWay || Math.max(...finest) > SPECTRUM.mostResolutionRatio * Math.min(...finest)) break;
    jobs.push(job);
  }
  return jobs;
}

export interface Stretch {
  readonly first: number;
  readonly count: number;
  /** If its points share work. */
  readonly shared?: NodePlan & { readonly jobs: readonly Job<Figures>[] };
}

const planOf = (jobs: readonly Job<Figures>[]): NodePlan | undefined =>
  planNodes(
    jobs.map(({ problem }) => problem),
    jobs[0].demand,
  );

/** No point of a stretch is finished before all are, so a long one is halved wherever that adds few solves. */
function partsOf(jobs: readonly Job<Figures>[], first: number): Stretch[] {
  const plan = planOf(jobs);
  if (!plan) return jobs.map((_, at) => ({ first: first + at, count: 1 }));
  const middle = Math.floor(jobs.length / 2);
  const halves = [jobs.slice(0, middle), jobs.slice(middle)];
  const isCheap = (): boolean =>
    halves.reduce((sum, half) => sum + (planOf(half)?.solves ?? half.length), 0) <=
    SPECTRUM.mostGrowth * plan.solves;
  // The parts must not depend on the threads, since they decide the last digits.
  const work = firstSolves(jobs[middle]).reduce(
    (sum, [problem, demand]) => sum + workOf({ ...problem, threads: 1 }, demand),
    0,
  );
  return work * plan.solves > SPECTRUM.longWork && isCheap()
    ? [...partsOf(halves[0], first), ...partsOf(halves[1], first + middle)]
    : [{ first, count: jobs.length, shared: { ...plan, jobs } }];
}

/** Divides points into those that share work and those that are solved alone. */
export function* stretchesOf(all: readonly DdaSeriesOptions[], threads?: number): Generator<Stretch> {
  for (let first = 0; first < all.length;) {
    const jobs = all.length - first > SPECTRUM.stencil ? stretchFrom(all, first, threads) : [];
    yield* jobs.length > 0 ? partsOf(jobs, first) : [{ first, count: 1 }];
    first += Math.max(1, jobs.length);
  }
}

/** The estimate for each point of a command. Each gets its share of the start, and of the work that it shares. */
export function estimatePoints(jobs: readonly DdaSeriesOptions[]): DdaEstimate[] {
  return [...stretchesOf(jobs)].flatMap(({ first, count, shared }) =>
    jobs.slice(first, first + count).map((job) => {
      const estimate = estimateDda(job);
      const solving = (estimate.seconds * (shared?.solves ?? count)) / count;
      return { ...estimate, seconds: solving + TIME.startSeconds / jobs.length };
    }),
  );
}

/** Solves the points of a spectrum or a size series, and yields the results of each in the order of `jobs`. */
export async function* solvePoints(
  jobs: readonly DdaSeriesOptions[],
  work: WorkOptions,
): AsyncGenerator<DdaResult[]> {
  for (const { first, count, shared } of stretchesOf(jobs, work.threads)) {
    const share = portion(work, first / jobs.length, (first + count) / jobs.length);
    if (!shared) {
      yield await ddaSeries({ ...share, ...jobs[first] });
      continue;
    }
    const refined = await refine(
      shared.jobs,
      { ...share, signal: jobs[first].signal ?? share.signal },
      sharedSolver(shared.allIndices),
    );
    for (const job of shared.jobs)
      yield refined.splice(0, job.problem.compositions.length).map((each) => job.result(each));
  }
}
