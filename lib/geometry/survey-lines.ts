// Measures of a region that has no formula for them, from the lines through it.
import { type Vector3, cross } from '../math/vector';
import { AXES, type Basis, type Body, type FlatFace, type Traceable, basisAlong, boundsIn } from './body';
import { type Bounds, extentOf, perAxis } from './bounds';
import { Line, STRIDE } from './line';

/** Normals that differ by more than about 37° within a short way mark an edge. */
export const EDGE_COSINE = 0.8;

/** A basis along a unit direction. The opposite direction gets the same u and v. */
function basisAround(along: Vector3): Basis {
  const sizes = along.map(Math.abs);
  const least = sizes.indexOf(Math.min(...sizes));
  const across = Math.sqrt(1 - along[least] ** 2);
  const u = perAxis((axis) => (AXES[least][axis] - along[least] * along[axis]) / across);
  const sign = Math.sign(along[sizes.indexOf(Math.max(...sizes))]);
  return [along, u, perAxis((axis) => sign * cross(along, u)[axis])];
}

/** Lines for measuring volumes. No likely face is parallel to them, so their lengths vary without jumps. */
export const OBLIQUE = basisAround([Math.sqrt(0.19), Math.sqrt(0.337), Math.sqrt(0.473)]);

/** Lines for the volume of each of several parts. Their errors average out. */
export const linesEach = (parts: number): number =>
  Math.max(200, Math.min(40_000, Math.ceil(200_000 / parts)));

/** Visits `count` evenly spread lines through a box, given in their basis. Returns the area that each stands for. */
export function spreadLines(
  { min, max }: Bounds,
  count: number,
  visit: (u: number, v: number) => void,
): number {
  const [width, height] = [max[1] - min[1], max[2] - min[2]];
  const golden = (Math.sqrt(5) - 1) / 2;
  for (let line = 0.5; line < count; line++) {
    visit(min[1] + (line / count) * width, min[2] + ((line * golden) % 1) * height);
  }
  return (width * height) / count;
}

/** The volume of all labels together. */
export function volumeByLines(region: Traceable, margin: number, count: number): number {
  const trace = region.view(OBLIQUE, margin);
  const line = new Line();
  let length = 0;
  const area = spreadLines(boundsIn(region, OBLIQUE), count, (u, v) => {
    line.clear();
    trace(u, v, line);
    const { data, end } = line;
    for (let at = 0; at < end - STRIDE; at += STRIDE)
      if (data[at + 1] > 0) length += data[at + STRIDE] - data[at];
  });
  return area * length;
}

/** Visits the lines along an axis through the middles of tiles that cover the bounds, u fastest. */
export function tileLines(
  region: Pick<Traceable, 'view'>,
  { bounds, axis, counts, margin }: { bounds: Bounds; axis: number; counts: Vector3; margin: number },
  visit: (line: Line, u: number, v: number) => void,
): void {
  const trace = region.view(basisAlong(axis), margin);
  const line = new Line();
  const [us, vs] = [(axis + 1) % 3, (axis + 2) % 3].map((across) =>
    Array.from(
      { length: counts[across] },
      (_, tile) => bounds.min[across] + ((tile + 0.5) * extentOf(bounds)[across]) / counts[across],
    ),
  );
  for (const v of vs) {
    for (const u of us) {
      line.clear();
      trace(u, v, line);
      line.tidy(margin);
      visit(line, u, v);
    }
  }
}

/** The area and the flat faces that a net of lines along the axes shows. */
export function inspectSurface(
  region: Traceable,
  margin: number,
  across: number,
): Pick<Body, 'area' | 'faces'> {
  const bounds = boundsIn(region);
  const extent = extentOf(bounds);
  const faces: FlatFace[] = [];
  let area = 0;
  for (let axis = 0; axis < 3; axis++) {
    const tile = (extent[(axis + 1) % 3] * extent[(axis + 2) % 3]) / across ** 2;
    const planes = new Map<number, FlatFace>();
    tileLines(region, { bounds, axis, counts: [across, across, across], margin }, ({ data, end }) => {
      for (let at = 0; at < end; at += STRIDE) {
        area += tile * Math.abs(data[at + 2]);
        if (Math.abs(data[at + 2]) > 1 - 1e-12) {
          const key = Math.round(data[at] / margin + 0.382);
          planes.set(key, { normal: AXES[axis], level: data[at], area: (planes.get(key)?.area ?? 0) + tile });
        }
      }
    });
    faces.push(...planes.values());
  }
  return { area, faces };
}

/** Whether two lines cross the same interfaces, and find one of them turned as at an edge. */
function isTurned(first: Float64Array, second: Float64Array): boolean {
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at += STRIDE) {
    const cosine =
      first[at + 2] * second[at + 2] + first[at + 3] * second[at + 3] + first[at + 4] * second[at + 4];
    if (cosine < EDGE_COSINE) return true;
  }
  return false;
}

/** Whether the normal somewhere turns between two lines however close they are drawn. */
export function hasKinks(region: Traceable, margin: number, across: number): boolean {
  const { min, max } = boundsIn(region, OBLIQUE);
  const trace = region.view(OBLIQUE, margin);
  const line = new Line();
  const crossings = (i: number, j: number): Float64Array => {
    line.clear();
    trace(min[1] + ((max[1] - min[1]) * i) / across, min[2] + ((max[2] - min[2]) * j) / across, line);
    return line.data.slice(0, line.end);
  };
  const persists = (
    i: number,
    j: number,
    width: number,
    left: Float64Array,
    right: Float64Array,
  ): boolean => {
    if (!isTurned(left, right)) return false;
    if (width < 0.01) return true;
    const middle = crossings(i + width / 2, j);
    return persists(i, j, width / 2, left, middle) || persists(i + width / 2, j, width / 2, middle, right);
  };
  for (let j = 0.5; j < across; j++) {
    const row = Array.from({ length: across }, (_, i) => crossings(i + 0.5, j));
    if (row.some((right, i) => i > 0 && persists(i - 0.5, j, 1, row[i - 1], right))) return true;
  }
  return false;
}

/** How far a region within `around` reaches: the best of a net of lines, and then of ever finer nets about it. */
export function reachByLines(around: Traceable, direction: Vector3, margin: number): number {
  const basis = basisAround(direction);
  const { min, max } = boundsIn(around, basis);
  const trace = around.view(basis, margin);
  const line = new Line();
  let best = { reach: -Infinity, u: (min[1] + max[1]) / 2, v: (min[2] + max[2]) / 2 };
  let [width, height] = [(max[1] - min[1]) / 2, (max[2] - min[2]) / 2];
  for (let steps = 24; Math.max(width, height) > margin / 100; steps = 3) {
    const centre = best;
    for (let j = -steps; j <= steps; j++) {
      for (let i = -steps; i <= steps; i++) {
        const [u, v] = [centre.u + (i * width) / steps, centre.v + (j * height) / steps];
        line.clear();
        trace(u, v, line);
        if (line.end > 0 && line.data[line.end - STRIDE] > best.reach) {
          best = { reach: line.data[line.end - STRIDE], u, v };
        }
      }
    }
    [width, height] = [(1.5 * width) / steps, (1.5 * height) / steps];
  }
  return best.reach;
}
