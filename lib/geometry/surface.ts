import type { Vector3 } from '../math/vector';
import { type Bounds, perAxis } from './bounds';
import type { Grid } from './grid';

/** A closed surface whose triangles all wind the same way. */
export interface Surface {
  /** x, y, z of each vertex. Several surfaces may share the array. */
  readonly vertices: Float64Array;
  /** Three vertex numbers per triangle. */
  readonly triangles: Uint32Array;
}

export interface SurfaceMeasures extends Bounds {
  readonly volume: number;
  readonly area: number;
}

export function measureSurface({ vertices: v, triangles }: Surface): SurfaceMeasures {
  // Measured from a vertex, the volume keeps its digits however far the origin is.
  const apex = perAxis((axis) => v[3 * triangles[0] + axis]);
  const min: [number, number, number] = [...apex];
  const max: [number, number, number] = [...apex];
  let volume = 0;
  let area = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    let normalSquared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const p = (axis + 1) % 3;
      const q = (axis + 2) % 3;
      const normal =
        (v[b + p] - v[a + p]) * (v[c + q] - v[a + q]) - (v[b + q] - v[a + q]) * (v[c + p] - v[a + p]);
      normalSquared += normal * normal;
      volume += (normal * (v[a + axis] - apex[axis])) / 6;
      min[axis] = Math.min(min[axis], v[a + axis], v[b + axis], v[c + axis]);
      max[axis] = Math.max(max[axis], v[a + axis], v[b + axis], v[c + axis]);
    }
    area += Math.sqrt(normalSquared) / 2;
  }
  return { min, max, volume: Math.abs(volume), area };
}

/**
 * Reports where the rays along x through whole-number y and z cross the surface, once `origin` is moved to 0 and
 * `spacing` to 1; only `rays` from 0 up are cast. Both triangles at an edge compute the same point on it, and
 * every range is half open, so a ray through an edge or a vertex crosses exactly once.
 */
function castRays(
  { vertices, triangles }: Surface,
  { origin, spacing }: Pick<Grid, 'origin' | 'spacing'>,
  rays: readonly [ny: number, nz: number],
  cross: (x: number, j: number, k: number, sign: number) => void,
): void {
  const corner = new Float64Array(9);
  // x and y where the plane cuts the triangle's rising edge, then its falling edge.
  const cut = new Float64Array(4);
  for (let at = 0; at < triangles.length; at += 3) {
    for (let n = 0; n < 3; n++) {
      for (let axis = 0; axis < 3; axis++) {
        corner[3 * n + axis] = (vertices[3 * triangles[at + n] + axis] - origin[axis]) / spacing;
      }
    }
    const top = Math.min(rays[1], Math.max(corner[2], corner[5], corner[8]));
    for (let k = Math.max(0, Math.ceil(Math.min(corner[2], corner[5], corner[8]))); k < top; k++) {
      for (let from = 0; from < 9; from += 3) {
        const to = (from + 3) % 9;
        const rising = corner[from + 2] <= k;
        if (rising === corner[to + 2] <= k) continue;
        const low = rising ? from : to;
        const high = rising ? to : from;
        const share = (k - corner[low + 2]) / (corner[high + 2] - corner[low + 2]);
        cut[rising ? 0 : 2] = corner[low] + share * (corner[high] - corner[low]);
        cut[rising ? 1 : 3] = corner[low + 1] + share * (corner[high + 1] - corner[low + 1]);
      }
      const width = cut[3] - cut[1];
      const end = Math.min(rays[0], Math.max(cut[1], cut[3]));
      for (let j = Math.max(0, Math.ceil(Math.min(cut[1], cut[3]))); j < end; j++) {
        cross(cut[0] + ((j - cut[1]) / width) * (cut[2] - cut[0]), j, k, Math.sign(width));
      }
    }
  }
}

export function encloses(surface: Surface, point: Vector3): boolean {
  let winding = 0;
  castRays(surface, { origin: point, spacing: 1 }, [1, 1], (x, _j, _k, sign) => {
    if (x <= 0) winding += sign;
  });
  return winding !== 0;
}

/** Labels the cells that the surface winds around, and returns how many they are. */
export function paintSurface(grid: Grid, surface: Surface, label: number): number {
  const [nx, ny, nz] = grid.box;
  // Each crossing as 2·(row·(nx + 1) + first cell beyond) + (1 if the sign is positive), so that one sort orders all.
  const found: number[] = [];
  castRays(surface, grid, [ny, nz], (x, j, k, sign) => {
    found.push(2 * ((k * ny + j) * (nx + 1) + Math.max(0, Math.min(nx, Math.ceil(x)))) + (sign > 0 ? 1 : 0));
  });
  const crossings = new Float64Array(found).sort();
  let painted = 0;
  for (let at = 0, winding = 0, previous = 0, lastRow = -1; at < crossings.length; at++) {
    const place = Math.floor(crossings[at] / 2);
    const row = Math.floor(place / (nx + 1));
    if (row !== lastRow) winding = 0;
    if (winding !== 0) {
      grid.labels.fill(label, previous - row, place - row);
      painted += place - previous;
    }
    winding += crossings[at] > 2 * place ? 1 : -1;
    previous = place;
    lastRow = row;
  }
  return painted;
}
