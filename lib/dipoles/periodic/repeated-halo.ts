// The box around one smooth particle of an array, with the cells of its images where they reach into it.

import type { PlaneWave } from '../../dda/periodic/light';
import { imagesWithin, type Pair } from '../../dda/periodic/repeat';
import { addScaled, Sites } from '../../dda/periodic/sites';
import type { InternalFields } from '../../dda/types';
import { product } from '../../geometry/bounds';
import type { CutLattice } from '../../geometry/outline';
import { requireMemory } from '../../kernels/memory';
import { type NativeArray, periodicCost, preparePeriodicTarget } from '../../kernels/periodic';
import { quietly, runJob, type WorkOptions } from '../../kernels/work';
import type { Vector3 } from '../../math/vector';
import { addJump, Halo, HALO, HOST } from '../halo';
import type { FitCells } from '../local-fit';

/** Sites, moments and fields, with the addon's copies. */
const BYTES_PER_PLACE = 450;

/** What `owners` holds for a place with the host alone, one that an image overlaps, and one below the floor. */
const [EMPTY, OVERLAPPED, BELOW] = [-1, -2, -3];

const isWhole = (image: Pair): boolean => image.every((part) => Math.abs(part - Math.round(part)) < 1e-9);

/** Places are those of the particle's own `Halo`. Every field is the total one. */
export class RepeatedHalo implements FitCells {
  readonly own: Halo;
  /** The lowest layer that is clear of the substrate. */
  private readonly floor: number;
  /** For each place, that of the cell of which it holds a copy, and the copy's phase. */
  private readonly owners: Int32Array;
  private readonly phases: Float64Array;
  private readonly value = new Float64Array(6);
  private inHost?: Float64Array;

  constructor(
    private readonly sites: Sites,
    private readonly fields: InternalFields,
    private readonly array: NativeArray,
  ) {
    this.own = new Halo(sites.lattice, fields);
    this.floor = Math.max(0, HALO - Math.floor((array.substrate?.gap ?? HALO) + 1e-9));
    this.owners = new Int32Array(product(this.own.box)).map((_, place) =>
      place % this.own.box[2] < this.floor ? BELOW : EMPTY,
    );
    this.phases = new Float64Array(this.owners.length);
    const { own, owners } = this;
    this.forCopies((place, _, origin, phase) => {
      // Boxes may overlap by a cell that both cut. It goes to the larger part.
      if (owners[place] >= 0 && own.share(owners[place], HOST) <= own.share(origin, HOST)) return;
      [owners[place], this.phases[place]] = [origin, phase];
    });
    // An image between whole cells has its fields elsewhere, and only keeps the host out.
    for (const image of this.images().filter((each) => !isWhole(each))) {
      for (const alongX of [Math.floor, Math.ceil]) {
        for (const alongY of [Math.floor, Math.ceil])
          this.forCells([alongX(image[0]), alongY(image[1])], (place) => {
            if (owners[place] === EMPTY) owners[place] = OVERLAPPED;
          });
      }
    }
  }

  place(x: number, y: number, z: number): number {
    return this.own.place(x, y, z);
  }

  isOverlapped(place: number): boolean {
    return this.owners[place] === OVERLAPPED;
  }

  isBelow(place: number): boolean {
    return this.owners[place] === BELOW;
  }

  /** The medium that fills most of the cell at a place. */
  mainMedium(place: number): number {
    return this.owners[place] < 0 ? HOST : this.own.mainMedium(this.owners[place]);
  }

  share(place: number, medium: number, into?: Float64Array): number {
    const owner = this.owners[place];
    if (owner < 0 && (owner !== EMPTY || medium !== HOST)) return 0;
    const share = owner < 0 ? 1 : this.own.share(owner, medium, into && this.value);
    if (!into || share === 0) return share;
    const [values, at, phase] =
      medium === HOST ? [this.inHost, 6 * this.siteOf(place), 0] : [this.value, 0, this.phases[place]];
    if (values) addScaled(into.fill(0), 0, Math.cos(phase), Math.sin(phase), values, at);
    return share;
  }

