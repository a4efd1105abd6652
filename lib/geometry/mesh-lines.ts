import { Bins } from './bins';
import { type Basis, type Traceable, type Tracer, project } from './body';
import type { Line } from './line';
import type { Surface } from './surface';

/** A closed surface, and the label of what it winds around. */
interface LabelledSurface extends Surface {
  readonly label: number;
}

/** The rectangle around each triangle, as `Bins` takes them. */
function shadows(points: Float64Array, corners: Uint32Array, margin: number): Float64Array {
  const rectangles = new Float64Array((4 * corners.length) / 3);
  for (let at = 0, next = 0; at < corners.length; at += 3) {
    for (let axis = 1; axis < 3; axis++) {
      const a = points[3 * corners[at] + axis];
      const b = points[3 * corners[at + 1] + axis];
      const c = points[3 * corners[at + 2] + axis];
      rectangles[next++] = Math.min(a, b, c) - margin;
      rectangles[next++] = Math.max(a, b, c) + margin;
    }
  }
  return rectangles;
}

/** Whether the origin of the plane is within `margin` of the side from a to b, whose cross product is given. */
function isNear(cross: number, au: number, av: number, bu: number, bv: number, margin: number): boolean {
  const square = (bu - au) * (bu - au) + (bv - av) * (bv - av);
  return cross * cross < margin * margin * square && au * bu + av * bv < margin * Math.sqrt(square);
}

/**
 * What a side adds to the winding of its triangle around the origin. The triangle across the side gets exactly the
 * opposite, so no line slips between the two or meets both.
 */
function turn(cross: number, av: number, bv: number): number {
  if (av <= 0) return bv > 0 && cross > 0 ? 1 : 0;
  return bv <= 0 && cross < 0 ? -1 : 0;
}

/** Lines of one direction through closed surfaces. */
class MeshView {
  private readonly points: Float64Array;
  private readonly rectangles: Float64Array;
  private readonly bins: Bins;
  /** The triangles of one surface that the line meets, in order along it. */
  private readonly hits: number[] = [];
  private readonly positions: number[] = [];
  private readonly windings: number[] = [];
  private hitCount = 0;

  constructor(
    private readonly surfaces: readonly LabelledSurface[],
    private readonly corners: Uint32Array,
    private readonly owners: Uint16Array,
    basis: Basis,
    private readonly margin: number,
  ) {
    this.points = project(surfaces[0].vertices, basis);
    this.rectangles = shadows(this.points, corners, margin);
    this.bins = new Bins(this.rectangles, 0.125);
  }

  trace(u: number, v: number, line: Line): void {
    const { rectangles, owners } = this;
    const { starts, members } = this.bins;
    const bin = this.bins.binAt(u, v);
    for (let at = starts[bin]; at < starts[bin + 1]; at++) {
      const triangle = members[at];
      if (u < rectangles[4 * triangle] || u > rectangles[4 * triangle + 1]) continue;
      if (v < rectangles[4 * triangle + 2] || v > rectangles[4 * triangle + 3]) continue;
      if (this.hitCount > 0 && owners[this.hits[0]] !== owners[triangle]) this.paintHits(line);
      this.meet(triangle, u, v, line);
    }
    this.paintHits(line);
  }

