// An orientation average on a fine lattice from the exact one on a coarse lattice. The lattice's error is much the
// same in every orientation, so a few waves solved on both lattices give the ratio of the two averages.

import { portion, type WorkOptions } from '../../kernels/work';
import { degrees, type EulerAngles } from '../../math/rotation';
import { meanCrossSections } from '../../tmatrix/results';
import { ShardFinished } from '../ledger';
import { workOf } from '../planning/effort';
import type { Demand } from '../planning/plan';
import { coarseness, onLevel, type Problem, spacingOf } from '../problem';
import type { SolveFacts } from '../results/evidence';
import type { Figures } from '../results/figures';
import type { Sample } from './task';
import { ERROR, SAMPLING } from './tuning';

export interface SamplingPlan {
  /** The level whose average is exact. */
  readonly anchor: number;
  readonly directions: number;
}

const AVERAGE: Demand = { wants: 'average' };

export const sampledDemand = ({ directions }: SamplingPlan): Demand => ({
  wants: 'waves',
  directions,
  wavesPerDirection: 2,
  angles: 0,
  fields: false,
});

/** Undefined unless it saves much of the work. */
export function samplingPlan(problem: Problem): SamplingPlan | undefined {
  const { ladder, compositions } = problem;
  if (!problem.drawing.cutsCells || ladder.first.length < 2) return undefined;
  const levels = ladder.first.map((level) => onLevel(problem, level));
  const resolves = (each: Problem): boolean =>
    compositions.every(
      (materials) =>
        coarseness(each, materials, spacingOf(each, each.drawing.size())) <= SAMPLING.coarsestAnchor,
    );
  const anchor = levels.slice(0, -1).findIndex(resolves);
  if (anchor < 0) return undefined;
  const exact = levels.map((each) => workOf(each, AVERAGE));
  const finest = exact[exact.length - 1];
  if (finest < SAMPLING.leastWork) return undefined;
  const workWith = (directions: number): number =>
    levels.reduce((sum, each) => sum + workOf(each, sampledDemand({ anchor, directions })), 0);
  const directions =
    SAMPLING.directions.findLast((count) => workWith(count) <= exact[anchor] / 2) ?? SAMPLING.directions[0];
  const pays = exact[anchor] + workWith(directions) < SAMPLING.mostShare * exact.reduce((a, b) => a + b);
  return pays ? { anchor: ladder.first[anchor], directions } : undefined;
}

/** Evenly spread over half of the sphere, as opposite directions have the same extinction. */
export function spreadOrientations(count: number): EulerAngles[] {
  const golden = 180 * (3 - Math.sqrt(5));
  return Array.from({ length: count }, (_, i) => [
    0,
    degrees(Math.acos((i + 0.5) / count)),
    (17 + golden * i) % 360,
  ]);
}

type Power = 'cExt' | 'cAbs' | 'cSca' | 'cAbsField';

function standardError(values: readonly number[]): number {
  const mean = values.reduce((a, b) => a + b) / values.length;
  return Math.sqrt(
    values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length / (values.length - 1),
  );
}

