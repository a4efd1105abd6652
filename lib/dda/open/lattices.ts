// The lattices of a particle on a substrate or beside a source, and how their cells interact.

import { InputError } from '../../errors';
import type { Outline } from '../../geometry/outline';
import { prepareTarget, productCost } from '../../kernels/lattice';
import { type EulerAngles, laboratoryFrame } from '../../math/rotation';
import type { Vector3 } from '../../math/vector';
import { type Drawing, smoothCells } from '../drawing';
import { permitsOf } from '../equations/permits';
import { FREE_SPACE, type Surroundings } from '../equations/surroundings';
import type { Problem } from '../problem';
import { standingCells } from '../standing';
import type { Setting } from './setting';

/** In cells. Beyond this gap the image of a smooth cell acts as a point dipole. */
const DISTANT_GAP = 2;
/** The finest lattice has so many cells between a source and the surface, up to this resolution. */
const NEAR_SOURCE = { cells: 6, mostResolution: 32 };
/** The reflection's table has twice the entries of the direct one, and as many products. */
const REFLECTION_COST = { cycles: 1.4, tables: 3 };

/** Whether smooth cells come so near the substrate that its plane must lie on their faces. */
const isClose = ({ substrate }: Setting, { ladder, drawing, radius }: Problem): boolean =>
  substrate !== undefined && drawing.cutsCells && (substrate.gap / radius) * ladder.first[0] < DISTANT_GAP;

/** On the problem's lattices: a close particle has its gap inside their boxes. */
export const seenFromBox = (setting: Setting, problem: Problem): Setting =>
  setting.substrate && isClose(setting, problem)
    ? { ...setting, substrate: { ...setting.substrate, gap: 0 } }
    : setting;

function surroundingsOf({ substrate }: Setting, mirrorsKernel: boolean): Surroundings {
  return {
    fastPaths: ['symmetric', 'uniformShift', 'bulkInverse'],
    cost(size) {
      if (!substrate) return FREE_SPACE.cost(size);
      // Only the FFT product reflects, and this tensor has no other.
      const cost = productCost({ ...size, green: 'smooth' });
      const { cycles, tables } = REFLECTION_COST;
      return {
        ...cost,
        cycles: cycles * cost.cycles,
        tableBytes: tables * cost.tableBytes,
        buildingBytes: cost.buildingBytes + 2 * cost.tableBytes,
      };
    },
    prepare(lattice, coupling, spacing, work) {
      const below = substrate && {
        permittivity: substrate.permittivity,
        gap: substrate.gap / spacing,
        mirrorsKernel,
      };
      return prepareTarget(lattice, { ...coupling, substrate: below }, work);
    },
  };
}

export function placed(setting: Setting, problem: Problem): Problem {
  const { substrate } = setting;
  const { outline } = problem.particle;
  const close = isClose(setting, problem);
  const surroundings = surroundingsOf(seenFromBox(setting, problem), close);
  const surrounded = { ...problem, surroundings, permits: permitsOf(problem.formulation, surroundings) };
  if (!substrate || !outline || !problem.drawing.cutsCells) return surrounded;
  const drawing = (level: number): Drawing => ({
    ...smoothCells(outline, level),
    lattice: (threads) =>
      standingCells(outline, level, close ? (substrate.gap / problem.radius) * level : 0, threads),
  });
  return {
    ...surrounded,
    ladder: { ...problem.ladder, drawing },
    drawing: drawing(Math.max(...problem.ladder.first)),
  };
}

/** From a point to the particle, in radii, by ever closer bundles of lines. It is 0 inside. */
function distanceTo(outline: Outline, point: Vector3): number {
  let least = 2;
  for (let pass = 0; pass < 9 && least > 0; pass++) {
    const [axis, step] = [pass % 3, least / 8];
    for (let line = 0; line < 17 * 17; line++) {
      const [u, v] = [((line % 17) - 8) * step, (Math.floor(line / 17) - 8) * step];
      for (const { from, to } of outline.spans(axis, point[(axis + 1) % 3] + u, point[(axis + 2) % 3] + v))
        least = Math.min(least, Math.hypot(u, v, Math.max(0, from - point[axis], point[axis] - to)));
    }
  }
  return least;
}

/** The resolution that a source needs, if the particle has a surface. */
export function resolutionForSource(
  { source, orientations }: Setting,
  { particle: { outline }, radius }: Problem,
): number {
  if (!source || !outline) return 0;
  const distanceAt = (euler: EulerAngles): number => {
    const { x, y, z } = laboratoryFrame(euler);
    const [a, b, c] = source.position.map((part) => part / radius);
    return distanceTo(outline, [
      a * x[0] + b * y[0] + c * z[0],
      a * x[1] + b * y[1] + c * z[1],
      a * x[2] + b * y[2] + c * z[2],
    ]);
  };
  const distance = orientations.reduce((least, euler) => Math.min(least, distanceAt(euler)), Infinity);
  if (distance === 0) throw new InputError('The source lies inside the particle. Move it outside.');
  return Math.min(NEAR_SOURCE.mostResolution, NEAR_SOURCE.cells / distance);
}
