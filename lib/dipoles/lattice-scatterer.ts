import { BandLimit } from '../dda/planning/band-limit';
import type { InternalFields } from '../dda/types';
import type { Lattice } from '../geometry/particle';
import { addTo, squaredNorm } from '../illumination/fields';
import type { Illumination } from '../illumination/illumination';
import { pointsAt, vectorAt } from '../illumination/points';
import { latticeForces, latticeOverlaps, type LatticeSources } from '../kernels/dipoles';
import { requireMemory } from '../kernels/memory';
import { manyDipoleFields } from '../kernels/open';
import { quietly, type WorkOptions } from '../kernels/work';
import { angularMoment, directionMoment } from '../tmatrix/direction-moments';
import { angularRule } from '../tmatrix/modes';
import type { Radiation, Scatterer } from './scatterer';
import { SmoothField } from './smooth-field';

/** The tensor of a product, its scratch, and nine columns. */
const FORCE_BYTES_PER_BOX_CELL = 900;

interface OwnField {
  readonly field: Float64Array;
  readonly inside: readonly number[];
  /** On a staircase, where H was taken for each point inside. */
  readonly centres?: Float64Array;
}

/** Sums over the cells of a lattice, none of which runs over all pairs. Lengths are in units of 1/k. */
export class LatticeScatterer implements Scatterer {
  readonly sources;
  readonly localField: Float64Array;
  readonly extinction;
  readonly terms: Scatterer['terms'];
  private readonly fields: InternalFields;
  private smooth?: SmoothField;
  private readonly cells: LatticeSources;
  private readonly internal: Float64Array;
  private readonly box: readonly number[];

  constructor(
    private readonly lattice: Lattice,
    { fields, cExt }: { readonly fields: InternalFields; readonly cExt: number },
    spacing: number,
    private readonly wavenumber: number,
    private readonly wave: Illumination,
    /** Of a cell, in spacings. Only the fields know of them. */
    private readonly sides: readonly number[] = [1, 1, 1],
  ) {
    const { box } = lattice;
    const sites = lattice.sites.slice();
    const moments = addTo(new Float64Array(fields.moments.length), fields.moments, wavenumber ** 3);
    const positions = new Float64Array(sites.length);
    for (let i = 0; i < sites.length; i++)
      positions[i] = (sites[i] - (box[i % 3] - 1) / 2) * spacing * sides[i % 3];
    this.box = [...box];
    this.cells = { sites, moments, box: Float64Array.from(box), kd: spacing };
    this.sources = { positions, moments, width: 3 } as const;
    this.localField = fields.exciting.slice();
    this.extinction = { cExt, direction: fields.direction };
    this.internal = fields.internal.slice();
    this.fields = { ...fields, internal: this.internal };
    this.terms = fields.terms?.map(({ weight, fields: own }) => {
      const on = own.on as NonNullable<InternalFields['on']>;
      const kd = wavenumber * on.spacing;
      return {
        weight,
        scatterer: new LatticeScatterer(on.lattice, { fields: own, cExt }, kd, wavenumber, wave),
      };
    });
  }

  async fieldAt(points: Float64Array, work: WorkOptions): Promise<Float64Array> {
    const { field, inside, centres } = await this.ownField(points, work);
    if (inside.length === 0) return field;
    const incident = await this.incident(pointsAt(points, inside), work);
    const atCentres = centres && (await this.incident(centres, work));
    inside.forEach((point, at) => {
      const own = field.subarray(12 * point, 12 * point + (atCentres ? 12 : 6));
      addTo(own, incident.subarray(12 * at, 12 * at + own.length), -1);
      if (atCentres) addTo(own.subarray(6), atCentres.subarray(12 * at + 6, 12 * at + 12));
    });
    return field;
  }

  /** The particle's own E and H, except that E is the total one at the points listed as `inside`. */
  ownField(points: Float64Array, work: WorkOptions): Promise<OwnField> {
    if (!this.fields.smooth) return this.staircaseField(points, work);
    this.smooth ??= new SmoothField(this.lattice, this.fields, this.sources, this.cells.kd);
    return this.smooth.at(points, work);
  }

  private async incident(points: Float64Array, work: WorkOptions): Promise<Float64Array> {
    const { wave, wavenumber } = this;
    return (await wave.sample({ points, wavenumber, gradient: false, work: quietly(work) })).field;
  }

  /**
   * Between the dipoles their field is an artefact of the lattice. A point inside the particle therefore takes
   * its cell's macroscopic E, and the H at that cell's centre.
   */
  private async staircaseField(points: Float64Array, work: WorkOptions): Promise<OwnField> {
    const { positions, moments } = this.sources;
    const moved = points.slice();
    // A cell of the host's own material has no moment, and is empty space.
    const hosts = this.cellsHolding(points).filter(([, cell]) =>
      moments.subarray(6 * cell, 6 * cell + 6).some((value) => value !== 0),
    );
    for (const [point, cell] of hosts) moved.set(vectorAt(positions, cell), 3 * point);
    const field = await manyDipoleFields({ positions, moments, points: moved }, work);
    for (const [point, cell] of hosts) field.set(this.internal.subarray(6 * cell, 6 * cell + 6), 12 * point);
    const inside = hosts.map(([point]) => point);
    return { field, inside, centres: pointsAt(moved, inside) };
  }

  mutualForces(work: WorkOptions): Promise<Float64Array> {
    requireMemory(
      FORCE_BYTES_PER_BOX_CELL * this.box[0] * this.box[1] * this.box[2],
      `The force on each cell of a ${this.box.join('×')} box`,
      'The total force() and torque() need almost none.',
    );
    return latticeForces(this.cells, work);
  }

  /** From the outgoing spherical waves, up to the highest that the particle can radiate. */
  async radiation(work: WorkOptions): Promise<Radiation> {
    const order = new BandLimit(this.lattice, this.cells.kd).orderFor(1e-9) + 2;
    const overlaps = await latticeOverlaps(this.cells, angularRule(order), work);
    // The waves are 4πi times the overlaps, and the stress tensor brings 1/8π.
    const recoil = (outflow: readonly number[]): Float64Array =>
      Float64Array.from(outflow, (value) => -2 * Math.PI * value);
    return {
      power: 4 * Math.PI * squaredNorm(overlaps),
      forces: recoil(directionMoment(overlaps)),
      torques: recoil(angularMoment(overlaps)),
    };
  }

  /** [point, cell] for each point that lies in an occupied cell. */
  private cellsHolding(points: Float64Array): [number, number][] {
    const { box } = this;
    const { sites, kd: spacing } = this.cells;
    const key = (x: number, y: number, z: number): number => (x * box[1] + y) * box[2] + z;
    const waiting = new Map<number, number[]>();
    for (let point = 0; 3 * point < points.length; point++) {
      const site = vectorAt(points, point).map((value, axis) =>
        Math.floor(value / (spacing * this.sides[axis]) + box[axis] / 2),
      );
      if (site.some((index, axis) => index < 0 || index >= box[axis])) continue;
      const place = key(site[0], site[1], site[2]);
      if (!waiting.has(place)) waiting.set(place, []);
      waiting.get(place)?.push(point);
    }
    const found: [number, number][] = [];
    for (let i = 0; waiting.size > 0 && i < sites.length; i += 3) {
      waiting.get(key(sites[i], sites[i + 1], sites[i + 2]))?.forEach((point) => found.push([point, i / 3]));
    }
    return found;
  }
}
