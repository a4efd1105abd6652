import type { Complex } from '../math/complex';
import type { CrossSections } from '../math/cross-sections';
import type { EulerAngles } from '../math/rotation';

export type { CrossSections };

/** The CAS-v2 amplitudes for incident (x + iy)/√2, in the length unit. */
export interface CasAmplitudes {
  readonly forwardTheta: Complex;
  readonly forwardPhi: Complex;
  readonly backward: Complex;
}

/** What a particle in one orientation sends to the far field. */
export interface Amplitudes {
  readonly euler: EulerAngles;
  readonly cas: CasAmplitudes;
  /** S1, S2, S3, S4 at each of `angles`. */
  readonly amplitude?: Complex[][];
  /** S11, S12, … S44 at each of `angles`. */
  readonly mueller?: number[][];
}

/** The mean of cross sections, by default with equal weights. */
export function meanCrossSections(all: readonly CrossSections[], weights?: readonly number[]): CrossSections {
  const mean = (value: (each: CrossSections) => number): number =>
    all.reduce((sum, each, i) => sum + value(each) * (weights?.[i] ?? 1 / all.length), 0);
  const cSca = mean((each) => each.cSca);
  const g = cSca === 0 ? 0 : mean((each) => each.g * each.cSca) / cSca;
  return { cExt: mean((each) => each.cExt), cAbs: mean((each) => each.cAbs), cSca, g };
}

/** Far-field sums, each k² times its cross section. */
export interface FarSums {
  /** Its real part is the extinction, by the optical theorem. */
  readonly forward: Complex;
  readonly scattered: number;
  /** g times `scattered`. */
  readonly moment: number;
}

/**
 * Without `cAbs`, absorption is what extinction leaves over. `imbalance` bounds by how much the exact solution's
 * extinction differs from cAbs + cSca, as a share of cSca.
 */
export function crossSections(
  { forward, scattered, moment }: FarSums,
  k: number,
  cAbs?: number,
  imbalance = 0,
): CrossSections {
  const cSca = scattered / k ** 2;
  const g = scattered > 0 ? moment / scattered : 0;
  const optical = forward.re / k ** 2;
  if (cAbs === undefined) return { cExt: optical, cAbs: optical - cSca, cSca, g };
  // For a small, clear particle the optical theorem takes a tiny part of an amplitude, and the solver's error
  // in the rest would swamp it. Absorption and scattering are sums of squares and do not cancel, so they bound it.
  const cancels = Math.abs(forward.re) <= 0.1 * Math.abs(forward.im);
  const bounded =
    cAbs + cSca + Math.max(-imbalance * cSca, Math.min(imbalance * cSca, optical - cAbs - cSca));
  return { cExt: cancels ? bounded : optical, cAbs, cSca, g };
}

/** What the result for one orientation takes in memory. */
export const resultBytes = (angles: number): number => 900 + 500 * angles;
