import { addAt, backgroundOf, sampleOf, sidesOf, substrateField } from '../dda/open/background';
import type { LitFields } from '../dda/open/fields';
import { LABORATORY } from '../dda/open/light';
import { Placement } from '../dda/open/waves';
import { liftOf } from '../dda/periodic/ladder';
import type { Lattice } from '../geometry/particle';
import { addTo, narrow } from '../illumination/fields';
import type { Illumination } from '../illumination/illumination';
import { pointsAt, vectorAt } from '../illumination/points';
import { quietly, type WorkOptions } from '../kernels/work';
import type { Frame } from '../math/rotation';
import { cross } from '../math/vector';
import { LatticeScatterer } from './lattice-scatterer';
import { type Loads, loadsOn, totalOf } from './loads';
import { pointScatterer, type Radiation, type Scatterer } from './scatterer';

/** Cells on a substrate, under any light, or with unequal sides. The origin is the particle's centre. */
export class OpenScatterer implements Scatterer {
  readonly sources;
  readonly localField: Float64Array;
  readonly terms: Scatterer['terms'];
  readonly place: Placement;
  readonly light: Illumination;
  private readonly cells: LatticeScatterer;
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
    this.sources = { ...this.cells.sources, positions: this.place.points(LABORATORY, k) };
    this.localField = this.cells.localField;
    const sums = sides ? pointScatterer(this.sources, this.localField) : this.cells;
    this.free = { sums, lift: k * spacing * liftOf(lattice) };
    this.terms = fields.terms?.map(({ weight, fields: term }) => ({
      weight,
      scatterer: new OpenScatterer(term.on ?? { lattice, spacing }, term, lit, frame),
    }));
  }

  async fieldAt(points: Float64Array, work: WorkOptions): Promise<Float64Array> {
    const { place, free } = this;
    const [above] = sidesOf(points, place);
    const [own, field] = await Promise.all([
      this.cells.ownField(
        pointsAt(points, above).map((value, at) => (at % 3 === 2 ? value + free.lift : value)),
        work,
      ),
      place.stage.substrate
        ? substrateField(place, this.sources, quietly(work))(points)
        : new Float64Array(4 * points.length),
    ]);
    // Inside, E is the total one already.
    const inside = own.inside.map((at) => above[at]);
    for (const point of inside) field.fill(0, 12 * point, 12 * point + 6);
    await addAt(field, points, above, async () => own.field);
    return addAt(field, points, inside, async (at) => {
      const request = { points: at, wavenumber: place.stage.k, gradient: false, work: quietly(work) };
      return (await this.light.sample(request)).field.map((value, i) => (i % 12 < 6 ? -value : 0));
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
      substrateField(place, sources, quietly(work)),
      sources.positions,
      place,
    );
    return loadsOn(sources, { field: narrow(field, 3), gradient: narrow(gradient, 3) });
  }
}
