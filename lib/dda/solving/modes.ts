// Solves spherical waves, and makes any incident wave of them.

import { applyMatrix, type ModeAnswers, type NativeModes } from '../../kernels/lattice';
import { quietly, runJob, type WorkOptions } from '../../kernels/work';
import { stackWaves } from '../../tmatrix/averages';
import { angularRule, column, modeCount, overlap } from '../../tmatrix/modes';
import type { IncidentWave } from '../../tmatrix/pose';
import { settle, ShardFinished, stretchesOf } from '../ledger';
import { planDirect } from '../planning/plan';
import { modalRetry, type ModalTry, wavesToSolveAgain } from '../planning/retries';
import { isStanding } from '../planning/schedule';
import { MODES } from '../planning/tuning';
import {
  type Batch,
  ledgerKey,
  lossArea,
  occupiedNorm,
  solverSettings,
  tablesOf,
  type Target,
} from './target';
import { directSolver, type WaveSolution, type WaveSolver } from './waves';

/** Adds what the spherical waves beyond the plan's order leave out of a plane wave. */
const fullResidual = (target: Target, solved: number): number =>
  solved + MODES.truncation * target.problem.tolerance;

async function solveEveryField(
  target: Target,
  modes: NativeModes,
  key: string,
  work: WorkOptions,
): Promise<void> {
  const { ledger } = target.problem;
  const total = modes.fieldCount;
  const solve = (first: number, count: number, share: WorkOptions): Promise<Float64Array> =>
    runJob((threads) => modes.solve({ first, count, stores: ledger !== undefined, threads }), share);
  if (!ledger) return void (await solve(0, total, work));
  const stretches = stretchesOf(total);
  const tasks = stretches.map(({ first, count }) => ({
    key: `${key}_${first}`,
    restore: (stored: Float64Array) => modes.restore({ first, count, stored }),
    solve: (share: WorkOptions) => solve(first, count, share),
  }));
  // Together they take no more of the plan's workers, and so of its memory, than one undivided solve.
  const { workers, blockSize } = target.plan;
  const lanes = Math.max(1, Math.floor(workers / Math.ceil(stretches[0].count / blockSize)));
  if (!(await settle(ledger, tasks, { ...work, lanes }))) throw new ShardFinished();
}

async function tryModes(
  target: Target,
  batch: Batch,
  { tolerance, standing }: ModalTry,
  given: WorkOptions,
): Promise<ModeAnswers[]> {
  const { plan, demand, native } = target;
  const work = { ...given, threads: plan.threads };
  const request = {
    ...solverSettings(target, { ...plan, tolerance }, batch, standing),
    compositions: tablesOf(target, plan, batch),
    outgoing: angularRule(plan.order),
    radiation: standing ? 'standing' : 'outgoing',
    withForms: demand.wants === 'waves',
    keepMoments: standing && plan.modal === 'standing with moments',
  } as const;
  const modes = await runJob((threads) => native.beginModes({ ...request, threads }), quietly(work));
  try {
    const key = ledgerKey(target, batch, request.radiation, tolerance.toExponential(3));
    await solveEveryField(target, modes, key, work);
    const all = await runJob((threads) => modes.finish({ threads }), quietly(work));
    return all.map((answers, i) => {
      batch.tallies[i].add(answers);
      return {
        ...answers,
        residual: fullResidual(target, answers.residual / occupiedNorm(target, batch.compositions[i])),
      };
    });
  } finally {
    modes.release();
  }
}

/** Solves the spherical waves that matter, for each composition. */
export async function solveModes(target: Target, batch: Batch, work: WorkOptions): Promise<ModeAnswers[]> {
  const first = { tolerance: target.plan.tolerance, standing: isStanding(target.plan) };
  const answers = await tryModes(target, batch, first, work);
  const retry = modalRetry(target.problem, first, answers);
  if (!retry) return answers;
  for (const tally of batch.tallies) tally.fallbacks.add(retry.name);
  return tryModes(target, batch, retry, quietly(work));
}

async function compose(
  target: Target,
  { tMatrix, forms }: ModeAnswers,
  norm: number,
  waves: readonly IncidentWave[],
  work: WorkOptions,
): Promise<WaveSolution[]> {
  if (!forms) throw new Error('Single waves are made only of modes that were solved with their forms.');
  const incident = stackWaves(waves);
  const images: Float64Array[] = [];
  for (const matrix of [tMatrix, forms.loss, forms.fieldLoss, forms.residualSquare])
    images.push(await applyMatrix(matrix, incident, work));
  const area = lossArea(target);
  return waves.map(({ coefficients }, wave) => {
    const [outgoing, ...formed] = images.map((image) => column(image, modeCount(target.plan.order), wave));
    const [loss, fieldLoss, square] = formed.map((image) => overlap(coefficients, image).re);
    const residual = fullResidual(target, Math.sqrt(Math.abs(square)) / norm);
    return {
      outgoing,
      cAbs: area * loss,
      cAbsField: area * fieldLoss,
      residual,
      moments: new Float64Array(),
    };
  });
}

/** Makes each wave of spherical waves that are already solved. */
export function modalSolver(target: Target, batch: Batch, modes: readonly ModeAnswers[]): WaveSolver {
  const { problem, lattice, demand, plan } = target;
  return async (waves, work) => {
    const all: WaveSolution[][] = [];
    for (const [i, materials] of batch.compositions.entries()) {
      const solutions = await compose(
        target,
        modes[i],
        occupiedNorm(target, materials),
        waves,
        quietly(work),
      );
      all.push(solutions);
      const missed = wavesToSolveAgain(
        problem,
        modes[i],
        solutions.map(({ residual }) => residual),
      );
      if (missed.waves.length === 0) continue;
      if (missed.name) batch.tallies[i].fallbacks.add(missed.name);
      const direct = { ...planDirect(problem, lattice, demand, plan), order: plan.order };
      const own = { compositions: [materials], tallies: [batch.tallies[i]] };
      const [again] = await directSolver(
        target,
        direct,
        own,
      )(
        missed.waves.map((wave) => waves[wave]),
        quietly(work),
      );
      missed.waves.forEach((wave, at) => (solutions[wave] = again[at]));
    }
    return all;
  };
}
