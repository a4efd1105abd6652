// Solves a task on ever finer lattices, and extrapolates to the particle itself.

import { TooLargeError } from '../../errors';
import { formatBytes, memoryLimit } from '../../kernels/memory';
import { portion, quietly, type WorkOptions } from '../../kernels/work';
import { ShardFinished } from '../ledger';
import { workOf } from '../planning/effort';
import { requireRoom } from '../planning/plan';
import { onLevel } from '../problem';
import { evidenceOf, joinFacts, type SolveFacts } from '../results/evidence';
import type { ErrorEstimate, SolveEvidence } from '../types';
import { type Estimate, estimateFrom } from './estimate';
import { firstSolves, type LatticeTask, type Sample, solvesOn } from './task';
import { blend } from './tree';
import { ERROR, WORK_LIMIT } from './tuning';
import { accuracyWarning, staircaseWarnings } from './warnings';

/** One composition of one task. */
export interface Entry<Figures> {
  readonly task: LatticeTask<Figures>;
  readonly position: number;
}

/** Gives a sample on one level for each entry. */
export type LevelSolver<Figures> = (
  entries: readonly Entry<Figures>[],
  level: number,
  work: WorkOptions,
) => Promise<Sample<Figures>[]>;

export interface Refined<Figures> {
  readonly figures: Figures;
  readonly evidence: SolveEvidence;
  /** Of the finest lattice, with the effort of all. */
  readonly facts: SolveFacts;
}

/** The entries of each task together, and one task after another. */
export async function solveEach<Figures>(
  entries: readonly Entry<Figures>[],
  level: number,
  work: WorkOptions,
): Promise<Sample<Figures>[]> {
  const samples = new Array<Sample<Figures>>(entries.length);
  const tasks = [...new Set(entries.map(({ task }) => task))];
  for (const [i, task] of tasks.entries()) {
    const own = [...entries.keys()].filter((at) => entries[at].task === task);
    const problem = onLevel(
      task.problem,
      level,
      own.map((at) => entries[at].position),
    );
    const solved = await task.solve(problem, portion(work, i / tasks.length, (i + 1) / tasks.length));
    own.forEach((at, j) => (samples[at] = solved[j]));
  }
  return samples;
}

interface Climb<Figures> extends Entry<Figures> {
  readonly samples: Sample<Figures>[];
  estimate?: Estimate;
  /** Why it got no finer lattice, although it needed one. */
  stoppedBy?: string;
}

function workAt<Figures>({ task, position }: Entry<Figures>, level: number): number {
  return solvesOn(task, level, [position]).reduce((sum, solve) => sum + workOf(...solve), 0);
}

/** The work that one more lattice may take for this entry; 0 if it needs none. */
function workAllowed<Figures>(climb: Climb<Figures>, first: readonly number[]): number {
  const { accuracy, ladder } = climb.task.problem;
  const worst = climb.estimate?.worst ?? 0;
  // A finer lattice would not converge either.
  if (climb.samples.some(({ facts }) => facts.residual > facts.tolerance)) return 0;
  if (accuracy !== undefined) {
    const firstWork = (): number => first.reduce((sum, level) => sum + workAt(climb, level), 0);
    return worst < accuracy ? 0 : Math.max(WORK_LIMIT.asked, WORK_LIMIT.askedOverFirst * firstWork());
  }
  if (!ladder.refines || worst <= ERROR.usual) return 0;
  return worst > ERROR.warned ? WORK_LIMIT.forWarned : WORK_LIMIT.forUsual;
}

/**
 * The finest level beyond its first to which a task may go on without an `accuracy`. One whose error is warned of may
 * take more work, but it is hard to solve, and so gets few cells for that.
 */
export function finestUnasked(task: LatticeTask<unknown>): number | undefined {
  const { accuracy, ladder } = task.problem;
  if (accuracy !== undefined || !ladder.refines) return undefined;
  const next = (level: number): number | undefined =>
    ladder.after(level).find((finer) => workAt({ task, position: 0 }, finer) <= WORK_LIMIT.forUsual);
  let finest: number | undefined;
  for (let level = next(ladder.first[ladder.first.length - 1]); level; level = next(level)) finest = level;
  return finest;
}

function fits<Figures>({ task, position }: Entry<Figures>, level: number): boolean {
  try {
    for (const solve of solvesOn(task, level, [position])) requireRoom(...solve);
    return true;
  } catch (error) {
    if (error instanceof TooLargeError) return false;
    throw error;
  }
}

