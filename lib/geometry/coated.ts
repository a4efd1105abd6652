import { knownOptions, positive } from '../checks';
import { InputError } from '../errors';
import type { Vector3 } from '../math/vector';
import { brief, equalVolumeRadius, optionalLength, perAxis, product } from './bounds';
import { coatBody } from './coat-body';
import { withDoubts } from './doubts';
import { Grid, requireDrawable } from './grid';
import { isAnisotropic } from './lattice';
import { BodyOutline } from './outline';
import { type Lattice, type LatticeSize, type Particle, checkParticle } from './particle';
import { QUICK_CELLS } from './solid';

/** Options of `coated`. */
export interface CoatedOptions {
  readonly core: Particle;
  /** The core's share of the whole volume, between 0 and 1. */
  readonly coreFraction: number;
  /** Equal-volume radius of the whole. Default: what the core's own size makes it. */
  readonly radius?: number;
}

/** Beyond any squared distance on a lattice, and exact in a Uint32Array. */
const FAR = 4e9;

/** Replaces each value by the least of (value + squared distance) along one axis: the lower envelope of parabolas. */
function spreadAlong(distances: Uint32Array, box: Vector3, axis: number): void {
  const length = box[axis];
  const stride = [1, box[0], box[0] * box[1]][axis];
  const [apexes, heights, starts] = [0, 1, 2].map(() => new Float64Array(length));
  for (let line = 0; line < distances.length / length; line++) {
    const first = (line % stride) + Math.floor(line / stride) * stride * length;
    let top = -1;
    for (let at = 0; at < length; at++) {
      const height = distances[first + at * stride];
      if (height === FAR) continue;
      let start = -Infinity;
      for (; top >= 0; top--) {
        start = (height + at * at - heights[top] - apexes[top] ** 2) / (2 * (at - apexes[top]));
        if (start > starts[top]) break;
      }
      apexes[++top] = at;
      heights[top] = height;
      starts[top] = top === 0 ? -Infinity : start;
    }
    for (let at = length - 1; at >= 0 && top >= 0; at--) {
      while (starts[top] > at) top--;
      distances[first + at * stride] = heights[top] + (at - apexes[top]) ** 2;
    }
  }
}

/** Paints the `count` empty cells nearest to the core, on its box widened by `margin`, if that is enough. */
function nearestCells(core: Lattice, count: number, margin: number): { grid: Grid; isComplete: boolean } {
  const box = perAxis((axis) => core.box[axis] + 2 * margin);
  requireDrawable(box, 2 * (core.count + count), 6);
  const grid = new Grid(box);
  const distances = new Uint32Array(grid.labels.length).fill(FAR);
  for (let at = 0; at < core.sites.length; at += 3) {
    const row = (core.sites[at + 2] + margin) * box[1] + core.sites[at + 1] + margin;
    distances[row * box[0] + core.sites[at] + margin] = 0;
  }
  for (const axis of [0, 1, 2]) spreadAlong(distances, box, axis);

  // Only cells within the margin are surely all on the grid.
  const histogram = new Float64Array(margin ** 2 + 1);
  for (const distance of distances) if (distance < histogram.length) histogram[distance]++;
  let [rim, wanted] = [1, count];
  while (rim < histogram.length && histogram[rim] < wanted) wanted -= histogram[rim++];
  // Of the equally distant cells of the last layer, an even spread is taken.
  let met = 0;
  const takes = (): boolean =>
    Math.floor((++met * wanted) / histogram[rim]) > Math.floor(((met - 1) * wanted) / histogram[rim]);
  distances.forEach((distance, at) => {
    if (distance > 0 && (distance < rim || (distance === rim && takes())))
      grid.labels[at] = core.materialCount + 1;
  });
  return { grid, isComplete: rim < histogram.length };
}

function coat(core: Lattice, total: number): Lattice {
  if ('axes' in core && core.axes)
    throw new InputError('A core whose cells have turned axes cannot be coated.');
  let margin = thickestCoat(core.count, total);
  let found = nearestCells(core, total - core.count, margin);
  while (!found.isComplete) found = nearestCells(core, total - core.count, (margin *= 2));
  const { grid } = found;
  const perCell = isAnisotropic(core) ? 3 : 1;
  const labels = new Map<number, number>();
  const palette = Array.from({ length: core.materialCount + 1 }, (_, material) => perAxis(() => material));
  for (let cell = 0; cell < core.count; cell++) {
    const [i, j, k] = perAxis((axis) => core.sites[3 * cell + axis] + margin);
    const axes = perAxis((axis) => core.materials[perCell * cell + (axis % perCell)]);
    const key = (axes[0] * 2 ** 16 + axes[1]) * 2 ** 16 + axes[2];
    if (!labels.has(key)) labels.set(key, perCell === 3 ? palette.push(axes) : axes[0] + 1);
    grid.paintRow(j, k, i, i, labels.get(key) ?? 0);
  }
  return grid.toLattice(core.materialCount + 1, perCell === 3 ? palette : undefined) ?? core;
}

/** In cells. No shape needs a thicker coat than a sphere does. */
const thickestCoat = (core: number, total: number): number =>
  Math.ceil(equalVolumeRadius(total) - equalVolumeRadius(core)) + 1;

/**
 * Any particle under a coat of even thickness, such as aged soot. The core keeps its materials, and the
 * coat is one more.
 */
export function coated(options: CoatedOptions): Particle {
  knownOptions('coated', options, ['core', 'coreFraction', 'radius']);
  const core = checkParticle('core', options.core);
  const fraction = positive('coreFraction', options.coreFraction);
  if (fraction >= 1) throw new InputError(`coreFraction must be below 1, got ${fraction}.`);
  const coreResolution = (resolution: number): number =>
    positive('resolution', resolution) * Math.cbrt(fraction);
  const totalFor = (count: number): number => Math.max(count + 1, Math.round(count / fraction));
  function lattice(resolution: number): Lattice {
    const inner = core.lattice(coreResolution(resolution));
    return coat(inner, totalFor(inner.count));
  }
  const { outline, materialCount } = core;
  const whole: Particle = {
    outline:
      outline instanceof BodyOutline
        ? new BodyOutline(
            materialCount + 1,
            () => coatBody(outline.body(), fraction, materialCount),
            () => outline.ownRadius() / Math.cbrt(fraction),
          )
        : undefined,
    description: `${core.description}, ${brief(100 * fraction)}% by volume, under a coat`,
    radius: optionalLength('radius', options.radius) ?? (core.radius && core.radius / Math.cbrt(fraction)),
    materialCount: materialCount + 1,
    size(resolution): LatticeSize {
      const inner = core.size(coreResolution(resolution));
      const count = totalFor(inner.count);
      const bound = perAxis((axis) => inner.box[axis] + 2 * thickestCoat(inner.count, count));
      const box = product(bound) > QUICK_CELLS ? bound : lattice(resolution).box;
      const isPatchy = equalVolumeRadius(count) - equalVolumeRadius(inner.count) < 1;
      const warning =
        'The coat is thinner than a cell, and so patchy; raise the resolution (dpl) to check the result.';
      return { count, box, warnings: [...(inner.warnings ?? []), ...(isPatchy ? [warning] : [])] };
    },
    lattice,
  };
  return withDoubts(whole, core.doubts);
}
