import { type BatchTracer, type CutRequest, cutByLines, cutMesh, threadsFor } from '../kernels/geometry';
import type { Vector3 } from '../math/vector';
import { type Body, materialsOf } from './body';
import { brief, product } from './bounds';
import { matchVolumes } from './cut-volumes';
import { type Line, STRIDE } from './line';
import type { Cells } from './mirror';

/** A material whose volume is further off than this gets a warning. */
const MOST_MISFIT = 0.005;
/** In cells. A part of a smaller radius can slip between the edges of the lattice. */
const GRAIN_RADIUS = 0.9;

/** A box of cells laid on a body. */
export interface Layout {
  readonly box: Vector3;
  /** The box's lowest corner, and the side of a cell, in the body's unit. */
  readonly corner: Vector3;
  readonly side: number;
  /** The share of the body that is in the box. */
  readonly share: number;
  /** `MARGIN` in cells. */
  readonly margin: number;
  /** The line along an axis, with all positions in cells from the corner. It is valid until the next. */
  trace(axis: number, u: number, v: number): Line;
}

function batchTracer(layout: Layout): BatchTracer {
  let lines = new Float64Array(1024);
  return (rays) => {
    let used = 0;
    for (let ray = 0; ray < rays.length; ray += 3) {
      const { data, end, grazes } = layout.trace(rays[ray], rays[ray + 1], rays[ray + 2]);
      if (used + 2 + end > lines.length) {
        const larger = new Float64Array(2 * (used + 2 + end));
        larger.set(lines);
        lines = larger;
      }
      lines[used++] = Number(grazes);
      lines[used++] = end / STRIDE;
      for (let at = 0; at < end; at++) lines[used++] = data[at];
    }
    return { lines: lines.subarray(0, used) };
  };
}

/** The materials of each label in a list: one, or those for x, y and z. */
function spellOut(labels: Uint16Array, palette: Uint16Array, each: number): Uint16Array {
  const materials = new Uint16Array(each * labels.length);
  if (palette.every((material) => material === 0)) return materials;
  for (let at = 0; at < labels.length; at++) {
    for (let axis = 0; axis < each; axis++) materials[each * at + axis] = palette[3 * labels[at] - 3 + axis];
  }
  return materials;
}

/** The whole and cut cells of a body. */
export function cutCells(body: Body, layout: Layout, threads: number): Cells {
  const { box, corner, side } = layout;
  const inCells = (point: Vector3): number[] => point.map((value, axis) => (value - corner[axis]) / side);
  const grains = body.grains?.(GRAIN_RADIUS * side) ?? [];
  const request: CutRequest = {
    box: Float64Array.from(box),
    margin: layout.margin,
    labelCount: body.volumes.length,
    hasSharpEdges: body.hasEdges && !body.isMadeOfBalls,
    centre: body.centre && Float64Array.from(inCells(body.centre)),
    grains: Float64Array.from(grains.flatMap(({ centre, radius }) => [...inCells(centre), radius / side])),
    threads: threadsFor(product(box), threads),
  };
  const { mesh } = body.view;
  const cells = mesh
    ? cutMesh(mesh, { ...request, corner: Float64Array.from(corner), side })
    : cutByLines(request, batchTracer(layout));
  const palette = Uint16Array.from(body.volumes.flatMap((_, at) => materialsOf(body, at + 1)));
  const volumes = body.volumes.map((volume) => (volume / side ** 3) * layout.share);
  const { shares, held } = matchVolumes(cells, volumes);
  const warnings = held.flatMap((part, at) =>
    Math.abs(part - 1) < MOST_MISFIT
      ? []
      : `Material ${materialsOf(body, at + 1)[0] + 1} is too fine for the lattice, which holds ${brief(100 * part)}% of its volume. Raise the resolution.`,
  );
  const { sites, labels, normals, starts, leans } = cells;
  return {
    warnings: warnings.slice(0, 3),
    count: labels.length,
    sites,
    box,
    materials: spellOut(labels, palette, body.palette ? 3 : 1),
    cuts: {
      cells: cells.cuts,
      normals,
      starts,
      leans,
      materials: spellOut(cells.partLabels, palette, 3),
      shares,
    },
  };
}
