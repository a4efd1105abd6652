import { coarseness, resolutionWarnings } from './problem';
import type { Tally, Target } from './target';
import type { SolveEvidence } from './types';

/** What a result says of how it was solved. `position` is that of its composition in the job. */
export function evidenceOf(target: Target, position: number, residual: number, tally: Tally): SolveEvidence {
  const { problem, lattice, spacing } = target;
  const { radius, wavelength, medium, polarizability, tolerance, maxIterations } = problem;
  const { iterations, products } = tally;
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
  const solve = { dipoles: lattice.count, spacing, mkd, converged, residual, iterations, products, warnings };
  return { radius, wavelength, medium, index, polarizability, ...solve };
}
