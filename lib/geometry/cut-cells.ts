import type { Vector3 } from '../math/vector';
import { type Grain, materialsOf } from './body';
import { brief, perAxis } from './bounds';
import { COMPONENT, CutEdges, type Layout, Tally, addCrossing, addDyad, doubled } from './cut-edges';
import { type Parts, matchVolumes } from './cut-volumes';
import { STRIDE } from './line';
import type { Cells } from './mirror';

const LEAST_SHARE = 1e-4;
/** A material whose volume is further off than this gets a warning. */
const MOST_MISFIT = 0.005;
/**
 * A cell holds an edge if the squares of its mean n nᵀ sum to less. Parallel normals give 1, a sphere six cells
 * across over 0.85, and faces that meet at 120° about 0.7.
 */
const SMOOTH_PURITY = 0.8;

/** Lines through a cell, as u and v: a Hammersley set and its mirror images, so as symmetric as the cell. */
const FINE_LINES = [0, 2, 1, 3].flatMap((j, i) =>
  [0, 1, 2, 3].map((image) => [
    0.5 + ((image & 1 ? 1 : -1) * (i + 0.5)) / 8,
    0.5 + ((image & 2 ? 1 : -1) * (j + 0.5)) / 8,
  ]),
);

/** Scales the tensor at `at` to trace 1 and, unless the cell holds an edge, leaves only its principal axis. */
function settleNormal(tensors: Float64Array, at: number, leastPurity: number): boolean {
  const trace = tensors[at] + tensors[at + 3] + tensors[at + 5];
  for (let component = at; component < at + 6; component++) tensors[component] /= trace;
  for (let squaring = 0; squaring < 5; squaring++) {
    const xx = tensors[at];
    const xy = tensors[at + 1];
    const xz = tensors[at + 2];
    const yy = tensors[at + 3];
    const yz = tensors[at + 4];
    const zz = tensors[at + 5];
    const purity = xx * xx + yy * yy + zz * zz + 2 * (xy * xy + xz * xz + yz * yz);
    if (purity < leastPurity) return false;
    if (purity > 1 - 1e-13) break;
    tensors[at] = (xx * xx + xy * xy + xz * xz) / purity;
    tensors[at + 1] = (xx * xy + xy * yy + xz * yz) / purity;
    tensors[at + 2] = (xx * xz + xy * yz + xz * zz) / purity;
    tensors[at + 3] = (xy * xy + yy * yy + yz * yz) / purity;
    tensors[at + 4] = (xy * xz + yy * yz + yz * zz) / purity;
    tensors[at + 5] = (xz * xz + yz * yz + zz * zz) / purity;
  }
  return true;
}

function setDyad(tensors: Float64Array, at: number, x: number, y: number, z: number): void {
  tensors.fill(0, at, at + 6);
  addDyad(tensors, at, 1, x, y, z);
}

/** Collects the cells of a lattice row by row. */
class Cutter {
  readonly sites: Int32Array;
  readonly labels: Uint16Array;
  count = 0;
  readonly cells: Int32Array;
  readonly normals: Float64Array;
  cutCount = 0;
  readonly parts: Parts;
  private readonly edges: CutEdges;
  leans: Float64Array;
  private readonly tally: Tally;
  /** The lengths on the edges along each axis; empty for a cell that is sampled. */
  private readonly onEdges: Tally[];
  /** The slots of the cells that a grain reaches into. */
  private readonly grainy = new Set<number>();

  constructor(private readonly layout: Layout) {
    const labelCount = layout.volumes.length;
    const edges = (this.edges = new CutEdges(layout));
    for (const grain of layout.grains) this.claimAround(grain);
    this.tally = new Tally(labelCount);
    this.onEdges = [0, 1, 2].map(() => new Tally(labelCount));
    let capacity = edges.count;
    for (let row = 0; row < edges.ranges[0].length; row += 8) {
      for (let at = edges.ranges[0][row]; at < edges.ranges[0][row + 1]; at += 2) {
        if (edges.crossings[at + 1] > 0) capacity += Math.ceil(edges.crossings[at + 2] - edges.crossings[at]);
      }
    }
    this.sites = new Int32Array(3 * capacity);
    this.labels = new Uint16Array(capacity);
    this.cells = new Int32Array(edges.count);
    this.normals = new Float64Array(6 * edges.count);
    this.leans = new Float64Array(3 * (edges.count + labelCount));
    this.parts = { starts: [0], labels: [], shares: [], wholeCells: new Float64Array(labelCount + 1) };
    for (let k = 0; k < layout.box[2]; k++) for (let j = 0; j < layout.box[1]; j++) this.addRow(j, k);
  }

