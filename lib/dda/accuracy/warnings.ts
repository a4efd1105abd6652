import { product } from '../../geometry/bounds';
import type { Lattice } from '../../geometry/particle';
import { abs, abs2 } from '../../math/complex';
import { significant } from '../../math/numbers';
import { susceptibility } from '../equations/cells';
import type { Problem } from '../problem';
import type { SolveFacts } from '../results/evidence';
import type { Estimate } from './estimate';
import { ERROR, STAIRCASE } from './tuning';

const percent = (share: number, digits = 2): string => `${significant(100 * share, digits)}%`;

export function accuracyWarning(
  { accuracy }: Problem,
  { worst, worstKey }: Estimate,
  stoppedBy?: string,
): string[] {
  const size = `The estimated error of ${worstKey} is ${percent(worst)}`;
  if (accuracy !== undefined && !(worst < accuracy)) {
    return [
      `${size}, and the accuracy of ${percent(accuracy)} was not reached: ${stoppedBy ?? 'the solver did not converge'}. ` +
        `Allow a larger error, or start from a finer lattice with a higher resolution.`,
    ];
  }
  if (accuracy !== undefined || worst <= ERROR.warned) return [];
  return [`${size}. Ask for an accuracy, such as --accuracy 0.01, to go on to finer lattices.`];
}

/** Three times the volume over the area, in cells: a sphere's radius. A staircase has 1.5 times the true area. */
function bulkRadius({ sites, count, box }: Lattice): number {
  const key = (at: number): number =>
    (sites[at + 2] * (box[1] + 1) + sites[at + 1]) * (box[0] + 1) + sites[at];
  const cells = product([box[0] + 1, box[1] + 1, box[2] + 1]);
  if (cells > 2 ** 31) return 1;
  const occupied = new Int32Array((cells >>> 5) + 1);
  for (let at = 0; at < sites.length; at += 3) occupied[key(at) >>> 5] |= 1 << key(at);
  let faces = 0;
  for (const stride of [1, box[0] + 1, (box[0] + 1) * (box[1] + 1)]) {
    for (let at = 0; at < sites.length; at += 3) {
      const next = key(at) + stride;
      if (!(occupied[next >>> 5] & (1 << next))) faces += 2;
    }
  }
  return (4.5 * count) / faces;
}

/** For whole cells that stand for a curved surface. */
export function staircaseWarnings(problem: Problem, position: number, { lattice }: SolveFacts): string[] {
  if (problem.drawing.cutsCells) return [];
  const severity = Math.max(
    ...problem.compositions[position].flat().map((index) => {
      const chi = susceptibility(index, problem.medium);
      const damping = Math.max(chi.im / abs2(chi), STAIRCASE.leastDamping);
      return (
        STAIRCASE.perContrast * abs(chi) +
        (chi.re < -1 ? Math.min(STAIRCASE.overDamping / damping, abs(chi) ** 2) : 0)
      );
    }),
  );
  if (severity < STAIRCASE.leastSeverity) return [];
  const error = severity / bulkRadius(lattice);
  if (error <= ERROR.warnedInStaircase) return [];
  const cure = problem.particle.outline
    ? 'The smooth polarizability follows the true surface, and estimates its error.'
    : 'Give the particle as a named shape, spheres or a mesh; or, if the cubes are its true shape, ask for an accuracy.';
  return [
    `At this contrast a staircase of whole cells is a poor stand-in for the particle: its absorption is probably off by ` +
      `about ${percent(error, 1)}. ${cure}`,
  ];
}
