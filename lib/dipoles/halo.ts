// The cells of a lattice and the empty ones around them, each with the field in every medium that it holds.

import type { InternalFields } from '../dda/types';
import { perAxis, product } from '../geometry/bounds';
import { type CutLattice, SYMMETRIC_ENTRY } from '../geometry/outline';
import type { Lattice } from '../geometry/particle';
import { prepareTarget } from '../kernels/lattice';
import { requireMemory } from '../kernels/memory';
import { quietly, runJob, type WorkOptions } from '../kernels/work';
import type { Vector3 } from '../math/vector';

/** A medium is the host, or the materials of x, y and z as one number. */
export const HOST = -1;

/** Layers of empty cells around the particle. */
export const HALO = 6;

const BYTES_PER_BOX_CELL = 150;
const BYTES_PER_CELL = 300;

/** For each cell of a box, the layer around the marked ones (those with 0) in which it lies. */
function spread(layers: Uint8Array, box: Vector3): void {
  const strides = [box[1] * box[2], box[2], 1];
  for (const stride of strides) {
    const before = layers.slice();
    for (let at = 0; at < layers.length; at++) {
      if (before[at] > HALO) continue;
      // The box is padded, so no step leaves its row.
      for (let step = 1; step <= HALO; step++) {
        const layer = Math.max(step, before[at]);
        if (layer < layers[at - step * stride]) layers[at - step * stride] = layer;
        if (layer < layers[at + step * stride]) layers[at + step * stride] = layer;
      }
    }
  }
}

/** The host's part of a cut cell lacks the depolarising field of the others. `moments` are in units of d³. */
export function addJump(
  cuts: CutLattice['cuts'] | undefined,
  moments: Float64Array,
  field: Float64Array,
): void {
  cuts?.cells.forEach((cell, cut) => {
    for (let i = 0; i < 6; i++) {
      for (let axis = 0; axis < 3; axis++) {
        const normal = cuts.normals[6 * cut + SYMMETRIC_ENTRY[3 * (i >> 1) + axis]];
        field[6 * cell + i] += 4 * Math.PI * normal * moments[6 * cell + 2 * axis + (i % 2)];
      }
    }
  });
}

export class Halo {
  /** The lattice's box with the layers around it; z is fastest. */
  readonly box: Vector3;
  /** For each place in the box, 0 in an occupied cell and otherwise the distance from one, up to `HALO + 1`. */
  readonly layers: Uint8Array;
  /** For each place, its cell plus 1. The lattice's own cells come first. */
  private readonly cells: Int32Array;
  private readonly cutOf: Int32Array;
  private readonly cuts?: CutLattice['cuts'];
  private readonly inParts: Float64Array;
  private readonly isHost: readonly boolean[];
  /** The particle's own field in the host. */
  private inHost?: Float64Array;

  constructor(
    private readonly lattice: Lattice,
    private readonly fields: InternalFields,
  ) {
    const { sites, count } = lattice;
    const box = (this.box = perAxis((axis) => lattice.box[axis] + 2 * HALO));
    requireMemory(
      BYTES_PER_BOX_CELL * product(box) + BYTES_PER_CELL * count,
      `The field in a ${box.join('×')} box`,
      'Use a coarser lattice.',
    );
    this.layers = new Uint8Array(product(box)).fill(HALO + 1);
    this.cells = new Int32Array(product(box));
    for (let cell = 0; cell < count; cell++) {
      const place = this.place(
        sites[3 * cell] + HALO,
        sites[3 * cell + 1] + HALO,
        sites[3 * cell + 2] + HALO,
      );
      this.layers[place] = 0;
      this.cells[place] = cell + 1;
    }
    spread(this.layers, box);
    this.cuts = (lattice as Partial<CutLattice>).cuts;
    this.cutOf = new Int32Array(count).fill(-1);
    this.cuts?.cells.forEach((cell, cut) => (this.cutOf[cell] = cut));
    this.inParts = fields.smooth?.inParts ?? new Float64Array(0);
    this.isHost = fields.smooth?.isHost ?? [];
  }

