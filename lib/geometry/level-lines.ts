import type { Basis, Traceable } from './body';
import type { Bounds } from './bounds';
import type { Line } from './line';

/** A continuous function that is negative inside a region. */
export interface Level {
  readonly at: (x: number, y: number, z: number) => number;
  /** A box that holds the region. */
  readonly bounds: Bounds;
  /** The spacing of samples along a line. The function may turn once within two steps. */
  readonly step: number;
  /** The typical size of the gradient at the surface. Default 1. */
  readonly slope?: number;
  /** Whether the function never exceeds the distance to the surface, so that far samples can be skipped. */
  readonly isDistance?: boolean;
}

/** Lines of one direction through a level function. */
class LevelView {
  private readonly point = new Float64Array(3);

  constructor(
    private readonly level: Level,
    private readonly basis: Basis,
    private readonly margin: number,
  ) {}

  trace(u: number, v: number, line: Line): void {
    const { point, basis } = this;
    const { bounds, step, slope = 1, isDistance } = this.level;
    let from = -Infinity;
    let to = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      point[axis] = u * basis[1][axis] + v * basis[2][axis];
      const low = (bounds.min[axis] - 2 * this.margin - point[axis]) / basis[0][axis];
      const high = (bounds.max[axis] + 2 * this.margin - point[axis]) / basis[0][axis];
      from = Math.max(from, Math.min(low, high));
      to = Math.min(to, Math.max(low, high));
    }
    if (!(from < to)) return;
    // The samples lie evenly about the middle, so mirror images see the same values.
    const last = Math.ceil((to - from) / step + 0.01) + 2;
    const start = (from + to - last * step) / 2;
    let here = this.value(start);
    for (let sample = 0, before = -1; sample < last;) {
      const skip = isDistance ? Math.max(1, Math.floor(Math.abs(here) / step) - 1) : 1;
      const t = start + sample * step;
      const next = this.value(t + skip * step);
      const size = Math.abs(here);
      if (size < slope * this.margin) line.grazes = true;
      if (here < 0 !== next < 0) this.cross(t, here, t + skip * step, next, line);
      else if (skip === 1 && here < 0 === before < 0 && size <= Math.abs(before) && size < Math.abs(next)) {
        if (sample > 0) this.searchDip(t, here, line);
      }
      before = here;
      here = next;
      sample += skip;
    }
  }

  private value(t: number): number {
    const { point } = this;
    const along = this.basis[0];
    return this.level.at(point[0] + t * along[0], point[1] + t * along[1], point[2] + t * along[2]);
  }

  /** Looks for a wall or a gap thinner than a step, where the samples come nearest to 0. */
  private searchDip(middle: number, value: number, line: Line): void {
    const sign = value < 0 ? -1 : 1;
    let least = sign * value;
    for (let reach = this.level.step / 2; reach > this.margin / 2; reach /= 2) {
      const left = sign * this.value(middle - reach);
      const right = sign * this.value(middle + reach);
      const best = Math.min(left, right);
      if (best < 0) {
        const inner = left < right ? middle - reach : middle + reach;
        const [from, to] = [middle - 2 * reach, middle + 2 * reach];
        const [first, last] = [this.value(from), this.value(to)];
        if (sign * first < 0 || sign * last < 0) return;
        this.cross(from, first, inner, sign * best, line);
        this.cross(inner, sign * best, to, last, line);
        least = -best;
        break;
      }
      if (best < least) {
        middle += left < right ? -reach : reach;
        least = best;
      }
      // A convex function dips below its least sample by no more than it rises to the next.
      if (least > 4 * (Math.max(left, right) - least)) break;
    }
    if (least < (this.level.slope ?? 1) * this.margin) line.grazes = true;
  }

  /** Adds the crossing between two samples of unlike sign, by the Illinois rule and a bisection now and then. */
  private cross(low: number, lowValue: number, high: number, highValue: number, line: Line): void {
    const enters = highValue < 0;
    const precision = 1e-7 * this.margin;
    let root = low;
    for (let pass = 1, side = 0; pass < 200; pass++) {
      const previous = root;
      root = pass % 12 === 0 ? (low + high) / 2 : low + ((high - low) * lowValue) / (lowValue - highValue);
      const value = this.value(root);
      if (value === 0 || (pass > 1 && Math.abs(root - previous) < precision)) break;
      if (value < 0 === enters) {
        high = root;
        highValue = value;
        if (side > 0) lowValue /= 2;
        side = 1;
      } else {
        low = root;
        lowValue = value;
        if (side < 0) highValue /= 2;
        side = -1;
      }
    }
    const x = this.difference(root, 0);
    const y = this.difference(root, 1);
    const z = this.difference(root, 2);
    const size = Math.sqrt(x * x + y * y + z * z);
    if (size > 0) line.push(root, Number(enters), x / size, y / size, z / size);
    else line.push(root, Number(enters), 1, 0, 0);
  }

  /** Across a step shorter than the sidestep of a grazing line, so that it does not reach round an edge. */
  private difference(t: number, axis: number): number {
    const { point, basis, margin } = this;
    const x = point[0] + t * basis[0][0];
    const y = point[1] + t * basis[0][1];
    const z = point[2] + t * basis[0][2];
    const dx = (margin / 2) * basis[axis][0];
    const dy = (margin / 2) * basis[axis][1];
    const dz = (margin / 2) * basis[axis][2];
    return this.level.at(x + dx, y + dy, z + dz) - this.level.at(x - dx, y - dy, z - dz);
  }
}

/** The lines through the region where a level function is negative. */
export const levelView =
  (level: Level): Traceable['view'] =>
  (basis, margin) => {
    const view = new LevelView(level, basis, margin);
    return (u, v, line) => view.trace(u, v, line);
  };
