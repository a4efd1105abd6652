import { pacer } from '../../kernels/pace';
import { portion, type WorkOptions } from '../../kernels/work';
import { meanFarSums, meanMueller, MuellerAverage, sufficientOrder, withOrder } from '../../tmatrix/averages';
import { orientationRings } from '../../tmatrix/orientations';
import { Pose } from '../../tmatrix/pose';
import { crossSections } from '../../tmatrix/results';
import { meanOfWaves, waveResult } from './fixed';
import { type Batch, imbalanceOf, lossArea, type Target } from './target';
import type { WaveResult } from '../types';
import { ShardFinished } from '../ledger';
import { solveModes } from './modes';
import { ownSolver, type WaveSolver } from './waves';

export interface Average extends WaveResult {
  readonly mueller?: number[][];
  readonly warning?: string;
}

type Angles = readonly number[] | undefined;

/** Exact, through the T-matrix. */
async function modalAverage(
  target: Target,
  batch: Batch,
  angles: Angles,
  work: WorkOptions,
): Promise<Average[]> {
  const { k, tolerance } = target.problem;
  const solving = angles ? 0.85 : 1;
  const all = await solveModes(target, batch, portion(work, 0, solving));
  const done = (count: number): number => solving + ((1 - solving) * count) / all.length;
  const averages: Average[] = [];
  for (const [i, { tMatrix, loss, fieldLoss, residual }] of all.entries()) {
    const [cAbs, cAbsField] = [loss, fieldLoss].map((sum) => sum * lossArea(target));
    const sections = crossSections(await meanFarSums(tMatrix, work), k, cAbs, imbalanceOf(target));
    const trimmed = (): Float64Array => withOrder(tMatrix, sufficientOrder(tMatrix, tolerance / 10));
    const mueller = angles && (await meanMueller(trimmed(), angles, portion(work, done(i), done(i + 1))));
    averages.push({ ...sections, cAbsField, residual, mueller });
  }
  return averages;
}

async function averageOnRings(
  target: Target,
  batch: Batch,
  solve: WaveSolver,
  count: number,
  angles: Angles,
  work: WorkOptions,
): Promise<Average[]> {
  const { plan, problem } = target;
  const muellers = batch.compositions.map(() => angles && new MuellerAverage(plan.order, angles));
  const results = batch.compositions.map((): WaveResult[] => []);
  const weights: number[] = [];
  const pace = pacer({ signal: work.signal });
  for (const [index, ring] of orientationRings(count).entries()) {
    const poses = ring.orientations.map((euler) => new Pose(euler, plan.order, 'linear'));
    const waves = poses.flatMap((pose) => pose.waves);
    const solved = await solve(waves, portion(work, index / count, (index + 1) / count));
    weights.push(...waves.map(() => ring.weight / 2));
    for (const [i, solutions] of solved.entries()) {
      results[i].push(
        ...solutions.map((solution, at) => waveResult(target, poses[at >> 1], at % 2, solution)),
      );
      const outgoing = solutions.map((solution) => solution.outgoing);
      await muellers[i]?.add(ring, outgoing, () => pace(0));
    }
  }
  if (problem.ledger?.shard) throw new ShardFinished();
  return results.map((waves, i) => ({ ...meanOfWaves(waves, weights), mueller: muellers[i]?.mueller }));
}

function change(before: Average, after: Average): number {
  const relative = (a: number, b: number, size: number): number => (a === b ? 0 : Math.abs((a - b) / size));
  const sections = (['cExt', 'cAbs', 'cSca'] as const).map((key) =>
    relative(before[key], after[key], after.cExt),
  );
  const rows = (after.mueller ?? []).map((row, angle) =>
    Math.max(...row.map((value, i) => relative(before.mueller?.[angle][i] ?? 0, value, row[0]))),
  );
  return [...sections, ...rows].reduce((most, value) => Math.max(most, value), Math.abs(after.g - before.g));
}

/**
 * By ever finer rules over orientations. This serves where there is no T-matrix: a polarizability that depends
 * on the incident wave, or a matrix too large for memory.
 */
async function quadratureAverage(
  target: Target,
  batch: Batch,
  angles: Angles,
  work: WorkOptions,
): Promise<Average[]> {
  const { plan, problem } = target;
  // The rules converge exponentially, so the finer of two is far better than their difference.
  const accuracy = 10 * problem.tolerance;
  const finest = 2 * plan.order + 8;
  const solve = ownSolver(target, batch);
  let previous: Average[] | undefined;
  for (
    let count = Math.max(3, Math.ceil(plan.order / 4)), level = 0;
    ;
    count = Math.ceil(1.4 * count), level++
  ) {
    const share = portion(work, 1 - 0.7 ** level, 1 - 0.7 ** (level + 1));
    const averages = await averageOnRings(target, batch, solve, count, angles, share);
    const changes = averages.map((average, i) => (previous ? change(previous[i], average) : Infinity));
    const settled = (i: number): boolean =>
      changes[i] <= accuracy || averages[i].residual > problem.tolerance;
    if (count >= finest || averages.every((_, i) => settled(i))) {
      const warning = (i: number): string =>
        `The orientation average still changed by ${changes[i].toExponential(1)} at ${2 * count ** 2} orientations.`;
      return averages.map((average, i) => (settled(i) ? average : { ...average, warning: warning(i) }));
    }
    previous = averages;
  }
}

/** The average over all orientations, for each composition of the batch. */
export const solveAverage: typeof modalAverage = (target, ...rest) =>
  (target.plan.modal ? modalAverage : quadratureAverage)(target, ...rest);
