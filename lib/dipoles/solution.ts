import { knownOptions, oneOf } from '../checks';
import { InputError } from '../errors';
import { farAmplitudes, type Samples, type Sources } from '../kernels/dipoles';
import { pacer } from '../kernels/pace';
import { quietly, workFor, type WorkOptions } from '../kernels/work';
import { entry, mul, polar } from '../math/complex';
import { interleave } from '../math/interleaved';
import { combine, cross, type Vector3 } from '../math/vector';
import {
  addTo,
  type Field,
  imaginaryOverlap,
  intensity,
  narrow,
  requireRoomFor,
  squaredNorm,
  toField,
} from '../illumination/fields';
import { type HostOptions, wavenumberOf } from '../illumination/host';
import { type Illumination, turn } from '../illumination/illumination';
import { forceFactor, type Loads, loadsOn, type PowerOptions, totalOf } from './loads';
import { type Points, readDirections, readPoints, readVector, vectorAt } from '../illumination/points';
import { radiationByPairs, type Scatterer } from './scatterer';

/** In the square of the length unit. */
export interface DipoleCrossSections {
  readonly cExt: number;
  readonly cAbs: number;
  readonly cSca: number;
}

/** Options of `crossSections`. */
export interface CrossSectionOptions extends WorkOptions {
  /** `'explicit'` (the default) finds the radiated power; `'opticalTheorem'` takes cExt − cAbs, at no cost. */
  readonly scattering?: 'explicit' | 'opticalTheorem';
}

/** Options of `torque`. */
export interface TorqueOptions extends WorkOptions {
  /** The pivot. Default `[0, 0, 0]`. */
  readonly about?: Vector3;
}

/** The local density of states at a source, or its decay rate, relative to that in the bare host. */
export interface Ldos {
  readonly total: number;
  readonly radiative: number;
  readonly nonRadiative: number;
}

/** @internal What a solution inherits. */
interface Setting {
  readonly host: HostOptions;
  readonly threads?: number;
  readonly warnings: readonly string[];
  readonly onSubstrate?: boolean;
}

/** Incident fields are sampled for this many dipoles at a time, since a lattice may have millions. */
const CHUNK = 1 << 15;

/** Dipoles under one illumination. Points are in the unit of the wavelength. */
export class DipoleSolution {
  /** Those of the system or the DDA result that it came from. */
  readonly warnings: readonly string[];
  private readonly wavenumber: number;
  private readonly threads?: number;

  /** @internal */
  constructor(
    private readonly scatterer: Scatterer,
    private readonly illumination: Illumination,
    private readonly setting: Setting,
  ) {
    this.warnings = setting.warnings;
    this.wavenumber = wavenumberOf(setting.host);
    this.threads = setting.threads;
  }

  /** x, y, z of each dipole. */
  get positions(): Float64Array {
    return this.scatterer.sources.positions.map((value) => value / this.wavenumber);
  }

  /** The dimensionless moments p and m of each dipole. */
  get moments(): Field {
    return toField(this.scatterer.sources.moments, this.scatterer.sources.width);
  }

  /** The field that excites each dipole. H is solved for only if the dipoles respond to it. */
  get localField(): { readonly electric: Float64Array; readonly magnetic?: Float64Array } {
    const { electric, magnetic } = toField(this.scatterer.localField, this.scatterer.sources.width);
    return this.scatterer.sources.width === 6 ? { electric, magnetic } : { electric };
  }

  /** Under a beam, they refer to the intensity of a plane wave with the beam's `amplitude`. */
  async crossSections(options: CrossSectionOptions = {}): Promise<DipoleCrossSections> {
    const work = workFor('crossSections', options, this.threads, ['scattering']);
    this.requireFreeSpace('crossSections', 'cExt, cAbs and cSca');
    const method = oneOf('scattering', options.scattering ?? 'explicit', ['explicit', 'opticalTheorem']);
    const area = 4 * Math.PI * this.areaPerPower();
    const { extinction } = this.scatterer;
    let [cExt, cAbs, cSca] = [extinction?.cExt ?? 0, 0, 0];
    for (const [weight, term] of this.terms()) {
      if (!extinction) cExt += weight * area * (await term.extinguishedPower(work));
      cAbs += weight * area * term.absorbedPower();
      if (method === 'explicit') cSca += weight * area * (await term.scatterer.radiation(work)).power;
    }
    return { cExt, cAbs, cSca: method === 'explicit' ? cSca : cExt - cAbs };
  }

  /** dCsca/dΩ, per steradian, in each direction. */
  async differentialCrossSection(directions: Points, options: WorkOptions = {}): Promise<Float64Array> {
    const area = this.areaPerPower();
    return intensity(await this.farAmplitude(directions, options)).map((power) => area * power);
  }

