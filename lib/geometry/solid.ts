import { positive } from '../checks';
import { InputError } from '../errors';
import type { Vector3 } from '../math/vector';
import { type Body, MARGIN, basisAlong, boundsIn, lazy, sum } from './body';
import {
  type Bounds,
  brief,
  equalVolumeRadius,
  extentOf,
  optionalLength,
  product,
  sphereVolume,
} from './bounds';
import { Grid, cellsAcross, requireDrawable } from './grid';
import { materialCounts } from './lattice';
import { Line, STRIDE } from './line';
import { BodyOutline } from './outline';
import type { Lattice, LatticeSize, Particle } from './particle';

/** A continuous shape, in any unit. */
export interface Solid extends Bounds {
  readonly volume: number;
  /** The mean thickness of the thinnest part that matters. */
  readonly thickness: number;
  /** Axes that end in flat faces, and so should span a whole number of cells. */
  readonly flatAxes?: readonly number[];
  /** See `Grid.toLattice`. */
  readonly palette?: readonly Vector3[];
  paint(grid: Grid): void;
  body(): Body;
}

/** Cells per equal-volume radius below which even a sphere is badly drawn. */
const LEAST_RESOLUTION = 8;
const CELLS_PER_THICKNESS = 4;
const FEWEST_CELLS_UNWARNED = 2.5;
/** A thin shape refines itself this far and no further; beyond, the user must ask. */
const REFINEMENT_BUDGET = { dipoles: 250_000, cells: 4e6 };
/** Up to this many cells, `size` draws the lattice and is exact. */
export const QUICK_CELLS = 1e6;

/** The spacing, at most a quarter finer than `coarsest`, that best keeps the proportions of flat faces. */
function fitFlatFaces(solid: Solid, coarsest: number): number {
  const sides = (solid.flatAxes ?? []).map((axis) => extentOf(solid)[axis]);
  if (sides.length === 0) return coarsest;
  const shortest = Math.min(...sides);
  const fewest = Math.ceil(shortest / coarsest - 1e-9);
  let best = { spacing: shortest / fewest, misfit: Infinity };
  for (let extra = 0; extra <= Math.min(fewest / 4, 100) && best.misfit > 0.005; extra++) {
    const spacing = shortest / (fewest + extra);
    const misfit = Math.max(
      ...sides.map((side) => Math.abs((Math.round(side / spacing) * spacing) / side - 1)),
    );
    if (misfit < best.misfit - 1e-9) best = { spacing, misfit };
  }
  return best.spacing;
}

function chooseSpacing(solid: Solid, resolution: number, description: string): number {
  const radius = equalVolumeRadius(solid.volume);
  const affordable = Math.cbrt(
    Math.max(solid.volume / REFINEMENT_BUDGET.dipoles, product(extentOf(solid)) / REFINEMENT_BUDGET.cells),
  );
  const wanted = Math.min(radius / LEAST_RESOLUTION, solid.thickness / CELLS_PER_THICKNESS);
  const spacing = Math.min(radius / resolution, Math.max(wanted, affordable));
  if (solid.thickness >= spacing * (1 - 1e-9)) return fitFlatFaces(solid, spacing);
  throw new InputError(
    `The ${description} is thinner than a cell: ${brief(solid.thickness / spacing)} cells thick at ` +
      `${brief(radius / spacing)} cells per equal-volume radius. Make it thicker, or raise the resolution ` +
      `(dpl) at least ${brief(radius / solid.thickness / resolution)}-fold.`,
  );
}

function estimate(solid: Solid, spacing: number): LatticeSize {
  const box = cellsAcross(solid, spacing);
  const cells = solid.thickness / spacing;
  const warning = `The thin parts of the particle are only ${cells.toFixed(1)} cells thick; raise the resolution (dpl) to check the result.`;
  const count = Math.min(product(box), Math.ceil(solid.volume / spacing ** 3));
  return { count, box, warnings: cells < FEWEST_CELLS_UNWARNED ? [warning] : [] };
}

/** What a particle is known to be before its solid is built. */
type Identity = Pick<Particle, 'description' | 'radius' | 'materialCount'>;