/** The next level and the entries that go on to it. Those that cannot are told why. */
function nextStep<Figures>(
  climbs: readonly Climb<Figures>[],
  levels: readonly number[],
  first: readonly number[],
): { level: number; going: Climb<Figures>[] } | undefined {
  const needy = climbs
    .map((climb) => ({ climb, allowed: workAllowed(climb, first) }))
    .filter(({ allowed }) => allowed > 0);
  for (const level of needy.length > 0
    ? needy[0].climb.task.problem.ladder.after(levels[levels.length - 1])
    : []) {
    const going = needy.flatMap(({ climb, allowed }) => {
      const isAffordable = workAt(climb, level) <= allowed;
      const hasRoom = isAffordable && fits(climb, level);
      const memory = `a finer lattice would not fit in ${formatBytes(memoryLimit())} of memory`;
      climb.stoppedBy = hasRoom
        ? undefined
        : isAffordable
          ? memory
          : 'a finer lattice would pass the limit of work';
      return hasRoom ? [climb] : [];
    });
    if (going.length > 0) return { level, going };
  }
  return undefined;
}

async function finish<Figures>(climb: Climb<Figures>, work: WorkOptions): Promise<Refined<Figures>> {
  const { task, position, samples, estimate, stoppedBy } = climb;
  const { problem } = task;
  const facts = joinFacts(samples.map((sample) => sample.facts));
  const evidence = evidenceOf(problem, position, facts);
  if (!estimate) {
    evidence.warnings.push(...staircaseWarnings(problem, position, facts));
    return { figures: samples[0].figures, evidence, facts };
  }
  const used = samples.slice(-estimate.weights.length).map((sample) => sample.figures);
  const figures = await (task.extrapolate ?? blend)(used, estimate.weights, work);
  const missed = problem.accuracy !== undefined && !(estimate.worst < problem.accuracy);
  evidence.warnings.push(...accuracyWarning(problem, estimate, stoppedBy));
  const error = estimate.errors as unknown as ErrorEstimate;
  return { figures, evidence: { ...evidence, converged: evidence.converged && !missed, error }, facts };
}

/** The result of each composition of each task, in that order. All take the first levels of the finest ladder. */
export async function refine<Figures>(
  tasks: readonly LatticeTask<Figures>[],
  work: WorkOptions,
  solve: LevelSolver<Figures> = solveEach,
): Promise<Refined<Figures>[]> {
  const { first } = tasks
    .map(({ problem }) => problem.ladder)
    .reduce((a, b) => (Math.max(...b.first) > Math.max(...a.first) ? b : a));
  const all = tasks.flatMap((task) =>
    task.problem.compositions.map((_, position): Climb<Figures> => ({ task, position, samples: [] })),
  );
  const climb = async (
    climbs: readonly Climb<Figures>[],
    level: number,
    share: WorkOptions,
  ): Promise<void> => {
    (await solve(climbs, level, share)).forEach((sample, at) => {
      const { samples, task, position } = climbs[at];
      if (samples.push(sample) >= first.length && first.length > 1)
        climbs[at].estimate = estimateFrom(task, position, samples);
    });
  };

  // A job that is too large should not wait for its coarse lattices.
  if (first.length > 1)
    for (const solve of tasks.flatMap(firstSolves).reverse()) requireRoom(...solve, 'if large');
  const mayGoOn = tasks.some(({ problem }) => problem.accuracy !== undefined);
  const cells = first.map((level) => level ** 3);
  const done = (count: number): number =>
    ((mayGoOn ? 0.5 : first.length > 1 ? 0.9 : 1) * cells.slice(0, count).reduce((a, b) => a + b, 0)) /
    cells.reduce((a, b) => a + b);
  let shard: ShardFinished | undefined;
  for (const [i, level] of first.entries()) {
    await climb(all, level, portion(work, done(i), done(i + 1))).catch((error: unknown) => {
      if (!(error instanceof ShardFinished)) throw error;
      shard = error;
    });
  }
  if (shard) throw shard;

  const levels = [...first];
  let progress = done(first.length);
  for (let step = nextStep(all, levels, first); step; step = nextStep(step.going, levels, first)) {
    levels.push(step.level);
    await climb(step.going, step.level, portion(work, progress, (progress = (1 + progress) / 2)));
  }
  const results: Refined<Figures>[] = [];
  for (const each of all) results.push(await finish(each, quietly(work)));
  work.onProgress?.(1);
  return results;
}
