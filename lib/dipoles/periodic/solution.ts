// The field at any points in and around a periodic target.

import { knownOptions, oneOf, show } from '../../checks';
import type { SolvedCell } from '../../dda/periodic/diffraction';
import { backgroundWaves, lightOf } from '../../dda/periodic/light';
import type { Pair } from '../../dda/periodic/repeat';
import { addScaled, Sites } from '../../dda/periodic/sites';
import { nativeArray } from '../../dda/periodic/surroundings';
import type { DdaResult, InternalFields } from '../../dda/types';
import { InputError } from '../../errors';
import { perAxis } from '../../geometry/bounds';
import type { CutLattice } from '../../geometry/outline';
import { vectorAt } from '../../illumination/points';
import { pacer } from '../../kernels/pace';
import { type NativeArray, periodicFields } from '../../kernels/periodic';
import { quietly, WORK_OPTIONS, type WorkOptions } from '../../kernels/work';
import type { Vector3 } from '../../math/vector';
import { HALO, HOST } from '../halo';
import { Fits, forCorners, NEAR_LAYERS } from '../local-fit';
import { cellFinder, type Finder, imagesAround, type Local, materialFinder } from './images';
import { RepeatedHalo } from './repeated-halo';
import { planeWaves, waveAdder } from './waves';

/** Options of `periodicField`. */
export interface PeriodicFieldOptions extends WorkOptions {
  /** x, y and z of each, from the centre of a particle. */
  readonly points: readonly (readonly number[])[];
  /** Of the incident wave. Default `'p'`. */
  readonly polarization?: 'p' | 's';
}

/** Each array holds x, y and z as (re, im) for each point. */
export interface PeriodicField {
  readonly electric: Float64Array;
  readonly magnetic: Float64Array;
  readonly warnings: string[];
}

/** In cells. A point on a substrate's surface is taken this far above it. */
const ABOVE_SURFACE = 1e-6;
const NARROW_GAP =
  'Some points lie in a gap that is narrower than the cells, where the field is rough. Use a finer lattice.';

/** E and H at places, twelve numbers for each, which lack the phase of the copy that is named for the place. */
interface Sampled {
  readonly values: Float64Array;
  readonly images: readonly (Pair | undefined)[];
  readonly warnings: string[];
}

/** One wave of a result. Points are from the centre of a particle, and places in the coordinates of the sites. */
export class PeriodicSolution {
  private readonly cell: SolvedCell;
  private readonly fields: InternalFields;
  private readonly array: NativeArray;
  private readonly origin: Vector3;
  /** The place of a substrate's surface along z. */
  private readonly surface: number;
  private readonly findCell: Finder<{ cell: number }>;
  private readonly findMaterials?: Finder<{ materials: Vector3 }>;

  constructor(result: DdaResult, polarization: 'p' | 's') {
    const fields = result?.periodic?.[polarization].fields;
    if (!fields || !result.lattice || !result.periodic)
      throw new InputError('periodicField needs a result of dda with a period and fields: true.');
    const { lattice, spacing, periodic } = result;
    const repeat = { alongX: periodic.period[0], alongY: periodic.period[1] ?? 0, shift: periodic.rowShift };
    const k = (2 * Math.PI * result.medium) / result.wavelength;
    const light = lightOf(k, periodic.incidence, repeat, periodic.substrate);
    const sites = new Sites(lattice, spacing);
    this.fields = fields;
    this.cell = { light, repeat, sites, moments: fields.moments, wave: polarization === 'p' ? 0 : 1 };
    this.array = nativeArray({ repeat, light, distant: false }, spacing);
    this.origin = sites.origin;
    this.surface = -0.5 - (this.array.substrate?.gap ?? Infinity);
    this.findCell = cellFinder(lattice, this.array);
    const { outline, resolution = 1 }: Partial<CutLattice> = lattice;
    if (outline && fields.smooth)
      this.findMaterials = materialFinder({ box: lattice.box, outline, resolution }, this.array, this.origin);
  }

