import { memoryLimit } from '../kernels/memory';
import { finestUnasked } from './accuracy/refine';
import { firstSolves, type LatticeTask, solvesOn } from './accuracy/task';
import { secondsOf } from './planning/effort';
import { choosePlan, type Demand, requireRoom } from './planning/plan';
import { coarseness, type Problem, resolutionWarnings, spacingOf } from './problem';
import type { DdaEstimate } from './types';

/** What a task would take, from the lattices that it always solves. */
export function forecast(task: LatticeTask<unknown>): DdaEstimate {
  const { problem } = task;
  const size = problem.drawing.size();
  const spacing = spacingOf(problem, size);
  const mkd = problem.compositions.reduce(
    (most, each) => Math.max(most, coarseness(problem, each, spacing)),
    0,
  );
  const warnings = [
    ...new Set([...(size.warnings ?? []), ...problem.warnings.flat(), ...resolutionWarnings(mkd)]),
  ];
  let [memory, seconds] = [0, 0];
  for (const [onLattice, demand] of firstSolves(task)) {
    const plan = choosePlan(onLattice, onLattice.drawing.size(), demand);
    memory = Math.max(memory, Math.round(plan.memory));
    seconds += secondsOf(onLattice, demand, plan.threads);
  }
  return { dipoles: size.count, box: size.box, spacing, mkd, memory, seconds, warnings };
}

/** The same, with memory for a finer lattice that the task may add unasked. */
export function fullForecast(task: LatticeTask<unknown>): DdaEstimate {
  const estimate = forecast(task);
  const finest = finestUnasked(task);
  if (!finest) return estimate;
  // Such a lattice is small, and keeps few threads busy.
  const bytesOf = (solves: readonly [Problem, Demand][]): number =>
    Math.max(
      ...solves.map(
        ([problem, demand]) => choosePlan({ ...problem, threads: 1 }, problem.drawing.size(), demand).memory,
      ),
    );
  const more = Math.round(bytesOf(solvesOn(task, finest)) - bytesOf(firstSolves(task)));
  // One that does not fit is left out.
  return { ...estimate, memory: Math.max(estimate.memory, Math.min(estimate.memory + more, memoryLimit())) };
}

/** Throws what solving the task would throw before it draws a lattice. */
export function requireFit(task: LatticeTask<unknown>): void {
  spacingOf(task.problem, task.problem.drawing.size());
  for (const solve of firstSolves(task).reverse()) requireRoom(...solve, 'if large');
}
