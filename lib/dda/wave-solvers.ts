import { applyMatrix, type ModeAnswers } from '../kernels/lattice';
import { runJob, type WorkOptions } from '../kernels/work';
import { stackWaves } from '../tmatrix/averages';
import { column, modeCount, overlap } from '../tmatrix/modes';
import type { IncidentWave } from '../tmatrix/pose';
import { planDirect, TRUNCATION } from './plan';
import { wavesSharing } from './polarizability';
import { isStanding, type Plan } from './schedule';
import { type Batch, lossArea, occupiedNorm, solveRequest, type Tally, type Target } from './target';

export interface WaveSolution {
  /** Up to the order of the target's plan. */
  readonly outgoing: Float64Array;
  readonly cAbs: number;
  readonly cAbsField: number;
  readonly residual: number;
  /** In units of d³; empty unless fields are asked for. */
  readonly moments: Float64Array;
}

/** Solves waves, whole directions at a time, and answers by composition and then by wave. */
type WaveSolver = (waves: readonly IncidentWave[], work: WorkOptions) => Promise<WaveSolution[][]>;

const TIGHTEST_RETRY = 1e-13;

/** Up to this `resonance`, absorption keeps its digits however weak it is. */
const MOST_RESONANCE = 2e3;

/** Solves each wave as it is. */
export function directSolver(
  target: Target,
  plan: Plan,
  batch: Batch,
  tallies: readonly Tally[],
): WaveSolver {
  const { problem, demand, lattice, native } = target;
  const keepMoments = demand.kind === 'waves' && demand.fields;
  const sharing = wavesSharing(
    problem.polarizability,
    demand.kind === 'waves' ? demand.wavesPerDirection : 2,
  );
  return async (waves, work) => {
    const numbers = waves.flatMap(({ direction, field }) => [
      ...direction,
      ...field.flatMap((z) => [z.re, z.im]),
    ]);
    const representatives = waves.filter((_, i) => i % sharing === 0);
    const request = {
      ...solveRequest(target, plan, batch, representatives),
      waves: Float64Array.from(numbers),
    };
    const all = await runJob((threads) => native.scatterWaves({ ...request, keepMoments, threads }), work);
    return all.map((answers, i) => {
      tallies[i].add(answers);
      const norm = occupiedNorm(target, batch[i]);
      return waves.map((_, wave) => ({
        outgoing: column(answers.outgoing, modeCount(plan.order), wave),
        cAbs: lossArea(target) * answers.losses[2 * wave],
        cAbsField: lossArea(target) * answers.losses[2 * wave + 1],
        residual: answers.residuals[wave] / norm,
        moments: column(answers.moments, 3 * lattice.count, wave),
      }));
    });
  };
}

/** Solves the spherical waves that matter, for each composition. */
export async function solveModes(
  target: Target,
  batch: Batch,
  tallies: readonly Tally[],
  work: WorkOptions,
): Promise<ModeAnswers[]> {
  const { plan, problem, demand, native } = target;
  const withForms = demand.kind === 'waves';
  const solve = async (tolerance: number, standing: boolean, share: WorkOptions): Promise<ModeAnswers[]> => {
    const request = {
      ...solveRequest(target, { ...plan, tolerance }, batch),
      standing,
      withForms,
      keepMoments: standing && plan.modal === 'standing with moments',
    };
    const all = await runJob((threads) => native.scatterModes({ ...request, threads }), share);
    return all.map((answers, i) => {
      tallies[i].add(answers);
      return {
        ...answers,
        residual: fullResidual(target, answers.residual / occupiedNorm(target, batch[i])),
      };
    });
  };
  const standing = isStanding(plan);
  const first = await solve(plan.tolerance, standing, work);
  const unfinished = first.filter(({ iterations }) => iterations < problem.maxIterations);
  const excess = Math.max(
    ...unfinished.flatMap(({ residual, resonance }) => [
      residual / problem.tolerance,
      resonance / MOST_RESONANCE,
    ]),
  );
  if (excess <= 1) return first;
  const again = { signal: work.signal, threads: work.threads };
  // A polarizability with gain magnifies the errors of standing waves, and so does a resonance. Outgoing waves
  // suffer from neither, but say nothing of the absorption of single waves.
  if (!withForms) return standing ? solve(plan.tolerance, false, again) : first;
  const tighter = plan.tolerance / (2 * excess);
  return tighter > TIGHTEST_RETRY ? solve(tighter, true, again) : first;
}

/** Adds what the spherical waves beyond the plan's order leave out of a plane wave. */
const fullResidual = (target: Target, solved: number): number =>
  solved + TRUNCATION * target.problem.tolerance;

/** Makes each wave of spherical waves that are already solved. */
export function modalSolver(
  target: Target,
  batch: Batch,
  tallies: readonly Tally[],
  modes: readonly ModeAnswers[],
): WaveSolver {
  const { problem, lattice, demand, plan } = target;
  const size = modeCount(plan.order);

  async function compose(
    i: number,
    waves: readonly IncidentWave[],
    work: WorkOptions,
  ): Promise<WaveSolution[]> {
    const incident = stackWaves(waves);
    const images: Float64Array[] = [];
    for (const matrix of [modes[i].tMatrix, ...modes[i].forms])
      images.push(await applyMatrix(matrix, incident, work));
    const norm = occupiedNorm(target, batch[i]);
    return waves.map(({ coefficients }, wave) => {
      const [outgoing, ...formed] = images.map((image) => column(image, size, wave));
      const [loss, fieldLoss, square] = formed.map((image) => overlap(coefficients, image).re);
      const residual = fullResidual(target, Math.sqrt(Math.abs(square)) / norm);
      const area = lossArea(target);
      return {
        outgoing,
        cAbs: area * loss,
        cAbsField: area * fieldLoss,
        residual,
        moments: new Float64Array(),
      };
    });
  }

  return async (waves, { signal, threads }) => {
    const all: WaveSolution[][] = [];
    for (let i = 0; i < batch.length; i++) {
      const solutions = await compose(i, waves, { signal, threads });
      all.push(solutions);
      // The modes set only the mean residual, so a few waves may be left above the tolerance.
      const missed = waves
        .map((_, wave) => wave)
        .filter((wave) => solutions[wave].residual > problem.tolerance);
      if (missed.length === 0 || modes[i].iterations >= problem.maxIterations) continue;
      const direct = { ...planDirect(problem, lattice, demand), order: plan.order };
      const solve = directSolver(target, direct, [batch[i]], [tallies[i]]);
      const [again] = await solve(
        missed.map((wave) => waves[wave]),
        { signal, threads },
      );
      missed.forEach((wave, at) => (solutions[wave] = again[at]));
    }
    return all;
  };
}