  /** Finds the field in the host by one product with the solver's own lattice sum. `waves` light the array. */
  async lightHost(kd: number, waves: readonly PlaneWave[], work: WorkOptions): Promise<void> {
    if (this.inHost) return;
    const { floor, sites } = this;
    const box: Vector3 = [this.own.box[0], this.own.box[1], this.own.box[2] - floor];
    const count = product(box);
    const { substrate } = this.array;
    const array = {
      ...this.array,
      distant: imagesWithin(this.array, [box[0] + 2, box[1] + 2]).next().done,
      substrate: substrate && { ...substrate, gap: Math.max(0, substrate.gap - HALO + floor) },
    };
    const { tableBytes, buildingBytes } = periodicCost(box, array);
    requireMemory(
      BYTES_PER_PLACE * count + tableBytes + buildingBytes,
      `The field in a ${box.join('×')} box`,
      'Use a coarser lattice.',
    );
    const strides = [box[1] * box[2], box[2], 1];
    const lattice = {
      sites: new Int32Array(3 * count).map((_, at) => Math.floor(at / 3 / strides[at % 3]) % box[at % 3]),
      ...{ box, count, materials: new Uint16Array(count), materialCount: 1 },
      lift: sites.origin[2] + HALO - floor - (box[2] - 1) / 2,
    };
    const moments = this.fields.moments.map((value) => value / sites.spacing ** 3);
    const sources = new Float64Array(6 * count);
    this.forCells([0, 0], (place, cell) =>
      addScaled(sources, 6 * this.siteOf(place), 1, 0, moments, 6 * cell),
    );
    const target = await preparePeriodicTarget(
      lattice,
      { kd, green: 'smooth', product: 'fft' },
      array,
      quietly(work),
    );
    const scattered = await runJob(
      (threads) => target.interact({ moments: sources, single: false, threads }),
      quietly(work),
    ).finally(() => target.release());
    const field = new Sites(lattice, sites.spacing).sample(waves);
    scattered.forEach((value, at) => (field[at] += value));

    const jumps = new Float64Array(moments.length);
    addJump((sites.lattice as Partial<CutLattice>).cuts, moments, jumps);
    this.forCopies((place, cell, _, phase) =>
      addScaled(field, 6 * this.siteOf(place), Math.cos(phase), Math.sin(phase), jumps, 6 * cell),
    );
    this.inHost = field;
  }

  /** Among the places above the floor. */
  private siteOf(place: number): number {
    return place - this.floor * (Math.floor(place / this.own.box[2]) + 1);
  }

  /** Those that reach into the box, after the particle itself. */
  private images(): Pair[] {
    const [x, y] = this.sites.lattice.box;
    const half = [...imagesWithin(this.array, [x + HALO, y + HALO])];
    return [[0, 0], ...half, ...half.map(([alongX, alongY]): Pair => [-alongX, -alongY])];
  }

  /** Visits the cells that stay in the box when moved by whole steps. `origin` is the place that each came from. */
  private forCells(steps: Pair, visit: (place: number, cell: number, origin: number) => void): void {
    const { sites, count } = this.sites.lattice;
    const { box } = this.own;
    for (let cell = 0; cell < count; cell++) {
      const x = sites[3 * cell] + HALO + steps[0];
      const y = sites[3 * cell + 1] + HALO + steps[1];
      if (x < 0 || x >= box[0] || y < 0 || y >= box[1]) continue;
      const place = this.place(x, y, sites[3 * cell + 2] + HALO);
      visit(place, cell, place - this.place(steps[0], steps[1], 0));
    }
  }

  /** Visits the cells of the particle and of the images that lie on whole cells. */
  private forCopies(visit: (place: number, cell: number, origin: number, phase: number) => void): void {
    for (const [x, y] of this.images().filter(isWhole)) {
      const phase = this.array.blochX * x + this.array.blochY * y;
      this.forCells([Math.round(x), Math.round(y)], (place, cell, origin) =>
        visit(place, cell, origin, phase),
      );
    }
  }
}
