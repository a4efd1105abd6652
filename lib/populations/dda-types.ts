import type { Composition, DdaEstimate, DdaResult, IlluminationOptions, LatticeOptions } from '../dda/types';
import type { MixedShape, ParticleOfSize } from './mixture';
import type { PopulationOptions, PopulationResult } from './types';

/** Options of `ddaPopulation`. Give the shape as `particle` or as `mix`. */
export interface DdaPopulationOptions
  extends
    PopulationOptions,
    Omit<LatticeOptions, 'particle' | 'radius' | 'wavelength'>,
    Pick<IlluminationOptions, 'orientation' | 'polarization'> {
  readonly particle?: ParticleOfSize;
  readonly mix?: readonly MixedShape[];
  /** In a mixture, a shape with fewer materials takes the first of the list. */
  readonly index: Composition;
  /** In place of `orientation`: the width σ, in degrees, of the lean of the particle's z axis from the vertical. */
  readonly canting?: number;
  /** With `canting`: the beam's angle above the horizon, in degrees. Default 0. */
  readonly elevation?: number;
  /** Takes particles above this radius to be spheres of equal volume. */
  readonly spheresAbove?: number;
}

/**
 * Result of `ddaPopulation` at one wavelength. `dipoles`, `mkd` and `residual` are the largest of any solve, and
 * `iterations` and `products` are totals.
 */
export interface DdaPopulationResult
  extends
    PopulationResult,
    Pick<
      DdaResult,
      'index' | 'dipoles' | 'mkd' | 'converged' | 'residual' | 'iterations' | 'products' | 'mueller'
    > {}

/** One of the solves with which a population starts. */
export interface PopulationNode extends DdaEstimate {
  readonly radius: number;
  readonly wavelength: number;
  /** The particle in a few words. */
  readonly shape: string;
}
