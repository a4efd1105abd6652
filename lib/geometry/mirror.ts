import type { Vector3 } from '../math/vector';
import { perAxis } from './bounds';
import type { CutLattice } from './outline';

export type Cells = Omit<CutLattice, 'resolution' | 'materialCount'>;

/** For each axis, the entries of a normal tensor that change their sign in its mirror. */
const ODD_ENTRIES = [
  [1, 2],
  [1, 4],
  [2, 4],
];

function twice<T extends Int32Array | Uint16Array | Float64Array>(
  Kind: new (length: number) => T,
  array: T,
): T {
  const both = new Kind(2 * array.length);
  both.set(array);
  both.set(array, array.length);
  return both;
}

/** The cells' mirror image along an axis, followed by the cells themselves beyond it. */
function reflect({ count, box, cuts, ...half }: Cells, axis: number): Cells {
  const sites = twice(Int32Array, half.sites);
  const middle = box[axis];
  for (let at = axis; at < 3 * count; at += 3) {
    sites[3 * count + at] += middle;
    sites[at] = middle - 1 - sites[at];
  }
  const cutCount = cuts.cells.length;
  const partCount = cuts.shares.length;
  const cells = twice(Int32Array, cuts.cells);
  const normals = twice(Float64Array, cuts.normals);
  const starts = new Int32Array(2 * cutCount + 1);
  starts.set(cuts.starts);
  const [first, second] = ODD_ENTRIES[axis];
  for (let cut = 0; cut < cutCount; cut++) {
    cells[cutCount + cut] += count;
    starts[cutCount + cut + 1] = partCount + starts[cut + 1];
    normals[6 * cut + first] *= -1;
    normals[6 * cut + second] *= -1;
  }
  return {
    warnings: half.warnings,
    count: 2 * count,
    sites,
    box: perAxis((other) => box[other] * (other === axis ? 2 : 1)),
    materials: twice(Uint16Array, half.materials),
    cuts: {
      cells,
      normals,
      starts,
      materials: twice(Uint16Array, cuts.materials),
      shares: twice(Float64Array, cuts.shares),
      leans: twice(Float64Array, cuts.leans),
    },
  };
}

/** The lattice in `box` whose upper half, on each axis where the piece is half as long, is the piece. */
export const unfold = (piece: Cells, box: Vector3): Cells =>
  box.reduce((cells, side, axis) => (side > piece.box[axis] ? reflect(cells, axis) : cells), piece);
