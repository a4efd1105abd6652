import type { Lattice } from '../../geometry/particle';
import type { Shares } from '../equations/composition';
import { isStanding } from '../planning/schedule';
import { imageCount } from '../planning/symmetry';
import { coarseness, type Problem, resolutionWarnings } from '../problem';
import type { Tally } from '../solving/tally';
import type { Target } from '../solving/target';
import type { SolveEvidence, SolveRecord } from '../types';

/** How one composition was solved on one lattice. None of it depends on the unit of length. */
export interface SolveFacts {
  readonly lattice: Lattice;
  /** Of a cell, in equal-volume radii. */
  readonly side: number;
  readonly shares: Shares;
  readonly residual: number;
  readonly tolerance: number;
  readonly iterations: number;
  readonly products: number;
  readonly solve: SolveRecord;
  readonly warnings: readonly string[];
}

function recordOf({ plan, demand, lattice }: Target, tally: Tally): SolveRecord {
  const modal = isStanding(plan) ? 'standing-modes' : 'outgoing-modes';
  const used = {
    preconditioner: plan.preconditioned,
    'dense-product': plan.product === 'dense',
    'two-level-product': plan.product === 'two-level',
    mirrors: imageCount(plan.mirrors) > 1,
  };
  return {
    route: plan.modal ? modal : demand.wants === 'average' ? 'quadrature' : 'direct',
    method: [...tally.methods].join('+') || plan.iteration,
    fallbacks: [...tally.fallbacks],
    shortcuts: [
      ...Object.entries(used).flatMap(([name, isUsed]) => (isUsed ? [name] : [])),
      ...tally.shortcuts,
    ],
    lattices: [lattice.count],
  };
}

export function factsOf(
  target: Target,
  residual: number,
  tally: Tally,
  warnings: readonly string[] = [],
): SolveFacts {
  const { problem, lattice, spacing, shares, plan } = target;
  return {
    ...{ lattice, side: spacing / problem.radius, shares, residual, tolerance: problem.tolerance },
    iterations: tally.iterations,
    products: Math.ceil(tally.products / imageCount(plan.mirrors)),
    solve: recordOf(target, tally),
    warnings: [...target.warnings, ...warnings],
  };
}

/** Those of the last, with the effort of all and the worst residual. */
export function joinFacts(all: readonly SolveFacts[]): SolveFacts {
  const last = all[all.length - 1];
  const united = (key: 'fallbacks' | 'shortcuts'): string[] => [
    ...new Set(all.flatMap(({ solve }) => solve[key])),
  ];
  const worst = all.reduce((a, b) => (b.residual / b.tolerance > a.residual / a.tolerance ? b : a));
  const lattices = [...new Set(all.flatMap(({ solve }) => solve.lattices))];
  return {
    ...last,
    residual: worst.residual,
    tolerance: worst.tolerance,
    iterations: Math.max(...all.map(({ iterations }) => iterations)),
    products: all.reduce((sum, { products }) => sum + products, 0),
    solve: { ...last.solve, fallbacks: united('fallbacks'), shortcuts: united('shortcuts'), lattices },
  };
}

/** What a result says of how it was solved. `position` is that of its composition in the problem. */
export function evidenceOf(problem: Problem, position: number, facts: SolveFacts): SolveEvidence {
  const { radius, wavelength, medium, polarizability, maxIterations } = problem;
  const { residual, tolerance, iterations, products, solve } = facts;
  const index = problem.compositions[position];
  const spacing = facts.side * radius;
  const mkd = coarseness(problem, index, spacing);
  const converged = residual <= tolerance;

  const warnings = [
    ...new Set([...facts.warnings, ...problem.warnings[position], ...resolutionWarnings(mkd)]),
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
    dipoles: facts.lattice.count,
    spacing,
    mkd,
    converged,
    residual,
    iterations,
    products,
    solve,
    warnings,
  };
  return { radius, wavelength, medium, index, polarizability, ...effort };
}
