import { finite, integer, knownOptions, oneOf, positive, show } from '../checks';
import { InputError } from '../errors';
import { applyMatrix } from '../kernels/lattice';
import { requireMemory } from '../kernels/memory';
import { pacer } from '../kernels/pace';
import { WORK_OPTIONS, type WorkOptions } from '../kernels/work';
import type { ScatteringAngles } from '../math/angles';
import { type Complex, entry } from '../math/complex';
import type { Vector3 } from '../math/vector';
import { meanFarSums, meanMueller, sizeOf, stackWaves } from './averages';
import { column, modeCount, modeIndex, orderOf } from './modes';
import { checkedOrientations, checkedScatteringAngles, type FixedOrientations } from './orientations';
import { Pose } from './pose';
import {
  type Amplitudes,
  type CrossSections,
  crossSections,
  meanCrossSections,
  resultBytes,
} from './results';
import { ScatteringPlane } from './scattering-plane';

/** A vector spherical wave of degree l ≥ 1 and order m. */
export interface Mode {
  readonly l: number;
  readonly m: number;
  readonly polarization: 'electric' | 'magnetic';
}

/** What defines a T-matrix. */
export interface TMatrixValues {
  /** (re, im) of each entry, row by row; rows are scattered modes and columns incident ones. */
  readonly values: Float64Array;
  /** In vacuum. */
  readonly wavelength: number;
  /** Real refractive index of the host. Default 1. */
  readonly medium?: number;
  /** The centre of the spherical waves. It is kept for files; phases always refer to this centre. Default 0, 0, 0. */
  readonly origin?: Vector3;
}

/** One orientation. Its own cross sections are the mean of x and y light. */
export interface FixedScattering extends CrossSections, Amplitudes {
  readonly x: CrossSections;
  readonly y: CrossSections;
}

/** The average over all orientations. */
export interface AverageScattering extends CrossSections {
  /** S11, S12, … S44 at each of `angles`. */
  readonly mueller?: number[][];
}

const ORIENTATIONS_AT_ONCE = 256;

export function transposed(matrix: Float64Array): Float64Array {
  const size = sizeOf(matrix);
  const result = new Float64Array(matrix.length);
  for (let j = 0; j < size; j++) {
    for (let i = 0; i < size; i++) {
      result[2 * (i * size + j)] = matrix[2 * (j * size + i)];
      result[2 * (i * size + j) + 1] = matrix[2 * (j * size + i) + 1];
    }
  }
  return result;
}

/** The modes up to `order`: by l, then by m from −l, with the electric one first. */
export function modesUpTo(order: number): Mode[] {
  return Array.from({ length: modeCount(order) }, (_, index) => {
    const l = Math.floor(Math.sqrt((index >> 1) + 1));
    return { l, m: (index >> 1) + 1 - l * (l + 1), polarization: index % 2 === 0 ? 'electric' : 'magnetic' };
  });
}

/** A particle's response to any incident wave at one wavelength. Absorption is extinction less scattering. */
export class TMatrix {
  /** The highest degree l. */
  readonly order: number;
  readonly wavelength: number;
  readonly medium: number;
  /** The centre of the spherical waves. */
  readonly origin: Vector3;
  private readonly columns: Float64Array;

  constructor(options: TMatrixValues) {
    knownOptions('TMatrix', options, ['values', 'wavelength', 'medium', 'origin']);
    const { values, wavelength, medium = 1, origin = [0, 0, 0] } = options;
    this.wavelength = positive('wavelength', wavelength);
    this.medium = positive('medium', medium);
    if (origin?.length !== 3) throw new InputError(`origin must be [x, y, z], got ${show(origin)}.`);
    this.origin = [finite('origin', origin[0]), finite('origin', origin[1]), finite('origin', origin[2])];
    this.order = orderOf(sizeOf(values ?? []));
    if (!ArrayBuffer.isView(values) || !Number.isInteger(this.order) || this.order < 1) {
      throw new InputError('values must be a Float64Array of a square complex matrix with 2L(L + 2) rows.');
    }
    if (!values.every(Number.isFinite)) throw new InputError('The T-matrix has an entry that is not finite.');
    this.columns = transposed(values);
  }

  /** What the rows and the columns stand for. */
  get modes(): Mode[] {
    return modesUpTo(this.order);
  }

  /** A copy of the entries, laid out as the constructor takes them. */
  toArray(): Float64Array {
    return transposed(this.columns);
  }

  /** The coefficient of one outgoing wave that one regular wave gives rise to. */
  entry(scattered: Mode, incident: Mode): Complex {
    const [row, col] = [scattered, incident].map(({ l, m, polarization }) => {
      const index = modeIndex(integer('l', l, 1, this.order), integer('m', m, -l, l));
      return index + (oneOf('polarization', polarization, ['electric', 'magnetic']) === 'electric' ? 0 : 1);
    });
    return entry(this.columns, col * modeCount(this.order) + row);
  }

  /** Cross sections and amplitudes in each orientation; by default in the one orientation 0, 0, 0. */
  async scatter(
    options: WorkOptions & {
      readonly orientation?: FixedOrientations;
      readonly angles?: ScatteringAngles;
    } = {},
  ): Promise<FixedScattering[]> {
    knownOptions('scatter', options, ['orientation', 'angles', ...WORK_OPTIONS]);
    const { count, list } = checkedOrientations(options.orientation);
    const angles = checkedScatteringAngles(options.angles);
    requireMemory(
      count * resultBytes(angles?.length ?? 0),
      `A table of ${count} orientations`,
      'Ask for fewer.',
    );
    const plane = angles && new ScatteringPlane(this.order, angles);
    const [orientations, pace, k] = [list(), pacer(options), this.wavenumber()];
    const results: FixedScattering[] = [];
    for (let first = 0; first < count; first += ORIENTATIONS_AT_ONCE) {
      const poses = orientations
        .slice(first, first + ORIENTATIONS_AT_ONCE)
        .map((euler) => new Pose(euler, this.order, 'linear'));
      const all = await applyMatrix(this.columns, stackWaves(poses.flatMap((pose) => pose.waves)), options);
      for (const [at, pose] of poses.entries()) {
        const outgoing = [0, 1].map((wave) => column(all, modeCount(this.order), 2 * at + wave));
        const [x, y] = outgoing.map((set, wave) => crossSections(pose.farSums(wave, set), k));
        results.push({ ...pose.amplitudes(outgoing, k, plane), ...meanCrossSections([x, y]), x, y });
        await pace(results.length / count);
      }
    }
    return results;
  }

  /** The exact average over all orientations. */
  async average(
    options: WorkOptions & { readonly angles?: ScatteringAngles } = {},
  ): Promise<AverageScattering> {
    knownOptions('average', options, ['angles', ...WORK_OPTIONS]);
    const angles = checkedScatteringAngles(options.angles);
    const sections = crossSections(await meanFarSums(this.columns, options), this.wavenumber());
    return angles ? { ...sections, mueller: await meanMueller(this.columns, angles, options) } : sections;
  }

  private wavenumber(): number {
    return (2 * Math.PI * this.medium) / this.wavelength;
  }
}
