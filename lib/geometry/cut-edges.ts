import type { Vector3 } from '../math/vector';
import type { Body, Grain } from './body';
import { product } from './bounds';
import { type Line, STRIDE } from './line';

/** A body laid on a box of cells, and measured in them. */
export interface Layout extends Pick<Body, 'volumes' | 'palette' | 'centre'> {
  readonly grains: readonly Grain[];
  /** Whether a cell whose normals disagree holds an edge. Otherwise it is only coarse, or lies between two balls. */
  readonly hasSharpEdges: boolean;
  readonly box: Vector3;
  /** `MARGIN` in cells. */
  readonly margin: number;
  /** The line along an axis, with all positions in cells from the box's lowest corner. It is valid until the next. */
  trace(axis: number, u: number, v: number): Line;
}

/** Where component (a, b) of a symmetric tensor is stored. */
export const COMPONENT = [
  [0, 1, 2],
  [1, 3, 4],
  [2, 4, 5],
];

/** Adds `weight` n nᵀ to the tensor that starts at `at`. */
export function addDyad(
  tensors: Float64Array,
  at: number,
  weight: number,
  x: number,
  y: number,
  z: number,
): void {
  tensors[at] += weight * x * x;
  tensors[at + 1] += weight * x * y;
  tensors[at + 2] += weight * x * z;
  tensors[at + 3] += weight * y * y;
  tensors[at + 4] += weight * y * z;
  tensors[at + 5] += weight * z * z;
}

/** The same for the normal of the crossing at `at` of a line along `axis`. */
export function addCrossing(
  tensors: Float64Array,
  start: number,
  weight: number,
  { data }: Line,
  at: number,
  axis: number,
): void {
  const x = data[at + 2 + ((3 - axis) % 3)];
  addDyad(tensors, start, weight, x, data[at + 2 + ((4 - axis) % 3)], data[at + 2 + ((5 - axis) % 3)]);
}

/** Sums lengths by label, for one cell at a time. */
export class Tally {
  readonly amounts: Float64Array;
  /** The first `count` are the labels that have an amount. */
  readonly labels: Int32Array;
  count = 0;

  constructor(labelCount: number) {
    this.amounts = new Float64Array(labelCount + 1);
    this.labels = new Int32Array(labelCount + 1);
  }

  add(label: number, amount: number): void {
    if (label === 0 || !(amount > 0)) return;
    if (this.amounts[label] === 0) this.labels[this.count++] = label;
    this.amounts[label] += amount;
  }

  /** Adds what lies from `low` to `low` + 1, of the crossings (position, label) from `first` up to `end`. */
  addPiece(
    data: Float64Array,
    first: number,
    end: number,
    stride: number,
    low: number,
    weight: number,
  ): void {
    for (let at = first; at + stride < end && data[at] < low + 1; at += stride) {
      const to = data[at + stride];
      if (to > low) this.add(data[at + 1], weight * (Math.min(to, low + 1) - Math.max(data[at], low)));
    }
  }

  clear(): void {
    while (this.count > 0) this.amounts[this.labels[--this.count]] = 0;
  }
}

export function doubled(array: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * array.length);
  larger.set(array);
  return larger;
}

/** In margins. A grazing line is traced again from inside each of its four cells; unequal steps leave diagonals too. */
const SIDESTEP = [2.5, 1.55];

/** What the edges of every cell cross. A column is the row of cells along an axis at whole (u, v). */
export class CutEdges {
  /** For each cell, x fastest: 0, or its number from 1 among those that an interface cuts. */
  readonly slots: Int32Array;
  count = 0;
  /** For slot s, from 6s on: the sum of n nᵀ over the crossings of the cell's edges. */
  dyads = new Float64Array(6 * 4096);
  /** The position and label of every crossing. */
  crossings = new Float64Array(8192);
  /** For each axis and column, where each of its four edges starts and ends in `crossings`. */
  readonly ranges: Int32Array[];
  private used = 0;
  private readonly strides: Vector3;

  constructor(private readonly layout: Layout) {
    const { box } = layout;
    this.slots = new Int32Array(product(box));
    this.strides = [1, box[0], box[0] * box[1]];
    this.ranges = box.map((cells) => new Int32Array((8 * product(box)) / cells));
    for (let axis = 0; axis < 3; axis++) {
      for (let v = 0; v <= box[(axis + 2) % 3]; v++) {
        for (let u = 0; u <= box[(axis + 1) % 3]; u++) this.traceEdges(axis, u, v);
      }
    }
  }

  /** The slot of a cell, which from now on counts as cut. */
  claim(cell: number): number {
    if (this.slots[cell] === 0) {
      this.slots[cell] = ++this.count;
      if (6 * this.count === this.dyads.length) this.dyads = doubled(this.dyads);
    }
    return this.slots[cell];
  }

  /** Adds the mean length of each label on the four edges along `axis` of the cell at `position` in a column. */
  tallyEdges(tally: Tally, axis: number, column: number, position: number): void {
    const ranges = this.ranges[axis];
    for (let at = 8 * column; at < 8 * column + 8; at += 2) {
      tally.addPiece(this.crossings, ranges[at], ranges[at + 1], 2, position, 1 / 4);
    }
  }

  private traceEdges(axis: number, u: number, v: number): void {
    const { layout, strides } = this;
    let line = layout.trace(axis, u, v);
    const { grazes } = line;
    if (!grazes && line.end === 0) return;
    const width = layout.box[(axis + 1) % 3];
    const height = layout.box[(axis + 2) % 3];
    let start = grazes ? 0 : this.keep(line);
    for (let corner = 0; corner < 4; corner++) {
      const i = u - (corner & 1);
      const j = v - (corner >> 1);
      if (i < 0 || j < 0 || i === width || j === height) continue;
      if (grazes) {
        const stepU = (corner & 1 ? -1 : 1) * SIDESTEP[0] * layout.margin;
        line = layout.trace(axis, u + stepU, v + (corner & 2 ? -1 : 1) * SIDESTEP[1] * layout.margin);
        start = this.keep(line);
      }
      const at = 8 * (j * width + i) + 2 * corner;
      this.ranges[axis][at] = start;
      this.ranges[axis][at + 1] = this.used;
      this.markCells(line, axis, i * strides[(axis + 1) % 3] + j * strides[(axis + 2) % 3]);
    }
  }

  private keep({ data, end }: Line): number {
    const start = this.used;
    while (start + end > this.crossings.length) this.crossings = doubled(this.crossings);
    for (let at = 0; at < end; at += STRIDE) {
      this.crossings[this.used++] = data[at];
      this.crossings[this.used++] = data[at + 1];
    }
    return start;
  }

  private markCells(line: Line, axis: number, firstCell: number): void {
    const { data, end } = line;
    const { margin, box } = this.layout;
    for (let at = 0; at < end; at += STRIDE) {
      const low = Math.floor(data[at] - margin);
      const high = Math.floor(data[at] + margin);
      // At a corner, a crossing belongs to the cells on both sides, or to neither if it is the face between them.
      if (low < high && Math.abs(data[at + 2]) > 1 - 1e-9) continue;
      for (let cell = Math.max(0, low); cell <= high && cell < box[axis]; cell++) {
        const slot = this.claim(firstCell + cell * this.strides[axis]);
        addCrossing(this.dyads, 6 * slot, low < high ? 0.5 : 1, line, at, axis);
      }
    }
  }
}
