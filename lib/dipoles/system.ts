import { knownOptions, show } from '../checks';
import { InputError } from '../errors';
import { type Factorisation, matrixBytes } from '../kernels/dense';
import { dipoleFields, factoriseDipoles } from '../kernels/dipoles';
import { requireMemory } from '../kernels/memory';
import { pacer } from '../kernels/pace';
import { portion, quietly, WORK_OPTIONS, workFor, type WorkOptions } from '../kernels/work';
import { type Complex, conj, neg } from '../math/complex';
import { interleave } from '../math/interleaved';
import { narrow } from '../illumination/fields';
import { HOST_OPTIONS, type HostOptions, wavenumberOf } from '../illumination/host';
import {
  checkIllumination,
  type Illumination,
  type SourceMoment,
  unitMoment,
} from '../illumination/illumination';
import { type Points, readPoints } from '../illumination/points';
import { pointScatterer } from './scatterer';
import { DipoleSolution } from './solution';
import { induce, type PolarizabilityOptions, readTensors, type Tensors, widthOf } from './tensors';

/** Options of `dipoleSystem`. Its `threads` is also the default of every later call on the system. */
export interface DipoleSystemOptions extends HostOptions, PolarizabilityOptions, WorkOptions {
  /** Where the dipoles are, all distinct. */
  readonly positions: Points;
}

/** The total local density of states at each point, as the mean over a source's orientations. */
export interface AveragedLdos {
  /** For an electric source. */
  readonly electric: Float64Array;
  /** For a magnetic source. */
  readonly magnetic: Float64Array;
}

/** Unknowns times sources in one batch of a map of the density of states: tens of megabytes. */
const BATCH_ENTRIES = 1 << 19;
const DOUBTFUL_CONDITION = 1e10;

/** Coupled dipoles, factorised once for any number of illuminations. Make one with `dipoleSystem`. */
export class DipoleSystem {
  /** The number of dipoles. */
  readonly count: number;
  /** An estimate of the condition number. Results lose about its log10 of their sixteen digits. */
  readonly condition: number;
  /** Anything that makes results doubtful. */
  readonly warnings: readonly string[];
  private readonly wavenumber: number;

  /** @internal */
  constructor(
    private readonly positions: Float64Array,
    private readonly tensors: Tensors,
    private readonly factors: Factorisation,
    private readonly host: HostOptions,
    private readonly threads?: number,
  ) {
    this.wavenumber = wavenumberOf(host);
    this.count = positions.length / 3;
    this.condition = factors.condition;
    const nearlySingular = `The system is nearly singular (condition number ${this.condition.toPrecision(1)}).`;
    this.warnings = this.condition > DOUBTFUL_CONDITION ? [`${nearlySingular} Few digits are right.`] : [];
  }

  /** The response to one illumination. */
  async solve(illumination: Illumination, options: WorkOptions = {}): Promise<DipoleSolution> {
    const work = workFor('solve', options, this.threads);
    return (await this.solveEach([checkIllumination('illumination', illumination)], work))[0];
  }

  /** The response to each of many illuminations, much faster than one by one. */
  async solveEach(
    illuminations: readonly Illumination[],
    options: WorkOptions = {},
  ): Promise<DipoleSolution[]> {
    const work = workFor('solveEach', options, this.threads);
    if (!Array.isArray(illuminations))
      throw new InputError(`solveEach takes a list of illuminations, got ${show(illuminations)}.`);
    const list = Array.from(illuminations, (item, i) => checkIllumination(`illuminations[${i}]`, item));
    const { positions, tensors, wavenumber, host, threads, warnings } = this;
    const { width } = tensors;
    const length = 2 * width * this.count;
    requireMemory(
      32 * length * list.length,
      `Solving ${list.length} illuminations`,
      'Solve fewer at a time.',
    );
    const incident = new Float64Array(length * list.length);
    const pace = pacer(work);
    for (const [i, illumination] of list.entries()) {
      const { field } = await illumination.sample({
        points: positions,
        wavenumber,
        gradient: false,
        work: quietly(work),
      });
      incident.set(narrow(field, width), length * i);
      await pace((i + 1) / (2 * list.length));
    }
    const solved = await this.factors.solve(incident, portion(work, 0.5, 1));
    return list.map((illumination, i) => {
      const localField = solved.slice(length * i, length * (i + 1));
      const sources = { positions, moments: induce(tensors, localField), width };
      return new DipoleSolution(pointScatterer(sources, localField), illumination, {
        host,
        threads,
        warnings,
      });
    });
  }