  /** F in each direction, as x, y, z in (re, im): far away, the scattered E is F·exp(ikr)/kr. */
  async farAmplitude(directions: Points, options: WorkOptions = {}): Promise<Float64Array> {
    const work = workFor('farAmplitude', options, this.threads);
    this.requireFreeSpace('The far field', 'pattern and amplitudes at directions');
    return farAmplitudes(this.scatterer.sources, readDirections('directions', directions), work);
  }

  /** Power per steradian from a point source and the dipoles together, over the source's power when alone. */
  async emissionPattern(directions: Points, options: WorkOptions = {}): Promise<Float64Array> {
    const work = workFor('emissionPattern', options, this.threads);
    const emitter = this.emitter('An emission pattern');
    const amplitudes = await farAmplitudes(
      this.joinedWith(emitter),
      readDirections('directions', directions),
      work,
    );
    const alone = ((8 * Math.PI) / 3) * squaredNorm(emitter.moments);
    return intensity(amplitudes).map((power) => power / alone);
  }

  /** The local density of states at the point source. */
  async ldos(options: WorkOptions = {}): Promise<Ldos> {
    const work = workFor('ldos', options, this.threads);
    const emitter = this.emitter('The local density of states');
    const alone = (2 / 3) * squaredNorm(emitter.moments);
    const returned = await this.scatterer.fieldAt(emitter.positions, quietly(work));
    return {
      total: 1 + imaginaryOverlap(emitter.moments, returned) / alone,
      radiative: (await radiationByPairs(this.joinedWith(emitter), work)).power / alone,
      nonRadiative: this.absorbedPower() / alone,
    };
  }

  /** The exact scattered field, near or far. */
  async scatteredField(points: Points, options: WorkOptions = {}): Promise<Field> {
    const work = workFor('scatteredField', options, this.threads);
    return toField(await this.scatterer.fieldAt(this.read(points), work));
  }

  /** The incident and the scattered field together. */
  async totalField(points: Points, options: WorkOptions = {}): Promise<Field> {
    const work = workFor('totalField', options, this.threads);
    const scaled = this.read(points);
    const incident = await this.sample(scaled, false, work);
    return toField(addTo(await this.scatterer.fieldAt(scaled, work), incident.field));
  }

  /** The scattered field's leading term in 1/r, with r taken from the origin. */
  async farField(points: Points, options: WorkOptions = {}): Promise<Field> {
    const work = workFor('farField', options, this.threads);
    this.requireFreeSpace('The far field', 'amplitudes at directions');
    const scaled = this.read(points);
    const directions = readDirections('points', scaled);
    const amplitudes = await farAmplitudes(this.scatterer.sources, directions, work);
    const field = new Float64Array(2 * amplitudes.length);
    for (let i = 0; 3 * i < scaled.length; i++) {
      const distance = Math.hypot(...vectorAt(scaled, i));
      const electric = [0, 1, 2].map((c) => mul(entry(amplitudes, 3 * i + c), polar(1 / distance, distance)));
      field.set(interleave([...electric, ...turn(vectorAt(directions, i), electric)]), 12 * i);
    }
    return toField(field);
  }

  /** x, y, z of the mean force on each dipole. `forceFactor` turns it into newtons. */
  async forces(options: WorkOptions = {}): Promise<Float64Array> {
    const work = workFor('forces', options, this.threads);
    const forces = await this.scatterer.mutualForces(work);
    let offset = 0;
    for await (const [sources, samples] of this.incident(true, work)) {
      addTo(forces.subarray(offset, (offset += sources.positions.length)), loadsOn(sources, samples).forces);
    }
    return forces;
  }

  /** The mean force on all dipoles together. `forceFactor` turns it into newtons. */
  async force(options: WorkOptions = {}): Promise<Vector3> {
    return vectorAt((await this.totalLoad(workFor('force', options, this.threads))).forces, 0);
  }

  /** The mean torque on all dipoles together. `forceFactor` turns it into newtons times the unit of length. */
  async torque(options: TorqueOptions = {}): Promise<Vector3> {
    const work = workFor('torque', options, this.threads, ['about']);
    const pivot = readVector('about', options.about ?? [0, 0, 0]);
    const { force, torque } = await this.loads(work);
    return combine(1, torque, -1, cross(pivot, force));
  }

  /** @internal The force, and the torque about the origin, for the price of one. */
  async loads(work: WorkOptions): Promise<{ force: Vector3; torque: Vector3 }> {
    const { forces, torques } = await this.totalLoad(work);
    return {
      force: vectorAt(forces, 0),
      torque: vectorAt(
        torques.map((part) => part / this.wavenumber),
        0,
      ),
    };
  }

