// What is tried when a method fails. Results name each of these that ran in `solve.fallbacks`.

import type { Attempt, Iteration, ModeAnswers } from '../../kernels/lattice';
import type { Problem } from '../problem';
import type { SolvePlan } from './schedule';
import { MODES } from './tuning';

/** No round of refinement reaches further. */
const TIGHTEST_RETRY = 1e-13;

/** The iterations of one solve, in the order in which they take over from one another. */
export function attemptsOf(plan: SolvePlan, { permits }: Problem, standing: boolean): Attempt[] {
  const { iteration, precision } = plan;
  const preconditioned = plan.preconditioned && iteration === 'cocg';
  const plain = (name: string, other: Iteration): Attempt => ({
    name,
    iteration: other,
    precision: 'double',
    preconditioned: false,
  });
  const attempts: Attempt[] = [{ name: iteration, iteration, precision, preconditioned }];
  if (precision !== 'double') attempts.push({ ...plain('cocg-double', 'cocg'), preconditioned });
  // What defeats COCG in standing waves is a resonance, and outgoing waves are the cure.
  if (standing || !permits.symmetric) return attempts;
  if (iteration === 'cocg' && preconditioned) attempts.push(plain('cocg-unpreconditioned', 'cocg'));
  if (iteration === 'cocg') attempts.push(plain('bicgstab', 'bicgstab'));
  if (iteration !== 'cgnr') attempts.push(plain('cgnr', 'cgnr'));
  return attempts;
}

export interface ModalTry {
  readonly tolerance: number;
  readonly standing: boolean;
}

/**
 * The second solve of the modes, if the first needs one. A polarizability with gain magnifies the errors of standing
 * waves, and so does a resonance. Outgoing waves suffer from neither, but say nothing of the absorption of single
 * waves.
 */
export function modalRetry(
  problem: Problem,
  first: ModalTry,
  answers: readonly ModeAnswers[],
): (ModalTry & { readonly name: string }) | undefined {
  const excess = Math.max(
    ...answers
      .filter(({ iterations }) => iterations < problem.maxIterations)
      .flatMap(({ residual, resonance }) => [residual / problem.tolerance, resonance / MODES.mostResonance]),
  );
  if (excess <= 1 || !first.standing) return undefined;
  if (!answers[0].forms) return { name: 'outgoing-waves', tolerance: first.tolerance, standing: false };
  const tolerance = first.tolerance / (2 * excess);
  return tolerance > TIGHTEST_RETRY ? { name: 'tighter-modes', tolerance, standing: true } : undefined;
}

/** The modes set only the mean residual, so a few waves may be left above the tolerance. They are solved directly. */
export function wavesToSolveAgain(
  problem: Problem,
  modes: ModeAnswers,
  residuals: readonly number[],
): { readonly waves: number[]; readonly name?: string } {
  if (modes.iterations >= problem.maxIterations) return { waves: [] };
  const waves = [...residuals.keys()].filter((wave) => residuals[wave] > problem.tolerance);
  return { waves, name: waves.length > MODES.mostMissed * residuals.length ? 'direct-waves' : undefined };
}