  /** The total local density of states at each point, for a source with this moment, relative to the host. */
  async ldos(points: Points, moment: SourceMoment, options: WorkOptions = {}): Promise<Float64Array> {
    const work = workFor('ldos', options, this.threads);
    return this.meanLdos(readPoints('points', points, this.wavenumber), [unitMoment(moment)], work);
  }

  /** The same, averaged over the source's orientation. */
  async averagedLdos(points: Points, options: WorkOptions = {}): Promise<AveragedLdos> {
    const work = workFor('averagedLdos', options, this.threads);
    const scaled = readPoints('points', points, this.wavenumber);
    return {
      electric: await this.meanLdos(
        scaled,
        (['x', 'y', 'z'] as const).map(unitMoment),
        portion(work, 0, 0.5),
      ),
      magnetic: await this.meanLdos(
        scaled,
        (['mx', 'my', 'mz'] as const).map(unitMoment),
        portion(work, 0.5, 1),
      ),
    };
  }

  /** Frees the factorisation without waiting for the garbage collector. Solutions stay usable. */
  release(): void {
    this.factors.release();
  }

  private async meanLdos(
    points: Float64Array,
    moments: Complex[][],
    work: WorkOptions,
  ): Promise<Float64Array> {
    const { width } = this.tensors;
    const length = 2 * width * this.count;
    const ldos = new Float64Array(points.length / 3).fill(1);
    const batch = Math.max(64, Math.floor(BATCH_ENTRIES / (width * this.count)));
    for (let first = 0; first < ldos.length; first += batch) {
      const sources = points.subarray(3 * first, 3 * (first + batch));
      for (const moment of moments) {
        const solved = await this.factors.solve(
          await this.fieldsFrom(sources, moment, first, work),
          quietly(work),
        );
        // By reciprocity, the way back to a source (p, m) is the way out from (p*, −m*), with H reversed.
        const reversed = moment.map((component, c) => (c < 3 ? conj(component) : neg(conj(component))));
        const back = await this.fieldsFrom(sources, reversed, first, work);
        for (let at = 0, point = first; at < solved.length; at += length, point++) {
          const induced = induce(this.tensors, solved.subarray(at, at + length));
          let returned = 0;
          for (let i = 0; i < length; i += 2) {
            returned +=
              (i % (2 * width) < 6 ? 1 : -1) *
              (back[at + i] * induced[i + 1] + back[at + i + 1] * induced[i]);
          }
          ldos[point] += (1.5 * returned) / moments.length;
        }
      }
      work.onProgress?.(Math.min(1, (first + batch) / ldos.length));
    }
    return ldos;
  }

  /** The field on the dipoles from a source at each of `positions`, which begin with point number `first`. */
  private async fieldsFrom(
    positions: Float64Array,
    moment: Complex[],
    first: number,
    work: WorkOptions,
  ): Promise<Float64Array> {
    const one = interleave(moment);
    const moments = new Float64Array(4 * positions.length).map((_, i) => one[i % 12]);
    const request = { points: this.positions, fieldWidth: this.tensors.width, separate: true };
    const { field, contact } = await dipoleFields({ positions, moments, width: 6 }, request, quietly(work));
    if (!contact) return field;
    throw new InputError(
      `Point ${first + contact.source} lies on dipole ${contact.point} (both counted from 0), where the density ` +
        `of states is infinite. Move the point.`,
    );
  }
}

/** Assembles and factorises the equations of coupled point dipoles. */
export async function dipoleSystem(options: DipoleSystemOptions): Promise<DipoleSystem> {
  knownOptions('dipoleSystem', options, [
    'positions',
    'electric',
    'magnetic',
    'bianisotropic',
    ...HOST_OPTIONS,
    ...WORK_OPTIONS,
  ]);
  const { wavelength, medium, threads } = options;
  const host = { wavelength, medium };
  const positions = readPoints('positions', options.positions, wavenumberOf(host));
  const count = positions.length / 3;
  if (count === 0) throw new InputError('positions is empty. Give at least one dipole.');
  requireMemory(
    matrixBytes(count * widthOf(options)),
    `The dense matrix of ${count} dipoles`,
    'Use fewer, or solve a lattice with dda({ fields: true }) and pass its result to latticeSolution.',
  );
  const tensors = readTensors(options, count);
  try {
    const factors = await factoriseDipoles({ positions, ...tensors }, options);
    return new DipoleSystem(positions, tensors, factors, host, threads);
  } catch (error) {
    if (!(error instanceof InputError && error.code === 'SINGULAR_SYSTEM')) throw error;
    throw new InputError(
      `${error.message} The dipoles sustain a field with no illumination: check the polarizabilities, which ` +
        `must be dimensionless and should include radiation reaction.`,
      error.code,
    );
  }
}
