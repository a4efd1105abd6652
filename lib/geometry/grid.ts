import { TooLargeError } from '../errors';
import { hasAddon } from '../kernels/addon';
import { listPainted } from '../kernels/geometry';
import { requireMemory } from '../kernels/memory';
import type { Vector3 } from '../math/vector';
import { type Bounds, extentOf, perAxis, product } from './bounds';
import { packLattice, requireAxesFit } from './lattice';
import type { Lattice } from './particle';

const MOST_GRID_CELLS = 2e9;
/** A smaller grid is listed sooner than the addon loads. */
const CELLS_WORTH_THE_ADDON = 3e5;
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
    const { box } = this;
    if (!palette && this.labels.length > CELLS_WORTH_THE_ADDON && hasAddon()) {
      const { sites, materials, box } = listPainted(this.labels, this.box);
      const count = materials.length;
      return count === 0
        ? undefined
        : { count, sites, box: perAxis((axis) => box[axis]), materials, materialCount };
    }
    const count = this.countPainted();
    if (count === 0) return undefined;
    const sites = new Int32Array(3 * count);
    const materials = new Uint16Array(palette ? 3 * count : count);
    for (let k = 0, cell = 0; k < box[2]; k++)
      for (let j = 0; j < box[1]; j++) cell = this.listRow(j, k, sites, materials, cell, palette);
    return { ...packLattice(sites, materials).lattice, materialCount };
  }

  /** Lists the painted cells of a row from number `cell` on, and returns the next number. */
  private listRow(
    j: number,
    k: number,
    sites: Int32Array,
    materials: Uint16Array,
    cell: number,
    palette?: readonly Vector3[],
  ): number {
    const { labels } = this;
    const width = this.box[0];
    for (let i = 0, at = (k * this.box[1] + j) * width; i < width; i++, at++) {
      if (labels[at] === 0) continue;
      sites[3 * cell] = i;
      sites[3 * cell + 1] = j;
      sites[3 * cell + 2] = k;
      if (palette) materials.set(palette[labels[at] - 1], 3 * cell);
      // A page that is never written costs nothing.
      else if (labels[at] > 1) materials[cell] = labels[at] - 1;
      cell++;
    }
    return cell;
  }
}
