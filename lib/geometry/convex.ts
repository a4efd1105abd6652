import { type Vector3, dot } from '../math/vector';
import { type FlatFace, type Traceable, project } from './body';
import { perAxis } from './bounds';

/** Where the sum of `weights` times the squared coordinates is at most 1: an ellipsoid or an endless cylinder. */
type Quadric = Vector3;

/** The tracer of the region that lies inside a quadric, if one is given, and behind some planes. */
export function convexView(planes: readonly FlatFace[], weights?: Quadric): Traceable['view'] {
  return (basis) => {
    const normals = project(Float64Array.from(planes.flatMap(({ normal }) => normal)), basis);
    const form = (a: number, b: number): number =>
      weights
        ? dot(
            perAxis((axis) => weights[axis] * basis[a][axis]),
            basis[b],
          )
        : 0;
    const [tt, tu, tv, uu, uv, vv] = [form(0, 0), form(0, 1), form(0, 2), form(1, 1), form(1, 2), form(2, 2)];
    return (u, v, line) => {
      const ends = line.normals;
      let from = -Infinity;
      let to = Infinity;
      // Lines through an edge are too few to be worth finding.
      line.grazes = planes.length > 0;
      const linear = tu * u + tv * v;
      const constant = uu * u * u + 2 * uv * u * v + vv * v * v - 1;
      if (tt > 1e-24 * (uu + vv)) {
        const square = linear * linear - tt * constant;
        if (square < 1e-12 * tt) return;
        from = (-linear - Math.sqrt(square)) / tt;
        to = (-linear + Math.sqrt(square)) / tt;
        for (let end = 0; end < 6; end += 3) {
          const t = end === 0 ? from : to;
          const x = tt * t + linear;
          const y = tu * t + uu * u + uv * v;
          const z = tv * t + uv * u + vv * v;
          const size = Math.sqrt(x * x + y * y + z * z);
          ends[end] = x / size;
          ends[end + 1] = y / size;
          ends[end + 2] = z / size;
        }
      } else if (constant > 0) return;
      for (let plane = 0; plane < planes.length; plane++) {
        const slope = normals[3 * plane];
        const room = planes[plane].level - normals[3 * plane + 1] * u - normals[3 * plane + 2] * v;
        if (slope === 0 && room < 0) return;
        const t = room / slope;
        if (slope > 0 && t < to) to = t;
        else if (slope < 0 && t > from) from = t;
        else continue;
        for (let axis = 0; axis < 3; axis++) ends[(slope > 0 ? 3 : 0) + axis] = normals[3 * plane + axis];
      }
      if (from < to) line.paint(from, to, 1);
    };
  };
}

/** The two faces at ±`length`/2 along an axis. */
export const facePair = (axis: number, length: number, area: number): FlatFace[] =>
  [1, -1].map((sign) => ({
    normal: perAxis((other) => (other === axis ? sign : 0)),
    level: length / 2,
    area,
  }));