/** The particle that draws a solid. `build` is called once, when the solid is first needed. */
export function solidParticle(identity: Identity, build: () => Solid): Particle {
  const { description, materialCount } = identity;
  const solid = lazy(build);
  let latest: { resolution: number; lattice: Lattice } | undefined;

  function draw(solid: Solid, spacing: number): Lattice {
    const { box, count } = estimate(solid, spacing);
    requireDrawable(box, count, 3);
    const grid = Grid.around(solid, spacing);
    solid.paint(grid);
    const lattice = grid.toLattice(materialCount, solid.palette);
    if (lattice) return lattice;
    throw new InputError(`The ${description} is thinner than a cell. Raise the resolution (dpl).`);
  }

  // A small lattice can fall some per cent short of its volume, and its cells would then be scaled up to more
  // than was asked for.
  function drawSmall(solid: Solid, resolution: number, spacing: number): Lattice {
    if (latest?.resolution === resolution) return latest.lattice;
    let lattice = draw(solid, spacing);
    for (let pass = 0; pass < 8 && lattice.count < sphereVolume(resolution); pass++) {
      spacing = fitFlatFaces(solid, spacing * 0.997 * Math.cbrt(lattice.count / sphereVolume(resolution)));
      if (product(cellsAcross(solid, spacing)) > 2 * QUICK_CELLS) break;
      lattice = draw(solid, spacing);
    }
    latest = { resolution, lattice };
    return lattice;
  }

  function plan(resolution: number): { size: LatticeSize; lattice: () => Lattice } {
    positive('resolution', resolution);
    const built = solid();
    const spacing = chooseSpacing(built, resolution, description);
    const size = estimate(built, spacing);
    if (product(size.box) > QUICK_CELLS) return { size, lattice: () => draw(built, spacing) };
    const lattice = drawSmall(built, resolution, spacing);
    const unseen = built.palette ? -1 : materialCounts(lattice).indexOf(0);
    const warnings = [...(size.warnings ?? [])];
    if (unseen >= 0) warnings.push(`Material ${unseen + 1} fills no cell of the lattice.`);
    return { size: { count: lattice.count, box: lattice.box, warnings }, lattice: () => lattice };
  }

  return {
    ...identity,
    outline: new BodyOutline(
      materialCount,
      () => solid().body(),
      () => equalVolumeRadius(solid().volume),
    ),
    size: (resolution) => plan(resolution).size,
    lattice: (resolution) => plan(resolution).lattice(),
  };
}

/** The solid of a shape that is known only by its surface. */
export function bodySolid(body: Body): Solid {
  const bounds = boundsIn(body);
  const volume = sum(body.volumes);
  const margin = MARGIN * equalVolumeRadius(volume);
  const endsFlat = (axis: number): boolean =>
    (body.faces ?? []).some(
      ({ normal, level, area }) =>
        area > 0 &&
        Math.abs(normal[axis]) > 1 - 1e-12 &&
        [bounds.min, bounds.max].some((end) => Math.abs(end[axis] - level * normal[axis]) < margin),
    );
  return {
    ...bounds,
    volume,
    thickness: body.thickness,
    flatAxes: [0, 1, 2].filter(endsFlat),
    palette: body.palette,
    body: () => body,
    paint(grid) {
      const trace = body.view(basisAlong(0), margin);
      const line = new Line();
      for (let k = 0; k < grid.box[2]; k++) {
        for (let j = 0; j < grid.box[1]; j++) {
          line.clear();
          trace(grid.origin[1] + j * grid.spacing, grid.origin[2] + k * grid.spacing, line);
          const { data, end } = line;
          for (let at = 0; at < end; at += STRIDE) {
            if (data[at + 1] === 0) continue;
            // The excess keeps rounding from treating mirror-image cells on the surface differently.
            const [from, to] = [data[at] - margin, data[at + STRIDE] + margin];
            grid.paintRow(j, k, grid.toCells(0, from), grid.toCells(0, to), data[at + 1]);
          }
        }
      }
    },
  };
}

/** The particle of a body of one material. It has the body's size unless a radius is given. */
export function bodyParticle({ description, radius }: Omit<Identity, 'materialCount'>, body: Body): Particle {
  const own = optionalLength('radius', radius) ?? equalVolumeRadius(sum(body.volumes));
  return solidParticle({ description, radius: own, materialCount: 1 }, () => bodySolid(body));
}