  private claimAround({ centre, radius }: Grain): void {
    const { box, margin } = this.layout;
    const low = perAxis((axis) => Math.max(0, Math.floor(centre[axis] - radius + margin)));
    const high = perAxis((axis) => Math.min(box[axis], centre[axis] + radius - margin));
    for (let k = low[2]; k < high[2]; k++) {
      for (let j = low[1]; j < high[1]; j++) {
        for (let i = low[0]; i < high[0]; i++)
          this.grainy.add(this.edges.claim((k * box[1] + j) * box[0] + i));
      }
    }
  }

  private addRow(j: number, k: number): void {
    const { box } = this.layout;
    const { slots, crossings, ranges } = this.edges;
    const { sites, labels } = this;
    const row = k * box[1] + j;
    const end = ranges[0][8 * row + 1];
    for (let i = 0, next = ranges[0][8 * row], around = 0; i < box[0]; i++) {
      for (; next < end && crossings[next] < i + 0.5; next += 2) around = crossings[next + 1];
      const slot = slots[row * box[0] + i];
      const label = slot === 0 ? around : this.addCut(slot, i, j, k);
      if (label === 0) continue;
      if (slot === 0) this.parts.wholeCells[label]++;
      sites[3 * this.count] = i;
      sites[3 * this.count + 1] = j;
      sites[3 * this.count + 2] = k;
      labels[this.count++] = label;
    }
  }

  /** Returns the label of the cell's largest part, or 0 if it is empty after all. */
  private addCut(slot: number, i: number, j: number, k: number): number {
    const { edges, tally, onEdges, normals } = this;
    const { box } = this.layout;
    const at = 6 * this.cutCount;
    tally.clear();
    for (let axis = 0; axis < 3; axis++) onEdges[axis].clear();
    if (this.grainy.size > 0 && this.grainy.has(slot)) this.sampleGrains(at, [i, j, k]);
    else {
      const { centre } = this.layout;
      // On a sphere the normal at the cell's centre does a fifth better for metals; on an ellipsoid it does not.
      if (centre) setDyad(normals, at, i + 0.5 - centre[0], j + 0.5 - centre[1], k + 0.5 - centre[2]);
      else for (let entry = 0; entry < 6; entry++) normals[at + entry] = edges.dyads[6 * slot + entry];
      if (settleNormal(normals, at, this.layout.hasSharpEdges ? SMOOTH_PURITY : 0)) {
        edges.tallyEdges(onEdges[0], 0, k * box[1] + j, i);
        edges.tallyEdges(onEdges[1], 1, i * box[2] + k, j);
        edges.tallyEdges(onEdges[2], 2, j * box[0] + i, k);
        for (let axis = 0; axis < 3; axis++) {
          const { labels, amounts, count } = onEdges[axis];
          for (let n = 0; n < count; n++)
            tally.add(labels[n], normals[at + COMPONENT[axis][axis]] * amounts[labels[n]]);
        }
      } else {
        for (let axis = 0; axis < 3; axis++)
          this.sample(axis, [i, j, k], normals[at + COMPONENT[axis][axis]]);
      }
    }
    return this.addParts();
  }

  /** Tallies the true volume fractions, from fine lines along one axis, and may add up their normals too. */
  private sample(axis: number, site: Vector3, weight: number, normalAt?: number): void {
    if (weight < 1e-12) return;
    const low = site[axis];
    for (const place of FINE_LINES) {
      const line = this.layout.trace(axis, site[(axis + 1) % 3] + place[0], site[(axis + 2) % 3] + place[1]);
      this.tally.addPiece(line.data, 0, line.end, STRIDE, low, weight / FINE_LINES.length);
      if (normalAt === undefined) continue;
      for (let at = 0; at < line.end; at += STRIDE) {
        const isInside = Math.abs(line.data[at] - low - 0.5) < 0.5 - this.layout.margin;
        if (isInside) addCrossing(this.normals, normalAt, 1, line, at, axis);
      }
    }
  }

