import type { LatticeSize } from '../../geometry/particle';
import { TWO_LEVEL } from '../accuracy/tuning';
import { type Problem, spacingOf } from '../problem';
import { contrast, hardest, metallicity } from './difficulty';

/** Given where the two-level product is right to well within the error that the result will state. */
export function twoLevelKd(problem: Problem, size: LatticeSize): number | undefined {
  const { permits, drawing, ladder, accuracy = Infinity, tolerance } = problem;
  const serves =
    permits.coarseFarField &&
    drawing.cutsCells &&
    ladder.first.length > 1 &&
    accuracy >= TWO_LEVEL.tightestAccuracy &&
    tolerance >= TWO_LEVEL.tightestTolerance &&
    hardest(problem, contrast) <= TWO_LEVEL.mostContrast &&
    hardest(problem, metallicity) <= 1;
  const kd = problem.k * spacingOf(problem, size);
  return serves && kd <= TWO_LEVEL.mostKd ? kd : undefined;
}
