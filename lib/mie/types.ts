import type { IndexInput } from '../materials/material';
import type { ScatteringAngles } from '../math/angles';
import type { Complex } from '../math/complex';
import type { Efficiencies } from '../math/cross-sections';

/** A uniform sphere, or one layer of a coated one. Give either `radius` or `sizeParameter`. */
export interface MieLayer {
  /** The outer radius. */
  readonly radius?: number;
  /** 2π·medium·radius/wavelength. */
  readonly sizeParameter?: number;
  /** The refractive index n + ik, or `'pec'` for a perfect conductor. */
  readonly index: IndexInput;
}

/** Options of `mie`. Describe a uniform sphere directly, or a coated one by `layers`. */
export interface MieOptions extends Partial<MieLayer> {
  /** From the centre outward. */
  readonly layers?: readonly MieLayer[];
  /** In vacuum. It may be left out with size parameters; lengths are then in units of 1/k. */
  readonly wavelength?: number;
  /** Real refractive index of the host. Default 1. */
  readonly medium?: number;
  /** From 0 to 180 degrees. Default none. */
  readonly angles?: ScatteringAngles;
  /** Also return the series, `a` and `b`. */
  readonly coefficients?: boolean;
  /** Reads k < 0 as an amplifying material instead of refusing it. */
  readonly allowGain?: boolean;
}

/** Result of `mie`, in Bohren and Huffman's conventions. Each list has one entry per angle. */
export interface MieResult extends Efficiencies {
  /** The outer radius. */
  readonly radius: number;
  readonly wavelength: number;
  readonly medium: number;
  /** The index of the outer layer at this wavelength. */
  readonly index: Complex | 'pec';
  readonly sizeParameter: number;
  /** The radar backscattering efficiency, 4|S1(180°)|²/x². */
  readonly qBack: number;
  readonly angles: number[];
  /** The amplitude for a field perpendicular to the scattering plane. */
  readonly s1: Complex[];
  /** The amplitude for a field in the scattering plane. */
  readonly s2: Complex[];
  /** Mueller elements, not normalised: S11 integrates over all directions to k²·cSca. */
  readonly s11: number[];
  readonly s12: number[];
  readonly s33: number[];
  readonly s34: number[];
  /** With `coefficients`: a_1, a_2, … of the electric multipoles. */
  readonly a?: Complex[];
  /** With `coefficients`: b_1, b_2, … of the magnetic multipoles. */
  readonly b?: Complex[];
  readonly warnings: string[];
}
