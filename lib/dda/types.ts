import type { Lattice, Particle } from '../geometry/particle';
import type { WorkOptions } from '../kernels/work';
import type { MaterialInput } from '../materials/material';
import type { Complex } from '../math/complex';
import type { CrossSections, Efficiencies } from '../math/cross-sections';

import type { ScatteringAngles } from '../math/angles';
import type { FixedOrientations } from '../tmatrix/orientations';
import type { Amplitudes, CasAmplitudes } from '../tmatrix/results';
import type { Ledger } from './ledger';
import type { Detected, Matrices, OpenOptions, OpenResults } from './open/types';
import type { PeriodicOptions, PeriodicResults } from './periodic/types';

export type { CasAmplitudes, CrossSections, Efficiencies };

export const POLARIZABILITIES = ['smooth', 'fcd', 'cm', 'rrc', 'lak', 'ldr', 'cldr', 'igt'] as const;

/** The prescription for a cell. `smooth` follows the particle's surface; the others make a staircase of it. */
export type Polarizability = (typeof POLARIZABILITIES)[number];

/** One orientation, a list, `count` seeded random ones, or the exact average over all. */
export type Orientation = FixedOrientations | 'average';

/** The particle's material, or a list with one entry for each of its materials. */
export type Composition = MaterialInput | readonly MaterialInput[];

/** What every lattice computation needs to know, apart from the material. */
export interface LatticeOptions extends WorkOptions {
  readonly particle: Particle;
  /** Equal-volume radius. Needed unless the particle has its own, which it overrides. */
  readonly radius?: number;
  /** In vacuum. */
  readonly wavelength: number;
  /** Real refractive index of the host. Default 1. */
  readonly medium?: number;
  /** Default `'smooth'` for a particle with a surface, and `'fcd'` for one that is a lattice already. */
  readonly polarizability?: Polarizability;
  /** Refines the lattice until the estimated relative error of the cross sections is below this. */
  readonly accuracy?: number;
  /** Solves one lattice, with no extrapolation and no estimate of the error. */
  readonly singleLattice?: boolean;
  /** Relative residual to reach. Default: what the accuracy needs for smooth cells, and otherwise 1e-5. */
  readonly tolerance?: number;
  /** Per solve. Default 10,000. */
  readonly maxIterations?: number;
  /** Cells per wavelength inside the particle, for shapes that are not yet a lattice. Default 8.5 for extrapolated smooth cells, else 17. */
  readonly dpl?: number;
  /** Cells per equal-volume radius, in place of `dpl`. */
  readonly resolution?: number;
  /** The iteration tried first; others take over if it stalls. Default `'cocg'`, which is nearly always best. */
  readonly solver?: 'cocg' | 'bicgstab';
  /** @internal */
  readonly ledger?: Ledger;
}

/** How the particle is lit and what is reported. */
export interface IlluminationOptions {
  /** Default `[0, 0, 0]`. */
  readonly orientation?: Orientation;
  /** `'linear'` (the default) solves x and y; `'circular'` solves (x + iy)/√2 alone. */
  readonly polarization?: 'linear' | 'circular';
  /** Scattering angles in the xz plane, in degrees, for amplitude and Mueller matrices. */
  readonly angles?: ScatteringAngles;
  /** Also return each cell's dipole moment and field. Not for an average. */
  readonly fields?: boolean;
}

/** Options of `dda`. */
export interface DdaOptions extends LatticeOptions, IlluminationOptions, OpenOptions, PeriodicOptions {
  readonly index: Composition;
}

/** Options of `ddaSeries`. */
export interface DdaSeriesOptions extends LatticeOptions, IlluminationOptions, OpenOptions, PeriodicOptions {
  /** One result is returned for each. They share a lattice, fine enough for the highest index. */
  readonly indices: readonly Composition[];
}

/**
 * The solution inside the particle for one incident wave of unit amplitude, in the particle's frame and in
 * Gaussian units. Each array holds x, y, z as (re, im) for each cell of the result's `lattice`.
 */