  private sampleGrains(at: number, site: Vector3): void {
    this.normals.set([1e-9, 0, 0, 1e-9, 0, 1e-9], at);
    for (let axis = 0; axis < 3; axis++) this.sample(axis, site, 1 / 3, at);
    settleNormal(this.normals, at, SMOOTH_PURITY);
  }

  private addParts(): number {
    const { parts } = this;
    const { amounts, labels, count } = this.tally;
    let largest = 0;
    let host = 1;
    let total = 0;
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const label = labels[at];
      host -= amounts[label];
      if (amounts[label] < LEAST_SHARE) continue;
      total += amounts[label];
      kept++;
      const lead = amounts[label] - amounts[largest];
      if (lead > 1e-9 || (lead > -1e-9 && label < largest)) largest = label;
    }
    if (host >= LEAST_SHARE) total += host;
    if (kept === 1 && host < LEAST_SHARE) parts.wholeCells[largest]++;
    else if (kept > 0) {
      for (let at = 0; at < count; at++) {
        if (amounts[labels[at]] < LEAST_SHARE) continue;
        // In the order of their labels, so that mirror images list their parts alike.
        let place = parts.labels.length;
        for (; place > parts.starts[this.cutCount] && parts.labels[place - 1] > labels[at]; place--) {
          parts.labels[place] = parts.labels[place - 1];
          parts.shares[place] = parts.shares[place - 1];
        }
        parts.labels[place] = labels[at];
        parts.shares[place] = amounts[labels[at]] / total;
      }
      const { onEdges } = this;
      const isSampled = onEdges[0].count + onEdges[1].count + onEdges[2].count === 0;
      if (3 * parts.labels.length > this.leans.length) this.leans = doubled(this.leans);
      for (let part = parts.starts[this.cutCount]; part < parts.labels.length && !isSampled; part++) {
        const label = parts.labels[part];
        for (let axis = 0; axis < 3; axis++)
          this.leans[3 * part + axis] = onEdges[axis].amounts[label] - amounts[label];
      }
      parts.starts.push(parts.labels.length);
      this.cells[this.cutCount++] = this.count;
    }
    return largest;
  }
}

/** The materials of each label in a list: one, or those for x, y and z. */
function spellOut(labels: ArrayLike<number>, count: number, palette: Uint16Array, each: number): Uint16Array {
  const materials = new Uint16Array(each * count);
  if (palette.every((material) => material === 0)) return materials;
  for (let at = 0; at < count; at++) {
    for (let axis = 0; axis < each; axis++) materials[each * at + axis] = palette[3 * labels[at] - 3 + axis];
  }
  return materials;
}

/** The whole and cut cells of a body. */
export function cutCells(layout: Layout): Cells {
  const { count, sites, labels, cutCount, cells, normals, parts, leans } = new Cutter(layout);
  const palette = Uint16Array.from(layout.volumes.flatMap((_, at) => materialsOf(layout, at + 1)));
  const { shares, held } = matchVolumes(parts, layout.volumes);
  const warnings = held.flatMap((part, at) =>
    Math.abs(part - 1) < MOST_MISFIT
      ? []
      : `Material ${materialsOf(layout, at + 1)[0] + 1} is too fine for the lattice, which holds ${brief(100 * part)}% of its volume. Raise the resolution.`,
  );
  return {
    warnings: warnings.slice(0, 3),
    count,
    sites: sites.subarray(0, 3 * count),
    box: layout.box,
    materials: spellOut(labels, count, palette, layout.palette ? 3 : 1),
    cuts: {
      cells: cells.slice(0, cutCount),
      normals: normals.subarray(0, 6 * cutCount),
      starts: new Int32Array(parts.starts),
      leans: leans.subarray(0, 3 * shares.length),
      materials: spellOut(parts.labels, parts.labels.length, palette, 3),
      shares,
    },
  };
}
