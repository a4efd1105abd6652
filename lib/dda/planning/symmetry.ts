// Finds the mirrors and the quarter turn of a lattice, about the centre of its box.

import { product } from '../../geometry/bounds';
import { type CutLattice, SYMMETRIC_ENTRY } from '../../geometry/outline';
import type { Lattice } from '../../geometry/particle';
import type { Mirrors } from '../../kernels/lattice';
import { surveyOf } from './survey';

export const NO_MIRRORS: Mirrors = [false, false, false];

/** The parts into which mirrors split a problem. */
export const imageCount = (mirrors: Mirrors): number => 2 ** mirrors.filter(Boolean).length;

export interface Symmetry {
  readonly mirrors: Mirrors;
  /** About z. */
  readonly quarterTurn: boolean;
}

const NONE: Symmetry = { mirrors: NO_MIRRORS, quarterTurn: false };

/** Shares and normals that differ by less are equal but for rounding. */
const SAME = 1e-7;
/** A larger and emptier box is not searched: its table would take more memory than the solve. */
const MOST_CELLS = { always: 1e7, perSite: 100 };

/** Takes axis `from[a]` to axis a, reversed if `signs[a]` is negative. */
interface Move {
  readonly from: readonly number[];
  readonly signs: readonly number[];
}

const TURN: Move = { from: [1, 0, 2], signs: [-1, 1, 1] };
const mirror = (axis: number): Move => ({
  from: [0, 1, 2],
  signs: [0, 1, 2].map((a) => (a === axis ? -1 : 1)),
});

function cutsMatch({ cuts }: CutLattice, { from, signs }: Move, cut: number, image: number): boolean {
  const { starts, normals, materials, shares } = cuts;
  const parts = starts[cut + 1] - starts[cut];
  if (starts[image + 1] - starts[image] !== parts) return false;
  for (let a = 0; a < 3; a++) {
    for (let b = a; b < 3; b++) {
      const moved = signs[a] * signs[b] * normals[6 * cut + SYMMETRIC_ENTRY[3 * from[a] + from[b]]];
      if (Math.abs(normals[6 * image + SYMMETRIC_ENTRY[3 * a + b]] - moved) > SAME) return false;
    }
  }
  for (let own = starts[cut]; own < starts[cut + 1]; own++) {
    let found = false;
    for (let other = starts[image]; other < starts[image + 1] && !found; other++) {
      found = Math.abs(shares[own] - shares[other]) <= SAME;
      for (let a = 0; a < 3; a++) found &&= materials[3 * other + a] === materials[3 * own + from[a]];
    }
    if (!found) return false;
  }
  return true;
}

class Search {
  /** For each cell of the box, its place among the sites plus 1; and for each site, its cut plus 1. */
  private readonly siteAt: Int32Array;
  private readonly cutOf?: Int32Array;

  constructor(private readonly lattice: Lattice | CutLattice) {
    const { sites, count, box } = lattice;
    this.siteAt = new Int32Array(product(box));
    for (let site = 0, at = 0; site < count; site++, at += 3)
      this.siteAt[(sites[at + 2] * box[1] + sites[at + 1]) * box[0] + sites[at]] = site + 1;
    if (!('cuts' in lattice)) return;
    const cutOf = (this.cutOf = new Int32Array(count));
    lattice.cuts.cells.forEach((site, cut) => (cutOf[site] = cut + 1));
  }

  holds(move: Move): boolean {
    const { lattice, siteAt, cutOf } = this;
    const { sites, count, box, materials } = lattice;
    const { from, signs } = move;
    const strides = [1, box[0], box[0] * box[1]];
    const start = strides.reduce((sum, stride, a) => sum + (signs[a] < 0 ? stride * (box[a] - 1) : 0), 0);
    const [x, y, z] = [0, 1, 2].map((a) => signs[from.indexOf(a)] * strides[from.indexOf(a)]);
    const perAxis = materials.length > count;
    for (let site = 0, at = 0; site < count; site++, at += 3) {
      const image = siteAt[start + x * sites[at] + y * sites[at + 1] + z * sites[at + 2]] - 1;
      if (image < 0) return false;
      if (cutOf && (cutOf[site] > 0 || cutOf[image] > 0)) {
        const bothCut = cutOf[site] > 0 && cutOf[image] > 0;
        if (!bothCut || !cutsMatch(lattice as CutLattice, move, cutOf[site] - 1, cutOf[image] - 1))
          return false;
      } else if (!perAxis) {
        if (materials[image] !== materials[site]) return false;
      } else {
        for (let a = 0; a < 3; a++) if (materials[3 * image + a] !== materials[at + from[a]]) return false;
      }
    }
    return true;
  }
}

function search(lattice: Lattice): Symmetry {
  const { count, box } = lattice;
  if ('axes' in lattice && lattice.axes) return NONE;
  if (product(box) > Math.max(MOST_CELLS.always, MOST_CELLS.perSite * count)) return NONE;
  const balanced = Array.from(surveyOf(lattice).sums, (sum, axis) => 2 * sum === count * (box[axis] - 1));
  if (!balanced.includes(true)) return NONE;
  const cells = new Search(lattice);
  // A mirror in the one plane of a flat lattice would save nothing.
  const has = (axis: number): boolean => balanced[axis] && box[axis] > 1 && cells.holds(mirror(axis));
  const quarterTurn = balanced[0] && balanced[1] && box[0] === box[1] && cells.holds(TURN);
  const first = has(0);
  return { mirrors: [first, quarterTurn ? first : has(1), has(2)], quarterTurn };
}

const known = new WeakMap<Lattice, Symmetry>();

export function symmetryOf(lattice: Lattice): Symmetry {
  const found = known.get(lattice) ?? search(lattice);
  known.set(lattice, found);
  return found;
}