  /** The number of the particle's material at a point, counted from 0, or what is there instead. */
  materialAt(point: Vector3): number | 'host' | 'substrate' {
    const place = this.placeOf(point);
    if (place[2] < this.surface) return 'substrate';
    if (this.findMaterials) return this.findMaterials(place)?.materials[0] ?? 'host';
    const { materials, count } = this.cell.sites.lattice;
    const found = this.findCell(place);
    return found ? materials[(found.cell * materials.length) / count] : 'host';
  }

  async at(points: Float64Array, work: WorkOptions): Promise<PeriodicField> {
    const places = Array.from({ length: points.length / 3 }, (_, at) => this.placeOf(vectorAt(points, at)));
    const { values, images, warnings } = await (this.fields.smooth
      ? this.amongSmoothCells(places, work)
      : this.amongWholeCells(places, work));
    const [electric, magnetic] = [0, 1].map(() => new Float64Array(6 * places.length));
    places.forEach((_, at) => {
      const [x, y] = images[at] ?? [0, 0];
      const phase = this.array.blochX * x + this.array.blochY * y;
      addScaled(electric, 6 * at, Math.cos(phase), Math.sin(phase), values, 12 * at);
      addScaled(magnetic, 6 * at, Math.cos(phase), Math.sin(phase), values, 12 * at + 6);
    });
    return { electric, magnetic, warnings };
  }

  private placeOf(point: Vector3): Vector3 {
    const [x, y, z] = perAxis((axis) => point[axis] / this.cell.sites.spacing + this.origin[axis]);
    return [x, y, Math.abs(z - this.surface) < ABOVE_SURFACE ? this.surface + ABOVE_SURFACE : z];
  }

  /** The field of the light and of point dipoles. */
  private async summed(places: readonly Vector3[], work: WorkOptions): Promise<Float64Array> {
    const { light, sites, moments } = this.cell;
    const { spacing } = sites;
    const above = places.filter((place) => place[2] >= this.surface);
    const direct = await periodicFields(
      {
        ...{ ...this.array, kd: light.k * spacing, sites: sites.lattice.sites },
        moments: moments.map((value) => value / spacing ** 3),
        points: Float64Array.from(above.flat()),
      },
      work,
    );
    const values = new Float64Array(12 * places.length);
    for (let at = 0, taken = 0; at < places.length; at++)
      if (places[at][2] >= this.surface) values.set(direct.subarray(12 * taken, 12 * ++taken), 12 * at);

    const waves = planeWaves(this.cell);
    const level = light.substrate ? (this.surface - this.origin[2]) * spacing : 0;
    const [addAbove, addBelow] = [waves.above, waves.below].map((list) => waveAdder(list, light.k, level));
    const pace = pacer(quietly(work));
    const byLine = [...places.keys()].sort(
      (a, b) => places[a][2] - places[b][2] || places[a][1] - places[b][1],
    );
    for (const [done, at] of byLine.entries()) {
      const point = perAxis((axis) => (places[at][axis] - this.origin[axis]) * spacing);
      (places[at][2] < this.surface ? addBelow : addAbove)(point, values.subarray(12 * at, 12 * at + 12));
      if (done % 64 === 0) await pace(0);
    }
    return values;
  }

  /** Between the dipoles their field is an artefact, so a point in a cell takes the field of that cell. */
  private async amongWholeCells(places: readonly Vector3[], work: WorkOptions): Promise<Sampled> {
    const found = places.map(this.findCell);
    const values = await this.summed(
      places.map((place, at) => found[at]?.place ?? place),
      work,
    );
    found.forEach((each, at) => {
      const inside = each && this.fields.internal.subarray(6 * each.cell, 6 * each.cell + 6);
      // A cell of the host's own material has no moment to tell its field.
      if (inside?.some((value) => value !== 0)) values.set(inside, 12 * at);
    });
    return { values, images: found.map((each) => each?.image), warnings: [] };
  }