  private meet(triangle: number, u: number, v: number, line: Line): void {
    const { points, corners, margin, hits, positions, windings } = this;
    const a = 3 * corners[3 * triangle];
    const b = 3 * corners[3 * triangle + 1];
    const c = 3 * corners[3 * triangle + 2];
    const au = points[a + 1] - u;
    const av = points[a + 2] - v;
    const bu = points[b + 1] - u;
    const bv = points[b + 2] - v;
    const cu = points[c + 1] - u;
    const cv = points[c + 2] - v;
    const ab = au * bv - av * bu;
    const bc = bu * cv - bv * cu;
    const ca = cu * av - cv * au;
    line.grazes ||=
      isNear(ab, au, av, bu, bv, margin) ||
      isNear(bc, bu, bv, cu, cv, margin) ||
      isNear(ca, cu, cv, au, av, margin);
    const winding = turn(ab, av, bv) + turn(bc, bv, cv) + turn(ca, cv, av);
    if (winding === 0) return;
    const position =
      (Math.abs(bc) * points[a] + Math.abs(ca) * points[b] + Math.abs(ab) * points[c]) /
      (Math.abs(bc) + Math.abs(ca) + Math.abs(ab));
    let place = this.hitCount++;
    for (; place > 0 && positions[place - 1] > position; place--) {
      hits[place] = hits[place - 1];
      positions[place] = positions[place - 1];
      windings[place] = windings[place - 1];
    }
    hits[place] = triangle;
    positions[place] = position;
    windings[place] = winding;
  }

  private paintHits(line: Line): void {
    const { hits, positions, points, corners } = this;
    for (let hit = 0, entry = 0, winding = 0; hit < this.hitCount; hit++) {
      if (winding === 0) entry = hit;
      winding += this.windings[hit];
      if (winding !== 0) continue;
      triangleNormal(points, corners, hits[entry], line.normals, 0);
      triangleNormal(points, corners, hits[hit], line.normals, 3);
      line.paint(positions[entry], positions[hit], this.surfaces[this.owners[hits[hit]]].label);
    }
    this.hitCount = 0;
  }
}

/** Writes a triangle's unit normal into `normal` from `start` on, and returns its area. */
export function triangleNormal(
  points: Float64Array,
  corners: Uint32Array,
  triangle: number,
  normal: Float64Array,
  start: number,
): number {
  const a = 3 * corners[3 * triangle];
  const b = 3 * corners[3 * triangle + 1];
  const c = 3 * corners[3 * triangle + 2];
  let square = 0;
  for (let axis = 0; axis < 3; axis++) {
    const p = (axis + 1) % 3;
    const q = (axis + 2) % 3;
    const component =
      (points[b + p] - points[a + p]) * (points[c + q] - points[a + q]) -
      (points[b + q] - points[a + q]) * (points[c + p] - points[a + p]);
    normal[start + axis] = component;
    square += component * component;
  }
  const size = Math.sqrt(square);
  for (let axis = 0; axis < 3; axis++) {
    normal[start + axis] = size > 0 ? normal[start + axis] / size : Number(axis === 0);
  }
  return size / 2;
}

/** Surfaces that share their vertices, each painted over those before it. */
export function traceableShells(surfaces: readonly LabelledSurface[]): Traceable {
  const { vertices } = surfaces[0];
  const corners = new Uint32Array(surfaces.reduce((sum, { triangles }) => sum + triangles.length, 0));
  const owners = new Uint16Array(corners.length / 3);
  let filled = 0;
  surfaces.forEach(({ triangles }, owner) => {
    corners.set(triangles, filled);
    owners.fill(owner, filled / 3, (filled += triangles.length) / 3);
  });
  const isUsed = new Uint8Array(vertices.length / 3);
  for (let at = 0; at < corners.length; at++) isUsed[corners[at]] = 1;
  const view = (basis: Basis, margin: number): Tracer => {
    const lines = new MeshView(surfaces, corners, owners, basis, margin);
    return (u, v, line) => lines.trace(u, v, line);
  };
  const labels = Uint16Array.from(surfaces, ({ label }) => label);
  return {
    reach([x, y, z]) {
      let most = -Infinity;
      for (let at = 0; at < isUsed.length; at++) {
        const along = x * vertices[3 * at] + y * vertices[3 * at + 1] + z * vertices[3 * at + 2];
        if (along > most && isUsed[at]) most = along;
      }
      return most;
    },
    view: Object.assign(view, {
      mesh: { vertices, corners: new Int32Array(corners.buffer), owners, labels },
    }),
  };
}
