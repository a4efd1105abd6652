import { memoryLimit } from '../kernels/memory';
import { finestUnasked } from './accuracy/refine';
import { firstSolves, type LatticeTask, solvesOn } from './accuracy/task';
import { secondsOf } from './planning/effort';
import { choosePlan, requireRoom } from './planning/plan';
import { coarseness, resolutionWarnings, spacingOf } from './problem';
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
  let { memory } = estimate;
  const finest = finestUnasked(task);
  for (const [onLattice, demand] of finest ? solvesOn(task, finest) : []) {
    const bytes = Math.round(choosePlan(onLattice, onLattice.drawing.size(), demand).memory);
    // One that does not fit is left out.
    memory = Math.max(memory, Math.min(bytes, memoryLimit()));
  }
  return { ...estimate, memory };
}

/** Throws what solving the task would throw before it draws a lattice. */
export function requireFit(task: LatticeTask<unknown>): void {
  spacingOf(task.problem, task.problem.drawing.size());
  for (const solve of firstSolves(task).reverse()) requireRoom(...solve, 'if large');
}
