import type { Lattice } from '../../geometry/particle';
import { type SiteSurvey, surveySites, threadsFor } from '../../kernels/geometry';
import type { Vector3 } from '../../math/vector';

export const SHELLS = 48;

const ofCubes = new WeakMap<Lattice, SiteSurvey>();

/** One lattice may be solved with cells of several `sides`, so only the survey of cubes is kept. */
export function surveyOf(lattice: Lattice, sides?: Vector3, threads = 1): SiteSurvey {
  const survey =
    (sides ? undefined : ofCubes.get(lattice)) ??
    surveySites({
      sites: lattice.sites,
      box: Float64Array.from(lattice.box),
      sides: Float64Array.from(sides ?? [1, 1, 1]),
      shells: SHELLS,
      threads: threadsFor(lattice.count, threads),
    });
  if (!sides) ofCubes.set(lattice, survey);
  return survey;
}
