import type { MaterialInput } from '../../materials/material';
import type { Complex } from '../../math/complex';
import type { InternalFields } from '../types';

/** How an array is lit, and what it stands on. */
export interface LightOptions {
  /** θ and φ of the light's travel, in degrees. Default `[0, 0]`, or `[180, 0]` with a substrate. */
  readonly incidence?: readonly [theta: number, phi: number];
  /** Fills the space below the particle. */
  readonly substrate?: MaterialInput | 'perfect';
  /** From the substrate up to the particle. Default 0. */
  readonly gap?: number;
}

/** What repeats a particle. */
export interface PeriodicOptions extends LightOptions {
  /** `[ax, ay]` repeats it by (ax, 0, 0) and (rowShift, ay, 0). One length makes a chain along x. */
  readonly period?: number | readonly number[];
  /** How far each row is moved along x against the last. Default 0. */
  readonly rowShift?: number;
  /** The side of a cell of a particle that is a lattice, in place of `radius`. */
  readonly spacing?: number;
}

/** A plane wave that leaves an array. */
export interface DiffractedWave {
  /** θ and φ of its travel, in degrees. */
  readonly direction: readonly [number, number];
  /** Its share of the incident power. */
  readonly power: number;
  /** Its field along θ̂ and φ̂ of its own direction, continued to the centre of the particle. */
  readonly p: Complex;
  readonly s: Complex;
}

/** An order that carries power away. */
export interface DiffractionOrder {
  /** `[m, n]`, or `[m]` for a chain. */
  readonly order: readonly number[];
  /** Of an array. With a substrate an order may be open on one side only. */
  readonly reflected?: DiffractedWave;
  readonly transmitted?: DiffractedWave;
  /** Of a chain: the angle of the order's cone from +x, in degrees. */
  readonly cone?: number;
  readonly cScaPerLength?: number;
}

/** Shares of the incident power for an array, and cross sections per length for a chain. */
export interface PeriodicTotals {
  readonly reflectance?: number;
  readonly transmittance?: number;
  /** By the particles. */
  readonly absorptance?: number;
  /** What enters a substrate that is opaque. */
  readonly substrateAbsorptance?: number;
  readonly cExtPerLength?: number;
  readonly cAbsPerLength?: number;
  readonly cScaPerLength?: number;
}

/** The answer for one incident polarisation. */
export interface PeriodicWave extends PeriodicTotals {
  /** By m, then n. */
  readonly orders: readonly DiffractionOrder[];
  readonly fields?: InternalFields;
}

/** Its own totals are the means of p and s. */
export interface PeriodicResult extends PeriodicTotals {
  /** As used. */
  readonly period: readonly number[];
  readonly rowShift: number;
  readonly incidence: readonly [number, number];
  readonly p: PeriodicWave;
  readonly s: PeriodicWave;
  /** With an estimate: the absolute error of these totals, whichever of p and s has the larger. */
  readonly error?: PeriodicTotals;
  /** With a substrate: its relative permittivity, unless it is perfect, and the gap. */
  readonly substrate?: { readonly permittivity?: Complex; readonly gap: number };
}

/** What a periodic target adds to a result. */
export interface PeriodicResults {
  /** With a `period`. The cross sections beside it are then those of one unit cell. */
  readonly periodic?: PeriodicResult;
}
