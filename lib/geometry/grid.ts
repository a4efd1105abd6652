import { TooLargeError } from '../errors';
import { requireMemory } from '../kernels/memory';
import type { Vector3 } from '../math/vector';
import { type Bounds, extentOf, perAxis, product } from './bounds';
import { requireAxesFit } from './lattice';
import type { Lattice } from './particle';

const MOST_GRID_CELLS = 2e9;
const CURE = 'Lower the resolution, or make the particle smaller.';

export const cellsAcross = (bounds: Bounds, spacing: number): Vector3 =>
  perAxis((axis) => Math.max(1, Math.round(extentOf(bounds)[axis] / spacing)));

/** Refuses to draw `count` dipoles in this box, at `bytesPerCell` of working memory, if it cannot be done. */
export function requireDrawable(box: Vector3, count: number, bytesPerCell: number): void {
  const what = `Drawing a lattice of ${box.join(' × ')} cells`;
  requireAxesFit(box, CURE);
  if (product(box) > MOST_GRID_CELLS) throw new TooLargeError(`${what} is past the limit of 2e9. ${CURE}`);
  requireMemory(bytesPerCell * product(box) + 14 * count, what, CURE);
}

/** Lists the painted cells of a row from number `cell` on, and returns the next number. */
function listRow(
  labels: Uint16Array,
  j: number,
  k: number,
  { sites, materials }: Lattice,
  cell: number,
  palette?: readonly Vector3[],
): number {
  for (let i = 0; i < labels.length; i++) {
    if (labels[i] === 0) continue;
    sites[3 * cell] = i;
    sites[3 * cell + 1] = j;
    sites[3 * cell + 2] = k;
    if (palette) materials.set(palette[labels[i] - 1], 3 * cell);
    // A page that is never written costs nothing.
    else if (labels[i] > 1) materials[cell] = labels[i] - 1;
    cell++;
  }
  return cell;
}

/** A box of cells to paint a shape on, x fastest. Label 0 is empty space. */
export class Grid {
  readonly labels: Uint16Array;

  /** `origin` is the centre of cell (0, 0, 0). */
  constructor(
    readonly box: Vector3,
    readonly spacing = 1,
    readonly origin: Vector3 = [0, 0, 0],
  ) {
    this.labels = new Uint16Array(product(box));
  }

  /** The grid centred on `bounds`, so that a symmetric shape stays symmetric. */
  static around(bounds: Bounds, spacing: number): Grid {
    const box = cellsAcross(bounds, spacing);
    const origin = perAxis((axis) => (bounds.min[axis] + bounds.max[axis] - (box[axis] - 1) * spacing) / 2);
    return new Grid(box, spacing, origin);
  }

  /** A coordinate in cells. */
  toCells(axis: number, coordinate: number): number {
    return (coordinate - this.origin[axis]) / this.spacing;
  }

  /** Labels the cells of row (j, k) whose centres lie from x = `from` to `to`, in cells. */
  paintRow(j: number, k: number, from: number, to: number, label: number): void {
    const [nx, ny] = this.box;
    const row = (k * ny + j) * nx;
    const end = Math.min(nx, Math.floor(to) + 1);
    if (end > 0) this.labels.fill(label, row + Math.max(0, Math.ceil(from)), row + end);
  }

  paintEllipsoid(centre: Vector3, semiAxes: Vector3, label: number): void {
    const [x, y, z] = perAxis((axis) => this.toCells(axis, centre[axis]));
    // The excess keeps rounding from treating mirror-image cells on the surface differently.
    const [a, b, c] = semiAxes.map((semiAxis) => (semiAxis / this.spacing) * (1 + 1e-12));
    for (let k = Math.max(0, Math.ceil(z - c)); k <= z + c && k < this.box[2]; k++) {
      for (let j = Math.max(0, Math.ceil(y - b)); j <= y + b && j < this.box[1]; j++) {
        const half = a * Math.sqrt(1 - ((j - y) / b) ** 2 - ((k - z) / c) ** 2);
        if (half >= 0) this.paintRow(j, k, x - half, x + half, label);
      }
    }
  }

  countPainted(): number {
    const { labels } = this;
    let count = 0;
    for (let at = 0; at < labels.length; at++) if (labels[at] !== 0) count++;
    return count;
  }

  /** Label n is material n − 1, or with a `palette` the x, y and z materials in its entry n − 1. */
  toLattice(materialCount: number, palette?: readonly Vector3[]): Lattice | undefined {
    const count = this.countPainted();
    if (count === 0) return undefined;
    const { min, max } = this.paintedBounds();
    const lattice = {
      count,
      sites: new Int32Array(3 * count),
      box: perAxis((axis) => max[axis] - min[axis] + 1),
      materials: new Uint16Array(palette ? 3 * count : count),
      materialCount,
    };
    for (let k = 0, cell = 0; k < lattice.box[2]; k++) {
      for (let j = 0; j < lattice.box[1]; j++) {
        const row = ((min[2] + k) * this.box[1] + min[1] + j) * this.box[0] + min[0];
        cell = listRow(this.labels.subarray(row, row + lattice.box[0]), j, k, lattice, cell, palette);
      }
    }
    return lattice;
  }

  /** Searches inwards from each face, so a shape that nearly fills the box costs little. */
  private paintedBounds(): Bounds {
    const { box, labels } = this;
    const strides = [1, box[0], box[0] * box[1]];
    const isEmpty = (axis: number, layer: number): boolean => {
      const [fast, slow] = [0, 1, 2].filter((other) => other !== axis);
      for (let v = 0; v < box[slow]; v++) {
        const start = layer * strides[axis] + v * strides[slow];
        for (let u = 0; u < box[fast]; u++) if (labels[start + u * strides[fast]] !== 0) return false;
      }
      return true;
    };
    const search = (axis: number, layer: number, step: number): number => {
      while (isEmpty(axis, layer)) layer += step;
      return layer;
    };
    return {
      min: perAxis((axis) => search(axis, 0, 1)),
      max: perAxis((axis) => search(axis, box[axis] - 1, -1)),
    };
  }
}
