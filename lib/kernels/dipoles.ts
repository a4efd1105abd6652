import { addon } from './addon';
import { Factorisation, type NativeFactors } from './dense';
import type { AngularRule } from './lattice';
import { type NativeJob, runJob, type WorkOptions } from './work';

/** Components of a moment or a field: electric alone, or electric and then magnetic. */
export type Width = 3 | 6;

/** Dipoles with known moments. Here all lengths are in units of 1/k. */
export interface Sources {
  readonly positions: Float64Array;
  readonly moments: Float64Array;
  readonly width: Width;
}

/** A field ordered [point][component], and its gradient, [point][axis][component], or else empty. */
export interface Samples {
  readonly field: Float64Array;
  readonly gradient: Float64Array;
  /** A point that lies on a source. It gets that source's radiation reaction in place of an infinity. */
  readonly contact?: { readonly point: number; readonly source: number };
}

interface FieldRequest {
  readonly points: Float64Array;
  readonly fieldWidth: Width;
  readonly gradient?: boolean;
  /** Keeps only the part of the Green tensor that radiates. */
  readonly regular?: boolean;
  /** Gives each source's field by itself, one after another, in place of their sum. */
  readonly separate?: boolean;
}

/** Plane waves on cones about +z; native/dipoles/beam.h gives the layout. */
export interface Spectrum {
  readonly angles: Float64Array;
  readonly harmonics: Float64Array;
  readonly order: number;
}

interface Cluster {
  readonly positions: Float64Array;
  /** Ordered [dipole][row][column]. */
  readonly tensors: Float64Array;
  readonly width: Width;
}

/** Electric dipoles on a cubic lattice whose box is centred on the origin. */
export interface LatticeSources {
  readonly sites: Int32Array;
  readonly moments: Float64Array;
  readonly box: Float64Array;
  /** The side of a cell. */
  readonly kd: number;
}

type Kernel<Input, Output> = (input: Input & { threads: number }) => NativeJob<Output>;

interface DipoleKernels {
  factoriseDipoles: Kernel<Cluster, NativeFactors>;
  dipoleFields: Kernel<Sources & FieldRequest, Samples>;
  dipoleFarAmplitudes: Kernel<Sources & { directions: Float64Array }, Float64Array>;
  beamField: Kernel<Spectrum & { points: Float64Array }, Samples>;
  latticeOverlaps: Kernel<LatticeSources & { outgoing: AngularRule }, Float64Array>;
  latticeForces: Kernel<LatticeSources, Float64Array>;
}

const kernels = (): DipoleKernels => addon<DipoleKernels>();

/** Assembles and factorises I − Gα. */
export async function factoriseDipoles(cluster: Cluster, work: WorkOptions): Promise<Factorisation> {
  return new Factorisation(
    await runJob((threads) => kernels().factoriseDipoles({ ...cluster, threads }), work),
  );
}

export function dipoleFields(sources: Sources, request: FieldRequest, work: WorkOptions): Promise<Samples> {
  return runJob((threads) => kernels().dipoleFields({ ...sources, ...request, threads }), work);
}

/** Three components for each unit vector in `directions`. */
export function farAmplitudes(
  sources: Sources,
  directions: Float64Array,
  work: WorkOptions,
): Promise<Float64Array> {
  return runJob((threads) => kernels().dipoleFarAmplitudes({ ...sources, directions, threads }), work);
}

/** Six components and their gradient at each point. */
export function beamField(spectrum: Spectrum, points: Float64Array, work: WorkOptions): Promise<Samples> {
  return runJob((threads) => kernels().beamField({ ...spectrum, points, threads }), work);
}

/** Σ conj(W)·P over the dipoles, for each regular spherical wave W of the tables. */
export function latticeOverlaps(
  sources: LatticeSources,
  outgoing: AngularRule,
  work: WorkOptions,
): Promise<Float64Array> {
  return runJob((threads) => kernels().latticeOverlaps({ ...sources, outgoing, threads }), work);
}

/** The force on each dipole from all the others, by FFT. */
export function latticeForces(sources: LatticeSources, work: WorkOptions): Promise<Float64Array> {
  return runJob((threads) => kernels().latticeForces({ ...sources, threads }), work);
}
