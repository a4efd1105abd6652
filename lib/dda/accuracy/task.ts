import type { WorkOptions } from '../../kernels/work';
import type { CrossSections } from '../../math/cross-sections';
import type { Demand } from '../planning/plan';
import { onLevel, type Problem } from '../problem';
import type { SolveFacts } from '../results/evidence';

/** What one composition gave on one lattice. */
export interface Sample<Figures> {
  readonly figures: Figures;
  readonly facts: SolveFacts;
  /** If it was interpolated or sampled and not solved in full, the error of that in each measure. */
  readonly shortcutError?: Readonly<Record<string, number>>;
}

/** A figure whose error is stated. */
export interface Measure {
  readonly value: number;
  /**
   * `power` is a cross section or the like, whose relative error `accuracy` bounds, and `loss` one of absorption.
   * `faint` is relative too but bounds nothing, and `absolute` is for ratios such as g.
   */
  readonly role: 'power' | 'loss' | 'faint' | 'absolute';
}

export type Measures = Readonly<Record<string, Measure>>;

/** A job that can be solved on any lattice of its problem's ladder. */
export interface LatticeTask<Figures> {
  readonly problem: Problem;
  readonly demand: Demand;
  /** A sample for each composition of a problem like its own. */
  solve(problem: Problem, work: WorkOptions): Promise<Sample<Figures>[]>;
  /** What `solve` asks of one lattice, if that is not just the demand. */
  demandsOn?(problem: Problem): readonly Demand[];
  measures(figures: Figures): Measures;
  /** Σ weights·figures. Without it, `blend` adds up every number. */
  extrapolate?(
    figures: readonly Figures[],
    weights: readonly number[],
    work: WorkOptions,
  ): Figures | Promise<Figures>;
}

type Planned = Pick<LatticeTask<unknown>, 'problem' | 'demand' | 'demandsOn'>;

/** The solves of a task on one level, for some of its compositions. */
export function solvesOn(task: Planned, level: number, positions?: number[]): [Problem, Demand][] {
  const problem = onLevel(task.problem, level, positions);
  return (task.demandsOn?.(problem) ?? [task.demand]).map((demand) => [problem, demand]);
}

/** Those on the lattices that are always solved. */
export const firstSolves = (task: Planned): [Problem, Demand][] =>
  task.problem.ladder.first.flatMap((level) => solvesOn(task, level));

export const crossSectionMeasures = ({ cExt, cAbs, cSca, g }: CrossSections): Measures => ({
  cExt: { value: cExt, role: 'power' },
  cAbs: { value: cAbs, role: 'loss' },
  cSca: { value: cSca, role: 'power' },
  g: { value: g, role: 'absolute' },
});
