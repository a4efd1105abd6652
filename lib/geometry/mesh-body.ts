import { AXES, type Body, type FlatFace, grainIn, sum } from './body';
import type { Bounds } from './bounds';
import { Line, STRIDE } from './line';
import type { Shell } from './mesh';
import { traceableShells, triangleNormal } from './mesh-lines';
import { EDGE_COSINE, OBLIQUE, linesEach, spreadLines } from './survey-lines';

function obliqueBounds({ vertices, triangles }: Shell): Bounds {
  const [min, max] = [Infinity, -Infinity].map((start): [number, number, number] => [start, start, start]);
  OBLIQUE.forEach(([x, y, z], axis) => {
    for (const vertex of triangles) {
      const along = x * vertices[3 * vertex] + y * vertices[3 * vertex + 1] + z * vertices[3 * vertex + 2];
      min[axis] = Math.min(min[axis], along);
      max[axis] = Math.max(max[axis], along);
    }
  });
  return { min, max };
}

/** The volume that each shell keeps under the later ones, from lines through its own box, however small that is. */
function visibleVolumes(shells: Shell[]): number[] {
  const trace = traceableShells(shells.map((shell, rank) => ({ ...shell, label: rank + 1 }))).view(
    OBLIQUE,
    0,
  );
  const line = new Line();
  return shells.map((shell, rank) => {
    if (rank === shells.length - 1) return shell.volume;
    let length = 0;
    const area = spreadLines(obliqueBounds(shell), linesEach(shells.length), (u, v) => {
      line.clear();
      trace(u, v, line);
      const { data, end } = line;
      for (let at = 0; at < end; at += STRIDE)
        if (data[at + 1] === rank + 1) length += data[at + STRIDE] - data[at];
    });
    return area * length;
  });
}

function labelVolumes(shells: Shell[], mayCross: boolean): number[] {
  const volumes = new Array<number>(Math.max(...shells.map(({ material }) => material)) + 2).fill(0);
  if (mayCross) visibleVolumes(shells).forEach((volume, rank) => (volumes[shells[rank].label] += volume));
  else {
    for (const { label, around, volume } of shells) {
      volumes[label] += volume;
      volumes[around] -= volume;
    }
  }
  return volumes.slice(1);
}

/** Whether any facets meet at an edge, and the planes across the axes that facets lie in. */
function inspectFacets(shells: Shell[]): Pick<Body, 'hasEdges' | 'faces'> {
  const { vertices } = shells[0];
  const firstNormals = new Float64Array(vertices.length);
  const normal = new Float64Array(3);
  const planes = [0, 1, 2].map(() => new Map<number, number>());
  let hasEdges = false;
  for (const { triangles, area: whole } of shells) {
    for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
      const area = triangleNormal(vertices, triangles, triangle, normal, 0);
      if (area < 1e-12 * whole) continue;
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        const at = 3 * triangles[corner];
        const [x, y, z] = [firstNormals[at], firstNormals[at + 1], firstNormals[at + 2]];
        if (x === 0 && y === 0 && z === 0) firstNormals.set(normal, at);
        else hasEdges ||= x * normal[0] + y * normal[1] + z * normal[2] < EDGE_COSINE;
      }
      for (let axis = 0; axis < 3; axis++) {
        if (Math.abs(normal[axis]) < 1 - 1e-12) continue;
        const level = vertices[3 * triangles[3 * triangle] + axis];
        planes[axis].set(level, (planes[axis].get(level) ?? 0) + area);
      }
    }
  }
  const faces = planes.flatMap((levels, axis) =>
    Array.from(levels, ([level, area]): FlatFace => ({ normal: AXES[axis], level, area })),
  );
  return { hasEdges, faces };
}

/** The body inside nested shells, largest first. */
export function meshBody(shells: Shell[], mayCross: boolean, thickness: number): Body {
  return {
    ...traceableShells(shells),
    ...inspectFacets(shells),
    volumes: labelVolumes(shells, mayCross),
    area: sum(shells.map(({ area }) => area)),
    thickness,
    grains: (largest) => shells.map(grainIn).filter(({ radius }) => radius <= largest),
  };
}
