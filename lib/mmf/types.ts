import type { Particle } from '../geometry/particle';
import type { WorkOptions } from '../kernels/work';
import type { IndexInput } from '../materials/material';
import type { ScatteringAngles } from '../math/angles';
import type { Complex } from '../math/complex';
import type { Efficiencies } from '../math/cross-sections';
import type { Cutoff } from './correlation';

/** An aggregate of equal spheres, with monomers = prefactor·(gyration radius/monomer radius)^fractalDimension. */
export interface AggregateOptions {
  /** How many spheres; it need not be whole. A `particle` made of spheres supplies it. */
  readonly monomers?: number;
  /** A shape whose gyration radius supplies whichever of `fractalDimension` and `prefactor` is left out. */
  readonly particle?: Particle;
  /** Above 1, and at most 3. */
  readonly fractalDimension?: number;
  readonly prefactor?: number;
  /** Default `'fractal'`. */
  readonly cutoff?: Cutoff;
}

/** Options of `mmf`. Give the size as `monomerRadius` or as `radius`, unless the particle has its own. */
export interface MmfOptions extends AggregateOptions, WorkOptions {
  readonly monomerRadius?: number;
  /** Equal-volume radius of the whole aggregate. */
  readonly radius?: number;
  /** In vacuum. */
  readonly wavelength: number;
  readonly index: IndexInput;
  /** Real refractive index of the host. Default 1. */
  readonly medium?: number;
  /** From 0 to 180 degrees. Default none. */
  readonly angles?: ScatteringAngles;
}

/** Result of `mmf`. Efficiencies are cross sections over πr² of the equal-volume sphere. */
export interface MmfResult extends Efficiencies {
  readonly radius: number;
  readonly wavelength: number;
  readonly medium: number;
  readonly index: Complex;
  readonly monomers: number;
  readonly monomerRadius: number;
  readonly fractalDimension: number;
  readonly prefactor: number;
  readonly cutoff: Cutoff;
  readonly gyrationRadius: number;
  /** The mean projected area. */
  readonly geometricCrossSection: number;
  /** The larger of the phase shifts across a monomer and across the aggregate. The theory needs it below 1. */
  readonly phaseShift: number;
  /** Plain mean-field theory: the same extinction and g, without the correction to absorption. */
  readonly mft: Efficiencies;
  readonly angles?: number[];
  /** With `angles`: Mueller elements as for a sphere. S11 integrates over all directions to k²·cSca. */
  readonly s11?: number[];
  readonly s12?: number[];
  readonly s33?: number[];
  readonly s34?: number[];
  readonly warnings: string[];
}

/** Lengths that describe a shape. */
export interface CharacteristicRadii {
  /** The rms distance from the centroid. */
  readonly gyrationRadius: number;
  /** Kirkwood's: the inverse of the mean inverse distance between its points. */
  readonly hydrodynamicRadius: number;
  /** The greatest distance from the centroid. */
  readonly rotationRadius: number;
}
