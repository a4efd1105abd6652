import type { Vector3 } from '../math/vector';
import type { CutLattice } from './outline';

export type Cells = Omit<CutLattice, 'resolution' | 'materialCount'>;

/** For each site of the whole lattice, in order, the site of the piece that it is an image of. */
function findImages(piece: Cells, box: Vector3, count: number): { sites: Int32Array; sources: Int32Array } {
  const [skipX, skipY, skipZ] = box.map((cells, axis) => cells - piece.box[axis]);
  const own = piece.sites;
  const rows = new Int32Array(piece.box[1] * piece.box[2] + 1);
  for (let at = 0; at < own.length; at += 3) rows[own[at + 2] * piece.box[1] + own[at + 1] + 1]++;
  for (let row = 1; row < rows.length; row++) rows[row] += rows[row - 1];
  const sites = new Int32Array(3 * count);
  const sources = new Int32Array(count);
  let next = 0;
  const addRow = (j: number, k: number, first: number, end: number): void => {
    let at = next;
    for (let step = skipX > 0 ? first - end : 0; step < end - first; step++, at++) {
      const source = (sources[at] = step < 0 ? first - 1 - step : first + step);
      sites[3 * at] = step < 0 ? skipX - 1 - own[3 * source] : skipX + own[3 * source];
      sites[3 * at + 1] = j;
      sites[3 * at + 2] = k;
    }
    next = at;
  };
  for (let k = 0; k < box[2]; k++) {
    for (let j = 0; j < box[1]; j++) {
      const row =
        (k < skipZ ? skipZ - 1 - k : k - skipZ) * piece.box[1] + (j < skipY ? skipY - 1 - j : j - skipY);
      addRow(j, k, rows[row], rows[row + 1]);
    }
  }
  return { sites, sources };
}

/** The lattice in `box` whose upper half, on each axis where the piece is half as long, is the piece. */
export function unfold(piece: Cells, box: Vector3): Cells {
  const [skipX, skipY, skipZ] = box.map((cells, axis) => cells - piece.box[axis]);
  const copies = 2 ** [skipX, skipY, skipZ].filter((skip) => skip > 0).length;
  if (copies === 1) return piece;
  const count = copies * piece.count;
  const { sites, sources } = findImages(piece, box, count);
  const own = piece.cuts;
  const cutOf = new Int32Array(piece.count).fill(-1);
  own.cells.forEach((site, cut) => (cutOf[site] = cut));
  const cuts = {
    cells: new Int32Array(copies * own.cells.length),
    normals: new Float64Array(copies * own.normals.length),
    starts: new Int32Array(copies * own.cells.length + 1),
    materials: new Uint16Array(copies * own.materials.length),
    shares: new Float64Array(copies * own.shares.length),
  };
  const copyCut = (from: number, to: number, site: number): void => {
    const { normals, starts, materials, shares } = cuts;
    const x = sites[3 * site] < skipX ? -1 : 1;
    const y = sites[3 * site + 1] < skipY ? -1 : 1;
    const z = sites[3 * site + 2] < skipZ ? -1 : 1;
    cuts.cells[to] = site;
    normals[6 * to] = own.normals[6 * from];
    normals[6 * to + 1] = own.normals[6 * from + 1] * x * y;
    normals[6 * to + 2] = own.normals[6 * from + 2] * x * z;
    normals[6 * to + 3] = own.normals[6 * from + 3];
    normals[6 * to + 4] = own.normals[6 * from + 4] * y * z;
    normals[6 * to + 5] = own.normals[6 * from + 5];
    let next = starts[to];
    for (let part = own.starts[from]; part < own.starts[from + 1]; part++, next++) {
      shares[next] = own.shares[part];
      for (let axis = 0; axis < 3; axis++) materials[3 * next + axis] = own.materials[3 * part + axis];
    }
    starts[to + 1] = next;
  };
  for (let site = 0, cut = 0; site < count; site++) {
    if (cutOf[sources[site]] >= 0) copyCut(cutOf[sources[site]], cut++, site);
  }
  const each = piece.materials.length / piece.count;
  const materials = new Uint16Array(each * count);
  if (piece.materials.some((material) => material > 0)) {
    for (let at = 0; at < materials.length; at++) {
      materials[at] = piece.materials[each * sources[Math.floor(at / each)] + (at % each)];
    }
  }
  return { count, sites, box, materials, cuts };
}
