import { addRecords, backgroundOf, sampleOf, sidesOf, substrateField } from '../dda/open/background';
import type { LitFields } from '../dda/open/fields';
import { Placement } from '../dda/open/waves';
import { liftOf } from '../dda/standing';
import type { Lattice } from '../geometry/particle';
import { addTo, narrow } from '../illumination/fields';
import type { Illumination } from '../illumination/illumination';
import { pointsAt, shifted, vectorAt } from '../illumination/points';
import { manyDipoleFields } from '../kernels/open';
import { quietly, threadCount, type WorkOptions } from '../kernels/work';
import { add, div, entry, mul, ONE, scale, setEntry, sub } from '../math/complex';
import type { Frame } from '../math/rotation';
import { cross } from '../math/vector';
import { LatticeScatterer } from './lattice-scatterer';
import { type Loads, loadsOn, totalOf } from './loads';
import { pointScatterer, type Radiation, type Scatterer } from './scatterer';

/** Beyond so many cells from the particle, the field of point dipoles no longer shows the lattice. */
const GRAINY_CELLS = 3;

/** Cells on a substrate, under any light, or with unequal sides. The origin is the particle's centre. */
export class OpenScatterer implements Scatterer {
  readonly sources;
  readonly localField: Float64Array;
  readonly terms: Scatterer['terms'];
  readonly place: Placement;
  readonly light: Illumination;
  private readonly cells: LatticeScatterer;
  private readonly isSmooth: boolean;
  /** The sums for forces in free space, and how far above their origin the particle's centre lies. */
  private readonly free: { readonly sums: Scatterer; readonly lift: number };

  constructor(
    { lattice, spacing }: { readonly lattice: Lattice; readonly spacing: number },
    fields: LitFields,
    lit: NonNullable<LitFields['light']>,
    frame: Frame,
  ) {
    const { k, sides } = lit.setting;
    this.place = new Placement(lit.setting, lattice, spacing, frame);
    this.light = backgroundOf(lit.setting, this.place, lit.wave);
    const own = { fields: { ...fields, terms: undefined }, cExt: NaN };
    this.cells = new LatticeScatterer(lattice, own, k * spacing, k, this.light, sides);
    const lift = k * spacing * liftOf(lattice);
    this.sources = { ...this.cells.sources, positions: shifted(this.cells.sources.positions, 2, -lift) };
    this.isSmooth = fields.smooth !== undefined;
    this.localField = this.cells.localField;
    const sums = sides ? pointScatterer(this.sources, this.localField) : this.cells;
    this.free = { sums, lift };
    this.terms = fields.terms?.map(({ weight, fields: term }) => ({
      weight,
      scatterer: new OpenScatterer(term.on ?? { lattice, spacing }, term, lit, frame),
    }));
  }

  async fieldAt(points: Float64Array, work: WorkOptions): Promise<Float64Array> {
    const { place } = this;
    const [above] = sidesOf(points, place);
    const returned = place.stage.substrate
      ? substrateField(place, this.sources, quietly(work))(points)
      : new Float64Array(4 * points.length);
    // Each part has steps that use one thread, so the two are best run side by side.
    if (threadCount(work.threads) === 1) await returned;
    const [field, own] = await Promise.all([returned, this.ownField(pointsAt(points, above), work)]);
    await this.smoothImage(field, points, quietly(work));
    // Inside, E is the total one already.
    const inside = own.inside.map((at) => above[at]);
    const request = {
      points: pointsAt(points, inside),
      wavenumber: place.stage.k,
      gradient: false,
      work: quietly(work),
    };
    const { field: light } = await this.light.sample(request);
    inside.forEach((point, at) => {
      for (let i = 0; i < 6; i++) field[12 * point + i] = -light[12 * at + i];
    });
    return addRecords(field, above, own.field);
  }

  private ownField(points: Float64Array, work: WorkOptions): ReturnType<LatticeScatterer['ownField']> {
    return this.cells.ownField(shifted(points, 2, this.free.lift), work);
  }

  /**
   * Close to smooth cells, point dipoles would show the lattice through the substrate too. There its field is the
   * static image of the particle's own, so the difference between the cells' field and the dipoles' is imaged.
   */
  private async smoothImage(field: Float64Array, points: Float64Array, work: WorkOptions): Promise<void> {
    const { place, sources } = this;
    const { k, substrate } = place.stage;
    if (!substrate || !this.isSmooth) return;
    const [surface, side] = [-k * place.depth, k * place.steps[2]];
    const near: number[] = [];
    for (let at = 0; 3 * at < points.length; at++)
      if (Math.abs(points[3 * at + 2] - surface) + k * substrate.gap < GRAINY_CELLS * side) near.push(at);
    if (near.length === 0) return;
    const images = pointsAt(points, near).map((value, at) =>
      at % 3 === 2 ? surface - Math.max(Math.abs(value - surface), 1e-6 * side) : value,
    );
    const { field: smooth } = await this.ownField(images, work);
    const grain = addTo(smooth, await manyDipoleFields({ ...sources, points: images }, work), -1);
    const { permittivity } = substrate;
    const strength = permittivity ? div(sub(permittivity, ONE), add(permittivity, ONE)) : ONE;
    near.forEach((point, at) => {
      for (let axis = 0; axis < 3; axis++) {
        const factor =
          points[3 * point + 2] < surface ? sub(ONE, strength) : scale(strength, axis < 2 ? -1 : 1);
        setEntry(
          field,
          6 * point + axis,
          add(entry(field, 6 * point + axis), mul(factor, entry(grain, 6 * at + axis))),
        );
      }
    });
  }

  async mutualForces(work: WorkOptions): Promise<Float64Array> {
    return addTo(await this.free.sums.mutualForces(work), (await this.reflectedLoads(work)).forces);
  }

  /** The power is that in free space. The loads include those of the particle's reflection. */
  async radiation(work: WorkOptions): Promise<Radiation> {
    const { power, forces, torques } = await this.free.sums.radiation(work);
    const reflected = totalOf(await this.reflectedLoads(work));
    addTo(torques, Float64Array.from(cross([0, 0, -this.free.lift], vectorAt(forces, 0))));
    return { power, forces: addTo(forces, reflected.forces), torques: addTo(torques, reflected.torques) };
  }

  private async reflectedLoads(work: WorkOptions): Promise<Loads> {
    const { place, sources } = this;
    const none = new Float64Array(sources.positions.length);
    if (!place.stage.substrate) return { forces: none, torques: none };
    const { field, gradient } = await sampleOf(
      substrateField(place, sources, quietly(work), true),
      sources.positions,
      place,
    );
    return loadsOn(sources, { field: narrow(field, 3), gradient: narrow(gradient, 3) });
  }
}