  place(x: number, y: number, z: number): number {
    return (x * this.box[1] + y) * this.box[2] + z;
  }

  withNeighbours(place: number): number[] {
    const [x, y] = [this.place(1, 0, 0), this.place(0, 1, 0)];
    return [place, place - 1, place + 1, place - y, place + y, place - x, place + x];
  }

  /** Of the materials that begin at `at`, `step` apart. */
  mediumOf(materials: ArrayLike<number>, at = 0, step = 1): number {
    const [x, y, z] = [materials[at], materials[at + step], materials[at + 2 * step]];
    const { isHost } = this;
    return isHost[3 * x] && isHost[3 * y + 1] && isHost[3 * z + 2] ? HOST : (x * 2 ** 16 + y) * 2 ** 16 + z;
  }

  /** The medium that fills most of the cell at a place. */
  mainMedium(place: number): number {
    return this.layers[place] > 0 || this.share(place, HOST) > 0.5
      ? HOST
      : this.ownMedium(this.cells[place] - 1);
  }

  /** Of a medium in the cell at a place. If that is not 0, the medium's field there is put `into` six numbers. */
  share(place: number, medium: number, into?: Float64Array): number {
    const { cuts, inHost } = this;
    const cell = this.cells[place] - 1;
    const cut = this.layers[place] === 0 ? this.cutOf[cell] : -1;
    const found = (share: number, values: Float64Array | undefined, at: number): number => {
      if (into && values) for (let i = 0; i < 6; i++) into[i] = values[6 * at + i];
      return share;
    };
    if (cut < 0 || !cuts) {
      if (!(this.layers[place] <= HALO)) return 0;
      if (medium !== (this.layers[place] > 0 ? HOST : this.ownMedium(cell))) return 0;
      return found(1, medium === HOST ? inHost : this.fields.internal, cell);
    }
    let host = 1;
    for (let part = cuts.starts[cut]; part < cuts.starts[cut + 1]; part++) {
      const own = this.mediumOf(cuts.materials, 3 * part);
      if (own === HOST) continue;
      if (own === medium) return found(cuts.shares[part], this.inParts, part);
      host -= cuts.shares[part];
    }
    return medium === HOST && host > 1e-6 ? found(host, inHost, cell) : 0;
  }

  /** Finds the field in the host by one product with the solver's own tensor. `moments` are in units of d³. */
  async lightHost(moments: () => Float64Array, kd: number, work: WorkOptions): Promise<void> {
    if (this.inHost) return;
    const { box, layers, cells, cuts, lattice } = this;
    let count = lattice.count;
    for (let place = 0; place < layers.length; place++)
      if (layers[place] > 0 && layers[place] <= HALO) cells[place] = ++count;
    const sites = new Int32Array(3 * count);
    for (let x = 0, place = 0; x < box[0]; x++) {
      for (let y = 0; y < box[1]; y++)
        for (let z = 0; z < box[2]; z++, place++)
          if (cells[place] > 0) sites.set([x, y, z], 3 * cells[place] - 3);
    }
    const sources = new Float64Array(6 * count);
    sources.set(moments());
    const target = await prepareTarget(
      { sites, box, materials: new Uint16Array(count) },
      { kd, green: 'smooth', product: 'fft', singleOnly: true },
      quietly(work),
    );
    const field = await runJob(
      (threads) => target.interact({ moments: sources, single: true, threads }),
      quietly(work),
    ).finally(() => target.release());
    addJump(cuts, sources, field);
    this.inHost = field;
  }

  private ownMedium(cell: number): number {
    const { materials, count } = this.lattice;
    return materials.length > count ? this.mediumOf(materials, 3 * cell) : this.mediumOf(materials, cell, 0);
  }
}
