import type { WorkOptions } from '../kernels/work';
import type { ScatteringAngles } from '../math/angles';
import type { Efficiencies } from '../math/cross-sections';

/** The limits and the amount of a formula. Amounts and moments are those between `min` and `max`. */
export interface ModeExtent {
  readonly min?: number;
  readonly max?: number;
  /** Particles per cm³. Default 1. */
  readonly number?: number;
  /** µm³ per cm³, in place of `number`. */
  readonly volume?: number;
}

/** One mode of a size distribution, over the equal-volume radius in µm. */
export type SizeMode =
  | (ModeExtent & {
      readonly kind: 'lognormal' | 'volume-lognormal';
      /** The median by number, or by volume. */
      readonly medianRadius: number;
      /** The geometric standard deviation σg, above 1. */
      readonly width: number;
    })
  | (ModeExtent & {
      readonly kind: 'power';
      readonly exponent: number;
      readonly min: number;
      readonly max: number;
    })
  | (ModeExtent & {
      readonly kind: 'gamma';
      readonly effectiveRadius: number;
      readonly effectiveVariance: number;
    })
  | (ModeExtent & {
      readonly kind: 'modified-gamma';
      readonly modeRadius: number;
      readonly alpha: number;
      readonly gamma: number;
    })
  | {
      readonly kind: 'discrete';
      readonly radii: readonly number[];
      /** Per cm³, at each radius. */
      readonly numbers: readonly number[];
    }
  | {
      readonly kind: 'table';
      /** What `values` hold, per cm³. It is linear in ln r between the radii, and 0 outside them. */
      readonly quantity: 'dN/dr' | 'dN/dlnr' | 'dV/dlnr';
      readonly radii: readonly number[];
      readonly values: readonly number[];
    };

/** One mode, or the sum of several. */
export type SizeDistribution = SizeMode | readonly SizeMode[];

/** What the populations of every theory take. Lengths are in µm. */
export interface PopulationOptions extends WorkOptions {
  readonly distribution: SizeDistribution;
  /** In vacuum. One result is returned for each. */
  readonly wavelengths: readonly number[];
  /** Real refractive index of the host. Default 1. */
  readonly medium?: number;
  /** In g/cm³, one for each material. */
  readonly density?: number | readonly number[];
  /** For the mean Mueller matrix and the phase matrix. */
  readonly angles?: ScatteringAngles;
  /** The highest degree L of the phase matrix's expansion. */
  readonly expansion?: number;
  /** With `expansion`: also give each element as a plain Legendre series. */
  readonly legendre?: boolean;
  /** Asks for radar quantities. A number is |Kw|², which is otherwise 0.93. */
  readonly radar?: boolean | number;
  /** Of the integral over size. Default 1e-4, and 1e-2 for the DDA. */
  readonly sizeTolerance?: number;
}

/** The six elements of a phase matrix with mirror symmetry. */
export type PhaseMatrix = Readonly<Record<'f11' | 'f12' | 'f22' | 'f33' | 'f34' | 'f44', number[]>>;

/** The phase matrix in generalised spherical functions, from l = 0. */
export type Expansion = Readonly<
  Record<'alpha1' | 'alpha2' | 'alpha3' | 'alpha4' | 'beta1' | 'beta2', number[]>
>;

/** The moments of a size distribution, and how it was integrated. */
export interface DistributionSummary {
  /** Per cm³. */
  readonly number: number;
  readonly effectiveRadius: number;
  readonly effectiveVariance: number;
  readonly meanVolume: number;
  /** The range of radii that was solved. */
  readonly min: number;
  readonly max: number;
  /** How many radii were solved. */
  readonly nodes: number;
  /** The estimated relative error of the size integral, in the quantity that has the largest. */
  readonly error: number;
  /** Particles above this radius were taken to be spheres. */
  readonly spheresAbove?: number;
  /** Their share of the extinction. */
  readonly sphereShare?: number;
}

/** Coefficients in km⁻¹ and, with a density, cross sections per mass in m²/g. */
export interface BulkQuantities {
  readonly albedo: number;
  readonly extinction: number;
  readonly scattering: number;
  readonly absorption: number;
  readonly massExtinction?: number;
  readonly massScattering?: number;
  readonly massAbsorption?: number;
}

/** What a lidar sees at 180°. */
export interface LidarQuantities {
  /** In km⁻¹sr⁻¹. */
  readonly backscatter: number;
  /** Extinction over backscatter, in sr. */
  readonly ratio: number;
  readonly linearDepolarization: number;
}

/** What a polarimetric radar sees; h is the laboratory's y axis and v its x axis. */
export interface RadarQuantities {
  /** Mean backscattering cross sections, in µm². */
  readonly sigmaH: number;
  readonly sigmaV: number;
  /** Reflectivity factors, in mm⁶/m³. */
  readonly zh: number;
  readonly zv: number;
  /** In dB; null for a ratio of 0. */
  readonly zdr: number | null;
  readonly ldr: number | null;
  readonly rhoHv: number;
  /** In degrees per km. */
  readonly kdp: number;
  /** In dB/km, one way. */
  readonly attenuationH: number;
  readonly attenuationV: number;
}

/** A population at one wavelength. Cross sections and Mueller matrices are means per particle. */
export interface PopulationResult extends Efficiencies {
  /** The root mean square radius, so that `qExt` is `cExt` over π·radius². */
  readonly radius: number;
  readonly wavelength: number;
  readonly medium: number;
  readonly distribution: DistributionSummary;
  readonly bulk: BulkQuantities;
  /** For spheres and for random orientation. */
  readonly lidar?: LidarQuantities;
  readonly radar?: RadarQuantities;
  readonly angles?: readonly number[];
  /** With `angles`, for spheres and for random orientation. The mean of `f11` over all directions is 1. */
  readonly phaseMatrix?: PhaseMatrix;
  readonly expansion?: Expansion;
  /** Each element's coefficients of the Legendre polynomials, from l = 0. */
  readonly legendre?: PhaseMatrix;
  /** Estimates for the size integral and the lattice together; relative, but absolute for g. */
  readonly error?: Readonly<Record<'cExt' | 'cAbs' | 'cSca' | 'g', number> & { backscatter?: number }>;
  readonly warnings: string[];
}

/** With `angles`: the mean Mueller elements of particles whose matrix has a sphere's form. */
export type MeanSphereMatrix = Readonly<Partial<Record<'s11' | 's12' | 's33' | 's34', number[]>>>;
