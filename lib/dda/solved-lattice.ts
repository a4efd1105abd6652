// Finds the lattice of a job again, to look at it.

import { checkedJob } from './dda';
import type { Drawing } from './drawing';
import type { Problem } from './problem';
import type { DdaSeriesOptions } from './types';

const sideOf = (drawing: Drawing): number => drawing.side(drawing.size());

/** The levels of the ladder, up to the first whose cells are no larger than `side`. */
function levelsDownTo({ ladder }: Problem, side: number): number[] {
  const levels = new Set(ladder.first);
  for (const level of levels) {
    if (sideOf(ladder.drawing(level)) <= side * (1 + 1e-9)) continue;
    for (const next of ladder.after(level)) levels.add(next);
  }
  return [...levels];
}

/** The drawing that gave a result its `spacing`; without one, the finest that the job begins with. */
export function solvedDrawing(
  options: DdaSeriesOptions,
  spacing?: number,
): { drawing: Drawing; radius: number } {
  const { problem } = checkedJob('ddaSeries', options, true);
  const { ladder, radius } = problem;
  if (spacing === undefined) return problem;
  const misfit = (drawing: Drawing): number => Math.abs((sideOf(drawing) * radius) / spacing - 1);
  const [nearest] = levelsDownTo(problem, spacing / radius)
    .map((level) => ladder.drawing(level))
    .sort((a, b) => misfit(a) - misfit(b));
  // The points of a spectrum share lattices, which may be those of another point's ladder.
  const isBorrowed = nearest.cutsCells && misfit(nearest) > 1e-9;
  return { drawing: isBorrowed ? ladder.drawing(radius / spacing) : nearest, radius };
}
