import type { Lattice } from '../../geometry/particle';
import type { Illumination } from '../../illumination/illumination';
import type { ComplexInput } from '../../math/complex';
import type { EulerAngles } from '../../math/rotation';
import type { Vector3 } from '../../math/vector';
import type { Amplitudes, CasAmplitudes } from '../../tmatrix/results';
import type { LightOptions } from '../periodic/types';
import type { InternalFields, SolveEvidence, WaveResult } from '../types';

/** A Gaussian beam along the incidence, with a field of 1 at its focus if it is wide. */
export interface LatticeBeam {
  readonly waist: number;
  /** Where it would be without a substrate. Default `[0, 0, 0]`. */
  readonly focus?: Vector3;
  /** Takes the closed form in place of the sum of plane waves. */
  readonly paraxial?: boolean;
}

/** An electric point dipole. */
export interface LatticeSource {
  readonly position: Vector3;
  /** Default `[0, 0, 1]`. */
  readonly moment?: readonly ComplexInput[];
}

/** A lens above or below the particle. */
export interface Objective {
  /** The sine of its half angle times the absolute index in which it stands. */
  readonly numericalAperture: number;
  /** Default `'up'`, the cone about +z. */
  readonly side?: 'up' | 'down';
}

/** Other light, a substrate and detectors. Points are in the laboratory frame, from the particle's centre. */
export interface OpenOptions extends LightOptions {
  readonly beam?: LatticeBeam;
  /** The only light. The result has decay rates in place of cross sections. */
  readonly source?: LatticeSource;
  /** The only light. On a substrate it must be a `customField` that includes what the bare substrate reflects. */
  readonly illumination?: Illumination;
  /** θ and φ in degrees of each direction in which the far field is wanted. */
  readonly directions?: readonly (readonly [theta: number, phi: number])[];
  readonly collect?: readonly Objective[];
  /** The relative sides of the cells of a particle that is a lattice. It needs the polarizability `'igt'`. */
  readonly cell?: Vector3;
}

/** What one wave sends to the detectors. */
export interface Detected {
  /** With a substrate: into the host, and into the substrate if that is clear. */
  readonly cScaUp?: number;
  readonly cScaDown?: number;
  /** For each of `collect`. */
  readonly cCollected?: number[];
  /** dC/dΩ in each of `directions`. */
  readonly pattern?: number[];
}

/** What a substrate, a beam or a source adds to a result. */
export interface OpenResults extends Omit<Detected, 'pattern'> {
  readonly directions?: OpenOptions['directions'];
  /** Given with `angles`, which are measured from +z and not from the light. */
  readonly incidence?: OpenOptions['incidence'];
}

/** Amplitude and Mueller matrices. */
export type Matrices = Pick<Amplitudes, 'amplitude' | 'mueller'>;

/** The answer for one incident field. A substrate leaves out `g`. */
export interface OpenWave extends Omit<WaveResult, 'g'> {
  readonly g?: number;
}

/** One orientation. Its own figures are the mean of x and y, or those of the only field. */
export interface OpenOrientation extends OpenWave, Matrices {
  readonly euler: EulerAngles;
  readonly x?: OpenWave;
  readonly y?: OpenWave;
  readonly directions?: Matrices;
  /** Only for a plane wave without a substrate. */
  readonly cas?: CasAmplitudes;
}

/** Result of `dda` with a substrate, a beam or an illumination. */
export interface OpenResult
  extends Omit<SolveEvidence, 'error'>, Omit<OpenWave, 'fields' | 'pattern'>, OpenResults {
  readonly qExt: number;
  readonly qAbs: number;
  readonly qSca: number;
  /** Relative, by figure; that of `cCollected[0]` is `cCollected0`. */
  readonly error?: Readonly<Record<string, number>>;
  readonly angles?: readonly number[];
  readonly orientations: OpenOrientation[];
  /** With `fields`. */
  readonly lattice?: Lattice;
}

/** Rates relative to that of the source alone in the host. */
export interface DecayRates {
  readonly total: number;
  /** The sum of `up` and `down`. */
  readonly radiative: number;
  readonly nonRadiative: number;
  /** By the particle. */
  readonly absorbed: number;
  readonly up: number;
  readonly down: number;
  /** The total without the particle. */
  readonly bare: number;
  readonly collected?: number[];
  /** Per solid angle. */
  readonly pattern?: number[];
}

/** Result of `dda` with a source. Its own `ldos` is the mean over the orientations. */
export interface SourceResult extends Pick<OpenResult, keyof SolveEvidence | 'directions' | 'lattice'> {
  readonly ldos: DecayRates;
  readonly orientations: {
    readonly euler: EulerAngles;
    readonly ldos: DecayRates;
    readonly fields?: InternalFields;
  }[];
}