function carried(
  exact: Sample<Figures>,
  coarse: Sample<Figures>,
  fine: Sample<Figures>,
  isFirst: boolean,
): Sample<Figures> {
  const [from, to] = [coarse, fine].map(({ figures }) => figures.orientations ?? []);
  const ratio = (key: Power): number =>
    coarse.figures[key] === 0 ? 1 : fine.figures[key] / coarse.figures[key];
  const scatter = (key: Power): number =>
    standardError(to.map((each, i) => (each[key] - ratio(key) * from[i][key]) / (fine.figures[key] || 1)));
  const [cAbs, cSca, cAbsField] = (['cAbs', 'cSca', 'cAbsField'] as const).map(
    (key) => exact.figures[key] * ratio(key),
  );
  const g = exact.figures.g + meanCrossSections(to).g - meanCrossSections(from).g;
  const errors = {
    cExt: scatter('cExt'),
    cAbs: scatter('cAbs'),
    cSca: scatter('cSca'),
    g: standardError(to.map((each, i) => each.g - from[i].g)),
  };
  const { solve } = exact.facts;
  const worst = [exact, coarse, fine]
    .map(({ facts }) => facts)
    .reduce((a, b) => (b.residual / b.tolerance > a.residual / a.tolerance ? b : a));
  const facts: SolveFacts = {
    ...fine.facts,
    residual: worst.residual,
    tolerance: worst.tolerance,
    products: fine.facts.products + (isFirst ? coarse.facts.products : 0),
    solve: {
      ...fine.facts.solve,
      route: solve.route,
      method: solve.method,
      shortcuts: [...fine.facts.solve.shortcuts, 'sampled-ratio'],
    },
  };
  return {
    figures: { cExt: cAbs + cSca, cAbs, cSca, cAbsField, g, residual: facts.residual },
    facts,
    shortcutError: Object.fromEntries(
      Object.entries(errors).map(([key, error]) => [key, SAMPLING.deviations * error]),
    ),
  };
}

type Solver = (problem: Problem, work: WorkOptions) => Promise<Sample<Figures>[]>;

/** Solves only the compositions that it has not met before. */
function remembering(solve: Solver): Solver {
  const known = new Map<Problem['compositions'][number], Sample<Figures>>();
  return async (problem, work) => {
    const compositions = problem.compositions.filter((materials) => !known.has(materials));
    const solved = compositions.length > 0 ? await solve({ ...problem, compositions }, work) : [];
    compositions.forEach((materials, at) => known.set(materials, solved[at]));
    return problem.compositions.flatMap((materials) => known.get(materials) ?? []);
  };
}

/** `exact` solves the average on a lattice, and `sampled` the plan's orientations. */
export function sampledAverage(plan: SamplingPlan, exact: Solver, sampled: Solver): Solver {
  const few: Solver = (problem, work) =>
    sampled({ ...problem, tolerance: problem.tolerance * SAMPLING.toleranceShare }, work);
  const [exactAtAnchor, fewAtAnchor] = [remembering(exact), remembering(few)];
  let calls = 0;
  return async (problem, work) => {
    const anchor = { ...problem, drawing: problem.ladder.drawing(plan.anchor) };
    const side = ({ drawing }: Problem): number => drawing.side(drawing.size());
    if (side(problem) === side(anchor)) return exactAtAnchor(anchor, work);
    const steps = [
      () => exactAtAnchor(anchor, portion(work, 0, 0.05)),
      () => fewAtAnchor(anchor, portion(work, 0.05, 0.25)),
      () => few(problem, portion(work, 0.25, 1)),
    ];
    const solved: Sample<Figures>[][] = [];
    for (const step of steps) {
      await step().then(
        (samples) => solved.push(samples),
        (error: unknown) => {
          // A shard has its share of every step.
          if (!(error instanceof ShardFinished)) throw error;
        },
      );
    }
    if (solved.length < steps.length) throw new ShardFinished();
    const isFirst = calls++ === 0;
    const samples = solved[0].map((sample, at) => carried(sample, solved[1][at], solved[2][at], isFirst));
    const { accuracy } = problem;
    const scatter = samples.flatMap(({ shortcutError = {} }) => [
      shortcutError.cExt,
      shortcutError.cAbs,
      shortcutError.cSca,
    ]);
    const serves =
      Math.max(...scatter) <= (accuracy === undefined ? ERROR.warned : accuracy) * SAMPLING.mostOfAccuracy;
    if (serves) return samples;
    return (await exact(problem, { ...work, onProgress: undefined })).map((sample) => {
      const { solve } = sample.facts;
      return {
        ...sample,
        facts: { ...sample.facts, solve: { ...solve, fallbacks: [...solve.fallbacks, 'exact-average'] } },
      };
    });
  };
}
