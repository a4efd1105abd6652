import type { Vector3 } from '../math/vector';
import { type Body, boundsIn } from './body';
import { type Bounds, extentOf, perAxis, product } from './bounds';
import { STRIDE } from './line';
import { tileLines } from './survey-lines';

/** Distances to take from a patch of the surface to a node. */
const WORK = 1e7;
/** In spacings, how far beyond the wanted distance the interpolation looks. */
const APRON = 3;

/** The signed distance from a body's outer surface, out to `depth`, smoothed over a few nodes. */
export class DistanceField {
  private readonly box: Vector3;
  private readonly origin: Vector3;
  private readonly values: Float64Array;

  constructor(
    body: Body,
    readonly depth: number,
    readonly spacing: number,
    margin: number,
  ) {
    const bounds = boundsIn(body);
    const reach = depth / spacing + APRON;
    const box = (this.box = perAxis(
      (axis) => 2 * Math.ceil(extentOf(bounds)[axis] / spacing / 2 + reach + 1),
    ));
    this.origin = perAxis((axis) => (bounds.min[axis] + bounds.max[axis] - (box[axis] - 1) * spacing) / 2);
    this.values = new Float64Array(product(box)).fill(reach ** 2);
    // A surface meets 1.5 lines for each tile's worth of its area.
    const affordable = Math.sqrt((1.5 * body.area * 3 * reach ** 3) / WORK);
    const coarsest = Math.max(spacing / 8, Math.min(spacing, body.thickness / 3));
    this.addPatches(body, bounds, Math.min(coarsest, Math.max(spacing / 3, affordable)), margin);
    this.takeSignedRoots(body, margin);
  }

  /** A quadratic B-spline, so the gradient is continuous. */
  at(x: number, y: number, z: number): number {
    const { box, origin, spacing, values } = this;
    const p = (x - origin[0]) / spacing;
    const q = (y - origin[1]) / spacing;
    const r = (z - origin[2]) / spacing;
    const i = Math.round(p);
    const j = Math.round(q);
    const k = Math.round(r);
    if (i < 1 || j < 1 || k < 1 || i > box[0] - 2 || j > box[1] - 2 || k > box[2] - 2) return values[0];
    const low = 0.5 * (0.5 - p + i) ** 2;
    const high = 0.5 * (0.5 + p - i) ** 2;
    let sum = 0;
    for (let dk = -1; dk <= 1; dk++) {
      const layer = weight(r - k, dk);
      for (let dj = -1; dj <= 1; dj++) {
        const at = ((k + dk) * box[1] + j + dj) * box[0] + i;
        const row = low * values[at - 1] + (1 - low - high) * values[at] + high * values[at + 1];
        sum += layer * weight(q - j, dj) * row;
      }
    }
    return sum;
  }

  /** Roughly, the volume within a distance of the body. */
  volumeWithin(distance: number): number {
    const { values, spacing } = this;
    let nodes = 0;
    for (let at = 0; at < values.length; at++) {
      nodes += Math.max(0, Math.min(1, 0.5 + (distance - values[at]) / spacing));
    }
    return nodes * spacing ** 3;
  }

  /** Covers the surface with small tangent discs, where a net of lines crosses it. */
  private addPatches(body: Body, bounds: Bounds, tile: number, margin: number): void {
    const { origin, spacing } = this;
    // Even counts keep the lines off a body's mirror planes, and unequal ones off its diagonals: edges lie there.
    const counts = perAxis((axis) => 2 * (Math.ceil(extentOf(bounds)[axis] / tile / 2) + axis));
    for (let axis = 0; axis < 3; axis++) {
      const turned = (components: ArrayLike<number>, start: number): Vector3 =>
        perAxis((other) => components[start + ((3 + other - axis) % 3)]);
      tileLines(body, { bounds, axis, counts, margin }, ({ data, end }, u, v) => {
        for (let at = 0; at < end; at += STRIDE) {
          if (at > 0 && data[at + 1] > 0 && data[at + 1 - STRIDE] > 0) continue;
          const point = turned([data[at], u, v], 0);
          const centre = perAxis((other) => (point[other] - origin[other]) / spacing);
          this.addDisc(centre, turned(data, at + 2), tile / spacing / 2);
        }
      });
    }
  }

  /** Lowers the squared distances, in spacings, of the nodes in reach. */
  private addDisc(centre: Vector3, normal: Vector3, radius: number): void {
    const { box, values } = this;
    const reach = this.depth / this.spacing + APRON + radius;
    // No point of the disc is nearer than its centre by more than this, in the square.
    const slack = 2 * radius * reach;
    const x = centre[0];
    for (let k = Math.ceil(centre[2] - reach) | 0; k <= centre[2] + reach; k++) {
      const dz = k - centre[2];
      const width = Math.sqrt(reach * reach - dz * dz);
      for (let j = Math.ceil(centre[1] - width) | 0; j <= centre[1] + width; j++) {
        const dy = j - centre[1];
        const aside = dy * dy + dz * dz;
        const half = Math.sqrt(reach * reach - aside);
        const row = (k * box[1] + j) * box[0];
        for (let i = Math.ceil(x - half) | 0, last = (x + half) | 0; i <= last; i++) {
          const whole = (i - x) * (i - x) + aside;
          if (whole - slack >= values[row + i]) continue;
          const along = (i - x) * normal[0] + dy * normal[1] + dz * normal[2];
          const beyond = Math.max(0, Math.sqrt(Math.abs(whole - along * along)) - radius);
          values[row + i] = Math.min(values[row + i], along * along + beyond * beyond);
        }
      }
    }
  }

  private takeSignedRoots(body: Body, margin: number): void {
    const { box, origin, spacing, values } = this;
    for (let at = 0; at < values.length; at++) values[at] = spacing * Math.sqrt(values[at]);
    const bounds = {
      min: perAxis((axis) => origin[axis] - spacing / 2),
      max: perAxis((axis) => origin[axis] + (box[axis] - 0.5) * spacing),
    };
    let row = 0;
    tileLines(body, { bounds, axis: 0, counts: box, margin }, ({ data, end }) => {
      for (let at = 0; at < end - STRIDE; at += STRIDE) {
        if (data[at + 1] === 0) continue;
        const last = (data[at + STRIDE] - origin[0]) / spacing;
        for (let i = Math.ceil((data[at] - origin[0]) / spacing); i < last; i++) values[row + i] *= -1;
      }
      row += box[0];
    });
  }
}

/** The B-spline's weight of the node at −1, 0 or 1, for a point at `offset` from node 0. */
function weight(offset: number, node: number): number {
  return node === 0 ? 0.75 - offset * offset : 0.5 * (0.5 + node * offset) * (0.5 + node * offset);
}
