import type { Vector3 } from '../math/vector';
import { Bins } from './bins';
import { ALL_MIRRORS, type Body, type Basis, type Tracer, project } from './body';
import { perAxis } from './bounds';
import { type SortedSpheres, visibleParts } from './overlaps';

function traceSpheres({ centres, radii }: SortedSpheres, labels: readonly number[], basis: Basis): Tracer {
  const points = project(centres, basis);
  const rectangles = new Float64Array(4 * radii.length).map(
    (_, at) => points[3 * (at >> 2) + (at & 2 ? 2 : 1)] + (at & 1 ? 1 : -1) * radii[at >> 2],
  );
  const bins = new Bins(rectangles, 8);
  const { starts, members } = bins;
  return (u, v, line) => {
    const bin = bins.binAt(u, v);
    const { normals } = line;
    for (let at = starts[bin]; at < starts[bin + 1]; at++) {
      const id = members[at];
      const radius = radii[id];
      const p = (u - points[3 * id + 1]) / radius;
      const q = (v - points[3 * id + 2]) / radius;
      const square = 1 - p * p - q * q;
      if (square < 1e-12) continue;
      const half = Math.sqrt(square);
      normals[0] = -half;
      normals[3] = half;
      normals[1] = normals[4] = p;
      normals[2] = normals[5] = q;
      line.paint(points[3 * id] - half * radius, points[3 * id] + half * radius, labels[id]);
    }
  };
}

/** Spheres, each painted over those before it. */
export function sphereBody(
  spheres: SortedSpheres,
  labels: readonly number[],
  { thickness, palette }: Pick<Body, 'thickness' | 'palette'>,
): Body {
  const { centres, radii } = spheres;
  const centreOf = (id: number): Vector3 => perAxis((axis) => centres[3 * id + axis]);
  const parts = visibleParts(spheres);
  const volumes = new Array<number>(labels.reduce((most, label) => Math.max(most, label))).fill(0);
  labels.forEach((label, id) => (volumes[label - 1] += parts.volumes[id]));
  const isConcentric = centres.every((coordinate, at) => coordinate === centres[at % 3]);
  return {
    ...(isConcentric && { centre: centreOf(0), mirrors: ALL_MIRRORS }),
    volumes,
    palette,
    thickness,
    area: parts.area,
    hasEdges: parts.touch,
    isMadeOfBalls: true,
    reach: ([x, y, z]) =>
      radii.reduce(
        (most, radius, id) =>
          Math.max(most, x * centres[3 * id] + y * centres[3 * id + 1] + z * centres[3 * id + 2] + radius),
        -Infinity,
      ),
    view: (basis) => traceSpheres(spheres, labels, basis),
    grains: (largest) =>
      labels.flatMap((_, id) => (radii[id] <= largest ? [{ centre: centreOf(id), radius: radii[id] }] : [])),
    grown: (distance) =>
      sphereBody(
        { centres, radii: radii.map((radius) => radius + distance) },
        labels.map(() => 1),
        { thickness: thickness + distance },
      ),
  };
}

/** Concentric spheres, the largest first. */
export const concentricBody = (radii: number[], labels: number[], thickness: number): Body =>
  sphereBody({ centres: new Float64Array(3 * radii.length), radii: Float64Array.from(radii) }, labels, {
    thickness,
  });
