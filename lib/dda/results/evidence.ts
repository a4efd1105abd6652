import { coarseness, resolutionWarnings } from '../problem';
import { isStanding } from '../planning/schedule';
import { imageCount } from '../planning/symmetry';
import type { Tally } from '../solving/tally';
import type { Target } from '../solving/target';
import type { SolveEvidence, SolveRecord } from '../types';

function recordOf({ plan, demand }: Target, tally: Tally): SolveRecord {
  const modal = isStanding(plan) ? 'standing-modes' : 'outgoing-modes';
  const used = {
    preconditioner: plan.preconditioned,
    'dense-product': plan.product === 'dense',
    mirrors: imageCount(plan.mirrors) > 1,
  };
  return {
    route: plan.modal ? modal : demand.wants === 'average' ? 'quadrature' : 'direct',
    method: [...tally.methods].join('+') || plan.iteration,
    fallbacks: [...tally.fallbacks],
    shortcuts: [...Object.entries(used).flatMap(([name, isUsed]) => (isUsed ? [name] : [])), ...tally.shortcuts],
  };
}

/** What a result says of how it was solved. `position` is that of its composition in the job. */
export function evidenceOf(target: Target, position: number, residual: number, tally: Tally): SolveEvidence {
  const { problem, lattice, spacing } = target;
  const { radius, wavelength, medium, polarizability, tolerance, maxIterations } = problem;
  const { iterations } = tally;
  const products = Math.ceil(tally.products / imageCount(target.plan.mirrors));
  const index = problem.compositions[position];
  const mkd = coarseness(problem, index, spacing);
  const converged = residual <= tolerance;

  const warnings = [
    ...new Set([...target.warnings, ...problem.warnings[position], ...resolutionWarnings(mkd)]),
  ];
  if (!converged) {
    const cure =
      iterations >= maxIterations
        ? 'Allow more iterations.'
        : 'Rounding prevents more; loosen the tolerance.';
    warnings.push(
      `Not converged: the residual is ${residual.toExponential(2)} after ${iterations} iterations, ` +
        `and the tolerance ${tolerance}. ${cure}`,
    );
  }
  const effort = {
    dipoles: lattice.count,
    spacing,
    mkd,
    converged,
    residual,
    iterations,
    products,
    warnings,
  };
  return { radius, wavelength, medium, index, polarizability, ...effort, solve: recordOf(target, tally) };
}
