import type { Composition, LatticeOptions, Orientation } from '../dda/types';
import type { Particle } from '../geometry/particle';
import type { EulerAngles } from '../math/rotation';

/** A grid of DDA solves under circular light: every wavelength with every index, radius and shape. */
export interface SweepJob extends Pick<
  LatticeOptions,
  'polarizability' | 'accuracy' | 'singleLattice' | 'tolerance' | 'maxIterations' | 'dpl' | 'resolution'
> {
  /** In vacuum, each alone or paired with the host's index there. */
  readonly wavelengths: readonly (number | readonly [wavelength: number, medium: number])[];
  /** The host's index at wavelengths given alone. Default 1. */
  readonly medium?: number;
  readonly indices: readonly Composition[];
  /** Equal-volume radii. */
  readonly radii: readonly number[];
  /** Gaussian random ellipsoids, one for each combination. Give this or `shapes`. */
  readonly gre?: {
    /** Default `[1]`. */
    readonly bc?: readonly number[];
    /** Default `[1]`. */
    readonly ab?: readonly number[];
    /** Default `[0]`. */
    readonly beta?: readonly number[];
    readonly seed?: number;
  };
  readonly shapes?: readonly Particle[];
  /** As for `dda`, or a list for each point in the order of the table. Default `[0, 0, 0]`. */
  readonly orientation?: Orientation | { readonly perPoint: readonly (readonly EulerAngles[])[] };
}