  /** Newtons per unit of force, for this illumination at the given power. */
  forceFactor(options: PowerOptions): number {
    knownOptions('forceFactor', options, ['power', 'paraxial']);
    return forceFactor(this.illumination, { ...options, ...this.setting.host });
  }

  /** The solutions whose weighted sum gives a total. */
  private terms(): [number, DipoleSolution][] {
    const { scatterer, illumination, setting } = this;
    return (scatterer.terms ?? [{ weight: 1, scatterer }]).map((term) => [
      term.weight,
      new DipoleSolution(term.scatterer, illumination, setting),
    ]);
  }

  private async totalLoad(work: WorkOptions): Promise<Loads> {
    const total = { forces: new Float64Array(3), torques: new Float64Array(3) };
    for (const [weight, term] of this.terms()) {
      const { forces, torques } = await term.ownLoad(work);
      addTo(total.forces, forces, weight);
      addTo(total.torques, torques, weight);
    }
    return total;
  }

  private async ownLoad(work: WorkOptions): Promise<Loads> {
    const { extinction } = this.scatterer;
    const total = await this.scatterer.radiation(work);
    for await (const [sources, samples] of this.incident(true, work)) {
      const { forces, torques } = totalOf(loadsOn(sources, samples));
      if (!extinction) addTo(total.forces, forces);
      addTo(total.torques, torques);
    }
    if (extinction) {
      // A plane wave pushes along its direction with the momentum of the light that it loses.
      const push = extinction.cExt / (8 * Math.PI * this.areaPerPower());
      addTo(total.forces, Float64Array.from(extinction.direction), push);
    }
    return total;
  }

  private async extinguishedPower(work: WorkOptions): Promise<number> {
    let power = 0;
    for await (const [{ moments }, { field }] of this.incident(false, work))
      power += imaginaryOverlap(field, moments);
    return power;
  }

  private read(points: Points): Float64Array {
    const scaled = readPoints('points', points, this.wavenumber);
    requireRoomFor(scaled, false);
    return scaled;
  }

  private sample(points: Float64Array, gradient: boolean, work: WorkOptions): Promise<Samples> {
    return this.illumination.sample({ points, wavenumber: this.wavenumber, gradient, work: quietly(work) });
  }

  /** Chunks of the dipoles, each with the incident field on it, as wide as the moments. */
  private async *incident(gradient: boolean, work: WorkOptions): AsyncGenerator<[Sources, Samples]> {
    const { positions, moments, width } = this.scatterer.sources;
    const pace = pacer(quietly(work));
    for (let first = 0; 3 * first < positions.length; first += CHUNK) {
      await pace(0);
      const chunk = {
        positions: positions.subarray(3 * first, 3 * (first + CHUNK)),
        moments: moments.subarray(2 * width * first, 2 * width * (first + CHUNK)),
        width,
      };
      const samples = await this.sample(chunk.positions, gradient, work);
      yield [chunk, { field: narrow(samples.field, width), gradient: narrow(samples.gradient, width) }];
    }
  }

  private absorbedPower(): number {
    const { localField, sources } = this.scatterer;
    return imaginaryOverlap(localField, sources.moments) - (2 / 3) * squaredNorm(sources.moments);
  }

  private areaPerPower(): number {
    const { reference, kind } = this.illumination;
    if (reference !== undefined) return 1 / (this.wavenumber * reference) ** 2;
    const cure =
      kind === 'pointSource' ? 'Ask for ldos or emissionPattern' : 'Use a customField with an amplitude';
    throw new InputError(`Cross sections need an incident intensity, and this ${kind} has none. ${cure}.`);
  }

  private requireFreeSpace(observable: string, keys: string): void {
    if (this.setting.onSubstrate)
      throw new InputError(
        `${observable} here knows nothing of the substrate. Take the ${keys} of dda's result.`,
      );
  }

  private emitter(observable: string): Sources {
    this.requireFreeSpace(observable, 'ldos');
    const emitter = this.illumination.emitter?.(this.wavenumber);
    if (emitter) return emitter;
    throw new InputError(
      `${observable} belongs to an emitter. Solve for a pointSource, not a ${this.illumination.kind}.`,
    );
  }

  private joinedWith(emitter: Sources): Sources {
    const { positions, moments, width } = this.scatterer.sources;
    const count = positions.length / 3;
    const joined = new Float64Array(12 * (count + 1));
    for (let i = 0; i < count; i++) joined.set(moments.subarray(2 * width * i, 2 * width * (i + 1)), 12 * i);
    joined.set(emitter.moments, 12 * count);
    return { positions: Float64Array.from([...positions, ...emitter.positions]), moments: joined, width: 6 };
  }
}