export interface InternalFields {
  /** Direction of travel of the incident wave. */
  readonly direction: readonly [number, number, number];
  /** Its electric field at the centre of the lattice's box. */
  readonly polarization: readonly [Complex, Complex, Complex];
  /** Dipole moments P, in length³. */
  readonly moments: Float64Array;
  /** The field that excites each dipole, P/α. Zero where the material equals the host. */
  readonly exciting: Float64Array;
  /**
   * The macroscopic field, 4πP/((ε − 1)d³); in a cell that the surface cuts, the field in its largest material part.
   * Zero where the material equals the host.
   */
  readonly internal: Float64Array;
  /** @internal The field in each part of the cut cells, and which constituents are like the host. */
  readonly smooth?: { readonly inParts: Float64Array; readonly isHost: readonly boolean[] };
  /** @internal Given where the lattice is one of several. */
  readonly on?: { readonly lattice: Lattice; readonly spacing: number };
  /** @internal The solutions from which the result is extrapolated, this one included. */
  readonly terms?: readonly { readonly weight: number; readonly fields: InternalFields }[];
}

/** The answer for one incident polarisation. */
export interface WaveResult extends CrossSections, Detected {
  /** Absorption from the macroscopic field, as block-DDA_Py defines it. It meets `cAbs` as cells shrink. */
  readonly cAbsField: number;
  readonly residual: number;
  readonly fields?: InternalFields;
}

/** One orientation. Its own figures are for circular light, or the mean of x and y for linear light. */
export interface OrientationResult extends WaveResult, Amplitudes {
  readonly x?: WaveResult;
  readonly y?: WaveResult;
  /** At each of `directions`. */
  readonly directions?: Matrices;
}

/** The equal-volume Mie sphere, with the volume-weighted mean of the particle's indices. */
export interface EquivalentSphere extends Efficiencies {
  readonly index: Complex;
  readonly cas: CasAmplitudes;
}

/** Which of the solver's methods gave a result. */
export interface SolveRecord {
  /** The incident fields that were iterated: the job's own, spherical waves, or plane waves on a quadrature rule. */
  readonly route: 'direct' | 'standing-modes' | 'outgoing-modes' | 'quadrature';
  /** The iteration that was tried first: `'cocg'`, `'bicgstab'`, or `'lanczos'` for a shared Krylov space. */
  readonly method: string;
  /** What had to take over. It is empty when the first method served. */
  readonly fallbacks: readonly string[];
  /** The savings that were used, such as `'preconditioner'`. */
  readonly shortcuts: readonly string[];
  /** The dipoles of each lattice that was solved. */
  readonly lattices: readonly number[];
}

/** How far a result may be from the particle's true one: relative errors, and an absolute one for g. */
export interface ErrorEstimate {
  readonly cExt: number;
  readonly cAbs: number;
  readonly cSca: number;
  readonly g: number;
  /** Of the mean intensity at 180°, where `angles` include that or the light is circular. */
  readonly backscatter?: number;
}

/** What was solved, on which lattice, and how well. */
export interface SolveEvidence {
  readonly radius: number;
  readonly wavelength: number;
  readonly medium: number;
  /** The x, y and z index of each material at this wavelength. */
  readonly index: readonly (readonly [Complex, Complex, Complex])[];
  readonly polarizability: Polarizability;
  readonly dipoles: number;
  /** Side of a cell. */
  readonly spacing: number;
  /** |m|kd of the highest index; results degrade above 1. */
  readonly mkd: number;
  /** Absent for a single lattice. It covers the lattice, the extrapolation and the solver. */
  readonly error?: ErrorEstimate;
  /** Whether the residual meets the tolerance, and the error any accuracy that was asked for. */
  readonly converged: boolean;
  /** The largest true relative residual of any wave; for an average, the rms over all incident waves. */
  readonly residual: number;
  readonly iterations: number;
  /** Single-column operator applications in the solve that gave this result; a series shares them. */
  readonly products: number;
  readonly solve: SolveRecord;
  readonly warnings: string[];
}

/** Result of `dda`. Cross sections are means over the orientations and polarisations solved. */
export interface DdaResult extends SolveEvidence, Efficiencies, OpenResults, PeriodicResults {
  readonly cAbsField: number;
  readonly mie: EquivalentSphere;
  readonly angles?: readonly number[];
  /** Absent for an average. */
  readonly orientations?: OrientationResult[];
  /** For an average with `angles`: S11, S12, … S44 at each. */
  readonly mueller?: number[][];
  /** With `fields`: cell (i, j, k) lies at ((i, j, k) − (box − 1)/2)·spacing. */
  readonly lattice?: Lattice;
}

/** What a job would take. Nothing is solved to find out, but a small lattice may be drawn. */
export interface DdaEstimate {
  readonly dipoles: number;
  readonly box: readonly [number, number, number];
  readonly spacing: number;
  readonly mkd: number;
  /** Peak memory in bytes. */
  readonly memory: number;
  /** A rough time for the lattices that are always solved. */
  readonly seconds: number;
  readonly warnings: string[];
}