  /** Near the particle E is fitted to the cells of the point's own medium, and H is interpolated from their centres. */
  private async amongSmoothCells(places: readonly Vector3[], work: WorkOptions): Promise<Sampled> {
    const { light, sites, wave } = this.cell;
    const halo = new RepeatedHalo(sites, this.fields, this.array);
    const warnings = new Set<string>();
    const near = places.map((place) => this.mediumNear(halo, place, () => warnings.add(NARROW_GAP)));

    const wanted: Vector3[] = [];
    const centres = new Map<number, number>();
    const forCentres = (place: Vector3, visit: (weight: number, sample: number) => void): void =>
      forCorners(place, (weight, x, y, z) => {
        const key = halo.place(x + HALO, y + HALO, z + HALO);
        // H is continuous into a substrate, unless that is a perfect conductor.
        if (halo.isOverlapped(key) || (z < this.surface && !light.substrate?.permittivity)) return;
        if (!centres.has(key)) centres.set(key, wanted.push([x, y, z]) - 1);
        visit(weight, centres.get(key) as number);
      });
    const samples = near.map((each, at) =>
      each ? (forCentres(each.place, () => {}), -1) : wanted.push(places[at]) - 1,
    );
    const sums = await this.summed(wanted, work);
    if (near.some((each) => each?.medium === HOST)) {
      const waves = backgroundWaves(light, wave, sites.depth + (light.substrate?.gap ?? 0));
      await halo.lightHost(light.k * sites.spacing, waves, work);
    }

    const values = new Float64Array(12 * places.length);
    const fits = new Fits(halo);
    const pace = pacer(quietly(work));
    for (const [at, each] of near.entries()) {
      const own = values.subarray(12 * at, 12 * at + 12);
      if (!each) {
        own.set(sums.subarray(12 * samples[at], 12 * samples[at] + 12));
        continue;
      }
      fits.put(
        each.place.map((value) => value + HALO + 0.5),
        each.medium,
        own,
      );
      let total = 0;
      forCentres(each.place, (weight, sample) => {
        addScaled(own, 6, weight, 0, sums, 12 * sample + 6);
        total += weight;
      });
      for (let i = 6; i < 12; i++) own[i] /= total;
      if (at % 1024 === 0) await pace(0);
    }
    return { values, images: near.map((each) => each?.image), warnings: [...warnings] };
  }

  /** The nearest copy and the medium at a place, or nothing if the sum over the dipoles is to serve there. */
  private mediumNear(
    halo: RepeatedHalo,
    place: Vector3,
    warn: () => void,
  ): (Local & { medium: number }) | undefined {
    if (place[2] < this.surface) return undefined;
    const keyOf = ({ place: [x, y, z] }: Local): number =>
      halo.place(Math.round(x) + HALO, Math.round(y) + HALO, Math.round(z) + HALO);
    const layerOf = (local?: Local): number => (local ? halo.own.layers[keyOf(local)] : Infinity);
    const inside = this.findMaterials?.(place);
    let nearest: Local | undefined = inside;
    if (!inside) {
      for (const local of imagesAround(this.cell.sites.lattice.box, this.array, place, NEAR_LAYERS))
        if (layerOf(local) < layerOf(nearest)) nearest = local;
    }
    if (!nearest || layerOf(nearest) > NEAR_LAYERS) return undefined;
    const key = keyOf(nearest);
    const main = halo.mainMedium(key);
    const medium = inside ? halo.own.mediumOf(inside.materials) : this.findMaterials ? HOST : main;
    const isResolved = halo.own.withNeighbours(key).some((each) => halo.share(each, medium) > 0);
    if (halo.isOverlapped(key) || (halo.isBelow(key) && !isResolved)) {
      warn();
      return undefined;
    }
    // A part that is too fine for the cells has no field of its own.
    return { ...nearest, medium: isResolved ? medium : main };
  }
}

/**
 * The total E and H at each point, for a result of `dda` with a `period` and `fields`. The incident E has unit
 * amplitude, and a plane wave in the host has |H| = |E|.
 */
export async function periodicField(
  result: DdaResult,
  options: PeriodicFieldOptions,
): Promise<PeriodicField> {
  knownOptions('periodicField', options, ['points', 'polarization', ...WORK_OPTIONS]);
  const polarization = oneOf('polarization', options.polarization ?? 'p', ['p', 's'] as const);
  const solution = new PeriodicSolution(result, polarization);
  const { points } = options;
  const isPoint = (point: unknown): boolean =>
    Array.isArray(point) && point.length === 3 && point.every(Number.isFinite);
  if (!Array.isArray(points) || !points.every(isPoint))
    throw new InputError(`points must be a list of [x, y, z]; got ${show(points)}.`);
  return solution.at(Float64Array.from(points.flat()), options);
}
